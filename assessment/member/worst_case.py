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
from assessment.messages import Column, Notes, message
from assessment.trace.equation import unrecorded
from assessment.units import DAYS_PER_YEAR, Mask, Percent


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
    usual = np.where(corrosion.rate_source == "trend", loss.rate_from_exposure(condition.members.exposure), 0)
    growth = np.fmax.reduce([corrosion.rate, corrosion.trend, usual]) * years
    return loss.loss_from_penetration(loss.penetration(mass_loss, diameter) + growth, diameter)


def _second_look(condition: Condition, sound: Mask) -> WorstCase:
    history, m, corrosion = condition.history, condition.members, condition.corrosion
    covers, lasting = cover_readings(history)
    thin = history.lowest_ever(covers, lasting)
    core = history.lowest_ever(history.column("core_strength_mpa"), history.since_replacement)
    stirrups = history.highest_ever(history.column("stirrup_loss_pct"), history.since_replacement)
    broken = np.where(
        _bars_seen(condition), m.damage.broken_bars, broken_bars(defects_since_replacement(history), m)
    )
    still_broken = broken > m.damage.broken_bars
    patched_over = np.isnan(m.damage.stirrup_loss) & (stirrups.value > 0)
    crack = history.highest_ever(history.column("crack_width_mm"), history.since_repair)
    losses, series = _greatest_losses(condition), corrosion.series
    greatest = np.fmax.reduce([reading.value for reading in losses.values()])
    stated = series.source == REPAIR
    np.fmax.at(greatest, series.member[stated], series.mass_loss[stated])
    mass_loss = np.fmax(corrosion.mass_loss, _carried(condition, greatest))

    lost, thinner = mass_loss > corrosion.mass_loss + 1e-6, thin.value < m.cover
    weaker, wider = core.value < m.fck, crack.value > m.measured_crack
    side = side_cover(condition.columns, m.bar_diameter)
    tight, crowded = side < m.cover, m.face_cover > condition.columns["cover_mm"]
    rows = np.flatnonzero(
        sound & (lost | thinner | weaker | wider | tight | crowded | patched_over | still_broken)
    )
    fails = np.zeros(len(m), bool)
    if len(rows):
        columns = {name: values[rows] for name, values in condition.columns.items()}
        least = np.where(tight, np.fmin(thin.value, side), thin.value)
        worst = build_members(
            columns, least[rows], core.value[rows], crack.value[rows], m.face_cover[rows], deep_at_sides=True
        )
        damage = replace(
            m.damage,
            broken_bars=broken,
            stirrup_loss=np.where(patched_over, stirrups.value, m.damage.stirrup_loss),
        )
        drawn = take(m.drawn or m, rows)
        fails[rows] = (
            worst_utilisation(replace(worst, damage=take(damage, rows), drawn=drawn), mass_loss[rows]) > 1
        )

    watch = {
        message("earlier-broken-bars", "the broken bars from before the repair"): still_broken,
        message("more-loss", "more section loss, or a faster rate, than the readings that count"): lost,
        message("thinner-cover", "a thinner cover than the latest"): thinner,
        message("earlier-stirrups", "the stirrups' loss from before the repair"): patched_over,
        message(
            "side-cover", "the thin side cover that {spacing} leaves", spacing=Column("bar_spacing_mm")
        ): tight,
        message("crowded-bars", "the bar spacing that the deepest cover would leave"): crowded,
        message("weaker-core", "a weaker core than the latest"): weaker,
        message("wider-crack", "a wider crack than the latest"): wider,
    }
    readings = [
        *(
            (name, _only(Reading(at(history.column(name), row), row), fails & lost & (value == greatest)))
            for name, (value, row) in losses.items()
        ),
        ("cover_mm", _only(thin, fails & thinner)),
        ("stirrup_loss_pct", _only(stirrups, fails & patched_over)),
        ("core_strength_mpa", _only(core, fails & weaker)),
        ("crack_width_mm", _only(crack, fails & wider)),
    ]
    return WorstCase({_would_fail(what): fails & mask for what, mask in watch.items()}, readings)


def worst_case(condition: Condition, sound: Mask) -> WorstCase:
    """`sound` marks the members that fail no check on the readings that count."""
    with unrecorded(), np.errstate(all="ignore"):
        return _second_look(condition, sound)
