"""What is believed of the start and rate of corrosion before any section loss is measured."""

from collections.abc import Sequence
from functools import lru_cache
from math import inf, log, log1p, sqrt
from typing import NamedTuple

import numpy as np
from scipy.special import erfcinv

from assessment.corrosion import carbonation, chloride
from assessment.corrosion.loss import EXPOSURE_RATES
from assessment.units import Array, Millimetres, Years

CRITICAL_CHLORIDE = 0.6
"""In % of cement mass: the mean of fib Bulletin 34."""
_BACKGROUND = 0.2
"""Its lower bound. A profile that stays under it may show no more than the chloride of the mix."""

_RATE_COV = {
    "XC1": 0.65, "XC2": 0.65, "XC3": 0.65, "XC4": 0.9, "XD1": 0.6,
    "XD2": 0.9, "XD3": 0.6, "XS1": 0.6, "XS2": 0.6, "XS3": 0.9,
}  # fmt: skip
_FIELD_CHLORIDE_RATE = 0.0103, 2.21
_SURFACE_CHLORIDE = {"XD1": 1.0, "XD2": 2.0, "XD3": 3.0, "XS1": 1.5, "XS2": 3.0, "XS3": 4.0}
_OTHER_SURFACE_CHLORIDE = 2.0
_HUMIDITY = {"XC1": 0.65, "XC2": 0.9, "XC3": 0.75}
_OTHER_HUMIDITY = 0.8
# fib Bulletin 34's means for Portland cement: w/c 0.45 under chlorides, 0.55 for carbonation.
_MIGRATION, _AGEING, _TEST_AGE = 315.4, 0.3, 0.0767
_CARBONATION = 2 * (1.25 * 9.8 * 315.4 + 315.5) * 0.00082
_SPREAD_BY_EXPOSURE, SPREAD_BY_READING = 1.0, 0.6
_EARLIEST, _LATEST = 0.5, 300.0
_TENTH_SCORE = 1.2816
_LEAST_START_SHARE = 0.25


class Lognormal(NamedTuple):
    median: float
    spread: float
    """The standard deviation of the logarithm."""

    @classmethod
    def of(cls, mean: float, cov: float) -> "Lognormal":
        return cls(mean / sqrt(1 + cov**2), sqrt(log1p(cov**2)))

    def score(self, values: Array) -> Array:
        return Lognormals(*np.array(self)).score(values)


class Lognormals(NamedTuple):
    """Those of several members, a row for each."""

    median: Array
    spread: Array

    @classmethod
    def of(cls, each: Sequence[Lognormal]) -> "Lognormals":
        return cls(*np.array(each).T[..., None])

    def score(self, values: Array) -> Array:
        with np.errstate(divide="ignore"):
            return (np.log(values) - np.log(self.median)) / self.spread


class Prior(NamedTuple):
    start: Lognormal
    """Years from construction or the last repair."""
    rate: Lognormal
    """Millimetres of radius a year."""


class Profile(NamedTuple):
    """The chloride samples of one place on one day, in % of cement mass."""

    age: float
    depth: Millimetres
    content: Array


def _chloride_by_exposure(exposure: str, cover: float) -> float:
    if exposure and exposure not in _SURFACE_CHLORIDE:
        return inf
    front = erfcinv(CRITICAL_CHLORIDE / _SURFACE_CHLORIDE.get(exposure, _OTHER_SURFACE_CHLORIDE))
    return float(((cover / (2 * front)) ** 2 / (_MIGRATION * _TEST_AGE**_AGEING)) ** (1 / (1 - _AGEING)))


def _chloride_by_fit(cover: float, profile: Profile) -> float:
    fit = chloride.fit_profile(profile.depth, profile.content, profile.age)
    if fit.fitted and fit.initial < CRITICAL_CHLORIDE < fit.surface:
        front = erfcinv((CRITICAL_CHLORIDE - fit.initial) / (fit.surface - fit.initial))
        return float((cover / (2 * front)) ** 2 / fit.diffusion)
    return inf


