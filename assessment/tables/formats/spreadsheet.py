"""What XLSX, XLS and ODS share: number formats and merged cells."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from assessment.tables.cells import Cells, Formatted

Merge = tuple[int, int, int, int]
"""The first row, the last row and the first column of merged cells, from 0, and their width."""

TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|.', re.IGNORECASE)


class NumberFormat(NamedTuple):
    """What a number format shows beyond the value."""

    prefix: str = ""
    digits: int = 0
    suffix: str = ""
    percent: bool = False

    def show(self, value: float) -> Formatted:
        if self.percent:
            value = float(Decimal(f"{value:.15g}") * 100)
        return Formatted(value, self.suffix.strip(), f"{self.prefix}{value:0{self.digits}.15g}{self.suffix}")


PERCENT = NumberFormat(suffix="%", percent=True)


@lru_cache(maxsize=1024)
def parse_number_format(number_format: str) -> NumberFormat | None:
    """None for a format that only rounds or groups, and for a date."""
    literals, pattern = ["", ""], ""
    for token in TOKEN.findall(number_format):
        if token == ";":
            break
        if token[0] in '"\\':
            literals[bool(pattern)] += token[1:-1] if token[0] == '"' else token[1]
        elif token.casefold() in ("y", "m", "d", "h", "s", "@"):
            return None
        elif token[0] not in "_*[ ":
            pattern += token
    if "%" in pattern:
        return PERCENT
    shown_as = NumberFormat(
        literals[0].lstrip(), len(pattern) if re.fullmatch("00+", pattern) else 0, literals[1].rstrip()
    )
    return shown_as if any(shown_as) else None


def fill_merged(cells: Cells, merges: Iterable[Merge]) -> dict[tuple[int, int], int]:
    """A merged cell speaks for each of its rows. Across columns it is a title, and stays in the first.

    Returns the width of each such title.
    """
    widths = {}
    for first, last, column, width in merges:
        if first < cells.shape[0] and column < cells.shape[1]:
            value: Any = cells[first, column]
            cells[first : last + 1, column] = value
            if width > 1:
                widths[first, column] = width
    return widths
