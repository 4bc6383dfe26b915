"""Line and bar charts, in a box narrow enough to read on a phone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from assessment.formatting import figure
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


def plot(
    title: str,
    summary: str,
    labels: tuple[str, str],
    lines: Sequence[Line],
    *,
    least_steps: tuple[float, float] = (0, 0),
    ceiling: float = math.inf,
) -> Plot | None:
    """The y axis includes zero. Points that are unknown or above `ceiling` are left out."""
    known = []
    for line in lines:
        x, y = np.asarray(line.x, float), np.asarray(line.y, float)
        if (kept := np.isfinite(x) & np.isfinite(y) & ~(y > ceiling)).any():
            known.append(line._replace(x=x[kept], y=y[kept]))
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
        title, summary, *labels, axis(across, LEFT, RIGHT), axis(up, BOTTOM, TOP), list(map(drawn, known))
    )


def bars(title: str, unit: str, capacity: tuple[str, float], *demands: tuple[str, float]) -> Bars | None:
    """Each known value as a bar, against a mark at the capacity."""
    known = [(label, value) for label, value in (capacity, *demands) if math.isfinite(value)]
    if not (longest := max((value for _, value in known), default=0)):
        return None
    rows = [
        {
            "label": label,
            "value": f"{figure(value)} {unit}",
            "share": round(100 * value / longest, 1),
            "style": "capacity" if label == capacity[0] else "demand",
            "mark": round(99.7 * capacity[1] / longest, 1) if math.isfinite(capacity[1]) else None,
        }
        for label, value in known
    ]
    return Bars(title, rows)
