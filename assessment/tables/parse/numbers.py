"""Numbers as people type them: either decimal mark, grouped thousands, a unit, a bound or a range."""

from dataclasses import dataclass
from typing import Any

from assessment.inputs.problems import give, with_advice
from assessment.inputs.quantity import Quantity
from assessment.messages import Column, Figure, Option, message
from assessment.tables.cells import Formatted, as_text, quoted
from assessment.tables.columns.numerals import readings_of, split_number
from assessment.tables.columns.units import ask_unit, convert, is_unit, unit_factor


class UnsettledError(ValueError):
    """An ambiguity that one option settles for the whole column, so that it is reported once."""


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
        """Gives the value in the quantity's unit, and a warning. Raises ValueError with the cause."""
        if isinstance(cell, Formatted):
            return self._scaled(cell.value, cell.unit if is_unit(cell.unit) else "", cell), ""
        if isinstance(cell, int | float):
            return self._scaled(float(cell), "", cell), ""
        if not isinstance(cell, str):
            raise ValueError(
                message("cell.date_for_number", "{cell} is a date or time, not a number", cell=quoted(cell))
            )
        match = split_number(as_text(cell))
        if not match:
            raise _not_a_number(cell)
        if "/" in match["first"] and not self._in_inches(match["unit"]):
            raise ValueError(
                message(
                    "cell.fraction",
                    "{cell} is not a number; only inches are read as fractions",
                    cell=quoted(cell),
                )
            )
        values = [
            self._scaled(self._value(digits, cell), match["unit"], cell)
            for digits in (match["first"], match["second"])
            if digits
        ]
        if len(values) == 2 and match["first"][0] == "-" and match["second"][0] not in "+-":
            raise ValueError(
                message(
                    "cell.range_with_one_sign",
                    "{cell} is a range with one sign; give each end its own",
                    cell=quoted(cell),
                )
            )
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
        if not readings:
            raise _not_a_number(cell)
        if self.only_decimal:
            raise ValueError(
                message(
                    "cell.other_decimal_mark",
                    "{cell} is not a number with the decimal mark {decimal}",
                    cell=quoted(cell),
                    decimal=repr(self.decimal),
                )
            )
        if len(set(readings.values())) > 1:
            raise UnsettledError(
                with_advice(
                    message(
                        "cell.ambiguous_number",
                        "{cell} is ambiguous: {with_point:.15g} with a decimal point, or {with_comma:.15g} "
                        "with a decimal comma; add a zero if it is a decimal, or leave out the mark if not",
                        cell=quoted(cell),
                        with_point=readings["."],
                        with_comma=readings[","],
                    ),
                    message(
                        "cell.ambiguous_number.advice",
                        "or {set_decimal} or {set_decimal_2}",
                        set_decimal=give("decimal", value="."),
                        set_decimal_2=Option("decimal", value=","),
                    ),
                )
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
                    message(
                        "cell.negated_twice",
                        "{cell} has a sign or unit of its own, under a header that negates it",
                        cell=quoted(cell),
                    )
                )
            return convert(value, factor)
        if not unit:
            raise UnsettledError(
                with_advice(
                    message(
                        "cell.no_unit",
                        "{cell} has no unit; put one in the header, as in {quantity}",
                        cell=quoted(cell),
                        quantity=Column(self.quantity.name),
                    ),
                    message("cell.no_unit.advice", "or {choice}", choice=ask_unit(self.header, target)),
                )
            )
        if not target:
            raise _not_a_number(cell)
        raise ValueError(
            message(
                "cell.wrong_unit",
                "{cell} is not a number in a unit like {target}",
                cell=quoted(cell),
                target=target,
            )
        )

    def _safe_side(self, values: list[float], bound: str | None, cell: Any) -> tuple[float, str]:
        worse = self.quantity.worse
        # Under a header that negates, ">350" is below -350.
        negated = (self.factor or 0) < 0
        below = bool(bound) and (bound in ("<", "<=", "≤", "미만", "이하", "↓")) != negated
        if worse == "high" and (below or not bound) and values == sorted(values):
            value = max(values)
        elif worse == "low" and not below:
            value = min(values)
        else:
            raise ValueError(
                message(
                    "cell.unsafe_bound",
                    "{cell} does not bound the value on its safe side; give a number",
                    cell=quoted(cell),
                )
            )
        taken = Figure(value, self.quantity.unit, spec="g")
        return value, message(
            "cell.safe_side", "{cell} is taken as {taken}, the safe side", cell=quoted(cell), taken=taken
        )


def _not_a_number(cell: Any) -> ValueError:
    return ValueError(message("cell.not_a_number", "{cell} is not a number", cell=quoted(cell)))
