"""A section to scale, with its bars and stirrups."""

import math
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from assessment.inputs.bar_groups import LEAST_LAYER_GAP_MM
from assessment.inputs.bars import as_drawn, parse_groups
from assessment.inputs.labels import LABELS
from assessment.member.evidence.condition import Condition
from assessment.member.properties.members import Members
from assessment.messages import Figure, Voice, message, phrase, render

_CENTRE, _MIDDLE, _WIDTH, _HEIGHT = 170, 100, 260, 175
_MOST_BARS = 300
_CORNERS_OF_A_CIRCLE = 72

Point = tuple[float, float]
Placed = tuple[float, float, float]
"""A bar's distances in mm from the centre line and from the compression face, and its diameter."""


@dataclass(frozen=True)
class Drawing:
    kind: ClassVar[str] = "section"
    summary: str
    outline: list[Point]
    bars: list[Point]
    radius: float
    """Of the largest bars."""
    width: tuple[float, float, str]
    height: tuple[float, float, str]
    """Where each dimension is written, and its text."""
    radii: list[float] = field(default_factory=list)
    stirrup: list[Point] = field(default_factory=list)
    title: str = phrase("Section, to scale")

    @property
    def dots(self) -> list[tuple[float, float, float]]:
        return [(x, y, radius) for (x, y), radius in zip(self.bars, self.radii, strict=True)]


def _round(radius: float, middle: float, count: int) -> list[Point]:
    angles = 2 * np.pi * np.arange(count) / count
    return list(zip(radius * np.sin(angles), middle + radius * np.cos(angles), strict=True))


def _row(diameters: list[float], reach: float, depth: float) -> list[Placed]:
    """Spreads bars evenly over `reach`, with the largest at the corners."""
    ordered = sorted(diameters, reverse=True)
    ordered = ordered[::2] + ordered[1::2][::-1]
    places = np.linspace(-reach / 2, reach / 2, len(ordered)) if len(ordered) > 1 else [0.0] * len(ordered)
    return [(x, depth, diameter) for x, diameter in zip(places, ordered, strict=True)]


def _layers(condition: Condition, count: int, lowest: float) -> tuple[list[list[float]], float]:
    """Gives the diameters in each layer at the tension face, and the distance between layers."""
    m, diameter = condition.members, condition.members.bar_diameter[0]
    if groups := parse_groups(condition.columns["bar"][0]):
        layers = [[group.bar.diameter for group in layer for _ in range(group.bars)] for layer in groups]
        return layers, diameter + max(diameter, LEAST_LAYER_GAP_MM)
    rows = int(condition.columns["bar_layers"][0])
    across = math.ceil(count / rows)
    pitch = np.fmax(2 * (lowest - m.depth[0]) / max(rows - 1, 1), diameter)
    return [[diameter] * min(across, count - done) for done in range(0, count, across)], pitch


def _placed_bars(condition: Condition) -> list[Placed]:
    m = condition.members
    diameter, height, count = m.bar_diameter[0], m.height[0], m.bar_count[0]
    inset, opposite, pairs = m.face_cover[0] + diameter / 2, m.compression_area[0], m.bars.side_count[0] // 2
    if not np.isfinite(count + inset) or count > _MOST_BARS:
        return []
    count, opposite = max(round(count), 1), round(opposite / m.bar_area[0])
    if m.circle[0]:
        return [(x, y, diameter) for x, y in _round(height / 2 - inset, height / 2, count)]
    if m.tie[0] and count >= 4 and not m.bars.mixed[0]:
        count, opposite = count - count // 2, count // 2
    layers, pitch = _layers(condition, count, height - inset)
    layers = layers if not m.tie[0] or m.bars.mixed[0] else [layer[:count] for layer in layers]
    reach = np.fmin(m.spacing[0] * (len(layers[0]) - 1), m.width[0] - diameter)
    between = max(m.width[0] - 2 * inset, 0)
    rows = [_row(layer, reach, height - inset - level * pitch) for level, layer in enumerate(layers)]
    rows += [
        _row([diameter] * 2, between, y) for y in np.linspace(inset, height - inset, int(pairs) + 2)[1:-1]
    ]
    rows.append(_row([diameter] * opposite, reach if m.strip[0] else between, inset))
    return [bar for row in rows for bar in row]


def _stirrup(m: Members) -> list[Point]:
    inset, width, height = m.face_cover[0] - m.stirrups.diameter[0] / 2, m.width[0], m.height[0]
    if not (m.stirrups.area[0] > 0 and inset > 0) or m.strip[0]:
        return []
    if m.circle[0]:
        return _round(height / 2 - inset, height / 2, _CORNERS_OF_A_CIRCLE)
    side = width / 2 - inset
    return [(side, inset), (side, height - inset), (-side, height - inset), (-side, inset)]


def _summary(condition: Condition, has_bars: bool) -> str:
    m = condition.members
    height = Figure(float(m.height[0]), "mm", spec="g")
    size = (
        message("drawing.circle", "A circle of {diameter}", diameter=height)
        if m.circle[0]
        else message(
            "drawing.rectangle",
            "{width} by {height}",
            width=Figure(float(m.width[0]), "mm", spec="g", unit_said=False),
            height=height,
        )
    )
    if not has_bars:
        return message("drawing.bare", "{size}.", size=size)
    return message(
        "drawing.with-bars",
        "{size}, with {bar} main bars under {cover} of cover. Their layout is inferred.",
        size=size,
        bar=as_drawn(condition.columns["bar"][0]),
        cover=Figure(float(m.face_cover[0]), "mm"),
    )


def section_drawing(condition: Condition, voice: Voice = LABELS) -> Drawing | None:
    """The main bars are at the bottom, or at the top of a hogging section, whose flange is still drawn."""
    m, columns = condition.members, condition.columns
    width, height, hogging = m.width[0], m.height[0], columns["bending"][0] == "hogging"
    if not np.isfinite(width + height):
        return None
    flange, thickness = (
        (columns["flange_width_mm"][0], columns["flange_thickness_mm"][0])
        if hogging
        else (m.flange_width[0], m.flange_thickness[0])
    )
    flange, thickness = (max(flange, width), thickness) if flange * thickness > 0 else (width, 0)
    scale = min(_WIDTH / flange, _HEIGHT / height)

    def placed(x: float, y: float) -> Point:
        return round(float(_CENTRE + x * scale), 1), round(float(_MIDDLE + (y - height / 2) * scale), 1)

    half = [(flange / 2, 0), (flange / 2, thickness), (width / 2, thickness), (width / 2, height)]
    outline = [*half, *((-x, y) for x, y in reversed(half))]
    if m.circle[0]:
        outline = _round(height / 2, height / 2, _CORNERS_OF_A_CIRCLE)
    bars = _placed_bars(condition)
    radii = [round(float(diameter / 2 * scale), 2) for _, _, diameter in bars]
    beside = (flange if thickness > height / 3 else width) / 2 + 8 / scale
    across, down = (voice.figure(Figure(float(size), "mm", spec="g")) for size in (width, height))
    return Drawing(
        render(_summary(condition, bool(bars)), voice),
        [placed(x, y) for x, y in outline],
        [placed(x, height - y if hogging else y) for x, y, _ in bars],
        max(radii, default=0),
        (*placed(0, height + 16 / scale), f"{'Ø' * int(m.circle[0])}{across}"),
        (*placed(beside, height / 2), "" if m.circle[0] else down),
        radii,
        [placed(x, y) for x, y in _stirrup(m)],
        voice.words(Drawing.title),
    )
