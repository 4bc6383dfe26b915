"""From a register's records to the table of structures."""

import datetime
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Kind
from assessment.inputs.register_facts import REGISTER_FACTS
from assessment.inputs.structures import STRUCTURES
from assessment.messages import Column, as_message, message
from assessment.screening.condition import record_date
from assessment.tables.cells import Block, Findings, Sheet, as_text, counted, objects
from assessment.tables.detect.sheets import check_lengths, data_rows
from assessment.tables.limits import refuse
from assessment.tables.parse.dates import readings_of

_UNKNOWN_YEAR = "1900"


def records_of(sheet: Sheet, header_row: int, key: Callable[[str], str], findings: Findings) -> pd.DataFrame:
    """The text of each column that `key` names, indexed by row number."""
    header, body = sheet.cells[header_row], sheet.cells[header_row + 1 :]
    kept = np.flatnonzero(data_rows(body, header))
    rows = kept + header_row + 2
    check_lengths(sheet, header_row, rows, findings)
    keys = [key(as_text(cell)) for cell in header]
    if repeated := [name for name, count in Counter(keys).items() if name and count > 1]:
        cause = message("register.two_columns", "the register has two columns for {item}", item=repeated[0])
        refuse(cause, sheet.name, header_row + 1)
    columns = {name: _plain_column(body[kept, i].tolist()) for i, name in enumerate(keys) if name}
    return pd.DataFrame(columns, index=rows + sheet.first_row - 1, dtype=object)


def _plain_column(cells: list[Any]) -> list[str]:
    plain = {cell: _plain(cell) for cell in set(cells)}
    return list(map(plain.__getitem__, cells))


def _plain(cell: Any) -> str:
    """Undoes what saving again does to a whole number: 1937.0, or full-width digits."""
    text = as_text(cell)
    if re.fullmatch(r"[\d.．]+", text):
        return unicodedata.normalize("NFKC", text).removesuffix(".0")
    return text


def numbers(texts: pd.Series) -> pd.Series:
    """Reads a column of a register's numbers, however it was saved again. Anything else is NaN."""

    def number(text: str) -> float:
        grouped = re.fullmatch(r"[1-9]\d{0,2}(?:[, ]\d{3})+(?:\.\d+)?", text)
        plain = re.sub("[, ]", "", text) if grouped else text.replace(",", ".").replace("−", "-")
        return float(plain) if re.fullmatch(r"[-+]?(?:\d+\.?\d*|\.\d+)", plain) else np.nan

    return texts.map({text: number(text) for text in texts.unique()}).astype(float)


def dates(texts: pd.Series, order: str) -> pd.Series:
    """Reads a column of dates, in the register's own order where they could have several."""

    def date(text: str) -> datetime.date | None:
        readings = readings_of(re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text))
        return readings.get(order) or min(readings.values(), default=None)

    return past(pd.to_datetime(texts.map({text: date(text) for text in texts.unique()}).astype(object)))


def past(days: pd.Series) -> pd.Series:
    """A slip that dates a record in the future must not make it outrank every later edition."""
    return days.where(days.between(pd.Timestamp(1900, 1, 1), pd.Timestamp(datetime.date.today()))).astype(
        "M8[s]"
    )


def warn(findings: Findings, sheet: Sheet, rows: pd.Index, cause: str) -> None:
    if len(rows):
        cause = message(
            "register.in_rows", "{cause} ({rows})", cause=as_message(cause), rows=counted(len(rows))
        )
        findings.warnings.append(Problem(cause, sheet=sheet.name, row=int(rows[0])))


def told_apart(ids: pd.Series, traits: Sequence[pd.Series]) -> pd.Series:
    """Adds a trait only to the ids that need it, so that the others do not depend on it."""
    for trait in traits:
        differs = trait.groupby(ids).transform("nunique") > 1
        ids = ids.mask(differs, (ids + " " + trait).str.strip())
    return ids


