"""The user's own file as a workbook, with each problem beside its row."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from assessment.inputs.problems import InputError, Problem
from assessment.inputs.quantity import Layout
from assessment.tables.cells import Block, Cells, Sheet
from assessment.tables.detect.headings import heading_at
from assessment.tables.detect.sheets import PROBLEMS_HEADER, find_header, quantities_in, without_marks
from assessment.tables.loading import Source, load
from assessment.tables.options import NO_OPTIONS, ReadOptions
from assessment.tables.write.export import SHEET_ROWS, Destination, new_workbook, write_cell

if TYPE_CHECKING:
    from xlsxwriter import Workbook

_THREE_DECIMALS = re.compile(r"-?\d{1,3}\.\d{3}")


def marked_copy(
    source: Source,
    problems: Iterable[Problem],
    destination: Destination,
    layout: Layout,
    options: ReadOptions = NO_OPTIONS,
) -> None:
    """Writes XLSX that can be mended and uploaded again. Problems with no row get a sheet of their own."""
    try:
        content = load(source, options.encoding)
    except InputError:
        content = []
    sheets = [_as_sheet(content)] if isinstance(content, Block) else content
    by_sheet: dict[str, dict[int, list[Problem]]] = {sheet.name: defaultdict(list) for sheet in sheets}
    unplaced: list[Problem] = []
    for problem in problems:
        (
            by_sheet[problem.sheet][problem.row] if problem.row and problem.sheet in by_sheet else unplaced
        ).append(problem)
    with new_workbook(destination) as book:
        for sheet in sheets:
            _copy(book, without_marks(sheet, layout, options), layout, options, by_sheet[sheet.name])
        if unplaced:
            listing = _add_sheet(book, PROBLEMS_HEADER)
            listing.set_column(0, 0, 120)
            listing.activate()
            for row, problem in enumerate(unplaced):
                write_cell(listing, row, 0, str(problem))


def _as_sheet(block: Block) -> Sheet:
    cells = np.full((len(block.rows) + 1, len(block.headers)), "", object)
    cells[0] = block.headers
    for position, column in enumerate(block.columns):
        cells[1:, position] = column
    return Sheet("", cells, first_row=0)


def _add_sheet(book: "Workbook", name: str) -> Any:
    from xlsxwriter.exceptions import XlsxInputError

    try:
        return book.add_worksheet(name or None)
    except XlsxInputError:
        # ODS allows names that XLSX does not.
        return book.add_worksheet()


def _keep_points(cells: Cells, numeric: list[int]) -> None:
    """Only a file's commas showed that 1.125 is no thousand, so the workbook gets it as a number."""
    if any(isinstance(cell, str) and re.search(r"\d,\d", cell) for cell in cells[:, numeric].flat):
        return
    for column in numeric:
        for row, cell in enumerate(cells[:, column]):
            if isinstance(cell, str) and _THREE_DECIMALS.fullmatch(cell):
                cells[row, column] = float(cell)


def _copy(
    book: "Workbook",
    sheet: Sheet,
    layout: Layout,
    options: ReadOptions,
    problems: dict[int, list[Problem]],
) -> None:
    if not sheet.cells.size:
        return
    fault = book.add_format({"bg_color": "#FFC7CE", "font_color": "#9C0006"})
    header_row = find_header(sheet, layout, options)
    beside = int(np.flatnonzero((sheet.cells != "").any(axis=0)).max(initial=0)) + 1
    cells, headers = sheet.cells[:, :beside], heading_at(sheet, header_row, layout).headers[:beside]
    if sheet.decimal == "." and options.decimal != ",":
        named = quantities_in(headers, layout, options)
        _keep_points(cells, [column for column, name in named.items() if layout[name].numeric])
    page, offset = _add_sheet(book, sheet.name), 0
    page.set_column(0, beside - 1, 14)
    page.set_column(beside, beside, 100)
    if sheet.hidden:
        page.hide()
    for row, values in enumerate(cells):
        if row - offset == SHEET_ROWS:
            page, offset = _add_sheet(book, ""), row - 1
            for column, header in enumerate(headers):
                write_cell(page, 0, column, header)
        found = problems.get(row + sheet.first_row, [])
        marked = {problem.column for problem in found} - {""}
        for column, value in enumerate(values):
            style = fault if headers[column] in marked and not hasattr(value, "year") else None
            write_cell(page, row - offset, column, value, style)
        text = "\n".join(f"{p.column}: {p.cause}" if p.column else p.cause for p in found)
        if row == header_row and problems:
            write_cell(page, row, beside, PROBLEMS_HEADER, fault)
            if text:
                page.write_comment(row, beside, text[:32_000], {"visible": True, "x_scale": 4, "y_scale": 3})
        else:
            write_cell(page, row - offset, beside, text, fault if text else None)
