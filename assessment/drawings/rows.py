"""The rows of a member and of its sections, for one girder in one span."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from assessment.drawings.drawing import STRIP_MM, Bars, Drawing
from assessment.drawings.effects import DOWNWARD, HOGGING, SAGGING, UPWARD, LineEffects
from assessment.drawings.loadings import Loading, live_floor_load
from assessment.drawings.stations import Station, piers_of
from assessment.inputs.bars import parse_bar
from assessment.inputs.load_effects import METHODS, LoadFactors
from assessment.inputs.members import MEMBERS
from assessment.rating import lrfr
from assessment.units import Array

Row = dict[str, Any]
INTO_PIER_MM = 150.0
"""The least that the codes carry bottom bars into a pier."""
CUT_LENGTH, CUT_SHARE = "cut_length", "cut_share"
"""Of a section that bars pass shortly before they stop: how far they run on, and their share of its bars."""
_NEAR_AN_END = 80
"""In bar diameters. Within it, bars are checked for the force that they carry and not for their strength."""
_COPIED = (
    "code", "exposure", "year_built", "height_mm", "cover_mm", "stirrup_bar", "stirrup_spacing_mm",
    "stirrup_legs", "stirrup_fy_mpa", "bar_surface", "dead_load_factor", "surfacing_load_factor",
    "live_load_factor",
)  # fmt: skip


class Placed(NamedTuple):
    """A section's columns, with the live moment and shear of each loading there."""

    row: Row
    live: Array


def condition_factor(drawing: Drawing) -> float:
    if drawing.method == "lrfr" and drawing.given("superstructure_condition"):
        return drawing.value(
            "condition_factor", float(lrfr.condition_factor(drawing.row["superstructure_condition"]))
        )
    return drawing.row["condition_factor"]


def system_factor(drawing: Drawing) -> float:
    if drawing.method == "lrfr" and drawing.has_webs:
        return drawing.value(
            "system_factor", float(lrfr.system_factor(drawing.girders, drawing.row["girder_spacing_mm"]))
        )
    return drawing.row["system_factor"]


def factors_of(drawing: Drawing) -> LoadFactors:
    method = METHODS[drawing.method]
    own = (
        drawing.value(f"{name}_load_factor", getattr(method, name)) for name in ("dead", "surfacing", "live")
    )
    return LoadFactors(
        *map(
            np.array,
            (drawing.method, *own, method.dead_relieving, method.surfacing_relieving, method.dead_alone),
        )
    )


def member_row(drawing: Drawing, span: int, exterior: bool) -> Row:
    bars, outline = drawing.bottom, {"kind": "slab", "width_mm": STRIP_MM}
    if drawing.has_webs:
        outline = {
            "kind": "beam",
            "width_mm": drawing.row["width_mm"],
            "flange_width_mm": round(drawing.flange_width(span, exterior), 1),
            "flange_thickness_mm": drawing.row["slab_thickness_mm"],
        }
    return {name: drawing.row[name] for name in _COPIED} | outline | {
        "bar": bars.size,
        "bar_count": bars.number,
        "bar_spacing_mm": drawing.row["bar_spacing_mm"],
        "bar_layers": bars.layers,
        "effective_depth_mm": bars.depth,
        "fck_mpa": drawing.fck,
        "fy_mpa": drawing.fy,
        "length_mm": drawing.spans[span],
        "rated_by": drawing.method,
        "condition_factor": condition_factor(drawing),
        "system_factor": system_factor(drawing),
    }  # fmt: skip


class _Reach(NamedTuple):
    """How far the bars of one face run on from a station."""

    through: float
    cut: float
    """Negative where the bars that stop do not reach the station."""
    hooked: bool = False


def _bottom_reach(drawing: Drawing, station: Station) -> _Reach:
    distances = station.offset, drawing.spans[station.span] - station.offset
    beyond, hook = drawing.value("support_anchorage_mm", 0.0), drawing.row["support_hook"] == "yes"
    through, pier = min(
        (distance + (INTO_PIER_MM if pier else beyond), pier)
        for distance, pier in zip(distances, piers_of(drawing, station.span), strict=True)
    )
    return _Reach(through, min(distances) - drawing.bottom.stop, hook and not pier)


def _top_reach(drawing: Drawing, station: Station, bars: Bars) -> _Reach:
    supports = np.cumsum([0, *drawing.spans])
    place = supports[station.span] + station.offset
    through = min(place, supports[-1] - place)
    return _Reach(through, min(bars.stop - np.abs(supports[1:-1] - place).min(), through))


