"""Joins two rows of headers: "Crack" over "width (mm)" and "length (m)"."""

import re
from dataclasses import dataclass, field

from assessment.inputs.problems import ANY_HEADER, give, with_advice
from assessment.inputs.quantity import Kind, Layout, Quantity
from assessment.messages import Option, message
from assessment.tables.cells import Sheet, as_text, squash
from assessment.tables.columns.electrode_words import without_electrode
from assessment.tables.columns.headers import BRACKETS, CHLORIDE, NOT_MEASURED, recognise
from assessment.tables.columns.units import is_unit

NUMERIC = re.compile(r"[\d.,+/ -]+")
NO_UNIT = re.compile(
    r"\W*(?:units?|단위|no|nr|ea|개|text|year|date|yyyy.mm.dd|(?:dd.mm|mm.dd).yyyy)?\W*", re.IGNORECASE
)
_OTHER_MEANING = {
    "inspections": re.compile(rf"(?:{NOT_MEASURED.pattern})(?:values?|data|survey|inspection|값|치|점검)?"),
    "members": re.compile(
        r"(?:stirrup|link|tie|shear|transverse|flange|compression|top)s?(?:bars?|steel|reinforcement)?"
        r"|스터럽|플랜지|(?:전단|띠|압축|상부)철근"
    ),
}
"""Groups under which "Cover" is no reading, and "Spacing" is not that of the main bars."""


@dataclass
class Heading:
    first: int
    last: int
    """Its rows, from 0."""
    headers: list[str]
    doubts: dict[int, str] = field(default_factory=dict)
    """Why the column at a position may be another one."""


def heading_at(sheet: Sheet, row: int, layout: Layout) -> Heading:
    """The row of headers, joined with the one below or above it where the two belong together."""
    for top in (row, row - 1):
        if 0 <= top < len(sheet.cells) - 1 and (heading := _pair(sheet, top, layout, top < row)):
            return heading
    return Heading(row, row, list(map(as_text, sheet.cells[row])))


def _named(header: str, layout: Layout) -> Quantity | None:
    return recognise(without_electrode(header), layout).quantity


def _pair(sheet: Sheet, top: int, layout: Layout, upwards: bool) -> Heading | None:
    upper, lower = (list(map(as_text, row)) for row in sheet.cells[top : top + 2])
    if any(map(_is_value, upper + lower)):
        return None
    keys = [i for i, cell in enumerate(upper) if (quantity := _named(cell, layout)) and quantity.required]
    # Headers that span both rows show that a blank in the upper one belongs to the group on its left.
    spanning = any(lower[i] == upper[i] or NO_UNIT.fullmatch(lower[i]) for i in keys)
    heading, evident = Heading(top, top + 1, [""] * len(upper)), False
    groups = _groups(sheet, top, upper, lower, layout)
    for i, (start, sub) in enumerate(zip(groups, lower, strict=True)):
        if start is None or not sub or sub == upper[i]:
            heading.headers[i] = upper[i] or sub
            continue
        if groups.count(start) == 1 and NO_UNIT.fullmatch(sub) and sub != "#":
            heading.headers[i] = upper[i]
            continue
        group, certain = upper[start], spanning or start == i or (top, start) in sheet.merged_widths
        header = heading.headers[i] = _joined(group, sub, certain, layout)
        quantity, alone = _named(header, layout), _named(sub, layout)
        if i in keys and not quantity:
            return None  # The lower row is data.
        if alone and quantity != alone and not certain:
            under_group = quantity.name if quantity else ""
            heading.doubts[i] = with_advice(
                message(
                    "column.unclear_group",
                    "it is not clear whether {sub} stands under {group}; write its header in full",
                    sub=repr(sub),
                    group=repr(group),
                ),
                message(
                    "column.unclear_group.advice",
                    "or {read_as} if not, or {read_as_2} if it does",
                    read_as=give("columns", ANY_HEADER, alone.name),
                    read_as_2=Option("columns", ANY_HEADER, under_group),
                ),
            )
        if upwards:
            evident |= header != sub and bool(quantity or alone or CHLORIDE.search(group))
        else:
            evident |= spanning and not is_unit(sub) and bool(quantity or start < i)
        evident |= bool(quantity and quantity.numeric and quantity == _named(group, layout) == alone)
    return heading if evident or (upwards and spanning) else None


def _is_value(text: str) -> bool:
    """Or a label that states one. Neither is in a row of headers."""
    return bool(NUMERIC.fullmatch(text) and text.strip("- ")) or ":" in text.replace("：", ":")


def _groups(sheet: Sheet, top: int, upper: list[str], lower: list[str], layout: Layout) -> list[int | None]:
    """For each column, the position of the upper cell that it stands under."""
    groups: list[int | None] = []
    for i, sub in enumerate(lower):
        start = i if upper[i] else groups[-1] if i else None
        if start is not None and start < i:
            key = _named(lower[i - 1], layout), _named(sub, layout)
            width = sheet.merged_widths.get((top, start))
            if width:
                start = start if i < start + width else None
            elif not sub or lower[start] in ("", upper[start]) or any(_is_id(quantity) for quantity in key):
                # A title starts over the ids, and no group runs past them.
                start = None
        groups.append(start)
    return groups


def _is_id(quantity: Quantity | None) -> bool:
    return bool(quantity and quantity.required and not quantity.numeric)


def _joined(group: str, sub: str, certain: bool, layout: Layout) -> str:
    whole, alone = recognise(group, layout), recognise(sub, layout)
    if whole.quantity and whole.quantity == alone.quantity:
        # One header in two languages.
        return sub if not whole.unit else f"{group} ({alone.unit})" if alone.unit else group
    with_unit = f"{group} ({sub.strip('()[]')})"
    if sub == "#" or (is_unit(sub) and not sub[0].isdigit() and not alone.quantity):
        return sub if _is_id(whole.quantity) and sub not in ("year", "년") else with_unit

    name, unit = group, ""
    if is_unit(group):
        name, unit = "", f" ({group.strip('()[]')})"
    elif (parts := BRACKETS.fullmatch(group)) and (is_unit(parts[2]) or CHLORIDE.search(group)):
        name, unit = parts[1], f" ({parts[2]})"
    if parts := BRACKETS.fullmatch(sub):
        word, unit = parts[1], f" ({parts[2]})"
    else:
        word, unit = sub, "" if alone.unit else unit
    singular = name.removesuffix("s")
    for words in (f"{name} {word}", f"{singular} {word}", f"{word} {name}") if name[:1].isalnum() else ():
        for header in (words + unit, words):
            if (quantity := _named(header, layout)) and (header == words + unit or not quantity.unit):
                return header
    if quantity := alone.quantity:
        other = _OTHER_MEANING.get(layout.name)
        if not (other and other.fullmatch(squash(name)) and (quantity.numeric or quantity.kind is Kind.BAR)):
            return word + unit if certain and quantity.unit else sub
    return f"{name} {word}{unit}".strip()
