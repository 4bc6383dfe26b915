"""US customary units, for what people read and type. Everything is stored and computed in SI."""

import math
import re

import numpy as np

SI, US = UNIT_SYSTEMS = ("si", "us")

INCH, FOOT, POUND = 25.4, 304.8, 4.4482216152605
"""In millimetres and newtons."""
_PSI, _METRES_IN_A_FOOT = POUND / INCH**2, FOOT / 1000

_USUAL = {
    "mm": ("in", INCH),
    "mm²": ("in²", INCH**2),
    "mm³": ("in³", INCH**3),
    "mm⁴": ("in⁴", INCH**4),
    "1/mm": ("1/in", 1 / INCH),
    "mm/year": ("mils/year", INCH / 1000),
    "mm²/year": ("in²/year", INCH**2),
    "m": ("ft", _METRES_IN_A_FOOT),
    "m²": ("ft²", _METRES_IN_A_FOOT**2),
    "1/m": ("1/ft", 1 / _METRES_IN_A_FOOT),
    "km": ("mi", 1.609344),
    "1/km": ("µrad/in", 1 / INCH),
    "MPa": ("psi", _PSI),
    "kPa": ("psf", 1000 * POUND / FOOT**2),
    "kN/m²": ("psf", 1000 * POUND / FOOT**2),
    "N": ("kip", 1000 * POUND),
    "kN": ("kip", POUND),
    "t": ("ton", 0.90718474),
    "N/mm": ("lb/in", POUND / INCH),
    "kN/m": ("kip/ft", POUND / _METRES_IN_A_FOOT),
    "N·mm": ("kip·ft", 1000 * POUND * FOOT),
    "kN·m": ("kip·ft", POUND * _METRES_IN_A_FOOT),
    "kN/m³": ("pcf", 1e6 * POUND / FOOT**3),
    "kg/m³": ("lb/yd³", 0.45359237 / 0.9144**3),
}
_STEEL_STRESS = re.compile(r"(^|_)(fy|fu|steel)_")
_LONG_LENGTH = re.compile(r"(^|_)(span|grid|position)_|^length_mm$")
_ABOVE_CONCRETE_MPA = 100


def customary_unit(unit: str, column: str = "", value: float = 0) -> tuple[str, float]:
    """Gives the unit that a US engineer writes in place of `unit`, and how many of `unit` it holds.

    The column's name tells steel from concrete, and a span from a size. With no column, the value does.
    """
    of_steel = _STEEL_STRESS.search(column) if column else abs(value) > _ABOVE_CONCRETE_MPA
    if unit == "MPa" and of_steel:
        return "ksi", 1000 * _PSI
    if unit == "mm" and _LONG_LENGTH.search(column):
        return "ft", FOOT
    return _USUAL.get(unit, (unit, 1.0))


def further_digits(value: float, more: int) -> int:
    """Adjusts the `more` of `figure` so that it counts significant digits, as in 0.0118 in."""
    if not (value and math.isfinite(value)):
        return 0
    power = math.floor(math.log10(abs(value)))
    return more - power - 1 if power < 0 else max(more - max(power - 2, 0), 0)


def is_round(value: float) -> bool:
    """Says whether somebody could have typed the number in this unit: it has six digits at most."""
    return math.isclose(value, float(f"{value:.6g}"), rel_tol=1e-11)


def as_typed(value: float) -> str:
    """Writes a round number in full, and one that came of a conversion to three digits or a whole number."""
    digits = 6 if is_round(value) else max(3, len(str(int(abs(value)))))
    return np.format_float_positional(float(value), digits, fractional=False, trim="-")
