"""Turns a column of cells into values. Each distinct cell is parsed once."""

import datetime
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment.inputs.bars import parse_bar
from assessment.inputs.problems import ANY_HEADER, cause_of, give, with_advice
from assessment.inputs.quantity import Kind, Quantity
from assessment.messages import Figure, Message, Option, message
from assessment.tables.cells import Broken, Cells, Formatted, as_text, error_cell, means_blank, quoted, squash
from assessment.tables.columns.mapping import Feed
from assessment.tables.notation.grammar import meaning_of
from assessment.tables.notation.meaning import Meaning
from assessment.tables.parse.dates import half_converted, read_date
from assessment.tables.parse.numbers import NumberReader, UnsettledError

_ERRORS = frozenset({"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!"})
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")
_ASTM_NUMBERS = frozenset(map(str, (*range(3, 12), 14, 18)))
DITTOS = frozenset({'"', "''", "”", "“", "″", "〃", "ditto", "상동"})
_NOT_PLAIN = re.compile(r"[^\d.eE+\-|]", re.ASCII)


@dataclass(frozen=True)
class Conventions:
    decimal: str
    only_decimal: bool
    date_orders: set[str]
    only_order: bool
    today: datetime.date
    refused_commas: dict[str, str] = field(default_factory=dict)
    doubted_commas: dict[str, str] = field(default_factory=dict)
    """The cause, for each cell whose comma may be no decimal mark."""


@dataclass
class Parsed:
    """Values and findings, each by the position of the distinct cell."""

    values: NDArray[Any]
    causes: dict[int, str] = field(default_factory=dict)
    unsettled: dict[int, str] = field(default_factory=dict)
    warnings: dict[int, str] = field(default_factory=dict)
    meanings: dict[int, Meaning] = field(default_factory=dict)
    """Of the cells that are in drawing notation."""


def distinct_cells(cells: Cells) -> tuple[NDArray[np.intp], Cells]:
    if cells.dtype != object:
        return np.arange(len(cells)), cells
    # Not pandas.factorize, which takes a NUL as the end of a string.
    items = cells.tolist()
    positions = {cell: position for position, cell in enumerate(dict.fromkeys(items))}
    codes = np.fromiter(map(positions.__getitem__, items), np.intp, len(items))
    return codes, np.fromiter(positions, object, len(positions))


def blanks(quantity: Quantity, count: int) -> NDArray[Any]:
    if quantity.numeric:
        return np.full(count, np.nan)
    if quantity.kind is Kind.DATE:
        return np.full(count, "NaT", "datetime64[s]")
    return np.full(count, "", object)


def parse(cells: Cells, quantity: Quantity, feed: Feed, conventions: Conventions) -> Parsed:
    if quantity.numeric:
        if feed.restatement:
            # It has no safe side, since a bound on what is left runs the other way.
            quantity = quantity.but(name=feed.header + " (%)", worse="")
        reader = NumberReader(
            quantity, feed.header, feed.factor, conventions.decimal, conventions.only_decimal
        )
        plain = None if quantity.only_notation else _plain_numbers(cells, reader)
        parsed = Parsed(plain) if plain is not None else _each(cells, quantity, reader.read)
        _check_numbers(parsed, quantity)
        if plain is None and quantity.unit == "%":
            _doubt_fractions(parsed, cells.tolist())
        if conventions.doubted_commas:
            _doubt_commas(parsed, cells.tolist(), conventions)
        if feed.restatement:
            parsed.values = feed.restatement.mass_loss(parsed.values).round(10)
        return parsed
    if quantity.kind is Kind.DATE:
        parsed = _each(cells, quantity, partial(_date, conventions=conventions))
        for position in () if conventions.only_order else half_converted(cells.tolist()):
            order = min(conventions.date_orders, default="dmy")
            parsed.unsettled[position] = with_advice(
                message(
                    "cell.swapped_date",
                    "{cell} may have day and month swapped: the spreadsheet made dates only where both "
                    "are 12 or less; type them again",
                    cell=quoted(cells[position]),
                ),
                message(
                    "cell.swapped_date.advice",
                    "or, to take them as they stand, {set_date_order}",
                    set_date_order=give("date_order", value=order),
                ),
            )
        return parsed
    if quantity.kind is Kind.BAR:
        return _each(cells, quantity, partial(_bar, feed.bar_series))
    read = _text if quantity.kind is Kind.TEXT else _choice
    return _each(cells, quantity, partial(read, quantity))


