"""Cells whose comma may part two readings, as in "42,18", and not be a decimal mark."""

import re
from collections.abc import Iterable
from typing import Any

from assessment.messages import message
from assessment.tables.cells import Formatted, quoted
from assessment.tables.columns.numerals import marks_shown

_PAIR = re.compile(r"\s*-?[1-9]\d{1,2},[1-9]\d{0,2}(?!\d).*")
_LIKE_TWO_COVERS = re.compile(r"\s*[1-9]\d,[1-9]\d(?!\d).*")


def doubted_commas(cells: Iterable[Any]) -> tuple[dict[str, str], dict[str, str]]:
    """Of all the distinct cells of a file's numbers, those to refuse and those to warn of, with causes."""
    cells = list(cells)
    commas = [
        cell for cell in cells if isinstance(cell, str) and "," in cell and marks_shown([cell]) == {","}
    ]
    if not commas:
        return {}, {}
    advice = message(
        "cell.one_reading_a_row", "put each reading in a row of its own, or write the number with a point"
    )
    numbers = [
        cell.value if isinstance(cell, Formatted) else cell for cell in cells if not isinstance(cell, str)
    ]
    numbers = [number for number in numbers if isinstance(number, int | float)]
    mixed = "." in marks_shown(cells) or any(number % 1 > 0 for number in numbers)
    refused: dict[str, str] = {
        cell: message(
            "cell.two_readings",
            "{cell} may be two readings, since the file's other decimals have no comma; {advice}",
            cell=quoted(cell),
            advice=advice,
        )
        for cell in commas
        if mixed and _PAIR.fullmatch(cell)
    }
    if mixed or numbers or all(map(_LIKE_TWO_COVERS.fullmatch, commas)):
        return refused, {
            cell: message(
                "cell.may_be_two_readings",
                "{cell} is read as one number, but may be two; {advice}",
                cell=quoted(cell),
                advice=advice,
            )
            for cell in commas
        }
    return {}, {}
