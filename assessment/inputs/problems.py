"""Bad input, with its place and its cause."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

from assessment.messages import Message, Option, Voice, as_message, message, render

ANY_HEADER = "HEADER"
"""The key of an option whose column is not known yet, or is for the user to name."""


@dataclass(frozen=True)
class Problem:
    cause: str
    """A `Message`, unless it comes from a program that was written for an earlier release."""
    file: str = ""
    sheet: str = ""
    row: int | None = None
    """As a spreadsheet numbers it."""
    column: str = ""

    def __str__(self) -> str:
        return self.placed

    @property
    def placed(self) -> str:
        """Gives the cause after its place, as one message."""
        place = [
            self.file,
            self.sheet and message("place.sheet", "sheet {sheet}", sheet=self.sheet),
            self.row and message("place.row", "row {row}", row=self.row),
            self.column and message("place.column", "column {column}", column=" ".join(self.column.split())),
        ]
        where = [part for part in place if part]
        return message("placed", "{where}: {cause}", where=where, cause=self.cause) if where else self.cause

    def worded(self, voice: Voice) -> "Problem":
        """Gives the problem with its cause as plain text for one reader."""
        return replace(self, cause=render(self.cause, voice))


class InputError(ValueError):
    """Every problem of an input at once, so that one round of edits can mend it."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def cause_of(error: Exception) -> Message:
    """Gives the message that an error was raised with. `str(error)` would lose its data."""
    given = error.args[0] if len(error.args) == 1 else None
    return given if isinstance(given, Message) else as_message(str(error))


def give(name: str, key: str | None = None, value: str = "") -> Option:
    """Makes the option that opens a piece of advice."""
    return Option(name, key, value, leads=True)


def with_advice(cause: str, advice: str) -> Message:
    """Adds the clause that names the reader's options. A form, which takes none, leaves it out."""
    return message("with_advice", "{cause}; {advice}", cause=cause, advice=advice)


def either(alternatives: Iterable[Any]) -> Any:
    """Joins one or more alternatives with "or"."""
    return reduce(
        lambda one, other: message("either", "{one} or {other}", one=one, other=other), alternatives
    )


def in_turn(clauses: Iterable[str]) -> str:
    """Joins one or more whole clauses with semicolons."""
    return reduce(lambda one, other: message("in_turn", "{one}; {other}", one=one, other=other), clauses)


def _parts(value: Any) -> Iterator[Any]:
    yield value
    if isinstance(value, Message):
        for inner in value.values.values():
            yield from _parts(inner)


def options_in(cause: str) -> list[Option]:
    """Lists the options that a cause offers."""
    return [part for part in _parts(cause) if isinstance(part, Option)]


def has_id(cause: str, *ids: str) -> bool:
    """Says whether a cause is one of these messages, or holds one."""
    return any(isinstance(part, Message) and part.id in ids for part in _parts(cause))


def _rebuilt(value: Any, change: Callable[[Any], Any]) -> Any:
    if isinstance(value, Message):
        values = {name: _rebuilt(inner, change) for name, inner in value.values.items()}
        if any(values[name] is not inner for name, inner in value.values.items()):
            value = Message(value.id, value.template, values)
    return change(value)


def for_header(cause: str, header: str) -> str:
    """Points the options that were made before their column was known at this header."""

    def pointed(part: Any) -> Any:
        return part._replace(key=header) if isinstance(part, Option) and part.key == ANY_HEADER else part

    return _rebuilt(cause, pointed)


def without_advice(cause: str) -> str:
    """Leaves out the reader's options, for a form or a JSON body, which takes none."""

    def bare(part: Any) -> Any:
        return part.values["cause"] if isinstance(part, Message) and part.id == "with_advice" else part

    return _rebuilt(cause, bare)
