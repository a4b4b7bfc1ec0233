"""Checkers for regret, and for the plan of least expected cost."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...case import Case, Plan
from ...models.conditions import operate
from ...schema import Floats
from .. import solutions
from .feedback import Checker, Feedback, Trial
from .kinds import FunctionChecker
from .networks import hopeless, practice


def _tables() -> dict[str, tuple[Floats, Floats, float]]:
    cost = np.array([0.0, 40, 65, 110])
    shed = np.array([[90.0, 30, 55], [35, 30, 0], [0, 22, 41], [0, 0, 4]])
    return {
        "four plans in three futures": (cost, shed, 2.5),
        "three plans in three futures": (cost[1:], shed[1:], 0.8),
    }


def _total(cost: Floats, shed_mw: Floats, price: float) -> Floats:
    return cost[:, None] + price * shed_mw


def _uncertain() -> Iterator[tuple[str, Case, solutions.Futures, float]]:
    """Each network with a likely future of low demand, and a rare one with weaker stations."""
    known = practice()
    for case in (known["the triangle"], known["network A"], known["network C"], hopeless()):
        tilt = np.linspace(1.2, 0.9, len(case.labels))
        futures = [
            (0.8, case.gen_max_mw, 0.6 * case.demand_mw),
            (0.2, 0.85 * case.gen_max_mw, tilt * case.demand_mw),
        ]
        for price in (0.4, 4.0):
            yield f"{case.name}, at a price of {price:g}", case, futures, price


def expected_cost(plan: Plan, futures: solutions.Futures, price: float) -> float:
    total = plan.cost
    for chance, limit, demand in futures:
        case = plan.case.replace(gen_max_mw=limit, demand_mw=demand)
        total += chance * price * operate(case, plan).shed_mw
    return total


def _hedge(answer: Any) -> Feedback:
    for where, case, futures, price in _uncertain():
        trial = Trial(answer, where, case, futures, price)
        plan = Plan(case, trial.added(case))
        best = Plan(case, solutions.hedge(case, futures, price))
        yours, least = (expected_cost(each, futures, price) for each in (plan, best))
        if yours > least + 1e-3:
            hint = (
                "It builds too much. Is shedding allowed, and weighted by its future's chance?"
                if plan.cost > best.cost
                else "It leaves too much to be shed. Does each future count, with its own "
                "figures, and obey the voltage law?"
            )
            raise trial.mistake(
                f"Your plan, {plan!r}, has an expected cost of {yours:.5g}, but that of "
                f"{best!r} is {least:.5g}. {hint}"
            )
    return Feedback(True, "")


CHECKERS: dict[str, Checker] = {
    "regrets": FunctionChecker(
        _tables,
        solutions.greatest_regrets,
        {
            "Those are total costs. Take off each future's lowest first.": lambda *given: _total(
                *given
            ).max(axis=1),
            "Compare the plans within one future: take the lowest of each column.": lambda *given: (
                np.ptp(_total(*given), axis=1)
            ),
            "Each future has a lowest total of its own.": lambda *given: (
                _total(*given).max(axis=1) - _total(*given).min()
            ),
            "Multiply the shedding by its price.": lambda cost, shed, price: (
                solutions.greatest_regrets(cost, shed, 1)
            ),
        },
    ),
    "hedge": _hedge,
}
