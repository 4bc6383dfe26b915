"""Chooses the sheets that hold a layout's table, and cuts each into a block."""

import numpy as np

from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.quantity import Layout
from assessment.inputs.structures import STRUCTURES
from assessment.tables.cells import Block, Findings, Sheet, as_text, counted, squash
from assessment.tables.field_data import arrange
from assessment.tables.grids import find_grid, grid_block
from assessment.tables.limits import refuse
from assessment.tables.options import NO_OPTIONS, ReadOptions
from assessment.tables.registers import korea, nbi
from assessment.tables.sheets import HEADER_ROWS, cut_block, find_header, quantities_in

_INVENTORY = (MEMBERS, INSPECTIONS, STRUCTURES, REPAIRS)


def blocks_of(sheets: list[Sheet], layout: Layout, options: ReadOptions, findings: Findings) -> list[Block]:
    sheets = _chosen(sheets, options, findings)
    findings.warnings += [Problem(sheet.doubt) for sheet in sheets if sheet.doubt]
    blocks: list[Block] = []
    passed_over: list[tuple[Block, Findings, str]] = []
    refusals: list[Problem] = []
    for sheet in sheets:
        try:
            if special := _special(sheet, layout, options, findings):
                blocks.append(special)
                continue
        except InputError as error:
            refusals += error.problems
            continue
        own = Findings()
        block = cut_block(sheet, find_header(sheet, layout, options), layout, options, own)
        _fill_down(block, layout, options, own)
        if layout.name == INSPECTIONS.name:
            block = arrange(block, options, own)
        other = _other_layout(block, layout, options, alone=len(sheets) == 1)
        if other or not _fits(block, layout, options):
            passed_over.append((block, own, other))
        else:
            blocks.append(block)
            findings.add(own)
    if refusals:
        raise InputError(refusals)
    if not blocks:
        blocks = [_nearest(passed_over, layout, options, findings)]
    findings.warnings += [
        Problem(f"skipped: it holds {other or 'no ' + layout.name}", sheet=block.sheet)
        for block, _, other in passed_over
        if block is not blocks[0]
    ]
    return blocks


def _nearest(
    passed_over: list[tuple[Block, Findings, str]], layout: Layout, options: ReadOptions, findings: Findings
) -> Block:
    """With no sheet that fits, the closest is read, so that its problems say what it lacks."""
    block, own, other = max(
        passed_over, key=lambda found: len(quantities_in(found[0].headers, layout, options))
    )
    if other:
        refuse(f"this is a table of {other}, not of {layout.name}", block.sheet, block.header_row)
    findings.add(own)
    return block


def _chosen(sheets: list[Sheet], options: ReadOptions, findings: Findings) -> list[Sheet]:
    filled = [sheet for sheet in sheets if any(any(map(as_text, column)) for column in sheet.cells.T)]
    if options.sheet and filled and filled[0].name:
        named = [sheet for sheet in filled if sheet.name == options.sheet]
        named = named or [sheet for sheet in filled if squash(sheet.name) == squash(options.sheet)]
        if not named:
            refuse(f"no sheet {options.sheet!r} holds anything; there is {', '.join(s.name for s in filled)}")
        return named
    findings.warnings += [
        Problem(f'skipped: it is hidden; give --sheet "{sheet.name}" to read it', sheet=sheet.name)
        for sheet in filled
        if sheet.hidden
    ]
    return [sheet for sheet in filled if not sheet.hidden] or refuse("the file is empty")


def _special(sheet: Sheet, layout: Layout, options: ReadOptions, findings: Findings) -> Block | None:
    if layout.name == INSPECTIONS.name and (grid := find_grid(sheet)):
        return grid_block(grid, options, findings)
    if layout.name == STRUCTURES.name:
        for row, cells in enumerate(sheet.cells[:HEADER_ROWS]):
            for register in (nbi, korea):
                if register.is_header(list(map(as_text, cells))):
                    return register.read(sheet, row, findings)
    return None


def _fits(block: Block, layout: Layout, options: ReadOptions) -> bool:
    """A sheet of readings that lacks one required column is an error to report, not a sheet to skip."""
    names = set(quantities_in(block.headers, layout, options).values())
    missing = {q.name for q in layout.quantities if q.required} - names - {*block.values, *options.values}
    return bool(names) and len(missing) <= (len(names) > 1 and any(layout[name].numeric for name in names))


def _other_layout(block: Block, layout: Layout, options: ReadOptions, alone: bool) -> str:
    """The table of the inventory that this one is, if not the one asked for. They share many columns."""
    if layout.name not in (rival.name for rival in _INVENTORY):
        return ""
    for rival in _INVENTORY:
        if not alone and squash(block.sheet) in (rival.name, rival.name[:-1]):
            return "" if rival.name == layout.name else rival.name
    own = quantities_in(block.headers, layout, options)
    # Repairs have no column of their own, so only the name of their sheet tells them.
    for rival in _INVENTORY[:-1]:
        known = quantities_in(block.headers, rival, NO_OPTIONS)
        complete = all(q.name in known.values() for q in rival.quantities if q.required)
        only_ours = [name for i, name in own.items() if i not in known and (alone or layout[name].numeric)]
        if rival.name != layout.name and complete and len(known) > len(own) and not only_ours:
            return rival.name
    return ""


def _fill_down(block: Block, layout: Layout, options: ReadOptions, findings: Findings) -> None:
    """Merged cells saved as CSV leave each structure's name once, above blanks. One blank alone is a slip."""
    names = quantities_in(block.headers, layout, options)
    if "member" not in layout.names or "structure" not in names.values() or not len(block.rows):
        return
    position = next(i for i, name in names.items() if name == "structure")
    cells = block.columns[position]
    named = cells != ""
    blank = np.flatnonzero(~named)
    if len(blank) > 1 and named[0] and (cells[named][1:] != cells[named][:-1]).all():
        block.columns[position] = cells[named][np.cumsum(named) - 1]
        cause = f"blank, so taken from the row above, as for merged cells ({counted(len(blank))})"
        row = int(block.rows[blank[0]])
        findings.warnings.append(Problem(cause, "", block.sheet, row, block.headers[position]))
