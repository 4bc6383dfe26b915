"""How a number looks in its cell. An id is read that way, so that 1.10 is not 1.1."""

import re
from collections.abc import Iterable, Mapping
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from assessment.tables.cells import Cells, Formatted
from assessment.tables.formats.spreadsheet import TOKEN, Merge

_DIGITS = ("0", "#", "?")
_NOT_PLAIN = frozenset("ymdhse@%/")
"""These make a date, text, a percentage, a fraction or a power of ten."""


def look_of(cell: Any, number_format: str) -> str:
    """Blank unless the cell is a number whose format lays out its digits."""
    value = cell.value if isinstance(cell, Formatted) else cell
    tokens = TOKEN.findall(number_format)
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    plain = set(tokens) & set(_DIGITS) and not _NOT_PLAIN & {token.casefold() for token in tokens}
    if not (plain and isinstance(value, int | float) and 0 <= value < 1e15):
        return ""
    point = tokens.index(".") if "." in tokens else len(tokens)
    before, after = tokens[:point], tokens[point + 1 :]
    places = min(sum(token in _DIGITS for token in after), 12)
    rounded = Decimal(f"{value:.15g}").quantize(Decimal(10) ** -places, ROUND_HALF_UP)
    whole, _, decimals = f"{rounded:{',' if ',' in before else ''}f}".partition(".")
    left = _laid_out(whole.lstrip("0")[::-1], [token for token in before[::-1] if token != ","])
    right = _laid_out(decimals.rstrip("0"), after)
    text = "".join(part if is_literal else part[::-1] for part, is_literal in left[::-1])
    return (text + "." * (point < len(tokens)) + "".join(part for part, _ in right)).strip()


def _laid_out(digits: str, tokens: list[str]) -> list[tuple[str, bool]]:
    """Each token's text, outwards from the point, and whether it is a literal.

    The last placeholder takes all the digits that are left.
    """
    parts, places = [], sum(token in _DIGITS for token in tokens)
    for token in tokens:
        if token in _DIGITS:
            places -= 1
            taken, digits = (digits[:1], digits[1:]) if places else (digits, "")
            parts.append((taken or ("0" if token == "0" else ""), False))
        elif token[0] not in "_*[":
            parts.append((re.sub(r'^\\|^"|"$', "", token), True))
    return parts


def looks_in(cells: Cells, formats: Mapping[int, str]) -> dict[int, str]:
    """By row, for one column whose number formats are given by row."""
    return {row: look for row, code in formats.items() if (look := look_of(cells[row], code))}


def merged_down(looks: Mapping[int, str], column: int, merges: Iterable[Merge]) -> dict[int, str]:
    """A merged cell looks the same in each of its rows."""
    filled = dict(looks)
    for first, last, left, _ in merges:
        if left == column and first in looks:
            filled |= dict.fromkeys(range(first, last + 1), looks[first])
    return filled
