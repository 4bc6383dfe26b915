"""The width of a slab bridge that carries one lane. A lane's effect over that width is the effect per mm."""

import numpy as np

from assessment.loads.distribution.deck import Limit, require
from assessment.loads.distribution.lever import design_lanes
from assessment.loads.units import FOOT, INCH, Degrees, Factor, Length
from assessment.trace.equation import Clause, equation

_STRIPS = Clause("AASHTO LRFD 4.6.2.3")


@equation("E_1", _STRIPS)
def strip_one_lane(span: Length, width: Length) -> Length:
    """Strip width with one lane loaded."""
    return INCH * (10 + 5 * np.sqrt(np.minimum(span / FOOT, 60) * np.minimum(width / FOOT, 30)))


@equation("E_2", _STRIPS)
def strip_several_lanes(span: Length, width: Length, lanes: Factor) -> Length:
    """Strip width with two or more lanes loaded."""
    return np.minimum(
        INCH * (84 + 1.44 * np.sqrt(np.minimum(span / FOOT, 60) * np.minimum(width / FOOT, 60))),
        width / lanes,
    )


@equation("r", _STRIPS)
def slab_skew(skew: Degrees) -> Factor:
    """Reduction of a slab's longitudinal moments for skew."""
    return np.minimum(1.05 - 0.25 * np.tan(skew * np.pi / 180), 1)


@equation("E_edge", Clause("AASHTO LRFD 4.6.2.1.4b", checked=False))
def edge_strip(strip: Length, edge_to_kerb: Length) -> Length:
    """Width of the edge strip, which carries one wheel line: half of a lane."""
    return np.minimum(np.minimum(edge_to_kerb + 12 * INCH + strip / 4, strip / 2), 72 * INCH)


@equation("E", Clause("AASHTO Standard Specifications 3.24.3.2", checked=False))
def lfr_strip(span: Length) -> Length:
    """Strip width for the two wheel lines of a lane."""
    return 2 * np.minimum(4 * FOOT + 0.06 * span, 7 * FOOT)


@equation("E", Clause("KDS 24 10 11, 4.6.2"))
def korean_strip(span: Length) -> Length:
    """Strip width for the two wheel lines of a lane."""
    return 2 * np.minimum(1200 + 0.06 * span, 2100)


def lrfd_strip(span: Length, width: float, roadway: float, skew: float = 0) -> Length:
    """The narrower interior strip, before `slab_skew`. Raises OutOfRangeError.

    `width` runs from edge to edge, and `roadway` from kerb to kerb.
    """
    require(
        "the AASHTO LRFD slab strips",
        Limit("span", span, 500, np.inf),
        Limit("roadway width", roadway, 8 * FOOT, np.inf),
        Limit("deck width", width, roadway, np.inf),
        Limit("skew", skew, 0, 60, "degrees"),
    )
    lanes = design_lanes(roadway)
    # A lane cannot spread over more slab than there is.
    strip = np.minimum(strip_one_lane(span, width), width)
    return strip if lanes == 1 else np.minimum(strip, strip_several_lanes(span, width, lanes))
