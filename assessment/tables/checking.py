"""Builds a checked table from blocks of cells, collecting every problem on the way."""

import datetime
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment.inputs.frames import frame_over
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import Problem, for_header
from assessment.inputs.quantity import Kind, Layout, Quantity
from assessment.messages import message
from assessment.tables.cells import Block, Cells, counted
from assessment.tables.columns.mapping import Feed, map_block
from assessment.tables.columns.numerals import marks_shown
from assessment.tables.detect.repeated_columns import one_row_per_reading
from assessment.tables.filling import Notations, check_layers, fill_from
from assessment.tables.options import ReadOptions
from assessment.tables.parse.dates import orders_shown
from assessment.tables.parse.decimal_marks import doubted_commas
from assessment.tables.parse.values import Conventions, blanks, distinct_cells, parse
from assessment.tables.row_checks import check_done_by, check_faces, check_rows
from assessment.tables.table import Table

Progress = Callable[[float], object]
Distinct = tuple[Feed, NDArray[np.intp], Cells]
"""A column, with its distinct cells and the position of each row's among them."""
_WARNINGS_LISTED = 20


def build_table(
    blocks: list[Block],
    layout: Layout,
    options: ReadOptions,
    name: str,
    today: datetime.date | None,
    progress: Progress | None = None,
) -> Table:
    blocks = [one_row_per_reading(block, layout, options) for block in blocks]
    counts = [len(block.rows) for block in blocks]
    rows = np.concatenate([np.empty(0, np.int64), *(block.rows for block in blocks)])
    table = Table(layout, name, rows, np.repeat(np.array([b.sheet for b in blocks], object), counts), blocks)
    feeds = [map_block(block, table, options) for block in blocks]
    table.present = [name for name in layout.names if any(name in found for found in feeds)]
    distinct = [
        {
            name: [(each, *distinct_cells(each.cells)) for each in (feed, *feed.repeats)]
            for name, feed in found.items()
        }
        for found in feeds
    ]
    today = today or datetime.date.today()
    conventions = _conventions(
        blocks, distinct, layout, options, datetime.date.max if layout.ahead else today
    )

    table.decimal = conventions.decimal
    columns, refused = {}, {}
    notations: list[Notations] = []
    for done, quantity in enumerate(layout.quantities, 1):
        values, failed = blanks(quantity, len(rows)), np.zeros(len(rows), bool)
        for stop, count, found in zip(np.cumsum(counts), counts, distinct, strict=True):
            span, sources = slice(stop - count, stop), found.get(quantity.name, [])
            if not sources or any(feed.refused for feed, _, _ in sources):
                failed[span] = bool(sources) or quantity.required
                continue
            values[span], failed[span] = _read(table, span, quantity, sources[0], conventions, notations)
            for source in sources[1:]:
                more, faulty = _read(table, span, quantity, source, conventions, notations)
                values[span], failed[span] = np.fmax(values[span], more), failed[span] | faulty
        if quantity.required:
            blank = values == "" if values.dtype == object else pd.isna(values)
            table.problems += table.problem(
                blank & ~failed, quantity.name, message("table.required", "a value is required")
            )
        columns[quantity.name], refused[quantity.name] = values, failed
        if progress:
            progress(done / len(layout.quantities))
    has_own_count = pd.notna(columns.get("bar_count", np.nan))
    for written in notations:
        fill_from(written, table, columns, refused)
    table.frame = frame_over(columns, len(rows))
    if len(table):
        check_rows(table, refused)
        for bar in ("bar", "pier_bar"):
            check_layers(table, bar)
        if layout.name == MEMBERS.name:
            check_faces(table, has_own_count)
        check_done_by(table, today, refused)
    return table


def _conventions(
    blocks: list[Block],
    distinct: list[dict[str, list[Distinct]]],
    layout: Layout,
    options: ReadOptions,
    today: datetime.date,
) -> Conventions:
    def columns_of(*kinds: Kind) -> list[Cells]:
        found = (sources for part in distinct for name, sources in part.items() if layout[name].kind in kinds)
        return [cells for sources in found for _, _, cells in sources]

    def cells_of(*kinds: Kind) -> list[str]:
        found = (cells for cells in columns_of(*kinds) if cells.dtype == object)
        return [cell for cells in found for cell in cells if isinstance(cell, str)]

    decimal = options.decimal
    doubts: tuple[dict[str, str], dict[str, str]] = {}, {}
    if not decimal:
        implied = {block.decimal for block in blocks}
        texts = cells_of(Kind.NUMBER, Kind.INTEGER)
        has_comma = "," in "".join(texts)
        if has_comma and "structure" in layout.names:
            doubts = doubted_commas(cell for cells in columns_of(Kind.NUMBER) for cell in cells.tolist())
        if has_comma or implied != {"."}:
            # "1,234" in a comma-separated file may come from either kind of locale.
            implied = marks_shown(texts)
        decimal = implied.pop() if len(implied) == 1 else ""
    orders = {options.date_order} if options.date_order else orders_shown(cells_of(Kind.DATE))
    return Conventions(decimal, bool(options.decimal), orders, bool(options.date_order), today, *doubts)


def _read(
    table: Table,
    span: slice,
    quantity: Quantity,
    source: Distinct,
    conventions: Conventions,
    notations: list[Notations],
) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """Gives the values of one block's rows, and which of them were refused. Adds to `notations`."""
    feed, codes, cells = source
    parsed = parse(cells, quantity, feed, conventions)
    count = span.stop - span.start
    if len(codes) != count:
        # One value for every row is also one mistake.
        parsed.unsettled, parsed.causes = parsed.causes | parsed.unsettled, {}
        codes = np.zeros(count, np.intp)
    if parsed.meanings and count:
        notations.append(Notations(quantity, feed.header, span, cells, codes, parsed.meanings))

    def report(positions: Any, cause: Callable[[int], str]) -> list[Problem]:
        mask = np.zeros(len(table), bool)
        mask[span][positions] = True
        problems = table.problem(
            mask,
            quantity.name,
            lambda row: for_header(cause(codes[row - span.start]), feed.header),
        )
        return [replace(problem, column=feed.header) if problem.row else problem for problem in problems]

    def once(findings: dict[int, str], keys: list[int]) -> list[Problem]:
        positions = np.flatnonzero(np.isin(codes, keys))
        return report(positions[:1], lambda code: _in_rows(findings[code], len(positions)))

    if parsed.causes:
        table.problems += report(np.isin(codes, list(parsed.causes)), parsed.causes.__getitem__)
    if parsed.unsettled:
        table.problems += once(parsed.unsettled, list(parsed.unsettled))
    warned = list(parsed.warnings)
    for key in warned[:_WARNINGS_LISTED]:
        table.warnings += once(parsed.warnings, [key])
    if unlisted := warned[_WARNINGS_LISTED:]:
        table.warnings += once(parsed.warnings, unlisted)
    return parsed.values[codes], np.isin(codes, [*parsed.causes, *parsed.unsettled])


def _in_rows(cause: str, count: int) -> str:
    return (
        message("table.in_rows", "{cause} ({rows})", cause=cause, rows=counted(count)) if count > 1 else cause
    )


def in_file_order(problems: list[Problem], name: str) -> list[Problem]:
    sheets = {sheet: index for index, sheet in enumerate(dict.fromkeys(p.sheet for p in problems))}
    named = (problem if problem.file else replace(problem, file=name) for problem in dict.fromkeys(problems))
    return sorted(named, key=lambda problem: (sheets[problem.sheet], problem.row or 0))
