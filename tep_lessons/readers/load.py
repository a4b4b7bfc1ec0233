"""Open a case by name or by path, and a saved plan."""

import os
from pathlib import Path

from ..case import Case, Plan
from ..data_folder import DATA
from ..errors import InputError, unknown
from ..schema import label
from . import colombia
from .headers import plain
from .matpower import read_matpower
from .sheets import Sheet, read_csv, read_workbook
from .tables import case_from, only

BUILT_IN = {
    "garver": "Garver's 6 buses, fixed generation",
    "garver-rescheduling": "Garver's 6 buses, with spare generation",
    "ieee24": "The IEEE 24-bus system",
    "brazil46": "Southern Brazil, fixed generation",
    "brazil46-rescheduling": "Southern Brazil, with spare generation",
    colombia.NAME: "Colombia; not shipped, see `tep-lessons fetch`",
}
_FILE_NAMES = {
    "buses": ("buses", "barras", "nodos", "nos"),
    "corridors": ("corridors", "corredores", "linhas", "lineas"),
}


def load_case(source: str | os.PathLike[str]) -> Case:
    """Read a built-in case by name, a folder of two CSV files, an .xlsx workbook or a .m file.

    A built-in name wins over a folder of that name; write ``./garver`` for the folder.

    >>> load_case("garver")
    garver: 6 buses, 15 corridors, 6 existing circuits, demand 760 MW, generation up to 760 MW
    """
    files = files_of(source)
    if len(files) > 1:
        folder = files[0].parent
        return case_from([read_csv(file) for file in files], folder.resolve().name, folder)
    if files[0].suffix.lower() == ".m":
        return read_matpower(files[0])
    name = colombia.NAME if source == colombia.NAME else files[0].stem
    return case_from(_sheets(files[0]), name, files[0])


def load_plan(case: Case, path: str | os.PathLike[str]) -> Plan:
    """Read a plan for a case from a table with columns ``from_bus``, ``to_bus`` and ``circuits``.

    A ``corridor`` column, as ``save_plan`` writes, tells apart rows that join the same buses.
    """
    table, plan = only("plan", _sheets(Path(path)), path), case.plan()
    table.drop_total()
    for position, row in enumerate(table.frame(set()).to_dict("records")):
        name, column = f"{label(row['from_bus'])}-{label(row['to_bus'])}", "from_bus"
        try:
            # The buses decide. The position only breaks a tie, so reordered rows do no harm.
            placed = f"{name}@{row.get('corridor', -1):g}"
            corridor = case.row(placed if placed in case.corridor_names else name)
            column = "circuits"
            if not (0 <= row["circuits"] < 1e6 and row["circuits"] % 1 == 0):
                raise InputError(f"{row['circuits']:g} will not do; write a whole number from 0.")
            plan = plan.add(corridor, int(row["circuits"]))
        except InputError as error:
            raise table.error(position, column, str(error)) from None
    return plan


def files_of(source: str | os.PathLike[str]) -> list[Path]:
    """The file, or the folder's two files, that a case's name or path stands for."""
    if source == colombia.NAME:
        return [colombia.workbook()]
    path = DATA / source if source in BUILT_IN else Path(os.path.expanduser(source))
    if not source or not os.path.exists(path):
        if path.suffix or len(path.parts) > 1:
            raise InputError(f"{path}: there is no such file or folder.")
        raise InputError(f"{unknown('case', str(source), BUILT_IN)} Or give a file or a folder.")
    if _is_text_table(path) and any(plain(path.stem) in names for names in _FILE_NAMES.values()):
        path = path.parent
    return [_file_of(kind, path) for kind in _FILE_NAMES] if os.path.isdir(path) else [path]


def _sheets(path: Path) -> list[Sheet]:
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        return read_workbook(path)
    if _is_text_table(path):
        return [read_csv(path)]
    raise InputError(
        f"{path}: cannot read this kind of file; save it as .xlsx, .csv or MATPOWER .m."
    )


def _is_text_table(path: Path) -> bool:
    return path.suffix.lower() in (".csv", ".tsv", ".txt") and not os.path.isdir(path)


def _file_of(kind: str, folder: Path) -> Path:
    try:
        found = [
            p for p in folder.iterdir() if _is_text_table(p) and plain(p.stem) in _FILE_NAMES[kind]
        ]
    except OSError as error:
        raise InputError(f"{folder}: cannot be read ({error.strerror}).") from None
    if not found:
        raise InputError(f"{folder}: no {kind}.csv; a case folder has buses.csv and corridors.csv.")
    if len(found) > 1:
        names = " and ".join(sorted(path.name for path in found))
        raise InputError(f"{folder}: {names} could each be the {kind} table; keep one.")
    return found[0]
