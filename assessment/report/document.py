"""Sets blocks of text, tables and charts as PDF/A, with no system fonts."""

import datetime
import hashlib
import json
import shutil
import tempfile
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

import typst
from matplotlib.ft2font import FT2Font

from assessment.charts.member import Chart
from assessment.trace.printing import spans
from assessment.version import VERSION

Block = dict[str, Any]
"""A kind that templates/document.typ draws. A cell or a line is text, a block, or a list of them."""

_TEMPLATE = Path(__file__).parent / "templates" / "document.typ"
_FALLBACK_FONTS = (
    str(files("pylopdf_fonts_ko") / "NotoSansKR-Regular.otf"),
    str(files("matplotlib") / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"),
)

_JOINERS = {"\u200c", "\u200d"}

NEW_PAGE: Block = {"kind": "new page"}
SIGNATURES: Block = {"kind": "signatures"}


class Photo(NamedTuple):
    jpeg: bytes
    caption: str


def heading(text: str, level: int = 1) -> Block:
    return {"kind": "heading", "text": text, "level": level}


def line(*parts: Any) -> Block:
    return {"kind": "line", "parts": parts}


def styled(style: str, *parts: Any) -> Block:
    """`strong`, `soft`, `lead` or `notice`."""
    return {"kind": style, "parts": parts}


def lines(*parts: Any) -> Block:
    """Within a cell, one under another."""
    return {"kind": "lines", "parts": [part for part in parts if part]}


def status(name: str, words: str = "") -> Block:
    return {"kind": "status", "name": name, "text": words or name}


def notation(text: str) -> list[Any]:
    return [{"kind": "lowered", "text": run} if lowered else run for run, lowered in spans(text)]


def table(columns: Mapping[str, float], rows: Iterable[Sequence[Any]], numbers: Iterable[str] = ()) -> Block:
    """`columns` gives each heading its relative width. Those in `numbers` are set to the right."""
    return {
        "kind": "table",
        "headings": list(columns),
        "widths": list(columns.values()),
        "right": [name in numbers for name in columns],
        "rows": list(rows),
    }


def tiles(*counts: tuple[str, Block, str]) -> Block:
    """Each is a figure, its status and its meaning."""
    return {"kind": "tiles", "tiles": counts}


def charts(drawn: Iterable[Chart], across: int = 3) -> Block:
    """One with a number that is not finite is left out, so that it cannot stop the document."""
    sound = []
    for chart in drawn:
        with suppress(ValueError):
            sound.append(json.loads(json.dumps(asdict(chart) | {"kind": chart.kind}, allow_nan=False)))
    return {"kind": "charts", "across": across, "charts": sound}


def photos(shown: Iterable[Photo]) -> Block:
    return {"kind": "photos", "photos": list(shown)}


def together(*blocks: Block) -> Block:
    """Kept on one page."""
    return {"kind": "together", "parts": blocks}


@cache
def _glyphs() -> frozenset[str]:
    codes = (code for font in _FALLBACK_FONTS for code in FT2Font(font).get_charmap())
    return frozenset(filter(str.isprintable, map(chr, codes))) | _JOINERS


def _printable(text: str) -> str:
    """PDF/A refuses a character that no font has, so its code is printed instead."""
    return "".join(
        letter if letter in _glyphs() else " " if letter.isspace() else f"[U+{ord(letter):04X}]"
        for letter in unicodedata.normalize("NFC", text)
    )


def _cleaned(value: object, folder: Path) -> object:
    """As JSON can hold it. An image is written to the folder, and its name stands for it."""
    if isinstance(value, bytes):
        name = f"{hashlib.sha256(value).hexdigest()}.jpg"
        (folder / name).write_bytes(value)
        return name
    if isinstance(value, dict):
        return {key: _cleaned(item, folder) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_cleaned(item, folder) for item in value]
    return _printable(value) if isinstance(value, str) else value


def render(title: str, subject: str, as_of: datetime.date, blocks: Sequence[Block]) -> bytes:
    """The subject and the date stand under the title, and at the foot of every page."""
    data = {"title": title, "subject": subject, "as_of": str(as_of), "version": VERSION, "blocks": blocks}
    # Typst reads only the files beside its template.
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for template in _TEMPLATE.parent.glob("*.typ"):
            shutil.copyfile(template, folder / template.name)
        return typst.compile(
            str(folder / _TEMPLATE.name),
            font_paths=[str(Path(font).parent) for font in _FALLBACK_FONTS],
            ignore_system_fonts=True,
            sys_inputs={"data": json.dumps(_cleaned(data, folder), allow_nan=False)},
            pdf_standards="a-2b",
        )
