"""Assigns the columns of a block to a layout's quantities, and says what was left out."""

import re
from dataclasses import dataclass, replace
from itertools import islice

import pandas as pd

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import ANY_HEADER, Problem, for_header, give, with_advice
from assessment.inputs.quantity import Kind, Quantity
from assessment.messages import Column as InputName
from assessment.messages import Option, Term, message
from assessment.tables.cells import Block, Cells, as_text, objects, squash
from assessment.tables.columns.depths import doubt_depth
from assessment.tables.columns.headers import (
    Match,
    is_assigned,
    is_ignored,
    recognise,
    understand,
    unit_given,
    with_unit,
)
from assessment.tables.columns.losses import Restatement
from assessment.tables.columns.numerals import is_number
from assessment.tables.columns.titles import unit_in_title
from assessment.tables.columns.units import unit_factor
from assessment.tables.columns.unknown import READINGS, is_reading, why_ignored
from assessment.tables.options import ReadOptions
from assessment.tables.table import Column, Table

_SAMPLES = 3
_CUSTOMARY = re.compile(r"in|inch(es)?|ft|f(oo|ee)t|[pk]si")
_BAR_NUMBER = re.compile(r"#|(?<![a-z])no(?![a-z])", re.IGNORECASE)
_METRIC = re.compile(r"(?<![a-z])mm(?![a-z])|㎜", re.IGNORECASE)


@dataclass(frozen=True)
class Feed:
    """The cells that one block has for one quantity."""

    header: str
    cells: Cells
    """One for each row, or one for all."""
    factor: float | None = 1
    refused: bool = False
    """Its header is at fault, so its cells would only repeat that."""
    bar_series: str | None = ""
    """What a bare number lacks in a column of bars: "#", or nothing for a diameter. None if in doubt."""
    restatement: Restatement | None = None
    repeats: tuple["Feed", ...] = ()
    """Further columns of the same reading, each filled in rows of its own."""


def map_block(block: Block, table: Table, options: ReadOptions) -> dict[str, Feed]:
    """Records each column, and each problem and warning about one, in the table."""
    layout = table.layout
    chosen = [options.for_column(header, block.headers) for header in block.headers]
    matches = [
        understand(header, layout, chosen[position], block.units.get(position, ""))
        for position, header in enumerate(block.headers)
    ]
    samples = list(map(samples_of, block.columns))
    for position, header in enumerate(block.headers):
        doubt = block.doubts.get(header) or _beside(header, samples[position], matches, position)
        if layout.name == MEMBERS.name:
            doubt = doubt or doubt_depth(header, matches[position], matches)
        if doubt and not is_assigned(header, chosen[position]):
            matches[position] = Match(cause=doubt)
    feeds: dict[str, Feed] = {}
    used = {}

    def place(cause: str, header: str = "") -> Problem:
        return Problem(cause, table.file, block.sheet, block.header_row, header)

    for position, match in enumerate(matches if block.caption else ()):
        unitless = match.quantity and match.quantity.unit and not match.unit and samples[position]
        if match.quantity and unitless and (unit := unit_in_title(block.caption, match.quantity.unit)):
            matches[position] = with_unit(match, unit)
            cause: str = message("column.unit_of_title", "read in {unit}, as the title says", unit=unit)
            table.warnings.append(place(cause, block.headers[position]))

    for position in sorted(range(len(matches)), key=lambda i: (not samples[i], not matches[i].exact)):
        match, header = matches[position], block.headers[position]
        if match.cause and samples[position]:
            table.problems.append(place(for_header(match.cause, header), header))
        if not (quantity := match.quantity):
            continue
        feed = Feed(header, block.columns[position], _factor(match), bool(match.cause))
        if match.restatement and samples[position]:
            feed = replace(feed, restatement=match.restatement)
            table.warnings.append(
                place(
                    message(
                        "column.restated",
                        "read as {meaning}, and turned into mass loss",
                        meaning=Term(match.restatement.meaning),
                    ),
                    header,
                )
            )
        if quantity.name in feeds and header in block.repeats:
            feeds[quantity.name] = replace(
                feeds[quantity.name], repeats=(*feeds[quantity.name].repeats, feed)
            )
            used[position] = match
        elif quantity.name not in feeds:
            if quantity.kind is Kind.BAR:
                feed = replace(feed, bar_series=_bar_series(block, position, matches, options))
            feeds[quantity.name] = feed
            used[position] = match
        elif samples[position]:
            first = feeds[quantity.name].header
            are_readings = layout.name == INSPECTIONS.name and quantity.name in READINGS
            cause = _given_twice(quantity, first, header, are_readings)
            # An alias such as "type" or "mark" beside the real name is some other text.
            if not quantity.numeric and not match.exact and understand(first, layout, options).exact:
                table.warnings.append(
                    place(
                        message(
                            "column.repeated_alias",
                            "ignored, since {first} gives {quantity}",
                            first=repr(first),
                            quantity=InputName(quantity.name),
                        ),
                        header,
                    )
                )
            else:
                table.problems.append(place(cause, header))

    for position, header in enumerate(block.headers):
        match = used.get(position, Match())
        name = match.quantity.name if match.quantity else ""
        own = match.unit
        if name and options.units:
            own = understand(header, layout, replace(options, units={}), block.units.get(position, "")).unit
            if (stated := own and unit_factor(own, layout[name].unit)) and stated != _factor(match):
                table.warnings.append(
                    place(
                        message(
                            "column.unit_overruled",
                            "read in {unit}, though the file says {own}",
                            unit=match.unit,
                            own=own,
                        ),
                        header,
                    )
                )
        table.columns.append(Column(header, name, match.unit, samples[position], block.sheet, own))
        if matches[position] == Match() and samples[position] and not is_ignored(header, chosen[position]):
            cause, serious = why_ignored(header, block.units.get(position, ""), layout, feeds, block)
            if layout.name == MEMBERS.name and not serious and is_reading(block, position):
                cause = message(
                    "column.reading_in_schedule",
                    "this may be a reading, which counts only in a file that is given as inspections",
                )
                refusal = with_advice(
                    message("column.reading_refused", "{cause}; move it there", cause=cause),
                    message(
                        "column.reading_refused.advice",
                        "or {ignore} to ignore it",
                        ignore=give("columns", header),
                    ),
                )
                if _is_dated(block, options):
                    table.unread_readings.append(place(refusal, header))
                else:
                    cause, serious = refusal, True
            (table.problems if serious else table.warnings).append(place(cause, header))

    for name, value in (block.values | dict(options.values)).items():
        if name in layout.names and name not in feeds:
            feeds[name] = Feed(name, objects([block.sheet if value == "{sheet}" else value]))
    table.problems += [
        place(
            with_advice(
                message(
                    "column.missing",
                    "there is no column {quantity}; add it",
                    quantity=InputName(quantity.name),
                ),
                message(
                    "column.missing.advice",
                    "or {read_as} if it has another name, or {set_value}",
                    read_as=give("columns", ANY_HEADER, quantity.name),
                    set_value=Option("values", quantity.name, "VALUE"),
                ),
            )
        )
        for quantity in layout.quantities
        if quantity.required and quantity.name not in feeds
    ]
    return feeds


