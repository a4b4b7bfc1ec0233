"""Checkers for the four indices. Each follows the reader's own run, an iteration at a time."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ...case import Case, Plan
from ...models.dc import TOLERANCE_MW
from ...schema import Floats, Ints
from . import slopes, wishes
from .feedback import Checker, Feedback, Trial
from .loop import winners
from .networks import practice
from .optima import Shedding

#: Says what is wrong with some scores for a case and a plan; "" if an optimum gives them.
Judge = Callable[[Case, Ints, Floats], str]


def _adequate(case: Case, added: Ints) -> bool:
    return Shedding(case, added).shed <= TOLERANCE_MW


def _both_content(case: Case, added: Ints) -> bool:
    return _adequate(case, added) and slopes.fictitious(case, added).shed <= TOLERANCE_MW


def _undone(judge: Judge, undo: Callable[[Case, Floats], Floats]) -> Judge:
    """A judge that accepts scores which are right once a slip in the formula is undone."""
    return lambda case, added, score: judge(case, added, undo(case, score))


@dataclass(frozen=True)
class IndexChecker:
    judge: Judge
    #: A hint, and a judge that accepts the scores of one who has made that mistake.
    slips: Mapping[str, Judge]
    #: The stopping rule, in code and in words.
    done: Callable[[Case, Ints], bool] = _adequate
    rule: str = "the plain DC model sheds nothing"
    #: Scores below this are the solver's rounding.
    noise: float = 1e-9

    def __call__(self, answer: Any) -> Feedback:
        # Garver's many optima make a cause hard to name, so it goes last.
        networks = sorted(practice().items(), key=lambda each: each[0] == "garver")
        for where, case in networks:
            self.follow(answer, where, case)
        return Feedback(True, f"Every iteration is right, on {len(networks)} networks.")

    def follow(self, answer: Any, where: str, case: Case) -> None:
        """Build by the reader's scores, until they stop or go wrong."""
        added, previous = np.zeros(len(case.cost), int), None
        while True:
            built = f" (after {Plan(case, added)})"
            place = f"{where}, iteration {added.sum() + 1}{built * bool(added.any())}"
            trial = Trial(answer, place, case, added)
            score = trial.numbers(trial.returned(), len(added), "corridor")
            if not np.array_equal(trial.given[1], added):
                raise trial.mistake("Your index changed `added`, which is the loop's to change.")
            if problem := self._problem(case, added, score, previous):
                raise trial.mistake(problem)
            if not len(best := winners(case, added, score)):
                return
            added, previous = added + (np.arange(len(added)) == best[0]), score

    def _problem(self, case: Case, added: Ints, score: Floats, previous: Floats | None) -> str:
        best = winners(case, added, score)
        if np.isinf(score[added < case.max_new]).any():
            return "A score is infinite. Is something divided by the circuits of an empty corridor?"
        if self.done(case, added):
            done = f"The method is done, since {self.rule}. Return all zeros, to stop the loop."
            return done * bool(len(best))
        if not (problem := self.judge(case, added, score)):
            return ""
        if previous is not None and np.array_equal(score, previous):
            return f"{problem} Your scores are those of the last iteration: is `added` used?"
        return f"{problem} {self._cause(case, added, score)}"

    def _cause(self, case: Case, added: Ints, score: Floats) -> str:
        if not score.any():
            doubt = " May your angles and flows be negative?" * (not added.any())
            return f"Your scores are all zero, but the method goes on until {self.rule}.{doubt}"
        if abs(score).max() < self.noise:
            return "Your scores are the solver's rounding noise. Count such scores as zero."
        factors = {
            "The sign is flipped: the highest score wins.": -1,
            "Your scores are 100 times too large. MW for per unit?": 100,
        }
        for hint, factor in factors.items():
            if (score / factor).max() > 0 and not self.judge(case, added, score / factor):
                return hint
        hints = (hint for hint, slip in self.slips.items() if not slip(case, added, score))
        return next(hints, "Compare your code with the method's box, line by line.")


def _fictitious_slips(judge: Callable[..., str]) -> dict[str, Judge]:
    # The last three leave the angles so loose that they would explain other mistakes too.
    return {
        "Divide by the cost.": _undone(judge, lambda case, s: s / case.cost),
        "A fictitious circuit is 0.001 of a real one.": partial(judge, size=0.01),
        "Keep every angle within np.pi of the first bus's.": partial(
            judge, angles=(-np.inf, np.inf)
        ),
        "Angles may be negative: their lower bound is -np.pi.": partial(judge, angles=(0, np.pi)),
        "Is there a fictitious circuit on every empty corridor?": partial(judge, size=0),
    }


def _wish_slips(judge: Callable[..., str]) -> dict[str, Judge]:
    return {
        "Those are shares of a circuit, or per unit. The score is in MW.": _undone(
            judge, lambda case, s: s * case.capacity_mw
        ),
        "Those flows are in per unit. The score is in MW.": _undone(judge, lambda _, s: s * 100),
        "Do not divide by the cost: the LP has weighed it.": _undone(
            judge, lambda case, s: s * case.cost
        ),
        "A corridor can buy only the room that is left: max_new - added.": partial(
            judge, shrinking=False
        ),
        "The score is the size of a flow, whichever way it runs: use abs().": partial(
            judge, both_ways=False
        ),
    }


CHECKERS: dict[str, Checker] = {
    "least-effort": IndexChecker(
        slopes.effort,
        {
            "The factor of ½ is missing.": _undone(slopes.effort, lambda _, s: s / 2),
            "γ is the inverse of the reactance.": _undone(
                slopes.effort, lambda case, s: s / case.reactance_pu**2
            ),
            "The factor γ, or 1/x, is missing.": _undone(
                slopes.effort, lambda case, s: s / case.reactance_pu
            ),
            "Square the angle difference.": _undone(
                slopes.effort, lambda case, s: 2 * s**2 * case.reactance_pu * case.cost
            ),
            "In this method a fictitious circuit keeps its own angle limit.": partial(
                slopes.effort, widen=100
            ),
            **_fictitious_slips(slopes.effort),
        },
        _both_content,
        "neither the fictitious LP nor the plain DC model sheds anything",
    ),
    "load-shedding": IndexChecker(
        slopes.relief,
        {
            "Index (6) has no γ in it.": _undone(
                slopes.relief, lambda case, s: s * case.reactance_pu
            ),
            "Widen the angle limits of the fictitious circuits a hundredfold.": partial(
                slopes.relief, widen=1
            ),
            "Those are the fallback's scores. Is the sign of your slope flipped?": slopes.fallback,
            "Keep the sign, for some circuits do harm.": partial(slopes.relief, signed=False),
            **_fictitious_slips(slopes.relief),
        },
    ),
    "villasana-garver": IndexChecker(
        wishes.hybrid,
        {
            **_wish_slips(wishes.hybrid),
            "That is the transport model. The current network obeys the voltage law.": partial(
                wishes.hybrid, voltage_law=False
            ),
            "Artificial flows may be negative: give them lb=-np.inf.": partial(
                wishes.hybrid, lowest_flow=0
            ),
            "Angles may be negative: give them lb=-np.inf.": partial(wishes.hybrid, lowest_angle=0),
        },
        noise=1e-4,
    ),
    "levi-calovic": IndexChecker(
        wishes.marginal,
        {
            **{
                hint: partial(wishes.marginal_of_one_report, free=free)
                for hint, free in wishes.WRONGLY_FREE.items()
            },
            **_wish_slips(wishes.marginal_of_one_report),
        },
        noise=1e-4,
    ),
}
