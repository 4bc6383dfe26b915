"""The US National Bridge Inventory, by the item numbers of the FHWA's Recording and Coding Guide."""

import csv
import html
import io
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pandas as pd

from assessment.inputs.problems import InputError, Problem
from assessment.tables.cells import Block, Findings, Sheet
from assessment.tables.formats.decoding import ADVICE, decode, encoding_of
from assessment.tables.formats.delimited import gather
from assessment.tables.limits import refuse
from assessment.tables.registers.common import records_of, structures_block, told_apart, warn

_POSITIONS = {
    "STATE_CODE_001": (1, 2), "STRUCTURE_NUMBER_008": (4, 18), "RECORD_TYPE_005A": (19, 19),
    "FEATURES_DESC_006A": (38, 61), "FACILITY_CARRIED_007": (63, 80), "LOCATION_009": (81, 105),
    "LAT_016": (130, 137), "LONG_017": (138, 146), "YEAR_BUILT_027": (157, 160),
    "DECK_COND_058": (259, 259), "SUPERSTRUCTURE_COND_059": (260, 260),
    "SUBSTRUCTURE_COND_060": (261, 261), "CULVERT_COND_062": (263, 263), "DATE_OF_INSPECT_090": (287, 290),
}  # fmt: skip
"""The items that are read, with their first and last character in the fixed-width record."""
_ITEMS = {name.rpartition("_")[2]: name for name in _POSITIONS}
_RATINGS = [name for name in _POSITIONS if "_COND_" in name]
_FIXED = re.compile(rb"\d\d[\d ].{15}[12A-Z][\d ]{2}.{135}[\d ]{4}.{229,290}\r?$", re.MULTILINE)
_HEADER = re.compile(rb"STATE_CODE_001,STRUCTURE_NUMBER_008,[\w,]+\r?\n")
# Apostrophes inside the text are bare, so a closing one is known by the field that follows it.
_QUOTED = re.compile(r"(?<=,)'(.*?)'(?=,(?:'|[\d.* ]*,)|$)")
_EAST = ("66", "69")
"""Guam and the Northern Mariana Islands."""
_SOUTH = "60"
"""American Samoa."""


def item_of(header: str) -> str:
    """Names vary between the years, but end in the item's number."""
    match = re.fullmatch(r"[A-Z_ -]+?[_ -]?(0\d\d[A-Z]?)", header.upper())
    return _ITEMS.get(match[1], "") if match else ""


def is_header(headers: list[str]) -> bool:
    return {"STATE_CODE_001", "STRUCTURE_NUMBER_008"} <= set(map(item_of, headers))


def _is_delimited(data: bytes) -> bool:
    return bool(_HEADER.match(data)) and b",'" in data[:5000]


def is_published(data: bytes) -> bool:
    """Whether it starts as one of the FHWA's own two forms, which are not CSV."""
    return _is_delimited(data) or (bool(_FIXED.match(data[:500])) and data[:500].count(b",") < 20)


def read_published(data: bytes, given: str = "") -> Sheet:
    """Only the items that are used are kept."""
    try:
        encoding, doubt = encoding_of(data, given)
        decode(data, encoding)
    except InputError:
        if given:
            raise
        # A few odd bytes in names must not keep out a whole register.
        encoding, doubt = "utf-8", f"the encoding is mixed or not clear, so names may be garbled; {ADVICE}"
    lines = (_decoded(line, encoding) for line in io.BytesIO(data))
    rows, first_row = (_delimited(lines), 1) if _is_delimited(data) else (_fixed_width(lines), 0)
    return Sheet("", gather(iter(lambda: list(islice(rows, 500)), [])), first_row=first_row, doubt=doubt)


def _decoded(line: bytes, encoding: str) -> str:
    try:
        return line.decode(encoding).rstrip("\r\n\x1a")
    except UnicodeDecodeError:
        return line.decode("cp1252", "replace").rstrip("\r\n\x1a")


