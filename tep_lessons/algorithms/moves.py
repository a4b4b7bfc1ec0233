"""The moves of the search: take part of a plan away, make it adequate again, and prune it."""

import numpy as np
from scipy.sparse.csgraph import dijkstra

from ..case import Case, Plan
from ..models.dc import DCModel
from ..models.hybrid import HybridModel
from ..models.network import graph, islands
from ..schema import Floats, Ints
from .limits import Clock, generator
from .pruning import prune_pass
from .state import FICTITIOUS, WIDEN, State

#: Costs and scores are shaken by about this share, so that no two rounds choose alike.
NOISE = 0.3
#: A round removes circuits from at most this many corridors.
RUIN = 4
#: An exchange tries out this many of the best-ranked corridors at each addition.
TRIALS = 8
#: A hunch picks among this many corridors.
NEARBY = 12


class Spent(Exception):
    """The search has used up its LP solves or its time."""


class Moves:
    """Random moves on the plans of one case. All their LPs are warm-started, and counted."""

    def __init__(self, case: Case, seed: int, lp_solves: int, clock: Clock) -> None:
        self.case, self.random, self.effort, self.clock = case, generator(seed), lp_solves, clock
        self._dc, self._hybrid = DCModel(case), HybridModel(case)
        self._fictitious = DCModel(case, FICTITIOUS, WIDEN)
        self._known: dict[bytes, float] = {}
        self._links = graph(case, np.ones(len(case.cost)))

    @property
    def solves(self) -> int:
        return self._dc.solves + self._hybrid.solves + self._fictitious.solves

    def shed_mw(self, plan: Plan) -> float:
        """What a plan sheds under the plain DC model. No plan is solved for twice."""
        built = np.flatnonzero(plan.added)
        key = (built * 256 + plan.added[built]).astype(np.int32).tobytes()
        if key not in self._known:
            self._afford()
            self._known[key] = self._dc.shed_mw(plan)
        return self._known[key]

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
        self._hybrid.reprice(price)
        while self.shed_mw(plan):
            self._afford()
            if by_hybrid and (wish := self._hybrid.solve(plan)):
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
            inland = self.case.across(islands(self.case, plan.circuits)[0]) == 0
            appeal = inland * self._affordable(plan, budget) / self._shake(avoid)
            score = self._relief(self._dc, plan) * appeal * self._shake() ** 2
            trials = [k for k in np.argsort(-score, kind="stable")[:TRIALS] if score[k] > 0]
            relief = np.zeros(len(score))
            relief[trials] = [round(shed - self.shed_mw(plan.add(k)), 6) for k in trials]
            if relief.max() <= 0:
                return None
            plan = plan.add(int(np.argmax(State(plan).per_cost(relief * appeal))))
        return plan

    def prune(self, plan: Plan) -> Plan:
        """Prune, roughly dearest first, until no circuit can go."""
        order, start = np.argsort(-self.case.cost * self._shake(), kind="stable"), None
        while plan is not start:
            start = plan
            for step in prune_pass(self.shed_mw, start, order[start.added[order] > 0]):
                plan = step.after
        return plan

    def _relief(self, model: DCModel, plan: Plan) -> Floats:
        """Index (6) times γ: what one whole circuit promises, for its cost."""
        self._afford()
        case, operation = self.case, model.solve(plan)
        slope = -(case.across(operation.angle) - case.shift_rad) * case.across(operation.price)
        return State(plan).per_cost(slope.round(9) / case.reactance_pu)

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
