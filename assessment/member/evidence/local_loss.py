"""The losses that strength depends on and a mean hides: least sections, broken bars and stirrups.

Steel does not grow back, so each of these counts until a repair, whatever a later reading finds.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.arrays import either
from assessment.corrosion import loss
from assessment.inputs.inspections import INSPECTIONS
from assessment.member.evidence.defects import Defects, distinct_total
from assessment.member.evidence.history import History, Reading, at, last_of_each
from assessment.member.evidence.loss_series import LOCAL, reading_losses, reading_symbol
from assessment.member.evidence.mean_loss import Corrosion, elapsed_years
from assessment.member.properties.damage import Damage, Spalling
from assessment.member.properties.members import Members
from assessment.trace.equation import HOLDFAST, bind, equation, stage, unrecorded
from assessment.units import DAYS_PER_YEAR, Array, Millimetres, MillimetresPerYear, Percent, Ratio


class Level(NamedTuple):
    """For each member, one reading that gives the least section of some of its bars."""

    row: Array
    """The position in the inspections, or -1."""
    source: Array
    reading: Millimetres
    day: Array
    """The day from which it is carried forward: its own, or that of a later and worse one of its kind."""
    bars: Array


def _worse_than_the_mean(history: History, m: Members, corrosion: Corrosion) -> pd.DataFrame:
    """Lists the local readings, each member's worst first. A row gives the worse of its two kinds."""
    found = []
    for source in LOCAL:
        name = loss.SOURCES[source]
        rows = np.flatnonzero(history.since_repair & ~np.isnan(history.column(name)))
        losses = reading_losses(history, m, source, rows)
        rows, losses = (each[np.argsort(-losses, kind="stable")] for each in (rows, losses))
        member, diameter = history.member[rows], m.bar_diameter[history.member[rows]]
        day = pd.Series(history.day[rows]).groupby(member).cummax().to_numpy() if len(rows) else rows
        growth = corrosion.rate[member] * (history.today - day) / DAYS_PER_YEAR
        depth = loss.penetration(losses, diameter) + growth
        worse = loss.loss_from_penetration(depth, diameter) > corrosion.mass_loss[member] + 1e-6
        columns = {"row": rows, "member": member, "day": day, "depth": depth}
        columns["reading"] = history.column(name)[rows]
        found.append({key: values[worse] for key, values in columns.items()} | {"source": source})
    if not any(len(part["row"]) for part in found):
        return pd.DataFrame()
    readings = pd.concat(map(pd.DataFrame, found)).sort_values(["member", "depth"], ascending=[True, False])
    return readings.drop_duplicates("row").reset_index(drop=True)


def _bars_of_each(history: History, readings: pd.DataFrame, bars: Array) -> Array:
    """Deals a member's bars to its readings, the worst first.

    The readings of one survey, or of different locations, are of different bars. A later survey of one
    location may have read the same bars again.
    """
    rows, member = readings["row"].to_numpy(), readings["member"].to_numpy()
    stated = pd.Series(history.column("bars_affected")[rows]).fillna(pd.Series(bars[member]))
    place = [member, history.column("location")[rows]]
    at_place = stated.groupby([*place, history.day[rows]]).cumsum().groupby(place).cummax()
    more = at_place - at_place.groupby(place).shift(fill_value=0)
    dealt = more.groupby(member).cumsum().clip(upper=bars[member])
    return (dealt - dealt.groupby(member).shift(fill_value=0)).to_numpy()


def levels_of(history: History, m: Members, corrosion: Corrosion, bars: Array) -> list[Level]:
    """`bars` are the unbroken ones."""
    with unrecorded():
        readings = _worse_than_the_mean(history, m, corrosion)
    if readings.empty:
        return []
    readings = readings.assign(bars=_bars_of_each(history, readings, bars)).query("bars > 0")
    levels = []
    for _, some in readings.groupby(readings.groupby("member").cumcount()):
        position = np.full(history.count, -1)
        position[some["member"]] = np.arange(len(some))
        blanks = {"row": -1, "source": LOCAL[-1], "reading": 0.0, "day": history.today, "bars": 0.0}
        levels.append(Level(*(at(some[name].to_numpy(), position, blank) for name, blank in blanks.items())))
    return levels


