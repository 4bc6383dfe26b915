"""Chooses the sheets that hold a layout's table, and cuts each into a block."""

import re

from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.quantity import Layout
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import STRUCTURES
from assessment.messages import Term, message
from assessment.tables.cells import Block, Findings, Sheet, as_text, objects, squash
from assessment.tables.columns.unknown import EVIDENCE
from assessment.tables.detect.appearance import rows_set_aside
from assessment.tables.detect.grids import find_grid, grid_block
from assessment.tables.detect.merged_cells import fill_down
from assessment.tables.detect.rows_above_header import is_data
from assessment.tables.detect.sheets import cut_block, find_header, quantities_in, without_marks
from assessment.tables.detect.site_forms import arrange
from assessment.tables.detect.totals import without_totals
from assessment.tables.limits import refuse
from assessment.tables.options import NO_OPTIONS, ReadOptions
from assessment.tables.registers.published import register_in

_INVENTORY = (MEMBERS, INSPECTIONS, STRUCTURES, REPAIRS)
_SECTIONS = re.compile(r"sections|단면", re.IGNORECASE)
_REPAIRS = re.compile(r"\d*(?:repairs?(?:log|history|records?|list)?|보수(?:보강)?(?:이력|내역|기록)?)\d*")


def blocks_of(sheets: list[Sheet], layout: Layout, options: ReadOptions, findings: Findings) -> list[Block]:
    sheets = _chosen([without_marks(sheet, layout, options) for sheet in sheets], options, findings)
    findings.warnings += [Problem(sheet.doubt) for sheet in sheets if sheet.doubt]
    blocks: list[Block] = []
    passed_over: list[tuple[Block, Findings, str]] = []
    refusals: list[Problem] = []
    for sheet in sheets:
        try:
            if special := _special(sheet, layout, options, findings):
                blocks.append(special)
                findings.warnings += rows_set_aside(sheet, special)
                continue
        except InputError as error:
            refusals += error.problems
            continue
        own = Findings()
        block = cut_block(sheet, find_header(sheet, layout, options), layout, options, own)
        block = without_totals(block, layout, options, own)
        own.warnings += rows_set_aside(sheet, block)
        fill_down(block, layout, options, own)
        if layout.name == INSPECTIONS.name:
            block = arrange(block, options, own)
        other = _other_layout(block, layout, options, alone=len(sheets) == 1)
        if layout.name == REPAIRS.name and REPAIRS.name in (_named_for(s.name) for s in sheets):
            # Readings of mass loss have the same columns.
            other = other or (
                ""
                if _named_for(sheet.name) == REPAIRS.name
                else message("sheet.not_named_repairs", "no repairs, by its name")
            )
        if other or not _fits(block, layout, options):
            passed_over.append((block, own, other))
        else:
            blocks.append(block)
            findings.add(own)
    if refusals:
        raise InputError(refusals)
    if not blocks:
        blocks = [_nearest(passed_over, layout, options, findings)]
    read = [quantities_in(block.headers, layout, options) for block in blocks]
    for block, _, other in passed_over:
        if block is blocks[0]:
            continue
        if not other and any(is_data(objects(block.headers), names, layout) for names in read):
            cause = message(
                "sheet.no_headers",
                "this looks like more {layout}, but has no headers; add them, or hide the sheet",
                layout=Term(layout.name),
            )
            findings.problems.append(Problem(cause, sheet=block.sheet, row=block.header_row))
        else:
            if other:
                cause = message("sheet.holds_other", "skipped: it holds {other}", other=other)
            else:
                cause = message("sheet.holds_none", "skipped: it holds no {layout}", layout=Term(layout.name))
            findings.warnings.append(Problem(cause, sheet=block.sheet))
    return blocks


def _nearest(
    passed_over: list[tuple[Block, Findings, str]], layout: Layout, options: ReadOptions, findings: Findings
) -> Block:
    """With no sheet that fits, the closest is read, so that its problems say what it lacks."""
    block, own, other = max(
        passed_over, key=lambda found: len(quantities_in(found[0].headers, layout, options))
    )
    if other:
        refuse(
            message(
                "sheet.other_table",
                "this is a table of {other}, not of {layout}",
                other=other,
                layout=Term(layout.name),
            ),
            block.sheet,
            block.header_row,
        )
    findings.add(own)
    return block


