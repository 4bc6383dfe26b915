"""Each member's mass loss on the assessment date, from its history."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from assessment.arrays import either
from assessment.corrosion import loss
from assessment.member.history import History, Reading, at, last_of_each
from assessment.member.state import Members
from assessment.trace.equation import HOLDFAST, equation, unrecorded
from assessment.units import DAYS_PER_YEAR, Array, Days, Mask, Millimetres, MillimetresPerYear, Percent, Years

REPAIR = len(loss.SOURCES)
SOURCE_NAMES = np.array([*loss.SOURCES, "repair", "none"], dtype=object)


class Series(NamedTuple):
    """One point for each inspection that measured section loss since the last repair, by member and date."""

    member: Array
    day: Array
    source: Array
    """A position in SOURCE_NAMES."""
    reading: Array
    mass_loss: Percent
    row: Array
    """The position in the inspections, or -1 for a repair."""


@dataclass(frozen=True)
class Corrosion:
    mass_loss: Percent
    """Zero where there is no evidence."""
    source: Array
    day: Array
    reading: Array
    row: Array
    rate: MillimetresPerYear
    rate_source: Array
    trend: MillimetresPerYear
    """Whether or not it gives the rate; NaN with fewer than two inspections."""
    current: Reading
    series: Series

    @property
    def known(self) -> Mask:
        return self.source != "none"


def loss_series(history: History, m: Members) -> Series:
    readings = np.array([history.column(name) for name in loss.SOURCES], dtype=float)
    rows = np.flatnonzero(history.since_repair & ~np.isnan(readings).all(axis=0))
    source = np.isnan(readings[:, rows]).argmin(axis=0)
    member, reading = history.member[rows], readings[source, rows]
    with unrecorded():
        measured = loss.measured_loss(
            source, reading, m.bar_diameter[member], m.bar_area[member], m.cover[member]
        )

    repairs = history.records.repairs
    stated = repairs["mass_loss_pct"].to_numpy(dtype=float)
    left = at(
        np.where(np.isnan(stated) & (repairs["kind"] == "replacement").to_numpy(), 0, stated), history.repair
    )
    repaired = np.flatnonzero(~np.isnan(left))
    from_repairs = (
        repaired,
        history.restart[repaired],
        np.full(len(repaired), REPAIR),
        left[repaired],
        left[repaired],
        np.full(len(repaired), -1),
    )
    from_inspections = member, history.day[rows], source, reading, measured, rows
    points = Series(*map(np.concatenate, zip(from_inspections, from_repairs, strict=True)))

    order = np.lexsort((points.mass_loss, -points.source, points.day, points.member))
    order = order[last_of_each(points.member[order], points.day[order], points.source[order] == REPAIR)]
    # On the day of a repair, the worse of what it left and what was read counts.
    order = order[np.lexsort((points.mass_loss[order], points.day[order], points.member[order]))]
    order = order[last_of_each(points.member[order], points.day[order])]
    return Series(*(values[order] for values in points))


@equation(
    "v",
    HOLDFAST,
    solves="Least-squares slope of penetration on time, over the readings listed, from the last zero on",
)
def trend(series: Series, bar_diameter: Millimetres) -> MillimetresPerYear:
    """Corrosion rate from the trend of the inspections."""
    count, member = len(bar_diameter), series.member
    depth = loss.penetration(series.mass_loss, bar_diameter[member])
    # Years in which corrosion had not started would flatten the slope.
    start = np.full(count, -np.inf)
    np.maximum.at(start, member[depth == 0], series.day[depth == 0])
    kept = series.day >= start[member]
    member, years, depth = member[kept], series.day[kept] / DAYS_PER_YEAR, depth[kept]

    def total(values: Array) -> Array:
        return np.bincount(member, values, count)

    def centred(values: Array) -> Array:
        return values - (total(values) / total(np.ones(len(member))))[member]

    years = centred(years)
    # Rounding keeps equal readings from showing a slope made of floating-point error.
    return np.round(total(years * centred(depth)) / total(years**2), 12)


@equation("t", HOLDFAST)
def elapsed_years(days: Days) -> Years:
    """Time from the reading to the assessment date."""
    return days / DAYS_PER_YEAR


def corrosion_of(history: History, m: Members) -> Corrosion:
    series = loss_series(history, m)
    latest = np.full(len(m), -1)
    ends = np.flatnonzero(last_of_each(series.member))
    latest[series.member[ends]] = ends
    known, source, reading = latest >= 0, at(series.source, latest, -1), at(series.reading, latest)
    day = at(series.day.astype(float), latest)
    current = history.highest(history.column("corrosion_current_ua_cm2"))
    with unrecorded():
        slope = trend(series, m.bar_diameter)
    rate_source = np.select(
        [~known, ~np.isnan(current.value), slope > 0, at(series.mass_loss, latest) > 0],
        ["none", "current", "trend", "exposure"],
        "none",
    ).astype(object)

    nothing = np.zeros(len(m))
    rates = {
        "current": lambda: loss.rate_from_current(current.value),
        "trend": lambda: trend(series, m.bar_diameter),
        # With no exposure the measured loss can still show a failure; the member is incomplete.
        "exposure": lambda: either(
            m.exposure == "", lambda: nothing, lambda: loss.rate_from_exposure(m.exposure)
        ),
    }

    def rate_of(*names: str) -> MillimetresPerYear:
        return (
            either(rate_source == names[0], rates[names[0]], lambda: rate_of(*names[1:]))
            if names
            else nothing
        )

    rate = rate_of(*rates)

    def today() -> Percent:
        measured = loss.measured_loss(
            np.where(source == REPAIR, 0, source), reading, m.bar_diameter, m.bar_area, m.cover
        )
        depth = loss.carried_forward(
            loss.penetration(measured, m.bar_diameter), rate, elapsed_years(history.today - day)
        )
        carried = loss.loss_from_penetration(depth, m.bar_diameter)
        # The round trip through penetration must not nudge a reading across a model's threshold.
        unchanged = (rate == 0) | (day == history.today)
        carried[unchanged] = measured[unchanged]
        return carried

    mass_loss = either(known, today, lambda: nothing)
    return Corrosion(
        mass_loss,
        SOURCE_NAMES[source],
        day,
        reading,
        at(series.row, latest, -1),
        rate,
        rate_source,
        slope,
        current,
        series,
    )
