"""Opens a file and tells its format by its content."""

import json
import os
import re
from dataclasses import replace
from pathlib import Path
from typing import IO

from assessment.messages import message
from assessment.tables.cells import Block, Sheet
from assessment.tables.formats.decoding import decode, encoding_of
from assessment.tables.formats.delimited import read_delimited
from assessment.tables.formats.documents import refuse_documents
from assessment.tables.formats.in_memory import block_of
from assessment.tables.formats.workbooks import is_workbook, read_workbook
from assessment.tables.formats.xml_records import read_records
from assessment.tables.limits import MAX_BYTES, MAX_CELLS, MAX_ROWS, check_size, refuse
from assessment.tables.registers import elements, snbi
from assessment.tables.registers.nbi import is_published, read_published

Source = str | os.PathLike[str] | IO[bytes]
_JSON = re.compile(r'\{|\[\s*(?:[][{"]|\Z|[\d.]+\s*(?:,|\]\s*\Z))')
"""And not a title such as "[2026 survey]"."""


def name_of(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    name = getattr(source, "name", "")
    return Path(name).name if isinstance(name, str) else ""


def read_bytes(source: Source) -> bytes:
    if isinstance(source, str | os.PathLike):
        try:
            with Path(source).open("rb") as file:
                return read_bytes(file)
        except OSError as error:
            refuse(message("file.cannot_open", "cannot be opened: {strerror}", strerror=error.strerror))
    size = 0
    if source.seekable():
        source.seek(0, os.SEEK_END)
        size = source.tell()
        source.seek(0)
    data = source.read(size or MAX_BYTES + 1) if size <= MAX_BYTES else b""
    if max(size, len(data)) > MAX_BYTES:
        refuse(
            message(
                "file.too_large",
                "larger than the limit of {max_bytes:g} MB; split the file",
                max_bytes=MAX_BYTES / 1000000.0,
            )
        )
    return data


def load(source: Source, encoding: str = "") -> list[Sheet] | Block:
    """JSON needs no search for its headers, so it comes as a block."""
    data = read_bytes(source)
    refuse_documents(data)
    if is_workbook(data):
        return read_workbook(data)
    if is_published(data):
        return [read_published(data, encoding)]
    encoding, doubt = encoding_of(data, encoding)
    text = decode(data, encoding)
    del data
    if is_published(text[:5000].encode(errors="replace")):
        # It was saved again by an editor, with a byte-order mark.
        return [read_published(text.encode(errors="replace"), "utf-8")]
    start = text[:1000].lstrip()
    if (not start and text.isspace()) or not text:
        refuse(message("file.empty", "the file is empty"))
    if _JSON.match(start):
        return _read_json(text)
    if start.startswith("<") and elements.RECORD in text[:5000].upper():
        return [read_records(text, elements.RECORD, elements.FIELDS)]
    if start.startswith("<?xml") or start.casefold().startswith(("<html", "<!doctype", "<table")):
        refuse(
            message(
                "file.document",
                "a web page is not read, nor any XML but the FHWA's element data; save it as XLSX or CSV",
            )
        )
    return [replace(read_delimited(text), doubt=doubt)]


def _check_json_size(text: str) -> None:
    """Before parsing, which takes twenty times the memory of the text. Strings are not counted."""

    def size(text: str) -> tuple[int, int]:
        return text.count("{") + text.count("[") - 2, text.count(",")

    rows, cells = size(text)
    if rows > MAX_ROWS or cells > MAX_CELLS:
        rows, cells = size(re.sub(r'"(?:[^"\\]++|\\.)*+"?', "", text))
        check_size(rows, 0, earlier_cells=cells)


def _read_json(text: str) -> list[Sheet] | Block:
    _check_json_size(text)
    try:
        records = json.loads(text, parse_constant=str)
    except (ValueError, RecursionError) as error:
        refuse(message("file.bad_json", "not valid JSON: {error}", error=str(error)))
    if bridges := snbi.sheet_of(records):
        return [bridges]
    if isinstance(records, dict):
        records = records.get("results", [records])
    return block_of(records if isinstance(records, list) else [records])
