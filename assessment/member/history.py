"""Which readings count on a date: the latest inspection's, and the worst of them."""

import datetime
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.member.records import Records
from assessment.units import Array, Mask

NEVER = np.iinfo(np.int32).min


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
        self.count = len(records.members)
        self.today = day_numbers(as_of)
        self.member = records.positions(records.inspections)
        self.day = day_numbers(records.inspections["date"])

        repairs = records.repairs
        owner, day = records.positions(repairs), day_numbers(repairs["date"])
        done = day <= self.today
        whole = (repairs["kind"] == "replacement").to_numpy()
        # Of two on one day, the one that left more loss; an unknown loss is worse than none.
        left = repairs["mass_loss_pct"].to_numpy(float)
        self.repair = self._latest(owner, done, day, np.isnan(left) & ~whole, np.nan_to_num(left))
        self.restart = at(day, self.repair, NEVER)
        replaced = at(day, self._latest(owner, done & whole, day), NEVER)
        # A reading on the day of a repair may have come before it or after; counting it is the safe side.
        past = self.day <= self.today
        self.since_repair = past & (self.day >= self.restart[self.member])
        self.since_replacement = past & (self.day >= replaced[self.member])

    def _latest(self, member: Array, counted: Mask, day: Array, *badness: Array) -> Array:
        rows = np.flatnonzero(counted)
        rows = rows[np.lexsort([key[rows] for key in (*badness, day, member)])]
        rows = rows[last_of_each(member[rows])]
        chosen = np.full(self.count, -1)
        chosen[member[rows]] = rows
        return chosen

    def column(self, name: str) -> Array:
        return self.records.inspections[name].to_numpy()

    def highest(self, values: Array, counted: Mask | None = None) -> Reading:
        counted = self.since_repair if counted is None else counted
        row = self._latest(self.member, counted & ~np.isnan(values), self.day, values)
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
