"""A network as SVG. Each element has a line to itself, so that frames can share them."""

from collections import defaultdict

import numpy as np

from ..case import Case, Plan
from ..models.dc import TOLERANCE_MW, Operation
from ..schema import Floats
from .layout import LABELLED, layout
from .markup import scrolling, text

#: Up to this many buses, flows and powers are written on the drawing.
ANNOTATED = 10
#: Up to this many, the drawing fits beside a ranking.
COMPACT = 30
#: Where one loading colour ends and the next begins.
LOADING = (0.7, 0.9999, 1.0001)
MOST_LINES = 8


class Drawing:
    """The geometry of one case. Without ``figures`` it shows none of the case's own data."""

    def __init__(self, case: Case, figures: bool = True) -> None:
        self.case, self.figures = case, figures
        n = len(case.labels)
        self.annotated, self.compact = figures and n <= ANNOTATED, n <= COMPACT
        side, margin = (320, 70) if n <= ANNOTATED else (520, 66) if self.compact else (800, 26)
        self.radius = 15 if n <= ANNOTATED else 13 if self.compact else 11 if n <= LABELLED else 3
        self.gap = 6.5 if self.compact else 5 if n <= LABELLED else 2.5
        self.points = layout(case) * side + margin
        self.size = self.points.max(axis=0) + margin
        self._twins: dict[frozenset[int], list[int]] = defaultdict(list)
        self._neighbours: dict[int, list[int]] = defaultdict(list)
        for k, (i, j) in enumerate(zip(case.start.tolist(), case.end.tolist(), strict=True)):
            self._twins[frozenset((i, j))].append(k)
            if case.existing[k] or self.annotated:
                self._neighbours[i].append(j)
                self._neighbours[j].append(i)

    def network(
        self,
        plan: Plan,
        operation: Operation | None,
        chosen: int | None = None,
        adding: bool = True,
    ) -> str:
        """The built network. ``chosen`` is a corridor about to gain a circuit, or to be tested."""
        lines, labels = [], []
        loads = np.digitize(operation.loading, LOADING) if operation else None
        for k in np.union1d(np.flatnonzero(plan.circuits), [] if chosen is None else [chosen]):
            k, load = int(k), "" if loads is None else f"load{loads[int(k)]}"
            lines.append(self.corridor(k, int(plan.added[k]), load, k == chosen, adding))
            if operation and self.annotated and plan.circuits[k]:
                labels.append(self.flow(k, operation.flow_mw[k]))
        shed = operation.bus_shed_mw if operation else np.zeros(len(self.points))
        supply = operation.generation_mw if operation else self.case.gen_max_mw
        buses = self.buses(supply, self.case.demand_mw, shed, limits=self.annotated)
        state = f"Shedding {operation.shed_mw:,.0f} MW." if operation else ""
        built = (str(plan) or "none") if plan.added.sum() < 40 else plan.added.sum()
        return self.svg(
            [*lines, *labels, *buses], f"{self.case.name}. New circuits: {built}. {state}"
        )

    def wishes(self, flow_mw: Floats, operation: Operation | None) -> str:
        """A second network: the flows that it asks for, and any load it is to make good."""
        wanted = np.flatnonzero(flow_mw).tolist()
        lines = [f'<path class="wish" d="{self._path(k, 0)}"/>' for k in wanted]
        labels = [self.flow(k, flow_mw[k]) for k in wanted if self.figures and self.compact]
        nothing = np.zeros(len(self.points))
        idle = self.case.gen_max_mw - operation.generation_mw if operation else nothing
        buses = self.buses(idle, operation.bus_shed_mw if operation else nothing, nothing)
        names = ", ".join(self.case.corridor_names[k] for k in wanted[:20])
        return self.svg([*lines, *labels, *buses], f"Flow is asked for in {names}.")

    def candidates(self) -> list[str]:
        """Faint lines for the empty corridors."""
        empty = np.flatnonzero((self.case.existing == 0) & (self.case.max_new > 0))
        return [f'<path class="empty" d="{self._path(k, 0)}"/>' for k in empty.tolist()]

    def corridor(
        self, k: int, added: int, load: str, chosen: bool = False, adding: bool = True
    ) -> str:
        """One line for each circuit: thin if it exists, thick if added, dashed if chosen."""
        existing = int(self.case.existing[k]) if self.figures else min(self.case.existing[k], 1)
        kinds = ["old"] * min(existing, MOST_LINES) + ["new"] * min(added, MOST_LINES)
        if chosen:
            kinds = [*(kinds if adding else kinds[:-1]), "chosen"]
        offsets = (np.arange(len(kinds)) - (len(kinds) - 1) / 2) * self.gap
        paths = [
            f'<path class="{c}" d="{self._path(k, o)}"/>'
            for c, o in zip(kinds, offsets, strict=True)
        ]
        if chosen or (added and not self.annotated):
            width = (len(kinds) + 1.8) * self.gap
            halo = f'class="{"glow" if chosen else "band"}" stroke-width="{width:g}"'
            paths.insert(0, f'<path {halo} d="{self._path(k, 0)}"/>')
        return f'<g class="{load}">{"".join(paths)}</g>'

    def flow(self, k: int, mw: float, written: str = "") -> str:
        """A flow's size in MW, with an arrowhead for its direction."""
        a, b = self._ends(k)
        # Off centre, because the middles of crossing corridors often coincide.
        x, y = a + (b - a) * 0.44
        turn = np.degrees(np.arctan2(*((b - a) * np.sign(mw))[::-1]))
        written = written or f"{abs(mw):.0f}"
        head = f'<path d="M-6 0H6M1.5 -4L6 0L1.5 4" transform="translate(-16)rotate({turn:.0f})"/>'
        return (
            f'<g class="flow" transform="translate({x:.0f} {y:.0f})">'
            f'<rect x="-25" y="-10" width="50" height="20" rx="6"/>{head * bool(abs(mw) >= 0.5)}'
            f'<text x="7">{written}</text></g>'
        )

    def buses(
        self, supply: Floats, demand: Floats, shed: Floats, limits: bool = False
    ) -> list[str]:
        """Squares for the buses that can generate, and circles for the others."""
        return [
            self._bus(i, supply[i], demand[i], shed[i], limits) for i in range(len(self.points))
        ]

    def svg(self, elements: list[str], description: str) -> str:
        size = (
            "small" if self.compact else "large" if len(self.points) <= LABELLED else "large huge"
        )
        svg = (
            f'<svg class="tep-net {size}" viewBox="0 0 {self.size[0]:.0f} {self.size[1]:.0f}" '
            f'role="img" aria-label="{text(description)}">\n' + "\n".join(elements) + "\n</svg>"
        )
        return svg if self.compact else scrolling(svg, "Network drawing")

    def _bus(self, i: int, supply: float, demand: float, shed: float, limits: bool) -> str:
        (x, y), r, name = self.points[i], self.radius, str(self.case.labels[i])
        square, short = self.figures and self.case.gen_max_mw[i] > 0, shed > TOLERANCE_MW
        shown = name if len(name) <= 12 else name[:11] + "…"
        half = max(r, 0.3 * r * len(shown) + 4) if len(shown) > 2 and r > 3 else r
        shape = f'x="{-half:.0f}" y="{-r}" width="{2 * half:.0f}" height="{2 * r}"'
        parts = [f'<rect {shape} rx="{r / 5 if square else r:g}"/>']
        if r > 3:
            parts.append(f"<text>{text(shown)}</text>")
        facts = [
            (kind, f"{sign}{mw:.0f}")
            for kind, sign, mw in (("", "▲", supply), ("", "▼", demand), ("short", "✕", shed))
            if abs(mw) >= 0.5 and self.figures
        ]
        if limits and supply + 0.5 <= self.case.gen_max_mw[i] < np.inf:
            idling = ("", f"▲{supply:z.0f}/{self.case.gen_max_mw[i]:.0f}")
            facts = [idling, *(fact for fact in facts if "▲" not in fact[1])]
        if self.compact:
            parts += self._facts(i, facts, half)
        tip = " ".join([name, *(fact for _, fact in facts if self.compact or "▲" not in fact)])
        return (
            f'<g class="bus{" sheds" * bool(short)}" transform="translate({x:.0f} {y:.0f})">'
            f"<title>{text(tip)}</title>{''.join(parts)}</g>"
        )

    def _facts(self, i: int, facts: list[tuple[str, str]], half: float) -> list[str]:
        """A bus's powers, written on the side that its corridors leave most free."""
        away = self.points[self._neighbours[i]] - self.points[i]
        angles = np.sort(np.arctan2(away[:, 1], away[:, 0])) if len(away) else np.array([1.6])
        gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
        turn = angles[gaps.argmax()] + gaps.max() / 2
        wide, tall = 4.6 * max((len(fact) for _, fact in facts), default=0), 8 * len(facts)
        # Slide the text's box outward in that direction until it clears the bus.
        way = np.array([np.cos(turn), np.sin(turn)])
        x, y = way / (abs(way) / [half + 4 + wide, self.radius + 3 + tall]).max()
        inside = np.clip(x, wide - self.points[i, 0], self.size[0] - wide - self.points[i, 0])
        if inside != x:
            x, y = inside, np.copysign(self.radius + 3 + tall, y)
        y -= 7.5 * (len(facts) - 1)
        return [
            f'<text class="fact {kind}" x="{x:.0f}" y="{y + 15 * line:.0f}">{fact}</text>'
            for line, (kind, fact) in enumerate(facts)
        ]

    def _ends(self, k: int, offset: float = 0) -> tuple[Floats, Floats]:
        i, j = int(self.case.start[k]), int(self.case.end[k])
        a, b, twins = self.points[i], self.points[j], self._twins[frozenset((i, j))]
        normal = (b - a)[::-1] * [1, -1] / (np.linalg.norm(b - a) or 1)
        # Rows that join the same buses lie side by side, whichever way each is written.
        side = (twins.index(k) - (len(twins) - 1) / 2) * 3 * self.gap * (1 if i < j else -1)
        return a + normal * (offset + side), b + normal * (offset + side)

    def _path(self, k: int, offset: float) -> str:
        a, b = self._ends(k, offset)
        return f"M{a[0]:.1f} {a[1]:.1f}L{b[0]:.1f} {b[1]:.1f}"


