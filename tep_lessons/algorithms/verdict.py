"""How a run ends: judged by the plain DC model, or refused with the reason."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..case import Case, Plan
from ..condition import Condition, case_in, in_words, intact, several
from ..models.conditions import ConditionModel, operate
from ..models.dc import FULL, TOLERANCE_MW, Operation
from ..models.deadline import OutOfTime
from ..models.hybrid import HybridModel
from ..schema import Floats
from .run import Run, Step


def settled(case: Case, method: str) -> Run | None:
    """The run for a case that needs nothing, or that provably has no plan; None for any other."""
    today = operate(case)
    if today.adequate:
        return Run(method, "feasible", today.plan, _judgement=today)
    for condition in _suspects(case):
        if reason := _hopeless(case_in(case, condition)):
            where = in_words(case, condition)
            message = f"No plan exists: {where}{', ' * bool(where)}{reason}."
            return Run(method, "infeasible", today.plan, (), message, _judgement=today)
    return None


def _suspects(case: Case) -> Iterator[Condition]:
    """The conditions that may be beyond any plan: those that shed with everything built."""
    if not several(case):
        yield from intact(case)
        return
    everything = ConditionModel(case).scan(Plan(case, case.max_new), exactly=False)
    yield from (condition for condition, shed in everything if shed)


def _hopeless(case: Case) -> str:
    """Why no plan can serve a case of one condition; "" if that cannot be shown."""
    # The hybrid model allows all that the DC model allows, so what it must shed, every plan must.
    shed = HybridModel(case).unavoidable_mw()
    if shed is None:
        return f"whatever is built, {fault(operate(case))}"
    if shed.sum() <= TOLERANCE_MW:
        return ""
    demand, generation = case.demand_mw.sum(), case.gen_max_mw.sum()
    reason = "the corridors, built up to max_new, cannot carry the load"
    if demand > generation + TOLERANCE_MW:
        reason = f"demand is {demand:,.10g} MW and all generation is {generation:,.10g} MW"
    return f"{reason}. At best, {unserved(case, shed)}"


def judged(method: str, plan: Plan, steps: Iterable[Step], why: str, passed: bool = False) -> Run:
    """The run for a plan, after a fresh solve of the plain DC model. ``why`` explains a failure.

    ``passed`` says that the same model has accepted the plan already, from a warm start. That
    verdict stands if no time is left for another.
    """
    failure = f"This method found no plan, though one may exist: {why}"
    try:
        operation = operate(plan.case, plan)
    except OutOfTime:
        if passed:
            return Run(method, "feasible", plan, tuple(steps))
        return Run(method, "not_found", plan, tuple(steps), f"{failure}.")
    if operation.adequate:
        return Run(method, "feasible", plan, tuple(steps), _judgement=operation)
    message = f"{failure}, and {fault(operation)}."
    return Run(method, "not_found", plan, tuple(steps), message, _judgement=operation)


def fault(operation: Operation) -> str:
    """What is wrong with an operation of the plain DC model that is not adequate."""
    case = operation.plan.case
    where = in_words(case, operation.condition)
    where += ", " * bool(where)
    if case.shift_rad.any() and operation.loading.max() > FULL:
        worst = case.corridor_names[int(np.argmax(operation.loading))]
        return f"{where}phase shifts overload a loop (through {worst}), so no load can be served"
    return where + unserved(case, operation.bus_shed_mw)


def unserved(case: Case, shed_mw: Floats, most: int = 12) -> str:
    """Words such as "50 MW is left unserved, at bus 3 (50 MW)"."""
    short = np.argsort(-shed_mw, kind="stable")[: np.count_nonzero(shed_mw > 1e-6 * shed_mw.max())]
    buses = [f"bus {case.labels[i]} ({shed_mw[i]:,.6g} MW)" for i in short[:most]]
    more = f" and {len(short) - most} more" if len(short) > most else ""
    return f"{shed_mw.sum():,.6g} MW is left unserved, at {', '.join(buses)}{more}"
