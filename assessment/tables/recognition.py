"""Tells which table a file holds, so that nobody has to say."""

import io
import re

from assessment.inputs.descriptions import DESCRIPTIONS
from assessment.inputs.forces import FORCES
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from assessment.inputs.quantity import Layout
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import STRUCTURES
from assessment.tables.cells import Block, Findings, Sheet
from assessment.tables.detect.grids import find_grid
from assessment.tables.detect.sheets import cut_block, find_header, quantities_in
from assessment.tables.formats.workbooks import is_workbook
from assessment.tables.loading import Source, load, read_bytes
from assessment.tables.options import NO_OPTIONS, ReadOptions
from assessment.tables.registers.published import register_in
from assessment.tables.selection import holds_sections

_LAYOUTS = (MEMBERS, INSPECTIONS, STRUCTURES, REPAIRS)
_REPAIRS = re.compile(r"repair|보수", re.IGNORECASE)
_SAMPLE_BYTES = 500_000


def _content(source: Source, encoding: str) -> list[Sheet] | Block:
    """The first lines of a long text file are enough, where they can be read alone."""
    data = read_bytes(source)
    if len(data) > _SAMPLE_BYTES and not is_workbook(data):
        try:
            return load(io.BytesIO(data[:_SAMPLE_BYTES].rpartition(b"\n")[0]), encoding)
        except InputError:
            pass
    return load(io.BytesIO(data), encoding)


def _block(part: Sheet | Block, layout: Layout, options: ReadOptions) -> Block:
    if isinstance(part, Block):
        return part
    return cut_block(part, find_header(part, layout, options), layout, options, Findings())


def _columns(part: Sheet | Block, layout: Layout, options: ReadOptions) -> set[str]:
    part = _block(part, layout, options)
    return {*quantities_in(part.headers, layout, options).values(), *part.values}


def _holds(part: Sheet | Block, name: str, options: ReadOptions) -> tuple[Layout, int]:
    """Gives the layout that knows the most of its columns, and how many."""
    if isinstance(part, Sheet) and register_in(part):
        return STRUCTURES, len(STRUCTURES.names)
    if isinstance(part, Sheet) and find_grid(part):
        return INSPECTIONS, len(INSPECTIONS.names)
    block = _block(part, SECTIONS, options)
    if holds_sections(block.headers, name, options):
        return SECTIONS, len(_columns(block, SECTIONS, options))
    of_forces = _columns(part, FORCES, options)
    if {"member", "moment_knm"} <= of_forces and {"combination", "load_case"} & of_forces:
        return FORCES, len(of_forces)
    # A register has spans and a deck too, and a schedule has bars, but only a description has both.
    drawn = _columns(part, DESCRIPTIONS, options)
    if "bar" in drawn and drawn & {"deck", "spans_m"} and "member" not in _columns(part, MEMBERS, options):
        return DESCRIPTIONS, len(drawn)
    known = {layout.name: _columns(part, layout, options) for layout in _LAYOUTS}
    scores = {kind: float(len(names)) for kind, names in known.items()}
    # A sheet of readings may well have a method or a status of its own.
    scores[REPAIRS.name] -= len(known[REPAIRS.name] & {"state", "method", "cost"})
    if "member" in known[MEMBERS.name] | known[INSPECTIONS.name]:
        scores[STRUCTURES.name] = 0
    elif scores[STRUCTURES.name]:
        scores[STRUCTURES.name] += 0.5
    if "defect" in known[INSPECTIONS.name]:
        # A survey's widths and lengths are a defect's, though a schedule has the same headers.
        scores[INSPECTIONS.name] += 3
    if "date" in known[REPAIRS.name] and _REPAIRS.search(name):
        scores[REPAIRS.name] += 0.5
    best = max(_LAYOUTS, key=lambda layout: scores[layout.name])
    return best, len(known[best.name])


def layout_of(source: Source, options: ReadOptions = NO_OPTIONS, name: str = "") -> Layout | None:
    """Gives None if no header is known. Of a workbook's tables, the schedule is the one to load first.

    Raises InputError if the file cannot be read at all.
    """
    content = _content(source, options.encoding)
    if isinstance(content, Block):
        found = [_holds(content, name, options)]
    else:
        sheets = [sheet for sheet in content if sheet.cells.size and not sheet.hidden]
        sheets = [sheet for sheet in sheets if sheet.name == options.sheet] or sheets
        found = [_holds(sheet, f"{name} {sheet.name}", options) for sheet in sheets]
    layout, count = max(found, key=lambda one: (one[0] is MEMBERS and one[1] > 3, one[1]), default=(None, 0))
    return layout if count else None