def legend(
    drawing: Drawing, loading: bool = True, chosen: bool = False, empty: bool = False
) -> str:
    """The key to a drawing."""
    keys = [("", "old", "existing"), ("", "new", "added")]
    keys += [("", "chosen", "chosen")] * chosen + [("", "empty", "empty corridor")] * empty
    if loading:
        names = ("under 70% loaded", "70% or more", "at its limit", "overloaded")
        keys += [(f"load{k}", "new", name) for k, name in enumerate(names)]
    items = [
        f'<span><svg class="tep-net {load}" viewBox="0 -3 30 14" aria-hidden="true">'
        f'<path class="{kind}" d="M0 4H30"/></svg> {name}</span>'
        for load, kind, name in keys
    ]
    if not drawing.annotated:
        items[1] = items[1].replace(
            "<path", '<path class="band" stroke-width="14" d="M0 4H30"/><path'
        )
    if drawing.figures:
        items.append("<span>□ can generate</span>")
    if drawing.figures and drawing.compact:
        limit = "/limit" * (loading and drawing.annotated)
        items.append(f"<span>MW: ▲ generation{limit}, ▼ demand{', ✕ shed' * loading}</span>")
    elif loading:
        items.append('<span><b class="short">●</b> sheds load</span>')
    return f'<div class="tep-legend">{" ".join(items)}</div>'
