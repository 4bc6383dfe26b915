"""Checks inspections and repairs against the member schedule."""

import bisect
import difflib
from collections.abc import Callable, Iterable
from functools import cache

import numpy as np
import pandas as pd

from assessment.inputs.bars import bar_sizes
from assessment.inputs.problems import Problem, give, in_turn, with_advice
from assessment.messages import Figure, message
from assessment.tables.cells import squash
from assessment.tables.table import Table

_KEY = ["structure", "member"]
SIZES = ("bar", "bar_count", "height_mm", "width_mm")
"""What a member's readings and defects are held against."""
_ADD_IF_NEW = message("reading.add_if_new", "if it is new, {add_members}", add_members=give("add_members"))
_OVER_RIBS = 1.25
"""Callipers across the ribs read above the nominal diameter, but not by a quarter."""
_SUGGESTIONS = 200
_NEIGHBOURS = 150


def member_positions(frame: pd.DataFrame, members: pd.DataFrame) -> np.ndarray:
    """Where each row's member is in `members`, which lists none twice; -1 if it is not there."""
    codes = np.zeros(len(members) + len(frame), np.int64)
    for name in _KEY:
        part, names = pd.factorize(
            np.concatenate([np.asarray(rows[name], object) for rows in (members, frame)])
        )
        codes = codes * len(names) + part
    return pd.Index(codes[: len(members)]).get_indexer(codes[len(members) :])


def unknown_members(table: Table, members: pd.DataFrame, found: np.ndarray) -> list[Problem]:
    """`found` is the rows' `member_positions`."""
    unknown = found < 0
    unknown[unknown] = (table.frame.loc[unknown, _KEY] != "").all(axis=1)
    return _unknown(table, members, unknown) if unknown.any() else []


def check_readings(table: Table, members: pd.DataFrame, found: np.ndarray | None = None) -> list[Problem]:
    """`members` has `structure` and `member`, and may have `year_built` and any of `SIZES`.

    `found` is the rows' `member_positions`, if they are at hand.
    """
    if found is None:
        members = members.drop_duplicates(_KEY)
        found = member_positions(table.frame, members)

    def of_member(name: str) -> np.ndarray:
        if name not in members:
            return np.full(len(table), np.nan)
        column = members[name]
        values = bar_sizes(column.fillna(""))[0] if name == "bar" else column.to_numpy(float, na_value=np.nan)
        return np.append(values, np.nan)[found]

    dates, built = table.frame["date"], of_member("year_built")
    problems = unknown_members(table, members, found) + _beyond_the_member(table, of_member)
    problems += table.problem(
        dates.dt.year.to_numpy(float, na_value=np.nan) < built,
        "date",
        lambda row: message(
            "reading.before_built",
            "{date} is before the member was built, in {built:.0f}",
            date=format(dates.iloc[row], "%Y-%m-%d"),
            built=built[row],
        ),
    )
    # A row with several defects has become several rows.
    return sorted(dict.fromkeys(problems), key=lambda problem: (problem.sheet, problem.row or 0))


def _beyond_the_member(table: Table, of_member: Callable[[str], np.ndarray]) -> list[Problem]:
    """Refuses the readings and defects that the member's `SIZES` rule out."""
    frame = table.frame

    def measured(name: str) -> np.ndarray:
        return frame[name].to_numpy() if name in frame else np.full(len(frame), np.nan)

    def mm(values: np.ndarray, row: int) -> Figure:
        return Figure(values[row], "mm", spec="g")

    diameter, height, bars = of_member("bar"), of_member("height_mm"), np.ceil(of_member("bar_count"))
    residual, cover, affected = map(measured, ("residual_diameter_mm", "cover_mm", "bars_affected"))
    problems = table.problem(
        residual > _OVER_RIBS * diameter,
        "residual_diameter_mm",
        lambda row: message(
            "reading.residual_too_large",
            "{residual} is far more than the {diameter} of the member's bar",
            residual=mm(residual, row),
            diameter=mm(diameter, row),
        ),
    )
    problems += table.problem(
        cover + np.nan_to_num(diameter) >= height,
        "cover_mm",
        lambda row: message(
            "reading.cover_too_deep",
            "a cover of {cover} puts the bar outside a section {height} deep",
            cover=mm(cover, row),
            height=mm(height, row),
        ),
    )
    problems += table.problem(
        affected > bars,
        "bars_affected",
        lambda row: message(
            "reading.too_many_bars",
            "{affected:g} bars are more than the {bars:g} that the member has",
            affected=affected[row],
            bars=bars[row],
        ),
    )
    if "defect_depth_mm" not in table.present:
        return problems
    depth, room = measured("defect_depth_mm"), np.where(frame.face == "side", of_member("width_mm"), height)
    return problems + table.problem(
        depth > room,
        "defect_depth_mm",
        lambda row: message(
            "reading.defect_too_deep",
            "a defect {depth} deep goes beyond a member of {room}",
            depth=mm(depth, row),
            room=mm(room, row),
        ),
    )


class _Names:
    """Suggests a name from the neighbours in sorted order, so that the work does not grow with the list."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = {squash(name): name for name in names}
        self.forwards = sorted(self.names)
        self.backwards = sorted(name[::-1] for name in self.names)

    def hint(self, name: str) -> str:
        word = squash(name)
        near = {
            *_around(self.forwards, word),
            *(other[::-1] for other in _around(self.backwards, word[::-1])),
        }
        close = difflib.get_close_matches(word, near, 1, 0.5)
        return (
            message("reading.did_you_mean", "did you mean {name}?", name=repr(self.names[close[0]]))
            if close
            else ""
        )


def _around(ordered: list[str], word: str) -> list[str]:
    middle = bisect.bisect(ordered, word)
    return ordered[max(middle - _NEIGHBOURS, 0) : middle + _NEIGHBOURS]


def _unknown(table: Table, members: pd.DataFrame, unknown: np.ndarray) -> list[Problem]:
    structures, ids = table.frame.structure.to_numpy(), table.frame.member.to_numpy()
    rows_of = members.groupby("structure", sort=False).indices
    known_ids = members.member.to_numpy()
    hints: dict[tuple[str | None, str], str] = {}

    @cache
    def names(structure: str | None) -> _Names:
        return _Names(rows_of if structure is None else known_ids[rows_of[structure]])

    def hint(structure: str | None, name: str) -> str:
        if (structure, name) not in hints and len(hints) < _SUGGESTIONS:
            hints[structure, name] = names(structure).hint(name)
        return hints.get((structure, name), "")

    may_add = bool(table.file) and table.layout.name == "inspections"
    listed = table.frame.structure.isin(list(rows_of)).to_numpy()

    def cause(row: int) -> str:
        structure, member = structures[row], ids[row]
        if listed[row]:
            fault = message(
                "reading.unknown_member",
                "unknown member {member} of {structure}",
                member=repr(member),
                structure=repr(structure),
            )
            suggestion = hint(structure, member)
        else:
            fault = message(
                "reading.unknown_structure",
                "unknown member {member}: structure {structure} has no members",
                member=repr(member),
                structure=repr(structure),
            )
            suggestion = hint(None, structure)
        said = in_turn([fault, suggestion]) if suggestion else fault
        return with_advice(said, _ADD_IF_NEW) if may_add else said

    return table.problem(unknown & listed, "member", cause) + table.problem(
        unknown & ~listed, "structure", cause
    )
