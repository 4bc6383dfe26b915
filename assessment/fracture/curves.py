"""Measured load-CMOD curves, made ready for the inverse analysis (Kwon et al. 2010, section 3.2)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.ndimage import uniform_filter1d

from assessment.messages import message
from assessment.units import Millimetres, Newtons

POINTS_TO_PEAK = 7
POINTS_PAST_PEAK = 13
_MOST_STATES = 2000


class Curve(NamedTuple):
    """In order of rising CMOD."""

    cmod: Millimetres
    load: Newtons

    def at(self, cmod: Millimetres) -> Newtons:
        return PchipInterpolator(np.r_[0, self.cmod], np.r_[0, self.load])(cmod)

    @property
    def peak_cmod(self) -> float:
        """A dense record is smoothed first, so that noise does not move the peak along its flat top."""
        near_peak = np.count_nonzero(self.load >= 0.9 * self.load.max())
        return float(self.cmod[uniform_filter1d(self.load, 2 * (near_peak // 8) + 1).argmax()])


def loading_envelope(cmod: Millimetres, load: Newtons) -> Curve:
    """The readings of one specimen, in recorded order, less its unloading loops and any before zero."""
    jitter = 0.002 * cmod.max()
    kept = (cmod > 0) & (cmod >= 0.98 * np.maximum.accumulate(cmod) - jitter)
    distinct, index = np.unique(cmod[kept], return_inverse=True)
    return Curve(distinct, np.bincount(index, load[kept]) / np.bincount(index))


def shortcoming(curve: Curve) -> str:
    """Why a curve cannot show a softening law, if it cannot."""
    if curve.cmod.size < 10:
        return message("curve.few_readings", "has fewer than 10 readings at rising CMOD")
    if curve.load.max() <= 0:
        return message("curve.no_load", "has no positive load")
    before, after = curve.cmod < curve.peak_cmod, curve.cmod > curve.peak_cmod
    if before.sum() < 3 or after.sum() < 6:
        return message("curve.few_near_peak", "needs at least 3 readings before its peak and 6 after it")
    if curve.load[after].min() > 0.7 * curve.load.max():
        return message("curve.ends_early", "ends before the load has fallen to 70 % of its peak")
    if np.unique(reduce(curve).cmod).size < 10:
        return message("curve.bunched", "has its readings bunched in too few places")
    return ""


def average(companions: Sequence[Curve]) -> Curve:
    """Mean CMOD and mean load at equal fracture state, which is CMOD over the specimen's own CMOD at peak.

    Peak is averaged with peak, which a mean at equal CMOD would blunt. It ends with the shortest record.
    """
    if len(companions) == 1:
        return companions[0]
    peaks = [curve.peak_cmod for curve in companions]
    own_states = [curve.cmod / peak for curve, peak in zip(companions, peaks, strict=True)]
    end = min(states[-1] for states in own_states)
    states = np.unique(np.concatenate(own_states))
    states = states[states <= end]
    states = np.union1d(states[:: 1 + states.size // _MOST_STATES], (1, end))
    load = sum(curve.at(states * peak) for curve, peak in zip(companions, peaks, strict=True))
    return Curve(states * np.mean(peaks), np.asarray(load) / len(companions))


def reduce(curve: Curve) -> Curve:
    """Twenty points: evenly spaced up to the peak, and in geometric progression past it.

    A sparse record gives its nearest readings, and so perhaps fewer: a point interpolated on a chord
    would lie off the curve, and bias the tensile strength.
    """
    peak = curve.peak_cmod
    rising = np.linspace(0, peak, POINTS_TO_PEAK + 1)
    knots = np.concatenate([rising[:-1], np.geomspace(peak, curve.cmod[-1], POINTS_PAST_PEAK + 1)])
    points = [_point_near(curve, at, reach) for at, reach in zip(knots[1:], np.diff(knots), strict=True)]
    return Curve(*np.unique(points, axis=0).T)


def _point_near(curve: Curve, at: float, reach: float) -> tuple[float, float]:
    """A parabola through the readings nearby averages their noise without cutting the corner of the curve."""
    nearest = np.abs(curve.cmod - at).argmin()
    distance = (curve.cmod - curve.cmod[nearest]) / reach
    near = np.abs(distance) < 1
    if near.sum() < 5:
        return curve.cmod[nearest], curve.load[nearest]
    weight = np.sqrt(1 - distance[near] ** 2)
    terms = np.vander(distance[near], 3) * weight[:, None]
    return curve.cmod[nearest], np.linalg.lstsq(terms, curve.load[near] * weight)[0][-1]
