"""Line and bar charts, in a box narrow enough to read on a phone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from assessment.inputs.labels import LABELS
from assessment.messages import Figure, Message, Term, Voice, render
from assessment.units import Array

LEFT, RIGHT, TOP, BOTTOM = 46, 346, 22, 186
"""The frame, in a box of 360 by 222."""


class Line(NamedTuple):
    label: str
    """Blank keeps it out of the legend."""
    style: str
    """A class of the stylesheet. `points` and `here` are not joined."""
    x: Any
    y: Any


class Axis(NamedTuple):
    label: str
    unit: str = ""
    """That of the values along it, which the reader may see in another."""


@dataclass(frozen=True)
class Plot:
    kind: ClassVar[str] = "plot"
    title: str
    summary: str
    """What the chart shows, in words."""
    x_label: str
    y_label: str
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    lines: list[dict[str, Any]]


@dataclass(frozen=True)
class Bars:
    kind: ClassVar[str] = "bars"
    title: str
    rows: list[dict[str, Any]]


def ticks(low: float, high: float, least_step: float = 0) -> Array:
    """Round values that span the range."""
    span = high - low or abs(high) or 1
    power = 10.0 ** math.floor(math.log10(span / 5))
    step = max(least_step, next(power * n for n in (1, 2, 5, 10, 20) if power * n >= span / 5))
    first = math.floor(low / step)
    return np.arange(first, max(math.ceil(high / step - 1e-9), first + 1) + 1) * step


def _placed(values: Array, axis: Array, start: float, end: float) -> list[float]:
    return list(np.interp(values, axis[[0, -1]], (start, end)).round(1).tolist())


def _said(text: str, voice: Voice) -> str:
    """Words a message or a fixed phrase."""
    return text and render(text if isinstance(text, Message) else Term(text), voice)


def _axis_label(axis: Axis, voice: Voice) -> str:
    unit = voice.words(voice.unit(axis.unit))
    return f"{_said(axis.label, voice)} ({unit})" if unit else _said(axis.label, voice)


def plot(
    title: str,
    summary: str,
    labels: tuple[str | Axis, str | Axis],
    lines: Sequence[Line],
    *,
    least_steps: tuple[float, float] = (0, 0),
    ceiling: float = math.inf,
    voice: Voice = LABELS,
) -> Plot | None:
    """The y axis includes zero. Points that are unknown or above `ceiling` are left out."""
    axes = [label if isinstance(label, Axis) else Axis(label) for label in labels]
    known = []
    for line in lines:
        x, y = np.asarray(line.x, float), np.asarray(line.y, float)
        if (kept := np.isfinite(x) & np.isfinite(y) & ~(y > ceiling)).any():
            x, y = voice.converted(x[kept], axes[0].unit), voice.converted(y[kept], axes[1].unit)
            known.append(line._replace(label=_said(line.label, voice), x=x, y=y))
    if not known:
        return None
    xs, ys = np.concatenate([line.x for line in known]), np.concatenate([line.y for line in known])
    across, up = ticks(xs.min(), xs.max(), least_steps[0]), ticks(min(ys.min(), 0), ys.max(), least_steps[1])

    def axis(values: Array, start: float, end: float) -> list[tuple[float, str]]:
        return list(zip(_placed(values, values, start, end), (f"{v:g}" for v in values), strict=True))

    def drawn(line: Line) -> dict[str, Any]:
        points = zip(_placed(line.x, across, LEFT, RIGHT), _placed(line.y, up, BOTTOM, TOP), strict=True)
        joined = line.style not in ("points", "here")
        return {"label": line.label, "style": line.style, "points": list(points), "joined": joined}

    return Plot(
        _said(title, voice),
        _said(summary, voice),
        _axis_label(axes[0], voice),
        _axis_label(axes[1], voice),
        axis(across, LEFT, RIGHT),
        axis(up, BOTTOM, TOP),
        list(map(drawn, known)),
    )


def bars(
    title: str, unit: str, capacity: tuple[str, float], *demands: tuple[str, float], voice: Voice = LABELS
) -> Bars | None:
    """Each known value as a bar, against a mark at the capacity."""
    known = [(label, value) for label, value in (capacity, *demands) if math.isfinite(value)]
    if not (longest := max((value for _, value in known), default=0)):
        return None
    rows = [
        {
            "label": _said(label, voice),
            "value": voice.figure(Figure(value, unit)),
            "share": round(100 * value / longest, 1),
            "style": "capacity" if label == capacity[0] else "demand",
            "mark": round(99.7 * capacity[1] / longest, 1) if math.isfinite(capacity[1]) else None,
        }
        for label, value in known
    ]
    return Bars(_said(title, voice), rows)
