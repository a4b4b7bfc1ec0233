"""The names of the book's pages."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
CHAPTERS = [path.stem for path in sorted((ROOT / "book").glob("*.ipynb"))]
PAGES = CHAPTERS + [f"reference/{path.stem}" for path in sorted(ROOT.glob("book/reference/*.md"))]
