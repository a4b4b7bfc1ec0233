import hashlib

import numpy as np
import pytest

import tep_lessons as tep
from tep_lessons.cli import main
from tep_lessons.teaching import homework, league, random_case

from .. import plain


@pytest.mark.parametrize("buses", [4, 6, 30, 200])
@pytest.mark.parametrize("seed", range(3))
def test_a_generated_network_always_has_a_plan(buses, seed):
    case = random_case(buses, seed)
    assert (
        case == random_case(buses, seed)
        and tep.operate(case, tep.Plan(case, case.existing)).adequate
    )


def test_each_student_gets_a_network_of_their_own_and_the_key_is_right(tmp_path):
    students = ["s1", "s2", "../Ana María"]
    key = homework(students, tmp_path, seed=5)
    cases = [tep.load_case(tmp_path / "students" / name) for name in ("s1", "s2", "Ana_María")]
    assert len({case.demand_mw.tobytes() for case in cases}) == 3
    for case, row in zip(cases, key.itertuples(), strict=True):
        assert row.shed_mw > 0 and tep.operate(case, row.optimal_plan).adequate
        assert row.optimum == pytest.approx(plain.plain_milp(case, 60).fun)
    assert main(["homework", str(tmp_path / "late"), "s2", "--seed", "5"]) == 0
    assert tep.load_case(tmp_path / "late" / "students" / "s2") == cases[1]
    with pytest.raises(tep.InputError, match="exists already"):
        homework(["s9"], tmp_path)
    with pytest.raises(tep.InputError, match="share a folder"):
        homework(["Ana", "ana"], tmp_path / "other")


def test_a_name_and_a_seed_give_the_network_that_release_1_0_gave(tmp_path):
    homework(["Ana"], tmp_path, seed=7)
    files = b"".join(path.read_bytes() for path in sorted(tmp_path.glob("students/Ana/*")))
    assert hashlib.sha256(files).hexdigest().startswith("63b1cb96ec3f31a9")


def test_a_method_that_fails_comes_last_in_the_league(garver):
    def idle(state):
        return np.zeros(len(state.open))

    table = league(idle, cases=[garver])
    assert table.index[[0, -1]].tolist() == ["optimum", "idle"]
    assert table["mean gap (%)"].tolist()[:-1] == [0] * 5 and table.loc["idle"].isna().all()
