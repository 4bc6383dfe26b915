"""Each member's readings, and how likely they are for a given start and rate of corrosion."""

import datetime
from dataclasses import dataclass
from math import isnan, log
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtri

from assessment.corrosion import loss
from assessment.forecast.priors import Prior, Profile, beside_loss, prior_of
from assessment.member.evidence.condition import Condition
from assessment.member.evidence.history import day_numbers
from assessment.member.evidence.indicators import ACTIVE_MV, CHLORIDE_THRESHOLDS, PASSIVE_MV, potentials
from assessment.member.evidence.loss_series import CRACK, REPAIR, VISUAL, mean_losses
from assessment.messages import Column, message
from assessment.trace.equation import unrecorded
from assessment.units import DAYS_PER_YEAR, Array, Years

CURRENT, POTENTIAL = "corrosion_current_ua_cm2", "half_cell_mv"
ERRORS = {
    "mass_loss_pct": (0.15, 0.02),
    "residual_diameter_mm": (0.25, 0.1),
    "pit_depth_mm": (0.4, 0.05),
    "corrosion_crack_mm": (0.6, 0.03),
    CURRENT: (0.7, 0.001),
}
"""The standard deviation of ln(value + floor), and that floor, in mm of radius (a year, for a current)."""
_ONLY_CORROSION = ("pit_depth_mm", "corrosion_crack_mm")
"""However small, a reading of these is not the error of measuring a sound bar."""
_OF_THE_BAR = ("mass_loss_pct", "residual_diameter_mm")
_IMPOSSIBLE = -50.0
ASSUMED_AGE, OLDEST_AGE = 30, 100
"""Of a member with no year_built, at its first reading: as it is forecast, and at the most."""
_NO_DAY = np.iinfo(np.int32).max
POTENTIAL_RIGHT = 0.8
_POTENTIAL_SCORE = float(ndtri(POTENTIAL_RIGHT))
_SEEN = 4.0
"""Rust that is seen weighs as a potential that is all but certainly right."""


SINGLE = np.float32
"""Grids and fans are worked in single precision, which is quicker and has digits to spare."""
_STEPS, _FURTHEST = 128, 96
_LOG_SHARES = log_ndtr(-np.arange(-_FURTHEST, _FURTHEST, 1 / _STEPS)).astype(SINGLE)


def _log_share_above(scores: Array) -> Array:
    """Looks up the normal distribution's tail, which would take ten times as long to work out."""
    return _LOG_SHARES.take((scores * _STEPS + (_FURTHEST * _STEPS + 0.5)).astype(np.intp), mode="clip")


class Observation(NamedTuple):
    kind: str
    age: float
    value: float
    """A penetration; a rate for a current; 1 for an active potential and -1 for a passive one."""
    unseen: float = 0.0
    """The penetration below which this kind of reading shows nothing."""

    def _errors(self, start: Years, rate: Array, left: float) -> Array:
        """Gives the standard errors by which the true value exceeds the reading."""
        age, (error, floor) = float(self.age), ERRORS[self.kind]
        # Python's floats keep the arrays' precision. Grids are large, so the work is done in place.
        if self.kind == CURRENT:
            found = rate * (start < age) + floor
        else:
            found = rate * np.maximum(age - start, 0)
            found += float(left + floor)
        np.log(found, out=found)
        found -= log((self.value or self.unseen) + floor)
        found *= 1 / error
        return found

    def miss(self, start: Years, rate: Array, left: float) -> Array:
        """Gives the standard errors by which the reading is missed."""
        if self.kind == POTENTIAL:
            return np.zeros(start.shape)
        errors = self._errors(start, rate, left)
        return np.maximum(errors, 0) if self.value == 0 else abs(errors)

    def log_likelihood(self, start: Years, rate: Array, left: float) -> Array:
        if self.kind == POTENTIAL:
            return log_ndtr(np.where(start < float(self.age), 1, -1) * self.value * _POTENTIAL_SCORE)
        found = self._errors(start, rate, left)
        if self.value == 0:
            return _log_share_above(found)
        found *= found
        found *= -0.5
        if self.kind in _ONLY_CORROSION and left == 0:
            found += SINGLE(_IMPOSSIBLE) * (start >= float(self.age))
        return found

    def weigh(self, start: Years, rate: Array, left: float) -> tuple[Array, Array]:
        """The log-likelihood, and by how many standard errors the reading is missed."""
        return self.log_likelihood(start, rate, left), self.miss(start, rate, left)


