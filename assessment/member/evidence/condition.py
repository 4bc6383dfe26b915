"""Members as they stand on a date: the schedule, with what the inspections found."""

import datetime
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from assessment.inputs.inheritance import CAVEATS, GREATEST_MOMENT
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Quantity
from assessment.member.evidence.added_bars import added_bars
from assessment.member.evidence.defects import Defects, defects_of
from assessment.member.evidence.history import History, Reading, at
from assessment.member.evidence.indicators import indicators
from assessment.member.evidence.local_loss import Level, broken_bars, damage_of, levels_of, stirrup_reading
from assessment.member.evidence.mean_loss import Corrosion, corrosion_of
from assessment.member.evidence.spalling import SpallBounds, spall_bounds
from assessment.member.properties.geometry import build_members
from assessment.member.properties.members import Columns, Members
from assessment.member.records import Records
from assessment.member.thresholds import EXPOSED_COVER_MM
from assessment.trace.equation import bind, stage, unrecorded
from assessment.units import Mask, Millimetres

DEEPEST_COVER = Quantity("deepest_cover", "Deepest measured cover", unit="mm", symbol="c_deep")


@dataclass(frozen=True)
class Condition:
    columns: Columns
    history: History
    measured: dict[str, Reading]
    """The readings that count, other than of section loss."""
    members: Members
    """With the damage at the worst that its blanks allow."""
    corrosion: Corrosion
    levels: tuple[Level, ...] = ()
    """The readings that give the least sections."""

    @cached_property
    def defects(self) -> Defects:
        return defects_of(self.history)

    @cached_property
    def spalls(self) -> SpallBounds:
        return spall_bounds(self.defects, _drawn_cover(self.columns, self.members))

    @property
    def ancillary(self) -> Mask:
        return self.columns["kind"] == "ancillary"

    @property
    def protecting_cover(self) -> Millimetres:
        """Gives the cover that chloride and carbonation must cross: the measured one, if there is one."""
        return _protecting_cover(self.measured["cover_mm"], self.members)


def _protecting_cover(measured: Reading, m: Members) -> Millimetres:
    return np.where(np.isnan(measured.value), m.cover, measured.value)


def _drawn_cover(columns: Columns, m: Members) -> Millimetres:
    return np.where(np.isnan(columns["cover_mm"]), m.face_cover, columns["cover_mm"])


def cover_readings(history: History) -> tuple[Millimetres, Mask]:
    """Gives the covers that were read, and the rows in which they still count."""
    covers = history.column("cover_mm")
    patched = (covers < EXPOSED_COVER_MM) & (~history.since_repair | (history.column("repaired") == "yes"))
    # An exposed bar has no cover, at which the bond equation is singular.
    return np.maximum(covers, 1), history.since_replacement & ~patched


def _widest_crack(history: History) -> Reading:
    """A later survey of widths replaces an earlier one, but a listed defect stays until it is repaired."""
    widths, listed = history.column("crack_width_mm"), history.column("defect") != ""
    surveyed = history.highest(widths, history.since_repair & ~listed)
    standing = history.highest_ever(widths, history.since_repair & listed)
    row = np.where((standing.value > surveyed.value) | (surveyed.row < 0), standing.row, surveyed.row)
    return Reading(at(widths, row), row)


def _as_drawn(columns: Columns, cover: Reading) -> Members:
    """A measured cover stands in only where the drawing has none."""
    nothing = np.full(len(cover.row), np.nan)
    with unrecorded():
        return build_members(
            columns, np.where(np.isnan(columns["cover_mm"]), cover.value, np.nan), nothing, nothing
        )


def _bound_columns(records: Records) -> Columns:
    columns = MEMBERS.filled(records.members)
    columns |= {name: records.members[name].to_numpy(bool) for name in CAVEATS if name in records.members}
    if GREATEST_MOMENT in records.members:
        columns[GREATEST_MOMENT] = records.members[GREATEST_MOMENT].to_numpy(float)
    return columns | {q.name: bind(columns[q.name], q.symbol) for q in MEMBERS.quantities if q.symbol}


def _bound(reading: Reading, symbol: str) -> Millimetres:
    return bind(reading.value, symbol)


def condition_of(records: Records, as_of: datetime.date) -> Condition:
    history = History(records, as_of)
    added = added_bars(history)
    columns = _bound_columns(replace(records, members=added.members))
    covers, lasting = cover_readings(history)
    cover, deep = history.lowest(covers, lasting), history.highest_ever(covers, lasting)
    apart = deep.value > cover.value
    deep = Reading(np.where(apart, deep.value, np.nan), np.where(apart, deep.row, -1))
    core = history.lowest(history.column("core_strength_mpa"), history.since_replacement)
    crack, defects = _widest_crack(history), defects_of(history)
    with np.errstate(all="ignore"):
        with stage("Section"):
            members = build_members(
                columns,
                _bound(cover, INSPECTIONS["cover_mm"].symbol),
                _bound(core, INSPECTIONS["core_strength_mpa"].symbol),
                _bound(crack, INSPECTIONS["crack_width_mm"].symbol),
                _bound(deep, DEEPEST_COVER.symbol),
            )
        with stage("Corrosion"):
            corrosion = corrosion_of(history, members)
        broken = broken_bars(defects, members)
        levels = levels_of(history, members, corrosion, members.bar_count - broken)
        spalls = spall_bounds(defects, _drawn_cover(columns, members))
        damage = damage_of(history, members, corrosion, levels, broken, spalls.worst)
        drawn = None
        if (strengthened := added.counted.any()) or (cover.row >= 0).any() or (core.row >= 0).any():
            drawn = _as_drawn(_bound_columns(records) if strengthened else columns, cover)
        members = replace(members, damage=damage, drawn=drawn)
        indirect = indicators(history, _protecting_cover(cover, members))
    measured = {"cover_mm": cover, "deepest_cover": deep, "core_strength_mpa": core, "crack_width_mm": crack}
    measured["stirrup_loss_pct"] = stirrup_reading(history)
    return Condition(columns, history, measured | indirect, members, corrosion, tuple(levels))
