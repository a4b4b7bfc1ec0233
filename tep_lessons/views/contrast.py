"""Several runs under one slider: side by side, or one after another."""

from collections.abc import Mapping, Sequence

from ..algorithms.run import Run
from ..case import Plan
from ..models.dc import DCModel, operate
from .markup import amount, text
from .network import Drawing, legend
from .slider import Slider
from .stepper import frame, panel


def race(runs: Sequence[Run], caption: str) -> Slider:
    """Runs on one case, side by side, one addition a frame. The last frame is after pruning."""
    drawing, model = Drawing(runs[0].case), DCModel(runs[0].case)

    def moment(count: int | None) -> str:
        scores, panels = [], []
        for run in runs:
            if count is None:
                plan, state = run.plan, "pruned"
            elif count < run.iterations:
                plan, state = run.steps[count].before, "building"
            else:
                plan, state = run.unpruned, "done"
            operation = model.solve(plan)
            cells = run.method, state, amount(plan.cost), f"{operation.shed_mw:,.0f}"
            scores.append("<tr>" + "".join(f"<td>{text(cell)}</td>" for cell in cells) + "</tr>")
            panels.append(panel(drawing.network(plan, operation), drawing, run.method))
        heading = "<table><tr><th>method</th><th>state</th><th>cost</th><th>MW shed</th></tr>"
        return "\n".join(
            [heading, *scores, '</table><div class="tep-panels race">', *panels, "</div>"]
        )

    counts = [*range(max(run.iterations for run in runs) + 1), None]
    labels = ["After pruning" if count is None else f"Iteration {count}" for count in counts]
    frames = [moment(count) for count in counts]
    return Slider(frames, labels, caption, legend(drawing), "\n".join(map(repr, runs)))


def sweep(outcomes: Mapping[str, Run | Plan], caption: str) -> Slider:
    """One frame for each run's result, or for each plan, named by its key."""
    frames, lines = [], []
    for label, outcome in outcomes.items():
        if isinstance(outcome, Plan):
            operation = operate(outcome.case, outcome)
            sentence = line = repr(operation)
        else:
            operation, sentence = outcome.operation, _result(outcome)
            line = outcome.status + f", cost {amount(outcome.cost)}" * outcome.adequate
        drawing = Drawing(outcome.case)
        frames.append(frame(drawing, operation, label, sentence))
        lines.append(f"{label}: {line}")
    return Slider(frames, list(outcomes), caption, legend(drawing), "\n".join(lines))


def _result(run: Run) -> str:
    if not run.adequate:
        return run.message + " Drawn here with nothing built." * (not run.plan.added.any())
    sentence = f"The {'proved optimum' if run.status == 'optimal' else 'plan'} is {run.plan!r}."
    if run.iterations:
        sentence += f" Phase I added {run.iterations}, at a cost of {amount(run.unpruned.cost)}."
    return sentence
