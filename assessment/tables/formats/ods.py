"""OpenDocument spreadsheets, streamed so that a repeat count is checked before it is expanded."""

import datetime
import re
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat
from zipfile import ZipFile

import numpy as np

from assessment.messages import message
from assessment.tables.cells import UNCALCULATED, Formatted, Sheet, as_text, error_cell
from assessment.tables.formats.looks import merged_down
from assessment.tables.formats.spreadsheet import PERCENT, Merge, NumberFormat, fill_merged
from assessment.tables.limits import check_size, refuse

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ASIDES = ("office:annotation", "draw:frame", "table:shapes", "draw:custom-shape")
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_SHOWN = re.compile(r"([^\d\-−(]*)[-−]?(\d+)(?:[\d.,\s]*\d)?(\D*\d?)")
_LONGEST_TEXT = 131_072


def _value(attributes: dict[str, str], text: str) -> Any:
    kind, formula = attributes.get("office:value-type"), "table:formula" in attributes
    if attributes.get("calcext:value-type") == "error" or (formula and text.startswith(("#", "Err:"))):
        return error_cell(text)
    if kind == "percentage":
        return PERCENT.show(float(attributes["office:value"]))
    if kind in ("float", "currency"):
        return (
            _number(float(attributes["office:value"]), text) if "office:value" in attributes else UNCALCULATED
        )
    if kind == "date":
        return datetime.datetime.fromisoformat(attributes["office:date-value"])
    if kind == "boolean":
        return attributes["office:boolean-value"].upper()
    if formula and not kind and not text and "shown" not in attributes:
        return UNCALCULATED
    return text or attributes.get("office:string-value", "")


def _number(value: float, text: str) -> Any:
    shown = _SHOWN.fullmatch(text)
    if not shown:
        return value
    digits = len(shown[2]) if len(shown[2]) > 1 and shown[2][0] == "0" else 0
    shown_as = NumberFormat(shown[1].lstrip(), digits, shown[3].rstrip())
    return shown_as.show(value) if any(shown_as) else value


@dataclass
class _Appearance:
    """Of one sheet. Rows and columns come as ranges, since either may be repeated a million times."""

    column_styles: list[tuple[range, str]] = field(default_factory=list)
    texts: list[tuple[range, range, str]] = field(default_factory=list)
    """Of the numbers that show otherwise than their values."""
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)

    def add_columns(self, count: int, style: str) -> None:
        start = self.column_styles[-1][0].stop if self.column_styles else 0
        self.column_styles.append((range(start, start + count), style))

    def style_of(self, column: int) -> str:
        return next((style for columns, style in self.column_styles if column in columns), "")

    def looks(self, column: int) -> dict[int, str]:
        return {row: text for rows, columns, text in self.texts if column in columns for row in rows}


