"""Reads one cell of drawing notation into the columns that it gives."""

import re
import unicodedata
from collections.abc import Callable

from assessment.inputs.bars import parse_groups
from assessment.inputs.quantity import Quantity
from assessment.messages import message
from assessment.tables.cells import quoted
from assessment.tables.columns.units import convert, is_unit, unit_factor
from assessment.tables.notation.grades import concrete_grade, exposure_classes, steel_grade
from assessment.tables.notation.meaning import Meaning

Reader = Callable[[str], float | str]
"""Reads a part of the cell as its column reads any cell, so with the column's unit or series of bars."""
Rule = Callable[[str, str, Reader], Meaning | None]
"""Takes the text, the name of its column and the reader. Gives None for text that is not its notation."""

_LONGEST = 80
_SIGNS = str.maketrans("−–—‐‑⁄×✕*′’‘″”“φϕΦø⌀∅", "-----/xxx'''\"\"\"ØØØØØØ")
_NUMBER = r"\d+(?:[.,]\d+)*"
_INCHES = r"\d+[ -]\d+/\d+|\d+/\d+|\d+(?:\.\d+)?"
_LENGTH = rf"({_INCHES}|{_NUMBER}) ?(mm|cm|m|in|ft|\")?"
_LEGS = r"(\d{1,2})[ -]?(?:l(?:eg(?:s|ged)?)?|가닥)"


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE | re.ASCII)


_FEET = _pattern(rf"(\d+) ?(?:'|ft\.?) ?-? ?({_INCHES}) ?(?:\"|in\.?)?")
_RECTANGLE = _pattern(rf"{_LENGTH} ?x ?{_LENGTH}")
_CIRCLE = _pattern(rf"(?:Ø|d|dia\.?) ?=? ?{_LENGTH}|{_LENGTH} ?(?:Ø|dia\.?)")
_SLICE = _pattern(rf"({_NUMBER}) ?(?:[-~]|to) ?({_NUMBER}) ?(mm|cm|in|\")?")
_SPACED = _pattern(
    rf"(?P<bars>.+?) ?(?P<mark>@|at|c/|[-/]) ?(?P<spacing>{_INCHES}) ?(?P<unit>mm|cm|m|in\.?|\")?"
    r" ?(?:c/c|c-c|c\.?t\.?c\.?|o\.?c\.?|crs\.?|ctrs\.?|centres|centers)?"
)
_WITH_LEGS = _pattern(rf"{_LEGS}[ ,-]*(.+)|(.+?)[ ,(]+{_LEGS}\)?")
_NUMBER_TEN = _pattern(r"(?:#|no\.?) ?10$")
"""The metric edition of ASTM A615 gives this name to the #3."""
_WIDEST_IN_INCHES, _WIDEST_IN_CM = 24, 50
_MOST_BARE_LEGS = 4
"""A greater number before a stirrup is more likely the count of the stirrups along the member."""


def _feet_and_inches(text: str, name: str, read: Reader) -> Meaning | None:
    if not (match := _FEET.fullmatch(text)):
        return None
    feet, inches = float(read(f"{match[1]} ft")), float(read(f"{match[2]} in"))
    return Meaning({name: round(feet + inches, 9)}) if inches < float(read("1 ft")) else None


def _rectangle(text: str, name: str, read: Reader) -> Meaning | None:
    if not (match := _RECTANGLE.fullmatch(text)):
        return None
    width, own_unit, height, unit = match.groups("")
    return Meaning({"width_mm": read(f"{width} {own_unit or unit}"), "height_mm": read(f"{height} {unit}")})


def _circle(text: str, name: str, read: Reader) -> Meaning | None:
    match = _CIRCLE.fullmatch(text)
    return Meaning({"diameter_mm": read(" ".join(filter(None, match.groups())))}) if match else None


def _depth_slice(text: str, name: str, read: Reader) -> Meaning | None:
    if not (match := _SLICE.fullmatch(text)):
        return None
    top, bottom = (float(read(f"{end} {match[3] or ''}")) for end in match.groups()[:2])
    return Meaning({name: (top + bottom) / 2}) if top < bottom else None


def _spacing(match: re.Match[str], text: str) -> tuple[float, str]:
    """Drawings leave the unit out. It is taken only where one unit alone gives a spacing that is built."""
    whole, _, fraction = match["spacing"].replace("-", " ").rpartition(" ")
    top, _, bottom = fraction.partition("/")
    unit, customary = (match["unit"] or "").rstrip("."), bool(re.search("#|no", match["bars"], re.IGNORECASE))
    if bottom and not (bottom in ("2", "4", "8") and int(top) < int(bottom)):
        raise ValueError(
            message(
                "notation.two_spacings",
                "{cell} gives two spacings; give the one at the section that is checked",
                cell=quoted(text),
            )
        )
    value, doubt = float(whole or 0) + float(top) / float(bottom or 1), ""
    if not unit and customary and value <= _WIDEST_IN_INCHES:
        unit = "in"
        doubt = message("notation.inches", "the spacing of {cell} is taken in inches", cell=quoted(text))
    if not unit and value <= _WIDEST_IN_CM:
        raise ValueError(
            message(
                "notation.spacing_unit",
                "the spacing of {cell} may be in mm, cm or inches; write its unit after it",
                cell=quoted(text),
            )
        )
    if unit.casefold() not in ("in", '"') and _NUMBER_TEN.search(match["bars"]):
        raise ValueError(
            message(
                "notation.soft_metric",
                "beside a metric spacing, the No. 10 of {cell} may be of 9.5 mm or of 32 mm; "
                "write #3 for the first, or give the spacing in inches for the second",
                cell=quoted(text),
            )
        )
    return convert(value, unit_factor(unit or "mm", "mm") or 1), doubt


