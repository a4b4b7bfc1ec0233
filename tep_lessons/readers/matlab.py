"""The data in a MATPOWER case file, read as text. Nothing is ever executed.

matpowercaseframes is not used because it passes over statements that change the data.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError
from .text import read_text

_TOKEN = re.compile(
    r"""(?P<skip>[ \t\xa0]+|\.\.\.[^\n]*\n?)|(?P<comment>[%#][^\n]*)"""
    r"""|(?P<text>'(?:[^'\n]|'')*'|"[^"\n]*")|(?P<word>(?:[\w+-]|\.(?!\.\.))+)|(?P<mark>.|\n)"""
)
_NUMBER = re.compile(r"[+-]?((\d+(\.\d*)?|\.\d+)([eEdD][+-]?\d+)?|[Ii]nf|NaN|nan)", re.ASCII)
MAX_ROWS = 250_000


@dataclass
class Field:
    """One ``mpc.name = value``. A single value is a matrix of one row."""

    line: int
    #: The names that a ``%column_names%`` comment gave, as PowerModels writes them.
    names: list[str]
    #: Each row, with its line in the file.
    rows: list[tuple[int, list[float | str]]] = field(default_factory=list)


def read_fields(path: Path) -> dict[str, Field]:
    """The fields of a file that holds plain assignments of numbers and text, and nothing else."""
    text = read_text(path)
    if text.count("\n") > MAX_ROWS:
        raise InputError(f"{path}: more than the limit of {MAX_ROWS:,} lines.")
    fields: dict[str, Field] = {}
    tokens, names, struct = _tokens(text), [], "mpc"
    for line, kind, token in tokens:
        if kind == "comment":
            names = token.split()[1:]
        elif token == "function" and not fields:
            head = _until(tokens, "\n")
            if head[:1] == ["["]:
                raise InputError(f"{path}, line {line}: a version 1 case; save it as version 2.")
            struct = head[0] if head else struct
        elif token.startswith(struct + ".") and next(tokens, _END)[2] == "=":
            name = token.partition(".")[2]
            fields[name] = _value(path, tokens, Field(line, names))
            names = []
        elif token not in ("\n", ";", ",", "end", "endfunction"):
            raise _code(path, line, token)
    return fields


_Token = tuple[int, str, str]
_END: _Token = (0, "mark", "\n")


def _tokens(text: str) -> Iterator[_Token]:
    depth, lines = 0, []
    for source in text.split("\n"):
        depth += source.strip() == "%{"
        lines.append("" if depth else source)
        depth -= depth > 0 and source.strip() == "%}"
    line = 1
    for match in _TOKEN.finditer("\n".join(lines) + "\n"):
        kind, token = str(match.lastgroup), match[0]
        if kind != "skip" and (kind != "comment" or token.startswith("%column_names%")):
            yield line, kind, token
        line += token.endswith("\n")


def _until(tokens: Iterator[_Token], end: str) -> list[str]:
    return list(iter(lambda: next(tokens, _END)[2], end))


def _value(path: Path, tokens: Iterator[_Token], value: Field) -> Field:
    first = next(tokens, _END)
    if first[2] not in ("[", "{"):
        value.rows.append((value.line, [_literal(path, first)]))
        return value
    row: list[float | str] = []
    for token in tokens:
        if token[2] in (";", "\n", "]", "}"):
            if row:
                value.rows.append((token[0], row))
            if token[2] in "]}":
                return value
            row = []
        elif token[2] != "," and token[1] != "comment":
            row.append(_literal(path, token))
    raise InputError(f"{path}, line {value.line}: this matrix is never closed; end it with ];")


def _literal(path: Path, token: _Token) -> float | str:
    line, kind, text = token
    if kind == "text":
        return text[1:-1].replace("''", "'")
    if not _NUMBER.fullmatch(text):
        raise _code(path, line, text)
    return float(text.lower().replace("d", "e"))


def _code(path: Path, line: int, token: str) -> InputError:
    return InputError(
        f"{path}, line {line}: {token[:40]!r} is not plain data. Code in a case file is never run, "
        "and to skip it could change the units. Write plain numbers, or load the case in MATPOWER "
        "and write it out with savecase."
    )