def _given_twice(quantity: Quantity, first: str, header: str, are_readings: bool) -> str:
    cause = message(
        "column.given_twice",
        "{first} also gives {quantity}",
        first=repr(first),
        quantity=InputName(quantity.name),
    )
    if are_readings:
        return with_advice(
            cause,
            message(
                "column.both_readings.advice",
                "{read_as} if both are readings, or {ignore} to ignore it",
                read_as=give("columns", header, quantity.name),
                ignore=Option("columns", header),
            ),
        )
    return with_advice(
        cause,
        message(
            "column.choose_one.advice",
            "{ignore} if this is not it, or {ignore_2} if that is not",
            ignore=give("columns", header),
            ignore_2=Option("columns", first),
        ),
    )


def _is_dated(block: Block, options: ReadOptions) -> bool:
    """Such a schedule can be read a second time, as inspections."""
    dated = any(recognise(header, INSPECTIONS).quantity == INSPECTIONS["date"] for header in block.headers)
    return dated or "date" in options.values or bool(re.search(r"(?:19|20)\d\d[-./년]", block.caption))


def _beside(header: str, samples: tuple[str, ...], matches: list[Match], position: int) -> str:
    """Why a column may belong to the one on its left."""
    names = [match.quantity.name if match.quantity else "" for match in matches]
    name = names[position - 1] if position else ""
    if name in READINGS and header.startswith("(column ") and all(map(is_number, samples)):
        return with_advice(
            message(
                "column.headless_numbers",
                "numbers with no header, which may be more readings of {name}; put each reading in a "
                "row of its own",
                name=name,
            ),
            message(
                "column.headless_numbers.advice", "or {ignore} to ignore them", ignore=give("columns", header)
            ),
        )
    spacing = re.fullmatch("(spacing|간격)[a-z]*", squash(header)) and "stirrup_spacing_mm" not in names
    if name == "stirrup_bar" and spacing:
        return with_advice(
            message("column.which_spacing", "of the stirrups or of the main bars? The header must say"),
            message(
                "column.which_spacing.advice",
                "or {read_as} or {read_as_2}",
                read_as=give("columns", header, "stirrup_spacing_mm"),
                read_as_2=Option("columns", header, "bar_spacing_mm"),
            ),
        )
    return ""


def _bar_series(block: Block, position: int, matches: list[Match], options: ReadOptions) -> str | None:
    """Beside inches, or under "Bar #", an 8 may be three times as thick as 8 mm."""
    header, quantity = block.headers[position], matches[position].quantity
    stated = f"{header} {block.units.get(position, '')}"
    if not quantity or _METRIC.search(stated):
        return ""
    if (given := unit_given(header, quantity, options)) in ("#", "mm"):
        return given.removesuffix("mm")
    customary = any(_CUSTOMARY.fullmatch(squash(match.unit)) for match in matches)
    return None if customary or _BAR_NUMBER.search(stated) else ""


def _factor(match: Match) -> float | None:
    unit = match.quantity.unit if match.quantity else ""
    if match.unit:
        return unit_factor(match.unit, unit)
    return 1 if unit in ("", "°") else None


def samples_of(cells: Cells) -> tuple[str, ...]:
    for part in (cells[:50], cells):
        filled = part[part != ""] if part.dtype == object else part[~pd.isna(part)]
        if found := tuple(islice(filter(None, map(as_text, filled)), _SAMPLES)):
            return tuple(text[:60] for text in found)
    return ()
