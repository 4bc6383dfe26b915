"""How much of a lane each girder, or each metre of a slab, carries under the description's method."""

from typing import NamedTuple

import numpy as np

from assessment.drawings.drawing import STRIP_MM, Drawing, placed
from assessment.loads.catalogue import LM1_LANE_WIDTH
from assessment.loads.distribution import slabs
from assessment.loads.distribution.deck import Deck, Limit, require
from assessment.loads.distribution.eurocode import distributed_share, notional_lanes, tandem_share
from assessment.loads.distribution.lever import (
    DB_TRAFFIC,
    KL510_TRAFFIC,
    LFR_TRAFFIC,
    design_lanes,
    lever_rule,
)
from assessment.loads.distribution.lrfd import lrfd_shares
from assessment.loads.distribution.wheel_lines import korean_shares, lfr_shares
from assessment.units import Array, Millimetres


class Share(NamedTuple):
    """In lanes. Each is one number, or one for each station."""

    sagging: Array | float
    hogging: Array | float
    shear: Array | float
    end_wheel: Array | float = 0.0
    """The share of an axle that stands at a support, where the code gives it a greater one."""
    lane: Array | float | None = None
    """The share of a lane load, where it differs from that of the axles."""


def _alike(share: Array | float) -> Share:
    return Share(share, share, share)


def _deck(drawing: Drawing) -> Deck:
    row = drawing.row
    return Deck(
        drawing.girders,
        row["girder_spacing_mm"],
        row["slab_thickness_mm"],
        row["width_mm"],
        row["height_mm"],
        drawing.kerb_offset,
        drawing.value("skew_deg"),
        diaphragms=row["diaphragms"] != "no",
    )


def _of_girder(drawing: Drawing, girder: int, span: Millimetres, hogging: Millimetres, truck: bool) -> Share:
    deck = _deck(drawing)
    match drawing.method:
        case "lrfr":
            in_span, at_pier = lrfd_shares(deck, girder, span), lrfd_shares(deck, girder, hogging)
            return Share(in_span.moment, at_pier.moment, in_span.shear)
        case "lfr":
            return _alike(lfr_shares(deck, girder).moment)._replace(
                end_wheel=lever_rule(deck, girder, LFR_TRAFFIC)
            )
        case "korean":
            return _alike(korean_shares(deck, girder).moment)._replace(
                end_wheel=lever_rule(deck, girder, DB_TRAFFIC)
            )
        case "kl-510":
            return _alike(lever_rule(deck, girder, KL510_TRAFFIC))
    if truck:
        return _alike(lever_rule(deck, girder, LFR_TRAFFIC))
    return _alike(tandem_share(deck, girder))._replace(lane=distributed_share(deck, girder))


def _of_slab(drawing: Drawing, span: Millimetres, hogging: Millimetres) -> Share:
    width, skew = 1000 * drawing.row["deck_width_m"], drawing.value("skew_deg")
    roadway = 1000 * drawing.value("roadway_width_m", drawing.row["deck_width_m"])
    require("the slab strips", Limit("skew", skew, 0, 60, "degrees"))
    if drawing.method == "eurocode-bridge":
        return _alike(STRIP_MM / notional_lanes(roadway).width)._replace(lane=STRIP_MM / LM1_LANE_WIDTH)
    if drawing.method == "lrfr":
        in_span, at_pier = (
            STRIP_MM / slabs.lrfd_strip(each, width, roadway, skew) for each in (span, hogging)
        )
        return Share(in_span * slabs.slab_skew(skew), at_pier * slabs.slab_skew(skew), in_span)
    strip = slabs.lfr_strip if drawing.method == "lfr" else slabs.korean_strip
    in_span, at_pier = (
        STRIP_MM / np.minimum(strip(each), width / design_lanes(roadway)) for each in (span, hogging)
    )
    return Share(in_span, at_pier, in_span)


def share_of(
    drawing: Drawing, girder: int, span: Millimetres, hogging: Millimetres, truck: bool = False
) -> Share:
    """`span` and `hogging` are the lengths that the code's rules take. `truck` marks an owner's vehicle.

    Raises DescriptionError where the code has no rule for the deck and the engineer gives no factor.
    """
    for prefix in ("exterior_", "") if drawing.is_exterior(girder) else ("",):
        if drawing.given(f"{prefix}moment_distribution"):
            moment = drawing.row[f"{prefix}moment_distribution"]
            return Share(moment, moment, drawing.row[f"{prefix}shear_distribution"])
    if drawing.has_webs:
        return placed("moment_distribution", lambda: _of_girder(drawing, girder, span, hogging, truck))
    return placed("moment_distribution", lambda: _of_slab(drawing, span, hogging))
