"""Members as they stand on a date: the schedule, with what the inspections found."""

import datetime
from dataclasses import dataclass

import numpy as np

from assessment.inputs.members import MEMBERS
from assessment.member.corrosion import Corrosion, corrosion_of
from assessment.member.geometry import describe
from assessment.member.history import History, Reading
from assessment.member.indicators import indicators
from assessment.member.records import Records
from assessment.member.state import Columns, Members
from assessment.trace.equation import stage


@dataclass(frozen=True)
class Condition:
    columns: Columns
    history: History
    measured: dict[str, Reading]
    """The readings that count, other than of section loss."""
    members: Members
    corrosion: Corrosion


def condition_of(records: Records, as_of: datetime.date) -> Condition:
    columns, history = MEMBERS.filled(records.members), History(records, as_of)
    lasting = history.since_replacement
    # An exposed bar has no cover, at which the bond equation is singular.
    covers = np.maximum(history.column("cover_mm"), 1)
    cover, deep = history.lowest(covers, lasting), history.highest(covers, lasting)
    apart = deep.value > cover.value
    deep = Reading(np.where(apart, deep.value, np.nan), np.where(apart, deep.row, -1))
    core = history.lowest(history.column("core_strength_mpa"), lasting)
    crack = history.highest(history.column("crack_width_mm"))
    with np.errstate(all="ignore"):
        with stage("Section"):
            members = describe(columns, cover.value, core.value, crack.value, deep.value)
        with stage("Corrosion"):
            corrosion = corrosion_of(history, members)
        indirect = indicators(history, members.cover)
    measured = {"cover_mm": cover, "deepest_cover": deep, "core_strength_mpa": core, "crack_width_mm": crack}
    return Condition(columns, history, measured | indirect, members, corrosion)