def _chloride_by_samples(exposure: str, cover: float, profile: Profile) -> float:
    """Fick's law drawn through the samples nearest the bar, and any past it that are already critical."""
    distance = abs(profile.depth - cover)
    used = (distance == distance.min()) | ((profile.depth >= cover) & (profile.content >= CRITICAL_CHLORIDE))
    depth, content = np.maximum(profile.depth[used], chloride.SKIN), np.maximum(profile.content[used], 0.01)
    surface = max(_SURFACE_CHLORIDE.get(exposure, _OTHER_SURFACE_CHLORIDE), 1.25 * profile.content.max())
    fronts = erfcinv(content / surface) / erfcinv(CRITICAL_CHLORIDE / surface)
    return float((profile.age * (fronts * cover / depth) ** 2).min())


def _chloride_start(exposure: str, cover: float, profiles: list[Profile]) -> Lognormal:
    expected = Lognormal(_chloride_by_exposure(exposure, cover), _SPREAD_BY_EXPOSURE)

    def by_reading(profile: Profile) -> Lognormal:
        # A fit alone would give a surface just above the critical content longer than a clean one.
        years = min(_chloride_by_fit(cover, profile), _chloride_by_samples(exposure, cover, profile))
        found = Lognormal(years, SPREAD_BY_READING)
        # A clean profile says only that the front has not come yet.
        return max(found, expected) if profile.content.max() < _BACKGROUND else found

    return min(map(by_reading, profiles), default=expected)


def _carbonation_start(exposure: str, cover: float, depths: Millimetres, ages: Years) -> Lognormal:
    if len(depths) and (fit := carbonation.fit_depths(depths, ages)).fitted:
        return Lognormal(float(carbonation.age_at_depth(cover, fit.coefficient)), SPREAD_BY_READING)
    dryness = ((1 - _HUMIDITY.get(exposure, _OTHER_HUMIDITY) ** 5) / (1 - 0.65**5)) ** 2.5
    return Lognormal(cover**2 / (dryness * _CARBONATION), _SPREAD_BY_EXPOSURE)


def _earlier(*starts: Lognormal) -> Lognormal:
    """With the earliest median, and wide enough to have the earliest tenth too."""
    least = min(starts)
    median = min(max(least.median, _EARLIEST), _LATEST)
    if not _EARLIEST <= least.median <= _LATEST:
        return Lognormal(median, least.spread)
    return Lognormal(median, max(each.spread - log(each.median / median) / _TENTH_SCORE for each in starts))


def prior_of(
    exposure: str, cover: float, profiles: list[Profile], carbonated: Millimetres, ages: Years
) -> Prior:
    """Whichever of chloride and carbonation reaches the bars first governs."""
    salted = _chloride_start(exposure, cover, profiles)
    # Carbonation that arrives first does not slow the corrosion that chloride brings.
    if not exposure or (salted.median < _LATEST and exposure not in _SURFACE_CHLORIDE):
        rate = Lognormal.of(*_FIELD_CHLORIDE_RATE)
    else:
        # X0's tabled rate is zero, which no reading could overturn.
        like = "XC1" if exposure == "X0" else exposure
        rate = Lognormal.of(EXPOSURE_RATES[like], _RATE_COV[like])
    return Prior(_earlier(salted, _carbonation_start(exposure, cover, carbonated, ages)), rate)


@lru_cache(1024)
def scheduled_prior(exposure: str, cover: float) -> Prior:
    """With no reading of chloride or carbonation. Many members share one."""
    return prior_of(exposure, cover, [], np.empty(0), np.empty(0))


def beside_loss(prior: Prior, exposure: str, drawn_cover: float, age: float, corroded: bool) -> Prior:
    """For a member whose section loss was measured at `age`.

    An earlier start would spread that loss over more years, so that more chloride, deeper carbonation or
    less cover would buy a slower rate. They may bring the start forward from the schedule's to `age` only.
    Nor can they put it off once the bar has `corroded`.
    """
    scheduled = scheduled_prior(exposure, drawn_cover).start
    # With a start long past, a small loss would pass for a crawl and look safer than none.
    scheduled = scheduled._replace(median=max(scheduled.median, _LEAST_START_SHARE * age))
    median = max(prior.start.median, min(scheduled.median, age))
    unmoved = corroded and median >= scheduled.median
    return prior._replace(start=scheduled if unmoved else Lognormal(median, prior.start.spread))
