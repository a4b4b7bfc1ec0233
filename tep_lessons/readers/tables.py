"""Find the buses and corridors among a sheet's titles, gaps and scratch work, and make a case."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from .. import schema
from ..case import Case
from ..errors import CellError, InputError
from .headers import column_of, columns_in, plain, wrong_unit
from .numbers import decimal_marks, flag, number, readings
from .sheets import Cell, Sheet
from .text import unguarded

#: The required and the optional columns of each kind of table.
KINDS = {
    "buses": (schema.BUS_COLUMNS, (*schema.OPTIONAL_BUS_COLUMNS, "type")),
    "corridors": (schema.CORRIDOR_COLUMNS, schema.OPTIONAL_CORRIDOR_COLUMNS),
    "plan": (("from_bus", "to_bus", "circuits"), ("corridor",)),
}
_LABELS = ("bus", "from_bus", "to_bus")
_TOTALS = ("total", "totals", "totais", "totales", "sum", "soma", "suma")


@dataclass
class Table:
    """One table's cells, and where in the file each of them stands."""

    sheet: Sheet
    #: The header of each column, as the file spells it.
    headers: dict[str, str]
    #: The cells of each row, by the row's number in the file.
    rows: dict[int, dict[str, Cell]]

    def error(self, position: int, column: str, problem: str) -> InputError:
        row, header = list(self.rows)[position], self.headers.get(column, column)
        return InputError(f"{self.sheet.name}, row {row}, column {header}: {problem}")

    def drop_total(self, buses: Container[Cell] = ()) -> None:
        """Forget a last row of totals, unless it is a whole row about a bus of that name."""
        for r, row in list(self.rows.items())[-1:]:
            name = row.get("bus", row.get("from_bus", ""))
            real = name in buses if "bus" in row else row["to_bus"] != ""
            if str(name).casefold().rstrip(":") in _TOTALS and not real:
                del self.rows[r]

    @cached_property
    def marks(self) -> set[str]:
        cells = (cell for row in self.rows.values() for c, cell in row.items() if c not in _LABELS)
        return decimal_marks(cells)

    def frame(self, marks_elsewhere: set[str]) -> pd.DataFrame:
        """The table's values. Its own decimal mark counts first, and then its companion's."""
        marks = self.marks or ({"."} if self.sheet.delimiter == "," else marks_elsewhere)
        columns: dict[str, list[Cell]] = {column: [] for column in self.headers}
        for position, row in enumerate(self.rows.values()):
            for column, cell in row.items():
                try:
                    columns[column].append(self._value(column, cell, marks))
                except ValueError as error:
                    raise self.error(position, column, str(error)) from None
        return pd.DataFrame(columns, dtype=object)

    def _value(self, column: str, cell: Cell, marks: set[str]) -> Cell:
        if column in _LABELS:
            return unguarded(cell) if isinstance(cell, str) else cell
        if column == "type":
            return int(str(cell).casefold() in ("3", "3.0", "3,0", "ref", "slack"))
        if self.sheet.delimiter == "," and "," in str(cell) and not self.marks:
            marks = set()  # "1,200" in quotes, with nothing to say which comma it is
        return number(flag(cell) if column == "reference" else cell, marks)


def case_from(sheets: Sequence[Sheet], name: str, source: object) -> Case:
    """The case whose two tables stand somewhere in these sheets."""
    tables = {kind: only(kind, sheets, source) for kind in ("buses", "corridors")}
    tables["corridors"].drop_total()
    ends = tables["corridors"].rows.values()
    tables["buses"].drop_total({row[end] for row in ends for end in ("from_bus", "to_bus")})
    marks = tables["buses"].marks | tables["corridors"].marks
    buses, corridors = (table.frame(marks) for table in tables.values())
    if "type" in buses and "reference" not in buses and buses["type"].any():
        buses["reference"] = buses["type"]
    if ("x" in buses) != ("y" in buses):
        buses = buses.drop(columns=["x", "y"], errors="ignore")  # some other column of that name
    try:
        return Case(buses, corridors, name)
    except CellError as error:
        raise tables[error.table].error(error.row, error.column, error.problem) from None
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def only(kind: str, sheets: Sequence[Sheet], source: object) -> Table:
    """The one table of a kind in these sheets."""
    required = KINDS[kind][0]
    headers = [(sheet, r, found) for sheet in sheets for r, found in _header_rows(sheet)]
    complete = [(sheet, r) for sheet, r, found in headers if found >= set(required)]
    if len(complete) == 1:
        sheet, top = complete[0]
        below = (r for s, r, found in headers if s is sheet and r > top and _any_table(found))
        return _table(kind, sheet, top, next(below, len(sheet.rows)))
    if complete:
        places = " and ".join(f"{sheet.name}, row {r + 1}" for sheet, r in complete[:2])
        raise InputError(f"Two {kind} tables begin at {places}; keep one.")
    wanted = ", ".join(required)
    for sheet, r, found in sorted(headers, key=lambda header: -len(header[2] & set(required))):
        if len(found & set(required)) >= 2:
            missing = ", ".join(column for column in required if column not in found)
            raise InputError(
                f"{sheet.name}, row {r + 1}: no column {missing}; the {kind} table needs {wanted}."
            )
    raise InputError(f"{source}: found no {kind} table; head one with the columns {wanted}.")


