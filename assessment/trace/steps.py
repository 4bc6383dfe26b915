"""Turns recorded calls into the lines of a calculation."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args, get_type_hints

import numpy as np

from assessment.trace.equation import Call, Clause, with_suffix
from assessment.trace.printing import Printer, number
from assessment.trace.symbols import symbol_of

_ONE_LINE = 50


@dataclass(frozen=True)
class Step:
    """`symbol = symbols = numbers = result`. In notation an underscore starts a subscript."""

    heading: str
    title: str
    symbol: str
    symbols: str
    """Blank for a look-up or an iteration, which has `method` in its place."""
    numbers: str
    method: str
    result: str
    value: float
    conditions: tuple[str, ...]
    """Why this branch of the formula applies."""
    clause: Clause
    known: bool = True
    """False where an input is blank, so that the step cannot be redone."""
    unit: str = ""
    converted: str = ""
    """The result in the reader's unit, if that is another."""

    @property
    def answer(self) -> str:
        return f"{self.result} = {self.converted}" if self.converted else self.result

    @property
    def lines(self) -> list[str]:
        """All but the result, which ends the last. Long symbols and numbers get a line each."""
        sides = [
            side for side in dict.fromkeys((self.symbols, self.numbers)) if side not in ("", self.result)
        ]
        if len(sides) < 2 or sum(map(len, sides)) <= _ONE_LINE:
            return [" = ".join([self.symbol, *sides])]
        return [f"{self.symbol} = {self.symbols}", f"= {self.numbers}"]


def _unit(annotation: Any) -> str:
    if metadata := getattr(annotation, "__metadata__", None):
        return str(metadata[0])
    return next((_unit(option) for option in get_args(annotation) if hasattr(option, "__metadata__")), "")


@cache
def _units(function: Callable[..., Any]) -> dict[str, str]:
    return {name: _unit(hint) for name, hint in get_type_hints(function, include_extras=True).items()}


def steps_of(
    calls: Iterable[Call], inputs: Mapping[int, str] | None = None, words: Callable[[str], str] = str
) -> list[Step]:
    """The calls were for one member. `inputs` gives symbols, by `id`, to arrays that are bound to none."""
    steps, seen = [], set()
    for call in calls:
        equation, symbol = call.equation, with_suffix(call.equation.symbol, call.suffix)
        units, value = _units(equation.function), float(np.squeeze(call.result))
        symbols = numbers = ""
        conditions: list[str] = []
        known = not np.isnan(value)
        if not equation.solves:
            names = {
                name: symbol_of(given) or (inputs or {}).get(id(given), "")
                for name, given in call.arguments.items()
            }
            printer = Printer(equation.function, call.arguments, names, units, words)
            symbols, numbers, conditions = printer.symbols(), printer.numbers(), printer.conditions
            known = known and not printer.met_blank
        result = number(value, units["return"])
        if (symbol, numbers, result) not in seen:
            seen.add((symbol, numbers, result))
            steps.append(
                Step(
                    call.heading,
                    equation.title,
                    symbol,
                    symbols,
                    numbers,
                    equation.method,
                    result,
                    value,
                    tuple(conditions),
                    equation.clause,
                    known,
                    units["return"],
                )
            )
    return steps