def _chosen(sheets: list[Sheet], options: ReadOptions, findings: Findings) -> list[Sheet]:
    filled = [sheet for sheet in sheets if any(any(map(as_text, column)) for column in sheet.cells.T)]
    if options.sheet and filled and filled[0].name:
        named = [sheet for sheet in filled if sheet.name == options.sheet]
        named = named or [sheet for sheet in filled if squash(sheet.name) == squash(options.sheet)]
        if not named:
            refuse(
                message(
                    "sheet.not_found",
                    "no sheet {sheet} holds anything; there is {sheets}",
                    sheet=repr(options.sheet),
                    sheets=[sheet.name for sheet in filled],
                )
            )
        return named
    findings.warnings += [
        Problem(message("sheet.hidden", "skipped: it is hidden; unhide it to have it read"), sheet=sheet.name)
        for sheet in filled
        if sheet.hidden
    ]
    return [sheet for sheet in filled if not sheet.hidden] or refuse(
        message("sheet.empty_file", "the file is empty")
    )


def _special(sheet: Sheet, layout: Layout, options: ReadOptions, findings: Findings) -> Block | None:
    if layout.name == INSPECTIONS.name and (grid := find_grid(sheet)):
        return grid_block(grid, options, findings)
    if layout.name == STRUCTURES.name:
        read = register_in(sheet)
        return read(findings) if read else None
    if not sheet.name and layout in _INVENTORY and register_in(sheet):
        refuse(message("register.wrong_kind", "this is a register of bridges; load it as structures"))
    return None


def _fits(block: Block, layout: Layout, options: ReadOptions) -> bool:
    """A sheet of readings that lacks a required column is an error to report, not a sheet to skip."""
    names = set(quantities_in(block.headers, layout, options).values())
    if layout.name == INSPECTIONS.name and "member" in names and names & EVIDENCE:
        return True
    missing = {q.name for q in layout.quantities if q.required} - names - {*block.values, *options.values}
    return bool(names) and len(missing) <= (len(names) > 1 and any(layout[name].numeric for name in names))


def _named_for(sheet: str) -> str:
    if _REPAIRS.fullmatch(words := squash(sheet)):
        return REPAIRS.name
    return next((rival.name for rival in _INVENTORY if words in (rival.name, rival.name[:-1])), "")


def holds_sections(headers: list[str], name: str, options: ReadOptions) -> bool:
    """A schedule may have a column of section sizes, so that column alone makes no table of sections."""
    own, scheduled, read = (
        set(quantities_in(headers, layout, options).values()) for layout in (SECTIONS, MEMBERS, INSPECTIONS)
    )
    placed = own & {"role", "position_mm"} or _SECTIONS.search(name)
    return bool("section" in own and placed and "date" not in read and not scheduled & {"kind", "fck_mpa"})


def _other_layout(block: Block, layout: Layout, options: ReadOptions, alone: bool) -> str:
    """The table of the inventory that this one is, if not the one asked for. They share many columns."""
    if layout.name not in (rival.name for rival in (*_INVENTORY, SECTIONS)):
        return ""
    own = quantities_in(block.headers, layout, options)
    stated = {*block.values, *options.values}
    if not alone and holds_sections(block.headers, block.sheet, options):
        return "" if layout.name == SECTIONS.name else SECTIONS.name
    if not alone and (named := _named_for(block.sheet)):
        # A schedule may carry the readings too. Its cover alone is the design's.
        read = "date" in {*own.values(), *stated} and (EVIDENCE - {"cover_mm"}) & {*own.values()}
        both = read and (named, layout.name) == (MEMBERS.name, INSPECTIONS.name)
        return "" if named == layout.name or both else named
    # Repairs have no column of their own, so only the name of their sheet tells them.
    for rival in _INVENTORY[:-1]:
        known = quantities_in(block.headers, rival, NO_OPTIONS)
        # With a sheet for each structure, the schedules have no column for it.
        implied = {"structure"} if not alone and "member" in rival.names else set()
        complete = all(q.name in {*known.values(), *implied} for q in rival.quantities if q.required)
        measures = any(rival[name].numeric for i, name in known.items() if i not in own)
        dated = "date" in layout.names and "date" in {*own.values(), *block.values} and not measures
        only_ours = [name for i, name in own.items() if i not in known and (alone or layout[name].numeric)]
        if rival.name != layout.name and complete and len(known) > len(own) and not (only_ours or dated):
            return rival.name
    return ""
