"""Units as people write them. A spelling is looked up within the dimension of its quantity."""

import re
import unicodedata
from functools import lru_cache

from assessment.customary import FOOT, INCH, POUND
from assessment.inputs.problems import either, give
from assessment.inputs.quantity import Quantity
from assessment.messages import message
from assessment.tables.cells import squash
from assessment.units import DAYS_PER_YEAR

_KGF = 9.80665

_LENGTH = {
    "mm millimetre millimetres millimeter millimeters 밀리미터": 1,
    "cm centimetre centimetres centimeter centimeters": 10,
    "m metre metres meter meters": 1000,
    "um micron microns": 0.001,
    "in inch inches": INCH,
    "ft foot feet": FOOT,
    "mil mils": INCH / 1000,
}
_FORCE = {
    "n": 1, "kn": 1e3, "mn": 1e6, "kgf": _KGF, "tonf tf": 1e3 * _KGF,
    "lbf lb lbs": POUND, "kip kips": 1e3 * POUND,
}  # fmt: skip


def _spelt(sizes: dict[str, float]) -> dict[str, float]:
    return {spelling: size for spellings, size in sizes.items() for spelling in spellings.split()}


_LENGTHS = {name: size for name, size in _spelt(_LENGTH).items() if name in ("mm", "cm", "m", "in", "ft")}
_FORCES = _spelt(_FORCE)
_AREAS = {spelling: size**2 for name, size in _LENGTHS.items() for spelling in (f"{name}2", f"sq{name}")}
_TIMES = _spelt(
    {"days day d 일": 1, "years year yr yrs y a 년": DAYS_PER_YEAR, "h hours": 1 / 24, "s": 1 / 86400}
)
_MM_A_YEAR = 1 / 0.0116
"""In µA/cm², by Faraday's law for iron."""
_PENETRATION_RATES = {"mpy": INCH / 1000 * _MM_A_YEAR} | {
    f"{length}/{year}": size * _MM_A_YEAR
    for length, size in (("um", 0.001), ("mm", 1))
    for year in ("year", "yr", "y", "a", "년")
}


def _products(first: dict[str, float], second: dict[str, float], power: int) -> dict[str, float]:
    sign = "/" if power < 0 else ""
    return {f"{a}{sign}{b}": x * y**power for a, x in first.items() for b, y in second.items()}


_DIMENSIONS = (
    _spelt(_LENGTH),
    _AREAS,
    _FORCES | {f"minus{name}": -size for name, size in _FORCES.items()},
    _TIMES,
    _products(_FORCES, _AREAS, -1)
    | {"mpa": 1, "gpa": 1e3, "kpa": 1e-3, "pa": 1e-6, "kg/cm2": _KGF / 100}
    | {"psi": POUND / INCH**2, "ksi": 1e3 * POUND / INCH**2},
    _products(_FORCES, _LENGTHS, 1)
    | _products({"ft": FOOT, "in": INCH}, _FORCES, 1)
    | dict.fromkeys(("kft", "ftk"), 1e3 * POUND * FOOT)
    # Older drawings write the weight of a tonne or a kilogram as its mass.
    | _products({"t": 1e3 * _KGF, "ton": 1e3 * _KGF, "kg": _KGF}, {"m": 1000, "cm": 10}, 1),
    _products(_FORCES, _LENGTHS, -1) | {"j/m2": 1e-3},
    _products({"1": 1, "": 1}, _LENGTHS, -1),
    _products(_AREAS, _TIMES, -1),
    {"kg/m3": 1, "lb/yd3": 0.45359237 / 0.9144**3, "pcy": 0.45359237 / 0.9144**3, "g/cm3": 1e3},
    {"pct": 1, "wtpct": 1, "fraction": 100, "ratio": 100, "ppm": 1e-4},
    {"mv": 1, "v": 1e3, "volts": 1e3, "minusmv": -1, "minusv": -1e3},
    {"ua/cm2": 1, "ma/cm2": 1e3, "na/cm2": 1e-3, "ma/m2": 0.1, "a/m2": 100, "ma/ft2": 1e5 / FOOT**2}
    | _PENETRATION_RATES,
    {"kohmcm": 1, "ohmcm": 1e-3, "ohmm": 0.1, "kohmm": 100},
    {"deg": 1, "degrees": 1},
)
_USUAL = {"mm": ("cm", "in"), "kn": ("tonf", "kip"), "knm": ("tonf·m", "kip·ft"), "mpa": ("kgf/cm²", "psi")}
_SIGNS = {'"': "in", "″": "in", "”": "in", "'": "ft", "′": "ft", "°": "deg"}


def _spelling(unit: str) -> str:
    unit = unit.strip(" _()[]{},:")
    unit = re.sub(
        r"(?i)^[-−–] *(?=(?:m?V|[kM]?N|kgf|t(?:on)?f|lb[fs]?|kips?)$)", "minus", _SIGNS.get(unit, unit)
    )
    parts = re.split(
        r"/|(?<![a-z])per(?![a-z])", unicodedata.normalize("NFKC", unit).casefold().replace("∕", "/")
    )
    # A slash that only sets the unit off, as in "cover / mm", is removed by the caller.
    return "/".join(map(squash, parts))


@lru_cache(maxsize=4096)
def unit_factor(unit: str, target: str) -> float | None:
    """What turns a value in `unit` into one in `target`; None if `unit` is of no such kind."""
    given, wanted = _spelling(unit), _spelling(target)
    if not wanted:
        return 0.01 if given == "pct" else None
    sizes = next((sizes for sizes in _DIMENSIONS if wanted in sizes), {wanted: 1})
    for spelling, size in sizes.items():
        # Names of columns drop the slash: fy_n_mm2.
        if given and given in (spelling, spelling.replace("/", "") if spelling[0] != "/" else spelling):
            return size / sizes[wanted]
    return None


_ALL = {spelling.replace("/", "") for sizes in _DIMENSIONS for spelling in sizes}


def ask_unit(header: str, target: str) -> str:
    """Asks for a column's unit. The option names none, since it could be pasted over another."""
    others = _USUAL.get(_spelling(target))
    examples = [target, either(others)] if others else [target]
    return message(
        "column.ask_unit",
        "{set_unit} with the unit that was used, such as {examples}",
        set_unit=give("units", header, "UNIT"),
        examples=examples,
    )


def is_unit(text: str) -> bool:
    return _spelling(text).replace("/", "") in _ALL


@lru_cache(maxsize=1024)
def stem(quantity: Quantity) -> str:
    """The name without its unit."""
    words = quantity.name.split("_")
    for count in range(1, len(words)):
        if unit_factor("_".join(words[count:]), quantity.unit) == 1:
            return "_".join(words[:count])
    return quantity.name


def convert(value: float, factor: float) -> float:
    """Rounded, so that 0.07 cm is 0.7 mm and not a hair over a limit."""
    return value if factor == 1 else float(f"{value * factor:.14g}")
