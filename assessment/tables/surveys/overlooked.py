"""Damage that is written where no check reads it."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from assessment.inputs.defects import LOST_CONCRETE
from assessment.inputs.problems import Problem, give, with_advice
from assessment.messages import Option, message
from assessment.tables.cells import Block, Cells, counted, quoted
from assessment.tables.columns.headers import is_ignored
from assessment.tables.options import ReadOptions
from assessment.tables.surveys.member_types import component_of
from assessment.tables.surveys.phrases import defects_in
from assessment.tables.surveys.vocabulary import MAY_BE_SERIOUS
from assessment.tables.table import Table

_HARM = dict.fromkeys(LOST_CONCRETE, "lost concrete") | {"broken-bar": "lost bar", "rust-crack": "rust"}
"""What each serious defect does to a member. Defects that do the same can stand for each other."""
_DIGITS = str.maketrans("", "", "0123456789")
_VISIT = ["structure", "member", "date"]
_TESTS_OF_A_FACE = [
    "cover_mm", "half_cell_mv", "resistivity_kohm_cm", "carbonation_mm", "chloride_depth_mm",
    "core_strength_mpa", "corrosion_current_ua_cm2",
]  # fmt: skip


def _harms(defects: Iterable[str]) -> set[str]:
    return {_HARM[defect] for defect in defects if defect in _HARM}


def _harms_by_cell(cells: Cells) -> dict[str, set[str]]:
    texts = [cell for cell in set(cells.tolist()) if isinstance(cell, str)]
    # Most long columns differ only in their numbers, so one search clears them.
    if not any(map(MAY_BE_SERIOUS.search, set("\0".join(texts).translate(_DIGITS).split("\0")))):
        return {}
    return {
        text: harms for text in filter(MAY_BE_SERIOUS.search, texts) if (harms := _harms(defects_in(text)))
    }


def report_overlooked(table: Table, options: ReadOptions) -> None:
    """Refuses damage that an unknown column, a note or a size tells of, and that the defects lack."""
    unread = {(c.sheet, c.header) for c in table.columns if not c.quantity}
    unread -= {(problem.sheet, problem.column) for problem in table.problems}
    for block in table.blocks:
        for header, cells in zip(block.headers, block.columns, strict=True):
            if (block.sheet, header) in unread and not is_ignored(header, options):
                _check_column(table, block, header, cells)
    if "notes" in table.present:
        _check_notes(table)
    if {"face", "defect_depth_mm", "defect_length_mm"} & set(table.present):
        _check_sizes(table)


def _check_column(table: Table, block: Block, header: str, cells: Cells) -> None:
    if not (named := _harms_by_cell(cells)):
        return
    own = table.sheets == block.sheet
    recorded = set(zip(table.rows[own].tolist(), table.frame["defect"][own].map(_HARM), strict=True))
    rows = zip(block.rows.tolist(), cells.tolist(), strict=True)
    lost = (cell for row, cell in rows for harm in named.get(cell, ()) if (row, harm) not in recorded)
    if found := next(lost, None):
        cause = with_advice(
            message(
                "survey.damage_column",
                "not a known header, but it names damage, such as {found}",
                found=quoted(found),
            ),
            message(
                "survey.damage_column.advice",
                "{read_as} to read it, or {ignore}",
                read_as=give("columns", header, "defect"),
                ignore=Option("columns", header),
            ),
        )
        table.problems.append(Problem(cause, table.file, block.sheet, block.header_row, header))


def _check_notes(table: Table) -> None:
    """Where the visit lists its defects, the list would pass for the whole. Elsewhere a warning will do."""
    frame = table.frame
    if not (named := _harms_by_cell(frame["notes"].to_numpy())):
        return
    listed: dict[tuple[object, ...], set[str]] = {}
    for *visit, defect in frame.loc[frame["defect"] != "", [*_VISIT, "defect"]].itertuples(index=False):
        listed.setdefault(tuple(visit), set()).add(defect)
    refused, doubted = np.zeros((2, len(table)), bool)
    noted = frame.loc[frame["notes"].isin(list(named)), [*_VISIT, "defect", "component", "repaired", "notes"]]
    for position, row in noted.to_dict("index").items():
        defects = listed.get(tuple(row[name] for name in _VISIT), set())
        ancillary = row["component"] != "concrete" and (row["component"] or component_of(row["member"]))
        if ancillary or row["repaired"] == "yes" or named[row["notes"]] <= _harms(defects):
            continue
        # One row of a split description is corrected by itself, and its notes name the others too.
        is_part = len(table) == 1 and row["defect"] in defects_in(row["notes"])
        (refused if defects and not is_part else doubted)[position] = True
    table.problems += table.problem(
        refused,
        "notes",
        lambda row: message(
            "survey.damage_only_in_notes",
            "{notes} names damage that the defects of this visit lack; add it to them, or reword the note",
            notes=quoted(frame["notes"].iloc[row]),
        ),
    )
    cause = message(
        "survey.damage_in_notes",
        "a note names damage, which counts only in the column defect ({rows})",
        rows=counted(int(doubted.sum())),
    )
    table.warnings += table.problem(doubted & (doubted.cumsum() == 1), "notes", cause)


def _check_sizes(table: Table) -> None:
    """A crack that is given by its width has a length and a face, and so has a test of the concrete."""
    frame = table.frame
    cracked = frame["crack_width_mm"].notna() | frame["corrosion_crack_mm"].notna()
    tested = frame[_TESTS_OF_A_FACE].notna().any(axis=1)
    sized = frame["defect_length_mm"].notna() | ((frame["face"] != "") & ~tested)
    described = frame["defect_depth_mm"].notna() | (sized & ~cracked)
    at_fault = pd.Series(table.rows).isin([problem.row for problem in table.problems])
    cause = message(
        "survey.size_of_nothing",
        "the row gives the face, depth or length of a defect; say which defect it is",
    )
    table.problems += table.problem(described & (frame["defect"] == "") & ~at_fault, "defect", cause)
