"""Korea's standard bridge register (전국교량표준데이터), which has no id."""

import pandas as pd

from assessment.messages import message
from assessment.tables.cells import Block, Findings, Sheet, squash
from assessment.tables.registers import words
from assessment.tables.registers.common import dates, numbers, records_of, structures_block, told_apart, warn

_COLUMNS = {
    "교량명": "name", "시군구명": "district", "소재지도로명주소": "street", "소재지지번주소": "lot",
    "교량시작점위도": "latitude", "교량시작점경도": "longitude",
    "교량종료점위도": "end_latitude", "교량종료점경도": "end_longitude",
    "교량연장": "length", "교량폭": "width", "도로노선방향": "direction",
    "교량준공년도": "year", "교량준공연도": "year", "최종안전점검결과": "grade", "데이터기준일자": "edition",
    "상부구조형식": "form", "차로수": "lanes", "통행하중": "load", "설계활하중": "design_load",
    "최종안전점검일자": "inspected",
}  # fmt: skip
_CLASSES = {24: "DB-24", 43.2: "DB-24", 18: "DB-18", 32.4: "DB-18", 13.5: "DB-13.5", 24.3: "DB-13.5"}
"""The register gives the load as a class, or as the gross tonnes of that class's truck."""


def _key(header: str) -> str:
    return _COLUMNS.get(squash(header.partition("(")[0]), "")


def is_header(headers: list[str]) -> bool:
    return {"name", "latitude", "longitude"} <= set(map(_key, headers))


def read(sheet: Sheet, header_row: int, findings: Findings) -> Block:
    records = records_of(sheet, header_row, _key, findings)
    records = records.reindex(columns=list(dict.fromkeys(_COLUMNS.values())), fill_value="").astype("str")
    aside = (records[["district", "street", "lot"]] == "").all(axis=1) & ~records.latitude.str.match(
        r"3\d[.,]"
    )
    warn(
        findings,
        sheet,
        records.index[aside],
        message("register.no_place", "skipped: no place or position, as in a row of totals"),
    )
    records = records[~aside]

    def number(name: str) -> pd.Series:
        return pd.to_numeric(records[name].str.replace(",", "."), errors="coerce").astype(float)

    def shown(values: pd.Series, form: str) -> pd.Series:
        return values.map(form.format).astype("str").where(values.notna(), "")

    latitude, longitude = number("latitude"), number("longitude")
    placed = latitude.between(33, 39) & longitude.between(124, 132)
    name = records["name"].str.replace(r"\s+", " ", regex=True)
    place = records.lot.where(records.lot != "", records.street)
    place = place.where(place != "", records.district)
    position = (shown(latitude, "{:.4f}N ") + shown(longitude, "{:.4f}E")).where(placed, place)
    traits = [
        shown(number("length"), "L{:g}"),
        shown(number("width"), "W{:g}"),
        records.direction.str.lstrip("0"),
        records.year,
        shown(number("end_latitude"), "{:.5f}N ") + shown(number("end_longitude"), "{:.5f}E"),
        place,
    ]
    ids = told_apart((name.str.replace(" ", "") + " " + position).str.strip(), traits)
    columns = {
        "structure": ids.where(name != "", ""),
        "name": name,
        "place": place,
        "latitude": latitude.where(placed),
        "longitude": longitude.where(placed),
        "year_built": records.year,
        "condition_grade": records.grade,
        "material": words.materials(records.form),
        "structure_type": words.types(records.form),
        "continuous": records.form.str.extract("(연속|단순)")[0]
        .map({"연속": "yes", "단순": "no"})
        .fillna(""),
        "span_count": numbers(records.form.str.extract(r"(?<![\d,])(\d+)경간")[0].fillna("")),
        "total_length_m": numbers(records.length),
        "deck_width_m": numbers(records.width),
        "lane_count": numbers(records.lanes),
        "design_load": numbers(records.design_load)
        .fillna(numbers(records.load))
        .map(_CLASSES)
        .fillna(records.design_load),
        "last_inspected": dates(records.inspected, "ymd"),
        "source_register": "korea",
    }
    return structures_block(sheet, columns, findings, dates(records.edition, "ymd"))
