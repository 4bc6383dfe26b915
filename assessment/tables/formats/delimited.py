"""CSV and TSV."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from assessment.messages import message
from assessment.tables.cells import Cells, Sheet
from assessment.tables.formats.csv_fast import read_regular, row_lengths
from assessment.tables.limits import MAX_COLUMNS, MAX_ROWS, check_size, refuse

_SEPARATORS = ",;\t|"
_ROWS_AT_ONCE = 500
_POOLED = 200_000
_STRETCH, _WORTH_PANDAS = 1_000_000, 20_000
"""In characters."""
_LINE_END = re.compile(r"\r{0,2}\n|\r")
_GUARDED = re.compile(r"'+[=+\-@\t\r]")
_LITERAL = re.compile(r'="([^"]*)"')
"""How other programs keep a spreadsheet from making 7 of 007."""
_NEEDS_GUARD = re.compile(r"(?!-\d*\.?\d+(?:[eE][+-]?\d+)?\Z)'*[=+\-@\t\r]", re.ASCII)

Part = tuple[Cells, list[int]]
"""Some rows, and the fields that each had."""


def guard(text: str) -> str:
    """An apostrophe keeps a spreadsheet from taking text as a formula. Reading removes it again."""
    return "'" + text if _NEEDS_GUARD.match(text) else text


def _unguard(text: str) -> str:
    if text[:1] == "=" and (literal := _LITERAL.fullmatch(text)):
        return literal[1]
    return text[1:] if text[:1] == "'" and _GUARDED.match(text) else text


def read_delimited(text: str) -> Sheet:
    declared = re.match(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE)
    separator = declared[1] if declared and declared[1] in _SEPARATORS else _separator(text[:100_000])
    text = text[declared.end() :] if declared else text
    if len(text) > MAX_ROWS and '"' not in text:
        check_size(text.count("\n") or text.count("\r"), 0, earlier_cells=text.count(separator))
    cells, lengths = _joined(_parts(text, separator))
    if ("'" in text and _GUARDED.search(text)) or ("=" in text and '="' in text):
        np.frompyfunc(_unguard, 1, 1)(cells, out=cells)
    return Sheet("", cells, "." if separator == "," else "", lengths=lengths)


def _separator(sample: str) -> str:
    """The one that cuts the most lines into the same number of fields. Decimal commas miss the header."""

    def score(separator: str) -> tuple[int, int]:
        rows = islice(csv.reader(io.StringIO(sample, newline=""), delimiter=separator), 200)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(((count * (width > 2) + count, width) for width, count in widths.items()), default=(0, 0))

    return max(_SEPARATORS, key=score)


def _parts(text: str, separator: str) -> Iterator[Part]:
    """A stretch at a time: by pandas where its rows are regular, and otherwise by the csv module."""
    start = done = 0
    while len(text) - start > _WORTH_PANDAS:
        stop = _end_of_record(text, start)
        data = text[start:stop].encode(errors="surrogatepass") if stop - start <= 2 * _STRETCH else b""
        data += b"\n" * (not data.endswith(b"\n"))
        if len(data) == 1 or data.count(b'"') % 2 or (lengths := row_lengths(data, separator)) is None:
            break
        check_size(done + len(lengths), lengths.max())
        if lengths.min() == lengths.max() > 1:
            yield read_regular(data, separator), lengths.tolist()
        else:
            yield from _pooled(_records(_lines(text[start:stop], 0, separator), separator, done))
        start, done = stop, done + len(lengths)
    yield from _pooled(_records(_lines(text, start, separator), separator, done))


def _end_of_record(text: str, start: int) -> int:
    """The end of a line, a stretch further on, and outside quotes if such a one is near."""
    stop = text.find("\n", start + _STRETCH) + 1 or len(text)
    quotes = text.count('"', start, stop)
    for _ in range(1000):
        if quotes % 2 == 0:
            break
        start, stop = stop, text.find("\n", stop) + 1 or len(text)
        quotes += text.count('"', start, stop)
    return stop


def _lines(text: str, start: int, separator: str) -> Iterator[str]:
    # In pieces, since StringIO holds four bytes for each character.
    while start < len(text):
        end = _LINE_END.search(text, start + _STRETCH)
        stop = end.end() if end else len(text)
        if stop - start > _STRETCH + MAX_COLUMNS * 1000:
            check_size(1, text.count(separator, start + _STRETCH, stop))
            refuse(message("file.long_line", "a line is too long; this is not a table"))
        yield from io.StringIO(text[start:stop].replace("\r\r\n", "\n"), newline="")
        start = stop


def _records(lines: Iterator[str], separator: str, done: int) -> Iterator[list[list[str]]]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        rows: list[list[str]] = []
        try:
            for row in islice(reader, _ROWS_AT_ONCE):
                rows.append(row)
                if len(row) > MAX_COLUMNS:
                    check_size(1, len(row))
        except csv.Error as error:
            # The csv module tells its errors apart only by their words.
            if "limit" in str(error):
                cause = message("file.long_cell", 'a cell is too long, or a quote (") is never closed')
            else:
                cause = message(
                    "file.misplaced_quote", 'a quotation mark is misplaced, or a quote (") is never closed'
                )
            refuse(cause, row=done + len(rows) + 1)
        if not rows:
            return
        done += len(rows)
        yield rows


def _pooled(batches: Iterable[list[list[str]]]) -> Iterator[Part]:
    """Equal cells share one string, which keeps a large file small."""
    pool: dict[str, str] = {}
    for rows in batches:
        lengths = list(map(len, rows))
        width = max(lengths)
        if min(lengths) < width:
            rows = [row + [""] * (width - len(row)) for row in rows]
        flat = list(chain.from_iterable(rows))
        if len(pool) > _POOLED:
            pool.clear()
        cells = np.fromiter(map(pool.setdefault, flat, flat), object, len(flat))
        yield cells.reshape(len(rows), width), lengths


def _joined(parts: Iterable[Part]) -> tuple[Cells, np.ndarray]:
    kept: list[Cells] = []
    lengths: list[int] = []
    widest = 0
    for part, more in parts:
        kept.append(part)
        lengths += more
        widest = max(widest, part.shape[1])
        check_size(len(lengths), widest)
    cells, start = np.empty((len(lengths), widest), object, order="F"), 0
    for part in kept:
        cells[start : start + len(part), : part.shape[1]] = part
        cells[start : start + len(part), part.shape[1] :] = ""
        start += len(part)
    return cells, np.array(lengths, np.int64)


def gather(batches: Iterable[list[list[str]]]) -> Cells:
    return _joined(_pooled(batches))[0]
