"""The places at which a span is rated: its tenth points, near its peak moment, and at each change."""

from typing import NamedTuple

from assessment.drawings.drawing import Drawing

MIDSPAN = "0.5L"
_NEAR_PEAK = {False: (0.45, 0.475), True: (0.45, 0.55)}
"""By continuity. A truck's moment peaks off midspan, and a simple span is alike on both sides."""


class Station(NamedTuple):
    span: int
    name: str
    offset: float
    """From the span's left support."""
    shear_offset: float
    """Where its shear is taken. Loads nearer to a support than the critical section go straight into it."""
    at_critical_section: bool


def piers_of(drawing: Drawing, span: int) -> tuple[bool, bool]:
    """Says whether the span is continuous over its left support, and over its right one."""
    return drawing.continuous and span > 0, drawing.continuous and span < len(drawing.spans) - 1


def _changes(drawing: Drawing, span: int) -> dict[str, float]:
    length, changes = drawing.spans[span], {}
    for side, pier in zip(("left", "right"), piers_of(drawing, span), strict=True):
        distances = {
            "cut-off": drawing.bottom.stop,
            "pier cut-off": drawing.top.stop if drawing.top and pier else 0,
            "stirrup change": 1000 * drawing.value("end_zone_m", 0.0),
        }
        for name, distance in distances.items():
            if 0 < distance < (length / 2 if name == "stirrup change" else length):
                changes[f"{side} {name}"] = distance if side == "left" else length - distance
    return changes


def stations_of(drawing: Drawing) -> list[Station]:
    """A change keeps its own station even on a tenth point, so that no edit moves its readings away."""
    # The least shear depth that AASHTO allows, which is also within the other codes' effective depth.
    critical, stations = min(0.72 * drawing.row["height_mm"], drawing.value("effective_depth_mm", 1e9)), []
    for span, length in enumerate(drawing.spans):
        places = {f"{tenth / 10:.1f}L": length * (tenth / 10) for tenth in range(11)}
        if drawing.is_bridge:
            places |= {f"{share}L": length * share for share in _NEAR_PEAK[drawing.continuous]}
        places |= _changes(drawing, span)
        for name, offset in sorted(places.items(), key=lambda place: place[1]):
            sheared = min(max(offset, critical), length - critical)
            stations.append(Station(span, name, offset, sheared, sheared != offset))
    return stations
