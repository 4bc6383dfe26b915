"""A sheet for people: labelled, rounded, filterable, and in the reader's language and units."""

from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

import pandas as pd
import xlsxwriter

from assessment.messages import Message, Term, Voice, render
from assessment.tables.write.export import SheetWriter, write_cell


class Heading(NamedTuple):
    label: str
    width: float = 14
    decimals: int | None = None
    """Those that a number is shown with, in its own unit. Blank for text."""
    unit: str = ""


class LabelledSheet(SheetWriter):
    def __init__(
        self, book: xlsxwriter.Workbook, title: str, headings: Sequence[Heading], voice: Voice
    ) -> None:
        self._headings, self._voice = headings, voice
        self._said = lru_cache(4096)(partial(render, voice=voice))
        self._factors = [voice.converted(1.0, heading.unit) for heading in headings]
        super().__init__(book, [heading.label for heading in headings], voice.words(title))

    def _decimals(self, column: int) -> int:
        """A unit that makes the numbers smaller gets two more decimals."""
        return (self._headings[column].decimals or 0) + 2 * (self._factors[column] < 0.5)

    def _write_header(self) -> None:
        top = self._book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#e8ecef"})
        for column, heading in enumerate(self._headings):
            style: dict[str, Any] = {"valign": "top", "text_wrap": True}
            if heading.decimals is not None:
                style["num_format"] = f"#,##0.{'0' * self._decimals(column)}".rstrip(".")
            self._sheet.set_column(column, column, heading.width, self._book.add_format(style))
            label, unit = map(self._voice.words, (heading.label, self._voice.unit(heading.unit)))
            write_cell(self._sheet, 0, column, f"{label} ({unit})" if unit else label, top)

    def _cell(self, column: int, value: Any) -> Any:
        if isinstance(value, Message | Term):
            return self._said(value) or None
        if pd.isna(value) or value == "":
            return None
        if self._headings[column].decimals is None:
            return value
        return round(float(value) * self._factors[column], self._decimals(column))

    def _start_sheet(self) -> None:
        if self._sheets:
            self._filter()
        super()._start_sheet()

    def _filter(self) -> None:
        self._sheet.autofilter(0, 0, self._row - 1, len(self._headings) - 1)

    def add_rows(self, rows: Iterable[Sequence[Any]]) -> None:
        cells = [[self._cell(column, value) for column, value in enumerate(row)] for row in rows]
        self.add_batches(iter([list(map(list, zip(*cells, strict=True)))]))
        self._filter()
