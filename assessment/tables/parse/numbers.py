"""Numbers as people type them: either decimal mark, grouped thousands, a unit, a bound or a range."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from assessment.inputs.quantity import Quantity
from assessment.tables.cells import Formatted, as_text, quoted
from assessment.tables.columns.units import ask_unit, convert, is_unit, unit_factor

HIGH_IS_WORSE = frozenset(
    {
        "mass_loss_pct", "pit_depth_mm", "corrosion_crack_mm", "corrosion_current_ua_cm2", "crack_width_mm",
        "carbonation_mm", "chloride_pct_cement", "chloride_pct_concrete", "chloride_kg_m3",
        "service_moment_knm", "design_moment_knm",
    }
)  # fmt: skip
LOW_IS_WORSE = frozenset(
    {"residual_diameter_mm", "core_strength_mpa", "half_cell_mv", "resistivity_kohm_cm", "anchorage_mm"}
)
"""Cover is in neither: less of it weakens the bond, and more of it widens cracks."""

_NUMBER = r"[+-]?(?:\d+ \d+/\d+|\d+/\d+|(?:\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*|[.,]\d+)(?:[eE][+-]?\d+)?)"
_CELL = re.compile(
    rf"(?P<before>[<>]=?|[≤≥])? *(?P<first>{_NUMBER})(?: *(?:[-~∼]|to) *(?P<second>{_NUMBER}))?"
    r" *(?P<unit>[^<>≤≥]*?)(?<!-) *(?P<after>미만|이하|이상|초과|[↑↓+])?",
    re.ASCII,
)
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?:\d*|[1-9]\d{{0,2}}(?P<group>[{other} '’])(?:\d{{2,3}}(?P=group))*\d{{3}})"
        rf"(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?"
    )
    for mark, other in (".,", ",.")
}
_DASHES = str.maketrans("−–‐‑⁄", "----/")


class UnsettledError(ValueError):
    """An ambiguity that one option settles for the whole column, so that it is reported once."""


def readings_of(digits: str) -> dict[str, float]:
    """The value under each decimal mark that the digits allow."""
    if "/" in digits:
        parts = digits.lstrip("+-").split()
        # Only as inches are divided: 3/4 is a fraction, but 200/250 is two values.
        top, bottom = map(int, parts[-1].split("/"))
        if bottom not in (2, 4, 8, 16, 32, 64) or top >= bottom:
            return {}
        return dict.fromkeys(".,", float(sum(map(Fraction, parts))) * (-1 if digits[0] == "-" else 1))
    return {
        mark: float(re.sub(rf"[^\deE+\-{mark}]", "", digits).replace(",", "."))
        for mark, form in _FORMS.items()
        if form.fullmatch(digits)
    }


def _split(text: str) -> re.Match[str] | None:
    if not text.isascii():
        text = re.sub(r"(?<=\d)(?=[¼½¾⅛⅜⅝⅞])", " ", text).replace("″", '"')
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    if "/" in text:
        text = re.sub(r"(?<=\d)-(?=\d+/\d)", " ", text)  # 1-1/2 in is no range.
    return _CELL.fullmatch(text) if len(text) < 100 else None


def is_number(text: str) -> bool:
    """With any bound, range or unit."""
    match = _split(text)
    return bool(match and readings_of(match["first"]) and (not match["unit"] or is_unit(match["unit"])))


def marks_shown(cells: Iterable[Any]) -> set[str]:
    """The decimal marks that the cells prove: 0,25 proves a comma, and 1,234 proves nothing."""
    marks: set[str] = set()
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell) and (match := _split(cell.strip())):
            readings = readings_of(match["first"])
            if len(readings) == 1:
                marks.update(readings)
    return marks


@dataclass(frozen=True)
class NumberReader:
    quantity: Quantity
    header: str = ""
    factor: float | None = 1
    """Of the column's unit. None if it states none."""
    decimal: str = "."
    """Settles 1.234 and 1,234. Blank if nothing does."""
    only_decimal: bool = False
    """The user has named the mark, so the other one is a mistake."""

    def read(self, cell: Any) -> tuple[float, str]:
        """The value in the quantity's unit, and a warning. Raises ValueError with the cause."""
        if isinstance(cell, Formatted):
            return self._scaled(cell.value, cell.unit if is_unit(cell.unit) else "", cell), ""
        if isinstance(cell, int | float):
            return self._scaled(float(cell), "", cell), ""
        match = _split(as_text(cell)) if isinstance(cell, str) else None
        if not match:
            kind = "not a number" if isinstance(cell, str) else "a date or time, not a number"
            raise ValueError(f"{quoted(cell)} is {kind}")
        if "/" in match["first"] and not self._in_inches(match["unit"]):
            raise ValueError(f"{quoted(cell)} is not a number; only inches are read as fractions")
        values = [
            self._scaled(self._value(digits, cell), match["unit"], cell)
            for digits in (match["first"], match["second"])
            if digits
        ]
        if len(values) == 2 and match["first"][0] == "-" and match["second"][0] not in "+-":
            raise ValueError(f"{quoted(cell)} is a range with one sign; give each end its own")
        bound = match["before"] or match["after"]
        if len(values) == 1 and not bound:
            return values[0], ""
        return self._safe_side(values, bound, cell)

    def _in_inches(self, unit: str) -> bool:
        inch = unit_factor("in", self.quantity.unit)
        return inch is not None and inch == (unit_factor(unit, self.quantity.unit) if unit else self.factor)

    def _value(self, digits: str, cell: Any) -> float:
        readings = readings_of(digits)
        if self.decimal in readings:
            return readings[self.decimal]
        if not readings or self.only_decimal:
            mark = f" with the decimal mark {self.decimal!r}" if readings else ""
            raise ValueError(f"{quoted(cell)} is not a number{mark}")
        if len(set(readings.values())) > 1:
            raise UnsettledError(
                f"{quoted(cell)} is ambiguous: {readings['.']:.15g} with a decimal point, or "
                f"{readings[',']:.15g} with a decimal comma; add a zero if it is a decimal, "
                'or leave out the mark if not; or give --decimal "." or --decimal ","'
            )
        return next(iter(readings.values()))

    def _scaled(self, value: float, unit: str, cell: Any) -> float:
        target = self.quantity.unit
        factor = unit_factor(unit, target) if unit else self.factor
        if factor is not None:
            negated = (self.factor or 0) < 0
            if negated and target == "kN":
                # A column whose compression is positive may hold tension too.
                return convert(value, -abs(factor))
            if negated and (value < 0 or unit):
                raise ValueError(
                    f"{quoted(cell)} has a sign or unit of its own, under a header that negates it"
                )
            return convert(value, factor)
        if not unit:
            raise UnsettledError(
                f"{quoted(cell)} has no unit; put one in the header, as in {self.quantity.name}; "
                f"or {ask_unit(self.header, target)}"
            )
        raise ValueError(f"{quoted(cell)} is not a number" + (f" in a unit like {target}" if target else ""))

    def _safe_side(self, values: list[float], bound: str | None, cell: Any) -> tuple[float, str]:
        name = self.quantity.name
        below = bool(bound) and bound in ("<", "<=", "≤", "미만", "이하", "↓")
        if name in HIGH_IS_WORSE and (below or not bound) and values == sorted(values):
            value = max(values)
        elif name in LOW_IS_WORSE and not below:
            value = min(values)
        else:
            raise ValueError(f"{quoted(cell)} does not bound the value on its safe side; give a number")
        return value, f"{quoted(cell)} is taken as {value:g} {self.quantity.unit}, the safe side"
