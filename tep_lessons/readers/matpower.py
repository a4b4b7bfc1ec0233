"""A MATPOWER case, with PowerModels' candidate branches, by MATPOWER's DC conventions."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from ..case import Case
from ..errors import CellError, InputError
from ..models.solver import BASE_MVA
from .matlab import Field, read_fields

_BRANCH = "f_bus t_bus br_r br_x br_b rate_a rate_b rate_c tap shift br_status angmin angmax"
_COLUMNS = {
    "bus": "bus_i type Pd Qd Gs",
    "gen": "bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin",
    "branch": _BRANCH,
    "ne_branch": _BRANCH + " construction_cost",
}
_DEFAULTS = {"br_r": 0, "br_b": 0, "rate_b": 0, "rate_c": 0, "angmin": 0, "angmax": 0}
_DEFAULTS_IF_NAMED = {"rate_a": 0, "tap": 0, "shift": 0, "br_status": 1}
_SOURCE = {
    "bus": "bus_i", "demand_mw": "Pd", "from_bus": "f_bus", "to_bus": "t_bus",
    "reactance_pu": "br_x", "capacity_mw": "rate_a", "reverse_capacity_mw": "rate_a",
    "cost": "construction_cost",
}  # fmt: skip
# These say nothing about which plans are adequate.
_HARMLESS = {"version", "baseMVA", "gencost", "dclinecost", "areas", "gentype", "genfuel"}
_ISOLATED, _REFERENCE = 4, 3


def read_matpower(path: Path) -> Case:
    """One corridor for each branch in service, then one for each candidate, in file order."""
    fields = read_fields(path)
    base = _base_mva(path, fields)
    bus, gen, branch, candidate = (_matrix(path, fields, name) for name in _COLUMNS)
    for table, column in (
        (gen, "bus"),
        *((t, c) for t in (branch, candidate) for c in ("f_bus", "t_bus")),
    ):
        _refuse(path, table, column, ~table[column].isin(bus["bus_i"]), "is not a bus of mpc.bus")
    _refuse(path, bus, "bus_i", bus["bus_i"].duplicated(), "is listed twice; keep one row")
    bus = bus[bus["type"] != _ISOLATED]
    gen = gen[(gen["status"] > 0) & gen["bus"].isin(bus["bus_i"])]
    _refuse(path, gen, "Pmax", gen["Pmax"] < 0, "is negative; enter a load as Pd")
    lines = pd.concat(
        [
            branch.assign(existing=1, max_new=0, construction_cost=0.0),
            candidate.assign(existing=0, max_new=1),
        ]
    )
    live = lines["f_bus"].isin(bus["bus_i"]) & lines["t_bus"].isin(bus["bus_i"])
    lines = lines[live & (lines["br_status"] > 0)]

    supply = gen.groupby("bus")[["Pmax", "Pg"]].sum().reindex(bus["bus_i"], fill_value=0.0)
    buses = pd.DataFrame(
        {
            "bus": bus["bus_i"],
            "gen_max_mw": supply["Pmax"].to_numpy(),
            "demand_mw": bus["Pd"] + bus["Gs"],  # a shunt conductance is a load at 1 pu voltage
            "reference": bus["type"] == _REFERENCE,
            "gen_mw": supply["Pg"].to_numpy(),
        }
    )
    try:
        case = Case(buses, _corridors(path, lines, base), path.stem)
    except CellError as error:
        line = (bus if error.table == "buses" else lines).index[error.row]
        column = _SOURCE.get(error.column, error.column)
        raise InputError(f"{path}, line {line}, column {column}: {error.problem}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    _warn_of_the_rest(path, fields, gen, lines)
    return case


def _corridors(path: Path, lines: pd.DataFrame, base: float) -> pd.DataFrame:
    _refuse(path, lines, "rate_a", lines["rate_a"] < 0, "is negative; write MW, or 0 for no limit")
    limited = (lines["angmin"] != 0) | (lines["angmax"] != 0)
    one_way = "makes a one-way branch, which the model lacks; write an angle {} 0"
    _refuse(path, lines, "angmin", limited & (lines["angmin"] >= 0), one_way.format("below"))
    _refuse(path, lines, "angmax", limited & (lines["angmax"] <= 0), one_way.format("above"))
    # b = 1 / (x·tap), where a tap of 0 means 1
    x = (lines["br_x"] * lines["tap"].replace(0, 1) * (BASE_MVA / base)).to_numpy()
    rating = lines["rate_a"].replace(0, np.inf).to_numpy()

    def limit(degrees: np.ndarray) -> np.ndarray:
        # An angle limit is a flow limit; 0 both ways, or 360 and more, mean that there is none.
        radians = np.where((degrees == 0) | (degrees >= 360), np.inf, np.radians(degrees))
        return np.minimum(rating, radians / abs(x).clip(min=1e-12) * BASE_MVA)

    ahead, behind = limit(lines["angmax"].to_numpy()), limit(-lines["angmin"].to_numpy())
    table = lines[["f_bus", "t_bus", "existing", "construction_cost", "max_new"]]
    table = table.set_axis(["from_bus", "to_bus", "existing", "cost", "max_new"], axis=1)
    table = table.assign(reactance_pu=x, capacity_mw=np.where(x > 0, ahead, behind))
    if np.any(ahead != behind):
        table = table.assign(reverse_capacity_mw=np.where(x > 0, behind, ahead))
    return table


def _base_mva(path: Path, fields: dict[str, Field]) -> float:
    def scalar(name: str) -> object:
        return fields[name].rows[0][1][0] if name in fields and fields[name].rows else None

    if scalar("version") not in ("2", 2, None):
        raise InputError(f"{path}: mpc.version is {scalar('version')!r}; save it as version 2.")
    base = scalar("baseMVA")
    if not (isinstance(base, float) and 1e-6 < base < 1e9):
        raise InputError(f"{path}: no usable mpc.baseMVA; add a line such as mpc.baseMVA = 100;")
    return base


def _matrix(path: Path, fields: dict[str, Field], name: str) -> pd.DataFrame:
    """A matrix with named columns, indexed by line in the file."""
    if name not in fields and name != "ne_branch":
        raise InputError(f"{path}: no mpc.{name}; a case needs mpc.bus, mpc.gen and mpc.branch.")
    matrix, wanted = fields.get(name, Field(0, [])), _COLUMNS[name].split()
    named = matrix.names if name == "ne_branch" else []
    defaults = {**_DEFAULTS, **(_DEFAULTS_IF_NAMED if named else {})}
    records = []
    for line, row in matrix.rows:
        place = f"{path}, line {line}"
        if len(row) != (width := len(named) or len(matrix.rows[0][1])):
            raise InputError(f"{place}: {len(row)} values where mpc.{name} has {width} columns.")
        record = {**defaults, **dict(zip(named or wanted, row, strict=False))}
        for column in wanted:
            value = record.get(column)
            if not isinstance(value, float | int) or not (
                abs(value) < 1e100 or _no_limit(column, value)
            ):
                raise InputError(f"{place}, column {column}: mpc.{name} needs a number here.")
        records.append([record[column] for column in wanted])
    return pd.DataFrame(records, [line for line, _ in matrix.rows], wanted, dtype=float)


def _no_limit(column: str, value: float) -> bool:
    return abs(value) == np.inf and column.startswith(("rate_", "ang", "Pmax", "Pmin", "Q"))


def _refuse(path: Path, table: pd.DataFrame, column: str, bad: pd.Series, problem: str) -> None:
    for line, value in table[column][bad.to_numpy()].items():
        raise InputError(f"{path}, line {line}, column {column}: {value:g} {problem}.")


def _warn_of_the_rest(
    path: Path, fields: dict[str, Field], gen: pd.DataFrame, lines: pd.DataFrame
) -> None:
    left_out = [
        f"{what} (first on line {rows.index[0]}, {len(rows)} in all) is taken as 0"
        for what, rows in (
            ("a generator's Pmin", gen[gen["Pmin"] != 0]),
            ("a phase shift", lines[lines["shift"] != 0]),
        )
        if len(rows)
    ]
    left_out += [
        f"mpc.{name} (line {value.line}) is left out"
        for name, value in fields.items()
        if name not in {*_COLUMNS, *_HARMLESS} and not name.endswith("name") and value.rows
    ]
    for what in left_out:
        warnings.warn(f"{path}: {what}, being outside the model.", stacklevel=4)
