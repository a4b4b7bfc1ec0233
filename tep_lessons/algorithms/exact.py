"""The cheapest plan, with a proof, by branch and bound on the disjunctive model."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..case import Case, Plan
from ..models.dc import operate
from ..models.disjunctive import DisjunctiveModel, bounded
from ..models.hybrid import relax
from ..progress import progress
from .heuristics import QUICKEST_FIRST
from .limits import Clock
from .moves import Moves
from .pruning import prune
from .run import Run
from .search import improvements
from .verdict import judged, settled, unserved


def exact(case: Case, *, time_limit: float | None = None) -> Run:
    """Find the cheapest plan and prove it. Beyond a few dozen buses, that can take hours.

    At ``time_limit`` seconds, or on Ctrl-C, the run holds the best plan so far with its ``bound``
    and ``gap``. Its status is ``optimal`` only when nothing cheaper can exist.

    >>> from tep_lessons import load_case
    >>> run = exact(load_case("garver"))
    >>> run.status, run.cost
    ('optimal', 200.0)
    """
    clock = Clock(time_limit)
    if run := settled(case, "exact"):
        return replace(run, status="optimal", bound=0.0) if run.adequate else run
    proof = _Proof(case)
    with progress("exact") as tell:
        try:
            proof.start(clock, tell)
            proof.branch(clock, tell)
        except KeyboardInterrupt:
            proof.stop = "it was interrupted"
    return proof.run()


class _Proof:
    """The best plan and the best bound so far, which close in on each other."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.plan: Plan | None = None
        self.bound = 0.0
        self.stop = "time ran out"

    def start(self, clock: Clock, tell: Callable[[str], None]) -> None:
        relaxed = relax(self.case)
        self.bound = relaxed.cost if relaxed and bounded(self.case) else 0.0
        # The quickest goes first. Once there is a plan, the others leave the solver its time.
        share = Clock(clock.left / 4)
        for heuristic in QUICKEST_FIRST:
            tell(f"starting from {heuristic.__name__}")
            limit = share if self.plan else clock
            if not limit.expired:
                run = heuristic(self.case, prune="repeat", time_limit=limit.left)
                if run.adequate:
                    self._offer(run.plan)
        if self.plan:
            brief = min(len(self.case.cost) ** 2 // 4, 10_000)
            for step in improvements(Moves(self.case, 0, brief, share), self.plan):
                self._offer(step.after)
                tell(f"starting from a search, best {step.after.cost:g}")

    def branch(self, clock: Clock, tell: Callable[[str], None]) -> None:
        model = DisjunctiveModel(self.case, self.plan.cost if self.plan else np.inf)
        while not clock.expired:
            plan, outcome = model.solve(
                self.plan, clock.left, lambda cost, bound: tell(f"best {cost:g}, bound {bound:g}")
            )
            if bounded(self.case) and np.isfinite(outcome.bound):
                self.bound = max(self.bound, outcome.bound)
            accepted = plan is None or operate(self.case, plan).adequate
            if plan and accepted:
                self._offer(prune(self.case, plan, repeat=True).plan)  # free circuits may be idle
            elif plan:
                model.forbid(plan)  # it passed only within the solver's tolerance, times a big M
            if outcome.interrupted:
                raise KeyboardInterrupt
            if accepted and outcome.complete:
                self.stop = "" if plan or not self.plan else "the solver's tolerances disagree"
                if not bounded(self.case):
                    self.stop = "negative reactances with unlimited circuits leave no valid big M"
            if accepted:
                return

    def run(self) -> Run:
        if self.plan is None and self.stop:
            return replace(judged("exact", self.case.plan(), (), self.stop), bound=self.bound)
        if self.plan is None:
            today = unserved(self.case, operate(self.case).bus_shed_mw)
            message = f"No plan exists: every choice of circuits sheds load. With none, {today}."
            return Run("exact", "infeasible", self.case.plan(), message=message)
        if self.stop:
            message = f"Not proved optimal: {self.stop}."
            bound = min(self.bound, self.plan.cost)
            return Run("exact", "feasible", self.plan, message=message, bound=bound)
        return Run("exact", "optimal", self.plan, bound=self.plan.cost)

    def _offer(self, plan: Plan) -> None:
        if self.plan is None or plan.cost < self.plan.cost:
            self.plan = plan
