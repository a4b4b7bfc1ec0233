"""Open a case by name or by path."""

from pathlib import Path

import pandas as pd

from ..case import Case
from ..data_folder import DATA


def load_case(source: str | Path) -> Case:
    folder = DATA / source
    return Case(
        pd.read_csv(folder / "buses.csv"), pd.read_csv(folder / "corridors.csv"), folder.name
    )
