"""Several runs under one slider: side by side, or one after another."""

from collections.abc import Mapping, Sequence

from ..algorithms.run import Run
from ..models.dc import DCModel
from .markup import amount, text
from .network import Drawing, legend
from .slider import Slider
from .stepper import frame, panel


def race(runs: Sequence[Run], caption: str) -> Slider:
    """Runs on one case, side by side, one addition a frame. The last frame is after pruning."""
    drawing, model = Drawing(runs[0].case), DCModel(runs[0].case)

    def lane(run: Run, count: int | None) -> str:
        if count is None:
            plan, state = run.plan, "pruned"
        elif count < run.iterations:
            plan, state = run.steps[count].before, "building"
        else:
            plan, state = run.unpruned, f"stopped at {run.iterations}"
        operation = model.solve(plan)
        title = (
            f"{run.method}, {state}: cost {amount(plan.cost)}, sheds {operation.shed_mw:,.0f} MW"
        )
        return panel(drawing.network(plan, operation), drawing, title)

    counts = [*range(max(run.iterations for run in runs) + 1), None]
    labels = ["After pruning" if count is None else f"Iteration {count}" for count in counts]
    frames = [
        f'<p class="tep-head"><b>{text(label)}</b></p><div class="tep-panels race">\n'
        + "\n".join(lane(run, count) for run in runs)
        + "\n</div>"
        for label, count in zip(labels, counts, strict=True)
    ]
    return Slider(frames, labels, caption, legend(drawing), "\n".join(map(repr, runs)))


def sweep(runs: Mapping[str, Run], caption: str) -> Slider:
    """One frame for the result of each run, named by its key."""
    frames, lines = [], []
    for label, run in runs.items():
        sentence = f"The plan is {run.plan!r}." if run.adequate else run.message
        if run.adequate and run.iterations:
            sentence += (
                f" Additions: {run.iterations}, costing {amount(run.unpruned.cost)} before pruning."
            )
        frames.append(frame(Drawing(run.case), run.operation, label, sentence))
        lines.append(f"{label}: {run.status}, cost {amount(run.cost) if run.adequate else 'none'}")
    key = legend(Drawing(next(iter(runs.values())).case))
    return Slider(frames, list(runs), caption, key, "\n".join(lines))
