"""What an index function is given: the network so far, and models to ask about it."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..case import Plan
from ..errors import InputError
from ..models.dc import DCModel, Operation
from ..models.hybrid import HybridModel, Relaxation
from ..schema import Floats

#: The fraction of a circuit that the paper's tables imply on every empty corridor.
FICTITIOUS = 0.001
#: How much the load-shedding method widens a fictitious circuit's angle limit.
WIDEN = 100

Answer = TypeVar("Answer", covariant=True)


class Model(Protocol[Answer]):
    def solve(self, plan: Plan) -> Answer: ...


class State:
    """The network at one step of a constructive run. ``State(plan)`` makes one to experiment on."""

    def __init__(self, plan: Plan) -> None:
        #: The case being planned.
        self.case = plan.case
        #: The circuits added so far.
        self.plan = plan
        #: For each corridor, whether it can take another circuit.
        self.open = plan.added < plan.case.max_new
        self._models: dict[Any, Any] = {}
        self._answers: dict[Any, Any] = {}

    @property
    def operation(self) -> Operation:
        """The plain DC model's solution. Angles on different islands cannot be compared."""
        return self._solve(DCModel)

    def fictitious(self, size: float = FICTITIOUS, widen: float = 1.0) -> Operation:
        """The solution with ``size`` of a circuit on every empty corridor, which joins islands.

        ``widen`` multiplies the angle limit of those fictitious circuits.
        """
        return self._solve(DCModel, size, widen)

    def per_cost(self, benefit: ArrayLike) -> Floats:
        """Divide by each corridor's cost. A free circuit counts as all but free."""
        cost = self.case.cost
        all_but_free = 1e-6 * (cost[cost > 0].min() if cost.any() else 1)
        return np.asarray(benefit) / np.maximum(cost, all_but_free)

    @property
    def hybrid(self) -> Relaxation | None:
        """What the hybrid model would add; None if nothing within the caps would do."""
        return self._solve(HybridModel)

    def _solve(self, model: Callable[..., Model[Answer]], *settings: Any) -> Answer:
        key = (model, *settings)
        if key not in self._models:
            self._models[key] = model(self.case, *settings)
        if key not in self._answers:
            self._answers[key] = self._models[key].solve(self.plan)
        return self._answers[key]

    def _add(self, corridor: int) -> "State":
        state = State(self.plan.add(corridor))
        state._models = self._models  # so that the next solve starts warm
        return state


def fraction(fictitious: float) -> float:
    """The size of a fictitious circuit, checked."""
    if not 0 <= fictitious < 1:
        raise InputError(f"fictitious is a fraction of a circuit, from 0 to below 1: {fictitious}.")
    return fictitious
