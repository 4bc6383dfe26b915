"""The US National Bridge Inventory, by the item numbers of the FHWA's Recording and Coding Guide."""

import csv
import html
import io
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pandas as pd

from assessment.inputs.problems import InputError
from assessment.messages import message
from assessment.tables.cells import Block, Findings, Sheet
from assessment.tables.formats.decoding import ADVICE, decode, encoding_of
from assessment.tables.formats.delimited import gather
from assessment.tables.limits import refuse
from assessment.tables.registers import federal
from assessment.tables.registers.common import numbers, past, records_of, structures_block, warn

_POSITIONS = {
    "STATE_CODE_001": (1, 2), "STRUCTURE_NUMBER_008": (4, 18), "RECORD_TYPE_005A": (19, 19),
    "FEATURES_DESC_006A": (38, 61), "FACILITY_CARRIED_007": (63, 80), "LOCATION_009": (81, 105),
    "LAT_016": (130, 137), "LONG_017": (138, 146), "YEAR_BUILT_027": (157, 160),
    "DECK_COND_058": (259, 259), "SUPERSTRUCTURE_COND_059": (260, 260),
    "SUBSTRUCTURE_COND_060": (261, 261), "CULVERT_COND_062": (263, 263), "DATE_OF_INSPECT_090": (287, 290),
    "TRAFFIC_LANES_ON_028A": (161, 162), "ADT_029": (165, 170), "DESIGN_LOAD_031": (175, 175),
    "DEGREES_SKEW_034": (181, 182), "OPEN_CLOSED_POSTED_041": (199, 199), "STRUCTURE_KIND_043A": (202, 202),
    "STRUCTURE_TYPE_043B": (203, 204), "MAIN_UNIT_SPANS_045": (208, 210), "MAX_SPAN_LEN_MT_048": (218, 222),
    "STRUCTURE_LEN_MT_049": (223, 228), "ROADWAY_WIDTH_MT_051": (235, 238), "DECK_WIDTH_MT_052": (239, 242),
    "OPR_RATING_METH_063": (264, 264), "OPERATING_RATING_064": (265, 267), "INV_RATING_METH_065": (268, 268),
    "INVENTORY_RATING_066": (269, 271), "YEAR_RECONSTRUCTED_106": (362, 365),
    "PERCENT_ADT_TRUCK_109": (370, 371),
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
_YEAR = "YEAR"
"""Extracts of several editions add a column for the year of each."""
_LENGTHS = {"048": "max_span_m", "049": "total_length_m", "051": "roadway_width_m", "052": "deck_width_m"}
_IN_TENTHS = {_ITEMS[item] for item in (*_LENGTHS, "064", "066")}
_COUNTS = {
    "028A": "lane_count", "029": "daily_traffic", "034": "skew_deg", "045": "span_count",
    "106": "year_rebuilt", "109": "truck_pct",
}  # fmt: skip


def _codes(meanings: dict[str, str]) -> dict[str, str]:
    return {code: meaning for meaning, codes in meanings.items() for code in codes.split()}


MATERIALS = _codes(
    {"concrete": "1 2", "steel": "3 4", "prestressed": "5 6", "timber": "7", "masonry": "8", "other": "9"}
)
CONTINUOUS = _codes({"no": "1 3 5", "yes": "2 4 6"})
TYPES = _codes({
    "slab": "1", "girder": "2 3 22", "t-beam": "4", "box-girder": "5 6 21", "frame": "7", "truss": "9 10",
    "arch": "11 12", "cable": "13 14", "culvert": "19", "other": "0 8 15 16 17 18 20",
})  # fmt: skip
DESIGN_LOADS = {
    "1": "H10", "2": "H15", "3": "HS15", "4": "H20", "5": "HS20", "6": "HS20+Mod", "7": "pedestrian",
    "8": "railroad", "9": "HS25", "A": "HL-93", "B": "above HL-93",
}  # fmt: skip
METHODS = _codes({
    "judgement": "0", "lfr": "1 6", "asr": "2 7", "lrfr": "3 8", "load-test": "4", "no-analysis": "5",
    "assigned": "A B C D E F",
})  # fmt: skip
POSTINGS = _codes({"open": "A D E G", "posted": "B P R", "closed": "K"})


def item_of(header: str) -> str:
    """Names vary between the years, but end in the item's number."""
    if re.fullmatch(r"(?:(?:RATING|DATA|NBI|EDITION)[_ ]?)?YEAR", header.upper()):
        return _YEAR
    match = re.fullmatch(r"[A-Z_ -]+?[_ -]?([01]\d\d[A-Z]?)", header.upper())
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
        encoding, doubt = (
            "utf-8",
            message(
                "register.encoding",
                "the encoding is mixed or not clear, so names may be garbled; {advice}",
                advice=ADVICE,
            ),
        )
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
            cause = message(
                "register.field_count",
                "this NBI record has {fields} fields, and the header {expected}",
                fields=len(fields),
                expected=len(header),
            )
            refuse(cause, row=row)


def _fixed_width(lines: Iterator[str]) -> Iterator[list[str]]:
    yield list(_POSITIONS)
    for row, line in enumerate(lines, 1):
        if line.strip() and line[18:19] in ("", "1") and len(line) < 263:
            refuse(message("register.cut_short", "this NBI record is cut short"), row=row)
        fields = ((name, line[first - 1 : last]) for name, (first, last) in _POSITIONS.items())
        yield [f"{t[:-1]}.{t[-1]}" if name in _IN_TENTHS and t.strip() else t for name, t in fields]


def _text(cell: str) -> str:
    return " ".join(html.unescape(cell.removeprefix("'").removesuffix("'")).split())


def _degrees(packed: pd.Series, low: float, high: float) -> pd.Series:
    """From DDDMMSSss."""
    number = pd.to_numeric(packed.str.replace(r"[,' ]|\.(?=\d{3})", "", regex=True), errors="coerce").abs()
    minutes, seconds = number // 10_000 % 100, number % 10_000 / 100
    degrees = number // 1_000_000 + minutes / 60 + seconds / 3600
    return degrees.where((minutes <= 60) & (seconds <= 60) & degrees.between(low, high)).round(7)


def inspection_dates(packed: pd.Series) -> pd.Series:
    """From item 90, which is MMYY, and often lacks its leading zero."""
    return past(pd.to_datetime(packed.astype("str").str.zfill(4), format="%m%y", errors="coerce"))


def _factors(ratings: pd.Series, methods: pd.Series, postings: pd.Series) -> pd.Series:
    """Methods 6 to 8 report a factor, but the FHWA's own files hold metric tons under those too."""
    by_factor = methods.isin(("6", "7", "8", "F"))
    # A weight as small as a factor would have the bridge posted or closed.
    as_factor = by_factor & (ratings[by_factor].median() < 5) & (ratings < 5) & (postings == "open")
    return ratings.where(as_factor, ratings / federal.HS20_TONNES).round(3)


def read(sheet: Sheet, header_row: int, findings: Findings) -> Block:
    records = records_of(sheet, header_row, item_of, findings)
    records = records.reindex(columns=[*_POSITIONS, _YEAR], fill_value="")
    under = ~records.RECORD_TYPE_005A.isin(("1", ""))
    cause = message("register.route_under", "skipped: a route under a bridge is not another bridge")
    warn(findings, sheet, records.index[under], cause)
    records = records[~under]

    def text(item: str) -> pd.Series:
        cells = records[_ITEMS[item]]
        return cells.map({cell: _text(cell) for cell in cells.unique()}).astype("str")

    def coded(item: str, meanings: dict[str, str]) -> pd.Series:
        return text(item).map(meanings | {f"0{code}": word for code, word in meanings.items()}).fillna("")

    state, number = federal.state_codes(text("001")), text("008")
    ids = federal.bridge_ids(text("001"), number, sheet, (_ITEMS["001"], _ITEMS["008"]), findings)
    inspected, posting = inspection_dates(text("090")), coded("041", POSTINGS)
    columns = {
        "structure": federal.distinct_ids(ids, number, records[_YEAR]),
        "name": federal.bridge_names(text("007"), text("006A")),
        "place": text("009"),
        "latitude": _degrees(text("016"), 13, 72) * np.where(state == _SOUTH, -1, 1),
        "longitude": _degrees(text("017"), 64, 180) * np.where(state.isin(_EAST), 1, -1),
        "year_built": text("027"),
        "material": coded("043A", MATERIALS),
        "structure_type": coded("043B", TYPES),
        "continuous": coded("043A", CONTINUOUS),
        "design_load": coded("031", DESIGN_LOADS),
        "rating_method": coded("063", METHODS),
        "operating_factor": _factors(numbers(text("064")), text("063"), posting),
        "inventory_factor": _factors(numbers(text("066")), text("065"), posting),
        "posting": posting,
        **{name: numbers(text(item)) for item, name in (_LENGTHS | _COUNTS).items()},
        **federal.conditions([records[name] for name in _RATINGS]),
        "last_inspected": inspected,
        "source_register": "nbi",
    }
    editions = federal.edition_dates(records[_YEAR], inspected, columns["structure"])
    return structures_block(sheet, columns, findings, editions)
