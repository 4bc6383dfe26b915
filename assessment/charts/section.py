"""A member's section to scale, with its main bars at the bottom."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from assessment.formatting import figure
from assessment.member.evidence.condition import Condition

_CENTRE, _MIDDLE, _WIDTH, _HEIGHT = 170, 100, 260, 175
_MOST_BARS = 300


@dataclass(frozen=True)
class Drawing:
    kind: ClassVar[str] = "section"
    summary: str
    outline: list[tuple[float, float]]
    bars: list[tuple[float, float]]
    radius: float
    width: tuple[float, float, str]
    height: tuple[float, float, str]
    """Where each dimension is written, and its text."""


def _bar_centres(condition: Condition) -> list[tuple[float, float]]:
    """In mm, from the middle of the top face."""
    m, layers = condition.members, int(condition.columns["bar_layers"][0])
    count, spacing = m.steel_area[0] / m.bar_area[0], m.spacing[0]
    lowest = m.height[0] - m.face_cover[0] - m.bar_diameter[0] / 2
    if not np.isfinite(count + lowest) or count > _MOST_BARS:
        return []
    count = max(round(count), 1)
    across = math.ceil(count / layers)
    spacing = np.fmin(spacing, (m.width[0] - m.bar_diameter[0]) / max(across - 1, 1))
    pitch = np.fmax(2 * (lowest - m.depth[0]) / max(layers - 1, 1), m.bar_diameter[0])
    return [((n % across - (across - 1) / 2) * spacing, lowest - n // across * pitch) for n in range(count)]


def section_drawing(condition: Condition) -> Drawing | None:
    m = condition.members
    width, height = m.width[0], m.height[0]
    if not np.isfinite(width + height):
        return None
    thickness = np.nan_to_num(m.flange_thickness[0])
    flange = np.fmax(m.flange_width[0], width) if thickness else width
    scale = min(_WIDTH / flange, _HEIGHT / height)

    def placed(x: float, y: float) -> tuple[float, float]:
        return round(float(_CENTRE + x * scale), 1), round(float(_MIDDLE + (y - height / 2) * scale), 1)

    half = [(flange / 2, 0), (flange / 2, thickness), (width / 2, thickness), (width / 2, height)]
    centres = _bar_centres(condition)
    summary = f"{width:g} by {height:g} mm"
    if centres:
        summary += (
            f", with {condition.columns['bar'][0]} main bars under {figure(m.face_cover[0])} mm of cover. "
            "Their layout is inferred, and other bars are not drawn"
        )
    return Drawing(
        f"{summary}.",
        [placed(x, y) for x, y in (*half, *((-x, y) for x, y in reversed(half)))],
        [placed(x, y) for x, y in centres],
        round(float(m.bar_diameter[0] / 2 * scale), 2) if centres else 0,
        (*placed(0, height + 16 / scale), f"{width:g} mm"),
        (
            *placed((flange if thickness > height / 3 else width) / 2 + 8 / scale, height / 2),
            f"{height:g} mm",
        ),
    )