def _each(cells: Cells, quantity: Quantity, read: Callable[[Any], tuple[Any, str]]) -> Parsed:
    parsed = Parsed(blanks(quantity, len(cells)))
    for position, cell in enumerate(cells.tolist()):
        text = as_text(cell)
        try:
            if isinstance(cell, Broken):
                raise ValueError(cell.cause)
            if text in _ERRORS and (quantity.required or quantity.kind is not Kind.TEXT):
                raise ValueError(error_cell(text).cause)
            if not text:
                continue
            if quantity.kind is not Kind.TEXT and means_blank(text) and squash(text) not in _words(quantity):
                parsed.warnings[position] = message(
                    "cell.taken_as_blank", "{cell} is taken as blank", cell=quoted(cell)
                )
                continue
            found = _value_or_meaning(cell, quantity, read)
            if isinstance(found, Meaning):
                parsed.meanings[position] = found
                found = found.values.get(quantity.name, quantity.blank), found.warning
            parsed.values[position], warning = found
            if warning:
                parsed.warnings[position] = warning
        except UnsettledError as error:
            parsed.unsettled[position] = cause_of(error)
        except ValueError as error:
            parsed.causes[position] = cause_of(error)
    return parsed


def _value_or_meaning(
    cell: Any, quantity: Quantity, read: Callable[[Any], tuple[Any, str]]
) -> tuple[Any, str] | Meaning:
    """Notation is tried only on a cell that is no plain value, or on a bar, which may carry its count."""

    def notation() -> Meaning | None:
        return (
            meaning_of(as_text(cell), quantity, lambda part: read(part)[0]) if isinstance(cell, str) else None
        )

    if quantity.kind is Kind.BAR:
        return notation() or read(cell)
    if quantity.only_notation:
        if meaning := notation():
            return meaning
        raise ValueError(
            message(
                "cell.not_notation",
                "{cell} is not understood; write it like {examples}",
                cell=quoted(cell),
                examples=quantity.only_notation,
            )
        )
    try:
        return read(cell)
    except ValueError:
        if meaning := notation():
            return meaning
        raise


def _plain_numbers(cells: Cells, reader: NumberReader) -> NDArray[np.float64] | None:
    """All at once, if nothing but digits and a settled decimal point is there."""
    if reader.factor != 1:
        return None
    if cells.dtype != object:
        return cells.astype(float)
    filled = cells != ""
    kinds = set(map(type, cells[filled]))
    if kinds == {str}:
        if reader.decimal != "." or _NOT_PLAIN.search("|".join(cells)):
            return None
    elif not kinds <= {int, float}:
        return None
    values = np.full(len(cells), np.nan)
    try:
        values[filled] = cells[filled].astype(float)
    except ValueError:
        return None
    return values


def _check_numbers(parsed: Parsed, quantity: Quantity) -> None:
    values = parsed.values
    low = -np.inf if quantity.low is None else quantity.low
    high = np.inf if quantity.high is None else quantity.high
    outside = (values < low) | (values > high) | np.isinf(values)
    broken = (values > np.floor(values)) & (quantity.kind is Kind.INTEGER)
    for position in np.flatnonzero(outside | broken).tolist():
        value = float(values[position])
        if outside[position]:
            parsed.causes[position] = _out_of_range(value, low, high, quantity.unit)
        else:
            parsed.causes[position] = message(
                "cell.not_whole", "{value:.10g} is not a whole number", value=value
            )
    values[outside | broken] = np.nan


def _out_of_range(value: float, low: float, high: float, unit: str) -> Message:
    given, most = Figure(value, unit, spec=".10g"), Figure(high, unit, spec=".10g")
    least = Figure(low, unit, spec=".10g", unit_said=False)
    cause = message(
        "cell.out_of_range",
        "{given} is outside the possible range, {least} to {most}",
        given=given,
        least=least,
        most=most,
    )
    if unit == "kN·m" and value < low == 0:
        return message(
            "cell.signed_moment",
            "{cause}; give its magnitude, and the bars of the face that is in tension",
            cause=cause,
        )
    return cause


