"""Parts of built pages, as pages that stand alone.

JupyterLab shows a local page without its scripts or style sheets, and always from the top. So
whatever a notebook links to gets a page of its own, with its formulas typeset already.
"""

import copy
import re
from html import escape
from pathlib import Path

from bs4 import BeautifulSoup, Tag
from latex2mathml.converter import convert

from .built import words

STYLE = Path(__file__).with_name("excerpt.css")


def excerpt(parts: list[Tag]) -> bytes:
    body = BeautifulSoup("", "html.parser")
    body.extend([copy.copy(part) for part in parts])
    title = words(body.select("h1, h2, h3, .caption-number")[0]).strip()
    for mark in body.select(".headerlink"):
        mark.decompose()
    for link in body.select(
        "a:not(.external)"
    ):  # the other pages are not here
        link.unwrap()
    for formula in body.select(".math"):
        formula.replace_with(mathml(formula.get_text().strip()))
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{STYLE.read_text('utf-8')}</style>"
        f"</head><body><main>{body}</main></body></html>\n"
    ).encode()


def mathml(formula: str) -> BeautifulSoup:
    """Typeset what Sphinx has put between ``\\(`` and ``\\)``, or ``\\[`` and ``\\]``."""
    display = "block" if formula.startswith(r"\[") else "inline"
    # latex2mathml knows these only by their other names.
    latex = re.sub(r"\\cr\b", r"\\\\", formula[2:-2])
    latex = latex.replace("{aligned}", "{align*}")
    return BeautifulSoup(convert(latex, display=display), "html.parser")
