"""The moves of the search: take part of a plan away, make it adequate again, and prune it."""

from functools import lru_cache

import numpy as np
from scipy.sparse.csgraph import dijkstra

from ..case import Case, Plan
from ..condition import NORMAL, Condition, case_in, circuits_in, plan_in, several
from ..models.conditions import ConditionModel
from ..models.dc import DCModel
from ..models.hybrid import HybridModel, Relaxation
from ..models.network import graph, islands
from ..schema import Floats, Ints
from .limits import Clock, generator
from .pruning import prune_pass
from .state import FICTITIOUS, WIDEN, per_cost

#: Costs and scores are shaken by about this share, so that no two rounds choose alike.
NOISE = 0.3
#: A round removes circuits from at most this many corridors.
RUIN = 4
#: An exchange tries out this many of the best-ranked corridors at each addition.
TRIALS = 8
#: A hunch picks among this many corridors.
NEARBY = 12
#: Hybrid models are kept warm for this many conditions.
WARM = 32


class Spent(Exception):
    """The search has used up its LP solves or its time."""


class Moves:
    """Random moves on the plans of one case. All their LPs are warm-started, and counted."""

    def __init__(self, case: Case, seed: int, lp_solves: int, clock: Clock) -> None:
        self.case, self.random, self.effort, self.clock = case, generator(seed), lp_solves, clock
        self.judge, self._fictitious = ConditionModel(case), DCModel(case, FICTITIOUS, WIDEN)
        self._hybrid = lru_cache(WARM)(lambda condition: HybridModel(case_in(case, condition)))
        self._hybrid_solves = 0
        #: What each plan that has been tried sheds, and where.
        self._known: dict[bytes, tuple[float, Condition]] = {}
        self._links = graph(case, np.ones(len(case.cost)))

    @property
    def solves(self) -> int:
        return self.judge.dc.solves + self._hybrid_solves + self._fictitious.solves

    def shed_mw(self, plan: Plan) -> float:
        """What a plan sheds under the plain DC model. No plan is solved for twice.

        To save time, it looks only at the conditions in which some plan has failed before.
        """
        key = _key(plan)
        if key not in self._known:
            self._afford()
            judge = self.judge
            shed = judge.shed_again(plan) if judge.failed else judge.shed_anew(plan)
            self._known[key] = shed, judge.failed[0] if shed else NORMAL
        return self._known[key][0]

    def adequate(self, plan: Plan) -> bool:
        """Whether a plan that has passed ``shed_mw`` passes in all the other conditions too."""
        if not several(self.case) or not self.judge.shed_anew(plan):
            return True
        # There is one more condition to look at, so the plans that passed must be asked again.
        self._known = {key: known for key, known in self._known.items() if known[0]}
        return False

    def ruin(self, plan: Plan) -> tuple[Plan, int]:
        """Remove circuits from one corridor, which is returned, and from up to three more."""
        built = np.flatnonzero(plan.added)
        first = int(self.random.choice(built))
        others = built[built != first]
        if self.random.random() < 0.5:
            others = self._nearest(first, others)
        else:
            others = self.random.permutation(others)
        for k in (first, *others[: self.random.integers(RUIN)]):
            plan = plan.add(k, -int(self.random.integers(plan.added[k])) - 1)
        return plan, first

    def hunch(self, plan: Plan, near: int, budget: float) -> Plan:
        """Add an affordable circuit near a corridor, whether or not any index likes it."""
        choices = np.flatnonzero(self._affordable(plan, budget))
        choices = self._nearest(near, choices[choices != near])[:NEARBY]
        return plan.add(int(self.random.choice(choices))) if len(choices) else plan

    def rebuild(self, plan: Plan, avoid: int | None, budget: float) -> Plan | None:
        """Construct at shaken prices, by hybrid model or by relief. None if that overspends."""
        price, by_hybrid = self._shake(avoid), self.random.random() < 0.65
        while self.shed_mw(plan):
            self._afford()
            if by_hybrid and (wish := self._wish(plan, price)):
                score = wish.circuits / price
            else:
                score = self._relief(self._fictitious, plan) / price
            score *= plan.added < self.case.max_new
            if score.max() <= 0 or plan.cost > budget:
                return None
            plan = plan.add(int(np.argmax(score)))
        return plan

    def exchange(self, plan: Plan, avoid: int | None, budget: float) -> Plan | None:
        """Spend what was saved on whatever relieves most, trying out what the prices suggest."""
        while shed := self.shed_mw(plan):
            # Angles on different islands cannot be compared, so joining islands is left to rebuild.
            failing = self._failing(plan)
            inland = self.case.across(islands(self.case, circuits_in(plan, failing))[0]) == 0
            appeal = inland * self._affordable(plan, budget) / self._shake(avoid)
            score = self._relief(self.judge.dc, plan) * appeal * self._shake() ** 2
            trials = [k for k in np.argsort(-score, kind="stable")[:TRIALS] if score[k] > 0]
            relief = np.zeros(len(score))
            relief[trials] = [round(shed - self._shed_in(plan.add(k), failing), 6) for k in trials]
            if relief.max() <= 0:
                return None
            plan = plan.add(int(np.argmax(per_cost(self.case, relief * appeal))))
        return plan

    def prune(self, plan: Plan) -> Plan:
        """Prune, roughly dearest first, until no circuit can go."""
        order, start = np.argsort(-self.case.cost * self._shake(), kind="stable"), None
        while plan is not start:
            start = plan
            for step in prune_pass(self.shed_mw, start, order[start.added[order] > 0]):
                plan = step.after
        return plan

    def _failing(self, plan: Plan) -> Condition:
        """The condition in which ``shed_mw`` found that a plan sheds."""
        return self._known[_key(plan)][1]

    def _shed_in(self, plan: Plan, condition: Condition) -> float:
        if not several(self.case):
            return self.shed_mw(plan)
        self._afford()
        return self.judge.dc.shed_mw(plan, condition)

    def _wish(self, plan: Plan, price: Floats) -> Relaxation | None:
        """What the hybrid model would add at these prices, in the condition that fails."""
        failing = self._failing(plan)
        model = self._hybrid(failing)
        model.reprice(price)
        self._hybrid_solves += 1
        return model.solve(plan_in(plan, failing, model.case))

    def _relief(self, model: DCModel, plan: Plan) -> Floats:
        """Index (6) times γ: what one whole circuit promises, for its cost."""
        self._afford()
        case, operation = self.case, model.solve(plan, self._failing(plan))
        slope = -(case.across(operation.angle) - case.shift_rad) * case.across(operation.price)
        return per_cost(case, slope.round(9) / case.reactance_pu)

    def _shake(self, avoid: int | None = None) -> Floats:
        factor = self.random.lognormal(0, NOISE, len(self.case.cost))
        if avoid is not None:
            factor[avoid] = 20
        return factor

    def _affordable(self, plan: Plan, budget: float) -> np.ndarray:
        return (plan.added < self.case.max_new) & (plan.cost + self.case.cost <= budget)

    def _nearest(self, corridor: int, others: Ints) -> Ints:
        start, end = self.case.start, self.case.end
        ends = [start[corridor], end[corridor]]
        hops = dijkstra(self._links, directed=False, indices=ends, unweighted=True, min_only=True)
        distance = np.minimum(hops[start[others]], hops[end[others]])
        return others[np.argsort(distance + 1.5 * self.random.random(len(others)), kind="stable")]

    def _afford(self) -> None:
        if self.solves >= self.effort or self.clock.expired:
            raise Spent


def _key(plan: Plan) -> bytes:
    built = np.flatnonzero(plan.added)
    return (built * 256 + plan.added[built]).astype(np.int32).tobytes()
