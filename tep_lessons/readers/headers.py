"""The names that a column may go by, in English, Portuguese and Spanish."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

#: Letter case, accents, spaces and punctuation do not count.
SYNONYMS = {
    "bus": "bus id, bus name, node, barra, nó, nodo, nudo",
    "gen_max_mw": "gen max, generation, generation mw, pmax, geração, geração máxima, generación, "
    "generación máxima",
    "demand_mw": "demand, load, load mw, demanda, carga",
    "reference": "ref, slack, referência",
    "type": "bus type, tipo, tipo barra, tipo de barra",
    "x": "longitude, longitud",
    "y": "latitude, latitud",
    "gen_mw": "",
    "from_bus": "from, ni, de, desde, origem, origen",
    "to_bus": "to, nj, para, hasta, destino",
    "existing": "nij, n0, existentes",
    "reactance_pu": "reactance, xij, reatância, reactancia",
    "capacity_mw": "capacity, fij max, capacidade, capacidad",
    "reverse_capacity_mw": "",
    "cost": "custo, costo, coste",
    "max_new": "nij max",
    "corridor": "",
    "circuits": "circuitos, número",
}
_UNITS = {"mw": "mw", "pu": "pu", "kw": "kw", "gw": "gw", "ohm": "ohm", "ohms": "ohm", "ω": "ohm"}
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


def plain(text: str) -> str:
    """Letters and digits alone, in lower case and without accents."""
    return "".join(c for c in unicodedata.normalize("NFKD", text).casefold() if c.isalnum())


_COLUMNS = {
    plain(name): column
    for column, names in SYNONYMS.items()
    for name in (column, *names.split(","))
    if name
}


@lru_cache(maxsize=4096)
def column_of(header: str) -> str | None:
    """The column that a header names. A unit may follow it, as in "Demanda (MW)"."""
    key = plain(_BRACKETS.sub("", header[:80]))
    return _COLUMNS.get(key) or _COLUMNS.get(key.removesuffix("mw").removesuffix("pu"))


def columns_in(row: Iterable[object]) -> set[str]:
    """The columns that a row names."""
    return {column for cell in row if isinstance(cell, str) and (column := column_of(cell))}


def wrong_unit(header: str, column: str) -> str | None:
    """The unit that a header states, if it is not the column's own."""
    wanted = column.rpartition("_")[2]
    stated = [("%" if "%" in u else _UNITS.get(plain(u))) for u in _BRACKETS.findall(header)]
    stated.append(_UNITS.get(plain(header)[-2:]) if not _BRACKETS.search(header) else None)
    return next((u for u in stated if u and u != wanted and wanted in ("mw", "pu")), None)
