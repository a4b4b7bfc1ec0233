"""What all views share: styles, escaping, number formats, and display in a notebook."""

from dataclasses import dataclass
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any

import pandas as pd


@cache
def asset(name: str) -> str:
    """A style sheet or script, to be written into the page so that it needs no other file."""
    return (files(__package__) / "static" / name).read_text(encoding="utf-8")


def text(value: object) -> str:
    """Any value as text that no browser will take for markup."""
    return escape(str(value))


def amount(value: float) -> str:
    """A cost or a power, to three decimals at most; small ones keep three digits."""
    if 0 < abs(value) < 0.1:
        return f"{value:.3g}"
    return f"{value + 0.0:,.3f}".rstrip("0").rstrip(".")


def block(body: str, caption: str = "", kind: str = "") -> str:
    """A styled figure. MathJax is told to keep out, or it would typeset a bus named $x_."""
    caption = f"<figcaption>{text(caption)}</figcaption>" if caption else ""
    return (
        f'<figure class="tep {kind} tex2jax_ignore mathjax_ignore">'
        f"<style>{asset('views.css')}</style>{body}{caption}</figure>"
    )


@dataclass(frozen=True, repr=False)
class Picture:
    """HTML for the eye, with a plain text that holds its numbers for terminals and for tests."""

    html: str
    summary: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return self.summary


def table(
    frame: pd.DataFrame, caption: str, digits: int | None = None, *, varies: Any = ()
) -> Picture:
    """Show a whole frame with a caption. ``digits`` fixes the decimals of its numbers.

    ``varies`` lists the rows that depend on the solver. The plain-text form, which is the one
    that the book's tests compare, leaves their numbers out.
    """

    def cell(value: Any) -> Any:
        if not isinstance(value, float):
            return "" if value is None or value is pd.NA else value
        if value != value:
            return ""
        return amount(round(value, 9)) if digits is None else f"{value:z,.{digits}f}"

    shown = frame.astype(object).map(cell)
    if any(frame.index.names):
        shown = shown.reset_index()
    shown = shown.rename_axis(columns=None).astype(object)
    words = [name not in frame or frame[name].dtype.kind not in "iuf" for name in shown]

    def row(tag: str, values: Any) -> str:
        cells = (
            f"<{tag}{' class=words' * left}>{_wrapped(str(value))}</{tag}>"
            for value, left in zip(values, words, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>"

    body = "".join(row("td", values) for values in shown.itertuples(index=False))
    html = f"<table><thead>{row('th', shown.columns)}</thead><tbody>{body}</tbody></table>"
    shown.loc[frame.index.isin(varies), list(frame.columns)] = "varies"
    plain = shown.to_string(index=False) if len(shown) else "(no rows)"
    return Picture(block(scrolling(html, caption), caption), plain)


def readable(conditions: pd.DataFrame) -> pd.DataFrame:
    """A table from ``assess``, less a column that names nothing, and with no outage as "none"."""
    idle = [name for name in ("scenario", "outage") if (conditions[name] == "").all()]
    return conditions.replace({"outage": {"": "none"}}).drop(columns=idle)


def _wrapped(cell: str) -> str:
    """A cell's text, which may break between words but not at the hyphen of 2-6."""
    words = " ".join(f"<span>{text(w)}</span>" if "-" in w else text(w) for w in cell.split(" "))
    return f'<div class="long">{words}</div>' if len(cell) > 40 else words


def scrolling(body: str, label: str) -> str:
    """A box that scrolls sideways on a narrow screen, by keyboard too."""
    return (
        f'<div class="tep-scroll" tabindex="0" role="group" aria-label="{text(label)}">{body}</div>'
    )


def widgets() -> Any:
    """ipywidgets, if it is installed; without it, views fall back on their HTML form."""
    try:
        import ipywidgets
    except ImportError:
        return None
    return ipywidgets


def bundle(html: str, summary: str, widget: Any) -> dict[str, Any]:
    """Three forms of one output. A kernel shows the widget, a static page the HTML."""
    forms: dict[str, Any] = {"text/html": html, "text/plain": summary}
    if widget:
        # Written out, because ipywidgets 7, which Colab has, cannot be asked for it.
        view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
        forms["application/vnd.jupyter.widget-view+json"] = view
    return forms
