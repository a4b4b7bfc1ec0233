"""Least effort (Monticelli and others, 1982): build where the angles are furthest apart."""

from functools import partial
from typing import Unpack

from ..case import Case
from .construct import Options, construct
from .run import Ranking, Run
from .state import FICTITIOUS, State, fraction


def least_effort_index(state: State, per_cost: bool = True, size: float = FICTITIOUS) -> Ranking:
    """The effort that one more circuit would save: (3), or (2), without their minus sign."""
    case = state.case
    angle = state.fictitious(size).angle
    # θi - θj, less the shift of a phase-shifting transformer, where there is one
    spread = (case.across(angle) - case.shift_rad).round(12)
    # ½·(θi - θj)²·γ
    saving = 0.5 * spread**2 / case.reactance_pu
    if per_cost:
        return Ranking(state.per_cost(saving), "effort saved per unit of cost")
    return Ranking(saving, "effort saved")


def least_effort(
    case: Case, *, per_cost: bool = True, fictitious: float = FICTITIOUS, **options: Unpack[Options]
) -> Run:
    """Plan by least effort. It tends to overbuild, and leans on pruning.

    :param per_cost: use index (3), divided by cost; otherwise index (2).
    :param fictitious: the fraction of a circuit laid on every empty corridor.
    :param options: ``prune``, ``seed``, ``replay`` and ``time_limit``, as for ``construct``.

    >>> from tep_lessons import load_case
    >>> run = least_effort(load_case("garver"))
    >>> run.iterations, run.cost
    (11, 200.0)
    """

    def until(state: State) -> bool:
        return state.fictitious(fictitious).shed_mw == 0 and state.operation.adequate

    index = partial(least_effort_index, per_cost=per_cost, size=fraction(fictitious))
    return construct(case, index, until=until, name="least-effort", **options)