class _Content:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.hidden_styles: set[str] = set()
        self.struck_styles: set[str] = set()
        self.appearance = _Appearance()
        self.row_attributes: dict[str, str] = {}
        self.style = self.name = self.text = ""
        self.cell: dict[str, str] | None = None
        self.runs: list[tuple[int, int, list[Any]]] = []
        self.merges: list[Merge] = []
        self.values: list[Any] = []
        self.row = self.column = self.repeat = self.width = self.asides = self.earlier = 0
        self.hidden = self.in_paragraph = self.from_1904 = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.asides += tag in _ASIDES
        if self.asides:
            return
        if tag in _CELLS:
            self.cell, self.text = attributes, ""
        elif tag == "text:p" and self.cell is not None:
            self.text += "\n" * ("shown" in self.cell)
            self.cell["shown"], self.in_paragraph = "", True
        elif tag in _SPACES:
            self.characters(_SPACES[tag] * min(int(attributes.get("text:c", 1)), 1000))
        elif tag == "table:table-row":
            self.values, self.column, self.row_attributes = [], 0, attributes
            self.repeat = int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table:table-column":
            count = int(attributes.get("table:number-columns-repeated", 1))
            self.appearance.add_columns(count, attributes.get("table:default-cell-style-name", ""))
        elif tag == "text:span" and self.cell and attributes.get("text:style-name") in self.struck_styles:
            self.appearance.struck_rows.add(self.row)
        elif attributes.get("style:text-line-through-style", "none") != "none":
            self.struck_styles.add(self.style)
        elif tag == "table:table":
            self.appearance = _Appearance()
            self.name = attributes.get("table:name", "")
            self.hidden = attributes.get("table:style-name") in self.hidden_styles
            self.runs, self.merges, self.row, self.width = [], [], 0, 0
        elif tag == "table:null-date":
            self.from_1904 = attributes.get("table:date-value", "").startswith("1904")
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false" and tag == "style:table-properties":
            self.hidden_styles.add(self.style)

    def characters(self, text: str) -> None:
        if self.in_paragraph and not self.asides:
            self.text += text
            if len(self.text) > _LONGEST_TEXT:
                refuse(message("workbook.long_cell", "a cell is too long"), self.name, self.row + 1)

    def end(self, tag: str) -> None:
        if self.asides:
            self.asides -= tag in _ASIDES
        elif tag == "text:p":
            self.in_paragraph = False
        elif tag in _CELLS and self.cell is not None:
            self._end_cell(self.cell)
        elif tag == "table:table-row":
            if self.values:
                self.runs.append((self.row, self.row + self.repeat, self.values))
                if self.row_attributes.get("table:visibility", "visible") != "visible":
                    self.appearance.hidden_rows.update(range(self.row, self.row + self.repeat))
            self.row += self.repeat
        elif tag == "table:table":
            self._end_sheet()

    def _end_cell(self, attributes: dict[str, str]) -> None:
        value, self.cell = _value(attributes, self.text), None
        repeat = int(attributes.get("table:number-columns-repeated", 1))
        if value != "":
            self.width = max(self.width, self.column + repeat)
            check_size(self.row + self.repeat, self.width, self.name, self.earlier)
            self.values += [""] * (self.column - len(self.values)) + [value] * repeat
            self._note_appearance(attributes, value, range(self.column, self.column + repeat))
            down = int(attributes.get("table:number-rows-spanned", 1))
            across = int(attributes.get("table:number-columns-spanned", 1))
            if down > 1 or across > 1:
                self.merges.append((self.row, self.row + down - 1, self.column, across))
        self.column += repeat

    def _note_appearance(self, attributes: dict[str, str], value: Any, columns: range) -> None:
        rows = range(self.row, self.row + self.repeat)
        if isinstance(value, float | Formatted):
            # An id does not depend on the decimal mark of the computer that saved it.
            text = re.sub(r"^(\d+),(?!\d{3}$)(\d+)$", r"\1.\2", self.text.strip())
            if text.strip("#") and text != as_text(value):
                self.appearance.texts.append((rows, columns, text))
        if self.struck_styles:
            style = attributes.get("table:style-name") or self.row_attributes.get(
                "table:default-cell-style-name"
            )
            if (style or self.appearance.style_of(self.column)) in self.struck_styles:
                self.appearance.struck_rows.update(rows)

    def _end_sheet(self) -> None:
        cells = np.full((self.runs[-1][1] if self.runs else 0, self.width), "", object)
        for first, stop, values in self.runs:
            cells[first:stop, : len(values)] = values
        widths = fill_merged(cells, self.merges)
        self.earlier += cells.size
        sheet = Sheet(self.name, cells, hidden=self.hidden, merged_widths=widths, from_1904=self.from_1904)
        appearance, merges = self.appearance, self.merges
        sheet.looks = lambda column: merged_down(appearance.looks(column), column, merges)
        sheet.hidden_rows, sheet.struck_rows = appearance.hidden_rows, appearance.struck_rows
        self.sheets.append(sheet)


def read_ods(archive: ZipFile) -> list[Sheet]:
    content, parser = _Content(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
    parser.CharacterDataHandler = content.characters
    with archive.open("content.xml") as file:
        parser.ParseFile(file)
    return content.sheets
