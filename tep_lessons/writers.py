"""Saving cases and plans. A file appears whole or not at all."""

import io
import os
import secrets
import shutil
from pathlib import Path

import pandas as pd

from .case import Case, Plan
from .errors import InputError
from .readers.text import guarded


def save_case(case: Case, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Write a case as a workbook, if the path ends in .xlsx, or else as a folder of two CSV files.

    ``load_case`` reads back an equal case. Existing files are kept unless ``overwrite`` is set.
    """
    path = Path(path)
    if path.suffix.lower() == ".xlsx":
        write({path: _workbook({"buses": case.buses, "corridors": case.corridors})}, overwrite)
    elif path.suffix.lower() in (".csv", ".m", ".xls"):
        raise InputError(f"{path}: a case is saved as a folder or as an .xlsx file.")
    else:
        write(case_files(case, path), overwrite)


def save_plan(plan: Plan, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Write a plan as a .csv or .xlsx table, which ``load_plan`` reads back."""
    path, table = Path(path), plan.to_frame().reset_index()
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{path}: a plan is saved as a .csv or an .xlsx file.")
    csv = path.suffix.lower() == ".csv"
    write({path: csv_bytes(table) if csv else _workbook({"plan": table})}, overwrite)


def case_files(case: Case, folder: Path) -> dict[Path, bytes]:
    """The two files of a case folder."""
    return {
        folder / "buses.csv": csv_bytes(case.buses),
        folder / "corridors.csv": csv_bytes(case.corridors),
    }


def write(files: dict[Path, bytes], overwrite: bool) -> None:
    """Write all the files beside their places, and only then move them in."""
    for path in files:
        if not overwrite and os.path.lexists(path):
            raise InputError(f"{path} exists already; choose another name, or allow overwriting.")
    drafts = {path: path.parent / f".tep-{secrets.token_hex(6)}.part" for path in files}
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("xb") as stream:
                stream.write(files[path])
                stream.flush()
                os.fsync(stream.fileno())
            if path.is_file():
                shutil.copymode(path, draft)
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}).") from None
    finally:
        for draft in drafts.values():
            if os.path.exists(draft):
                draft.unlink()


def _as_text(cell: object) -> object:
    return guarded(cell) if isinstance(cell, str) else cell


def csv_bytes(table: pd.DataFrame) -> bytes:
    text = table.astype(object).map(_as_text).to_csv(index=False, lineterminator="\n")
    # Excel reads accents rightly only after a byte-order mark.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _workbook(tables: dict[str, pd.DataFrame]) -> bytes:
    from openpyxl import Workbook

    book, stream = Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    for name, table in tables.items():
        sheet = book.create_sheet(name)
        sheet.append(list(table.columns))
        for r, row in enumerate(table.astype(object).itertuples(index=False), 2):
            for c, value in enumerate(row, 1):
                text = isinstance(value, str) or value == float("inf")
                if isinstance(value, str) and value.startswith("'"):
                    value = guarded(value)
                # Numbers go in as their own digits, which openpyxl would round to sixteen.
                sheet.cell(r, c, str(value)).data_type = "s" if text else "n"
    book.save(stream)
    return stream.getvalue()
