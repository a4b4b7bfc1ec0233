"""Handing out the notebooks again never costs a student any work."""

import subprocess
import sys

import pytest
from students.hand_out import RECORD, hand_out

import make

FIRST = {"01-a.ipynb": b"a", "02-b.ipynb": b"b", "book/a.html": b"page"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != RECORD)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.fixture
def worked(tmp_path):
    hand_out(FIRST, tmp_path)
    (tmp_path / "01-a.ipynb").write_bytes(b"my answers")
    (tmp_path / "mine.py").write_bytes(b"my code")
    return tmp_path


def test_a_second_run_keeps_work_and_restores_what_is_missing(worked):
    before = contents(worked)
    (worked / "02-b.ipynb").unlink()
    assert hand_out(FIRST, worked) == ["Kept your 01-a.ipynb.", f"Wrote 1 file in {worked}"]
    assert contents(worked) == before


def test_a_new_edition_replaces_only_what_was_not_touched(worked):
    for _ in range(2):
        said = hand_out(dict.fromkeys(FIRST, b"new"), worked)
        assert "Kept your 01-a.ipynb. For the book's latest version" in said[0]
    kept = {"01-a.ipynb": b"my answers", "mine.py": b"my code"}
    assert contents(worked) == dict.fromkeys(FIRST, b"new") | kept


def test_renumbering_leaves_work_under_its_old_name(worked):
    later = {"01-new.ipynb": b"new", "02-a.ipynb": b"a", "03-b.ipynb": b"b"}
    assert hand_out(later, worked)[0] == "Kept your 01-a.ipynb. That chapter is now 02-a.ipynb."
    assert contents(worked) == later | {"01-a.ipynb": b"my answers", "mine.py": b"my code"}


@pytest.mark.parametrize("record", [b"", b"[1]", b"{}", b"\xff"])
def test_without_a_sound_record_nothing_is_replaced(worked, record):
    before = contents(worked)
    (worked / RECORD).write_bytes(record)
    hand_out(dict.fromkeys(FIRST, b"new"), worked)
    assert contents(worked) == before


def test_a_link_or_a_folder_in_the_way_is_left_alone(tmp_path):
    (tmp_path / "01-a.ipynb").symlink_to("elsewhere")
    (tmp_path / "02-b.ipynb").mkdir()
    assert len(hand_out(FIRST, tmp_path)) == 3
    assert contents(tmp_path) == {"book/a.html": b"page"}


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["notebooks"], "required: FOLDER"),
        (["notebooks", "thesis.txt/new"], "thesis.txt is not a folder"),
        (["lab", "thesis.txt"], "thesis.txt is not a folder"),
        (["notebooks", make.ROOT], "the book's own files"),
        (["notebooks", make.ROOT / "book"], "the book's own files"),
        (["notebooks", "new", "--book-url", "example.org"], "must begin with https://"),
    ],
)
def test_bad_arguments_are_refused(tmp_path, arguments, reason):
    (tmp_path / "thesis.txt").write_text("mine")
    command = [sys.executable, make.ROOT / "make.py", *arguments]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode and reason in done.stderr
    assert contents(tmp_path) == {"thesis.txt": b"mine"}
