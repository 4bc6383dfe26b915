"""The grades that owners must report, suggested from what inspectors have recorded. They enter no check."""

import datetime
from bisect import bisect_right
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from assessment.inputs.bars import parse_bar
from assessment.inputs.defects import LOST_CONCRETE
from assessment.member.evidence.defects import BAR_READINGS, WORST_FIRST, open_rows
from assessment.member.evidence.history import History
from assessment.member.records import OWNER, Records
from assessment.member.sections import as_one_history
from assessment.messages import Figure, Message, message, phrase

CAUTION = phrase("These grades are indicative. The inspector assigns the grades that are reported.")
COLUMNS = [
    "structure", "member", "condition_state", "condition_state_at_worst", "condition_state_reason",
    "korean_grade", "korean_grade_at_worst", "korean_grade_reason", "basis",
]  # fmt: skip
_LETTERS = "abcde"
_BRIDGE_CRACKS_MM, _BUILDING_CRACKS_MM = (0.1, 0.3, 0.5, 1.0), (0.1, 0.2, 0.3, 0.5)
"""The widths at which the Korean grades b to e begin."""
_MODERATE_CRACK_MM, _WIDE_CRACK_MM = 0.30, 1.27
_DEEP_SPALL_MM, _LARGE_SPALL_MM = 25.4, 152.4
_WIDTHS = ["crack_width_mm", "corrosion_crack_mm"]
_SURFACE = (*LOST_CONCRETE, "efflorescence", "rust-stain")
_SURVEY_LINE = [OWNER, "date", "section", "location", "defect_length_mm", "defect_count"]


class Grade(NamedTuple):
    """Counted from 1. `at_worst` is higher where the grade depends on something that is not recorded."""

    level: int
    at_worst: int
    reason: Message


class _Found(NamedTuple):
    """What counts for one member."""

    rows: list[Any]
    width_mm: float
    bars_lost: bool
    bars_measured: bool

    def of(self, *kinds: str) -> list[Any]:
        return [row for row in self.rows if row.defect in kinds]

    @property
    def unmeasured_crack(self) -> bool:
        return bool(self.of("crack", "rust-crack") and np.isnan(self.width_mm))


def _crack(width_mm: float) -> Message:
    return message("grades.crack", "The widest crack is {width}.", width=Figure(width_mm, "mm"))


_UNMEASURED = message("grades.crack_unmeasured", "A crack has no recorded width.")
_BROKEN = message("grades.broken_bar", "A bar is broken, which calls for a structural review.")
_NOTHING = message("grades.nothing", "No defect of the concrete is open.")
_OTHER = message("grades.other", "A defect of another kind is open, which the inspector must grade.")


def _spall_state(row: Any) -> Grade:
    count = 1 if np.isnan(row.defect_count) else row.defect_count
    across = np.fmax(row.defect_length_mm, 1000 * np.sqrt(4 * row.line_area_m2 / count / np.pi))
    if row.defect_depth_mm > _DEEP_SPALL_MM:
        depth = Figure(row.defect_depth_mm, "mm")
        return Grade(3, 3, message("grades.deep_spall", "A spall is {depth} deep (1080).", depth=depth))
    if across > _LARGE_SPALL_MM:
        size = Figure(across, "mm")
        return Grade(3, 3, message("grades.large_spall", "A spall is {size} across (1080).", size=size))
    if np.isnan(across) or np.isnan(row.defect_depth_mm):
        return Grade(2, 3, message("grades.unsized_spall", "A spall lacks its depth or its size (1080)."))
    return Grade(2, 2, message("grades.small_spall", "A spall is small and shallow (1080)."))


def _states(found: _Found) -> Iterator[Grade]:
    """Follows AASHTO's defects 1080, 1090, 1120 and 1130."""
    if found.of("broken-bar"):
        yield Grade(4, 4, _BROKEN)
    if found.of("exposed-bar") and found.bars_lost:
        yield Grade(3, 3, message("grades.bar_loss", "A bar is exposed, with a measured loss (1090)."))
    elif found.of("exposed-bar"):
        exposed = message("grades.bar_exposed", "A bar is exposed, and no loss is recorded (1090).")
        yield Grade(2, 2 if found.bars_measured else 3, exposed)
    yield from map(_spall_state, found.of("spall"))
    if found.of("delamination"):
        yield Grade(2, 2, message("grades.delaminated", "The concrete is delaminated (1080)."))
    if found.of("rust-stain", "rust-crack"):
        rust = message("grades.rust", "Rust shows at the surface (1120).")
        yield Grade(3 if found.of("rust-stain") else 2, 3, rust)
    if found.of("efflorescence"):
        yield Grade(2, 2, message("grades.efflorescence", "There is efflorescence (1120)."))
    if found.unmeasured_crack:
        yield Grade(2, 3, _UNMEASURED)
    elif found.width_mm >= 0:
        state = 1 + int(found.width_mm >= _MODERATE_CRACK_MM) + int(found.width_mm > _WIDE_CRACK_MM)
        yield Grade(state, state, _crack(found.width_mm))
    if found.of("other"):
        yield Grade(1, 3, _OTHER)


