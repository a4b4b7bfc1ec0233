"""A different network for each student, and the lecturer's answer key."""

import hashlib
import itertools
import os
import re
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from ..algorithms.exact import exact
from ..algorithms.heuristics import HEURISTICS
from ..algorithms.run import Run
from ..errors import InputError
from ..models.dc import operate
from ..models.power_flow import power_flow
from ..progress import progress
from ..readers.text import path_of
from ..writers.files import make_sure_of, write
from ..writers.save import CASE_FILES, case_files, csv_bytes
from .generator import random_case

MOST_BUSES = 20


def homework(
    students: Sequence[str], folder: str | os.PathLike[str], *, seed: int = 0, buses: int = 6
) -> pd.DataFrame:
    """Write a case folder for each student under ``folder/students``, and ``folder/key.csv``.

    A student's network depends on the name and the seed alone, so a late enrolment changes no
    one else's. The key, which is also returned, holds the proved optimum and what each heuristic
    does. Nothing is overwritten.
    """
    if buses not in range(4, MOST_BUSES + 1):
        raise InputError(f"Homework networks have 4 to {MOST_BUSES} buses, not {buses}.")
    places = [re.sub(r"[^\w-]+", "_", student).strip("_")[:60] for student in students]
    if isinstance(students, str) or not students or not all(places):
        raise InputError("Give a list of students, each named with some letter or digit.")
    folded = [place.casefold() for place in places]
    if twice := [s for s, place in zip(students, folded, strict=True) if folded.count(place) > 1]:
        raise InputError(f"{' and '.join(twice)} would share a folder; tell them apart.")
    folder, advice = path_of(folder), "choose another folder, as nothing is overwritten"
    handouts = [folder / "students" / place / name for place in places for name in CASE_FILES]
    make_sure_of([folder / "key.csv", *handouts], False, advice)
    files: dict[Path, bytes] = {}
    rows = []
    with progress("homework") as tell:
        for student, place in zip(students, places, strict=True):
            tell(student)
            best = _worth_setting(student, seed, buses)
            files |= case_files(best.case, folder / "students" / place)
            rows.append({"student": student, **_answers(best)})
    key = pd.DataFrame(rows)
    write({**files, folder / "key.csv": csv_bytes(key)}, False, advice)
    return key.set_index("student")


def _worth_setting(student: str, seed: int, buses: int) -> Run:
    for attempt in itertools.count():
        digest = hashlib.sha256(f"{seed}/{student}/{attempt}".encode()).digest()
        run = exact(random_case(buses, int.from_bytes(digest[:8])))
        if run.status != "optimal":
            raise KeyboardInterrupt  # the only thing that stops exact here
        if run.plan.added.sum() >= 2:
            break
    return run


def _answers(best: Run) -> dict[str, object]:
    loading = power_flow(best.case).corridors["loading"]
    answers: dict[str, object] = {
        "shed_mw": round(operate(best.case).shed_mw, 3),
        "overloaded": " ".join(str(name) for name, load in loading.items() if load > 1 + 1e-6),
        "optimum": best.cost,
        "optimal_plan": str(best.plan),
    }
    for name, heuristic in HEURISTICS.items():
        run = heuristic(best.case)
        added = (best.case.corridor_names[s.corridor or 0] for s in run.steps if s.action == "add")
        answers[f"{name} additions"] = " then ".join(added)
        answers[f"{name} cost"] = run.cost if run.adequate else None
    return answers
