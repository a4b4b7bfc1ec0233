"""The disjunctive model: the whole planning problem as one mixed-integer linear program."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from ..case import Case, Plan
from ..condition import NORMAL, Condition, case_in
from ..schema import Floats, Ints
from . import deadline
from .network import Network, islands, most_flow_mw, usable_mw
from .solver import BASE_MVA, IntegerProgram, Outcome

#: The costs in one model should lie within this factor of each other.
BAND = 1e4
#: How many times its circuit's capacity a big M may be. At 1e6, the solver's tolerance on a switch
#: is worth a whole circuit's flow, and it can overlook plans.
STEEPEST = 1e5


def doubt(case: Case) -> str:
    """Why the model's answers prove nothing for this case; "" if they do."""
    unlimited = np.isinf(case.capacity_mw + case.reverse_capacity_mw).any()
    if unlimited and (case.reactance_pu < 0).any():
        # Negative reactance can drive any flow round a loop.
        return "negative reactances with unlimited circuits leave no valid big M"
    return ""


def flow_limits(case: Case) -> tuple[Floats, Floats]:
    """The most that one circuit can carry each way, in per unit."""
    forward, back = usable_mw(case)
    most = most_flow_mw(case) if (case.reactance_pu > 0).all() else np.inf
    return forward.clip(max=most) / BASE_MVA, back.clip(max=most) / BASE_MVA


def angle_bounds(case: Case) -> Floats:
    """For each corridor, an angle difference that no adequate plan needs. Times γ, it is M."""
    limit = np.maximum(*flow_limits(case)) * abs(case.reactance_pu)  # each corridor's own φ̄
    limit += abs(case.shift_rad)  # a phase shifter, where there is one, widens it
    paths = existing_paths(case, limit)
    empty = (case.existing == 0) & (case.max_new > 0)
    bound = limit.copy()
    for k in np.flatnonzero(empty):
        bound[k] = distances(paths, case.start[k])[case.end[k]]
    bridge = np.isinf(bound)  # no path exists: the corridor joins two islands
    bound[bridge] = longest_crossing(case, paths, limit, bridge)
    return bound + abs(case.shift_rad)


def distances(paths: sparse.csr_matrix, bus: int) -> Floats:
    """The length of the shortest path from one bus to each."""
    deadline.check()
    return dijkstra(paths, directed=False, indices=bus)


def existing_paths(case: Case, limit: Floats) -> sparse.csr_matrix:
    """The existing network as a graph in which a corridor's length is its angle limit."""
    graph = sparse.dok_matrix((len(case.labels), len(case.labels)))
    for k in sorted(np.flatnonzero(case.existing), key=lambda k: -limit[k]):
        graph[case.start[k], case.end[k]] = limit[k]  # of parallel rows, the tightest stays
    return graph.tocsr()


def longest_crossing(
    case: Case, paths: sparse.csr_matrix, limit: Floats, bridge: np.ndarray
) -> float:
    """A length that no plan's shortest path between two ends of bridges can exceed.

    Such a path need cross each island only once, and its bridges form no loop. Parts that a plan
    leaves unconnected can have their angles shifted into the same range.
    """
    island, _ = islands(case, case.existing)
    gates = np.union1d(case.start[bridge], case.end[bridge])
    width = np.zeros(island.max() + 1)
    for gate in gates:
        distance = distances(paths, gate)[gates]
        width[island[gate]] = max(width[island[gate]], distance[np.isfinite(distance)].max())
    between: nx.MultiGraph = nx.MultiGraph()
    ends = island[case.start[bridge]], island[case.end[bridge]]
    between.add_weighted_edges_from(zip(*ends, limit[bridge], strict=True))
    return float(width.sum() + nx.maximum_spanning_tree(between).size("weight"))


def numbered(copies: Ints) -> tuple[Ints, Ints]:
    """For each of the circuits on offer, its corridor and its rank there, from 0."""
    corridor = np.repeat(np.arange(len(copies)), copies)
    return corridor, np.arange(len(corridor)) - (copies.cumsum() - copies)[corridor]