def _in_inches(feet: re.Match[str]) -> str:
    """Writes a spacing of 1'-6" as 18"."""
    return f'{12 * int(feet[1]) + int(feet[2])}"' if feet[2].isdecimal() else feet[0]


def _bars(text: str, name: str, read: Reader) -> Meaning | None:
    """Reads a count, a size and a spacing. Several groups stay together in the column of the size."""
    of_stirrups = name == "stirrup_bar"
    count, spacing = (
        ("stirrup_legs", "stirrup_spacing_mm") if of_stirrups else ("bar_count", "bar_spacing_mm")
    )
    values: dict[str, float | str] = {}
    bars, doubt = _FEET.sub(_in_inches, text), ""
    if of_stirrups and (legs := _WITH_LEGS.fullmatch(bars)):
        bars, values[count] = legs[2] or legs[3], float(legs[1] or legs[4])
    # After a bare number, a dash sets off a size and a slash another size.
    if (match := _SPACED.fullmatch(bars)) and (match["mark"] not in "-/" or _ends_in_size(match["bars"])):
        bars, (values[spacing], doubt) = match["bars"], _spacing(match, text)
    if of_stirrups:
        bars = re.sub(r"(?i)(?<![a-z])R(?=\d)", "Ø", bars)  # A round link.
    groups = [group for layer in parse_groups(bars) for group in layer]
    if (
        of_stirrups
        and groups
        and (len(groups) > 1 or count in values or not 2 <= groups[0].bars <= _MOST_BARE_LEGS)
    ):
        raise ValueError(
            message(
                "notation.legs_or_stirrups",
                "{cell} may count legs or stirrups; write it as 2 legs D10@200",
                cell=quoted(text),
            )
        )
    size = read(bars)
    if len(groups) == 1:
        size, values[count] = groups[0].bar.name, float(groups[0].bars)
    return Meaning({name: size} | values, doubt) if values or bars != text else None


def _ends_in_size(text: str) -> bool:
    return re.search(r"(?i)[a-zØ#][ .-]?\d+ ?(?:mm)?$", text) is not None


def _strength(text: str, name: str, read: Reader) -> Meaning | None:
    """Under "Concrete" a drawing gives the strength, where Holdfast asks for the weight."""
    match = re.fullmatch(r"(?:f'?ck? ?= ?)?(\d+(?:\.\d\d?)?|[1-9]\d?,\d00) ?([a-z].*)", text, re.IGNORECASE)
    factor = match and is_unit(match[2]) and unit_factor(match[2], "MPa")
    return (
        Meaning({"fck_mpa": convert(float(match[1].replace(",", "")), factor)}) if match and factor else None
    )


def _plain(rule: Callable[[str, str], Meaning | None]) -> Rule:
    return lambda text, name, read: rule(text, name)


_RULES: dict[str, tuple[Rule, ...]] = {
    "bar": (_bars,),
    "stirrup_bar": (_bars,),
    "width_mm": (_rectangle, _circle),
    "section_size_mm": (_rectangle, _circle),
    "diameter_mm": (_circle,),
    "fck_mpa": (_plain(concrete_grade), _strength),
    "concrete": (_plain(concrete_grade), _strength),
    "concrete_grade": (_plain(concrete_grade), _strength),
    "fy_mpa": (_plain(steel_grade),),
    "stirrup_fy_mpa": (_plain(steel_grade),),
    "steel_grade": (_plain(steel_grade),),
    "exposure": (_plain(exposure_classes),),
    "chloride_depth_mm": (_depth_slice,),
}


def meaning_of(cell: str, quantity: Quantity, read: Reader) -> Meaning | None:
    """Gives None for a cell that is no notation of this column. Raises ValueError for an ambiguous one."""
    if len(cell) > _LONGEST:
        return None
    # Normalising would turn 1½ into 11/2, and a double prime into two single ones.
    text = re.sub(r"(?<=\d)(?=[¼½¾⅛⅜⅝⅞])", " ", cell).translate(_SIGNS)
    text = " ".join(unicodedata.normalize("NFKC", text).translate(_SIGNS).replace("''", '"').split())
    is_length = quantity.unit == "mm" and not quantity.only_notation
    rules = _RULES.get(quantity.name, ()) + ((_feet_and_inches,) if is_length else ())
    return next(filter(None, (rule(text, quantity.name, read) for rule in rules)), None)
