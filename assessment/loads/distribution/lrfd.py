"""Distribution to cast-in-place T-beams by AASHTO LRFD 4.6.2.2."""

import numpy as np

from assessment.loads.distribution.deck import Deck, Limit, Shares, require
from assessment.loads.distribution.lever import LRFD_TRAFFIC, design_lanes, lever_rule
from assessment.loads.units import FOOT, Degrees, Factor, Inertia, Length
from assessment.trace.equation import Clause, equation

_RULE = "the AASHTO LRFD distribution formulas"
_INTERIOR_MOMENT = Clause("AASHTO LRFD Table 4.6.2.2.2b-1")
_INTERIOR_SHEAR = Clause("AASHTO LRFD Table 4.6.2.2.3a-1")


@equation("K_g", Clause("AASHTO LRFD eq. 4.6.2.2.1-1"))
def longitudinal_stiffness(web_width: Length, height: Length, slab: Length) -> Inertia:
    """Longitudinal stiffness of a web of the slab's own concrete."""
    return web_width * (height - slab) ** 3 / 12 + web_width * (height - slab) * (height / 2) ** 2


@equation("K", _INTERIOR_MOMENT)
def stiffness_ratio(stiffness: Inertia, span: Length, slab: Length) -> Factor:
    """Stiffness of the girder relative to the slab."""
    return stiffness / (span * slab**3)


@equation("g_M1", _INTERIOR_MOMENT)
def moment_one_lane(spacing: Length, span: Length, ratio: Factor) -> Factor:
    """Lanes per interior girder for moment, with one lane loaded."""
    return 0.06 + (spacing / (14 * FOOT)) ** 0.4 * (spacing / span) ** 0.3 * ratio**0.1


@equation("g_M2", _INTERIOR_MOMENT)
def moment_several_lanes(spacing: Length, span: Length, ratio: Factor) -> Factor:
    """Lanes per interior girder for moment, with two or more lanes loaded."""
    return 0.075 + (spacing / (9.5 * FOOT)) ** 0.6 * (spacing / span) ** 0.2 * ratio**0.1


@equation("g_V1", _INTERIOR_SHEAR)
def shear_one_lane(spacing: Length) -> Factor:
    """Lanes per interior girder for shear, with one lane loaded."""
    return 0.36 + spacing / (25 * FOOT)


@equation("g_V2", _INTERIOR_SHEAR)
def shear_several_lanes(spacing: Length) -> Factor:
    """Lanes per interior girder for shear, with two or more lanes loaded."""
    return 0.2 + spacing / (12 * FOOT) - (spacing / (35 * FOOT)) ** 2


@equation("g_M2,ext", Clause("AASHTO LRFD Table 4.6.2.2.2d-1"))
def exterior_moment(interior: Factor, kerb_offset: Length) -> Factor:
    """Lanes per exterior girder for moment, with two or more lanes loaded."""
    return interior * (0.77 + kerb_offset / (9.1 * FOOT))


@equation("g_V2,ext", Clause("AASHTO LRFD Table 4.6.2.2.3b-1"))
def exterior_shear(interior: Factor, kerb_offset: Length) -> Factor:
    """Lanes per exterior girder for shear, with two or more lanes loaded."""
    return interior * (0.6 + kerb_offset / (10 * FOOT))


@equation(
    "g_rigid",
    Clause("AASHTO LRFD eq. C4.6.2.2.2d-1"),
    solves="m (N_L / N_b + x_ext Σe / Σx²), with the loaded lanes against the kerb",
)
def rigid_section(deck: Deck, lanes: int) -> Factor:
    """Lanes per exterior girder of a cross-section that diaphragms keep straight."""
    girders = deck.spacing * (np.arange(deck.girder_count) - (deck.girder_count - 1) / 2)
    lane_width = min(12 * FOOT, deck.roadway / design_lanes(deck.roadway))
    first_truck = deck.roadway / 2 - LRFD_TRAFFIC.to_kerb - LRFD_TRAFFIC.gauge / 2
    trucks = first_truck - lane_width * np.arange(lanes)
    reaction = lanes / deck.girder_count + girders[-1] * trucks.sum() / (girders**2).sum()
    return LRFD_TRAFFIC.presence_of(lanes) * reaction


