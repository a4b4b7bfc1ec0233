"""A run as one HTML page that needs no other file."""

import os

from ..algorithms.run import Run
from ..errors import InputError
from ..models.conditions import operate
from ..readers.text import path_of
from ..writers.files import make_sure_of, write
from .document import document
from .draw import draw
from .markup import amount, table, text
from .network import Drawing
from .stepper import stepper

MOST_ROWS = 200


def report(run: Run, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Write a page with the plan, the network before and after, the loadings and the stepper."""
    path = path_of(path)
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: a report is an .html file.")
    make_sure_of([path], overwrite)
    write({path: page(run).encode()}, overwrite)


def page(run: Run) -> str:
    title, drawing = f"{run.case.name}: {run.method}", Drawing(run.case)
    before, after = drawing.shown(operate(run.case)), drawing.shown(run.operation)
    plan = run.plan.to_frame()[["circuits", "cost"]]
    plan = plan.rename(index=lambda k: run.case.corridor_names[k])
    loadings = after.corridors.sort_values("loading", ascending=False, kind="stable")
    loadings = loadings.assign(loading=100 * loadings["loading"])
    loadings.columns = ["circuits", "flow (MW)", "loading (%)"]
    listed = f"the {MOST_ROWS} most loaded" if len(loadings) > MOST_ROWS else "most loaded first"
    verdict = (
        f"An adequate plan, of cost {amount(run.cost)}: the DC model sheds nothing."
        if run.adequate
        else f"No adequate plan. What is shown below sheds {amount(run.shed_mw)} MW."
    )
    sections = {
        "Plan": table(plan, "Circuits to add; a row's cost covers all its circuits."),
        "Before": draw(before, f"The existing network sheds {amount(before.shed_mw)} MW."),
        "After": draw(after, f"With the plan built, it sheds {amount(run.shed_mw)} MW."),
        "Loadings": table(loadings.head(MOST_ROWS), f"Corridors with the plan built, {listed}.", 1),
    }
    body = "".join(f"<h2>{name}</h2>{picture.html}" for name, picture in sections.items())
    if run.steps:
        body += f"<h2>Step by step</h2>{stepper(run).html}"
    return document(
        title,
        f"<h1>{text(title)}</h1><p>{text(repr(run.case))}.</p>"
        f"<p><b>{verdict}</b></p><p>{text(_remarks(run))}</p>{body}",
    )


def _remarks(run: Run) -> str:
    """What there is to say beyond the verdict and the plan's table."""
    remarks = []
    if run.status == "optimal":
        remarks.append("It is proved that no plan is cheaper.")
    elif run.gap:
        remarks.append(f"No plan costs less than {run.bound:,.6g}: a gap of {run.gap:.2%}.")
    if run.adequate and run.unpruned != run.plan:
        remarks.append(f"Before pruning it cost {amount(run.unpruned.cost)}.")
    return " ".join([*remarks, run.message]).strip()
