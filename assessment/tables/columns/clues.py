"""What an unknown column shows of itself: its words, its numbers, and its unit wherever that stands."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import islice

import pandas as pd

from assessment.tables.cells import Block, Formatted, as_text, means_blank, squash
from assessment.tables.columns.electrode_words import without_electrode
from assessment.tables.columns.headers import units_in
from assessment.tables.columns.units import is_unit, unit_factor

_EXAMINED = 500
_LEADING_NUMBER = re.compile(r"[<>≤≥=~±( ]*[-+−–]?(\d[\d.,]*|[.,]\d+)(?![\d.,])(.*)", re.DOTALL)
_REST_OF_A_NUMBER = re.compile(r"[\d\s.,~/)eE+]*| ?\(?(?:[CT]|comp\w*\.?|tens\w*\.?|압축|인장)\)?")
"""A force may carry its sense, as in "600 C"."""
_TOKENS = re.compile(r"[\s,;:=()\[\]_]+")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_ALSO_WORDS = frozenset({"in", "ratio", "year", "day", "년", "tm", "pa", "mil"})
_DENIAL = re.compile(r"no?|false|[0.,]+ ?%?|무|아니[오요]", re.IGNORECASE)
_TONNES = re.compile(r"t|tons?|tonnes?|톤|k")


@dataclass(frozen=True)
class Clues:
    words: str
    """The header in lower case, without its unit."""
    symbol: str
    """The same as written, with no spacing."""
    units: tuple[str, ...]
    """From the header, the row of units and the cells."""
    title_units: tuple[str, ...]
    """From above the table. They count only where the column has none of its own."""
    numbers: tuple[str, ...]
    """The digits of its cells. Empty if it holds other things."""
    affirms: bool
    """Some cell says more than "no" or zero."""

    def has_unit(self, *targets: str) -> bool:
        return any(unit_factor(unit, target) for unit in self.units or self.title_units for target in targets)


def _as_unit(text: str) -> str:
    """Blank if it is none. A strip's kN·m/m counts as a moment, and a load in tons as a force."""
    text = text.strip()
    per_width = re.sub(r"(?i) */ *(?:m|ft)$", "", text)
    if "/" not in per_width and unit_factor(per_width, "kN·m"):
        return per_width
    if _TONNES.fullmatch(text.casefold()):
        return "tonf"
    return text if is_unit(text) else ""


def _units_named(text: str) -> list[str]:
    """Outside brackets, a single letter or a word such as "in" is not taken for a unit."""
    tokens = [token.strip(".") for token in _TOKENS.split(re.sub(r"(?<=\d)%", " ", text))]
    loose = [t for t in tokens if t == "%" or (len(squash(t)) > 1 and t.casefold() not in _ALSO_WORDS)]
    return [found for found in (*_BRACKETED.findall(text), *loose) if _as_unit(found)]


def clues_of(block: Block, position: int) -> Clues:
    header = without_electrode(unicodedata.normalize("NFKC", block.headers[position][:200]))
    header = re.sub(r"\(column [A-Z]+\)$", "", header).strip()
    ending = [
        unit for unit in units_in(header) if len(unit) > 1 and unit.casefold() not in _ALSO_WORDS - {"in"}
    ]
    named = [*ending[-1:], *_units_named(header)]
    name = _BRACKETED.sub(lambda found: " " if _as_unit(found[1]) else found[0], header)
    for unit in named:
        name = re.sub(rf"(?<=.)(?<![^\W_]){re.escape(unit)}(?![^\W_])", " ", name)
    cells = block.columns[position]
    distinct = islice(dict.fromkeys(cells[pd.notna(cells)].tolist()), _EXAMINED)
    shown = (
        f"{cell.value} {cell.unit}" if isinstance(cell, Formatted) else as_text(cell) for cell in distinct
    )
    texts = [unicodedata.normalize("NFKC", text) for text in shown if not means_blank(text)]
    found = [match for text in texts if (match := _LEADING_NUMBER.fullmatch(text))]
    endings = [_as_unit(re.sub(r"^[\d\s.,~/+-]*", "", match[2])) for match in found]
    # Dates, grid lines and photographs start with digits too.
    numbers = [
        m[1] for m, unit in zip(found, endings, strict=True) if unit or _REST_OF_A_NUMBER.fullmatch(m[2])
    ]
    stated = [unit for unit in map(_as_unit, [*named, block.units.get(position, "").strip("()[]")]) if unit]
    if stated:
        numbers = [digits for text in texts for digits in re.findall(r"\d[\d.,]*", text)[:1]]
    elif 3 * len(numbers) < len(texts):
        numbers = []
    return Clues(
        " ".join(name.casefold().replace("_", " ").split()),
        re.sub(r"[\s_,.\-+()\[\]]", "", name),
        tuple(dict.fromkeys([*stated, *(unit for unit in endings if len(unit) > 1 or unit == "%")])),
        tuple(map(_as_unit, _units_named(unicodedata.normalize("NFKC", block.caption)))),
        tuple(numbers),
        not all(map(_DENIAL.fullmatch, texts)),
    )
