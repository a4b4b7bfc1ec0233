"""Phase I: the one loop that all constructive heuristics share. They differ only in the index."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from ..case import Case
from ..errors import InputError, one_of
from ..models.conditions import ConditionModel
from ..models.deadline import OutOfTime, within
from ..notation import entries
from ..progress import progress
from . import pruning
from .limits import Clock, generator
from .run import Ranking, Run, Step
from .state import State
from .verdict import judged, settled

Index = Callable[[State], ArrayLike | Ranking]
Pruning = Literal["once", "repeat", "none"]

#: Scores within this relative distance of the best are tied with it.
TIE = 1e-6


class Options(TypedDict, total=False):
    """The arguments of ``construct`` that every heuristic passes on."""

    prune: Pruning
    seed: int | None
    replay: str | Iterable[str]
    time_limit: float | None


def construct(
    case: Case,
    index: Index,
    *,
    prune: Pruning = "once",
    seed: int | None = None,
    replay: str | Iterable[str] = (),
    time_limit: float | None = None,
    until: Callable[[State], bool] | None = None,
    name: str | None = None,
) -> Run:
    """Add the circuit with the highest index, again and again, and then prune.

    If the case has several conditions, the index is shown the one that sheds most at each step.

    :param index: takes a ``State`` and gives one score a corridor. Only a positive score, on a
        corridor with room, can win; when there is none, the run stops.
    :param prune: ``"once"`` (the paper's single pass), ``"repeat"`` or ``"none"``.
    :param seed: breaks ties at random, in pruning too. Without it the first row wins.
    :param replay: corridors to add first, in order, whatever their scores.
    :param time_limit: seconds after which the run stops where it is.
    :param until: takes a ``State`` and says whether phase I is over; by default, it is when the
        network is adequate. The plain DC model has the last word in any case.
    :param name: what the run calls its method.

    >>> from tep_lessons import load_case
    >>> def price_gap(state):
    ...     return state.per_cost(abs(state.case.across(state.operation.price)))
    >>> construct(load_case("garver"), price_gap).adequate
    True
    """
    one_of("pruning", prune, ("once", "repeat", "none"))
    name = name or str(getattr(index, "__name__", "construct"))
    random = None if seed is None else generator(seed)
    until = until or (lambda state: state.operation.adequate)
    clock = Clock(time_limit)
    script = _script(case, replay)
    passed = False
    steps: list[Step] = []
    with progress(name) as tell, within(clock.left), suppress(OutOfTime):
        if run := settled(case, name):
            return run
        state = State(case.plan())
        while (script or not until(state)) and not clock.expired:
            ranking = _ranking(index(state), case)
            ties = best(ranking, state)
            if not (script or ties):
                break
            chosen = script.pop(0) if script else int(random.choice(ties)) if random else ties[0]
            steps.append(_addition(state, chosen, ranking, ties))
            state = state._at(steps[-1].after)
            tell(f"{len(steps)} additions, cost {steps[-1].after.cost:,.6g}")
        passed = state.operation.adequate
        if not (passed or clock.expired):
            steps = _back_to_adequate(case, steps)

    plan = steps[-1].after if steps else case.plan()
    why = "time ran out" if clock.expired else "its index asks for no circuit that may be built"
    with within(clock.left):
        run = judged(name, plan, steps, why, passed)
    if prune == "none" or not run.adequate:
        return run
    pruned = pruning.prune(case, plan, repeat=prune == "repeat", seed=seed, time_limit=clock.left)
    if not pruned.adequate:
        return replace(run, message=pruning.CUT_SHORT if clock.expired else "")
    return replace(pruned, method=name, steps=run.steps + pruned.steps)


def best(ranking: Ranking, state: State) -> tuple[int, ...]:
    """The open corridors that share the highest score, if it is positive."""
    score = np.where(state.open, ranking.score, 0)
    top = score.max(initial=0)
    return tuple(np.flatnonzero(score >= top * (1 - TIE)).tolist()) if top > 0 else ()


def _addition(state: State, corridor: int, ranking: Ranking, ties: tuple[int, ...]) -> Step:
    """The record of a step, which speaks of the whole case and not of the one condition shown."""
    plan, condition = state._whole, state.condition
    if ranking.operation and state.case is not plan.case:
        operation = replace(ranking.operation, plan=plan, condition=condition)
        ranking = replace(ranking, operation=operation)
    return Step("add", plan, plan.add(corridor), corridor, ranking, ties, condition=condition)


def _script(case: Case, replay: str | Iterable[str]) -> list[int]:
    """The rows to replay, one a circuit."""
    plan, rows = case.plan(), []
    for corridor, circuits in entries(replay, case._rows_of):
        for _ in range(circuits):
            before, plan = plan, plan.add(corridor)
            rows.append(int(np.argmax(plan.added - before.added)))
    return rows


def _ranking(answer: ArrayLike | Ranking, case: Case) -> Ranking:
    wanted = f"An index must return one number for each of the {len(case.cost)} corridors"
    try:
        score = np.array(answer.score if isinstance(answer, Ranking) else answer, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{wanted}, not {type(answer).__name__}.") from None
    if score.shape != case.cost.shape:
        got = "None" if answer is None else f"shape {score.shape}"
        raise InputError(f"{wanted}, not {got}. case.across() turns bus values into such a list.")
    if np.isnan(score).any():
        corridor = case.corridor_names[int(np.argmax(np.isnan(score)))]
        raise InputError(f"{wanted}, but gave NaN for {corridor}. Was 0 divided by 0?")
    return replace(answer, score=score) if isinstance(answer, Ranking) else Ranking(score)


def _back_to_adequate(case: Case, steps: list[Step]) -> list[Step]:
    # A circuit can do harm, so a run that overbuilds may pass an adequate plan and lose it.
    model = ConditionModel(case)
    for count in range(len(steps) - 1, 0, -1):
        if model.shed_mw(steps[count].before) == 0:
            return steps[:count]
    return steps
