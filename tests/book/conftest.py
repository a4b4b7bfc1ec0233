"""The built book."""

import subprocess
import sys

import pytest
from filelock import FileLock

import make

from .pages import ROOT


@pytest.fixture(scope="module")
def site(browser):
    """The built pages' folder. The book is built first if its sources have changed."""
    (ROOT / "_build").mkdir(exist_ok=True)
    with FileLock(ROOT / "_build" / "tests.lock"):  # another core may be building it
        if not make.book_is_current():
            subprocess.run([sys.executable, ROOT / "make.py", "book"], check=True)
    return make.site() / "book"
