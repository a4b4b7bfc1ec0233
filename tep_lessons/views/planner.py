"""Be the planner: add and remove circuits by hand, and watch the network answer."""

import json
from functools import cached_property
from typing import Any

import numpy as np

from ..algorithms.construct import best
from ..algorithms.exact import exact
from ..algorithms.heuristics import INDICES
from ..algorithms.state import State
from ..case import Case
from ..errors import InputError
from ..models.power_flow import power_flow
from .draw import draw
from .markup import amount, asset, block, bundle, text, widgets
from .network import ANNOTATED, LOADING, Drawing, legend
from .stepper import frame

PATIENCE_S = 30


class Planner:
    """A game board for any case. Without a kernel it plays small cases with fixed generation."""

    def __init__(self, case: Case, caption: str = "") -> None:
        self._case, self._drawing = case, Drawing(case)
        self._caption = caption or f"Be the planner of {case.name}."
        #: The circuits added so far.
        self.plan = case.plan()

    def _board(self, sentence: str) -> str:
        operation = State(self.plan).operation
        title = "Adequate" if operation.adequate else "Not yet adequate"
        sentence = f"Your plan: {str(self.plan) or 'nothing yet'}. {self._overloads()} {sentence}"
        return block(
            frame(self._drawing, operation, title, sentence) + legend(self._drawing), self._caption
        )

    def _overloads(self) -> str:
        if State(self.plan).operation.adequate:
            return ""
        try:
            loading = power_flow(self._case, self.plan).loading
        except InputError:
            return "Part of the network is cut off from the generation it needs."
        worst = [k for k in np.argsort(-loading)[:5] if loading[k] > LOADING[-1]]
        listed = ", ".join(f"{self._case.corridor_names[k]} to {loading[k]:.0%}" for k in worst)
        return f"Shedding nothing would load {listed}." if worst else ""

    def _hint(self, method: str) -> str:
        state = State(self.plan)
        if state.operation.adequate:
            return "Nothing more is needed. Can anything go?"
        names = [self._case.corridor_names[k] for k in best(INDICES[method](state), state)[:4]]
        return f"{method} would add {' or '.join(names) or 'nothing'}."

    @cached_property
    def _optimum(self) -> str:
        run = exact(self._case, time_limit=PATIENCE_S)
        if run.status == "optimal":
            return f"The proved optimum costs {amount(run.cost)}."
        found = f"The best plan found in {PATIENCE_S} s costs {amount(run.cost)}. " * run.adequate
        return found + run.message

    def _widget(self) -> Any:
        if not (w := widgets()):
            return None
        case, board = self._case, w.HTML(self._board(""))
        options = [
            (f"{case.corridor_names[k]} (cost {amount(case.cost[k])})", k)
            for k in np.flatnonzero(case.max_new).tolist()
        ]
        corridor = w.Dropdown(options=options, description="Corridor")
        method = w.Dropdown(options=list(INDICES), description="Ask")

        def change(circuits: int) -> str:
            try:
                self.plan = self.plan.add(corridor.value or 0, circuits) if options else self.plan
            except InputError as error:
                return str(error)
            return ""

        def reset() -> str:
            self.plan = case.plan()
            return ""

        def button(name: str, act: Any) -> Any:
            made = w.Button(description=name, layout={"width": "auto"})
            made.on_click(lambda _: board.set_trait("value", self._board(act())))
            return made

        rows = [
            [
                corridor,
                button("Add", lambda: change(1)),
                button("Remove", lambda: change(-1)),
                button("Start again", reset),
            ],
            [
                method,
                button("Hint", lambda: self._hint(method.value)),
                button("Compare with the optimum", lambda: self._optimum),
            ],
        ]
        return w.VBox([*(w.HBox(row, layout={"flex_flow": "row wrap"}) for row in rows), board])

    def _html(self) -> str:
        case, drawing = self._case, self._drawing
        fixed = abs(case.gen_max_mw.sum() - case.demand_mw.sum()) < 1e-6
        plain = (case.reactance_pu > 0).all() and not case.shift_rad.any()
        if not (fixed and plain and len(case.labels) <= ANNOTATED):
            return draw(case, f"{self._caption} Playing this case needs a running notebook.").html
        corridors = [
            {
                **row,
                "name": case.corridor_names[k],
                "ends": [int(case.start[k]), int(case.end[k])],
                "limits": [min(c[k], 1e300) for c in (case.capacity_mw, case.reverse_capacity_mw)],
                "lines": [drawing.corridor(k, n, "LOAD") for n in range(case.max_new[k] + 1)],
                "arrows": [drawing.flow(k, way, "MW") for way in (1, -1)],
            }
            for k, row in enumerate(
                case.corridors[["existing", "reactance_pu", "cost"]].to_dict("records")
            )
        ]
        buses = drawing.buses(case.gen_max_mw, case.demand_mw, 0 * case.demand_mw)
        game = {
            "corridors": corridors,
            "labels": case.labels,
            "injection": (case.gen_max_mw - case.demand_mw).tolist(),
            "loading": LOADING,
            "optimum": self._optimum,
        }
        dials = "".join(
            f'<div data-row="{k}"><span><b>{text(name)}</b> cost {amount(case.cost[k])}</span>'
            '<button type="button" data-by="-1" '
            f'aria-label="Remove a circuit from {text(name)}">−</button>'
            "<span>0</span>"
            '<button type="button" data-by="1" '
            f'aria-label="Add a circuit to {text(name)}">+</button></div>'
            for k, name in enumerate(case.corridor_names)
            if case.max_new[k]
        )
        svg = drawing.svg([*drawing.candidates(), '<g class="live"></g>', *buses], "Your network")
        data = json.dumps(game).replace("<", "\\u003c")
        body = (
            f'{svg}<p class="tep-says" role="status"></p><div class="tep-dials">{dials}</div>'
            '<div class="tep-controls"><button type="button" data-do="reset">Start again</button>'
            '<button type="button" data-do="compare">Compare with the optimum</button></div>'
            f'{legend(drawing, empty=True)}<script type="application/json">{data}</script>'
            f"<script>{asset('planner.js')}</script>"
        )
        return block(body, self._caption, "tep-planner")

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        return bundle(self._html(), repr(self), self._widget())

    def __repr__(self) -> str:
        return f"Planner for {self._case.name}: {self.plan!r}"
