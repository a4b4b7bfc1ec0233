"""The Sphinx extension: it makes the notebooks, and has the pages offer them."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.logging import getLogger
from sphinx_exercise.nodes import solution_node

from . import FOLDER, Unfit
from .built import notebook_names
from .folder import wheel_name, write_folder


def name_solutions(app: Sphinx, tree: nodes.document, page: str) -> None:
    # Their own names are serial numbers, which a new exercise would shift.
    for node in tree.findall(solution_node):
        node["ids"].insert(0, f"solution-{node['target_label']}")


def offer_downloads(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    offers = [
        ("All notebooks", "all", f"{FOLDER}.zip", "file-zipper"),
        ("The library", "library", f"{FOLDER}/{wheel_name()}", "box"),
    ]
    if name := notebook_names().get(page):
        offers.insert(0, (".ipynb", "notebook", f"{FOLDER}/{name}", "file"))
    links = [
        {
            "type": "link",
            "url": context["pathto"](path, 1),
            "text": text,
            "icon": f"fas fa-{icon}",
            "tooltip": f"Download {Path(path).name}",
            "label": f"download-{label}-button",
        }
        for text, label, path, icon in offers
    ]
    for group in context.get("header_buttons", []):
        if group.get("label") == "download-buttons":
            # The theme's own links are to the source, with its solutions.
            others = [b for b in group["buttons"] if b["type"] != "link"]
            group["buttons"] = links + others


def make_notebooks(app: Sphinx, failure: Exception | None) -> None:
    if not failure and app.builder.name == "html":
        try:
            write_folder(Path(app.outdir))
        except Unfit as error:
            getLogger(__name__).error(str(error))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-resolved", name_solutions, priority=900)
    app.connect("html-page-context", offer_downloads, priority=900)
    app.connect("build-finished", make_notebooks)
    return {"parallel_read_safe": True}
