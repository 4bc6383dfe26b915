"""Which readings count on a date: the latest inspection's, and the worst of them."""

import copy
import datetime
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.inputs.repair_work import is_done, restores
from assessment.member.records import Records
from assessment.member.thresholds import EXPOSED_COVER_MM
from assessment.units import Array, Mask

NEVER = np.iinfo(np.int32).min
_CLOSED_BY_REPAIR = ("crack_width_mm", "corrosion_crack_mm")


def day_numbers(dates: pd.Series | datetime.date) -> Array:
    return np.asarray(dates, dtype="datetime64[D]").astype(np.int64)


def last_of_each(*keys: Array) -> Mask:
    """In rows sorted by the keys, the last of each run of equal keys."""
    last = np.ones(len(keys[0]), bool)
    last[:-1] = np.logical_or.reduce([key[1:] != key[:-1] for key in keys])
    return last


def at(values: Array, rows: Array, blank: object = np.nan) -> Array:
    """Values by position, where -1 stands for none."""
    return np.append(values, np.array([blank]))[rows]


class Reading(NamedTuple):
    """For each member."""

    value: Array
    """NaN where there is none."""
    row: Array
    """Its position in the inspections, or -1."""


class History:
    def __init__(self, records: Records, as_of: datetime.date) -> None:
        self.records = records
        self._columns: dict[str, Array] = {}
        self.count = len(records.members)
        self.today = day_numbers(as_of)
        self.member = records.positions(records.inspections)
        self.day = day_numbers(records.inspections["date"])

        repairs = records.repairs
        owner, day = records.positions(repairs), day_numbers(repairs["date"])
        done = (day <= self.today) & is_done(repairs)
        whole = (repairs["kind"] == "replacement").to_numpy()
        # Of two on one day, the one that left more loss; an unknown loss is worse than none.
        left = repairs["mass_loss_pct"].to_numpy(float)
        self.repair = self._latest(
            owner, done & restores(repairs), day, np.isnan(left) & ~whole, np.nan_to_num(left)
        )
        self.restart = at(day, self.repair, NEVER)
        replaced = at(day, self._latest(owner, done & whole, day), NEVER)
        self.standing_repairs = done & (day >= replaced[owner])
        """The repairs that are done, and that no replacement has undone."""
        injected = self._latest(owner, done & (repairs["method"] == "crack-injection").to_numpy(), day)
        self._injected = self.day < at(day, injected, NEVER)[self.member]
        # A reading on the day of a repair may have come before it or after; counting it is the safe side.
        past = self.day <= self.today
        self.current = past & (self.day >= self.restart[self.member])
        """The rows since the last repair, whatever they are about."""
        component = self.column("component")
        concrete = (component == "") | (component == "concrete")
        self.since_repair = self.current & concrete
        self.since_replacement = past & concrete & (self.day >= replaced[self.member])

    def _latest(self, member: Array, counted: Mask, day: Array, *badness: Array) -> Array:
        rows = np.flatnonzero(counted)
        rows = rows[np.lexsort([key[rows] for key in (*badness, day, member)])]
        rows = rows[last_of_each(member[rows])]
        chosen = np.full(self.count, -1)
        chosen[member[rows]] = rows
        return chosen

    def column(self, name: str) -> Array:
        """Gives a column of the inspections. The crack widths of repaired defects are left blank."""
        if name not in self._columns:
            values = self.records.inspections[name].to_numpy()
            if name in _CLOSED_BY_REPAIR:
                values = np.where(self.column("repaired") == "yes", np.nan, values)
            if name == "crack_width_mm":
                values = np.where(self._injected, np.nan, values)
            if name == "repaired" and self._injected.any():
                values = np.where(self._injected & self._only_a_crack(), "yes", values)
            self._columns[name] = values
        return self._columns[name]

    def _only_a_crack(self) -> Mask:
        """Marks the cracks whose row holds no sign of corrosion, which injection would not cure."""
        rows = self.records.inspections
        corroding = rows["corrosion_crack_mm"].notna() | (rows["cover_mm"] < EXPOSED_COVER_MM)
        return ((rows["defect"] == "crack") & ~corroding).to_numpy()

    def last_day(self, rows: Mask) -> Array:
        """Gives the day of each member's latest row among these, or NEVER."""
        days = np.full(self.count, NEVER, np.int64)
        np.maximum.at(days, self.member[rows], self.day[rows])
        return days

    def any(self, rows: Mask) -> Mask:
        """Marks the members that have one of these rows."""
        return np.bincount(self.member[rows], minlength=self.count) > 0

    @cached_property
    def placed(self) -> Mask:
        """Marks the rows that name a section."""
        return self.column("section") != ""

    def _by_place(self, among: Mask) -> Iterator[Mask]:
        """Gives the rows that name no section, and then those together with each section's in turn.

        Only the sections that rows of `among` name are given.
        """
        rows = np.flatnonzero(among & self.placed)
        if not len(rows):
            return
        yield ~self.placed
        names = pd.Series(pd.factorize(self.column("section")[rows])[0])
        turns = names.groupby(self.member[rows]).rank(method="dense").to_numpy()
        for turn in np.unique(turns):
            kept = ~self.placed
            kept[rows[turns == turn]] = True
            yield kept

    def of_each_place(self, among: Mask) -> Iterator["History"]:
        """Gives histories in which the rows of `among` count for only one section, or for none."""
        for kept in self._by_place(among):
            narrowed = copy.copy(self)
            narrowed.since_repair = self.since_repair & (kept | ~among)
            yield narrowed

    def highest(self, values: Array, counted: Mask | None = None) -> Reading:
        """Gives the latest inspection's. A reading at one section replaces none that was made elsewhere."""
        counted = (self.since_repair if counted is None else counted) & ~np.isnan(values)
        row = self._latest(self.member, counted, self.day, values)
        for kept in self._by_place(counted):
            other = self._latest(self.member, counted & kept, self.day, values)
            row = np.where(at(values, other) > at(values, row), other, row)
        return Reading(at(values, row), row)

    def lowest(self, values: Array, counted: Mask | None = None) -> Reading:
        value, row = self.highest(-values, counted)
        return Reading(-value, row)

    def highest_ever(self, values: Array, counted: Mask) -> Reading:
        row = self._latest(self.member, counted & ~np.isnan(values), values)
        return Reading(at(values, row), row)

    def lowest_ever(self, values: Array, counted: Mask) -> Reading:
        value, row = self.highest_ever(-values, counted)
        return Reading(-value, row)
