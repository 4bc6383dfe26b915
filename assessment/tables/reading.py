"""The reader's entry points."""

import datetime
from dataclasses import replace

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.problems import InputError, without_advice
from assessment.inputs.quantity import Layout
from assessment.inputs.structures import STRUCTURES
from assessment.tables.agency import editions_of, prepared
from assessment.tables.cells import Block, Findings
from assessment.tables.checking import Progress, in_file_order
from assessment.tables.detect.site_forms import arrange
from assessment.tables.detect.totals import without_totals
from assessment.tables.formats.in_memory import Data, block_of
from assessment.tables.limits import check_size
from assessment.tables.loading import Source, load, name_of
from assessment.tables.options import NO_OPTIONS, ReadOptions
from assessment.tables.selection import blocks_of
from assessment.tables.surveys.building import build
from assessment.tables.table import Table


def read_table(
    source: Source,
    layout: Layout,
    options: ReadOptions = NO_OPTIONS,
    *,
    name: str = "",
    strict: bool = True,
    progress: Progress | None = None,
    today: datetime.date | None = None,
) -> Table:
    """Reads and checks a file, and raises InputError with all its problems.

    With `strict` off the table comes back with its `problems`, and with no rows if the file is unreadable.
    `progress` is called with the share that is done. Dates after `today` are refused.
    """
    name, findings = name or name_of(source), Findings()
    report = progress or (lambda share: None)
    report(0)
    try:
        content = load(source, options.encoding)
        report(0.4)
        if not isinstance(content, Block):
            blocks = blocks_of(content, layout, options, findings)
        else:
            content = without_totals(content, layout, options, findings)
            blocks = [arrange(content, options, findings) if layout.name == INSPECTIONS.name else content]
        if layout.name == STRUCTURES.name:
            blocks = [prepared(block, options, name, today, findings) for block in blocks]
        check_size(1 + sum(len(block.rows) for block in blocks), 0)
    except InputError as error:
        blocks, findings.problems = [], error.problems
    blocks = [block for block in blocks if block.headers or len(block.rows)]
    table = build(blocks, layout, options, name, today, lambda share: report(0.5 + share / 2))
    if layout.name == STRUCTURES.name:
        table.editions = editions_of(table)
    return _finish(table, findings, strict)


def check_frame(
    data: Data, layout: Layout, *, name: str = "", strict: bool = True, today: datetime.date | None = None
) -> Table:
    """The checks of `read_table` for a frame, records, or a mapping of columns or single values."""
    findings = Findings()
    try:
        block = block_of(data)
        blocks = [block] if block.headers or len(block.rows) else []
    except InputError as error:
        blocks, findings.problems = [], error.problems
    table = build(blocks, layout, NO_OPTIONS, name, today)
    for found in (table.problems, table.warnings):
        found[:] = [replace(problem, cause=without_advice(problem.cause)) for problem in found]
    return _finish(table, findings, strict)


def _finish(table: Table, findings: Findings, strict: bool) -> Table:
    table.problems = in_file_order(findings.problems + table.problems, table.file)
    table.warnings = in_file_order(findings.warnings + table.warnings, table.file)
    if strict:
        table.raise_problems()
    return table
