"""Columns of a schedule that only their cells or their neighbours explain, such as "Section" or "db1"."""

import re
import unicodedata
from dataclasses import replace
from typing import Any

from assessment.inputs.problems import Problem, give, with_advice
from assessment.inputs.quantity import Layout, Quantity, number
from assessment.messages import message
from assessment.tables.cells import Block, Broken, as_text, means_blank, objects, squash
from assessment.tables.columns.headers import BRACKETS, is_assigned, is_ignored, understand
from assessment.tables.notation.grammar import meaning_of
from assessment.tables.options import ReadOptions

NOTATION_COLUMNS = {
    number("section_size_mm", "Section size", "mm", 0, 0, fills="width_mm", only_notation="400x600"): (
        r"(?:cross|beam|column|member)?(?:section|size|dimensions?|sectionsize)|[bw]x?[hd]|단면(?:크기|치수)?|치수|규격"
    ),
    number("concrete_grade", "Concrete grade", "", 0, 0, fills="fck_mpa", only_notation="C30/37"): (
        r"(?:concrete|strength)(?:grade|class)|grade(?:ofconcrete)?|콘크리트(?:등급|규격)"
    ),
    number("steel_grade", "Steel grade", "", 0, 0, fills="fy_mpa", only_notation="SD400"): (
        r"(?:steel|rebar|bar|reinforcement)(?:grade|class|type)|steel|gradeofsteel|(?:철근)?(?:강종|재질)|철근종류"
    ),
}
"""They are not stored, and hold only notation. Each has the pattern of its headers."""
_HEIGHT_FIRST = re.compile(r"\b(?:[hd]|height|depth) ?[x×*] ?(?:[bw]|width|breadth)\b", re.IGNORECASE)
"""The notation puts the width first, so such a column would be read on its side."""
_EXAMINED = 200
_PAIR = re.compile(r"(n|db)([1-9])")
_TENSION_PAIRS = re.compile(r"\b(?:inf|inferior|bottom|lower)\b\D{0,20}([1-9]) ?- ?([1-9])", re.IGNORECASE)
_STIRRUP_SYMBOLS = {"dbs": "stirrup_bar", "sl": "stirrup_spacing_mm"}


def _bare(header: str) -> str:
    header = unicodedata.normalize("NFKC", header)
    parts = BRACKETS.fullmatch(header)
    return parts[1] if parts else re.sub(r"[ _](?:mm|cm|in)$", "", header)


def _holds(quantity: Quantity, cells: list[Any], is_needed: bool) -> bool:
    """Beside the column that it would fill, it is read only if all of it is clear."""

    def is_notation(text: str) -> bool:
        try:
            return meaning_of(text, quantity, lambda part: 1.0) is not None
        except ValueError:
            return is_needed

    texts = [text for text in map(as_text, list(dict.fromkeys(cells))[:_EXAMINED]) if not means_blank(text)]
    return bool(texts) and (any if is_needed else all)(map(is_notation, texts))


def written_schedule(blocks: list[Block], layout: Layout, options: ReadOptions) -> Layout:
    """Gives the layout with the further headers and columns that these blocks use."""
    aliases: dict[str, list[str]] = {}
    for block in blocks:
        meanings = [understand(header, layout, options).quantity for header in block.headers]
        fed = {quantity.name for quantity in meanings if quantity}
        unknown = {
            squash(_bare(header)): (_bare(header), cells)
            for header, cells, quantity in zip(block.headers, block.columns, meanings, strict=True)
            if not quantity and not is_assigned(header, options) and not _HEIGHT_FIRST.search(header)
        }
        symbols = {"label": "member"} | (_STIRRUP_SYMBOLS if "dbs" in unknown else {})
        for words, (header, cells) in unknown.items():
            if words in symbols and symbols[words] not in {*fed, *block.values, *options.values}:
                aliases.setdefault(symbols[words], []).append(header)
            for quantity, pattern in NOTATION_COLUMNS.items():
                if re.fullmatch(pattern, words) and _holds(
                    quantity, cells.tolist(), quantity.fills not in fed
                ):
                    aliases.setdefault(quantity.name, []).append(header)
    if not aliases:
        return layout
    declared = (*layout.quantities, *(quantity for quantity in NOTATION_COLUMNS if quantity.name in aliases))
    quantities = (q.but(aliases=(*q.aliases, *aliases.get(q.name, ()))) for q in declared)
    return replace(layout, quantities=tuple(quantities))


