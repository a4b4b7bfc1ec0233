"""CSV files and workbooks, read into plain grids of cells."""

import csv
import io
import re
import warnings
import zipfile
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ..errors import InputError
from .headers import columns_in
from .text import MAX_BYTES, read_bytes, read_text, tidy

MAX_ROWS = 250_000
MAX_COLUMNS = 200

Cell = str | float


@dataclass(frozen=True)
class Sheet:
    """A grid of cells. An empty cell is ""."""

    #: The file, and the sheet in it, for messages.
    name: str
    rows: list[list[Cell]]
    #: What separated the cells; "" in a workbook.
    delimiter: str = ""


def read_csv(path: Path) -> Sheet:
    """Read a text table, with the delimiter under which most headers are recognised."""
    text = read_text(path)
    if text.count("\n") > MAX_ROWS:
        raise InputError(f"{path}: more than the limit of {MAX_ROWS:,} rows.")

    def recognised(delimiter: str) -> int:
        lines = (line[:5000].split(delimiter) for line in islice(io.StringIO(text), 100))
        return max((len(columns_in(line)) for line in lines), default=0)

    delimiter = max(",;\t| ", key=recognised)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        grid: list[list[Cell]] = [[tidy(cell) for cell in row[:MAX_COLUMNS]] for row in reader]
    except csv.Error as error:
        problem = f"{error}; look for a quotation mark that is never closed"
        raise InputError(f"{path}, row {reader.line_num}: {problem}.") from None
    return Sheet(str(path), grid, delimiter)


def read_workbook(path: Path) -> list[Sheet]:
    """Read the values, never the formulas, of every sheet of an .xlsx file."""
    from openpyxl import load_workbook

    raw = io.BytesIO(read_bytes(path))
    try:
        if sum(part.file_size for part in zipfile.ZipFile(raw).infolist()) > MAX_BYTES:
            raise InputError(f"{path}: unpacks to over the limit of {MAX_BYTES // 10**6} MB.")
        sheets, room = [], MAX_ROWS
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter
            for sheet in load_workbook(raw, read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # some programs record a wrong size
                rows = islice(sheet.iter_rows(values_only=True), room + 1)
                grid = [[_cell(value) for value in row[:MAX_COLUMNS]] for row in rows]
                if (room := room - len(grid)) < 0:
                    raise InputError(f"{path}: more than the limit of {MAX_ROWS:,} rows.")
                sheets.append(Sheet(f"{path}, sheet {sheet.title}", grid))
        return sheets
    except InputError:
        raise
    except Exception as error:  # a damaged file fails anywhere in zip, XML or openpyxl
        cause = re.sub(r"\s+", " ", str(error))[:100]
        raise InputError(
            f"{path}: not a readable .xlsx workbook ({cause}); save it again, with no password."
        ) from None


def _cell(value: object) -> Cell:
    if isinstance(value, int | float):
        return value + 0  # TRUE is 1
    return "" if value is None else tidy(str(value))
