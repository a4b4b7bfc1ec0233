"""The built book, from which the notebooks take their numbers and outputs."""

from pathlib import Path

import nbformat
from bs4 import BeautifulSoup, Tag
from myst_parser.mdit_to_docutils.base import default_slugify
from sphinx_external_toc.parsing import parse_toc_yaml

from . import Unfit

ROOT = Path(__file__).parents[3]


def notebook_names() -> dict[str, str]:
    """Each chapter's page, such as ``book/primer``, and its notebook's name."""
    chapters = [
        page
        for page in parse_toc_yaml(ROOT / "_toc.yml")
        if (ROOT / f"{page}.ipynb").is_file()
    ]
    return {
        page: f"{place:02}-{Path(page).name}.ipynb"
        for place, page in enumerate(chapters)
    }


def words(heading: Tag) -> str:
    """A heading as its author typed it, with its number if it has one."""
    return (
        heading.get_text()
        .removesuffix("#")
        .translate(str.maketrans("‘’“”", "''\"\""))
    )


class Built:
    def __init__(self, site: Path) -> None:
        self.site, self.names = site, notebook_names()
        self._articles: dict[str, Tag] = {}

    def executed(self, page: str) -> nbformat.NotebookNode:
        folder = self.site.parent / "jupyter_execute"
        return nbformat.read(folder / f"{page}.ipynb", 4)

    def article(self, page: str) -> Tag:
        if page not in self._articles:
            path = self.site / f"{page}.html"
            if not path.is_file():
                raise Unfit(f"{page} is not a page of the book")
            soup = BeautifulSoup(path.read_text("utf-8"), "html.parser")
            self._articles[page] = soup.select("article")[0]
        return self._articles[page]

    def element(self, page: str, name: str) -> Tag:
        found = self.article(page).select(f'[id="{name}"]')
        if not found:
            raise Unfit(f"{page} has nothing with the :label: {name!r}")
        return found[0]

    def heading(self, page: str, slug: str) -> Tag:
        """The heading that a MyST link calls ``slug``."""
        for heading in self.article(page).select("h1, h2, h3"):
            if default_slugify(words(heading)) == slug:
                return heading
        raise Unfit(f"{page} has no heading for the link to #{slug}")
