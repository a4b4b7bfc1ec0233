"""Levi and Calovic (1991): operate the network, then find a route for what it had to shed."""

from dataclasses import replace
from functools import partial
from typing import Unpack

from ..case import Case
from ..errors import one_of
from ..models.dc import DCModel
from ..models.marginal import marginal_network
from .construct import Options, best, construct
from .load_shedding import rescued
from .run import Ranking, Run
from .state import State
from .villasana_garver import Choice, wish_list

STALL = "Stall: the marginal network asks for nothing, yet load is shed."


def levi_calovic_index(state: State, by: Choice = "flow") -> Ranking:
    """What the marginal network (10) pays for, after the operation (8)."""
    # Model (8) has many optima. The central one is the same in any row order.
    operation = DCModel(state.case, interior=True).solve(state.plan)
    for free_capacity, note in (
        (True, ""),
        (False, f"{STALL} It is solved without free capacity."),
    ):
        if wish := marginal_network(operation, free_capacity):
            ranking = wish_list(wish, by, "paid marginal")
            ranking = replace(ranking, note=note, operation=operation)
            if best(ranking, state):
                return replace(ranking, free_mw=wish.free_mw)
    return rescued(state, STALL)


def levi_calovic(case: Case, *, by: Choice = "flow", **options: Unpack[Options]) -> Run:
    """Plan with the marginal network. On large cases the plan varies with the solver's version.

    :param by: choose by ``"flow"`` in MW, or by ``"share"`` of a circuit.
    :param options: ``prune``, ``seed``, ``replay`` and ``time_limit``, as for ``construct``.

    >>> from tep_lessons import load_case
    >>> run = levi_calovic(load_case("garver"))
    >>> run.iterations, run.cost
    (7, 200.0)
    """
    one_of("choice", by, ("flow", "share"))
    return construct(case, partial(levi_calovic_index, by=by), name="levi-calovic", **options)
