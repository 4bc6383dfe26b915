"""XLSX. Calamine gives the values; a pass over the XML first finds the size, and what calamine hides."""

import io
import posixpath
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any
from xml.etree import ElementTree
from zipfile import ZipFile

import numpy as np
from python_calamine import CalamineWorkbook
from xlsxwriter.utility import xl_cell_to_rowcol, xl_col_to_name, xl_rowcol_to_cell

from assessment.messages import message
from assessment.tables.cells import UNCALCULATED, Sheet, error_cell
from assessment.tables.formats.looks import looks_in, merged_down
from assessment.tables.formats.spreadsheet import NumberFormat, fill_merged, parse_number_format
from assessment.tables.limits import MAX_CELLS, check_size, refuse

_CHUNK = 1 << 22
_LARGEST_PART = 50_000_000
_ATTRIBUTE = re.compile(rb"""(\w+)\s*=\s*["']([^"']*)""")
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*+(?<!/)>')
_TAG = re.compile(rb"<(row|c)((?:\s[^>]*?)?)(/?)>")
_VALUE = re.compile(rb"<v[^>]*>([^<]+)")
_HIDDEN_ROW = re.compile(rb"""<row(\s[^>]*?\b(?:hidden=["'](?:1|true)|ht=["']0["'])[^>]*)>""")
_STRIKE = rb"""<(?:\w+:)?strike(?![^>]*val=["'](?:0|false))"""
_BUILT_IN = {"1": "0", "2": "0.00", "3": "#,##0", "4": "#,##0.00", "9": "0%", "10": "0.00%"}


@dataclass
class _Scan:
    """Of one sheet: its extent, and the cells that are not what their value says."""

    number_formats: dict[bytes, NumberFormat]
    recalculate: bool
    striking: bytes = b""
    """A pattern for what follows the address of a cell that is struck through."""
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    rows: int = 0
    columns: int = 0
    special: list[tuple[int, int, Any]] = field(default_factory=list)
    _row: int = -1
    _column: int = -1

    def regular(self, xml: bytes) -> tuple[bytes, list[tuple[bytes, bytes]]]:
        """The XML with no prefixes and with each cell's address first, and the addresses that are filled."""
        if re.search(rb"</\w+:(?:c|row)>", xml):
            xml = re.sub(rb"(</?)\w+:", rb"\1", xml)
        if b"hidden=" in xml or b' ht="0"' in xml:
            rows = (dict(_ATTRIBUTE.findall(attributes)) for attributes in _HIDDEN_ROW.findall(xml))
            self.hidden_rows.update(int(row[b"r"]) - 1 for row in rows if b"r" in row)
        filled = _FILLED.findall(xml)
        if len(filled) != xml.count(b"</c>"):
            xml = _TAG.sub(self._addressed, xml)
            filled = _FILLED.findall(xml)
        return xml, filled

    def take(self, xml: bytes) -> None:
        xml, filled = self.regular(xml)
        if not filled:
            return
        striking = [self.striking] if self.striking else []
        if b"strike" in xml:
            striking.append(rb"[^>]*+><is>(?:(?!</is>).)*?" + _STRIKE)
        for pattern in striking:
            struck = re.findall(rb'<c r="[A-Z]+(\d+)"(?:%s)' % pattern, xml, re.DOTALL)
            self.struck_rows.update(int(row) - 1 for row in struck)
        letters, numbers = map(set, zip(*filled, strict=True))
        last = max(letters, key=lambda name: (len(name), name))
        self.rows = max(self.rows, *map(int, numbers))
        self.columns = max(self.columns, xl_cell_to_rowcol(last[:3].decode() + "1")[1] + 1)
        styles = b"".join(rb'|[^>]* s="%s"' % style for style in self.number_formats)
        wanted = rb'<c r="(\w+)"(?=[^>]* t="[eb]"|[^>]*+>\s*<f%s)([^>]*+)(?<!/)>(.*?)</c>' % styles
        for address, attributes, content in re.findall(wanted, xml, re.DOTALL):
            if (found := self._meaning(dict(_ATTRIBUTE.findall(attributes)), content)) is not None:
                self.special.append((*xl_cell_to_rowcol(address.decode()), found))

    def _addressed(self, tag: re.Match[bytes]) -> bytes:
        """A cell's address is optional, and may come after its other attributes."""
        attributes = dict(_ATTRIBUTE.findall(tag[2]))
        given = attributes.pop(b"r", b"").decode()
        if tag[1] == b"row":
            self._row, self._column = int(given) - 1 if given else self._row + 1, -1
            return b""
        row, self._column = xl_cell_to_rowcol(given.upper()) if given else (self._row, self._column + 1)
        rest = b"".join(b' %s="%s"' % pair for pair in attributes.items())
        return b'<c r="%s"%s%s>' % (xl_rowcol_to_cell(row, self._column).encode(), rest, tag[3])

    def _meaning(self, attributes: dict[bytes, bytes], content: bytes) -> Any:
        kind = attributes.get(b"t", b"n")
        value = match[1] if (match := _VALUE.search(content)) else b""
        if kind == b"e":
            return error_cell(value.decode() or "#N/A")
        # Some programs store 0 for every formula, and ask for a calculation on opening.
        if b"<f" in content and (value == b"0" and self.recalculate if value else kind != b"str"):
            return UNCALCULATED
        if kind == b"b":
            return "TRUE" if value in (b"1", b"true") else "FALSE"
        return self.number_formats.get(attributes.get(b"s", b""))


