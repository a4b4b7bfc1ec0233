"""Closing the gap between the best plan and the best bound, whatever the spread of the costs.

A solver counts in about ten digits, so beside a line at 1e9 it cannot tell 73 from 74. Costs are
therefore weighed a band at a time, dearest first. The cheaper circuits are free meanwhile, which
can only lower the bound. Each choice of dear circuits that might win is then held fixed, while
the next band is weighed. In most cases all the costs are in one band.

Where a case has several conditions, the model starts with one. Each time that its plan fails in
another, that one is added and the work begins again. Every bound found on the way still holds.
Such rounds are easy to follow but soon grow slow, so all but small cases go to ``branch_and_cut``.
"""

import math
from collections.abc import Callable

import numpy as np

from ..case import Case, Plan
from ..condition import intact, several
from ..models.conditions import operate
from ..models.dc import Operation
from ..models.deadline import OutOfTime
from ..models.disjunctive import BAND, DisjunctiveModel, doubt
from ..models.hybrid import relax
from ..schema import Ints
from .branch_and_cut import Tree
from .limits import Clock
from .pruning import prune
from .run import Step

#: Shares of a band's floor. The solver cannot see below the first, and surely sees the second.
UNSEEN, SEEN = 1e-5, 1e-3
#: A case with several conditions goes by rounds up to this many corridors, and this many rounds.
SMALL, MOST_ROUNDS = 20, 12
#: A proof is taken to be long beyond this many corridors, with this many circuits in the best plan.
LARGE, MANY = 100, 15
DISAGREE = "the solver's answers contradict each other"
STEEP = "beside the others, the reactance or capacity of {} is too small for the solver"


class _TooFewConditions(Exception):
    """The model's plan has failed in a condition that the model lacks."""


