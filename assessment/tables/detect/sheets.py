"""Finds the table in a sheet: its row of headers, its row of units and its rows of data."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Layout
from assessment.messages import message
from assessment.tables.cells import Block, Cells, Findings, Sheet, as_text, counted, means_blank, squash
from assessment.tables.columns.headers import understand
from assessment.tables.columns.units import is_unit
from assessment.tables.detect.appearance import IDS, POSITION, with_ids_as_shown
from assessment.tables.detect.headings import NO_UNIT, NUMERIC, heading_at
from assessment.tables.detect.rows_above_header import check_above
from assessment.tables.detect.statements import left_above, restated, stated_above
from assessment.tables.limits import MAX_LISTED
from assessment.tables.options import NO_OPTIONS, ReadOptions
from assessment.tables.parse.dates import without_serials

HEADER_ROWS = 50
PROBLEMS_HEADER = "Holdfast problems"
"""Of the column that a marked copy adds."""


def quantities_in(cells: Any, layout: Layout, options: ReadOptions) -> dict[int, str]:
    """The quantity at each position of a row that has one."""
    matches = (
        (position, understand(as_text(cell), layout, options))
        for position, cell in enumerate(cells)
        if isinstance(cell, str) and cell and (options.columns or not NUMERIC.fullmatch(cell))
    )
    return {position: match.quantity.name for position, match in matches if match.quantity}


def without_marks(sheet: Sheet, layout: Layout, options: ReadOptions) -> Sheet:
    """A marked copy with its problems wiped, so that it reads as the file that it was made from."""
    top = sheet.cells[:1000]
    found = np.argwhere(top == PROBLEMS_HEADER)[:HEADER_ROWS]
    # Under a header of its own, those words are somebody's note.
    marks = [column for row, column in found if not quantities_in(top[:row, column], layout, options)]
    if not marks:
        return sheet
    cells = sheet.cells.copy()
    cells[:, marks] = ""
    return replace(sheet, cells=cells)


def find_header(sheet: Sheet, layout: Layout, options: ReadOptions) -> int:
    """The top row that names the most quantities, with the least beside them; failing any, the fullest."""
    filled = (sheet.cells[:1000] != "").sum(axis=1)
    best, most = int(filled.argmax()) if len(filled) else 0, (0, 1.0)
    for row in np.flatnonzero(filled)[:HEADER_ROWS].tolist():
        named = quantities_in(sheet.cells[row], layout, options)
        # "Structure: | A | Date: | 2026-03-14" is no row of headers.
        labels = {i for i in named if len(named) < filled[row] and as_text(sheet.cells[row, i]).endswith(":")}
        count = len({name for i, name in named.items() if i not in labels})
        if (count, count / filled[row]) > most and not (count == most[0] and _units_of(sheet, row, layout)):
            best, most = row, (count, count / filled[row])
        elif most[0] > 3 and row > best + 8:
            break
    return best


def _is_units_row(cells: list[str], headers: list[str]) -> bool:
    rest = [cell for cell, header in zip(cells, headers, strict=True) if cell != header]
    units = [cell for cell in rest if (is_unit(cell) and not cell[0].isdigit()) or cell == "1/m"]
    others = [
        cell for cell in rest if cell not in units and not (means_blank(cell) or NO_UNIT.fullmatch(cell))
    ]
    return len(units) > 2 * len(others) and not any(re.match(r"[\d.,+-]*\d", cell) for cell in others)


def _units_of(sheet: Sheet, row: int, layout: Layout) -> dict[int, str]:
    """By position, if this is a row of units. Headers that are merged down into it are none."""
    if not 0 < row < len(sheet.cells):
        return {}
    over, cells = (list(map(as_text, line)) for line in sheet.cells[row - 1 : row + 1])
    ids = [i for i, name in quantities_in(over, layout, NO_OPTIONS).items() if name in layout.key]
    if not _is_units_row(cells, over) or any(is_unit(cells[i]) for i in ids):
        return {}
    return {
        i: unit
        for i, unit in enumerate(cells)
        if unit != over[i] and (is_unit(unit) or unit == "#" or not NO_UNIT.fullmatch(unit))
    }


def cut_block(
    sheet: Sheet, header_row: int, layout: Layout, options: ReadOptions, findings: Findings
) -> Block:
    heading = heading_at(sheet, header_row, layout)
    headers, units = heading.headers, _units_of(sheet, heading.last + 1, layout)
    start = heading.last + 1 + bool(units)
    names = quantities_in(headers, layout, options)
    ids = [i for i, header in enumerate(headers) if names.get(i) in IDS or squash(header) == POSITION]
    cells = _with_ids(sheet, ids, heading.first, layout)
    body, above = cells[start:], cells[: heading.first]
    keep = data_rows(body, *cells[heading.first : start])
    given = {name: sheet.name if value == "{sheet}" else value for name, value in options.values.items()}
    check_above(above, names, layout, sheet.name, findings)
    left = left_above(above, layout, [*names.values(), *given])
    findings.warnings += [replace(warning, sheet=sheet.name) for warning in left]
    again, sections = restated(above, body, layout, names.values(), given)
    keep &= ~again
    rows = np.flatnonzero(keep) + start + 1
    body = body if keep.all() else body[keep]
    widest = header_row
    if sheet.lengths is not None:
        widest = max(range(heading.first, heading.last + 1), key=sheet.lengths.__getitem__)
    check_lengths(sheet, widest, rows, findings)

    block = Block(sheet.name, [], [], rows, header_row + 1, sheet.decimal)
    block.values, block.caption = stated_above(above, layout), " ".join(map(as_text, above.flat))
    for position, header in enumerate(headers):
        if sheet.lengths is not None and position >= sheet.lengths[widest]:
            continue
        if not header and not any(map(as_text, body[:, position][body[:, position] != ""])):
            continue
        if not header or header in block.headers:
            from xlsxwriter.utility import xl_col_to_name

            header = f"{header} (column {xl_col_to_name(position)})".strip()
        if position in units:
            block.units[len(block.headers)] = units[position]
        if position in heading.doubts:
            block.doubts[header] = heading.doubts[position]
        block.headers.append(header)
        unsure = sheet.from_1904 and names.get(position) == "date"
        block.columns.append(without_serials(body[:, position]) if unsure else body[:, position])
    for name, values in sections.items():
        # The date of a signature under the table holds for no row.
        if name in block.values or (values[keep] != "").any():
            block.headers.append(name)
            block.columns.append(values[keep])
    return block


def _with_ids(sheet: Sheet, ids: list[int], top: int, layout: Layout) -> Cells:
    """The cells with each id as it is shown, in the columns `ids` or stated above the row `top`."""
    sheet = with_ids_as_shown(sheet, ids)
    stated = stated_above(sheet.cells[:top], layout)
    numbers = [value for name, value in stated.items() if name in IDS and not isinstance(value, str)]
    columns = [i for i, cells in enumerate(sheet.cells[:top].T) if any(cell in numbers for cell in cells)]
    return with_ids_as_shown(sheet, columns, top).cells


def data_rows(body: Cells, *heading: Cells) -> np.ndarray:
    """Neither empty nor a row of the heading again, as at the top of each printed page."""
    empty = np.arange(len(body))
    for column in body.T:
        cells = column[empty]
        blank = {cell for cell in set(cells.tolist()) if isinstance(cell, str) and not cell.strip()}
        empty = empty[np.fromiter(map(blank.__contains__, cells), bool, len(cells))] if blank else empty[:0]
    keep = np.ones(len(body), bool)
    keep[empty] = False
    for header in heading if (np.array(heading) != "").sum() > 1 else ():
        repeated = np.arange(len(body))
        for column, name in zip(body.T, header, strict=True):
            repeated = repeated[column[repeated] == name]
        keep[repeated] = False
    return keep


def check_lengths(sheet: Sheet, header_row: int, rows: np.ndarray, findings: Findings) -> None:
    """A separator too many or too few puts the rest of its row under the wrong headers."""
    if sheet.lengths is None:
        return
    width, lengths = sheet.lengths[header_row], sheet.lengths[rows - 1]
    beyond = (sheet.cells[rows - 1, width:] != "").any(axis=1)
    if (lengths == width).any():
        beyond |= lengths > width
    for row in rows[beyond][:MAX_LISTED].tolist():
        cause = message(
            "sheet.too_many_cells",
            "{lengths} cells under {width} headers; quote any value that holds the separator",
            lengths=sheet.lengths[row - 1],
            width=width,
        )
        findings.problems.append(Problem(cause, row=row))
    named = max(position for position, header in enumerate(sheet.cells[header_row], 1) if header)
    if len(short := rows[lengths < named]):
        cause = message(
            "sheet.too_few_cells",
            "fewer cells than headers, so the last are taken as blank ({rows})",
            rows=counted(len(short)),
        )
        findings.warnings.append(Problem(cause, row=int(short[0])))
