"""What a workbook shows to the eye: ids in their number formats, and rows hidden or struck through."""

from collections.abc import Iterable
from dataclasses import replace

from assessment.inputs.problems import Problem
from assessment.messages import Term, message, phrase
from assessment.tables.cells import Block, Formatted, Sheet, counted

IDS = ("structure", "member", "section", "location")
POSITION = "부재위치"
"""The header under which a survey has the second part of each member's id."""
_ROWS_NAMED = 10


def with_ids_as_shown(sheet: Sheet, columns: Iterable[int], stop: int | None = None) -> Sheet:
    """The numbers in these columns, down to the row `stop`, become the text that their cells show."""
    if sheet.looks is None:
        return sheet
    cells = sheet.cells
    for column in columns:
        if not {int, float, Formatted} & set(map(type, cells[:stop, column])):
            continue
        cells = cells.copy() if cells is sheet.cells else cells
        shown = cells[:stop, column]
        for row, look in sheet.looks(column).items():
            if row < len(shown):
                shown[row] = look
    return replace(sheet, cells=cells)


def rows_set_aside(sheet: Sheet, block: Block) -> list[Problem]:
    """Their author may have withdrawn them, but a filter hides rows too, so they are read."""
    warnings = []
    for marked, state in (
        (sheet.hidden_rows, phrase("hidden")),
        (sheet.struck_rows, phrase("struck through")),
    ):
        rows = sorted({row + 1 for row in marked}.intersection(block.rows.tolist())) if marked else []
        if rows:
            named = ", ".join(map(str, rows[:_ROWS_NAMED])) + ", ..." * (len(rows) > _ROWS_NAMED)
            cause = message(
                "sheet.marked_rows",
                "{state}, but read like any other ({rows}: {named}); delete whatever no longer holds",
                state=Term(state),
                rows=counted(len(rows)),
                named=named,
            )
            warnings.append(Problem(cause, sheet=sheet.name, row=rows[0]))
    return warnings
