"""From a register's records to the table of structures."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from assessment.inputs.problems import Problem
from assessment.tables.cells import Block, Findings, Sheet, as_text, counted, objects
from assessment.tables.detect.sheets import check_lengths, data_rows
from assessment.tables.limits import refuse

_UNKNOWN_YEAR = "1900"


def records_of(sheet: Sheet, header_row: int, key: Callable[[str], str], findings: Findings) -> pd.DataFrame:
    """The text of each column that `key` names, indexed by row number."""
    header, body = sheet.cells[header_row], sheet.cells[header_row + 1 :]
    kept = np.flatnonzero(data_rows(body, header))
    rows = kept + header_row + 2
    check_lengths(sheet, header_row, rows, findings)
    keys = [key(as_text(cell)) for cell in header]
    if repeated := [name for name, count in Counter(keys).items() if name and count > 1]:
        refuse(f"the register has two columns for {repeated[0]}", sheet.name, header_row + 1)
    columns = {name: list(map(_plain, body[kept, i])) for i, name in enumerate(keys) if name}
    return pd.DataFrame(columns, index=rows, dtype=object)


def _plain(cell: Any) -> str:
    """Undoes what saving again does to a whole number: 1937.0, or full-width digits."""
    text = as_text(cell)
    if re.fullmatch(r"[\d.．]+", text):
        return unicodedata.normalize("NFKC", text).removesuffix(".0")
    return text


def warn(findings: Findings, sheet: Sheet, rows: pd.Index, cause: str) -> None:
    if len(rows):
        findings.warnings.append(
            Problem(f"{cause} ({counted(len(rows))})", sheet=sheet.name, row=int(rows[0]))
        )


def told_apart(ids: pd.Series, traits: Sequence[pd.Series]) -> pd.Series:
    """Adds a trait only to the ids that need it, so that the others do not depend on it."""
    for trait in traits:
        differs = trait.groupby(ids).transform("nunique") > 1
        ids = ids.mask(differs, (ids + " " + trait).str.strip())
    return ids


def _latest(sheet: Sheet, table: pd.DataFrame, editions: pd.Series, findings: Findings) -> pd.DataFrame:
    """Of the records of one bridge, the one with the latest date stands, and of those the last."""
    dated = table.assign(edition=editions).sort_values("edition", kind="stable", na_position="first")
    repeated = dated.structure.duplicated(keep="last") & (dated.structure != "")
    skipped, kept = dated[repeated], dated[~repeated]
    standing = (
        kept[kept.structure != ""].set_index("structure").reindex(skipped.structure).set_axis(skipped.index)
    )
    in_doubt = ~(skipped.edition < standing.edition) & (skipped.condition_grade != standing.condition_grade)
    for mask, cause in (
        (~in_doubt, "the same bridge is listed again, and its latest record stands"),
        (
            in_doubt,
            "the same bridge is listed again with a different grade, and no date tells which is later",
        ),
    ):
        warn(findings, sheet, skipped.index[mask].sort_values(), f"skipped: {cause}")
    return kept.drop(columns="edition").sort_index()


def structures_block(
    sheet: Sheet, columns: dict[str, Any], findings: Findings, editions: pd.Series | None = None
) -> Block:
    """Every edition has slips, so a doubtful position or year is left blank and refuses nothing."""
    table = pd.DataFrame(columns | {"kind": "bridge"})
    table = _latest(sheet, table, pd.Series(pd.NaT, table.index) if editions is None else editions, findings)

    lost = table.latitude.isna() | table.longitude.isna()
    warn(findings, sheet, table.index[lost], "the position is missing or impossible, and is left blank")
    table.loc[lost, ["latitude", "longitude"]] = np.nan
    years = table.year_built.astype("str").str.replace(r"^(\d)[,. ](\d{3})$", r"\1\2", regex=True)
    years = years.str.extract(r"^((?:1[6-9]|20)\d\d)(?:$|\D|\d{4}$)")[0].fillna("")
    warn(
        findings,
        sheet,
        table.index[years == ""],
        "the year built is missing or impossible, and is left blank",
    )
    warn(findings, sheet, table.index[years == _UNKNOWN_YEAR], "built in 1900, which often means unknown")
    table["year_built"] = years
    cells = [c.to_numpy() if c.dtype == float else objects(c) for _, c in table.items()]
    unknown = {"year_built": int(_UNKNOWN_YEAR), "latitude": np.nan, "longitude": np.nan}
    return Block(sheet.name, list(table), cells, table.index.to_numpy(np.int64), unknown=unknown)
