"""One still picture of a case, a plan, an operation or a run."""

import numpy as np

from ..algorithms.run import Run
from ..case import Case, Plan
from ..errors import InputError
from ..models.conditions import operate
from ..models.dc import Operation
from .legend import legend
from .markup import Picture, block
from .network import Drawing


def draw(subject: Case | Plan | Operation | Run, caption: str = "") -> Picture:
    """Draw a case with its empty corridors, or a plan with its flows and shedding.

    An operation is drawn as it is. For a plan or a run on up to 30 buses, the operation drawn is
    the plainest of those that shed least: each bus serves itself first, and little power is moved.
    """
    if isinstance(subject, Case):
        drawing, nothing = Drawing(subject), np.zeros(len(subject.labels))
        lines = [drawing.corridor(k, 0, "") for k in np.flatnonzero(subject.existing).tolist()]
        buses = drawing.buses(subject.gen_max_mw, subject.demand_mw, nothing)
        svg = drawing.svg([*drawing.candidates(), *lines, *buses], repr(subject))
        body = svg + legend(drawing, loading=False, empty=True)
        return Picture(block(body, caption or repr(subject)), repr(subject))
    if not isinstance(subject, Plan | Operation | Run):
        raise InputError(f"draw() takes a case, a plan, an operation or a run, not {subject!r}.")
    if isinstance(subject, Operation):
        drawing, operation = Drawing(subject.plan.case), subject
    else:
        drawing = Drawing(subject.case)
        solved = subject.operation if isinstance(subject, Run) else operate(subject.case, subject)
        operation = drawing.shown(solved)
    body = drawing.network(operation.plan, operation) + legend(drawing)
    return Picture(block(body, caption or repr(operation)), repr(operation))
