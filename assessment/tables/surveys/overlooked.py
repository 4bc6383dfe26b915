"""Damage that is written where no check reads it."""

import numpy as np

from assessment.inputs.defects import LOST_CONCRETE
from assessment.inputs.problems import Problem, give, with_advice
from assessment.messages import Option, message
from assessment.tables.cells import counted, quoted
from assessment.tables.columns.headers import is_ignored
from assessment.tables.options import ReadOptions
from assessment.tables.surveys.phrases import defects_in
from assessment.tables.table import Table

_SERIOUS = {*LOST_CONCRETE, "broken-bar", "rust-crack"}
_SEARCHED = 2000
"""Distinct cells of a column."""


def _tells_of_damage(cell: object) -> bool:
    return isinstance(cell, str) and bool(defects_in(cell[:500]) & _SERIOUS)


def report_overlooked(table: Table, options: ReadOptions) -> None:
    """Refuses an unknown column that may be the file's defects, and warns of damage in the notes."""
    unread = {(c.sheet, c.header) for c in table.columns if not c.quantity}
    unread -= {(problem.sheet, problem.column) for problem in table.problems}
    for block in table.blocks:
        has_defects = any(c.quantity == "defect" and c.sheet == block.sheet for c in table.columns)
        for header, cells in zip(block.headers, block.columns, strict=True):
            if has_defects or (block.sheet, header) not in unread or is_ignored(header, options):
                continue
            if found := next(filter(_tells_of_damage, list(dict.fromkeys(cells))[:_SEARCHED]), None):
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
    if "notes" in table.present:
        notes = table.frame["notes"].where(table.frame["defect"].isin(("", "none")), "")
        rows = np.flatnonzero(notes.isin(list(filter(_tells_of_damage, notes.unique()[:_SEARCHED]))))
        cause = message(
            "survey.damage_in_notes",
            "a note names damage, which counts only in the column defect ({rows})",
            rows=counted(len(rows)),
        )
        table.warnings += table.problem(np.isin(np.arange(len(table)), rows[:1]), "notes", cause)
