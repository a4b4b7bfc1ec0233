"""One tree for all the conditions of a case, whose LPs hold the circuits and no flows.

A copy of the network for each condition makes every node of the disjunctive model slow. Here a
node's LP only chooses how many circuits each corridor gets. The conditions answer its choice with
cuts, each from a small LP of its own, until they have no objection or the node is split.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..case import Plan
from ..condition import Condition
from ..models.cuts import CutModel, Pool
from ..models.deadline import OutOfTime
from ..models.solver import ChoiceProgram
from ..schema import Floats, Ints

if TYPE_CHECKING:
    from .proof import Proof

#: The rounds of cuts at the root, and at any other node, before a fractional answer is split.
ROOT_ROUNDS, ROUNDS = 100, 3
#: A round asks this many conditions, those that objected last, and stops at so many objections.
ASKED, OBJECTIONS = 8, 3
#: A round gives the LP up to this many cuts, of those that its answer meets by less than a share.
ROWS, BROKEN = 8, 0.97
#: The tree goes depth first, but after this many nodes it turns to the one with the lowest bound.
DIVE = 200
#: How a plan that made the tree hold one more condition was found.
ONE_SHORT = "the starting plan less one circuit, not proved cheapest"
IN_THE_TREE = "met in the tree, not proved cheapest"


class Node(NamedTuple):
    """A set of plans."""

    #: None of them that is adequate, and cheaper than the best, costs less than this.
    bound: float
    #: For each corridor (rows), whether it may gain 0, 1, 2... circuits (columns).
    allowed: np.ndarray
    #: The places in the pool of the cuts that held up its parent's bound.
    cuts: Ints


class Tree:
    """Branch and cut. It gives the proof each plan that passes the conditions held so far."""

    def __init__(self, proof: "Proof") -> None:
        self.proof, self.case = proof, proof.case
        self._most = proof.room(self.case.plan())
        self._added = np.arange(self._most.max() + 1)
        self._model = CutModel(self.case, len(self._added))
        self._pool = Pool(len(self.case.cost), len(self._added))
        self._program = ChoiceProgram()
        self._grain = grain(self.case.cost)
        #: The conditions held, the one that objected last first.
        self._conditions = proof.conditions[::-1]

    def bounds(self) -> Iterator[float]:
        """Search the whole tree. Now and then, yield a bound on the plans that are left."""
        # The conditions for whose sake the best plan has its circuits are sure to matter.
        if start := self.proof.plan:
            for k in np.flatnonzero(start.added):
                self._try(start.add(k, -1), ONE_SHORT)
        root = Node(0.0, self._added <= self._most[:, None], np.zeros(0, int))
        nodes = self._split(root, ROOT_ROUNDS)
        while nodes:
            nodes.sort(key=lambda node: -node.bound)
            yield nodes[-1].bound
            for _ in range(DIVE):
                if nodes:
                    nodes += self._split(nodes.pop(), ROUNDS)

    def _split(self, node: Node, rounds: int) -> list[Node]:
        """The two halves of a node, or none if it holds no plan that beats the best."""
        cost, pool = self.case.cost, self._pool
        least = Plan(self.case, node.allowed.argmax(axis=1))
        if (budget := self._budget(least)) < 0:
            return []
        extra = cost[:, None] * (self._added - least.added[:, None])
        allowed = node.allowed & (extra <= budget)
        if allowed.sum() == len(cost):  # one plan is left
            self.proof.judge(least)
            return []

        pool.focus(allowed)
        choices = pool.corridor, pool.added
        cuts = pool.unmet(node.cuts)
        self._program.restart(extra[choices], pool.corridor, pool.rows(cuts))
        while True:
            self._look_at_the_clock()
            z, bound, dearer, tight = self._program.choose()
            pool.touch(cuts[tight])
            if bound > budget:
                return []
            added = least.added + np.bincount(
                pool.corridor, z * (pool.added - least.added[pool.corridor]), len(cost)
            )
            whole, rounds = not (z.round(6) % 1).any(), rounds - 1
            if rounds < 0 and not whole:
                break
            new = self._objections(added.round(0 if whole else 6).clip(min=0), z, whole)
            budget = self._budget(least)
            new = new[~np.isin(new, cuts)]
            if not len(new):
                break
            cuts = np.r_[cuts, new]
            self._program.require(pool.rows(new))
        if bound > budget:
            return []

        # A choice that by itself lifts the bound over the budget is ruled out.
        allowed = allowed.copy()
        allowed[choices] = bound + dearer <= budget
        share = np.zeros(allowed.shape)
        share[choices] = z
        bound = max(node.bound, least.cost + bound)
        return [Node(bound, half, cuts[tight]) for half in halves(allowed, share, cost)]

    def _objections(self, added: Floats, z: Floats, whole: bool) -> Ints:
        """Cuts that the LP's answer breaks: from the pool, or else from the conditions."""
        pool, below = self._pool, 1 - 1e-6 if whole else BROKEN
        if len(broken := pool.broken(z, below, ROWS)):
            return broken
        if whole:
            self._try(Plan(self.case, added.astype(int)), IN_THE_TREE)
        else:
            self._ask(self._conditions[:ASKED], added)
            # Cuts that lean on a corridor which may yet stay empty are weakened by its big M.
            unsure = (self.case.existing == 0) & pool.allowed[:, 0]
            if (added[unsure] >= 1).any():
                self._ask(self._conditions[:OBJECTIONS], added, loose=unsure)
        return pool.broken(z, below, ROWS)

    def _ask(
        self, conditions: list[Condition], added: Floats, loose: np.ndarray | bool = False
    ) -> bool:
        """Pool the cuts of the first few conditions that object. False if none does."""
        objectors: list[Condition] = []
        for condition in conditions:
            if len(objectors) < OBJECTIONS and (cut := self._model.cut(added, condition, loose)):
                self._pool.add(cut)
                objectors.insert(0, condition)
        self._conditions = objectors + [c for c in self._conditions if c not in objectors]
        return bool(objectors)

    def _try(self, plan: Plan, note: str) -> None:
        """If a plan passes the conditions held, offer it, or else hold the one it fails worst."""
        self._look_at_the_clock()
        if self._ask(self._conditions, plan.added.astype(float)):
            return
        failure = self.proof.judge(plan)
        if failure and failure.condition not in self._conditions:
            self.proof.require(failure, note)
            self._conditions.insert(0, failure.condition)
            self._ask([failure.condition], plan.added.astype(float))

    def _look_at_the_clock(self) -> None:
        if self.proof.clock.expired:
            raise OutOfTime

    def _budget(self, plan: Plan) -> float:
        """The most that can be spent on top of a plan, if the best is to be beaten."""
        saving = self.proof.saving(plan)
        if saving == np.inf:  # with no plan to beat, any figure above the dearest will do
            return 2 * float(self.case.cost @ self.case.max_new) or 1.0
        return saving * (1 - 1e-14) - 0.99 * self._grain if saving > 0 else -np.inf


def halves(allowed: np.ndarray, share: Floats, cost: Floats) -> list[np.ndarray]:
    """Split into "up to n circuits" and "more", where the LP is most torn over the most money."""
    up_to, count = share.cumsum(axis=1), allowed.cumsum(axis=1)
    torn = (up_to * (1 - up_to)).clip(min=0).round(9)
    possible = allowed & (count < count[:, -1:])
    if not possible.any():
        return [allowed]
    score = (cost[:, None] + 1e-6 * (cost.max() or 1)) * (torn + 1e-12) * possible
    k, n = np.unravel_index(score.argmax(), score.shape)
    fewer, more = allowed.copy(), allowed.copy()
    fewer[k, n + 1 :] = more[k, : n + 1] = False
    return [fewer, more]


def grain(costs: Floats) -> float:
    """The greatest amount of which every cost is a multiple. No saving can be smaller.

    >>> grain(np.array([1.5, 0, 0.9]))
    0.3
    """
    exact = [Fraction(str(cost)) for cost in costs]
    unit = math.lcm(*(cost.denominator for cost in exact))
    return math.gcd(*(int(cost * unit) for cost in exact)) / unit
