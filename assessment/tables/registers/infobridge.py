"""Exports of the FHWA's InfoBridge, whose headers start with the NBI's item: "27 - Year Built"."""

import re

import pandas as pd

from assessment.messages import message
from assessment.tables.cells import Block, Findings, Sheet, as_text, squash
from assessment.tables.columns.units import unit_factor
from assessment.tables.registers import federal, nbi, words
from assessment.tables.registers.common import dates, numbers, records_of, structures_block, warn

_ITEMS = (
    "1", "1N", "6A", "7", "8", "9", "16", "17", "27", "28A", "29", "31", "34", "41", "43A", "43B", "45", "48",
    "49", "51", "52", "58", "59", "60", "62", "63", "64", "66", "90", "106", "109", "CAT10", "YEAR",
)  # fmt: skip
_LENGTHS = {"48": "max_span_m", "49": "total_length_m", "51": "roadway_width_m", "52": "deck_width_m"}
_COUNTS = {
    "28A": "lane_count", "29": "daily_traffic", "34": "skew_deg", "45": "span_count", "106": "year_rebuilt",
    "109": "truck_pct",
}  # fmt: skip
_HS20 = {"ustons": 36, "metrictons": federal.HS20_TONNES}
_METHODS = {
    "no rating|no analysis": "no-analysis", "judg": "judgement", "assigned": "assigned", "test": "load-test",
    "resistance|lrfr": "lrfr", "load factor": "lfr", "allowable": "asr",
}  # fmt: skip
_POSTINGS = {"closed": "closed", "post": "posted", "open": "open"}


def _key(header: str) -> str:
    if squash(header) in ("year", "datayear", "nbiyear"):
        return "YEAR"
    match = re.match(r"((?:CAT)?\d{1,3}[A-Z]?) *[-–] *\w", header.upper())
    item = match[1].lstrip("0") if match else ""
    if item == "1" and "name" in header.casefold():
        return "1N"
    return item if item in _ITEMS else ""


def is_header(headers: list[str]) -> bool:
    items = set(map(_key, headers))
    return "8" in items and bool(items & {"1", "1N"})


def _coded(cells: pd.Series, codes: dict[str, str], by_words: pd.Series) -> pd.Series:
    """An export gives an item's code, its words, or both."""
    code = cells.str.extract(r"^(\w{1,2})(?:$| +- )")[0].str.replace(r"^0(?=\d)", "", regex=True)
    return code.map(codes).fillna(by_words)


def _worded(cells: pd.Series, patterns: dict[str, str]) -> pd.Series:
    found = pd.Series("", cells.index, object)
    for pattern, value in reversed(patterns.items()):
        found = found.mask(cells.str.contains(pattern, case=False), value)
    return found


def read(sheet: Sheet, header_row: int, findings: Findings) -> Block:
    records = (
        records_of(sheet, header_row, _key, findings).reindex(columns=_ITEMS, fill_value="").astype("str")
    )
    headers = {_key(header): header for header in map(as_text, sheet.cells[header_row])}

    def unit(item: str) -> str:
        return squash(headers.get(item, "").rpartition("(")[2])

    def measured(item: str, factor: float | None) -> pd.Series:
        if factor is None:
            cause = message(
                "register.no_unit", "{header!r} names no unit, and is left out", header=headers.get(item, "")
            )
            warn(findings, sheet, records.index[records[item] != ""], cause)
        return (numbers(records[item]) * (factor or float("nan"))).round(3)

    def rating(item: str) -> pd.Series:
        return measured(item, 1 / _HS20[unit(item)] if unit(item) in _HS20 else None)

    states = records["1"].where(records["1"] != "", records["1N"])
    named = (headers.get("1") or headers["1N"], headers["8"])
    ids = federal.bridge_ids(states, records["8"].str.strip("' "), sheet, named, findings)
    inspected = nbi.inspection_dates(records["90"]).fillna(dates(records["90"], "mdy"))
    load = records["31"].str.extract(r"(HS ?\d\d|HL[ -]?93|H ?\d\d)")[0].str.replace(" ", "").fillna("")
    latitude, longitude = numbers(records["16"]), numbers(records["17"])
    material = _coded(records["43A"], nbi.MATERIALS, words.materials(records["43A"]))
    simple = _worded(records["43A"], {"continuous": "yes", "concrete|steel": "no"})
    columns = {
        "structure": ids,
        "name": federal.bridge_names(records["7"].str.strip("' "), records["6A"].str.strip("' ")),
        "place": records["9"].str.strip("' "),
        "latitude": latitude.where(latitude.abs().between(13, 72)),
        "longitude": longitude.where(longitude.abs().between(64, 180)),
        "year_built": records["27"],
        "material": material,
        "structure_type": _coded(records["43B"], nbi.TYPES, words.types(records["43B"])),
        "continuous": _coded(records["43A"], nbi.CONTINUOUS, simple),
        "design_load": _coded(records["31"], nbi.DESIGN_LOADS, load.replace("HL93", "HL-93")),
        "rating_method": _coded(records["63"], nbi.METHODS, _worded(records["63"], _METHODS)),
        "operating_factor": rating("64"),
        "inventory_factor": rating("66"),
        "posting": _coded(records["41"], nbi.POSTINGS, _worded(records["41"], _POSTINGS)),
        **{name: measured(item, unit_factor(unit(item), "m")) for item, name in _LENGTHS.items()},
        **{name: numbers(records[item]) for item, name in _COUNTS.items()},
        **federal.conditions([records[item] for item in ("58", "59", "60", "62")], records["CAT10"]),
        "last_inspected": inspected,
        "source_register": "infobridge",
    }
    return structures_block(sheet, columns, findings, federal.edition_dates(records["YEAR"], inspected, ids))
