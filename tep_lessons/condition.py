"""A condition is a scenario with or without an outage. A plan must shed nothing in any."""

from typing import NamedTuple

import numpy as np

from .case import Case, Plan
from .errors import InputError
from .schema import Ints


class Condition(NamedTuple):
    """One situation in which the network must serve its demand."""

    #: The scenario's name; None in a case that has no scenarios.
    scenario: str | None = None
    #: The position of the corridor that has lost one circuit; None if none has.
    outage: int | None = None


#: The only condition of a case that has no scenarios and need not be secure.
NORMAL = Condition()


def intact(case: Case) -> list[Condition]:
    """The conditions without an outage: one for each scenario."""
    return [Condition(name) for name in case.scenario_names] or [NORMAL]


def several(case: Case) -> bool:
    """Whether a case asks for more than one condition."""
    return case.secure or len(case.scenario_names) > 1


def outage_in(plan: Plan, corridor: str) -> int:
    """The position of a corridor, given by name, that is to lose a circuit."""
    case, corridor = plan.case, str(corridor).strip()
    written, backward = (rows.get(corridor, []) for rows in case._rows)
    if not (rows := written + backward):
        case.row(corridor)  # which explains how to name one
    live = [k for k in written if plan.circuits[k]] or [k for k in rows if plan.circuits[k]]
    if not live:
        raise InputError(f"Corridor {corridor} has no circuit to lose.")
    if len(live) > 1:
        names = ", ".join(f"@{k}" for k in live)
        raise InputError(f"{corridor} matches several corridors; name one of {names}.")
    return live[0]


def circuits_in(plan: Plan, condition: Condition) -> Ints:
    """The circuits that are in service."""
    circuits = plan.circuits
    if condition.outage is not None and circuits[condition.outage]:
        circuits[condition.outage] -= 1
    return circuits


def rating_in(case: Case, condition: Condition) -> float:
    """What the capacities are multiplied by."""
    return 1.0 if condition.outage is None else case.emergency_rating


def case_in(case: Case, condition: Condition) -> Case:
    """An ordinary case, with one condition, that stands for this one of many.

    The circuit lost is an existing one if the corridor has any, and else the first new one.
    """
    if condition == NORMAL and not (case.secure or case.scenario_names):
        return case
    corridors = case.corridors
    if (k := condition.outage) is not None:
        column = "existing" if case.existing[k] else "max_new"
        corridors.loc[k, column] = max(getattr(case, column)[k] - 1, 0)
        for column in {"capacity_mw", "reverse_capacity_mw"} & set(corridors):
            corridors[column] *= case.emergency_rating
    buses = case._buses_in(condition.scenario)
    return case._copy(buses=buses, corridors=corridors, scenarios=None, rating=None)


def plan_in(plan: Plan, condition: Condition, case: Case | None = None) -> Plan:
    """The plan as it stands in a condition, on ``case_in``'s case, which may be passed in."""
    case = case or case_in(plan.case, condition)
    if case is plan.case:
        return plan
    return Plan(case, np.maximum(circuits_in(plan, condition) - case.existing, 0))


def in_words(case: Case, condition: Condition) -> str:
    """Such as "in scenario G1 with a circuit of 3-5 lost"; "" where there is nothing to tell."""
    words = [] if condition.scenario is None else [f"in scenario {condition.scenario}"]
    if condition.outage is not None:
        words.append(f"with a circuit of {case.corridor_names[condition.outage]} lost")
    elif case.secure:
        words.append("with no outage")
    return " ".join(words)


def all_in_words(case: Case) -> str:
    """Such as "in all 4 scenarios, whichever circuit is lost"; "" for an ordinary case."""
    names = case.scenario_names
    words = []
    if len(names) == 1:
        words.append(f"in scenario {names[0]}")
    elif names:
        words.append("in both scenarios" if len(names) == 2 else f"in all {len(names):,} scenarios")
    words += ["whichever circuit is lost"] * case.secure
    if case.emergency_rating != 1:
        words.append(f"at an emergency rating of {case.emergency_rating:g}")
    return ", ".join(words)


def named(case: Case, condition: Condition) -> dict[str, str | None]:
    """A condition as users see it, with its corridor by name."""
    outage = None if condition.outage is None else case.corridor_names[condition.outage]
    return {"scenario": condition.scenario, "outage": outage}
