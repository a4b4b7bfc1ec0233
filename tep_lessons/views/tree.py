"""A branch and bound tree that grows under a slider, a node at a time."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from .markup import amount, text
from .slider import Slider

WIDE, TALL, ROW = 126, 66, 122
#: For each verdict, the words in the node and the colour of its frame.
_LOOKS = {
    "split": ("split", "#2b8cd6"),
    "infeasible": ("cut: empty", "#8a8f98"),
    "bound": ("cut: too dear", "#e89400"),
    "plan": ("a plan", "#009e73"),
}


class Node(NamedTuple):
    fixed: Mapping[int, int]
    bound: float
    y: Sequence[float]
    verdict: str
    best: float


def tree(visits: Sequence[tuple[Any, ...]], names: Sequence[str], caption: str) -> Slider:
    """A slider through the nodes of a small branch and bound, in the order of their visits.

    A visit is ``(fixed, bound, y, verdict, best)``. ``fixed`` maps switches' positions to 0 or 1,
    in the order of fixing; ``bound`` and ``y`` are the LP's cost and switches; ``verdict`` is
    ``split``, ``infeasible``, ``bound`` or ``plan``; and ``best`` is the incumbent's cost after
    the visit. ``names`` are the switches' names.
    """
    nodes = [Node(*visit) for visit in visits]
    paths = [tuple(node.fixed.items()) for node in nodes]
    leaves = sorted(path for path in paths if not any(other[:-1] == path for other in paths[1:]))
    place = {}
    for path in paths:
        below = [k for k, leaf in enumerate(leaves) if leaf[: len(path)] == path]
        place[path] = (WIDE + 10) * (sum(below) / len(below) + 0.5), ROW * len(path) + TALL / 2 + 4
    size = f"{(WIDE + 10) * len(leaves)} {max(y for _, y in place.values()) + TALL / 2 + 4:g}"

    frames, sentences = [], []
    for count, node in enumerate(nodes, 1):
        sentence = _sentence(node, names)
        if count == len(nodes):
            proved = "the incumbent is optimal" if math.isfinite(node.best) else "no plan exists"
            sentence += f" No node is left, so {proved}."
        waiting = [path for path in paths[count:] if path[:-1] in paths[:count]]
        parts = [_edge(path, place, names) for path in paths[1:count] + waiting]
        parts += [_box(place[path], ["waiting"], "stroke-dasharray:4 4") for path in waiting]
        parts += [_visited(nodes[k], k + 1, place[paths[k]], k + 1 == count) for k in range(count)]
        best = _figure(node.best) if math.isfinite(node.best) else "none yet"
        frames.append(
            f'<p class="tep-head"><b>Node {count}</b> <span>incumbent: {best}</span></p>\n'
            f'<p class="tep-says" style="min-height:4.2em">{text(sentence)}</p>\n'
            f'<svg class="tep-net" style="max-width:540px;font-size:16px" viewBox="0 0 {size}" '
            f'role="img" aria-label="The tree after {count} of its {len(nodes)} nodes">\n'
            + "\n".join(parts)
            + "\n</svg>"
        )
        sentences.append(f"{count}: {sentence}")
    labels = [f"Node {k + 1} of {len(nodes)}" for k in range(len(nodes))]
    return Slider(frames, labels, caption, "", "\n".join(sentences))


def _figure(value: float) -> str:
    return amount(round(value, 2))


def _sentence(node: Node, names: Sequence[str]) -> str:
    if node.verdict == "infeasible":
        return "With these switches fixed, the LP has no solution. So no plan has them: cut."
    bound = _figure(node.bound)
    bought = " and ".join(
        f"{f'{amount(y)} of ' * bool(y < 1 - 1e-6)}a circuit in {names[k]}"
        for k, y in enumerate(node.y)
        if y > 1e-6
    )
    reason = {
        "split": "A cheaper plan may lie below, and a switch is a fraction: split on it.",
        "plan": "Every switch is whole, so this is a plan, and the best yet: the new incumbent.",
        "bound": "No plan here or below can cost less, so none can beat the incumbent: cut.",
    }
    return f"The LP buys {bought or 'nothing'}, for {bound}. {reason[node.verdict]}"


def _edge(path: tuple[Any, ...], place: Mapping[Any, Any], names: Sequence[str]) -> str:
    (x0, y0), (x1, y1), (switch, value) = place[path[:-1]], place[path], path[-1]
    label = f"{'build' if value else 'no'} {names[switch]}"
    return (
        f'<path class="old" d="M{x0:g} {y0 + TALL / 2:g}L{x1:g} {y1 - TALL / 2:g}"/>'
        f'<text class="fact" style="stroke-width:9" x="{(x0 + 3 * x1) / 4:g}" '
        f'y="{(y0 + y1) / 2 + 6:g}">{text(label)}</text>'
    )


def _visited(node: Node, number: int, at: tuple[float, float], current: bool) -> str:
    words, colour = _LOOKS[node.verdict]
    bound = "no solution" if node.verdict == "infeasible" else f"bound {_figure(node.bound)}"
    style = f"stroke:{colour};stroke-width:{6 if current else 2}"
    return _box(at, [f"node {number}", bound, words], style)


def _box(at: tuple[float, float], lines: list[str], style: str) -> str:
    written = "".join(
        f'<text y="{19 * (k - (len(lines) - 1) / 2):g}">{line}</text>'
        for k, line in enumerate(lines)
    )
    return (
        f'<g transform="translate({at[0]:g} {at[1]:g})"><rect x="{-WIDE / 2:g}" y="{-TALL / 2:g}" '
        f'width="{WIDE}" height="{TALL}" rx="8" style="{style}"/>{written}</g>'
    )
