"""How a run ends: judged by the plain DC model, or refused with the reason."""

from collections.abc import Iterable

import numpy as np

from ..case import Case, Plan
from ..models.dc import TOLERANCE_MW, operate
from ..models.hybrid import HybridModel
from ..schema import Floats
from .run import Run, Step


def settled(case: Case, method: str) -> Run | None:
    """The run for a case that needs nothing, or that provably has no plan; None for any other."""
    nothing = case.plan()
    demand, generation = case.demand_mw.sum(), case.gen_max_mw.sum()
    if not operate(case).shed_mw:
        return Run(method, "feasible", nothing)
    # The hybrid model allows all that the DC model allows, so what it must shed, every plan must.
    shed = HybridModel(case).unavoidable_mw()
    if shed.sum() <= TOLERANCE_MW:
        return None
    if demand > generation + TOLERANCE_MW:
        reason = f"demand is {demand:,.10g} MW and all generation is {generation:,.10g} MW"
    else:
        reason = "the corridors, built up to max_new, cannot carry the load"
    message = f"No plan exists: {reason}. At best, {unserved(case, shed)}."
    return Run(method, "infeasible", nothing, message=message)


def judged(method: str, plan: Plan, steps: Iterable[Step], why: str) -> Run:
    """The run for a plan, after a fresh solve of the plain DC model. ``why`` explains a failure."""
    operation = operate(plan.case, plan)
    if not operation.shed_mw:
        return Run(method, "feasible", plan, tuple(steps))
    message = (
        f"This method found no plan, though one may exist: {why}, "
        f"and {unserved(plan.case, operation.bus_shed_mw)}."
    )
    return Run(method, "not_found", plan, tuple(steps), message)


def unserved(case: Case, shed_mw: Floats, most: int = 12) -> str:
    """Words such as "50 MW is left unserved, at bus 3 (50 MW)"."""
    short = np.argsort(-shed_mw, kind="stable")[: np.count_nonzero(shed_mw > 1e-6 * shed_mw.max())]
    buses = [f"bus {case.labels[i]} ({shed_mw[i]:,.6g} MW)" for i in short[:most]]
    more = f" and {len(short) - most} more" if len(short) > most else ""
    return f"{shed_mw.sum():,.6g} MW is left unserved, at {', '.join(buses)}{more}"
