"""Korea's standard bridge register (전국교량표준데이터), which has no id."""

import pandas as pd

from assessment.tables.cells import Block, Findings, Sheet, squash
from assessment.tables.parse.dates import readings_of
from assessment.tables.registers.common import records_of, structures_block, told_apart, warn

_COLUMNS = {
    "교량명": "name", "시군구명": "district", "소재지도로명주소": "street", "소재지지번주소": "lot",
    "교량시작점위도": "latitude", "교량시작점경도": "longitude",
    "교량종료점위도": "end_latitude", "교량종료점경도": "end_longitude",
    "교량연장": "length", "교량폭": "width", "도로노선방향": "direction",
    "교량준공년도": "year", "교량준공연도": "year", "최종안전점검결과": "grade", "데이터기준일자": "edition",
}  # fmt: skip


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
    warn(findings, sheet, records.index[aside], "skipped: no place or position, as in a row of totals")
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
    }
    dates = {text: min(readings_of(text).values(), default=None) for text in set(records.edition)}
    return structures_block(sheet, columns, findings, pd.to_datetime(records.edition.map(dates)))
