"""The Specifications for the National Bridge Inventory (SNBI), as JSON or as a table of its items."""

import re
from typing import Any

import numpy as np
import pandas as pd

from assessment.messages import message
from assessment.screening.elements import Element, written
from assessment.tables.cells import Block, Findings, Sheet, as_text, squash
from assessment.tables.limits import check_size, refuse
from assessment.tables.registers import federal
from assessment.tables.registers.common import dates, numbers, records_of, structures_block, warn

_FEET = {"BG02": "total_length_m", "BG03": "max_span_m", "BG05": "deck_width_m", "BG06": "roadway_width_m"}
_NUMBERS = {
    "BG11": "skew_deg", "BSP02": "span_count", "BSP03": "girder_count", "BH08": "lane_count",
    "BH09": "daily_traffic", "BLR05": "inventory_factor", "BLR06": "operating_factor",
}  # fmt: skip
_RATINGS = ("BC01", "BC02", "BC03", "BC04")
_ITEMS = [
    "BL01", "BID01", "BID02", "BID03", "BL05", "BL06", "BL11", "BW01", *_RATINGS, "BC12", *_FEET, *_NUMBERS,
    "BSP01", "BSP04", "BSP05", "BSP06", "BH10", "BLR01", "BLR04", "BPS01", "BIE02", "ELEMENTS",
]  # fmt: skip
_MATERIALS = {
    "C0[345]": "prestressed", "C": "concrete", "S": "steel", "T": "timber", "M": "masonry",
    "[AFIPX]": "other",
}  # fmt: skip
_TYPES = {
    "A": "arch", "B": "box-girder", "F": "frame", "G0[34]": "t-beam", "G": "girder", "L": "cable",
    "P": "culvert", "S": "slab", "T": "truss", "[MX]": "other",
}  # fmt: skip
_METHODS = {
    "LFR": "lfr", "ASR": "asr", "LRFR": "lrfr", "LT": "load-test", "AR": "assigned", "EJ": "judgement",
    "N": "no-analysis",
}  # fmt: skip
_POSTINGS = {"C": "closed", "N|.O": "open", ".[APRDM]": "posted"}


def _key(header: str) -> str:
    """Items are written BL01, B.L.01, or with their name after them."""
    match = re.match(r"B[._ ]?[A-Z]{1,3}[._ ]?\d\d(?!\d)|ELEMENTS$", header.upper())
    item = squash(match[0]).upper() if match else ""
    return item if item in _ITEMS else ""


def is_header(headers: list[str]) -> bool:
    return {"BL01", "BID01"} <= set(map(_key, headers))


def _items(record: dict[str, Any]) -> dict[str, str]:
    return {
        squash(name).upper(): as_text(value)
        for name, value in record.items()
        if isinstance(value, str | int | float)
    }


def _element(items: dict[str, str], row: int) -> Element:
    cells = [items["BE01"], *(items.get(f"BCS0{state}") or "0" for state in range(1, 5))]
    if not all(re.fullmatch(r"\d{1,12}(?:\.\d*)?", cell) for cell in cells):
        cause = message(
            "register.snbi_element", "element {number} needs quantities of 0 or more", number=cells[0][:20]
        )
        refuse(cause, row=row)
    number, *states = (int(np.ceil(float(cell))) for cell in cells)
    return Element(number, tuple(states))


