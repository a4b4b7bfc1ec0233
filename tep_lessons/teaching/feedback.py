"""How a checker judges an answer, and hints at the cause without giving the answer away."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..algorithms.verdict import unserved
from ..case import Plan
from ..errors import InputError
from ..models.dc import operate
from ..readers.load import load_case
from ..views.markup import text


@dataclass(frozen=True, repr=False)
class Feedback:
    """A checker's reply."""

    correct: bool
    message: str

    def __repr__(self) -> str:
        return f"{'Correct.' if self.correct else 'Not yet.'} {self.message}".strip()

    def _repr_html_(self) -> str:
        return f'<p class="tex2jax_ignore">{text(self)}</p>'


def wrong(message: str) -> Feedback:
    return Feedback(False, message)


_FACTORS = {
    -1.0: "The sizes are right, but the sign is flipped.",
    100.0: "Your result is 100 times too large. MW where per unit is wanted?",
    0.01: "Your result is 100 times too small. Per unit for MW, or a fraction for a percentage?",
}


@dataclass(frozen=True)
class FunctionChecker:
    """Tries a function on several inputs, beside the right function and the usual wrong ones."""

    #: Makes the arguments for each trial, keyed by words that describe it.
    trials: Callable[[], Mapping[str, tuple[Any, ...]]]
    right: Callable[..., Any]
    #: A hint, and a function that makes the mistake which it addresses.
    slips: Mapping[str, Callable[..., Any]]
    #: Turns a result into numbers to compare.
    numbers: Callable[[Any], Any] = field(default=lambda result: result)

    def __call__(self, answer: Any) -> Feedback:
        if not callable(answer):
            return wrong("Hand in the function itself: its name, without brackets.")
        # The student's function gets arguments of its own, in case it changes them.
        for (where, arguments), theirs in zip(
            self.trials().items(), self.trials().values(), strict=True
        ):
            try:
                result = answer(*theirs)
            except Exception as error:
                return wrong(f"On {where}, your function raised {type(error).__name__}: {error}")
            if problem := self._problem(result, arguments):
                return wrong(f"On {where}: {problem}")
        return Feedback(True, "")

    def _problem(self, result: Any, arguments: tuple[Any, ...]) -> str:
        if result is None or result is ...:
            return "Nothing came back. Is there a return statement?"
        wanted = self._array(self.right(*arguments))
        try:
            got = self._array(result)
        except (TypeError, ValueError, AttributeError):
            return f"A {type(result).__name__} came back; read again what is to be returned."
        if _same(got, wanted):
            return ""
        if isinstance(result, Plan) and (problem := shortfall(result)):
            return problem
        for hint, slip in self.slips.items():
            if _same(got, self._array(slip(*arguments))):
                return hint
        for factor, hint in _FACTORS.items():
            if _same(got, factor * wanted):
                return hint
        if got.shape != wanted.shape:
            return f"The result has shape {got.shape}, where {wanted.shape} is wanted."
        if not np.isfinite(got).all():
            return "The result holds NaN or infinity. Is something divided by zero?"
        off = np.count_nonzero(~np.isclose(got, wanted, rtol=1e-5, atol=1e-8))
        count = f"{off} of the {got.size} values are off" if got.size > 1 else "The value is off"
        return f"{count}. Work a small example by hand, and compare it with your code's."

    def _array(self, result: Any) -> np.ndarray:
        numbers = self.numbers(result)
        return np.asarray(
            numbers.toarray() if hasattr(numbers, "toarray") else numbers, dtype=float
        )


@dataclass(frozen=True)
class PlanChecker:
    """Judges a plan by the DC model, and against a budget."""

    case: str
    budget: float
    #: Circuits that the plan has to include.
    keeping: str = ""

    def __call__(self, answer: Any) -> Feedback:
        case = load_case(self.case)
        try:
            plan = case.plan(answer)
        except (InputError, TypeError) as error:
            return wrong(f'Hand in a plan, such as "2-6x2 3-5". {error}')
        if np.any(plan.added < case.plan(self.keeping).added):
            return wrong(f"The plan has to keep {self.keeping}.")
        if problem := shortfall(plan):
            return wrong(problem)
        if plan.cost > self.budget:
            idle = any(
                operate(case, plan.add(k, -1)).adequate
                for k in np.flatnonzero(plan.added - case.plan(self.keeping).added)
            )
            hint = "It has a circuit that it can do without." if idle else "Try moving a circuit."
            return wrong(
                f"The plan is adequate, but {plan.cost:g} is more than it need cost. {hint}"
            )
        return Feedback(True, f"The plan is adequate, and costs {plan.cost:g}.")


def shortfall(plan: Plan) -> str:
    """What an inadequate plan sheds, and where; "" for an adequate one."""
    operation = operate(plan.case, plan)
    if operation.adequate:
        return ""
    where = unserved(plan.case, operation.bus_shed_mw.round(1))
    return f"The plan sheds load: {where}. Which corridors are at their limit?"


def _same(one: np.ndarray, other: np.ndarray) -> bool:
    return one.shape == other.shape and np.allclose(one, other, rtol=1e-5, atol=1e-8)
