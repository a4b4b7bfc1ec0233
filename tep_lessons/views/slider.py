"""A slider over frames of HTML: ipywidgets under a kernel, and a few lines of script without."""

import json
from dataclasses import dataclass
from typing import Any

from .markup import asset, block, bundle, text, widgets

PLAY_MS = 1200


@dataclass(frozen=True, repr=False)
class Slider:
    """Frames to step through. A printed page shows them all, or an even sample of many."""

    frames: list[str]
    #: A short name for each frame, shown beside the slider and read out by screen readers.
    labels: list[str]
    caption: str
    legend: str
    #: The plain-text form, which holds the numbers.
    summary: str

    def packed(self) -> dict[str, Any]:
        """The frames with each distinct line stored once, which makes them many times smaller."""
        parts: dict[str, int] = {}
        frames = [[parts.setdefault(p, len(parts)) for p in f.split("\n")] for f in self.frames]
        return {"parts": list(parts), "frames": frames, "labels": self.labels}

    @property
    def html(self) -> str:
        """The form that needs no kernel, no network and no other file."""
        data = json.dumps({**self.packed(), "delay": PLAY_MS}, separators=(",", ":"))
        data = data.replace("<!", "\\u003c!").replace("</", "<\\/")
        controls = (
            '<div class="tep-controls">'
            '<button type="button" data-go="previous" aria-label="Previous">‹</button>'
            '<button type="button" data-go="play">Play</button>'
            '<button type="button" data-go="next" aria-label="Next">›</button>'
            f'<input type="range" min="0" max="{len(self.frames) - 1}" value="0" '
            f'autocomplete="off" aria-label="{text(self.caption)}">'
            f"<output>{text(self.labels[0])}</output></div>"
        )
        body = (
            f'{controls}<div class="tep-frame">{self.frames[0]}</div>'
            f'<div class="tep-print"></div>{self.legend}'
            f'<script type="application/json">{data}</script><script>{asset("slider.js")}</script>'
        )
        return block(body, self.caption, "tep-slider")

    def widget(self) -> Any:
        """The ipywidgets form, or None where ipywidgets is not installed."""
        if not (w := widgets()):
            return None
        last = len(self.frames) - 1
        slider = w.IntSlider(max=last, readout=False, description="Frame")
        play = w.Play(max=last, interval=PLAY_MS, show_repeat=False)
        label, frame = w.Label(), w.HTML()

        def show(change: object = None) -> None:
            label.value = self.labels[slider.value]
            frame.value = block(self.frames[slider.value] + self.legend, self.caption)

        def button(name: str, move: int) -> Any:
            made = w.Button(description=name, layout={"width": "auto"})
            made.on_click(lambda _: slider.set_trait("value", slider.value + move))
            return made

        w.link((play, "value"), (slider, "value"))
        slider.observe(show, "value")
        show()
        controls = [button("Previous", -1), play, button("Next", 1), slider, label]
        return w.VBox([w.HBox(controls, layout={"flex_flow": "row wrap"}), frame])

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        return bundle(self.html, self.summary, self.widget())

    def __repr__(self) -> str:
        return self.summary