def _chunks(archive: ZipFile, path: str) -> Iterator[bytes]:
    """Cut between rows, so that no cell is split."""
    rest = b""
    with archive.open(path) as file:
        while chunk := file.read(_CHUNK):
            rest += chunk
            cut = max(rest.rfind(b"</row>"), rest.rfind(b":row>"), rest.rfind(b"<row "), 0)
            yield rest[:cut]
            rest = rest[cut:]
            if len(rest) > _LARGEST_PART:
                refuse(message("workbook.huge_row", "a row of the workbook unpacks to an absurd size"))
    yield rest


def _part(archive: ZipFile, path: str) -> ElementTree.Element:
    if archive.getinfo(path).file_size > _LARGEST_PART:
        refuse(message("workbook.huge_part", "the workbook's {path} unpacks to an absurd size", path=path))
    return ElementTree.fromstring(archive.read(path))


def _is_struck(element: ElementTree.Element) -> bool:
    return any(mark.get("val") not in ("0", "false") for mark in element.iterfind(".//{*}strike"))


def _styles(archive: ZipFile) -> tuple[dict[bytes, str], list[bytes]]:
    """The number format of each style that has one, and the styles that strike through."""
    if "xl/styles.xml" not in archive.namelist():
        return {}, []
    part = _part(archive, "xl/styles.xml")
    codes = _BUILT_IN | {
        entry.get("numFmtId", ""): entry.get("formatCode", "")
        for entry in part.iterfind("{*}numFmts/{*}numFmt")
    }
    fonts = {str(index) for index, font in enumerate(part.iterfind("{*}fonts/{*}font")) if _is_struck(font)}
    styles = {b"%d" % index: style for index, style in enumerate(part.iterfind("{*}cellXfs/{*}xf"))}
    formats = {
        index: code for index, style in styles.items() if (code := codes.get(style.get("numFmtId", "")))
    }
    return formats, [index for index, style in styles.items() if style.get("fontId") in fonts]


def _striking(archive: ZipFile, styles: list[bytes]) -> bytes:
    """A cell is struck through by its style, or by a run of its shared text."""
    patterns = [rb'(?=[^>]* s="(?:%s)")[^>]*+(?<!/)>(?!</c>)' % b"|".join(styles)] if styles else []
    path = "xl/sharedStrings.xml"
    small = path in archive.namelist() and archive.getinfo(path).file_size <= _LARGEST_PART
    if small and re.search(_STRIKE, archive.read(path)):
        texts = [b"%d" % index for index, text in enumerate(_part(archive, path)) if _is_struck(text)]
        patterns.append(rb'(?=[^>]* t="s")[^>]*+><v>(?:%s)</v>' % b"|".join(texts))
    return b"|".join(patterns)


