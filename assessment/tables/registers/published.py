"""The registers that are known by their headers, and need no mapping."""

from collections.abc import Callable
from functools import partial

from assessment.tables.cells import Block, Findings, Sheet, as_text
from assessment.tables.detect.sheets import HEADER_ROWS
from assessment.tables.registers import elements, infobridge, korea, nbi, snbi


def register_in(sheet: Sheet) -> Callable[[Findings], Block] | None:
    """Gives the function that reads the sheet, if it holds one of them."""
    for row, cells in enumerate(sheet.cells[:HEADER_ROWS]):
        headers = list(map(as_text, cells))
        for register in (nbi, snbi, infobridge, elements, korea):
            if register.is_header(headers):
                return partial(register.read, sheet, row)
    return None
