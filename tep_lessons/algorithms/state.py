"""What an index function is given: the network so far, and models to ask about it."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..case import Case, Plan
from ..condition import Condition, case_in, intact, plan_in, several
from ..errors import InputError
from ..models.conditions import ConditionModel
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
    """The network at one step of a constructive run. ``State(plan)`` makes one to experiment on.

    Where a case has several conditions, a state is the one that sheds most, dressed as an ordinary
    case: with that scenario's figures, without the lost circuit, and at emergency ratings.
    """

    def __init__(self, plan: Plan, _last: "State | None" = None) -> None:
        self._whole = plan
        self._judge: ConditionModel | None = _last._judge if _last else None
        if several(plan.case) and not self._judge:
            self._judge = ConditionModel(plan.case)
        #: The condition that is shown.
        self.condition: Condition = self._judge.worst(plan) if self._judge else intact(plan.case)[0]
        same = _last if _last and _last.condition == self.condition else None
        #: The case being planned.
        self.case: Case = same.case if same else case_in(plan.case, self.condition)
        #: The circuits added so far.
        self.plan = plan_in(plan, self.condition, self.case)
        #: For each corridor, whether it can take another circuit.
        self.open = plan.added < plan.case.max_new
        # Kept from the last step, so that the next solve starts warm
        self._models: dict[Any, Any] = same._models if same else {}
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
        return per_cost(self.case, benefit)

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
        return State(self._whole.add(corridor), self)


def per_cost(case: Case, benefit: ArrayLike) -> Floats:
    all_but_free = 1e-6 * (case.cost[case.cost > 0].min() if case.cost.any() else 1)
    return np.asarray(benefit) / np.maximum(case.cost, all_but_free)


def fraction(fictitious: float) -> float:
    """The size of a fictitious circuit, checked."""
    if not 0 <= fictitious < 1:
        raise InputError(f"fictitious is a fraction of a circuit, from 0 to below 1: {fictitious}.")
    return fictitious