@dataclass(frozen=True)
class Evidence:
    """Ages are years from construction or the last repair."""

    prior: Prior
    observations: list[Observation]
    age: float
    """On the assessment date."""
    left: float = 0.0
    """The penetration that the last repair left."""
    notes: tuple[str, ...] = ()
    cracking: float = 0.0
    """The penetration at which the cover cracks."""
    age_assumed: bool = False
    passed_over: tuple[Observation, ...] = ()
    """Readings of section loss that show more than the better trusted one of their day."""


def _between(owners: Array, member: int) -> slice:
    return slice(*owners.searchsorted([member, member + 1]).tolist())


def _highest_of_each_day(ages: Years, values: Array) -> tuple[Years, Array]:
    """The readings of one survey are not independent, and the worst place is the one that fails."""
    highest: dict[float, float] = {}
    for age, value in zip(ages.tolist(), values.tolist(), strict=True):
        if not isnan(value):
            highest[age] = max(highest.get(age, value), value)
    days = sorted(highest)
    return np.array(days), np.array([highest[day] for day in days])


def _without_earlier_signs(observations: list[Observation]) -> list[Observation]:
    """Beside a later measured loss, an early sign of corrosion would only make the rate look slower."""
    measured = max(
        (each.age for each in observations if each.kind in _OF_THE_BAR and each.value > 0), default=-np.inf
    )
    signs = (POTENTIAL, *_ONLY_CORROSION)
    return [
        each for each in observations if not (each.kind in signs and each.value > 0 and each.age < measured)
    ]


