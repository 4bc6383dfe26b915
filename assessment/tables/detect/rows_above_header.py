"""Rows of data that lie outside the table, and would otherwise pass for its title."""

from collections.abc import Mapping
from typing import Any

from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Kind, Layout
from assessment.messages import message
from assessment.tables.cells import Cells, Findings, Formatted, as_text
from assessment.tables.columns.headers import recognise
from assessment.tables.columns.numerals import is_number
from assessment.tables.parse.dates import readings_of

_SURELY = 3
"""Cells that fit their columns. A title may hold a job number and a date."""


def _is_number(cell: Any) -> bool:
    return isinstance(cell, Formatted) or is_number(as_text(cell))


def _fitting(row: Cells, names: Mapping[int, str], layout: Layout) -> int:
    """How many numbers, ids and dates stand where the table has them. None count without a number."""
    cells = [(layout[name], row[i]) for i, name in names.items() if i < len(row) and as_text(row[i])]
    if any(as_text(cell).endswith(":") for _, cell in cells):
        return 0
    numbers = sum(_is_number(cell) for quantity, cell in cells if quantity.numeric)
    dates = sum(bool(readings_of(cell)) for quantity, cell in cells if quantity.kind is Kind.DATE)
    return numbers and numbers + dates + any(quantity.name == "member" for quantity, _ in cells)


def is_data(row: Cells, names: Mapping[int, str], layout: Layout) -> bool:
    """`names` are the quantities of a table, by position."""
    return "member" in names.values() and _fitting(row, names, layout) >= _SURELY


def check_above(
    above: Cells, names: Mapping[int, str], layout: Layout, sheet: str, findings: Findings
) -> None:
    """As a sort leaves them when it takes the headers along, or as an earlier table with fewer columns."""
    if "member" not in layout.names:
        return
    earlier: dict[int, str] = {}
    doubted = []
    for number, row in enumerate(above, 1):
        if _fitting(row, earlier, layout) > 1 or is_data(row, names, layout):
            cause = message(
                "sheet.data_above_header",
                "this looks like data, but the headers are in row {header_row}; keep one table on a "
                "sheet, with its headers at the top",
                header_row=len(above) + 1,
            )
            findings.problems.append(Problem(cause, sheet=sheet, row=number))
            return
        if _fitting(row, names, layout) > 1:
            doubted.append(number)
        named = {i: q.name for i, cell in enumerate(row) if (q := recognise(as_text(cell), layout).quantity)}
        if "member" in named.values() and not any(map(_is_number, row)):
            earlier = named
    cause = message("sheet.skipped_above_header", "skipped: it is above the headers, though it may be data")
    findings.warnings += [Problem(cause, sheet=sheet, row=number) for number in doubted[:1]]
