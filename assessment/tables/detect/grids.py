"""Half-cell grids: potentials under a row of positions, beside a column of positions."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.problems import InputError, Problem, give, with_advice
from assessment.messages import message
from assessment.tables.cells import Block, Findings, Sheet, as_text, objects
from assessment.tables.columns.units import convert, unit_factor
from assessment.tables.detect.electrodes import electrode_of
from assessment.tables.detect.sheets import HEADER_ROWS
from assessment.tables.detect.statements import stated_above
from assessment.tables.options import ReadOptions

_POSITION = re.compile(r"(\d+(?:[.,]\d+)?(?:[eE][-+]?\d\d?)?) ?([a-z]*)")
_POTENTIAL = re.compile(r"\(?[-−+]?[\d.,]*\d(?:[eE][-+]?\d+)? ?(?:m?V)?[-)]?")
_IF_UNSTATED = {
    "electrode": with_advice(
        message("grid.no_electrode", "this half-cell grid does not state the reference electrode"),
        message(
            "grid.no_electrode.advice",
            "{set_electrode} with the one used, such as cse or sce",
            set_electrode=give("electrode", value="NAME"),
        ),
    ),
    "structure": with_advice(
        message("grid.no_structure", "this half-cell grid does not state its structure"),
        message("grid.no_structure.advice", "{set_value}", set_value=give("values", "structure", "ID")),
    ),
    "member": with_advice(
        message("grid.no_member", "this half-cell grid does not state its member"),
        message(
            "grid.no_member.advice",
            "{set_value}, or {{sheet}} for the id if each sheet is named after one",
            set_value=give("values", "member", "ID"),
        ),
    ),
    "date": with_advice(
        message("grid.no_date", "this half-cell grid does not state its date"),
        message("grid.no_date.advice", "{set_value}", set_value=give("values", "date", "YYYY-MM-DD")),
    ),
    "half_cell": with_advice(
        message("grid.no_potential_unit", "this half-cell grid does not state the unit of its potentials"),
        message(
            "grid.no_potential_unit.advice",
            "{set_unit} with mV or V",
            set_unit=give("units", "half_cell_mv", "UNIT"),
        ),
    ),
    "grid_x": with_advice(
        message("grid.no_position_unit", "this half-cell grid does not state the unit of its positions"),
        message(
            "grid.no_position_unit.advice",
            "{set_unit} with m, or one step, such as 50 mm",
            set_unit=give("units", "grid", "UNIT"),
        ),
    ),
}


@dataclass(frozen=True)
class Grid:
    sheet: Sheet
    top: int
    left: int
    rows: list[int]
    columns: list[int]


def _position(cell: Any) -> tuple[float, str] | None:
    """Letters count as a spreadsheet's columns do: B is 2."""
    text = as_text(cell)
    if re.fullmatch("[A-Z]{1,2}", text):
        from xlsxwriter.utility import xl_cell_to_rowcol

        return xl_cell_to_rowcol(text + "1")[1] + 1, ""
    match = _POSITION.fullmatch(text)
    if not match or (match[2] and not unit_factor(match[2], "mm")):
        return None
    return float(match[1].replace(",", ".")), match[2]


def _is_axis(cells: Any) -> bool:
    positions = list(map(_position, cells))
    steps = np.diff([position[0] for position in positions if position])
    return len(positions) > 1 and all(positions) and bool((steps > 0).all() or (steps < 0).all())


def find_grid(sheet: Sheet) -> Grid | None:
    for top, row in enumerate(sheet.cells[:HEADER_ROWS]):
        filled = [position for position, cell in enumerate(row) if as_text(cell)]
        # The corner is blank, or holds a caption. A position there would make this a row of a plain table.
        for columns in (filled, filled[1:]):
            if columns and columns[0] > 0 and not _position(row[columns[0] - 1]) and _is_axis(row[columns]):
                left, below = columns[0] - 1, sheet.cells[top + 1 :]
                rows = np.flatnonzero((below[:, left:] != "").any(axis=1)) + top + 1
                sample = list(filter(None, map(as_text, sheet.cells[rows[:20]][:, columns].flat)))
                numeric = sum(bool(_POTENTIAL.fullmatch(text)) for text in sample) > len(sample) / 2
                if numeric and _is_axis(sheet.cells[rows[:2], left]):
                    return Grid(sheet, top, left, rows.tolist(), columns)
        if len(filled) > 6:
            break
    return None


def _axis(cells: Any, name: str, options: ReadOptions) -> list[float] | None:
    """In mm; None if a position has no unit."""
    given = options.units.get(f"{name}_mm") or options.units.get(name) or options.units.get("grid", "")
    count, unit = _position(given) or (1, given)
    positions = [position for position in map(_position, cells) if position]
    factors = [unit_factor(own or unit, "mm") for _, own in positions]
    return (
        None
        if None in factors
        else [
            convert(value, (factor or 1) * (1 if own else count))
            for (value, own), factor in zip(positions, factors, strict=True)
        ]
    )


def grid_block(grid: Grid, options: ReadOptions, findings: Findings) -> Block:
    """A row for each point. Raises InputError with all that the file and the options leave unsaid."""
    sheet, cells = grid.sheet, grid.sheet.cells
    readings = cells[np.ix_(grid.rows, grid.columns)]
    stray = np.delete(cells[grid.rows, grid.left + 1 :], np.array(grid.columns) - grid.left - 1, axis=1)
    if lost := [
        Problem(
            message("grid.cell_without_position", "this row has a cell with no position in the grid"),
            sheet=sheet.name,
            row=row + 1,
        )
        for row, outside in zip(grid.rows, stray, strict=True)
        if not _position(cells[row, grid.left]) or any(map(as_text, outside))
    ]:
        raise InputError(lost)
    caption = " ".join(map(as_text, [*cells[: grid.top].flat, cells[grid.top, grid.left]]))
    x = _axis(cells[grid.top, grid.columns], "grid_x", options)
    y = _axis(cells[grid.rows, grid.left], "grid_y", options)
    down, across = np.nonzero(readings != "")
    potentials = readings[down, across]
    stated = re.search(r"(?:(?<![\w)])[-−])?\bmV\b|(?<=\()[-−]?V\b", caption)
    unit = stated[0] if stated else options.units.get("half_cell_mv") or options.units.get("half_cell", "")

    rows = np.array(grid.rows)[down] + 1
    block = Block(sheet.name, ["grid_x_mm", "grid_y_mm", "potential"], [], rows, grid.top + 1, sheet.decimal)
    block.units, block.caption = {2: unit}, caption
    block.values = {"location": sheet.name} | stated_above(cells[: grid.top], INSPECTIONS)
    block.values["electrode"] = electrode_of(block, as_text(cells[grid.top, grid.left]), options, findings)
    known = block.values | dict(options.values)
    known |= {"grid_x": x and y, "half_cell": unit or "V" in str(potentials[0])}
    if unstated := [cause for name, cause in _IF_UNSTATED.items() if not known.get(name)]:
        raise InputError(map(Problem, unstated))
    block.columns = [np.array(x)[across], np.array(y)[down], objects(potentials)]
    return block
