"""Each member's mass loss on the assessment date, from its history."""

from dataclasses import dataclass

import numpy as np

from assessment.arrays import either
from assessment.corrosion import loss
from assessment.inputs.inspections import INSPECTIONS
from assessment.member.evidence.history import History, Reading, at, last_of_each
from assessment.member.evidence.loss_series import (
    REPAIR,
    SOURCE_NAMES,
    WEIGHED,
    Series,
    loss_series,
    reading_symbol,
    slight_points,
    some_points,
)
from assessment.member.properties.members import Members
from assessment.trace.equation import HOLDFAST, bind, equation, unrecorded
from assessment.units import DAYS_PER_YEAR, Array, Days, Mask, Millimetres, MillimetresPerYear, Percent, Years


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


@equation("w_i,m", HOLDFAST, solves="The local readings listed, averaged over all the bars")
def mean_of_bars(mean: Percent) -> Percent:
    """Mean loss of the bars."""
    return mean


def corrosion_of(history: History, m: Members) -> Corrosion:
    """A reading at one section lowers no loss that was found at another, or on the whole member."""
    series = _counted_series(history, m)
    if history.placed.any():
        read = np.logical_or.reduce([~np.isnan(history.column(name)) for name in loss.SOURCES])
        with unrecorded():
            for narrowed in history.of_each_place(read):
                series = _worse_series(history, m, series, _counted_series(narrowed, m))
    return _carried_series(history, m, series)


def _worse_series(history: History, m: Members, one: Series, other: Series) -> Series:
    worse = _carried_series(history, m, other).mass_loss > _carried_series(history, m, one).mass_loss
    kept = some_points(one, ~worse[one.member]), some_points(other, worse[other.member])
    joined = Series(*map(np.concatenate, zip(*kept, strict=True)))
    return some_points(joined, np.argsort(joined.member, kind="stable"))


def _counted_series(history: History, m: Members) -> Series:
    series = loss_series(history, m)
    slight = slight_points(history, series)
    if slight.any() and not slight.all():
        # Nor may slight readings lower the loss that the others would give today.
        with unrecorded():
            firm, every = (
                _carried_series(history, m, each) for each in (some_points(series, ~slight), series)
            )
        series = some_points(series, ~(slight & (firm.mass_loss > every.mass_loss)[series.member]))
    return series


def _carried_series(history: History, m: Members, series: Series) -> Corrosion:
    latest = np.full(len(m), -1)
    ends = np.flatnonzero(last_of_each(series.member))
    latest[series.member[ends]] = ends
    known, source, reading = latest >= 0, at(series.source, latest, -1), at(series.reading, latest)
    reading = bind(reading, reading_symbol(source))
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
        "current": lambda: loss.rate_from_current(
            bind(current.value, INSPECTIONS["corrosion_current_ua_cm2"].symbol)
        ),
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

    rate = bind(rate_of(*rates), "v")

    def today() -> Percent:
        direct = np.where(source >= REPAIR, WEIGHED, source)
        read = loss.measured_loss(direct, reading, m.bar_diameter, m.bar_area, m.face_cover)
        mean = at(series.mass_loss, latest)
        measured = either(abs(mean - read) > 1e-9, lambda: mean_of_bars(mean), lambda: read)
        depth = loss.carried_forward(
            loss.penetration(measured, m.bar_diameter), rate, elapsed_years(history.today - day)
        )
        carried = loss.loss_from_penetration(depth, m.bar_diameter)
        # The round trip through penetration must not nudge a reading across a model's threshold.
        unchanged = (rate == 0) | (day == history.today) | np.isnan(m.bar_diameter)
        carried[unchanged] = measured[unchanged]
        return carried

    mass_loss = bind(either(known, today, lambda: nothing), "w")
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
