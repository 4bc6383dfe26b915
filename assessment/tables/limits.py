"""How much the reader takes. Each limit is checked before the memory for it is asked for."""

from typing import NoReturn

from assessment.inputs.problems import InputError, Problem
from assessment.messages import Term, message, phrase

MAX_BYTES = 400_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_PACKING_RATIO = 200
MAX_ROWS = 2_000_000
MAX_COLUMNS = 1000
MAX_CELLS = 100_000_000
MAX_DEPTH = 100
MAX_LISTED = 10_000
"""Rows listed for one check of one column. The rest are counted."""


def refuse(cause: str, sheet: str = "", row: int | None = None) -> NoReturn:
    """For a file that cannot be read at all. `read_table` adds its name."""
    raise InputError([Problem(cause, sheet=sheet, row=row)])


def check_size(rows: int, columns: int, sheet: str = "", earlier_cells: int = 0) -> None:
    for count, limit, what in (
        (rows - 1, MAX_ROWS, phrase("rows")),
        (columns, MAX_COLUMNS, phrase("columns")),
        (rows * columns + earlier_cells, MAX_CELLS, phrase("cells")),
    ):
        if count > limit:
            refuse(
                message(
                    "file.over_limit",
                    "more than the limit of {limit:,} {what}; split the file, or clear stray cells",
                    limit=limit,
                    what=Term(what),
                ),
                sheet,
            )