def _group(count: Any, size: Any, unit: str) -> Any:
    texts = as_text(count), as_text(size)
    if texts[0] in ("", "0") and (texts[0] or texts[1] in ("", "0")):
        return ""
    if not all(texts):
        cause = message("notation.half_a_group", "a group of bars needs both its count and its size")
        return Broken("".join(texts), cause)
    return f"{texts[0]}{'Ø' if unit == 'mm' and texts[1][0].isdigit() else '-'}{texts[1]}"


def _together(*groups: Any) -> Any:
    return next((g for g in groups if isinstance(g, Broken)), None) or "+".join(filter(None, groups))


def with_paired_bars(block: Block, options: ReadOptions) -> tuple[Block, list[Problem]]:
    """Joins counts and sizes under n1, db1, n2, db2 into groups, and warns of the columns that it leaves out.

    Any pair may be at the other face. A heading or the user says which are not.
    """
    found = {
        (match[1], int(match[2])): position
        for position, header in enumerate(block.headers)
        if (match := _PAIR.fullmatch(squash(_bare(header))))
    }
    pairs = {
        k: (found["n", k], at) for (symbol, k), at in found.items() if symbol == "db" and ("n", k) in found
    }
    chosen = [k for k, (_, size) in pairs.items() if options.columns.get(block.headers[size]) == "bar"]
    if heading := _TENSION_PAIRS.search(block.caption):
        chosen = chosen or [k for k in pairs if int(heading[1]) <= k <= int(heading[2])]
    chosen = chosen or sorted(pairs)[:1]
    chosen = [k for k in chosen if not any(is_ignored(block.headers[i], options) for i in pairs[k])]
    if not chosen:
        return block, []
    groups = []
    for count, size in map(pairs.__getitem__, chosen):
        unit = block.units.get(size) or squash(block.headers[size]).removeprefix(
            squash(_bare(block.headers[size]))
        )
        groups.append(
            [
                _group(*cells, squash(unit))
                for cells in zip(block.columns[count], block.columns[size], strict=True)
            ]
        )
    warnings = []
    for header in (block.headers[size] for k, (_, size) in pairs.items() if k not in chosen):
        cause = with_advice(
            message(
                "notation.other_face", "left out with its count, since these bars may be at the other face"
            ),
            message(
                "notation.other_face.advice",
                "{read_as}, and likewise for each size that is at the tension face",
                read_as=give("columns", header, "bar"),
            ),
        )
        warnings.append(Problem(cause, sheet=block.sheet, row=block.header_row, column=header))
    dropped = {position for pair in pairs.values() for position in pair}
    if "ns" in block.headers and "dbs" in block.headers and not is_assigned("ns", options):
        dropped.add(block.headers.index("ns"))
        cause = with_advice(
            message("notation.stirrup_count", "left out, and each set of stirrups is taken to have two legs"),
            message(
                "notation.stirrup_count.advice",
                "{read_as} if it counts legs",
                read_as=give("columns", "ns", "stirrup_legs"),
            ),
        )
        warnings.append(Problem(cause, sheet=block.sheet, row=block.header_row, column="ns"))
    joined = block.with_columns({}, without=dropped)
    joined.headers.append(f"bar ({' '.join(_bare(block.headers[i]) for k in chosen for i in pairs[k])})")
    joined.columns.append(objects(map(_together, *groups)))
    return joined, warnings
