"""The `@equation` decorator, and the recorder behind the calculation sheet.

An equation is a plain array function. While a recording is open each call is noted, and the sheet prints
the function's own source as symbols and as numbers, so no formula is written twice.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from inspect import getdoc, signature
from typing import Any, ParamSpec, TypeVar

from assessment.trace.symbols import named, symbol_of
from assessment.units import Mask

P = ParamSpec("P")
R = TypeVar("R")


@dataclass(frozen=True)
class Clause:
    source: str
    checked: bool = True
    """False where a constant is recalled and has not been checked against the standard."""
    by_code: tuple[tuple[str, str], ...] = ()
    """Where several codes share a formula, the start of each one's name, with its own clause."""

    def under(self, code: str) -> "Clause":
        """Gives the clause as the design code of this name has it."""
        own = next((source for name, source in self.by_code if code.startswith(name)), None)
        return self if own is None else Clause(own, self.checked)


def shared_clause(**by_code: str) -> Clause:
    return Clause("; ".join(by_code.values()), by_code=tuple(by_code.items()))


HOLDFAST = Clause("Holdfast method")
MECHANICS = Clause("Mechanics of the section")


@dataclass(frozen=True)
class Equation:
    function: Callable[..., Any]
    symbol: str
    clause: Clause
    solves: str

    @property
    def title(self) -> str:
        return (getdoc(self.function) or "").partition("\n")[0].removesuffix(".")

    @property
    def method(self) -> str:
        return self.solves[:1].upper() + self.solves[1:]

    @property
    def conditions(self) -> list[str]:
        """Names the arguments that are yes or no, as a step says why it took a branch."""
        hints = self.function.__annotations__
        return [name.replace("_", " ") for name, hint in hints.items() if hint in (Mask, bool, Mask | bool)]


@dataclass(frozen=True)
class Call:
    equation: Equation
    arguments: dict[str, Any]
    result: Any
    heading: str
    suffix: str


@dataclass
class Recording:
    calls: list[Call] = field(default_factory=list)
    heading: str = ""
    suffix: str = ""


_recording: ContextVar[Recording | None] = ContextVar("recording", default=None)


def with_suffix(symbol: str, suffix: str) -> str:
    return f"{symbol}{',' if '_' in symbol else '_'}{suffix}" if suffix else symbol


def bind(values: R, symbol: str) -> R:
    """Gives an input its symbol while a sheet is recorded. The result of an equation keeps its own."""
    return values if _recording.get() is None or symbol_of(values) else named(values, symbol)


def equation(symbol: str, clause: Clause, *, solves: str = "") -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Make a function a step of the calculation sheet.

    The first line of its docstring is the step's title, and its annotations give the units. Its body is one
    `return` of arithmetic on its arguments, unless `solves` says in words what an iteration finds.
    An underscore in `symbol` starts the subscript.
    """

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        declared = Equation(function, symbol, clause, solves)

        @wraps(function)
        def call(*args: P.args, **kwargs: P.kwargs) -> R:
            record = _recording.get()
            if record is None:
                return function(*args, **kwargs)
            with unrecorded():
                result: R = named(function(*args, **kwargs), with_suffix(symbol, record.suffix))
            bound = signature(function).bind(*args, **kwargs)
            bound.apply_defaults()
            record.calls.append(Call(declared, dict(bound.arguments), result, record.heading, record.suffix))
            return result

        vars(call)["declared_equation"] = declared
        return call

    return decorate


@contextmanager
def _using(record: Recording | None) -> Iterator[None]:
    token = _recording.set(record)
    try:
        yield
    finally:
        _recording.reset(token)


@contextmanager
def recording() -> Iterator[list[Call]]:
    record = Recording()
    with _using(record):
        yield record.calls


@contextmanager
def unrecorded() -> Iterator[None]:
    """Keep trial values, such as a solver's, off the sheet."""
    with _using(None):
        yield


@contextmanager
def stage(heading: str | None, suffix: str = "") -> Iterator[None]:
    """Groups the steps inside under a heading. `suffix` tells their symbols from those of another state.

    With no heading, the steps stay under the present one, and their suffix follows the present one.
    """
    record = _recording.get()
    if record and heading is None:
        heading, suffix = record.heading, ",".join(filter(None, (suffix, record.suffix)))
    with _using(record and Recording(record.calls, heading or "", suffix)):
        yield


def is_recording() -> bool:
    return _recording.get() is not None