class Block:
    """The rows that one condition adds to the model. Its columns are the network's, and then f.

    ``switch`` turns all the model's switches into those of the circuits in service here.
    """

    def __init__(self, whole: Case, offered: Ints, condition: Condition) -> None:
        case = case_in(whole, condition)
        # Where the circuit lost is a new one, the second stands in for the first, and so on.
        lost = whole.max_new - case.max_new
        copies = (offered - lost).clip(min=0)
        corridor, rank = numbered(copies)
        own = (offered.cumsum() - offered + lost)[corridor] + rank
        switch = sparse.eye_array(offered.sum(), format="csr")[own]

        net, count = Network(case), len(corridor)
        net.lower[net.shed] = net.upper[net.shed] = 0
        forward, back = (limit[corridor] for limit in flow_limits(case))
        big_m = (angle_bounds(case) / case.reactance_pu)[corridor]

        # Each circuit is tied to the one before it, and a corridor's first to the voltage law's p:
        #     f_before - f  lies within  reach·(y_before - y)
        # If both are built, they carry the same. Only an empty corridor's first needs the big M.
        first, last = rank == 0, rank == copies[corridor] - 1
        needs_m = first & (case.existing[corridor] == 0)
        self.steep = corridor[needs_m & (big_m > STEEPEST * np.maximum(forward, back))]
        one, diagonal = sparse.eye_array(count, format="csr"), sparse.diags_array
        previous = sparse.eye_array(count + 1, format="csr")[:-1, 1:]
        drop = diagonal((~first).astype(float)) @ previous - one
        p = sparse.csr_array(
            (first.astype(float), (np.arange(count), net.flow.start + corridor)),
            (count, net.flow.stop),
        )
        S = case.incidence()[:, corridor]
        blocks = [[net.matrix, sparse.vstack([S, sparse.csr_array((len(copies), count))]), None]]
        lower, upper = [net.right_side], [net.right_side]
        for sign, limit in ((1, forward), (-1, back)):
            reach = np.where(needs_m, big_m, limit)
            blocks.append([sign * p, sign * drop, -diagonal(reach) @ drop])
            upper.append(reach * first)
            # ±f ≤ limit·y, which the ties pass up from a corridor's last circuit to the others
            blocks.append([None, sign * one[last], -(diagonal(limit) @ one)[last]])
            upper.append(np.zeros(last.sum()))
        lower += [np.full(len(side), -np.inf) for side in upper[1:]]

        matrix, width = sparse.block_array(blocks, format="csc"), net.flow.stop + count
        self.flows, self.switches = matrix[:, :width], matrix[:, width:] @ switch
        self.rows = np.array([np.concatenate(lower), np.concatenate(upper)])
        self.columns = np.array([np.r_[net.lower, -back], np.r_[net.upper, forward]])


class DisjunctiveModel:
    """Each candidate circuit has a flow f and a switch y, and is built only if the one before is.

    It chooses among the plans that add up to ``room`` circuits to ``fixed``, at ``cost`` each.
    Each of the ``conditions`` has flows of its own, and all share the switches. The first must be
    one without an outage.
    """

    def __init__(
        self, fixed: Plan, room: Ints, cost: Floats, conditions: Sequence[Condition] = (NORMAL,)
    ) -> None:
        self._case = case = fixed.case
        self._least, self._most = fixed.added, fixed.added + room
        self._corridor, self._rank = numbered(self._most)
        blocks = [Block(case, self._most, condition) for condition in conditions]
        #: The corridors whose M is too big for the solver's word to prove anything.
        self.steep = np.concatenate([block.steep for block in blocks])
        flows = sparse.block_diag([block.flows for block in blocks])
        switches = sparse.vstack([block.switches for block in blocks])
        rows = np.hstack([block.rows for block in blocks])
        columns = np.hstack([block.columns for block in blocks])

        # A power of ten keeps round costs round, which the solver exploits.
        self._unit = max(10.0 ** np.floor(np.log10(cost.max() or 1)) / BAND, 1e-320)
        self._cost = cost[self._corridor] / self._unit
        self._switches = flows.shape[1] + np.arange(len(self._cost))
        self._program = IntegerProgram(
            cost=np.r_[np.zeros(flows.shape[1]), self._cost],
            matrix=sparse.hstack([flows, switches]),
            rows=(rows[0], rows[1]),
            columns=(
                np.r_[columns[0], self._switched(fixed)],
                np.r_[columns[1], np.ones(len(self._cost))],
            ),
            whole=self._switches,
        )

    def allows(self, plan: Plan) -> bool:
        """Whether a plan is among those that the model was given to choose from."""
        return bool(np.all((self._least <= plan.added) & (plan.added <= self._most)))

    def solve(
        self,
        start: Plan | None,
        seconds: float,
        tell: Callable[[float, float], None],
        parallel: bool = False,
    ) -> tuple[Plan | None, Outcome]:
        """The best plan found in the time, and how the search for it ended."""
        self._program.parallel = parallel
        outcome = self._program.branch(
            None if start is None else self._switched(start),
            seconds,
            lambda cost, bound: tell(cost * self._unit, bound * self._unit),
        )
        outcome = replace(outcome, bound=outcome.bound * self._unit)
        if outcome.x is None:
            return None, outcome
        built = self._corridor[outcome.x[self._switches] > 0.5]
        return Plan(self._case, np.bincount(built, minlength=len(self._case.cost))), outcome

    def forbid(self, plan: Plan, corridors: np.ndarray) -> None:
        """Rule out the plans that agree with this one in the marked corridors."""
        on, counted = self._switched(plan), corridors[self._corridor]
        self._program.require((1 - 2 * on) * counted, 1 - on @ counted)

    def spend_at_most(self, budget: float) -> None:
        """Rule out the plans that cost more."""
        self._program.require(-self._cost, -budget / self._unit)

    def _switched(self, plan: Plan) -> Floats:
        return (self._rank < plan.added[self._corridor]).astype(float)
