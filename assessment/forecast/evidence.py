"""What each member's records say of the start and rate of its corrosion."""

import datetime
from dataclasses import dataclass
from itertools import pairwise
from math import isnan

import numpy as np

from assessment.corrosion import loss
from assessment.forecast.likelihood import CURRENT, ONLY_CORROSION, POTENTIAL, Observation
from assessment.forecast.priors import Prior, Profile, beside_loss, prior_of, scheduled_prior
from assessment.member.evidence.condition import Condition
from assessment.member.evidence.history import day_numbers
from assessment.member.evidence.indicators import ACTIVE_MV, CHLORIDE_THRESHOLDS, PASSIVE_MV, potentials
from assessment.member.evidence.loss_series import CRACK, REPAIR, VISUAL, mean_losses
from assessment.messages import Column, message
from assessment.trace.equation import unrecorded
from assessment.units import DAYS_PER_YEAR, Array, Years

_OF_THE_BAR = ("mass_loss_pct", "residual_diameter_mm")
ASSUMED_AGE, OLDEST_AGE = 30, 100
"""Of a member with no year_built, at its first reading: as it is forecast, and at the most."""
_NO_DAY = np.iinfo(np.int32).max
_SEEN = 4.0
"""Rust that is seen weighs as a potential that is all but certainly right."""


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


def _slices(owners: Array, count: int) -> list[slice]:
    """Gives each member's rows, from their sorted owners."""
    return [slice(*ends) for ends in pairwise(owners.searchsorted(np.arange(count + 1)).tolist())]


def _highest_of_each_day(ages: Years, values: Array) -> list[tuple[float, float]]:
    """The readings of one survey are not independent, and the worst place is the one that fails."""
    highest: dict[float, float] = {}
    for age, value in zip(ages.tolist(), values.tolist(), strict=True):
        if not isnan(value):
            highest[age] = max(highest.get(age, value), value)
    return sorted(highest.items())


def _without_earlier_signs(observations: list[Observation]) -> list[Observation]:
    """Beside a later measured loss, an early sign of corrosion would only make the rate look slower."""
    measured = max(
        (each.age for each in observations if each.kind in _OF_THE_BAR and each.value > 0), default=-np.inf
    )
    signs = (POTENTIAL, *ONLY_CORROSION)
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
        self._rows, self._points = _slices(self.owner, len(m)), _slices(series.member, len(m))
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
        days, day_of_row = np.unique(np.column_stack([self.owner, self.day]), axis=0, return_inverse=True)
        worst = np.full((len(days), len(loss.SOURCES)), np.nan)
        np.fmax.at(worst, day_of_row.ravel(), self.shown.T)
        self._worst = dict(zip(map(tuple, days.tolist()), worst.tolist(), strict=True))
        """By member and day: the most penetration that each kind of reading shows."""

    def of(self, member: int, assumed_age: int = ASSUMED_AGE) -> Evidence:
        """For a member whose cover and bar are known."""
        history, series = self.condition.history, self.condition.corrosion.series
        rows, points = self._rows[member], self._points[member]
        days, today, notes = series.day[points].tolist(), int(history.today), []
        first_day = days[0] if days else self.day[rows].min(initial=today)
        depths = self.penetration[points].tolist()
        corroded = (day for day, depth in zip(days, depths, strict=True) if depth > 0)
        stated = self._origin(member, min(corroded, default=_NO_DAY))
        origin = first_day - assumed_age * DAYS_PER_YEAR if stated is None else stated
        if not days:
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
        for day, source, depth in zip(days, series.source[points].tolist(), depths, strict=True):
            if source == REPAIR or day == history.restart[member]:
                left = depth
            else:
                kind, when = (
                    loss.SOURCES[CRACK if source == VISUAL else source],
                    (day - origin) / DAYS_PER_YEAR,
                )
                unseen = self.cracking[member] if kind == "corrosion_crack_mm" else 0.0
                losses.append(Observation(kind, when, depth, unseen))
                passed_over += [
                    Observation(other, when, value)
                    for other, value in zip(loss.SOURCES, self._worst[member, day], strict=True)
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
        surveys, profiles = _highest_of_each_day(ages, self.carbonated[rows]), self._profiles(rows, ages)
        if surveys or profiles:
            surveyed, carbonated = np.array(surveys).reshape(-1, 2).T
            prior = prior_of(exposure, cover, profiles, carbonated, surveyed)
        else:
            prior = scheduled_prior(exposure, cover)
        if not losses:
            return prior
        drawn, corroded = self.condition.columns["cover_mm"][member], [x for x in losses if x.value > left]
        first = corroded[0] if corroded else losses[-1]
        return beside_loss(prior, exposure, cover if isnan(drawn) else drawn, first.age, bool(corroded))

    def _origin(self, member: int, before: int) -> int | None:
        """The day of the last repair or of construction, if that is known and `before` any loss."""
        history, built = self.condition.history, self.condition.columns["year_built"][member]
        if history.repair[member] >= 0:
            return int(history.restart[member])
        if not isnan(built) and (day := int(day_numbers(datetime.date(int(built), 1, 1)))) < before:
            return day
        return None

    def _indirect(self, rows: slice, ages: Years) -> list[Observation]:
        found = [Observation(CURRENT, age, rate) for age, rate in _highest_of_each_day(ages, self.rate[rows])]
        for age, negated in _highest_of_each_day(ages, -self.potential[rows]):
            if not ACTIVE_MV <= -negated < PASSIVE_MV:
                found.append(Observation(POTENTIAL, age, 1 if -negated < ACTIVE_MV else -1))
        return found

    def _profiles(self, rows: slice, ages: Years) -> list[Profile]:
        """Those of the latest survey."""
        content, depth, place = self.chloride[rows], self.depth[rows], self.place[rows]
        if not np.count_nonzero(sampled := ~np.isnan(content) & (ages > 0)):
            return []
        age = ages[sampled].max(initial=0)
        sampled &= ages == age
        groups = (sampled & (place == name) for name in set(place[sampled]))
        return [Profile(age, depth[group], content[group]) for group in groups]
