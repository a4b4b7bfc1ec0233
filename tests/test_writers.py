import os
from pathlib import Path

import pytest
from openpyxl import load_workbook

import tep_lessons as tep

from .networks import network

NAMES = [
    "<b>",
    "$x_",
    "=1+1",
    "'=quoted",
    'São; João, "sul"',
    "007",
    -3,
    "@me",
    "#1",
    "Total",
    10**17 + 1,
]
ODD = network(
    [(name, 0.1 + 0.2, 1.125) for name in [*NAMES[:-2], NAMES[-1], NAMES[-2]]],
    [(NAMES[0], name, 1, 1 / 3, float("inf"), 1e-7, 2) for name in [*NAMES[1:], "$x_"]],
)
SAVED = Path(__file__).parent / "saved"


@pytest.mark.parametrize("name", ["folder", "book.xlsx"])
def test_a_case_reads_back_unchanged(tmp_path, garver, name):
    for case in (ODD, garver):
        tep.save_case(case, tmp_path / name, overwrite=True)
        assert tep.load_case(tmp_path / name) == case


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_a_plan_reads_back_unchanged(tmp_path, name):
    for plan in (tep.Plan(ODD, ODD.max_new), ODD.plan("@10"), ODD.plan()):
        tep.save_plan(plan, tmp_path / name, overwrite=True)
        assert tep.load_plan(ODD, tmp_path / name) == plan


def test_released_files_still_open():
    for name in ("case", "case.xlsx"):
        assert tep.load_case(SAVED / "1.0" / name) == ODD
    for name in ("plan.csv", "plan.xlsx"):
        assert tep.load_plan(ODD, SAVED / "1.0" / name) == ODD.plan("@0 @1x2 @10")


def test_files_with_phase_shifts_still_open():
    shifted = tep.Case(ODD.buses, ODD.corridors.assign(shift_deg=range(11)))
    assert tep.load_case(SAVED / "1.1" / "case") == shifted
    again = tep.load_case(SAVED / "1.1" / "case.m")
    assert again.corridors.equals(shifted.corridors) and again.labels == shifted.labels


def test_no_name_becomes_a_formula(tmp_path):
    tep.save_case(ODD, tmp_path)
    tep.save_case(ODD, tmp_path / "book.xlsx")
    assert "\n'=1+1," in (tmp_path / "buses.csv").read_text(encoding="utf-8")
    cell = load_workbook(tmp_path / "book.xlsx")["buses"]["A4"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_nothing_is_overwritten_unasked_or_left_half_written(tmp_path, garver, monkeypatch):
    tep.save_case(garver, tmp_path)
    with pytest.raises(tep.InputError, match="exists already"):
        tep.save_case(ODD, tmp_path)
    calls = []

    def disk_fills_up(descriptor):
        calls.append(descriptor)
        if len(calls) == 2:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_fills_up)
    with pytest.raises(tep.InputError, match="No space left"):
        tep.save_case(ODD, tmp_path, overwrite=True)
    assert tep.load_case(tmp_path) == garver and len(os.listdir(tmp_path)) == 2
