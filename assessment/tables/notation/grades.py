"""Grades of concrete and steel, and lists of exposure classes."""

import re

from assessment.corrosion.loss import EXPOSURE_RATES
from assessment.messages import message
from assessment.tables.cells import quoted
from assessment.tables.columns.units import convert, unit_factor
from assessment.tables.notation.meaning import Meaning

_CLASS = re.compile(r"(L?)C?(\d{1,3})/(\d{1,3})")
_ONE_NUMBER = re.compile(r"(?:[BCMK]|LC|GRADE|CLASS)-?\d{2,3}")
_CUBE_OVER_CYLINDER = 1.05, 1.34
"""The classes of EN 206 and BS 8500 lie between these, from LC55/60 to C12/16."""

_IN_MPA = re.compile(r"(?:SD|SR|BST|B|S|FE|HRBF?|HPB|RRB|GRADE|GR|G)([2-7]\d[05])(?:[ABCDEMNSW]|SD|MPA)?")
_IN_KSI = re.compile(r"(?:GRADE|GR|G)(33|40|50|60|75|80|100)(?:KSI)?")
_IN_KGF = re.compile(r"S[DR](24|30|35|40|50)[AB]?")
"""Older Korean and Japanese drawings give the yield strength in kgf/mm²."""
_MILD_MPA = 250
"""Mild steel, such as Fe250 or S220, was rolled as plain round bars."""
_STANDARD = re.compile(r"^(?:ASTM)?A(?:615|706)M?")

_MILDEST_FIRST = ("X0", "XC1", "XC3", "XC2", "XC4", "XD1", "XD2", "XD3", "XS2", "XS1", "XS3")
"""By the crack width that any code allows, and among equals by the rate of corrosion."""
_NOT_OF_BARS = re.compile(r"XF[1-4]|X[AM][1-3]")
_MUCH_FASTER = 1.5


def concrete_grade(text: str, name: str) -> Meaning | None:
    grade = text.upper().replace(" ", "")
    if (match := _CLASS.fullmatch(grade)) and "C" in grade:
        cylinder, cube = float(match[2]), float(match[3])
        least, most = _CUBE_OVER_CYLINDER
        if not least * cylinder <= cube <= most * cylinder:
            return None
        # The class does not say whether the sand is light too, so the weaker kind is taken.
        return Meaning(
            {"fck_mpa": cylinder, "concrete": "lightweight"} if match[1] else {"fck_mpa": cylinder}
        )
    if _ONE_NUMBER.fullmatch(grade):
        raise ValueError(
            message(
                "notation.cube_or_cylinder",
                "{cell} is a cube strength in some standards and a cylinder strength in others; give the "
                "cylinder strength with its unit, or a class such as C20/25",
                cell=quoted(text),
            )
        )
    return None


def steel_grade(text: str, name: str) -> Meaning | None:
    grade = _STANDARD.sub("", re.sub(r"[ ,-]|\.(?!\d)|(?<=GR)\.", "", text.upper()))
    for pattern, unit in ((_IN_MPA, "MPa"), (_IN_KSI, "ksi"), (_IN_KGF, "kgf/mm2")):
        if match := pattern.fullmatch(grade):
            strength = convert(float(match[1]), unit_factor(unit, "MPa") or 1)
            if name == "stirrup_fy_mpa":
                return Meaning({name: strength})
            plain = grade.startswith(("SR", "HPB")) or (
                strength <= _MILD_MPA and not grade.startswith("SD") and unit == "MPa"
            )
            return Meaning({"fy_mpa": strength, "bar_surface": "plain"} if plain else {"fy_mpa": strength})
    return None


def exposure_classes(text: str, name: str) -> Meaning | None:
    """The class with the tightest crack limit governs, unless another rusts the bars much faster."""
    named = re.split(r"(?:[ ,;/+&]|AND)+", text.upper())
    classes = [word for word in named if not _NOT_OF_BARS.fullmatch(word)]
    if not classes or not set(classes) <= set(_MILDEST_FIRST):
        return None
    governing, fastest = max(classes, key=_MILDEST_FIRST.index), max(classes, key=EXPOSURE_RATES.__getitem__)
    if EXPOSURE_RATES[fastest] > _MUCH_FASTER * EXPOSURE_RATES[governing]:
        raise ValueError(
            message(
                "notation.no_governing_class",
                "of {cell}, {governing} has the tighter crack limit and {fastest} the faster corrosion; give "
                "{fastest}, and a crack width limit of its own",
                cell=quoted(text),
                governing=governing,
                fastest=fastest,
            )
        )
    warning = message(
        "notation.governing_class",
        "of {cell}, {governing} is taken as the most severe for the bars",
        cell=quoted(text),
        governing=governing,
    )
    return Meaning({name: governing}, warning)
