"""Tells whether a cell is written as a number, and what it means under each decimal mark."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from assessment.tables.columns.units import is_unit

_NUMBER = r"[+-]?(?:\d+ \d+/\d+|\d+/\d+|(?:\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*|[.,]\d+)(?:[eE][+-]?\d+)?)"
_CELL = re.compile(
    rf"(?P<before>[<>]=?|[≤≥])? *(?P<first>{_NUMBER})(?: *(?:[-~∼]|to) *(?P<second>{_NUMBER}))?"
    r" *(?P<unit>[^<>≤≥]*?)(?<!-) *(?P<after>미만|이하|이상|초과|[↑↓+])?",
    re.ASCII,
)
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?:\d*|[1-9]\d{{0,2}}(?P<group>[{other} '’])(?:\d{{2,3}}(?P=group))*\d{{3}})"
        rf"(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?"
    )
    for mark, other in (".,", ",.")
}
_DASHES = str.maketrans("−–‐‑⁄", "----/")


def readings_of(digits: str) -> dict[str, float]:
    """Gives the value under each decimal mark that the digits allow."""
    if "/" in digits:
        parts = digits.lstrip("+-").split()
        # Only as inches are divided: 3/4 is a fraction, but 200/250 is two values.
        top, bottom = map(int, parts[-1].split("/"))
        if bottom not in (2, 4, 8, 16, 32, 64) or top >= bottom:
            return {}
        return dict.fromkeys(".,", float(sum(map(Fraction, parts))) * (-1 if digits[0] == "-" else 1))
    return {
        mark: float(re.sub(rf"[^\deE+\-{mark}]", "", digits).replace(",", "."))
        for mark, form in _FORMS.items()
        if form.fullmatch(digits)
    }


def split_number(text: str) -> re.Match[str] | None:
    if not text.isascii():
        text = re.sub(r"(?<=\d)(?=[¼½¾⅛⅜⅝⅞])", " ", text).replace("″", '"')
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    if "/" in text:
        text = re.sub(r"(?<=\d)-(?=\d+/\d)", " ", text)  # 1-1/2 in is no range.
    return _CELL.fullmatch(text) if len(text) < 100 else None


def is_number(text: str) -> bool:
    """Says whether the text is a number, with any bound, range or unit."""
    match = split_number(text)
    return bool(match and readings_of(match["first"]) and (not match["unit"] or is_unit(match["unit"])))


def marks_shown(cells: Iterable[Any]) -> set[str]:
    """Gives the decimal marks that the cells prove: 0,25 proves a comma, and 1,234 proves nothing."""
    marks: set[str] = set()
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell) and (match := split_number(cell.strip())):
            readings = readings_of(match["first"])
            if len(readings) == 1:
                marks.update(readings)
    return marks
