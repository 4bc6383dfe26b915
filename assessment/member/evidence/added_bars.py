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
    at_one_face: Array
    """Those that earn none because the moment may bend the member the other way."""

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
            count=Figure(self.stated - self.counted - self.at_one_face),
        )
        one_face = message(
            "added-bars-one-face",
            "Added bars that earn no credit, since the moment may put the other face in tension: {count}. "
            "Describe the bars of each face as a section instead.",
            count=Figure(self.at_one_face),
        )
        return {
            counted: self.counted > 0,
            left_out: self.stated > self.counted + self.at_one_face,
            one_face: self.at_one_face > 0,
        }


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


def _matched_opposite(members: pd.DataFrame) -> Array:
    """Gives how many more main bars leave the opposite face as strong, where either may be in tension.

    A column or wall that was built so is checked at one face for its moments of both signs.
    """
    columns = MEMBERS.filled(members)
    spare = columns["compression_bar_count"] - columns["bar_count"]
    return np.where(np.isin(columns["kind"], ("column", "wall")) & (spare >= 0), spare, np.inf)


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
        return AddedBars(members, stated, stated, stated)
    count, room = _count_and_room(members)
    fitted = np.minimum(_placed(records, repairs), room)
    counted = np.minimum(fitted, _matched_opposite(members))
    closer = np.where(counted > 0, count / (count + counted), 1)
    bars = [_with_group(name, int(more)) for name, more in zip(members["bar"], counted, strict=True)]
    members = members.assign(
        bar=pd.Series(bars, members.index, object),
        bar_count=members["bar_count"] + counted,
        bar_spacing_mm=members["bar_spacing_mm"] * closer,
    )
    return AddedBars(members, stated, counted, fitted - counted)
