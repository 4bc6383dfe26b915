"""Writes tables that a spreadsheet opens safely and that the reader takes back unchanged."""

import csv
import datetime
import io
import json
import math
import os
import uuid
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from assessment.inputs.problems import InputError, Problem
from assessment.messages import message
from assessment.tables.formats.delimited import guard

if TYPE_CHECKING:
    from xlsxwriter import Workbook
    from xlsxwriter.worksheet import Worksheet

Destination = str | os.PathLike[str] | IO[bytes]
Batches = Iterator[list[list[Any]]]
"""Each batch is a list of columns of plain Python values, with None for a blank."""

SHEET_ROWS = 1_048_576
_ROWS_AT_ONCE = 20_000


def write_table(
    frame: pd.DataFrame | Iterable[pd.DataFrame], destination: Destination, format: str | None = None
) -> None:
    """Writes csv, xlsx or json, by default as the name ends. Several frames share one header.

    A file that is named by its path is replaced only once the new one is whole.
    """
    name = os.fspath(destination) if isinstance(destination, str | os.PathLike) else ""
    format = (format or Path(name or str(getattr(destination, "name", ""))).suffix).lstrip(".").lower()
    if format not in _WRITERS:
        raise InputError(
            [
                Problem(
                    message(
                        "output.unknown_format",
                        "cannot write the format {format}; choose .csv, .xlsx or .json",
                        format=repr(format),
                    ),
                    name,
                )
            ]
        )
    frames = iter([frame] if isinstance(frame, pd.DataFrame) else frame)
    first = next(frames, pd.DataFrame())
    content = list(map(str, first.columns)), _batches(chain([first], frames), first.columns)
    if not isinstance(destination, str | os.PathLike):
        _WRITERS[format](destination, *content)
        return
    path = Path(name).resolve()
    # A device such as /dev/stdout is written to, never replaced.
    partial = path if path.exists() and not path.is_file() else path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with partial.open("wb") as file:
            _WRITERS[format](file, *content)
        if partial != path:
            partial.replace(path)
    except OSError as error:
        raise InputError(
            [
                Problem(
                    message("output.cannot_write", "cannot be written: {strerror}", strerror=error.strerror),
                    name,
                )
            ]
        ) from error
    finally:
        if partial != path:
            partial.unlink(missing_ok=True)


def _batches(frames: Iterable[pd.DataFrame], names: pd.Index) -> Batches:
    for frame in frames:
        ordered = frame if frame.columns.equals(names) else frame[names]
        for start in range(0, len(frame), _ROWS_AT_ONCE):
            yield [_values(column) for _, column in ordered.iloc[start : start + _ROWS_AT_ONCE].items()]


def _values(column: pd.Series) -> list[Any]:
    if column.dtype != np.float64:
        codes, distinct = pd.factorize(column) if column.dtype != object else (None, column)
        values = list(map(_plain, distinct))
        return values if codes is None else np.fromiter([*values, None], object)[codes].tolist()
    numbers = column.to_numpy()
    cells = numbers.astype(object)
    whole = (numbers == np.floor(numbers)) & (np.abs(numbers) < 1e15)
    cells[whole] = numbers[whole].astype(np.int64)
    cells[np.isnan(numbers)] = None
    cells[np.isinf(numbers)] = numbers[np.isinf(numbers)].astype(str)
    return cells.tolist()


def _plain(value: Any) -> Any:
    if isinstance(value, str):
        return str(value) or None
    if isinstance(value, list | tuple):
        return "; ".join(map(str, value)) or None
    if pd.isna(value):
        return None
    if isinstance(value, datetime.datetime):
        return value.date() if value.time() == datetime.time() and not value.tzinfo else value.isoformat()
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    return value if isinstance(value, int | datetime.date) else str(value)


def _write_csv(file: IO[bytes], names: list[str], batches: Batches) -> None:
    def write(rows: Iterable[Iterable[Any]]) -> None:
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        file.write(text.getvalue().encode())

    write([map(guard, names)])
    for columns in batches:
        guarded = ([guard(value) if type(value) is str else value for value in cells] for cells in columns)
        write(zip(*guarded, strict=True))


def _write_json(file: IO[bytes], names: list[str], batches: Batches) -> None:
    encode = json.JSONEncoder(ensure_ascii=False, default=str).encode
    file.write(b"[")
    for index, columns in enumerate(batches):
        records = (encode(dict(zip(names, row, strict=True))) for row in zip(*columns, strict=True))
        file.write(((",\n" if index else "\n") + ",\n".join(records)).encode())
    file.write(b"\n]\n")


class _Exact(float):
    """XlsxWriter formats a number to 16 digits, and a float can need 17."""

    def __format__(self, _: str) -> str:
        return float.__repr__(self)


def new_workbook(file: Destination) -> "Workbook":
    """Its rows go to disk as they are written, and so must be written in order."""
    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd", "use_zip64": True}
    from xlsxwriter import Workbook

    return Workbook(file, options)


def write_cell(sheet: "Worksheet", row: int, column: int, value: Any, style: Any = None) -> None:
    """Text is written as text, never as a formula or a link."""
    if value is None or value == "":
        sheet.write_blank(row, column, None, style)
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value, style)
    elif isinstance(value, int | float) and math.isfinite(value):
        sheet.write_number(row, column, _Exact(value) if isinstance(value, float) else value, style)
    elif isinstance(value, datetime.date) and value.year > 1900:
        sheet.write_datetime(row, column, value, style)
    elif (text := str(value)).startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich text, and copy it into the sheet unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [style]))
    else:
        sheet.write_string(row, column, text, style)


class SheetWriter:
    """A table in a workbook, which runs on to a further sheet when one is full."""

    def __init__(self, book: "Workbook", names: list[str], title: str = "") -> None:
        self._book, self._names, self._title, self._sheets = book, names, title, 0
        self._bold = book.add_format({"bold": True})
        self._start_sheet()

    def _start_sheet(self) -> None:
        self._sheets += 1
        title = f"{self._title} {self._sheets}" if self._title and self._sheets > 1 else self._title
        self._sheet, self._row = self._book.add_worksheet(title or None), 1
        self._sheet.freeze_panes(1, 0)
        self._write_header()

    def _write_header(self) -> None:
        for column, name in enumerate(self._names):
            self._sheet.set_column(column, column, max(12, min(len(name) + 2, 40)))
            write_cell(self._sheet, 0, column, name, self._bold)

    def add_batches(self, batches: Batches) -> None:
        for values in chain.from_iterable(zip(*columns, strict=True) for columns in batches):
            if self._row == SHEET_ROWS:
                self._start_sheet()
            for column, value in enumerate(values):
                if value is not None:
                    write_cell(self._sheet, self._row, column, value)
            self._row += 1

    def add(self, frame: pd.DataFrame) -> None:
        self.add_batches(_batches([frame], pd.Index(self._names)))


def _write_xlsx(file: IO[bytes], names: list[str], batches: Batches) -> None:
    with new_workbook(file) as book:
        SheetWriter(book, names).add_batches(batches)


_WRITERS = {"csv": _write_csv, "xlsx": _write_xlsx, "json": _write_json}