def _doubt_fractions(parsed: Parsed, cells: list[Any]) -> None:
    """A cell that has lost its percent format shows 0.12 for 12 %."""
    if not any(isinstance(cell, Formatted) and cell.unit == "%" for cell in cells):
        return
    for position, cell in enumerate(cells):
        if isinstance(cell, float) and 0 < cell < 1 and parsed.values[position] == cell:
            parsed.warnings[position] = message(
                "cell.may_be_fraction",
                "{cell:g} is taken as {cell:g} %, but other cells have a percent format; write "
                "{percent:g}% if that is meant",
                cell=cell,
                percent=cell * 100,
            )


def _doubt_commas(parsed: Parsed, cells: list[Any], conventions: Conventions) -> None:
    for position, cell in enumerate(cells):
        if cell in conventions.refused_commas:
            parsed.causes[position], parsed.values[position] = conventions.refused_commas[cell], np.nan
        elif cell in conventions.doubted_commas and position not in parsed.causes:
            parsed.warnings[position] = conventions.doubted_commas[cell]


def _date(cell: Any, conventions: Conventions) -> tuple[datetime.date, str]:
    date = read_date(cell, conventions.date_orders)
    if date > conventions.today:
        raise ValueError(message("cell.future_date", "{date} is in the future", date=str(date)))
    return date, ""


def _text(quantity: Quantity, cell: Any) -> tuple[str, str]:
    text = as_text(cell)
    if quantity.required and isinstance(cell, datetime.date | datetime.time):
        raise ValueError(
            message(
                "cell.id_became_date",
                "the spreadsheet has turned this id into a date, {text}; type it again as text",
                text=text,
            )
        )
    if quantity.required and text in DITTOS:
        raise ValueError(
            message("cell.ditto", "{cell} is a ditto mark; write the id in each row", cell=quoted(cell))
        )
    if _CONTROL.search(text):
        raise ValueError(
            message("cell.control_character", "{cell} holds a control character", cell=quoted(cell))
        )
    if quantity.high and len(text) > quantity.high:
        raise ValueError(
            message(
                "cell.too_long",
                "{count:,} characters are more than the {high:,.0f} allowed",
                count=len(text),
                high=quantity.high,
            )
        )
    return text, ""


@lru_cache(maxsize=256)
def _spellings(choices: tuple[tuple[str, tuple[str, ...]], ...]) -> dict[str, str]:
    return {squash(word): value for value, words in choices for word in (*words, value) if squash(word)}


def _words(quantity: Quantity) -> dict[str, str]:
    return _spellings(tuple(quantity.choices.items()))


def _choice(quantity: Quantity, cell: Any) -> tuple[str, str]:
    text = as_text(cell)
    value = text if text in quantity.choices else _words(quantity).get(squash(text))
    if value is None:
        raise ValueError(
            message(
                "cell.not_a_choice",
                "{cell} is not one of {choices}",
                cell=quoted(cell),
                choices=list(quantity.choices),
            )
        )
    return value, ""


def _bar(series: str | None, cell: Any) -> tuple[str, str]:
    text = as_text(cell)[:60]
    if series is None and text.removesuffix(".0") in _ASTM_NUMBERS:
        raise UnsettledError(
            with_advice(
                message(
                    "cell.bar_series",
                    "{cell} may be an ASTM size or a diameter; write #{text} or Ø{text}",
                    cell=quoted(cell),
                    text=text,
                ),
                message(
                    "cell.bar_series.advice",
                    "or {set_unit} or {set_unit_2}",
                    set_unit=give("units", ANY_HEADER, "#"),
                    set_unit_2=Option("units", ANY_HEADER, "mm"),
                ),
            )
        )
    return parse_bar(series + text if series and re.fullmatch(r"[\d. -]+", text) else text).name, ""


def as_series(values: NDArray[Any]) -> pd.Series:
    return pd.Series(values, dtype="str" if values.dtype == object else None, copy=False)
