"""Merged cells saved as CSV, which leave their value once, above blanks."""

import numpy as np

from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Layout
from assessment.messages import message
from assessment.tables.cells import Block, Findings, counted
from assessment.tables.columns.unknown import READINGS
from assessment.tables.detect.sheets import quantities_in
from assessment.tables.options import ReadOptions

_HARMLESS = (*READINGS, "member", "inspector", "notes")
"""A blank reading was not taken, and a blank member is refused."""


def fill_down(block: Block, layout: Layout, options: ReadOptions, findings: Findings) -> None:
    """The structure, and a date that stands only beside each structure's name. One blank alone is a slip."""
    names = quantities_in(block.headers, layout, options)
    if "member" not in layout.names or "structure" not in names.values() or not len(block.rows):
        return
    first = next(i for i, name in names.items() if name == "structure")
    cells = block.columns[first]
    named = cells != ""
    blank = np.flatnonzero(~named)
    if len(blank) < 2 or not named[0] or (cells[named][1:] == cells[named][:-1]).any():
        return
    for position, name in names.items():
        column, header = block.columns[position], block.headers[position]
        filled = column != ""
        if (position == first or name == "date") and (filled == named).all():
            block.columns[position] = column[named][np.cumsum(named) - 1]
            cause = message(
                "sheet.filled_down",
                "blank, so taken from the row above, as for merged cells ({rows})",
                rows=counted(len(blank)),
            )
        elif name not in _HARMLESS and filled.any() and not filled[blank].any():
            cause = message(
                "sheet.not_filled_down",
                "given only beside a structure's name, and left blank below; if it was merged, fill it in",
            )
        else:
            continue
        findings.warnings.append(Problem(cause, "", block.sheet, int(block.rows[blank[0]]), header))
