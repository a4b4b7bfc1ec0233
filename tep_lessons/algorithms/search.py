"""Beyond greedy: break part of a plan, mend it another way, and keep what turns out better."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..case import Case, Plan
from ..condition import several
from ..errors import InputError
from ..models.deadline import OutOfTime, within
from ..progress import progress
from .heuristics import QUICKEST_FIRST
from .limits import Clock
from .moves import Moves, Spent
from .run import Run, Step
from .verdict import judged, settled

#: A plan dearer by about this share is still taken up, so that the search can leave a hollow.
SLACK = 0.01
#: Fruitless rounds, for each circuit in the plan, before the search starts afresh.
PATIENCE = 30


def neighbour(moves: Moves, plan: Plan) -> tuple[Plan | None, str]:
    """One round: another adequate plan, if the move finds one, and the move's name."""
    ruined, gone = moves.ruin(plan)
    if moves.random.random() < 0.15:
        ruined = moves.hunch(ruined, near=gone, budget=plan.cost)
    if moves.random.random() < 0.3:
        return moves.exchange(ruined, avoid=gone, budget=1.05 * plan.cost), "exchange"
    return moves.rebuild(ruined, avoid=gone, budget=1.3 * plan.cost), "remove and rebuild"


def improvements(moves: Moves, start: Plan | None) -> Iterator[Step]:
    """Walk from plan to plan until the effort is spent, and yield each new best."""
    nothing = moves.case.plan()
    best = current = start
    fruitless = 0
    with suppress(Spent), progress("search") as tell:
        # Rounds are capped too: on a tiny case every plan is soon known, and costs no LP.
        for _ in range(moves.effort):
            if best and best.cost == 0:
                return
            if current is None or fruitless > PATIENCE * current.added.sum():
                opening = moves.hunch(
                    nothing, int(moves.random.integers(len(nothing.added))), np.inf
                )
                found = moves.rebuild(opening, None, np.inf) or moves.exchange(
                    opening, None, np.inf
                )
                current, move, fruitless = None, "a fresh start", 0
            else:
                found, move = neighbour(moves, current)
            fruitless += 1
            tell(
                f"{moves.solves:,} of {moves.effort:,} LPs, best {best.cost if best else np.inf:g}"
            )
            if found is None:
                continue
            found = moves.prune(found)
            if best is None or found.cost < best.cost:
                if not moves.adequate(found):
                    continue
                yield Step("improve", best or nothing, found, note=move, lp_solves=moves.solves)
                best, fruitless = found, 0
            if not current or found.cost < current.cost * (1 + moves.random.exponential(SLACK)):
                current = found


def default_effort(case: Case) -> int:
    # With several conditions, it takes an LP in each of many to accept a plan.
    times, most = (100, 300_000) if several(case) else (4, 100_000)
    return min(max(times * len(case.cost) ** 2, 1_000), most)


def search(
    case: Case, *, seed: int = 0, lp_solves: int | None = None, time_limit: float | None = None
) -> Run:
    """Improve a constructive plan by seeded random moves. It proves nothing about the result.

    :param seed: the same seed and effort give the same run, with the same solver version.
    :param lp_solves: the effort, counted from the starting plan on. By default it is four times
        the square of the number of corridors, but from 1,000 to 100,000. With several conditions
        it is 100 times that square, up to 300,000.
    :param time_limit: seconds after which it stops, as on Ctrl-C, with the best plan so far.

    >>> from tep_lessons import load_case
    >>> search(load_case("garver-rescheduling")).cost
    110.0
    """
    if lp_solves is None:
        lp_solves = default_effort(case)
    if not isinstance(lp_solves, int | np.integer) or lp_solves < 0:
        raise InputError(f"lp_solves is a whole number, 0 or more, not {lp_solves!r}.")
    moves = Moves(case, seed, lp_solves, Clock(time_limit))
    steps: list[Step] = []
    stop = ""
    try:
        with within(moves.clock.left), suppress(OutOfTime):
            if run := settled(case, "search"):
                return replace(run, lp_solves=0)
            for heuristic in QUICKEST_FIRST:
                run = heuristic(case, prune="repeat", time_limit=moves.clock.left)
                if run.adequate:
                    steps.append(Step("improve", case.plan(), run.plan, note=run.method))
                if run.adequate or moves.clock.expired:
                    break
            for step in improvements(moves, steps[0].after if steps else None):
                steps.append(step)  # one at a time, so that Ctrl-C loses none
    except KeyboardInterrupt:
        stop = "it was interrupted"
    if moves.clock.expired:
        stop = "time ran out"
    plan = steps[-1].after if steps else case.plan()
    with within(0 if stop else moves.clock.left):
        run = judged("search", plan, steps, stop or "its effort is spent", passed=bool(steps))
    if stop and run.adequate:
        run = replace(run, message=f"The search ended early: {stop}.")
    return replace(run, lp_solves=moves.solves)
