"""A second look at members whose worst readings are not the ones that count.

Steel does not grow back, and a later inspection may have looked at another place. The latest readings still
give the result, but a member that would fail on the others is not shown as passing.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from assessment.arrays import take
from assessment.corrosion import loss
from assessment.member.checks.running import worst_utilisation
from assessment.member.evidence.condition import Condition, cover_readings
from assessment.member.evidence.defects import defects_since_replacement
from assessment.member.evidence.history import Reading, at
from assessment.member.evidence.local_loss import broken_bars
from assessment.member.evidence.loss_series import CRACK, REPAIR, VISUAL, mean_losses
from assessment.member.properties.geometry import build_members, side_cover
from assessment.member.properties.members import Members
from assessment.messages import Column, Notes, message
from assessment.trace.equation import unrecorded
from assessment.units import DAYS_PER_YEAR, Array, Mask, Percent

_BROKEN = message("earlier-broken-bars", "the broken bars from before the repair")
_LOSS = message("more-loss", "more section loss, or a faster rate, than the readings that count")
_COVER = message("thinner-cover", "a thinner cover than the latest")
_STIRRUPS = message("earlier-stirrups", "the stirrups' loss from before the repair")
_SIDE_COVER = message(
    "side-cover", "the thin side cover that {spacing} leaves", spacing=Column("bar_spacing_mm")
)
_CROWDED = message("crowded-bars", "the bar spacing that the deepest cover would leave")
_CORE = message("weaker-core", "a weaker core than the latest")
_CRACK = message("wider-crack", "a wider crack than the latest")


class WorstCase(NamedTuple):
    watch: Notes
    readings: list[tuple[str, Reading]]
    """By inspection column, the readings behind the sentences."""


def _would_fail(what: str) -> str:
    return message(
        "fails-at-worst", "A check would fail on the worst that is on file, which includes {what}.", what=what
    )


def _only(reading: Reading, members: Mask) -> Reading:
    return Reading(reading.value, np.where(members, reading.row, -1))


def _bars_seen(condition: Condition) -> Mask:
    """A patch hides the bars and does not restore them, so its uncracked face cannot clear them."""
    series, seen = condition.corrosion.series, np.zeros(len(condition.members), bool)
    seen[series.member[~np.isin(series.source, (CRACK, VISUAL))]] = True
    return seen


def _greatest_losses(condition: Condition) -> dict[str, Reading]:
    """Gives the greatest mass loss that each kind of reading has shown."""
    history, m, seen = condition.history, condition.members, _bars_seen(condition)
    counted = np.where(seen[history.member], history.since_repair, history.since_replacement)
    found = {}
    for source, name in enumerate(loss.SOURCES):
        rows, means = mean_losses(history, m, source, counted)
        losses = np.full(len(counted), np.nan)
        losses[rows] = means
        found[name] = history.highest_ever(losses, counted)
    return found


def _carried(condition: Condition, mass_loss: Percent) -> Percent:
    """Carries a loss from the latest evidence to today, at the fastest rate that is on file."""
    corrosion, diameter = condition.corrosion, condition.members.bar_diameter
    years = (condition.history.today - corrosion.day) / DAYS_PER_YEAR
    # A flat trend takes the rate of the exposure, so one that barely rises must not do better.
    # Nor must a current that was measured before the loss was found.
    stale = (at(condition.history.day, corrosion.current.row) < corrosion.day) & (corrosion.mass_loss > 0)
    # A pit or a stirrup corrodes on, though a mean loss of zero gives it no rate.
    damage = condition.members.damage
    local = (damage.local_loss > 0).any(axis=1) | (damage.stirrup_loss > 0)
    doubted = (corrosion.rate_source == "trend") | stale | (local & (corrosion.rate_source == "none"))
    usual = np.where(doubted, loss.rate_from_exposure(condition.members.exposure), 0)
    growth = np.fmax.reduce([corrosion.rate, corrosion.trend, usual]) * years
    return loss.loss_from_penetration(loss.penetration(mass_loss, diameter) + growth, diameter)


class WorstOnFile:
    """The worst readings of each member, whether or not they are the ones that count."""

    @np.errstate(all="ignore")
    def __init__(self, condition: Condition) -> None:
        history, m, corrosion = condition.history, condition.members, condition.corrosion
        self.condition = condition
        self.cover = history.lowest_ever(*cover_readings(history))
        self.core = history.lowest_ever(history.column("core_strength_mpa"), history.since_replacement)
        self.stirrups = history.highest_ever(history.column("stirrup_loss_pct"), history.since_replacement)
        self.crack = history.highest_ever(history.column("crack_width_mm"), history.since_repair)
        self.side_cover = side_cover(condition.columns, m.bar_diameter)
        self.broken = np.where(
            _bars_seen(condition), m.damage.broken_bars, broken_bars(defects_since_replacement(history), m)
        )
        self.losses, series = _greatest_losses(condition), corrosion.series
        self.greatest = np.fmax.reduce([reading.value for reading in self.losses.values()])
        stated = series.source == REPAIR
        np.fmax.at(self.greatest, series.member[stated], series.mass_loss[stated])
        with unrecorded():
            self.mass_loss = np.fmax(corrosion.mass_loss, _carried(condition, self.greatest))
        self.differences = {
            _BROKEN: self.broken > m.damage.broken_bars,
            _LOSS: self.mass_loss > corrosion.mass_loss + 1e-6,
            _COVER: self.cover.value < m.cover,
            _STIRRUPS: np.isnan(m.damage.stirrup_loss) & (self.stirrups.value > 0),
            _SIDE_COVER: self.side_cover < m.cover,
            _CROWDED: m.face_cover > condition.columns["cover_mm"],
            _CORE: self.core.value < m.fck,
            _CRACK: self.crack.value > m.measured_crack,
        }
        self.differs: Mask = np.logical_or.reduce(list(self.differences.values()))

    @np.errstate(all="ignore")
    def members(self, rows: Array) -> Members:
        """Builds the members in these positions on the worst readings."""
        m = self.condition.members
        columns = {name: values[rows] for name, values in self.condition.columns.items()}
        cover = np.fmin(self.cover.value, np.where(self.differences[_SIDE_COVER], self.side_cover, np.nan))
        core, crack, deep = self.core.value[rows], self.crack.value[rows], m.face_cover[rows]
        stirrups = np.where(self.differences[_STIRRUPS], self.stirrups.value, m.damage.stirrup_loss)
        damage = replace(m.damage, broken_bars=self.broken, stirrup_loss=stirrups)
        with unrecorded():
            worst = build_members(columns, cover[rows], core, crack, deep, deep_at_sides=True)
        return replace(worst, damage=take(damage, rows), drawn=take(m.drawn or m, rows))


def worst_case(condition: Condition, sound: Mask) -> WorstCase:
    """`sound` marks the members that fail no check on the readings that count."""
    worst, fails = WorstOnFile(condition), np.zeros(len(sound), bool)
    if len(rows := np.flatnonzero(sound & worst.differs)):
        fails[rows] = worst_utilisation(worst.members(rows), worst.mass_loss[rows]) > 1
    causes = {what: fails & differs for what, differs in worst.differences.items()}
    readings = [
        *(
            (
                name,
                _only(
                    Reading(at(condition.history.column(name), row), row),
                    causes[_LOSS] & (value == worst.greatest),
                ),
            )
            for name, (value, row) in worst.losses.items()
        ),
        ("cover_mm", _only(worst.cover, causes[_COVER])),
        ("stirrup_loss_pct", _only(worst.stirrups, causes[_STIRRUPS])),
        ("core_strength_mpa", _only(worst.core, causes[_CORE])),
        ("crack_width_mm", _only(worst.crack, causes[_CRACK])),
    ]
    return WorstCase({_would_fail(what): members for what, members in causes.items()}, readings)
