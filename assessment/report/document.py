"""Sets blocks of text, tables and charts as PDF/A, with no system fonts.

Blocks hold messages and terms, which `worded` puts into the reader's voice. Plain text is printed as it is,
except in a heading or a status, where it is a fixed phrase.
"""

import datetime
import hashlib
import io
import json
import shutil
import tempfile
import unicodedata
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

import typst
from matplotlib.ft2font import FT2Font

from assessment import messages
from assessment.charts.member import Chart
from assessment.inputs.labels import LABELS
from assessment.messages import Figure, Message, Term, Voice, message, phrase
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
SIGNATURES: Block = {
    "kind": "signatures",
    "labels": [Term(phrase("Checked by")), Term(phrase("Signature")), Term(phrase("Date"))],
}
_CONTENT = "content.json"


class Photo(NamedTuple):
    jpeg: bytes
    caption: str


def _fixed(text: str) -> Message | Term:
    return text if isinstance(text, Message) else Term(text)


def heading(text: str, level: int = 1) -> Block:
    return {"kind": "heading", "text": _fixed(text), "level": level}


def slot(name: str) -> Block:
    """Keeps a place for blocks that are given only when the document is set."""
    return {"kind": "slot", "name": name}


def line(*parts: Any) -> Block:
    return {"kind": "line", "parts": parts}


def styled(style: str, *parts: Any) -> Block:
    """`strong`, `soft`, `lead` or `notice`."""
    return {"kind": style, "parts": parts}


def lines(*parts: Any) -> Block:
    """Within a cell, one under another."""
    return {"kind": "lines", "parts": [part for part in parts if part]}


def status(name: str, words: str = "") -> Block:
    return {"kind": "status", "name": name, "text": _fixed(words or name)}


def notation(text: str) -> list[Any]:
    return [{"kind": "lowered", "text": run} if lowered else run for run, lowered in spans(text)]


def table(columns: Mapping[str, float], rows: Iterable[Sequence[Any]], numbers: Iterable[str] = ()) -> Block:
    """`columns` gives each heading its relative width. Those in `numbers` are set to the right."""
    return {
        "kind": "table",
        "headings": list(map(_fixed, columns)),
        "widths": list(columns.values()),
        "right": [name in numbers for name in columns],
        "rows": list(rows),
    }


def tiles(*counts: tuple[Any, Block, Any]) -> Block:
    """Each is a figure, its status and its meaning."""
    return {"kind": "tiles", "tiles": counts}


def charts(drawn: Iterable[Chart], across: int = 3) -> Block:
    """One with a number that is not finite is left out, so that it cannot stop the document."""
    sound = []
    for chart in drawn:
        with suppress(ValueError):
            parts = asdict(chart) | {"kind": chart.kind}
            json.dumps(parts, allow_nan=False)
            sound.append(parts)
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


def worded(value: object, voice: Voice, images: dict[str, bytes]) -> object:
    """Words blocks for a reader, as JSON can hold them. An image goes into `images`, and leaves its name."""
    if isinstance(value, bytes):
        name = f"{hashlib.sha256(value).hexdigest()}.jpg"
        images[name] = value
        return name
    if isinstance(value, str | Term | Figure):
        return _printable(messages.render(value, voice))
    if isinstance(value, dict):
        return {key: worded(item, voice, images) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [worded(item, voice, images) for item in value]
    return value


def compose(
    title: str, subject: str, as_of: datetime.date, blocks: Sequence[Block], voice: Voice = LABELS
) -> bytes:
    """Gives a document's words, figures and photos as one file, which `typeset` can set at any later time."""
    foot = message(
        "document.foot",
        "{subject}, as of {date}. Holdfast {version}.",
        subject=subject,
        date=str(as_of),
        version=VERSION,
    )
    if voice.language != "en":
        foot = message("document.translated", "{foot} Translated by a language model.", foot=foot)
    dated = message("document.as_of", "As of {date}", date=str(as_of))
    data = {"title": _fixed(title), "subject": subject, "dated": dated, "foot": foot, "blocks": blocks}
    images: dict[str, bytes] = {}
    text = json.dumps(worded(data | {"language": voice.language}, voice, images), allow_nan=False)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(zipfile.ZipInfo(_CONTENT), text, zipfile.ZIP_DEFLATED)
        for name, image in images.items():
            archive.writestr(zipfile.ZipInfo(name), image)
    return content.getvalue()


def typeset(content: bytes, slots: Mapping[str, Any] | None = None, voice: Voice = LABELS) -> bytes:
    """Sets what `compose` gave. `slots` fills its slots, and the one named `mark` stands on every page."""
    # Typst reads only the files beside its template.
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(io.BytesIO(content)) as archive:
        folder = Path(scratch)
        archive.extractall(folder)
        for template in _TEMPLATE.parent.glob("*.typ"):
            shutil.copyfile(template, folder / template.name)
        return typst.compile(
            str(folder / _TEMPLATE.name),
            font_paths=[str(Path(font).parent) for font in _FALLBACK_FONTS],
            ignore_system_fonts=True,
            sys_inputs={"slots": json.dumps(worded(dict(slots or {}), voice, {}))},
            pdf_standards="a-2b",
        )


def render(
    title: str, subject: str, as_of: datetime.date, blocks: Sequence[Block], voice: Voice = LABELS
) -> bytes:
    """The subject and the date stand under the title, and at the foot of every page."""
    return typeset(compose(title, subject, as_of, blocks, voice))
