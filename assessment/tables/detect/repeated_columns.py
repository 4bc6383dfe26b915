"""Several columns of one reading, such as "Cover 1" and "Cover 2", brought to a row for each."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.quantity import Layout
from assessment.tables.cells import Block
from assessment.tables.columns.headers import understand
from assessment.tables.columns.unknown import READINGS
from assessment.tables.options import ReadOptions

_PLACING = ("grid_x_mm", "grid_y_mm", "chloride_depth_mm", "bars_affected")
"""The numbers of a row that hold for each of its readings."""
_OF_THE_DEFECT = ("defect", "face", "in_anchorage")
_CRACKS = ("crack_width_mm", "corrosion_crack_mm")


def one_row_per_reading(block: Block, layout: Layout, options: ReadOptions) -> Block:
    """Each column keeps its header and its unit, and is filled only in the rows that are its own.

    Two plain headers for one quantity are left as they are, since one may be the design's value.
    """
    if layout.name != INSPECTIONS.name:
        return block
    matches = [understand(h, layout, options.for_column(h, block.headers)) for h in block.headers]
    groups = defaultdict(list)
    for position, match in enumerate(matches):
        if match.quantity and match.quantity.name in READINGS:
            groups[match.quantity.name].append(position)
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
    source = np.repeat(np.arange(len(counts)), counts)
    turn = np.arange(len(source)) - np.repeat(counts.cumsum() - counts, counts)
    own = {position: turn == turns[position][source] for position in turns}
    # A crack's width takes its meaning from the row's defect. Any other defect would be counted twice.
    cracked = np.any([turn == 0, *(own[i] for name in _CRACKS for i in groups[name] if i in own)], axis=0)
    for position, quantity in enumerate(match.quantity for match in matches):
        if quantity and quantity.name in _OF_THE_DEFECT:
            own[position] = cracked
        elif quantity and quantity.numeric and quantity.name not in _PLACING:
            own.setdefault(position, turn == 0)
    columns = [
        np.where(own[position], cells[source].astype(object), "") if position in own else cells[source]
        for position, cells in enumerate(block.columns)
    ]
    repeats = {block.headers[position] for position in turns}
    return replace(block, columns=columns, rows=block.rows[source], repeats=repeats)
