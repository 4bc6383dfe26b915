"""The numbers in a description of defects: the widths of its cracks and the count of its broken bars."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from assessment.inputs.inspections import INSPECTIONS
from assessment.tables.columns.numerals import readings_of
from assessment.tables.columns.units import convert, unit_factor
from assessment.tables.surveys.vocabulary import AT_LEAST, AT_MOST, COUNTS, DIGITS, Word

_WIDEST_CRACK_MM = INSPECTIONS["crack_width_mm"].high or 0
"""A greater size beside a crack is its length."""
_WIDTH = re.compile(rf"({DIGITS}) ?(mm|cm|in)")
_OTHER_SIZE_BEFORE = ("length", "depth", "spacing", "l", "길이", "깊이", "연장", "간격")
_OTHER_SIZE_AFTER = ("long", "deep", "apart")
_MANY = re.compile(
    r"\b(?:all|every|both|most|half|many|several|multiple)\b|%|전체|전부|모두|모든|전량|대부분|다수"
)


class Width(NamedTuple):
    crack: str
    mm: float
    at_least: bool
    at_most: bool


def widths_in(clause: list[Word], crack: str) -> Iterator[Width]:
    texts = ["", *(word.text for word in clause), ""]
    for before, word, after in zip(texts, clause, texts[2:], strict=False):
        size = word.kind == "size" and _WIDTH.search(word.text)
        if size and before not in _OTHER_SIZE_BEFORE and after not in _OTHER_SIZE_AFTER:
            readings = readings_of(size[1].replace("-", " "))
            mm = convert(readings.get(".", readings.get(",", math.nan)), unit_factor(size[2], "mm") or 1)
            if mm <= _WIDEST_CRACK_MM:
                yield Width(crack, mm, bool(AT_LEAST.search(word.text)), bool(AT_MOST.search(word.text)))


def count_in(clause: list[Word]) -> int:
    """Gives 0 if there is none. The 22 of "D22" is no count, nor is the 3 of "bar 3"."""
    counts = [0]
    for before, word in zip([Word("plain", ""), *clause], clause, strict=False):
        digits = re.match(r"\d{1,3}(?!\d)", word.text)
        labelled = word.text.isdigit() and before.kind in ("unknown", "bar", "place") and before.text != "all"
        if word.kind == "count" and not labelled:
            counts.append(int(digits[0]) if digits else COUNTS.get(word.text, 0))
    return max(counts)


def says_many(clause: list[Word]) -> bool:
    return any(_MANY.search(word.text) for word in clause)