def _flattened(bridge: Any, row: int) -> list[str]:
    """Takes a bridge's main spans, the road carried, and the latest inspection and posting."""
    if not isinstance(bridge, dict):
        refuse(message("register.snbi_record", "an object with the items of one bridge is expected"), row=row)
    lists = (value for value in bridge.values() if isinstance(value, list))
    parts = [_items(part) for value in lists for part in value if isinstance(part, dict)]

    def having(item: str) -> list[dict[str, str]]:
        return [part for part in parts if part.get(item)]

    spans = min(having("BSP01"), key=lambda part: part["BSP01"][0] not in "MC", default={})
    carried = next(
        (part for part in having("BF01") if part["BF01"][0] == "H" and part.get("BF02") == "C"), {}
    )
    inspection = max(having("BIE02"), key=lambda part: squash(part["BIE02"]), default={})
    posting = max(having("BPS01"), key=lambda part: squash(part.get("BPS02", "")), default={})
    items = spans | carried | inspection | posting | _items(bridge)
    items["BID02"] = items.get("BID02") or carried.get("BF03", "")
    items["ELEMENTS"] = written(_element(part, row) for part in having("BE01"))
    return [items.get(item, "") for item in _ITEMS]


def sheet_of(document: Any) -> Sheet | None:
    """Gives a row for each bridge of a JSON document, or None if it is not the SNBI's."""
    lists = [document]
    if isinstance(document, dict):
        lists = [[document], *document.values()]
    for bridges in lists:
        first = bridges[0] if isinstance(bridges, list) and bridges else None
        if isinstance(first, dict) and is_header(list(first)):
            check_size(len(bridges), len(_ITEMS))
            rows = [_ITEMS, *(_flattened(bridge, row) for row, bridge in enumerate(bridges, 1))]
            return Sheet("", np.array(rows, object), first_row=0)
    return None


def _decoded(codes: pd.Series, patterns: dict[str, str]) -> pd.Series:
    def meaning(code: str) -> str:
        return next((value for pattern, value in patterns.items() if re.match(pattern, code.upper())), "")

    return codes.map({code: meaning(code) for code in codes.unique()}).astype(object)


def read(sheet: Sheet, header_row: int, findings: Findings) -> Block:
    records = (
        records_of(sheet, header_row, _key, findings).reindex(columns=_ITEMS, fill_value="").astype("str")
    )
    ids = federal.bridge_ids(records.BL01, records.BID01, sheet, ("BL01", "BID01"), findings)
    renumbered = ~records.BID03.isin(("", "0")) & (records.BID03.str.zfill(15) != records.BID01.str.zfill(15))
    cause = message(
        "register.renumbered",
        "B.ID.03 gives an earlier number; if the bridge is on file under that one, retire it there",
    )
    warn(findings, sheet, records.index[renumbered], cause)
    inspected, latitude, longitude = dates(records.BIE02, "mdy"), numbers(records.BL05), numbers(records.BL06)
    culvert = records.BSP01.str.startswith("C")
    columns = {
        "structure": ids,
        "name": records.BID02,
        "place": records.BL11,
        "latitude": latitude.where(latitude.abs().between(13, 72)),
        "longitude": longitude.where(longitude.abs().between(64, 180)),
        "year_built": records.BW01,
        "material": _decoded(records.BSP04, _MATERIALS),
        "structure_type": _decoded(records.BSP06, _TYPES).mask(culvert, "culvert"),
        "continuous": _decoded(records.BSP05, {"1": "no", "[23]": "yes"}),
        "design_load": records.BLR01.replace({"HL93": "HL-93", "HS20M": "HS20+Mod", "U": "", "X": ""}),
        "rating_method": records.BLR04.map(_METHODS).fillna(""),
        "posting": _decoded(records.BPS01, _POSTINGS),
        "truck_pct": (100 * numbers(records.BH10) / numbers(records.BH09)).round(1),
        **{name: (numbers(records[item]) * federal.FOOT_M).round(3) for item, name in _FEET.items()},
        **{name: numbers(records[item]) for item, name in _NUMBERS.items()},
        **federal.conditions([records[item] for item in _RATINGS], records.BC12),
        "last_inspected": inspected,
        "element_states": records.ELEMENTS,
        "elements_year": inspected.dt.year.where(records.ELEMENTS != "").astype(float),
        "source_register": "snbi",
    }
    unstated = pd.Series("", records.index)
    return structures_block(sheet, columns, findings, federal.edition_dates(unstated, inspected, ids))
