"""One still picture of a case, a plan, an operation or a run."""

import numpy as np

from ..algorithms.run import Run
from ..case import Case, Plan
from ..errors import InputError
from ..models.dc import Operation, operate
from .markup import Picture, block
from .network import Drawing, legend


def draw(subject: Case | Plan | Operation | Run, caption: str = "") -> Picture:
    """Draw a case with its empty corridors, or a plan with its flows and shedding."""
    if isinstance(subject, Case):
        drawing, nothing = Drawing(subject), np.zeros(len(subject.labels))
        lines = [drawing.corridor(k, 0, "") for k in np.flatnonzero(subject.existing).tolist()]
        buses = drawing.buses(subject.gen_max_mw, subject.demand_mw, nothing)
        svg = drawing.svg([*drawing.candidates(), *lines, *buses], repr(subject))
        body = svg + legend(drawing, loading=False, empty=True)
        return Picture(block(body, caption or repr(subject)), repr(subject))
    if isinstance(subject, Plan):
        subject = operate(subject.case, subject)
    operation = subject.operation if isinstance(subject, Run) else subject
    if not isinstance(operation, Operation):
        raise InputError(f"draw() takes a case, a plan, an operation or a run, not {subject!r}.")
    drawing = Drawing(operation.plan.case)
    body = drawing.network(operation.plan, operation) + legend(drawing)
    return Picture(block(body, caption or repr(operation)), repr(operation))
