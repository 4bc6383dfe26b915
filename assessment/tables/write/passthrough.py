"""A file's own columns on their way to JSON or a workbook, where a number and a text differ."""

import re
from typing import Any

import pandas as pd

from assessment.tables.cells import objects
from assessment.tables.columns.numerals import readings_of
from assessment.tables.table import Table

_NUMBER = re.compile(r"-?(?:0|[1-9][\d.,]*?|0[.,]\d+)(?:[eE][+-]\d\d?)?(?<=\d)", re.ASCII)
"""Without 007, +82 or 1E5, which are more likely ids."""
_ID_WORD = re.compile(
    r"(?<![a-z])(?:id|no|nr|number|name|label|mark|code|ref|key|tag|specimen|sample|case|member|structure)"
    r"(?![a-z])|번호|이름",
    re.IGNORECASE,
)


def _number(text: str, decimal: str) -> Any:
    """The text itself, unless it is surely a number and a float keeps all its digits."""
    readings = readings_of(text.strip()) if _NUMBER.fullmatch(text.strip()) else {}
    values = {readings[decimal]} if decimal in readings else set(readings.values())
    whole = text.strip(" -").isdigit()
    if len(values) != 1 or (whole and len(text) > 15):
        return text
    return int(text) if whole else values.pop()


def with_numbers(table: Table) -> pd.DataFrame:
    """`table.source`, in the file's own units. An unknown column changes only if it is numbers throughout."""
    source, known = table.source.copy(), {c.header: c.quantity for c in table.columns if c.quantity}
    for header in source:
        if not (table.layout[known[header]].numeric if header in known else not _ID_WORD.search(header)):
            continue
        cells = source[header].tolist()
        numbers = {c: _number(c, table.decimal) for c in set(cells) if isinstance(c, str) and c.strip()}
        # 1.1 beside 1.10 are labels.
        labels = len(set(numbers.values())) < len(numbers) and all(_is_label(text) for text in numbers)
        if header in known or not (labels or str in map(type, numbers.values())):
            numbers[""] = None
            source[header] = pd.Series(objects(numbers.get(c, c) for c in cells), source.index, object)
    return source


def _is_label(text: str) -> bool:
    return re.fullmatch(r"\d+\.[1-9]\d*", text) is not None