def _formats_in(data: bytes, path: str, formats: dict[bytes, str], column: int) -> dict[int, str]:
    """By row. This takes a pass of its own, which only a column of numeric ids needs."""
    if not formats:
        return {}
    styled = re.compile(rb'<c r="%s(\d+)"(?=[^>]* s="(\d+)")[^>]*+(?<!/)>' % xl_col_to_name(column).encode())
    scan = _Scan({}, False)
    with ZipFile(io.BytesIO(data)) as archive:
        cells = (cell for xml in _chunks(archive, path) for cell in styled.findall(scan.regular(xml)[0]))
        return {int(row) - 1: formats[style] for row, style in cells if style in formats}


def _sheet_paths(archive: ZipFile, workbook: ElementTree.Element) -> Iterator[tuple[str, str, bool]]:
    links = {link.get("Id"): link for link in _part(archive, "xl/_rels/workbook.xml.rels")}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link = links[next(value for key, value in sheet.items() if key.endswith("}id"))]
        if link.attrib["Type"].endswith("/worksheet"):
            path = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:]
            yield sheet.attrib["name"], path, sheet.get("state", "visible") != "visible"


def _check_strings(archive: ZipFile) -> None:
    """Calamine trusts the count and the size that the file states."""
    for path in archive.namelist():
        if path.casefold().endswith("sharedstrings.xml"):
            with archive.open(path) as file:
                stated = re.search(rb"uniqueCount=.(\d+)", file.read(_CHUNK))
                while file.read(_CHUNK):
                    pass
            if stated and int(stated[1]) > min(MAX_CELLS, archive.getinfo(path).file_size):
                refuse(message("workbook.too_many_texts", "the workbook claims an absurd number of texts"))


def read_xlsx(data: bytes, archive: ZipFile) -> list[Sheet]:
    workbook = _part(archive, "xl/workbook.xml")
    recalculate = any(c.get("fullCalcOnLoad") in ("1", "true") for c in workbook.iterfind("{*}calcPr"))
    late = any(c.get("date1904") in ("1", "true") for c in workbook.iterfind("{*}workbookPr"))
    formats, struck_styles = _styles(archive)
    number_formats = {
        style: shown_as for style, code in formats.items() if (shown_as := parse_number_format(code))
    }
    _check_strings(archive)
    striking = _striking(archive, struck_styles)
    scans, earlier = [], 0
    for name, path, hidden in _sheet_paths(archive, workbook):
        scan = _Scan(number_formats, recalculate, striking)
        for xml in _chunks(archive, path):
            scan.take(xml)
            check_size(scan.rows, scan.columns, name, earlier)
        earlier += scan.rows * scan.columns
        scans.append((name, scan, hidden, partial(_formats_in, data, path, formats)))
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        return [replace(_sheet(book, *scanned), from_1904=late) for scanned in scans]


def _sheet(
    book: CalamineWorkbook,
    name: str,
    scan: _Scan,
    hidden: bool,
    formats_in: Callable[[int], dict[int, str]],
) -> Sheet:
    sheet = book.get_sheet_by_name(name)
    cells = np.full((scan.rows, scan.columns), "", object, order="F")
    if values := sheet.to_python(skip_empty_area=False):
        cells[: len(values), : len(values[0])] = values
    for row, column, meaning in scan.special:
        if not isinstance(meaning, NumberFormat):
            cells[row, column] = meaning
        elif isinstance(cells[row, column], int | float):
            cells[row, column] = meaning.show(cells[row, column])
    ranges = sheet.merged_cell_ranges or ()
    merges = [(top, end[0], left, end[1] - left + 1) for (top, left), end in ranges]
    return Sheet(
        name,
        cells,
        hidden=hidden,
        merged_widths=fill_merged(cells, merges),
        looks=lambda column: merged_down(looks_in(cells[:, column], formats_in(column)), column, merges),
        hidden_rows=scan.hidden_rows,
        struck_rows=scan.struck_rows,
    )
