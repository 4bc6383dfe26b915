"""XLSX. Calamine gives the values; a pass over the XML first finds the size, and what calamine hides."""

import io
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any
from xml.etree import ElementTree
from zipfile import ZipFile

import numpy as np
from python_calamine import CalamineWorkbook
from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

from assessment.tables.cells import UNCALCULATED, Sheet, error_cell
from assessment.tables.formats.spreadsheet import PERCENT, Dressing, dressing_of, fill_merged
from assessment.tables.limits import MAX_CELLS, check_size, refuse

_CHUNK = 1 << 22
_LARGEST_PART = 50_000_000
_ATTRIBUTE = re.compile(rb"""(\w+)\s*=\s*["']([^"']*)""")
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*+(?<!/)>')
_TAG = re.compile(rb"<(row|c)((?:\s[^>]*?)?)(/?)>")
_VALUE = re.compile(rb"<v[^>]*>([^<]+)")


@dataclass
class _Survey:
    """Of one sheet: its extent, and the cells that are not what their value says."""

    dressings: dict[bytes, Dressing]
    recalculate: bool
    rows: int = 0
    columns: int = 0
    special: list[tuple[int, int, Any]] = field(default_factory=list)
    _row: int = -1
    _column: int = -1

    def take(self, xml: bytes) -> None:
        if re.search(rb"</\w+:(?:c|row)>", xml):
            xml = re.sub(rb"(</?)\w+:", rb"\1", xml)
        filled = _FILLED.findall(xml)
        if len(filled) != xml.count(b"</c>"):
            xml = _TAG.sub(self._addressed, xml)
            filled = _FILLED.findall(xml)
        if not filled:
            return
        letters, numbers = map(set, zip(*filled, strict=True))
        last = max(letters, key=lambda name: (len(name), name))
        self.rows = max(self.rows, *map(int, numbers))
        self.columns = max(self.columns, xl_cell_to_rowcol(last[:3].decode() + "1")[1] + 1)
        styles = b"".join(rb'|[^>]* s="%s"' % style for style in self.dressings)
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
        return self.dressings.get(attributes.get(b"s", b""))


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
                refuse("a row of the workbook unpacks to an absurd size")
    yield rest


def _part(archive: ZipFile, path: str) -> ElementTree.Element:
    if archive.getinfo(path).file_size > _LARGEST_PART:
        refuse(f"the workbook's {path} unpacks to an absurd size")
    return ElementTree.fromstring(archive.read(path))


def _dressings(archive: ZipFile) -> dict[bytes, Dressing]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = _part(archive, "xl/styles.xml")
    formats: dict[str | None, Dressing | None] = {"9": PERCENT, "10": PERCENT}
    for entry in styles.iterfind("{*}numFmts/{*}numFmt"):
        formats[entry.get("numFmtId")] = dressing_of(entry.get("formatCode", ""))
    used = (formats.get(style.get("numFmtId")) for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % index: dressing for index, dressing in enumerate(used) if dressing}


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
                refuse("the workbook claims an absurd number of texts")


def read_xlsx(data: bytes, archive: ZipFile) -> list[Sheet]:
    workbook = _part(archive, "xl/workbook.xml")
    recalculate = any(c.get("fullCalcOnLoad") in ("1", "true") for c in workbook.iterfind("{*}calcPr"))
    late = any(c.get("date1904") in ("1", "true") for c in workbook.iterfind("{*}workbookPr"))
    dressings = _dressings(archive)
    _check_strings(archive)
    surveys, earlier = [], 0
    for name, path, hidden in _sheet_paths(archive, workbook):
        survey = _Survey(dressings, recalculate)
        for xml in _chunks(archive, path):
            survey.take(xml)
            check_size(survey.rows, survey.columns, name, earlier)
        earlier += survey.rows * survey.columns
        surveys.append((name, survey, hidden))
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        return [replace(_sheet(book, *surveyed), from_1904=late) for surveyed in surveys]


def _sheet(book: CalamineWorkbook, name: str, survey: _Survey, hidden: bool) -> Sheet:
    sheet = book.get_sheet_by_name(name)
    cells = np.full((survey.rows, survey.columns), "", object, order="F")
    if values := sheet.to_python(skip_empty_area=False):
        cells[: len(values), : len(values[0])] = values
    for row, column, meaning in survey.special:
        if not isinstance(meaning, Dressing):
            cells[row, column] = meaning
        elif isinstance(cells[row, column], int | float):
            cells[row, column] = meaning.show(cells[row, column])
    ranges = sheet.merged_cell_ranges or ()
    widths = fill_merged(cells, ((top, end[0], left, end[1] - left + 1) for (top, left), end in ranges))
    return Sheet(name, cells, hidden=hidden, merged_widths=widths)
