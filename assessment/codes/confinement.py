"""Factors on development length that the Korean and American codes share."""

import numpy as np

from assessment.arrays import either, look_up
from assessment.codes.detailing import Detailing
from assessment.limit import Limit
from assessment.messages import phrase
from assessment.trace.equation import Clause, equation, shared_clause
from assessment.units import Array, Mask, Millimetres, Ratio, SquareMillimetres

_SHARED = shared_clause(kds="KDS 14 20 52, 4.1", aci="ACI 318-19, 25.4", aashto="AASHTO LRFD, 5.10.8.2")


@equation("K_tr", _SHARED)
def transverse_index(
    legs: Ratio, leg_area: SquareMillimetres, spacing: Millimetres, bars: Ratio
) -> Millimetres:
    """Transverse reinforcement index."""
    return 40 * legs * leg_area / (spacing * bars)


@equation("c_b", _SHARED)
def splitting_distance(cover: Millimetres, bar_diameter: Millimetres, spacing: Millimetres) -> Millimetres:
    """From the bar's centre to the surface, or halfway to the next bar."""
    return np.minimum(cover + bar_diameter / 2, spacing / 2)


@equation("k_cf", _SHARED)
def confinement(distance: Millimetres, transverse: Millimetres, bar_diameter: Millimetres) -> Ratio:
    """Confinement term."""
    return np.minimum((distance + transverse) / bar_diameter, 2.5)


@equation("ψ_e", _SHARED)
def coating_factor(epoxy: Mask, cover: Millimetres, spacing: Millimetres, bar_diameter: Millimetres) -> Ratio:
    """Coating factor."""
    return np.where(
        epoxy,
        np.where((cover < 3 * bar_diameter) | (spacing - bar_diameter < 6 * bar_diameter), 1.5, 1.2),
        1.0,
    )


@equation("ψ_te", _SHARED)
def casting_factor(top_bar: Mask, coating: Ratio) -> Ratio:
    """Casting position and coating together."""
    return np.minimum(np.where(top_bar, 1.3, 1.0) * coating, 1.7)


@equation("ψ_s", _SHARED)
def size_factor(bar_diameter: Millimetres) -> Ratio:
    """Bar size factor."""
    return np.where(bar_diameter < 19.5, 0.8, 1.0)


@equation("λ", _SHARED, solves="1 for normal-weight concrete and 0.75 for lightweight")
def lightweight_factor(concrete: Array) -> Ratio:
    """Lightweight factor."""
    return look_up({"normal": 1.0, "sand-lightweight": 0.75, "lightweight": 0.75}, concrete)


@equation("l_d", _SHARED)
def at_least(length: Millimetres, least: Millimetres | float) -> Millimetres:
    """Development length of the sound, straight bar."""
    return np.maximum(length, least)


@equation(
    "l_lap",
    shared_clause(kds="KDS 14 20 52, 4.5.2", aci="ACI 318-19, 25.5.2", aashto="AASHTO LRFD, 5.10.8.4.3"),
)
def lap_length(class_a: Mask, length: Millimetres, least: Millimetres | float) -> Millimetres:
    """Lap length of the sound bar."""
    return np.maximum(np.where(class_a, 1.0, 1.3) * length, least)


@equation("ψ_eh", _SHARED)
def hook_coating_factor(epoxy: Mask) -> Ratio:
    """Coating factor of a hook."""
    return np.where(epoxy, 1.2, 1.0)


@equation("k_s", shared_clause(kds="KDS 14 20 52, 4.1.5", aashto="AASHTO LRFD, 5.10.8.2.4"))
def hook_cover_factor(side_cover: Millimetres, bar_diameter: Millimetres, earned: float) -> Ratio:
    """Side cover factor."""
    return np.where((side_cover >= 70) & (bar_diameter < 36), earned, 1.0)


def side_cover_factor(m: Detailing, earned: float) -> Ratio:
    """Earned only by a stated side cover, since it also needs cover to the hook's tail."""
    return either(
        np.isnan(m.hook_side_cover),
        lambda: np.ones(len(m)),
        lambda: hook_cover_factor(m.hook_side_cover, m.bar_diameter, earned),
    )


def ties_count(m: Detailing) -> Mask:
    """Under thin cover, ties round a hook at a member's end are compulsory and so earn nothing."""
    return m.hook_confined & (np.fmax(m.hook_side_cover, m.cover) >= 70)


def largest_lap(m: Detailing, clause: Clause) -> Limit:
    most = np.full(len(m), 36.0)
    name, against = phrase("Diameter of the lapped bar"), phrase("the {} that may be lapped")
    return Limit(name, m.bar_diameter, against, most, "mm", clause.source, m.lapped & (m.bar_diameter > most))


def distance_of(m: Detailing) -> Millimetres:
    return splitting_distance(m.cover, m.bar_diameter, m.spacing)


def confinement_of(m: Detailing) -> Ratio:
    return confinement(distance_of(m), m.transverse_index, m.bar_diameter)


def casting_of(m: Detailing) -> Ratio:
    return casting_factor(m.top_bar, coating_factor(m.epoxy, m.cover, m.spacing, m.bar_diameter))
