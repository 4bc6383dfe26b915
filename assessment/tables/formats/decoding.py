"""Finds the encoding of a text file from its mark or its bytes."""

import codecs
import re

from assessment.inputs.problems import give, with_advice
from assessment.messages import Option, message
from assessment.tables.formats.cjk_detection import reads_as_korean
from assessment.tables.limits import refuse

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAMPLE = 200_000
_SIGNS = re.compile(r"[Øø](?= ?\d)|²|(?<=[md])³|[¼½¾£¥](?![a-z])|\xa0")
"""In a table these are no Central European letters."""
ADVICE = with_advice(
    message("file.save_as_utf8", "save the file as UTF-8"),
    message(
        "file.save_as_utf8.advice",
        "or {set_encoding} with the one it has, such as cp949, cp1250 or gbk",
        set_encoding=give("encoding", value="NAME"),
    ),
)


def encoding_of(data: bytes, given: str = "") -> tuple[str, str]:
    """The encoding, and a warning if it is in doubt. A byte-order mark overrules what is given."""
    if encoding := next((name for mark, name in _MARKS if data.startswith(mark)), given):
        return encoding, ""
    return _detect(data)


def decode(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        refuse(
            message(
                "file.wrong_encoding",
                "this is not {encoding} text; {advice}",
                encoding=encoding,
                advice=ADVICE,
            ),
            row=line,
        )
    except (LookupError, ValueError):
        refuse(
            message(
                "file.unknown_encoding",
                "unknown encoding {encoding}; {advice}",
                encoding=repr(encoding),
                advice=ADVICE,
            )
        )
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text[:_SAMPLE]:
        refuse(
            message(
                "file.not_a_table", "this is not a table: CSV, TSV, JSON, XLSX, XLS and ODS files are read"
            )
        )
    return text


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _detect(data: bytes) -> tuple[str, str]:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + len(data[:2000]) // 20:
        return "utf-16-be" if even > odd else "utf-16-le", ""
    if data.isascii() or _attempt(data, "utf-8") is not None:
        return "utf-8", ""
    if b"\0" in data[:_SAMPLE]:
        return "latin-1", ""  # Not text at all, which `decode` goes on to say.
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())
    if len(sample) > _SAMPLE:
        sample = sample[:_SAMPLE].rpartition(b"\n")[0]
    as_utf8 = sample.decode("utf-8", "replace")
    if len(re.findall(r"[^\0-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        return "utf-8", ""  # With a damaged line, which `decode` goes on to name.
    if (korean := _attempt(sample, "cp949")) and _looks_korean(korean):
        if (usual := reads_as_korean(sample)) is False:
            refuse(
                message(
                    "file.chinese_or_korean",
                    "the file is not UTF-8, and may be Chinese or Korean; {advice}",
                    advice=ADVICE,
                )
            )
        shown = "".join(re.findall("[가-힣]", korean)[:8])
        doubt = with_advice(
            message("file.unusual_korean", "read as CP949, but {shown} is unusual Korean", shown=repr(shown)),
            message(
                "file.unusual_korean.advice",
                "{set_encoding} if it is Chinese",
                set_encoding=give("encoding", value="gbk"),
            ),
        )
        return "cp949", "" if usual else doubt
    if not ((western := _attempt(sample, "cp1252")) and _looks_western(western)):
        refuse(
            message(
                "file.unclear_encoding",
                "the file is not UTF-8, and its encoding is not clear; {advice}",
                advice=ADVICE,
            )
        )
    return "cp1252", _western_doubt(western)


def _western_doubt(text: str) -> str:
    """Single-byte code pages all decode, so only the user can tell a right name from a wrong one."""
    for word in dict.fromkeys(re.findall(r"[A-Za-z\x80-\uffff]{2,}", _SIGNS.sub(" ", text))):
        central = word.encode("cp1252").decode("cp1250", "replace")
        if re.search(r"[A-Za-z][ŽŸŠ][a-z]|[a-z][‚„ƒ†‡ˆ][a-z]", word):
            return with_advice(
                message("file.mac_or_dos", "read as Windows-1252, which makes {word}", word=repr(word)),
                message(
                    "file.mac_or_dos.advice",
                    "if that is wrong, {set_encoding} or {set_encoding_2}, as a Mac or DOS saves it",
                    set_encoding=give("encoding", value="mac_roman"),
                    set_encoding_2=Option("encoding", value="cp850"),
                ),
            )
        if central != word:
            return with_advice(
                message("file.central_european", "read as Windows-1252, which makes {word}", word=repr(word)),
                message(
                    "file.central_european.advice",
                    "if that is wrong, {set_encoding} for {central}, or whichever it has",
                    set_encoding=give("encoding", value="cp1250"),
                    central=repr(central),
                ),
            )
    return ""


def _looks_korean(text: str) -> bool:
    """Western accents also decode as CP949, but to rare syllables or ones inside a Latin word."""
    foreign = re.findall(r"[^\0-\x7f]", text)
    usual = sum(
        0xA1 <= lead <= 0xC8 and trail >= 0xA1 for lead, trail in (c.encode("cp949") for c in foreign)
    )
    embedded = len(re.findall(r"[a-z][가-힣][a-z]", text))
    return usual - embedded >= 0.9 * len(foreign)


def _looks_western(text: str) -> bool:
    """Other scripts come out as runs of accents, and Central European letters as signs inside words."""
    text = text.replace("\xa0", " ")
    return not re.search(r"[^\0-\x7f]{4}|[a-z][³¹¿¾¥£¯¼][a-z]|[¡-¬][À-ÿ]{2}", text)