class Readings:
    """The readings of a batch, arranged to be taken a member at a time."""

    def __init__(self, condition: Condition) -> None:
        self.condition = condition
        history, m, series = condition.history, condition.members, condition.corrosion.series
        rows = np.flatnonzero(history.since_repair)
        rows = rows[np.argsort(history.member[rows], kind="stable")]
        self.owner, self.day = history.member[rows], history.day[rows]
        self.potential = potentials(history)[rows]
        self.carbonated = history.column("carbonation_mm")[rows]
        self.place, self.depth = history.column("location")[rows], history.column("chloride_depth_mm")[rows]
        self.chloride = CHLORIDE_THRESHOLDS["chloride_pct_cement"] * np.fmax.reduce(
            [history.column(name)[rows] / limit for name, limit in CHLORIDE_THRESHOLDS.items()]
        )
        with unrecorded():
            self.rate = loss.rate_from_current(history.column(CURRENT)[rows])
            self.penetration = loss.penetration(series.mass_loss, m.bar_diameter[series.member])
            self.cracking = loss.penetration(
                loss.loss_at_cracking(m.face_cover, m.bar_diameter), m.bar_diameter
            )
            self.shown = np.full((len(loss.SOURCES), len(rows)), np.nan)
            for source in range(len(loss.SOURCES)):
                lost = np.full(len(history.member), np.nan)
                read, means = mean_losses(history, m, source, history.since_repair)
                lost[read] = means
                self.shown[source] = loss.penetration(lost[rows], m.bar_diameter[self.owner])
        self.cover, self.unmeasured = condition.protecting_cover, condition.defects.bars_unmeasured
        self.signs = condition.defects.signs[rows]

    def of(self, member: int, assumed_age: int = ASSUMED_AGE) -> Evidence:
        """For a member whose cover and bar are known."""
        history, series = self.condition.history, self.condition.corrosion.series
        rows, points = _between(self.owner, member), _between(series.member, member)
        days, today, notes = series.day[points], int(history.today), []
        first_day = days[0] if len(days) else self.day[rows].min(initial=today)
        stated = self._origin(member, days[self.penetration[points] > 0].min(initial=_NO_DAY))
        origin = first_day - assumed_age * DAYS_PER_YEAR if stated is None else stated
        if not len(days):
            notes.append(
                message(
                    "forecast-unmeasured",
                    "From typical figures: no section loss has been measured, "
                    "so the member stays incomplete.",
                )
            )
        if stated is None:
            notes.append(
                message(
                    "age-assumed",
                    "No {built} before the first reading: an age of {age} years is assumed.",
                    built=Column("year_built"),
                    age=assumed_age,
                )
            )
        ages = (self.day[rows] - origin) / DAYS_PER_YEAR
        losses, passed_over, left = [], [], 0.0
        for day, source, depth in zip(
            days.tolist(), series.source[points].tolist(), self.penetration[points].tolist(), strict=True
        ):
            if source == REPAIR or day == history.restart[member]:
                left = depth
            else:
                kind, when = (
                    loss.SOURCES[CRACK if source == VISUAL else source],
                    (day - origin) / DAYS_PER_YEAR,
                )
                unseen = self.cracking[member] if kind == "corrosion_crack_mm" else 0.0
                losses.append(Observation(kind, when, depth, unseen))
                worst = np.fmax.reduce(self.shown[:, rows][:, self.day[rows] == day], axis=1).tolist()
                passed_over += [
                    Observation(other, when, value)
                    for other, value in zip(loss.SOURCES, worst, strict=True)
                    if other != kind and value > depth
                ]
        started = []
        if self.unmeasured[member]:
            notes.append(
                message(
                    "forecast-may-be-late",
                    "Signs of corrosion were seen after the last measurement, so these years may be late.",
                )
            )
            # Beside a measured loss, an earlier start would only make the rate look slower.
            if not any(each.value > 0 for each in losses):
                started.append(Observation(POTENTIAL, ages[self.signs[rows]].max(), _SEEN))
        if history.repair[member] >= 0 and origin not in days[:1]:
            notes.append(
                message(
                    "forecast-repair-unstated", "The repair states no loss, so it is taken to have left none."
                )
            )
        return Evidence(
            self._prior(member, rows, ages, losses, left),
            _without_earlier_signs(self._indirect(rows, ages) + started + losses),
            float(today - origin) / DAYS_PER_YEAR,
            left,
            tuple(notes),
            self.cracking[member],
            stated is None,
            tuple(passed_over),
        )

    def _prior(self, member: int, rows: slice, ages: Years, losses: list[Observation], left: float) -> Prior:
        exposure, cover = self.condition.members.exposure[member], self.cover[member]
        surveyed, carbonated = _highest_of_each_day(ages, self.carbonated[rows])
        prior = prior_of(exposure, cover, self._profiles(rows, ages), carbonated, surveyed)
        if not losses:
            return prior
        drawn, corroded = self.condition.columns["cover_mm"][member], [x for x in losses if x.value > left]
        first = corroded[0] if corroded else losses[-1]
        return beside_loss(prior, exposure, cover if np.isnan(drawn) else drawn, first.age, bool(corroded))

    def _origin(self, member: int, before: int) -> int | None:
        """The day of the last repair or of construction, if that is known and `before` any loss."""
        history, built = self.condition.history, self.condition.columns["year_built"][member]
        if history.repair[member] >= 0:
            return int(history.restart[member])
        if not np.isnan(built) and (day := int(day_numbers(datetime.date(int(built), 1, 1)))) < before:
            return day
        return None

    def _indirect(self, rows: slice, ages: Years) -> list[Observation]:
        rates = zip(*_highest_of_each_day(ages, self.rate[rows]), strict=True)
        found = [Observation(CURRENT, age, rate) for age, rate in rates]
        days, negated = _highest_of_each_day(ages, -self.potential[rows])
        for age, lowest in zip(days, -negated, strict=True):
            if not ACTIVE_MV <= lowest < PASSIVE_MV:
                found.append(Observation(POTENTIAL, age, 1 if lowest < ACTIVE_MV else -1))
        return found

    def _profiles(self, rows: slice, ages: Years) -> list[Profile]:
        """Those of the latest survey."""
        content, depth, place = self.chloride[rows], self.depth[rows], self.place[rows]
        if not (sampled := ~np.isnan(content) & (ages > 0)).any():
            return []
        age = ages[sampled].max(initial=0)
        sampled &= ages == age
        groups = (sampled & (place == name) for name in set(place[sampled]))
        return [Profile(age, depth[group], content[group]) for group in groups]
