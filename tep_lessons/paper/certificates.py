"""Check a printed column that is one optimum among many: pin it in the LP, and see if it fits."""

from itertools import product

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ..case import Plan
from ..models.conditions import operate
from ..models.hybrid import relax
from ..models.network import Network
from ..models.solver import BASE_MVA, LinearProgram

#: Half of the last printed digit, in per unit, and a hair more.
ROUNDING = 0.0051


def certifies_artificial(plan: Plan, flow_pu: ArrayLike, *, voltage_law: bool) -> bool:
    """Whether these artificial flows, give or take rounding, are an optimum on top of a plan.

    With ``voltage_law`` the model is the hybrid one, (7); without, the transport model.
    """
    case, flow = plan.case, np.asarray(flow_pu, dtype=float)
    net, optimum = Network(case, voltage_law), relax(case, plan, voltage_law=voltage_law)
    net.lower[net.shed] = net.upper[net.shed] = 0
    S = sparse.vstack([case.incidence(), sparse.csr_array((len(flow) * voltage_law, len(flow)))])
    low, high = flow - ROUNDING, flow + ROUNDING
    lp = LinearProgram(
        cost=np.r_[np.zeros(net.flow.stop), np.tile(case.cost / case.capacity_mw * BASE_MVA, 2)],
        matrix=sparse.hstack([net.matrix, S, -S]),
        rows=(net.right_side, net.right_side),
        columns=(
            np.r_[net.lower, low.clip(0), (-high).clip(0)],
            np.r_[net.upper, high.clip(0), (-low).clip(0)],
        ),
    )
    net.rebuild(lp, plan.circuits)
    return optimum is not None and lp.solve() and lp.objective <= optimum.cost + 1e-6


def certifies_marginal(plan: Plan, size_pu: ArrayLike) -> bool:
    """Whether some optimum of (8) makes these paid flows feasible in the marginal network.

    The paper prints sizes without signs, so both directions are tried for each. This shows that
    the flows balance every bus; it does not show that they are the cheapest that do.
    """
    case, size = plan.case, np.asarray(size_pu, dtype=float)
    net, n, used = Network(case), len(case.labels), np.flatnonzero(size)
    pick = sparse.eye_array(net.flow.stop, format="csr")
    S, one, each, zero = (
        case.incidence(),
        sparse.eye_array(n),
        sparse.eye_array(len(size)),
        np.zeros(n),
    )
    limit = np.where(plan.circuits > 0, case.capacity_mw / BASE_MVA, np.inf)
    free = np.where(plan.circuits > 0, limit, 0)
    # Columns: those of (8), then the paid flows, the free flows and the marginal generation.
    rows = [
        ([net.matrix, None, None, None], net.right_side, net.right_side),
        ([-pick[net.shed], S, S, one], zero, zero),  # S·f + g_m = r
        ([pick[net.generation], None, None, one], zero, case.gen_max_mw / BASE_MVA),
        ([pick[net.flow], None, each, None], -limit, limit),  # (9): |free| + |p| ≤ capacity
        ([pick[net.flow], None, -each, None], -limit, limit),
    ]
    blocks, lower, upper = zip(*rows, strict=True)
    slack = np.full(len(size), ROUNDING)
    lp = LinearProgram(
        cost=np.r_[net.shed_cost, np.zeros(2 * len(size) + n)],
        matrix=sparse.block_array(blocks),
        rows=(np.concatenate(lower), np.concatenate(upper)),
        columns=(
            np.r_[net.lower, -slack, -free, zero],
            np.r_[net.upper, slack, free, zero + np.inf],
        ),
    )
    net.rebuild(lp, plan.circuits)
    least = operate(case, plan).shed_mw / BASE_MVA
    for signs in product((1, -1), repeat=len(used)):
        for k, flow in zip(used.tolist(), size[used] * signs, strict=True):
            lp.set_bounds(net.flow.stop + k, flow - ROUNDING, flow + ROUNDING)
        if lp.solve() and lp.objective <= least + 1e-6:
            return True
    return False
