"""Villasana, Garver and Salon (1985): build where the hybrid model wants most to build."""

from functools import partial
from typing import Literal, Unpack

from ..case import Case
from ..errors import one_of
from ..models.hybrid import Relaxation
from .construct import Options, best, construct
from .load_shedding import rescued
from .run import Ranking, Run
from .state import State

Choice = Literal["flow", "share"]


def wish_list(wish: Relaxation, by: Choice, network: str) -> Ranking:
    """Score a corridor by the flow wanted there, in MW or in circuits."""
    flow = wish.flow_mw
    if by == "flow":
        return Ranking(abs(flow), f"{network} flow, MW", flow_mw=flow)
    return Ranking(wish.circuits, f"{network} circuits", flow_mw=flow)


def villasana_garver_index(state: State, by: Choice = "flow") -> Ranking:
    """What model (7) sends over each corridor's artificial circuits."""
    if state.hybrid is not None:
        ranking = wish_list(state.hybrid, by, "artificial")
        if best(ranking, state):
            return ranking
    return rescued(state, "The hybrid model sees no way to finish this plan.")


def villasana_garver(case: Case, *, by: Choice = "flow", **options: Unpack[Options]) -> Run:
    """Plan with the hybrid model. It cannot foresee how a circuit, once built, diverts flow.

    :param by: choose by ``"flow"`` in MW, or by ``"share"`` of a circuit.
    :param options: ``prune``, ``seed``, ``replay`` and ``time_limit``, as for ``construct``.

    >>> from tep_lessons import load_case
    >>> run = villasana_garver(load_case("garver"))
    >>> run.iterations, run.cost
    (7, 200.0)
    """
    one_of("choice", by, ("flow", "share"))

    def until(state: State) -> bool:
        # While the hybrid model must pay for something, the DC model is sure to shed.
        return state.hybrid is not None and state.hybrid.cost == 0 and state.operation.adequate

    index = partial(villasana_garver_index, by=by)
    return construct(case, index, until=until, name="villasana-garver", **options)
