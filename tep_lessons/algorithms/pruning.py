"""Phase II: take back the circuits that the finished network can do without."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..case import Case, Plan
from ..errors import one_of
from ..models.conditions import ConditionModel
from ..models.deadline import OutOfTime, within
from ..notation import entries
from ..progress import progress
from .limits import Clock, generator
from .run import Run, Step
from .verdict import judged

CUT_SHORT = "Pruning ran out of time."


def prune_pass(
    shed_mw: Callable[[Plan], float], plan: Plan, order: Iterable[int]
) -> Iterator[Step]:
    """Visit each corridor once, and leave it at the first removal that sheds load."""
    for corridor in order:
        while plan.added[corridor]:
            trial = plan.add(corridor, -1)
            shed = shed_mw(trial)
            if shed > 0:
                yield Step("keep", plan, plan, corridor, trial_shed_mw=shed)
                break
            yield Step("remove", plan, trial, corridor)
            plan = trial


def prune(
    case: Case,
    plan: Plan | str,
    *,
    order: str | Iterable[str] = "dearest",
    repeat: bool = False,
    seed: int | None = None,
    time_limit: float | None = None,
) -> Run:
    """Remove needless circuits from an adequate plan, one at a time.

    ``order`` is ``"dearest"`` first (the paper's), ``"cheapest"`` first, ``"random"``, or a list
    of the corridors to try. Equal costs go in row order, or at random with a ``seed``. One pass
    can leave a removable circuit; with ``repeat``, passes go on until one removes nothing.
    After ``time_limit`` seconds the plan is returned as it stands.

    >>> from tep_lessons import load_case
    >>> prune(load_case("garver"), "2-5 2-6x5 3-5x2 4-6x3").plan
    2-6x4 3-5 4-6x2 (cost 200)
    """
    plan, model, rows = case.plan(plan), ConditionModel(case), _rows(case, order, seed)
    steps: list[Step] = []
    clock = Clock(time_limit)
    passed = finished = False
    with progress("pruning") as tell, within(clock.left), suppress(OutOfTime):
        again = passed = model.shed_mw(plan) == 0
        while again:
            start = plan
            for step in prune_pass(model.shed_mw, start, rows):
                kept = step.action == "keep"
                steps.append(replace(step, condition=model.failed[0]) if kept else step)
                plan = step.after
                tell(f"{len(steps)} trials, cost {plan.cost:,.6g}")
                if clock.expired:
                    raise OutOfTime
            again = repeat and plan != start
        finished = True
    if passed and not finished:
        return Run("pruning", "feasible", plan, tuple(steps), CUT_SHORT)
    why = "pruning needs an adequate plan to start from" if finished else "time ran out"
    with within(clock.left):
        return judged("pruning", plan, steps, why, passed)


def _rows(case: Case, order: str | Iterable[str], seed: int | None) -> list[int]:
    if not isinstance(order, str) or not order.isalpha():
        return [k for name, _ in entries(order, case._rows_of) for k in case._alike(name)]
    one_of("pruning order", order, ("dearest", "cheapest", "random"))
    rows = np.arange(len(case.cost))
    if seed is not None or order == "random":
        generator(seed or 0).shuffle(rows)
    sign = {"dearest": -1, "cheapest": 1, "random": 0}[order]
    return sorted(rows.tolist(), key=lambda k: sign * case.cost[k])