@equation("r_M", Clause("AASHTO LRFD Table 4.6.2.2.2e-1"))
def moment_skew(spacing: Length, span: Length, ratio: Factor, skew: Degrees) -> Factor:
    """Reduction of the moment for skew."""
    return np.where(
        skew < 30, 1.0, 1 - 0.25 * ratio**0.25 * (spacing / span) ** 0.5 * np.tan(skew * np.pi / 180) ** 1.5
    )


@equation("r_V", Clause("AASHTO LRFD Table 4.6.2.2.3c-1"))
def shear_skew(ratio: Factor, skew: Degrees) -> Factor:
    """Increase of the shear for skew."""
    return 1 + 0.2 * np.tan(skew * np.pi / 180) / ratio**0.3


@equation("g", Clause("AASHTO LRFD 4.6.2.2"))
def governing_share(one_lane: Factor, several_lanes: Factor, skew_factor: Factor) -> Factor:
    """Lanes per girder."""
    return np.maximum(one_lane, several_lanes) * skew_factor


def _one_lane(deck: Deck, girder: int, span: Length, ratio: Factor) -> Shares:
    if deck.is_exterior(girder):
        share = lever_rule(deck, girder, LRFD_TRAFFIC, 1)
        return Shares(share, share)
    return Shares(moment_one_lane(deck.spacing, span, ratio), shear_one_lane(deck.spacing))


def _several_lanes(deck: Deck, girder: int, span: Length, ratio: Factor) -> Shares:
    moment, shear = moment_several_lanes(deck.spacing, span, ratio), shear_several_lanes(deck.spacing)
    if deck.is_exterior(girder):
        return Shares(exterior_moment(moment, deck.kerb_offset), exterior_shear(shear, deck.kerb_offset))
    return Shares(moment, shear)


def _bounded(shares: Shares, deck: Deck, girder: int, lanes: int) -> Shares:
    """The formulas' shares, after the rules for three girders and for diaphragms."""
    moment, shear = shares
    if deck.girder_count == 3:
        shear = lever_rule(deck, girder, LRFD_TRAFFIC, lanes)
        moment = np.minimum(moment, shear)
    if deck.diaphragms and deck.is_exterior(girder):
        least = np.max([rigid_section(deck, loaded) for loaded in range(1, lanes + 1)])
        moment, shear = np.maximum(moment, least), np.maximum(shear, least)
    return Shares(moment, shear)


def lrfd_shares(deck: Deck, girder: int, span: Length, one_lane: bool = False) -> Shares:
    """A girder's shares for one span length, or for an array of them. Raises OutOfRangeError.

    `one_lane` is for a permit vehicle that crosses alone. Its shares still hold the presence factor of 1.2.
    """
    stiffness = longitudinal_stiffness(deck.web_width, deck.height, deck.slab_thickness)
    # Each limit is the wider of those in the US and the SI edition.
    require(
        _RULE,
        Limit("number of girders", deck.girder_count, 3, np.inf, ""),
        Limit("girder spacing", deck.spacing, 1066, 4900),
        Limit("slab thickness", deck.slab_thickness, 110, 305),
        Limit("span", span, 6000, 73152),
        Limit("stiffness Kg", stiffness, 4e9, 3e12, "mm⁴"),
        Limit("skew", deck.skew, 0, 60, "degrees"),
        Limit("roadway width", deck.roadway, 0, np.inf),
        *([Limit("kerb offset", deck.kerb_offset, -305, 1700)] if deck.is_exterior(girder) else []),
    )
    ratio = stiffness_ratio(stiffness, span, deck.slab_thickness)
    lanes = 1 if one_lane else design_lanes(deck.roadway)
    one, several = _bounded(_one_lane(deck, girder, span, ratio), deck, girder, 1), Shares(0.0, 0.0)
    if lanes > 1:
        several = _bounded(_several_lanes(deck, girder, span, ratio), deck, girder, lanes)
    return Shares(
        governing_share(one.moment, several.moment, moment_skew(deck.spacing, span, ratio, deck.skew)),
        governing_share(one.shear, several.shear, shear_skew(ratio, deck.skew)),
    )
