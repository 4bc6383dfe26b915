"""Bars that repairs have added. They join the main bars, with the same depth, anchorage and loss."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.inputs.bar_groups import LEAST_LAYER_GAP_MM
from assessment.inputs.bars import Group, bar_sizes, parse_bar, parse_groups
from assessment.inputs.implied import is_circle
from assessment.inputs.member_rules import STRIPS, bars_in_a_row
from assessment.inputs.members import MEMBERS
from assessment.member.evidence.history import History
from assessment.member.records import OWNER, Records
from assessment.messages import Figure, Notes, message
from assessment.units import Array, Mask


class AddedBars(NamedTuple):
    members: pd.DataFrame
    """The schedule, with the bars that count."""
    stated: Array
    counted: Array
    """Those of the stated bars that earn credit."""

    @property
    def notes(self) -> Notes:
        counted = message(
            "added-bars",
            "Bars added by repair: {count}. They have the size, depth, anchorage and loss of the others.",
            count=Figure(self.counted),
        )
        left_out = message(
            "added-bars-left-out",
            "Added bars that earn no credit, for want of room or of a named section: {count}.",
            count=Figure(self.stated - self.counted),
        )
        return {counted: self.counted > 0, left_out: self.stated > self.counted}


def adding_repairs(history: History) -> Mask:
    return history.standing_repairs & (history.records.repairs["added_bar_count"] > 0).to_numpy()


def _count_and_room(members: pd.DataFrame) -> tuple[Array, Array]:
    """Gives the number of main bars, and how many more fit in their row with the least clear gap."""
    columns = MEMBERS.filled(members)
    width, layers, strip = columns["width_mm"], columns["bar_layers"], np.isin(columns["kind"], STRIPS)
    by_spacing = np.where(strip, layers * width / columns["bar_spacing_mm"], np.nan)
    count = np.where(np.isnan(columns["bar_count"]), by_spacing, columns["bar_count"])
    diameter = bar_sizes(columns["bar"])[0]
    pitch = diameter + np.maximum(diameter, LEAST_LAYER_GAP_MM)
    between = width - 2 * columns["cover_mm"] - diameter
    length = np.select([is_circle(columns), strip], [np.pi * between, width], between + pitch)
    room = np.floor(length / pitch - bars_in_a_row(columns["kind"], count, layers))
    return count, np.nan_to_num(room).clip(min=0)


def _with_group(designation: str, more: int) -> str:
    """Adds bars of the largest size to the outer layer of bars that are given as groups."""
    if not (more and parse_groups(designation)):
        return designation
    groups = (group for layer in parse_groups(designation) for group in layer)
    largest = max((group.bar for group in groups), key=lambda bar: bar.diameter)
    return parse_bar(f"{Group(more, largest)}+{designation}").name


def _placed(records: Records, repairs: pd.DataFrame) -> Array:
    """Counts the added bars. In a member of several sections, they count only at one that is named."""
    rows, positions = records.members, records.positions(repairs)
    several = rows[OWNER].duplicated(keep=False).to_numpy() if OWNER in rows else np.zeros(len(rows), bool)
    placed = ~several[positions] | (repairs["section"] != "").to_numpy()
    return np.bincount(positions, repairs["added_bar_count"] * placed, len(rows))


def added_bars(history: History) -> AddedBars:
    records, adding = history.records, adding_repairs(history)
    members, repairs = records.members, records.repairs[adding]
    stated = np.bincount(records.positions(repairs), repairs["added_bar_count"], history.count)
    if not adding.any():
        return AddedBars(members, stated, stated)
    count, room = _count_and_room(members)
    counted = np.minimum(_placed(records, repairs), room)
    closer = np.where(counted > 0, count / (count + counted), 1)
    bars = [_with_group(name, int(more)) for name, more in zip(members["bar"], counted, strict=True)]
    members = members.assign(
        bar=pd.Series(bars, members.index, object),
        bar_count=members["bar_count"] + counted,
        bar_spacing_mm=members["bar_spacing_mm"] * closer,
    )
    return AddedBars(members, stated, counted)
