"""What a file holds before it is understood."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment.inputs.problems import ANY_HEADER, Problem, give, with_advice
from assessment.messages import Message, message

Cells = NDArray[Any]
"""Of str ("" for a blank), numbers, dates, `Formatted` and `Broken`."""

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\xad"))
_BLANKS = re.compile(
    r"[-‐‑‒–—―−－]*|\.|n[./]?a\.?|n[./]m\.?|none|null|nil|not (?:measured|applicable|available|tested)"
    r"|없음|해당 ?없음|미측정|미실시"
)


@dataclass(frozen=True)
class Formatted:
    """A number whose cell format adds to its meaning: 3.5 %, 2 in, 007."""

    value: float
    unit: str
    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Broken:
    """A cell that holds no value, and is not blank either."""

    text: str
    cause: str

    def __str__(self) -> str:
        return self.text


def error_cell(text: str) -> Broken:
    return Broken(
        text,
        with_advice(
            message("cell.error", "the cell holds the error {text}; mend or clear it", text=text),
            message(
                "cell.error.advice", "or {ignore} to ignore them all", ignore=give("columns", ANY_HEADER)
            ),
        ),
    )


UNCALCULATED = Broken(
    "=?",
    message(
        "cell.uncalculated",
        "the formula has no stored result; open the file in a spreadsheet, recalculate and save it",
    ),
)


@dataclass
class Sheet:
    name: str
    cells: Cells
    """Two-dimensional, from A1."""
    decimal: str = ""
    """The mark that the format implies, if the cells show no other."""
    hidden: bool = False
    lengths: NDArray[np.int64] | None = None
    """The fields of each row of a text file."""
    first_row: int = 1
    """The number of the top row: 0 where the headers are not a row of the file."""
    doubt: str = ""
    """A warning about how its text was decoded."""
    merged_widths: dict[tuple[int, int], int] = field(default_factory=dict)
    """The columns that a cell is merged across, by its row and column."""
    from_1904: bool = False
    """Its workbook counts days from 1904, as Excel for Mac once did."""
    looks: Callable[[int], dict[int, str]] | None = None
    """Gives, for a column, the text that its formatted numbers show, by row. Only ids need it."""
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    """Rows with any value that is struck through. Both count from 0."""


@dataclass
class Block:
    """Columns of cells under their headers."""

    sheet: str
    headers: list[str]
    columns: list[Cells]
    rows: NDArray[np.int64]
    header_row: int | None = None
    decimal: str = "."
    units: dict[int, str] = field(default_factory=dict)
    """From a row of units, by position."""
    values: dict[str, Any] = field(default_factory=dict)
    """Stated once above the table, by quantity."""
    caption: str = ""
    """All the text above the table."""
    doubts: dict[str, str] = field(default_factory=dict)
    """Why a header cannot be read until the user assigns it."""
    unknown: dict[str, Any] = field(default_factory=dict)
    """By quantity, a value that means "not known", like a blank there. Neither replaces a stored one."""
    repeats: set[str] = field(default_factory=set)
    """The headers that share their quantity with others, each in rows of its own."""
    published: bool = False
    """It was read from a published register, where a blank says nothing and clears nothing."""
    earlier: pd.DataFrame | None = None
    """The records of structures that later ones in the file have superseded."""

    def with_rows(self, kept: NDArray[np.bool_]) -> "Block":
        return replace(self, columns=[cells[kept] for cells in self.columns], rows=self.rows[kept])

    def with_columns(self, changed: Mapping[int, Cells], without: Collection[int] = ()) -> "Block":
        """Gives a copy with some columns replaced and some left out, both by position."""
        kept = [i for i in range(len(self.columns)) if i not in without]
        return replace(
            self,
            headers=[self.headers[i] for i in kept],
            columns=[changed.get(i, self.columns[i]) for i in kept],
            units={new: self.units[old] for new, old in enumerate(kept) if old in self.units},
        )


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def add(self, other: "Findings") -> None:
        self.problems += other.problems
        self.warnings += other.warnings


def as_text(cell: Any) -> str:
    """As the cell shows: the label 101 is not 101.0."""
    if isinstance(cell, str):
        if not cell.isascii():
            cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).replace("\xa0", " ")
        return cell.replace("\r\n", "\n").replace("\r", "\n").strip()
    if isinstance(cell, float):
        return "" if cell != cell else f"{cell:.15g}"
    if isinstance(cell, datetime.date):
        return str(cell).removesuffix(" 00:00:00")
    return str(cell)


def means_blank(text: str) -> bool:
    return _BLANKS.fullmatch(text.casefold()) is not None


def counted(rows: int) -> Message:
    """Says a number of rows."""
    return message("rows.one", "1 row") if rows == 1 else message("rows.many", "{count:,} rows", count=rows)


def quoted(cell: Any) -> str:
    """Quotes a cell for a message, which must stay short whatever the cell holds."""
    text = as_text(cell)
    return repr(text if len(text) <= 60 else text[:57] + "...")


@lru_cache(maxsize=8192)
def squash(text: str) -> str:
    """Without case, spacing or punctuation, to compare headers and words."""
    text = unicodedata.normalize("NFKC", text).casefold()
    return re.sub(r"[\W_]+", "", re.sub(r"%|percent", "pct", text).replace("μ", "u").replace("ω", "ohm"))


def objects(values: Any) -> Cells:
    return np.fromiter(values, dtype=object)