def _delimited(lines: Iterator[str]) -> Iterator[list[str]]:
    header = next(lines).split(",")
    wanted = [position for position, name in enumerate(header) if item_of(name)]
    yield [header[position] for position in wanted]
    for row, line in enumerate(lines, 2):
        fields = line.split(",")
        if len(fields) > len(header) or ',"' in line:
            requoted = _QUOTED.sub(lambda text: '"' + text[0].replace('"', '""') + '"', line)
            attempts = (next(csv.reader([text[:100_000].replace("\r", " ")])) for text in (line, requoted))
            fields = next((found for found in attempts if len(found) == len(header)), fields)
        if not line.strip(", "):
            yield []
        elif len(fields) == len(header):
            yield [fields[position] for position in wanted]
        else:
            refuse(f"this NBI record has {len(fields)} fields, and the header {len(header)}", row=row)


def _fixed_width(lines: Iterator[str]) -> Iterator[list[str]]:
    yield list(_POSITIONS)
    for row, line in enumerate(lines, 1):
        if line.strip() and line[18:19] in ("", "1") and len(line) < 263:
            refuse("this NBI record is cut short", row=row)
        yield [line[first - 1 : last] for first, last in _POSITIONS.values()]


def _text(cell: str) -> str:
    return " ".join(html.unescape(cell.removeprefix("'").removesuffix("'")).split())


def _degrees(packed: pd.Series, low: float, high: float) -> pd.Series:
    """From DDDMMSSss."""
    number = pd.to_numeric(packed.str.replace(r"[,' ]|\.(?=\d{3})", "", regex=True), errors="coerce").abs()
    minutes, seconds = number // 10_000 % 100, number % 10_000 / 100
    degrees = number // 1_000_000 + minutes / 60 + seconds / 3600
    return degrees.where((minutes <= 60) & (seconds <= 60) & degrees.between(low, high)).round(7)


def _grade(records: pd.DataFrame) -> np.ndarray:
    """By the lowest rating of deck, superstructure, substructure and culvert, as the FHWA classes bridges."""
    lowest = records[_RATINGS].apply(pd.to_numeric, errors="coerce").astype(float).min(axis=1)
    return np.select([lowest >= 7, lowest >= 5, lowest >= 0], ["Good", "Fair", "Poor"], "")


def _inspected(packed: pd.Series) -> pd.Series:
    """From item 90, which is MMYY, and often lacks its leading zero."""
    return pd.to_datetime(packed.str.zfill(4), format="%m%y", errors="coerce")


def read(sheet: Sheet, header_row: int, findings: Findings) -> Block:
    records = records_of(sheet, header_row, item_of, findings).reindex(
        columns=list(_POSITIONS), fill_value=""
    )
    records.index += sheet.first_row - 1
    under = ~records.RECORD_TYPE_005A.isin(("1", ""))
    warn(findings, sheet, records.index[under], "skipped: a route under a bridge is not another bridge")
    records = records[~under]

    def text(item: str) -> pd.Series:
        return records[_ITEMS[item]].map(_text).astype("str")

    state, number = text("001").str.zfill(2).str[:2], text("008")
    for row, shown in number[number.str.fullmatch(r"\d[.,]\d+E\+\d+")].items():
        cause = f"a spreadsheet has rounded this number to {shown}; load the file as it was published"
        findings.problems.append(Problem(cause, sheet=sheet.name, row=row, column=_ITEMS["008"]))
    # The padding of a number changes between the years, and a spreadsheet drops it.
    ids = told_apart("NBI-" + state + "-" + number.str.zfill(15), [number])
    carried, crossed = text("007"), text("006A")
    columns = {
        "structure": ids.where(number != "", ""),
        "name": (carried + " over " + crossed).where((carried != "") & (crossed != ""), carried + crossed),
        "place": text("009"),
        "latitude": _degrees(text("016"), 13, 72) * np.where(state == _SOUTH, -1, 1),
        "longitude": _degrees(text("017"), 64, 180) * np.where(state.isin(_EAST), 1, -1),
        "year_built": text("027"),
        "condition_grade": _grade(records),
    }
    return structures_block(sheet, columns, findings, _inspected(text("090")))