def _korean(found: _Found, cracks_mm: tuple[float, ...]) -> Iterator[Grade]:
    """A member's surface is not on file, so a share of its area gives a range of grades."""
    if found.of("broken-bar"):
        yield Grade(5, 5, _BROKEN)
    if found.of("exposed-bar", "rust-stain", "rust-crack") or found.bars_lost:
        corroded = message("grades.corrosion", "Bars are exposed or corroding: d from 2 % of the area.")
        yield Grade(3, 4, corroded)
    if found.of(*_SURFACE):
        damaged = message(
            "grades.surface", "The surface is damaged: c from 2 % of the area, and d from 10 %."
        )
        yield Grade(2, 4, damaged)
    if found.unmeasured_crack:
        yield Grade(2, 5, _UNMEASURED)
    elif found.width_mm >= 0:
        level = 1 + bisect_right(cracks_mm, found.width_mm)
        yield Grade(level, level, _crack(found.width_mm))
    if found.of("other"):
        yield Grade(1, 4, _OTHER)


def _worst(grades: Iterator[Grade]) -> Grade:
    """The reason is that of the worst grade, and of whatever could make it worse still."""
    found = list(grades) or [Grade(1, 1, _NOTHING)]
    worst = max(found, key=lambda grade: grade[:2])
    doubt = max(found, key=lambda grade: grade.at_worst)
    if doubt.at_worst == worst.at_worst:
        return worst
    both = message("grades.both", "{first} {second}", first=worst.reason, second=doubt.reason)
    return Grade(worst.level, doubt.at_worst, both)


def _open_defects(records: Records, history: History) -> dict[Any, list[Any]]:
    rows = records.inspections[open_rows(history) & history.since_repair]
    # The rows that one line of a survey was split into have its area on only one of them.
    shared = rows.groupby(_SURVEY_LINE, dropna=False)["defect_area_m2"].transform("max")
    rows = rows.assign(
        defect=rows["defect"].where(rows["defect"].isin(WORST_FIRST), "exposed-bar"),
        line_area_m2=rows["defect_area_m2"].fillna(shared),
    )
    found: dict[Any, list[Any]] = {}
    for row in rows[[*_SURVEY_LINE, "defect", "defect_depth_mm", "line_area_m2"]].itertuples():
        found.setdefault(row.owner, []).append(row)
    return found


def _widths(history: History) -> Any:
    """Gives each member's widest crack, among the open defects and the latest readings."""
    widths = np.fmax(*map(history.column, _WIDTHS))
    still_open = history.highest_ever(widths, open_rows(history) & history.since_repair).value
    return np.fmax.reduce([still_open, *(history.highest(history.column(name)).value for name in _WIDTHS)])


def _bars_lost(records: Records, history: History) -> Any:
    drawn = records.members["bar"].map(_diameter_mm).to_numpy(float)[history.member]
    thinner = history.column("residual_diameter_mm") < drawn
    losses = (history.column(name) > 0 for name in ("mass_loss_pct", "pit_depth_mm", "stirrup_loss_pct"))
    return history.any(history.since_repair & np.logical_or.reduce([thinner, *losses]))


def _diameter_mm(bar: str) -> float:
    """Of a bar that is not described, any residual diameter is taken as a loss."""
    return parse_bar(bar).diameter if bar else np.inf


def suggested_grades(records: Records, as_of: datetime.date, buildings: Collection[str] = ()) -> pd.DataFrame:
    """Gives a row of COLUMNS for each structural member that has been looked at since its last repair.

    `buildings` are the ids of the structures whose cracks are graded as a building's, and not a bridge's.
    """
    records = as_one_history(records, as_of)
    history = History(records, as_of)
    defects, widths, lost = _open_defects(records, history), _widths(history), _bars_lost(records, history)
    read = np.logical_or.reduce([~np.isnan(history.column(name)) for name in BAR_READINGS])
    measured = history.any(history.since_repair & read)
    looked = history.any(history.since_repair & ((history.column("defect") != "") | open_rows(history)))
    graded = (looked | ~np.isnan(widths)) & (records.members["kind"] != "ancillary").to_numpy()
    members, rows = records.members[["structure", "member"]][graded], []
    for position, (label, structure, member) in zip(
        np.flatnonzero(graded), members.itertuples(), strict=True
    ):
        found = _Found(defects.get(label, []), widths[position], lost[position], measured[position])
        state = _worst(_states(found))
        korean = _worst(_korean(found, _BUILDING_CRACKS_MM if structure in buildings else _BRIDGE_CRACKS_MM))
        letters = (_LETTERS[level - 1] for level in (korean.level, korean.at_worst))
        rows.append((structure, member, *state, *letters, korean.reason, "indicative"))
    return pd.DataFrame(rows, members.index, COLUMNS, dtype=object)
