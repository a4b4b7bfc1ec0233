"""The names of the book's pages, and the command that makes notebooks of them."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
CHAPTERS = [path.stem for path in sorted((ROOT / "book").glob("*.ipynb"))]
PAGES = CHAPTERS + [f"reference/{path.stem}" for path in sorted(ROOT.glob("book/reference/*.md"))]


def make_notebooks(folder, *options):
    """Run the command from the folder's parent, and return what it says."""
    command = [sys.executable, ROOT / "make.py", "notebooks", folder.name, *options]
    return subprocess.check_output(command, cwd=folder.parent, text=True)
