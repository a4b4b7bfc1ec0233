"""Pictures that show before a notebook is run.

Jupyter strips drawings, styles and scripts from outputs that were made on another computer. It
leaves images, so each drawing becomes one.
"""

import re
from base64 import b64encode

from bs4 import BeautifulSoup

from tep_lessons.views.markup import asset

LIVE = "script, style, .tep-controls, .tep-legend, .tep-rank .bar, button"


def still(html: str) -> str:
    figure = BeautifulSoup(
        re.sub(r"(?s)<script.*?</script>|<svg.*?</svg>", _image, html),
        "html.parser",
    )
    if figure.select(".tep-planner"):  # its script draws the circuits
        return "<p>Run this cell to play.</p>"
    note = ""
    if figure.select(".tep-controls, .tep-legend"):
        note = "<p><small>A still picture. Run this cell to see all of it.</small></p>"
    for part in figure.select(LIVE):
        part.extract()
    return f"{figure}{note}"


def _image(found: re.Match[str]) -> str:
    if found[0].startswith("<script"):
        return ""
    drawing = BeautifulSoup(found[0], "html.parser").select("svg")[0]
    opening, _, rest = found[0].partition(">")
    if "xmlns=" not in opening:
        opening += ' xmlns="http://www.w3.org/2000/svg"'
    svg = f"{opening}><style>{_style()}</style>{rest}"
    image = BeautifulSoup("<img>", "html.parser").select("img")[0]
    width = re.search(r"--w: *(\d+)", opening)
    image.attrs = {
        "src": f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}",
        "alt": drawing.get("aria-label") or "",
        "width": width[1] if width else "520",
    }
    return str(image)


def _style() -> str:
    """The rules for drawings, with no figure around them."""
    css = asset("views.css")
    colours = re.findall(r"(?m)^ +--.*", css)
    rules = re.findall(r"(?m)^(?:\.tep )?(\.(?:tep-net|load).*)", css)
    root = "background: white; font-family: sans-serif; max-width: none !important"
    return f":root {{{''.join(colours)} {root}}} {' '.join(rules)}"
