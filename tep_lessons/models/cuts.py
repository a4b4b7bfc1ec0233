"""Cuts: inequalities that every adequate plan meets, drawn from the duals of one that fails.

Multiply the current law by any prices π and the voltage law by any ν, and add all the rows. If
γν circulates, the angles cancel, and what is left holds for every plan that sheds nothing:

    Σ (n·(πj - πi) + ν)·p  =  π·(d - g) - Σ νγ·shift

Let each flow p and each generation g take its most helpful value. Then each corridor offers a
*gain* that depends on its own n alone, and the gains must add up to a fixed *need*.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..case import Case
from ..condition import Condition, case_in, rating_in
from ..schema import Floats, Ints
from .disjunctive import angle_bounds, flow_limits
from .network import Network
from .solver import BASE_MVA, LinearProgram

#: A pool holds this many cuts, or fewer if they would come to more than so many numbers.
POOL, NUMBERS = 1000, 5_000_000


class Cut(NamedTuple):
    """In any adequate plan, the sum over corridors k of ``gain[k, added[k]]`` meets the need."""

    gain: Floats
    need: float


class CutModel:
    """Finds the cuts of one case, for plans that add fewer than ``width`` circuits a corridor."""

    def __init__(self, case: Case, width: int) -> None:
        self.case = case
        self._circuits = case.existing[:, None] + np.arange(width)
        self._circulation = case.incidence() @ sparse.diags_array(1 / case.reactance_pu)
        self._program, self._limits = cache(self._new_program), cache(self._new_limits)

    def cut(
        self, added: Floats, condition: Condition, loose: np.ndarray | bool = False
    ) -> Cut | None:
        """A cut from a plan that fails in a condition, or None if it does not.

        The plan may hold fractions of circuits. As in the hybrid model, those obey the current law
        alone, and so do all the circuits of the corridors marked ``loose``.
        """
        case, (net, lp) = self.case, self._program(condition.scenario)
        forward, back, big_m = self._limits(condition)
        circuits, n = case.existing + added, self._circuits.copy()
        if (k := condition.outage) is not None:
            circuits[k], n[k] = max(circuits[k] - 1, 0), (n[k] - 1).clip(min=0)
        whole = np.where(loose, 0, np.floor(circuits))
        fraction = circuits - whole
        net.rebuild(lp, whole, rating=rating_in(case, condition))
        lp.set_all_bounds(net.flow.stop, -fraction * back, fraction * forward)
        lp.solve(feasible=True)
        if lp.objective < 1e-8:
            return None

        duals = lp.solution()[1]
        price, nu = duals[: len(case.labels)], duals[len(case.labels) :]
        nu[whole == 0] = 0
        weight = nu[:, None] - n * case.across(price)[:, None]
        # An empty corridor's p is only the angle across it, times γ.
        gain = np.maximum(weight * forward[:, None], -weight * back[:, None])
        gain = np.where(n > 0, gain, abs(weight) * big_m[:, None])
        terms = np.r_[duals * net.right_side, -price.clip(min=0) * net.upper[net.generation]]
        # The need is eased by all that rounding could be worth, so the cut holds for rough duals.
        widest_angle = big_m @ abs(case.reactance_pu)
        rounding = abs(self._circulation @ nu).sum() * widest_angle + 1e-9 * abs(terms).sum()
        return Cut(gain, terms.sum() - rounding)

    def _new_program(self, scenario: str | None) -> tuple[Network, LinearProgram]:
        """By what share must all the powers shrink, for the network to carry them?

        Its duals point to one bottleneck. Those of least shedding add up all the bottlenecks,
        which makes a weaker cut. The columns are the network's, the fractions' flows, the share.
        """
        case = case_in(self.case, Condition(scenario))
        net, nothing = Network(case), np.zeros(len(case.cost))
        net.lower[net.shed] = net.upper[net.shed] = 0
        supply = net.upper[net.generation]
        supply[:] = supply.clip(max=abs(case.demand_mw).sum() / BASE_MVA)
        dispatch = supply * np.clip(case.demand_mw.sum() / BASE_MVA / (supply.sum() or 1), 0, 1)
        share = sparse.csr_array((net.right_side - np.r_[dispatch, nothing])[:, None])
        fractions = sparse.vstack([case.incidence(), sparse.csr_array((len(nothing),) * 2)])
        return net, LinearProgram(
            cost=np.r_[np.zeros(net.flow.stop), nothing, 1],
            matrix=sparse.hstack([net.matrix, fractions, share]),
            rows=(net.right_side, net.right_side),
            columns=(np.r_[net.lower, nothing, 0], np.r_[net.upper, nothing, np.inf]),
        )

    def _new_limits(self, condition: Condition) -> tuple[Floats, Floats, Floats]:
        case = case_in(self.case, condition)
        return *flow_limits(case), angle_bounds(case) / abs(case.reactance_pu)


class Pool:
    """The cuts that were of use most lately, as rows for one node of a tree at a time.

    A node allows each corridor a range of circuits, and its LP has a column for each such choice.
    The least gain in each range is certain, and comes off the need. No choice can then be worth
    more than all that is still needed, so its gain is clipped there. The deeper the node, the more
    is clipped, and that is what brings the bound up.
    """

    def __init__(self, corridors: int, width: int) -> None:
        size = int(np.clip(NUMBERS // (corridors * width), 50, POOL))
        self._gain, self._need = np.zeros((corridors, width, size)), np.zeros(size)
        self._certain, self._lacking = np.zeros((corridors, size)), np.zeros(size)
        self.allowed = np.zeros((corridors, width), bool)
        self._used, self._time = np.zeros(size, int), 0

    def focus(self, allowed: np.ndarray) -> None:
        """Turn to the node that allows these numbers of circuits (columns) in each corridor."""
        for k in np.flatnonzero((allowed != self.allowed).any(axis=1)):
            self._certain[k] = self._gain[k, allowed[k]].min(axis=0)
        self.allowed, self._lacking = allowed, self._need - self._certain.sum(axis=0)
        #: The node's columns: each choice in a corridor that has more than one.
        self.corridor, self.added = np.nonzero(allowed & (allowed.sum(axis=1) > 1)[:, None])

    def add(self, cut: Cut) -> None:
        """Put a cut in the place of the one that has lain idle longest."""
        place = self._used.argmin()
        self._gain[:, :, place], self._need[place] = cut
        self._certain[:, place] = np.where(self.allowed, cut.gain, np.inf).min(axis=1)
        self._lacking[place] = cut.need - self._certain[:, place].sum()
        self.touch(place)

    def touch(self, places: Ints | np.integer) -> None:
        """Note that these cuts have been of use."""
        self._time += 1
        self._used[places] = self._time

    def rows(self, places: Ints) -> Floats:
        """These cuts as rows that must come to 1 or more. One that is met already is all ones."""
        corridor, lacking = self.corridor[:, None], self._lacking[places]
        gain = self._gain[corridor, self.added[:, None], places] - self._certain[corridor, places]
        return np.divide(gain, lacking, out=np.ones_like(gain), where=gain < lacking).T

    def unmet(self, places: Ints) -> Ints:
        """Those of these cuts that are not met by what is certain."""
        return places[self._lacking[places] > 0]

    def broken(self, z: Floats, below: float, most: int) -> Ints:
        """The cuts whose rows come to least at this point, if that is ``below`` a figure."""
        chosen = np.flatnonzero(z > 1e-9)
        corridor, lacking = self.corridor[chosen], self._lacking
        gain = self._gain[corridor, self.added[chosen]] - self._certain[corridor]
        met = z[chosen] @ np.minimum(gain, lacking)
        places = self.unmet(np.flatnonzero(met < below * lacking))
        return places[np.argsort(met[places] / lacking[places], kind="stable")[:most]]