def _header_rows(sheet: Sheet) -> Iterator[tuple[int, set[str]]]:
    for r, row in enumerate(sheet.rows):
        words = (cell for cell in row if isinstance(cell, str) and not cell[:1].isdigit())
        if len(found := columns_in(words)) >= 2:
            yield r, found


def _any_table(found: set[str]) -> bool:
    # Nearly complete is enough, so that a header with a column missing is not read as data.
    return any(len(found & set(need)) >= max(len(need) - 2, 3) for need, _ in KINDS.values())


def _table(kind: str, sheet: Sheet, top: int, bottom: int) -> Table:
    required, optional = KINDS[kind]
    header, where = sheet.rows[top], _columns(sheet, top, required, optional)
    rows = [
        r for r in range(top + 1, bottom) if any(_at(sheet, r, where[c]) != "" for c in required)
    ]
    if rows[:1] == [top + 1] and _units(sheet, top + 1, where):
        rows.pop(0)
    remarks = {r for r in rows if _remark([_at(sheet, r, where[c]) for c in required])}
    data = set(rows) - remarks
    # Hemmed in by data, a lone word is more likely a row that someone forgot to fill in.
    hemmed = {r for r in remarks if {r - 1, r + 1} <= data and "#" not in str(sheet.rows[r])}
    rows = sorted(data | hemmed)
    for r in rows:
        if sheet.delimiter and any(cell != "" for cell in sheet.rows[r][len(header) :]):
            raise InputError(
                f"{sheet.name}, row {r + 1}: more cells than headers. Add the missing header; "
                "or, if the numbers have decimal commas, separate the cells with semicolons."
            )
    # An optional column that was left blank counts as absent.
    where = {
        column: c
        for column, c in where.items()
        if column in required or any(_at(sheet, r, c) != "" for r in rows)
    }
    cells = {r + 1: {column: _at(sheet, r, c) for column, c in where.items()} for r in rows}
    return Table(sheet, {column: str(header[c]) for column, c in where.items()}, cells)


def _units(sheet: Sheet, r: int, where: dict[str, int]) -> bool:
    """Whether a row gives units, as one under the headers may. A wrong unit is refused."""
    cells = {column: str(_at(sheet, r, c)) for column, c in where.items()}
    if any(readings(cell) for cell in cells.values()):
        return False
    for column, cell in cells.items():
        if unit := wrong_unit(f"({cell.strip('()[]')})", column):
            place = f"{sheet.name}, row {r + 1}, column {sheet.rows[r - 1][where[column]]}"
            raise InputError(f"{place}: the unit is {unit}; convert the column to {column}.")
    return any(plain(cell) in ("mw", "pu") or cell == "-" for cell in cells.values())


def _at(sheet: Sheet, row: int, column: int) -> Cell:
    return sheet.rows[row][column] if column < len(sheet.rows[row]) else ""


def _remark(cells: list[Cell]) -> bool:
    """Whether a row is a title, a note or a comment: one cell of words, or words after a #."""
    filled = [cell for cell in cells if cell != ""]
    if len(filled) > 1 and not str(filled[0]).startswith("#"):
        return False
    return all(isinstance(cell, str) and not readings(cell) for cell in filled)


def _columns(
    sheet: Sheet, top: int, required: Sequence[str], optional: Sequence[str]
) -> dict[str, int]:
    spellings: dict[str, list[int]] = {}
    for c, cell in enumerate(sheet.rows[top]):
        if (column := column_of(str(cell))) and column in (*required, *optional):
            spellings.setdefault(column, []).append(c)
    where = {}
    for column, found in spellings.items():
        names = [str(sheet.rows[top][c]) for c in found]
        place = f"{sheet.name}, row {top + 1}, column {names[0]}"
        # The column's own name outranks a synonym, so "bus" may stand beside "bus name".
        own = [c for c, name in zip(found, names, strict=True) if name.casefold() == column]
        if len(own or found) > 1:
            raise InputError(f"{place}: column {names[1]} also gives {column}; rename one.")
        where[column] = (own or found)[0]
        if unit := wrong_unit(str(sheet.rows[top][where[column]]), column):
            raise InputError(f"{place}: the unit is {unit}; convert the column to {column}.")
    return where
