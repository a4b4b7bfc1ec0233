"""The built book."""

import subprocess
import sys

import pytest
from filelock import FileLock

from .pages import ROOT


@pytest.fixture(scope="module")
def site(browser):
    """The built pages' folder. The book is built first if any of its sources is newer."""
    html, done = ROOT / "_build" / "html" / "book", ROOT / "_build" / "html" / "searchindex.js"
    sources = [p for name in ("book", "tep_lessons", "data") for p in (ROOT / name).rglob("*.*")]
    newest = max(p.stat().st_mtime for p in [*sources, *ROOT.glob("_*.yml")] if p.suffix != ".pyc")
    (ROOT / "_build").mkdir(exist_ok=True)
    with FileLock(ROOT / "_build" / "tests.lock"):  # another core may be building it
        if not done.is_file() or done.stat().st_mtime < newest:
            subprocess.run([sys.executable, ROOT / "make.py", "book"], check=True)
    return html
