"""The DC power flow: where given injections go, whatever the circuits' limits."""

from dataclasses import replace

import numpy as np

from ..case import Case, Plan
from ..condition import intact, outage_in, plan_in
from ..errors import InputError
from ..schema import Floats, Ints
from .dc import TOLERANCE_MW, Operation
from .network import angles, first_in_each, flows_mw, islands


def power_flow(case: Case, plan: Plan | str = "", *, outage: str | None = None) -> Operation:
    """Solve Bθ = P. Nothing is shed, so circuits may come out overloaded.

    If the buses have a ``gen_mw`` column, that is the dispatch, and in each island one bus makes
    up the difference: the one marked as reference, or else the first that can generate. Without
    that column, an island's generators all run at one share of their limits.

    With ``outage``, one circuit of that corridor is lost. Of several scenarios, choose one with
    ``case.only``.

    >>> from tep_lessons import load_case
    >>> power_flow(load_case("garver"), "2-6x4 4-6x2")
    2-6x4 4-6x2 (cost 180): worst loading 165.3%
    """
    plan, (condition, *others) = case.plan(plan), intact(case)
    if others:
        raise InputError(
            f"A power flow is for one scenario, and {case.name} has {len(others) + 1}. "
            f"Choose with case.only({condition.scenario!r})."
        )
    if outage is not None:
        condition = condition._replace(outage=outage_in(plan, outage))
    return replace(_flow(plan_in(plan, condition)), plan=plan, condition=condition)


def _flow(plan: Plan) -> Operation:
    case = plan.case
    generation = _dispatch(case, islands(case, plan.circuits)[0])
    angle = angles(case, plan.circuits, generation - case.demand_mw)
    flow, nothing = flows_mw(case, plan.circuits, angle), np.zeros(len(angle))
    return Operation(plan, angle, generation, nothing, flow, nothing)


def _dispatch(case: Case, island: Ints) -> Floats:
    buses = case.buses
    demand, limit = np.bincount(island, case.demand_mw), np.bincount(island, case.gen_max_mw)
    scheduled = "gen_mw" in buses
    unbalanced = (demand > limit + TOLERANCE_MW) | (demand < -TOLERANCE_MW)
    for k in np.flatnonzero(unbalanced & (limit == 0) if scheduled else unbalanced):
        names = [str(case.labels[i]) for i in np.flatnonzero(island == k)]
        raise InputError(
            f"No power flow exists: the island of bus {', '.join(names[:10])} demands "
            f"{demand[k]:g} MW and can generate {limit[k]:g} MW. Connect it, or use operate()."
        )
    if not scheduled:
        return even_dispatch(case, island)
    generation = np.array(buses["gen_mw"], dtype=float)
    generation[slack_buses(case, island)] += demand - np.bincount(island, generation)
    return generation


def slack_buses(case: Case, island: Ints) -> Ints:
    """For each island, the bus that is marked as reference, or else the first that can generate."""
    return first_in_each(island, np.lexsort((case.gen_max_mw == 0, case.reference == 0)))


def even_dispatch(case: Case, island: Ints) -> Floats:
    """Each island's generators at one share of their limits, which meets its demand if it can."""
    finite = np.where(np.isinf(case.gen_max_mw), abs(case.demand_mw).sum(), case.gen_max_mw)
    share = np.bincount(island, case.demand_mw) / np.bincount(island, finite).clip(min=TOLERANCE_MW)
    return finite * share.clip(0, 1)[island]


def shared_slack(case: Case, angle: Floats) -> Case:
    """The case with the dispatch that holds several reference buses of one island at these angles.

    That is how MATPOWER shares the slack among them.
    """
    island, first = islands(case, case.existing)
    others = np.setdiff1d(np.flatnonzero(case.reference), first)
    if not len(others):
        return case
    generation = np.array(case.buses["gen_mw"], dtype=float)
    now = angles(case, case.existing, generation - case.demand_mw)
    # How far one more MW at each of those buses turns their angles
    turn = [
        angles(case, case.existing, generation - case.demand_mw + (np.arange(len(now)) == i)) - now
        for i in others
    ]
    wanted = angle - angle[first[island]] - now
    generation[others] += np.linalg.solve(np.transpose(turn)[others], wanted[others])
    return case.replace(gen_mw=generation)
