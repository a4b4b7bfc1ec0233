"""Checkers for the big Ms and the disjunctive model."""

from typing import Any

import numpy as np

from ...algorithms.exact import exact
from ...case import Case
from ...schema import Floats
from .. import solutions
from .feedback import Checker, Feedback, Trial
from .kinds import FunctionChecker
from .networks import chain, practice
from .plans import adequate_plan, no_plan


def _networks() -> dict[str, Case]:
    return {**practice(), "a chain with a short cut on offer": chain()}


def _disjunctive(answer: Any) -> Feedback:
    for where, case in _networks().items():
        trial, best = Trial(answer, where, case), exact(case).plan
        if trial.result is None:
            raise trial.mistake(
                f"Nothing came back, though {best!r} is adequate. Is there a return statement? "
                "If so: may flows and angles be negative, and is M in MW?"
            )
        hint = "A built circuit must obey the voltage law and its capacity, in both directions."
        plan = adequate_plan(trial, case, f"{hint} Round the switches before you count them.")
        if plan.cost > best.cost:
            hint = "Is M too small, or is it in per unit?"
            if best.added.max() > 1 >= plan.added.max():
                hint = "A corridor may take several new circuits, each with its own switch."
            raise trial.mistake(f"Your plan is {plan!r}, but {best!r} is adequate too. {hint}")
    no_plan(answer)
    return Feedback(True, "It finds the optimum, and knows when there is none.")


def _paths_only(case: Case, island: float) -> Floats:
    """The right Ms, except that corridors between islands get this angle."""
    inland = solutions.big_m(case)
    S = solutions.incidence(case)
    built = S[:, case.existing > 0]
    bridge = abs(built @ np.linalg.pinv(built) @ S - S).max(axis=0) > 1e-6
    return np.where(bridge, 100 * island / case.reactance_pu, inland)


CHECKERS: dict[str, Checker] = {
    "big-ms": FunctionChecker(
        lambda: {where: (case,) for where, case in _networks().items()},
        solutions.big_m,
        {
            "Those are angles. Multiply by γ, and by 100 for MW.": lambda case: (
                solutions.big_m(case) * case.reactance_pu / 100
            ),
            "An empty corridor holds no angle in check.": lambda case: solutions.big_m(
                case.replace(existing=1)
            ),
            "A corridor's length is its angle limit, not its reactance alone.": lambda case: (
                solutions.big_m(case.replace(capacity_mw=100))
            ),
            "No path joins two islands, so those corridors need the other rule.": lambda case: (
                _paths_only(case, np.inf)
            ),
        },
        bare=True,
    ),
    "disjunctive": _disjunctive,
}