def _carried(measured: Percent, diameter: Millimetres, rate: MillimetresPerYear, days: Array) -> Percent:
    def today() -> Percent:
        depth = loss.carried_forward(loss.penetration(measured, diameter), rate, elapsed_years(days))
        return loss.loss_from_penetration(depth, diameter)

    return either((rate * days > 0) & (diameter > 0), today, lambda: measured)


def broken_bars(defects: Defects, m: Members) -> Array:
    history, rows = defects.history, np.flatnonzero(defects.of_kind("broken-bar"))
    stated = history.column("bars_affected")[rows]
    count = np.where(np.isnan(stated), np.nan_to_num(history.column("defect_count")[rows], nan=1), stated)
    return np.fmin(distinct_total(history, rows, count), m.bar_count)


def stirrup_reading(history: History) -> Reading:
    return history.highest_ever(history.column("stirrup_loss_pct"), history.since_repair)


@equation("w_v,k", HOLDFAST)
def kept_pace(measured: Percent, gained: Millimetres, diameter: Millimetres) -> Percent:
    """Loss from stirrups that have corroded as deeply as the main bars since they were read."""
    return 100 * (1 - np.maximum(0, np.sqrt(1 - measured / 100) - 2 * gained / diameter) ** 2)


def _stirrups_today(history: History, m: Members, corrosion: Corrosion) -> Percent:
    """An old reading of the stirrups must not hide corrosion that the main bars have shown since."""
    read = history.since_repair & ~np.isnan(history.column("stirrup_loss_pct"))
    day, diameter = np.where(history.any(read), history.last_day(read), history.today), m.stirrups.diameter
    measured = bind(stirrup_reading(history).value, INSPECTIONS["stirrup_loss_pct"].symbol)
    carried, outdated = _carried(measured, diameter, corrosion.rate, history.today - day), corrosion.day > day
    if not outdated.any():
        return carried
    series = corrosion.series
    earlier = np.flatnonzero(series.day <= day[series.member])
    earlier = earlier[last_of_each(series.member[earlier])]
    with unrecorded():
        # Bars that had not been read by then had corroded no more deeply than their stirrups.
        then, member = np.array(loss.penetration(measured, diameter)), series.member[earlier]
        then[member] = loss.penetration(series.mass_loss[earlier], m.bar_diameter[member])
        gained = loss.penetration(corrosion.mass_loss, m.bar_diameter) - then
        faster = outdated & (kept_pace(measured, gained, diameter) > carried + 1e-6)
    return either(faster, lambda: kept_pace(measured, gained, diameter), lambda: carried)


def damage_of(
    history: History, m: Members, corrosion: Corrosion, levels: list[Level], broken: Array, spalling: Spalling
) -> Damage:
    local: Percent = np.zeros((len(m), len(levels)))
    shares: Ratio = np.zeros_like(local)
    for rank, level in enumerate(levels):
        with stage("Least section", str(rank + 1)):
            reading = bind(level.reading, f"{reading_symbol(level.source)},{rank + 1}")
            measured = loss.measured_loss(level.source, reading, m.bar_diameter, m.bar_area, m.cover)
            local[:, rank] = _carried(measured, m.bar_diameter, corrosion.rate, history.today - level.day)
        shares[:, rank] = np.where(level.bars > 0, level.bars / (m.bar_count - broken), 0)
    with stage("Stirrups", "t"):
        stirrups = _stirrups_today(history, m, corrosion)
    return Damage(
        corrosion.mass_loss, np.nan_to_num(local), shares, bind(broken, "n_broken"), stirrups, spalling
    )
