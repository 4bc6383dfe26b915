"""Builds a table from blocks that may name members in two columns, and defects in words."""

import datetime
import re
from dataclasses import replace

from assessment.inputs.defects import DEFECT, SURVEY_COLUMNS
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.quantity import Kind, Layout, Quantity
from assessment.tables.cells import Block, as_text, squash
from assessment.tables.checking import Progress, build_table
from assessment.tables.columns.headers import understand
from assessment.tables.columns.mapping import samples_of
from assessment.tables.detect.schedule_columns import with_paired_bars, written_schedule
from assessment.tables.options import ReadOptions
from assessment.tables.surveys.joining import Joined, join_defects, join_ids
from assessment.tables.surveys.overlooked import report_overlooked
from assessment.tables.surveys.splitting import split_defects
from assessment.tables.table import Column, Table

_GROUPS = ("", "defect", "damage", "size", "extent", "규모", "손상규모", "결함규모")
"""Headers that may span a defect's sizes."""
_TYPE_HEADER = re.compile("type|kind|direction|orientation|cause|pattern|종류|유형|방향|형태|원인|구분")
_TYPE_WORD = re.compile("crack|longitudinal|along|rust|corros|균열|종방향|부식", re.IGNORECASE)


def _crack_type_headers(blocks: list[Block]) -> tuple[str, ...]:
    """A bare "Type" may be the member's or the visit's, so its cells decide."""
    return tuple(
        header
        for block in blocks
        for header, cells in zip(block.headers, block.columns, strict=True)
        if _TYPE_HEADER.fullmatch(squash(header)) and _TYPE_WORD.search(" ".join(map(str, set(cells))))
    )


def _survey_headers(quantity: Quantity) -> tuple[str, ...]:
    return tuple(group + header for group in _GROUPS for header in quantity.survey_aliases)


def _written_layout(blocks: list[Block], options: ReadOptions) -> Layout:
    """Takes defects as text. A bare "Length" is a defect's only where the file has defects."""
    meanings = [understand(h, INSPECTIONS, options).quantity for block in blocks for h in block.headers]
    declared = (*INSPECTIONS.quantities, *SURVEY_COLUMNS)
    aliases = {}
    if DEFECT in meanings:
        aliases = {quantity.name: _survey_headers(quantity) for quantity in declared}
    if INSPECTIONS["crack_width_mm"] in meanings:
        aliases["crack_type"] = _crack_type_headers(blocks)
    quantities = [
        quantity.but(kind=Kind.TEXT, choices={}, high=1000)
        if quantity is DEFECT
        else quantity.but(aliases=(*quantity.aliases, *aliases.get(quantity.name, ())))
        for quantity in declared
    ]
    return replace(INSPECTIONS, quantities=tuple(quantities))


def _in_layout(table: Table, layout: Layout) -> Table:
    """Drops the columns that only served to fill others. Each is shown as what it filled."""
    filled = {quantity.name: quantity.fills for quantity in table.layout.quantities if quantity.fills}
    return replace(
        table,
        layout=layout,
        frame=table.frame[layout.names],
        present=[name for name in table.present if name not in filled],
        columns=[replace(c, quantity=filled.get(c.quantity, c.quantity)) for c in table.columns],
    )


def _show_id_columns(table: Table, block: Block, positions: list[int]) -> None:
    own = [i for i, column in enumerate(table.columns) if column.sheet == block.sheet]
    shown = {table.columns[i].header: table.columns[i] for i in own}
    for i in positions:
        shown[block.headers[i]] = Column(
            block.headers[i], "member", "", samples_of(block.columns[i]), block.sheet
        )
    table.columns[own[0] : own[-1] + 1] = [shown[header] for header in block.headers if header in shown]


def _id_parts(block: Block, joined: Joined) -> dict[str, tuple[str, str]]:
    columns = (block.columns[position].tolist() for position in joined.positions)
    parts = (list(map(as_text, cells)) for cells in set(zip(*columns, strict=True)))
    return {" ".join(texts): (texts[0], " ".join(texts[1:])) for texts in parts if all(texts)}


def build(
    blocks: list[Block],
    layout: Layout,
    options: ReadOptions,
    name: str,
    today: datetime.date | None,
    progress: Progress | None = None,
) -> Table:
    written, left_out = layout, []
    if layout == INSPECTIONS:
        blocks = [join_defects(block, options) for block in blocks]
        written = _written_layout(blocks, options)
    elif {"member", "bar"} <= set(layout.names):
        paired = [with_paired_bars(block, options) for block in blocks]
        blocks, left_out = [block for block, _ in paired], [each for _, found in paired for each in found]
        written = written_schedule(blocks, layout, options)
    joins = [join_ids(block, written, options) for block in blocks]
    table = build_table([joined.block for joined in joins], written, options, name, today, progress)
    for block, joined in zip(blocks, joins, strict=True):
        if joined.positions:
            _show_id_columns(table, block, joined.positions)
            table.id_parts |= _id_parts(block, joined)
    if layout == INSPECTIONS:
        table = _in_layout(split_defects(table), layout)
        report_overlooked(table, options)
    elif written is not layout:
        table = _in_layout(table, layout)
    table.warnings += left_out
    return table
