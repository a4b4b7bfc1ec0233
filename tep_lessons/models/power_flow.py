"""The DC power flow: where given injections go, whatever the circuits' limits."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..case import Case, Plan
from ..errors import InputError
from ..schema import Floats, Ints
from .dc import TOLERANCE_MW, Operation
from .network import islands
from .solver import BASE_MVA


def power_flow(case: Case, plan: Plan | str = "") -> Operation:
    """Solve Bθ = P. Nothing is shed, so circuits may come out overloaded.

    If the buses have a ``gen_mw`` column, that is the dispatch and each island's reference bus
    makes up the difference. Otherwise an island's generators all run at one share of their limits.

    >>> from tep_lessons import load_case
    >>> power_flow(load_case("garver"), "2-6x4 4-6x2")
    2-6x4 4-6x2 (cost 180): worst loading 165.3%
    """
    plan = case.plan(plan)
    island, references = islands(case, plan.circuits)
    generation = _dispatch(case, island, references)
    S, susceptance = case.incidence(), plan.circuits / case.reactance_pu
    # B = S·diag(nγ)·Sᵀ, less the row and column of each island's reference
    B = sparse.csc_array(S * susceptance @ S.T)
    free = np.setdiff1d(np.arange(len(island)), references)
    angle, nothing = np.zeros(len(island)), np.zeros(len(island))
    try:
        factors = splu(sparse.csc_matrix(B[free][:, free]))
    except RuntimeError:
        raise InputError("Negative reactances cancel positive ones: B is singular.") from None
    angle[free] = factors.solve((generation - case.demand_mw)[free] / BASE_MVA)
    flow = susceptance * case.across(angle) * BASE_MVA
    return Operation(plan, angle, generation, nothing, flow, nothing)


def _dispatch(case: Case, island: Ints, references: Ints) -> Floats:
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
    if scheduled:
        generation = np.array(buses["gen_mw"], dtype=float)
        generation[references] += demand - np.bincount(island, generation)
        return generation
    finite = np.where(np.isinf(case.gen_max_mw), abs(case.demand_mw).sum(), case.gen_max_mw)
    return finite * (demand / np.bincount(island, finite).clip(min=TOLERANCE_MW))[island]