class Proof:
    """The best plan and the best bound so far, which close in on each other."""

    def __init__(self, case: Case, clock: Clock, tell: Callable[[str], None]) -> None:
        self.case, self.clock, self.tell = case, clock, tell
        self.plan: Plan | None = None
        #: Why the solver's word proves nothing here; "" if it does.
        self.doubt = doubt(case)
        #: The conditions that the model holds, and a step for each that was added to the first.
        self.conditions, self.steps = intact(case)[:1], list[Step]()
        self._relaxed = self._bound = 0.0

    @property
    def bound(self) -> float:
        """No adequate plan costs less. It stays a hair short, as the solver's figures are rough."""
        bound = self._relaxed if self.doubt else self._bound
        return min(bound, self.plan.cost if self.plan else np.inf) * (1 - 1e-6)

    @property
    def long(self) -> bool:
        """Whether to expect minutes or more, which repay a full search first, and several cores."""
        return len(self.case.cost) > LARGE and bool(self.plan and self.plan.added.sum() > MANY)

    def offer(self, plan: Plan) -> None:
        """Keep an adequate plan, if it is the cheapest yet."""
        if self.saving(plan) > 0:
            self.plan = plan

    def relax(self) -> None:
        """Take a first bound from the hybrid model."""
        if not self.doubt and (relaxed := relax(self.case)):
            self._relaxed = self._bound = relaxed.cost

    def branch(self) -> None:
        """Rule out every plan that is cheaper than the best, or raise OutOfTime."""
        while True:
            try:
                if self._outgrown():
                    return self._cut()
                return self._settle(self.case.plan(), self.case.max_new > 0, first=True)
            except _TooFewConditions:
                continue
            except ArithmeticError:
                self.doubt = self.doubt or "the solver gave up"
                return

    def _outgrown(self) -> bool:
        """Whether the case has too much in it for a MILP in each round."""
        large = len(self.case.cost) > SMALL or len(self.steps) >= MOST_ROUNDS
        return large and several(self.case) and not self.doubt

    def _cut(self) -> None:
        """Deal with all the plans in one tree."""
        if self.saving(self.case.plan()) <= 0:
            return
        for bound in Tree(self).bounds():
            self._bound = max(self._bound, bound)
            self.tell(f"best {self.plan.cost if self.plan else np.inf:g}, bound {self.bound:g}")

    def _settle(self, fixed: Plan, undecided: np.ndarray, first: bool = False) -> None:
        """Deal with all the plans that add to ``fixed`` in the undecided corridors alone."""
        cost = self.case.cost
        if self.saving(fixed) <= 0:
            return
        if self.clock.expired:
            raise OutOfTime
        room = self.room(fixed) * undecided
        floor = cost[room > 0].max(initial=0) / BAND
        band, below = (room > 0) & (cost >= floor), (room > 0) & (cost < floor)
        model = DisjunctiveModel(fixed, room, cost * band, self.conditions)
        for k in model.steep[:1]:
            self.doubt = self.doubt or STEEP.format(self.case.corridor_names[k])
        # Costs that differ too little for the solver to see, though not by mere rounding
        steps = np.diff(np.unique(cost[band]))
        near = np.any((steps < SEEN * floor) & (steps > 5e-16 * BAND * floor))
        start = self.plan if self.plan and model.allows(self.plan) else None

        def tell(best: float, bound: float) -> None:
            best = self.plan.cost if self.plan and (below.any() or not first) else best
            self.tell(f"best {best:g}, bound {max(self._bound, bound * first):g}")

        while True:
            plan, outcome = model.solve(start, self.clock.left, tell, self.long)
            if start and outcome.bound > cost * band @ start.added + SEEN * floor:
                self.doubt = self.doubt or DISAGREE  # it has overlooked the plan that it was given
            if first and np.isfinite(outcome.bound):
                self._bound = max(self._bound, outcome.bound)
            failure = self.judge(plan) if plan else None
            if outcome.interrupted:
                raise KeyboardInterrupt
            if not outcome.complete:
                raise OutOfTime
            if failure and failure.condition not in self.conditions:
                self.require(failure)
                raise _TooFewConditions
            # Where the solver's rounding could hide a saving, every near tie is looked at.
            small = self.plan and self.plan.added[(cost > 0) & (cost < floor) & undecided].any()
            margin = SEEN * floor if near or small else -UNSEEN * floor
            if plan is None or outcome.bound >= self.saving(fixed) + margin:
                return
            if cost[below].any():
                self._settle(Plan(self.case, np.where(below, 0, plan.added)), below)
            # A plan that is not adequate passed only within the solver's tolerance, times a big M.
            model.forbid(plan, band if not failure or cost[below].any() else room > 0)
            if self.plan:
                model.spend_at_most(self.saving(fixed) + floor)
            start = None

    def require(self, failure: Operation, note: str = "") -> None:
        """Hold the condition in which a plan has failed, and record the step."""
        plan, shed, condition = failure.plan, failure.shed_mw, failure.condition
        self.conditions.append(condition)
        self.steps.append(
            Step("require", plan, plan, trial_shed_mw=shed, note=note, condition=condition)
        )

    def judge(self, plan: Plan) -> Operation | None:
        """A plan's worst failure under the plain DC model. If there is none, it is offered."""
        if plan != self.plan and not (worst := operate(self.case, plan)).adequate:
            return worst
        self.offer(plan)
        # Circuits that cost the solver nothing may be idle.
        pruned = prune(self.case, plan, repeat=True, time_limit=self.clock.left)
        if pruned.adequate and plan == self.plan:
            self.plan = pruned.plan
        elif pruned.adequate:
            self.offer(pruned.plan)
        return None

    def room(self, plan: Plan) -> Ints:
        """How many circuits of each corridor could be bought with what a cheaper plan saves."""
        with np.errstate(divide="ignore", over="ignore"):
            affordable = self.saving(plan) / self.case.cost + 1e-9
        return np.minimum(self.case.max_new, affordable).astype(int)

    def saving(self, plan: Plan) -> float:
        """How much less a plan costs than the best. Circuits that both have cancel exactly."""
        return math.fsum(self.case.cost * (self.plan.added - plan.added)) if self.plan else np.inf