def _latest(sheet: Sheet, table: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """Of the records of one bridge, the one with the latest date stands, and of those the last."""
    dated = table[["structure", "condition_grade", "edition_date"]].assign(date=record_date(table))
    dated = dated.sort_values(["date", "edition_date"], kind="stable", na_position="first")
    repeated = dated.structure.duplicated(keep="last") & (dated.structure != "")
    skipped, kept = dated[repeated], dated[~repeated]
    standing = (
        kept[kept.structure != ""].set_index("structure").reindex(skipped.structure).set_axis(skipped.index)
    )
    earlier = (skipped.date < standing.date) | (skipped.edition_date < standing.edition_date)
    in_doubt = ~earlier & (skipped.condition_grade != standing.condition_grade)
    again = message(
        "register.again", "skipped: the same bridge is listed again, and its latest record stands"
    )
    doubt = message(
        "register.again_undated",
        "skipped: the same bridge is listed again with a different grade, and no date tells which is later",
    )
    for mask, cause in ((~in_doubt, again), (in_doubt, doubt)):
        warn(findings, sheet, skipped.index[mask].sort_values(), cause)
    return table.drop(skipped.index)


def _without_slips(sheet: Sheet, table: pd.DataFrame, findings: Findings) -> None:
    """Blanks each impossible fact. Registers write 0 for a size that they lack, and 99 for a varying skew."""
    for quantity in (q for q in REGISTER_FACTS if q.name in table):
        values = table[quantity.name]
        if quantity.numeric:
            possible = values.between(quantity.low, quantity.high)
            possible &= (values % 1 == 0) | (quantity.kind is Kind.NUMBER)
            cause = message(
                "register.impossible",
                "{column} is impossible, and is left blank",
                column=Column(quantity.name),
            )
            warn(findings, sheet, table.index[~possible & values.notna() & ~values.isin((0, 99))], cause)
            table[quantity.name] = values.where(possible)
    for name in ("name", "place", "design_load"):
        if name in table:
            table[name] = table[name].astype("str").str[: int(STRUCTURES[name].high or 0)]


def block_from(sheet: Sheet, table: pd.DataFrame) -> Block:
    def cells(column: pd.Series) -> Any:
        if column.dtype.kind == "M":
            return objects(np.where(column.isna(), "", column.to_numpy("M8[D]").astype(str)).tolist())
        return column.to_numpy() if column.dtype == float else objects(column.tolist())

    columns = [cells(column) for _, column in table.items()]
    return Block(sheet.name, list(table), columns, table.index.to_numpy(np.int64), published=True)


def structures_block(
    sheet: Sheet, columns: dict[str, Any], findings: Findings, editions: pd.Series | None = None
) -> Block:
    """Every edition has slips, so a doubtful position, year or size is left blank and refuses nothing."""
    undated = {"last_inspected": pd.NaT, "edition_date": pd.NaT if editions is None else editions}
    records = pd.DataFrame(columns | {"kind": "bridge"})
    for name, blank in undated.items():
        records[name] = past(pd.to_datetime(pd.Series(columns.get(name, blank), records.index)))
    _without_slips(sheet, records, findings)
    table = _latest(sheet, records, findings)

    lost = table.latitude.isna() | table.longitude.isna()
    cause = message("register.no_position", "the position is missing or impossible, and is left blank")
    warn(findings, sheet, table.index[lost], cause)
    table.loc[lost, ["latitude", "longitude"]] = np.nan
    years = table.year_built.astype("str").str.replace(r"^(\d)[,. ](\d{3})$", r"\1\2", regex=True)
    years = years.str.extract(r"^((?:1[6-9]|20)\d\d)(?:$|\D|\d{4}$)")[0].fillna("")
    cause = message("register.no_year", "the year built is missing or impossible, and is left blank")
    warn(findings, sheet, table.index[years == ""], cause)
    cause = message("register.year_1900", "built in 1900, which often means unknown")
    warn(findings, sheet, table.index[years == _UNKNOWN_YEAR], cause)
    block = block_from(sheet, table.assign(year_built=years))
    block.unknown = {"year_built": int(_UNKNOWN_YEAR), "latitude": np.nan, "longitude": np.nan}
    block.earlier = records.drop(table.index)
    return block