def _bar_columns(drawing: Drawing, bars: Bars, number: float) -> Row:
    layers = math.ceil(bars.layers * number / bars.number) if bars.stopping else bars.layers
    depth = bars.depth
    if bars is drawing.top and math.isnan(depth) and not math.isnan(number):
        depth = drawing.row["height_mm"] - drawing.row["cover_mm"] - parse_bar(bars.size).diameter / 2
    return {
        "bar": bars.size,
        "bar_count": number,
        "bar_layers": layers,
        "effective_depth_mm": depth,
        "stirrup_spacing_mm": drawing.row["stirrup_spacing_mm"],
    }


def _details(drawing: Drawing, station: Station, sense: int) -> Row:
    """Leaves blank whatever the section can inherit, so that it follows an edit of its member."""
    bars = drawing.top if sense == HOGGING and drawing.top else drawing.bottom
    reach = _bottom_reach(drawing, station) if sense == SAGGING else _top_reach(drawing, station, bars)
    stopped = bool(bars.stopping) and reach.cut < 1
    row: Row = {
        "bending": "sagging" if sense == SAGGING else "hogging",
        "anchorage_mm": round(min(reach.through, MEMBERS["anchorage_mm"].high or 0), 1),
        "anchorage_type": "hook" if reach.hooked else "",
    }
    if stopped or sense == HOGGING:
        row |= _bar_columns(drawing, bars, bars.number - stopped * bars.stopping)
    near = _NEAR_AN_END * parse_bar(bars.size).diameter
    shortest = reach.through
    if bars.stopping and not stopped and reach.cut < reach.through:
        shortest = reach.cut
        row |= {CUT_LENGTH: reach.cut, CUT_SHARE: bars.stopping / bars.number, "anchorage_type": ""}
    from_support = min(station.offset, drawing.spans[station.span] - station.offset)
    # At the change itself a crack crosses both spacings, so the wider one is taken.
    past_zone = from_support - 1000 * drawing.value("end_zone_m", -1.0)
    if past_zone < -1 or (
        past_zone <= 1 and drawing.row["end_stirrup_spacing_mm"] > drawing.row["stirrup_spacing_mm"]
    ):
        row["stirrup_spacing_mm"] = drawing.row["end_stirrup_spacing_mm"]
    return row | {"role": "support" if stopped or shortest < near or not from_support else "span"}


def _sustained_share(drawing: Drawing) -> float:
    """The US codes control a bridge's cracks under the whole of its traffic, and the others under none."""
    return float(drawing.family == "us") if drawing.is_bridge else live_floor_load(drawing).sustained_share


def sections_of(
    drawing: Drawing, stations: list[Station], loadings: list[Loading], effects: LineEffects
) -> Iterator[tuple[int, Placed]]:
    """Gives a section, with its span, for each face of each station that a loading puts in tension."""
    permanent, sustained = (
        factors_of(drawing).permanent(effects.dead, effects.surfacing),
        _sustained_share(drawing),
    )
    factored = permanent + (effects.live * np.array([each.factor for each in loadings])[:, None, None]).max(
        axis=0
    )
    parts = np.array([effects.dead, effects.surfacing, effects.live[0]]).round(3)
    for at, station in enumerate(stations):
        ends = (station.offset == 0, station.offset == drawing.spans[station.span])
        on_pier = any(end and pier for end, pier in zip(ends, piers_of(drawing, station.span), strict=True))
        on_end, usual = any(ends) and not on_pier, HOGGING if on_pier else SAGGING
        senses = [each for each in (SAGGING, HOGGING) if factored[each, at] > 1e-6]
        if not senses or station.name == "0.5L":
            senses = sorted({usual, *senses})
        direction = UPWARD if factored[UPWARD, at] >= factored[DOWNWARD, at] else DOWNWARD
        for sense in senses:
            suffix = "" if sense == usual else " top" if sense == HOGGING else " bottom"
            row = _details(drawing, station, sense) | {
                "section": station.name + suffix,
                "position_mm": station.offset,
            }
            live = np.full((2, len(loadings)), np.nan)
            if on_end:
                row["anchorage_mm"] = drawing.row["support_anchorage_mm"]
            else:
                dead, surfacing, traffic = parts[:, sense, at].tolist()
                row |= {
                    "dead_moment_knm": dead,
                    "surfacing_moment_knm": surfacing,
                    "live_moment_knm": traffic,
                }
                row["service_moment_knm"] = round(max(dead + surfacing + sustained * traffic, 0), 3)
                live[0] = effects.live[:, sense, at]
            # Both faces take the shear, so that a reading of the web counts whichever of them it names.
            row |= zip(
                ("dead_shear_kn", "surfacing_shear_kn", "live_shear_kn"),
                parts[:, direction, at].tolist(),
                strict=True,
            )
            live[1] = effects.live[:, direction, at]
            yield station.span, Placed(row, live)
