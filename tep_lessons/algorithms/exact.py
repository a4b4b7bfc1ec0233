"""The cheapest plan, with a proof, by branch and bound on the disjunctive model."""

from dataclasses import replace

from ..case import Case, Plan
from ..condition import several
from ..models.conditions import operate
from ..models.deadline import OutOfTime, within
from ..progress import progress
from .heuristics import QUICKEST_FIRST
from .limits import Clock
from .moves import Moves
from .proof import Proof
from .run import Run
from .search import default_effort, improvements
from .verdict import fault, judged, settled


def exact(case: Case, *, time_limit: float | None = None) -> Run:
    """Find the cheapest plan and prove it. Beyond a few dozen buses, that can take hours.

    At ``time_limit`` seconds, or on Ctrl-C, the run holds the best plan so far with its ``bound``
    and ``gap``. Its status is ``optimal`` only when nothing cheaper can exist. Where the
    solver's rounding could hide a plan, the status is ``feasible`` and the message says why.
    The proof covers plans that shed nothing at all, though ``operate`` forgives 0.0001 MW.

    With several conditions, it plans for one, adds the one in which that plan sheds most, and
    repeats until none fails. The run's steps are those rounds. Beyond 20 corridors or 12 rounds,
    one branch-and-cut tree takes over. It too records a step for each condition that it adds,
    with a ``note`` on where the failing plan came from.

    >>> from tep_lessons import load_case
    >>> run = exact(load_case("garver"))
    >>> run.status, run.cost
    ('optimal', 200.0)
    """
    clock = Clock(time_limit)
    with progress("exact") as tell, within(clock.left):
        proof = Proof(case, clock, tell)
        try:
            if run := settled(case, "exact"):
                return replace(run, status="optimal", bound=0.0) if run.adequate else run
            _start(proof)
            proof.branch()
            if proof.doubt or proof.plan:
                return _ended(proof, proof.doubt)
            today = operate(case)
            # The conditions that fail with everything built are the ones to blame.
            example = operate(case, Plan(case, case.max_new)) if several(case) else today
        except OutOfTime:
            return _ended(proof, "time ran out")
        except KeyboardInterrupt:
            return _ended(proof, "it was interrupted")
    built = "none" if example is today else "all of them"
    message = (
        f"No plan exists: every choice of circuits sheds load. With {built}, {fault(example)}."
    )
    return Run("exact", "infeasible", today.plan, message=message, _judgement=today)


def _start(proof: Proof) -> None:
    """Give the proof a first bound, and the best plan that the other methods find quickly."""
    case, clock = proof.case, proof.clock
    proof.relax()
    # The quickest goes first. Once there is a plan, the others leave the solver its time.
    share = Clock(clock.left / 4)
    for heuristic in QUICKEST_FIRST:
        proof.tell(f"starting from {heuristic.__name__}")
        limit = share if proof.plan else clock
        if not limit.expired:
            run = heuristic(case, prune="repeat", time_limit=limit.left)
            if run.adequate:
                proof.offer(run.plan)
    if proof.plan and not share.expired:
        # With several conditions, it takes an LP in each of many to accept a plan.
        brief = min(len(case.cost) ** 2 * (8 if several(case) else 1) // 4, 10_000)
        effort = default_effort(case) if proof.long else brief
        for step in improvements(Moves(case, 0, effort, share), proof.plan):
            proof.offer(step.after)
            proof.tell(f"starting from a search, best {step.after.cost:g}")


def _ended(proof: Proof, stop: str) -> Run:
    steps = tuple(proof.steps)
    if proof.plan is None:
        with within(0):
            return replace(judged("exact", proof.case.plan(), steps, stop), bound=proof.bound)
    if stop:
        message = f"Not proved optimal: {stop}."
        return Run("exact", "feasible", proof.plan, steps, message, bound=proof.bound)
    return Run("exact", "optimal", proof.plan, steps, bound=proof.plan.cost)
