"""Several readings of one quantity, as "Cover 1" and "Cover 2" or in one cell, brought to a row for each."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd

from assessment.inputs.inspections import CHLORIDES, INSPECTIONS
from assessment.inputs.quantity import Layout
from assessment.tables.cells import Block, Cells, objects
from assessment.tables.columns.headers import Match, understand
from assessment.tables.columns.numerals import is_number, split_number
from assessment.tables.columns.unknown import READINGS
from assessment.tables.options import ReadOptions

_PLACING = ("grid_x_mm", "grid_y_mm", "chloride_depth_mm", "bars_affected")
"""The numbers of a row that hold for each of its readings."""
_OF_THE_DEFECT = ("defect", "crack_type", "face", "in_anchorage")
_SEPARATOR = re.compile(r";|, |\n")
_MOST_LISTED = 50
_CRACKS = ("crack_width_mm", "corrosion_crack_mm")


def one_row_per_reading(block: Block, layout: Layout, options: ReadOptions) -> Block:
    """Each column keeps its header and its unit, and is filled only in the rows that are its own.

    Two plain headers for one quantity are left as they are, since one may be the design's value.
    """
    if layout.name != INSPECTIONS.name:
        return block
    matches = [understand(h, layout, options.for_column(h, block.headers)) for h in block.headers]
    return _unlisted(_unrepeated(block, matches), matches)


def _readings(matches: list[Match]) -> dict[str, list[int]]:
    groups = defaultdict(list)
    for position, match in enumerate(matches):
        if match.quantity and match.quantity.name in READINGS:
            groups[match.quantity.name].append(position)
    return groups


def _listed(cell: object) -> list[str]:
    """Two numbers around a slash may be a width and a length, and "0, 3" is a decimal with a slip."""
    if not isinstance(cell, str) or cell.startswith("0, "):
        return []
    parts = [part.strip() for part in (cell.split("/") if cell.count("/") > 1 else _SEPARATOR.split(cell))]
    if not 1 < len(parts) <= _MOST_LISTED or not all(map(is_number, parts)):
        return []
    units = [number["unit"] if (number := split_number(part)) else "" for part in parts]
    return [part if unit else f"{part} {units[-1]}".strip() for part, unit in zip(parts, units, strict=True)]


def _lists_in(cells: Cells) -> dict[object, list[str]]:
    if cells.dtype != object:
        return {}
    try:
        text = "|".join(cells.tolist())
    except TypeError:
        text = "|".join(cell for cell in set(cells.tolist()) if isinstance(cell, str))
    if not any(mark in text for mark in (";", ", ", "\n", "/")):
        return {}
    return {cell: parts for cell in set(cells.tolist()) if (parts := _listed(cell))}


def _unlisted(block: Block, matches: list[Match]) -> Block:
    """Several chloride contents in one cell are of several depths, so they stay as they are."""
    positions = [
        i for group in _readings(matches).values() for i in group if matches[i].quantity not in CHLORIDES
    ]
    parts = {
        position: [lists.get(cell, [cell]) for cell in block.columns[position]]
        for position in positions
        if (lists := _lists_in(block.columns[position]))
    }
    if not parts:
        return block
    source, turn = _turns(np.max([list(map(len, cells)) for cells in parts.values()], axis=0))
    spread = {
        position: objects(
            cells[row][k] if k < len(cells[row]) else "" for row, k in zip(source, turn, strict=True)
        )
        for position, cells in parts.items()
    }
    return _spread(block, matches, source, turn, spread)


def _turns(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Gives, for each new row, the row that it comes from and its place among that row's."""
    source = np.repeat(np.arange(len(counts)), counts)
    return source, np.arange(len(source)) - np.repeat(counts.cumsum() - counts, counts)


def _unrepeated(block: Block, matches: list[Match]) -> Block:
    groups = _readings(matches)
    repeated = [
        group
        for group in groups.values()
        if len(group) > 1 and sum(not matches[i].one_of_many for i in group) < 2
    ]
    if not repeated:
        return block

    # A row's first reading of each quantity stays in it, its second goes in the next, and so on.
    turns: dict[int, np.ndarray] = {}
    counts = np.ones(len(block.rows), int)
    for group in repeated:
        filled = np.column_stack([pd.notna(block.columns[i]) & (block.columns[i] != "") for i in group])
        turns |= dict(zip(group, np.where(filled, filled.cumsum(axis=1) - 1, 0).T, strict=True))
        counts = np.maximum(counts, filled.sum(axis=1))
    source, turn = _turns(counts)
    spread = {
        i: np.where(turn == turns[i][source], block.columns[i][source].astype(object), "") for i in turns
    }
    return replace(_spread(block, matches, source, turn, spread), repeats={block.headers[i] for i in turns})


def _spread(
    block: Block, matches: list[Match], source: np.ndarray, turn: np.ndarray, spread: dict[int, Cells]
) -> Block:
    """`spread` has the new cells of the readings. The row's other numbers stay in its first turn."""
    # A crack's width takes its meaning from the row's defect. Any other defect would be counted twice.
    widths = (spread[i] for name in _CRACKS for i in _readings(matches)[name] if i in spread)
    cracked = np.any([turn == 0, *(pd.notna(cells) & (cells != "") for cells in widths)], axis=0)
    columns = [cells[source] for cells in block.columns]
    for position, quantity in enumerate(match.quantity for match in matches):
        if position in spread:
            columns[position] = spread[position]
        elif quantity and quantity.name in _OF_THE_DEFECT:
            columns[position] = np.where(cracked, columns[position].astype(object), "")
        elif quantity and quantity.numeric and quantity.name not in _PLACING:
            columns[position] = np.where(turn == 0, columns[position].astype(object), "")
    return replace(block, columns=columns, rows=block.rows[source])
