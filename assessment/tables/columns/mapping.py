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
from assessment.tables.columns.unknown import READINGS, is_reading, or_ignore, why_ignored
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
    mapper = _Mapper(block, table, options)
    mapper.take_units_of_title()
    # Of two columns for one quantity, a filled one is taken first, and then one under its own name.
    for position in sorted(
        mapper.positions, key=lambda i: (not mapper.samples[i], not mapper.matches[i].exact)
    ):
        mapper.assign(position)
    for position in mapper.positions:
        mapper.record(position)
    mapper.add_stated_values()
    return mapper.feeds


class _Mapper:
    """The columns of one block, by position, on their way to the quantities that they feed."""

    def __init__(self, block: Block, table: Table, options: ReadOptions) -> None:
        self.block, self.table, self.layout, self.options = block, table, table.layout, options
        self.positions = range(len(block.headers))
        self.own_options = [options.for_column(header, block.headers) for header in block.headers]
        self.samples = list(map(samples_of, block.columns))
        self.matches = [self._understood(i, self.own_options[i]) for i in self.positions]
        self.feeds: dict[str, Feed] = {}
        self.used: set[int] = set()
        for position, header in enumerate(block.headers):
            if (doubt := self._doubt(position)) and not is_assigned(header, self.own_options[position]):
                self.matches[position] = Match(cause=doubt)

    def _understood(self, position: int, options: ReadOptions) -> Match:
        return understand(
            self.block.headers[position], self.layout, options, self.block.units.get(position, "")
        )

    def _doubt(self, position: int) -> str:
        header, matches = self.block.headers[position], self.matches
        doubt = self.block.doubts.get(header) or _beside(header, self.samples[position], matches, position)
        return doubt or (
            doubt_depth(header, matches[position], matches) if self.layout.name == MEMBERS.name else ""
        )

    def _note(self, found: list[Problem], cause: str, header: str = "") -> None:
        found.append(Problem(cause, self.table.file, self.block.sheet, self.block.header_row, header))

    def take_units_of_title(self) -> None:
        for position, match in enumerate(self.matches if self.block.caption else ()):
            wanted = match.quantity.unit if match.quantity and not match.unit else ""
            if wanted and self.samples[position] and (unit := unit_in_title(self.block.caption, wanted)):
                self.matches[position] = with_unit(match, unit)
                cause = message("column.unit_of_title", "read in {unit}, as the title says", unit=unit)
                self._note(self.table.warnings, cause, self.block.headers[position])

    def assign(self, position: int) -> None:
        """Makes the column the feed of its quantity, unless another already is."""
        match, header, filled = self.matches[position], self.block.headers[position], self.samples[position]
        if match.cause and filled:
            self._note(self.table.problems, for_header(match.cause, header), header)
        if not (quantity := match.quantity):
            return
        feed = Feed(header, self.block.columns[position], _factor(match), bool(match.cause))
        if match.restatement and filled:
            feed, meaning = replace(feed, restatement=match.restatement), Term(match.restatement.meaning)
            cause = message(
                "column.restated", "read as {meaning}, and turned into mass loss", meaning=meaning
            )
            self._note(self.table.warnings, cause, header)
        if first := self.feeds.get(quantity.name):
            if header not in self.block.repeats:
                if filled:
                    self._report_second(quantity, first.header, header, match.exact)
                return
            feed = replace(first, repeats=(*first.repeats, feed))
        elif quantity.kind is Kind.BAR:
            feed = replace(feed, bar_series=_bar_series(self.block, position, self.matches, self.options))
        self.feeds[quantity.name] = feed
        self.used.add(position)

    def _report_second(self, quantity: Quantity, first: str, header: str, exact: bool) -> None:
        # An alias such as "type" or "mark" beside the real name is some other text.
        if not quantity.numeric and not exact and understand(first, self.layout, self.options).exact:
            cause = message(
                "column.repeated_alias",
                "ignored, since {first} gives {quantity}",
                first=repr(first),
                quantity=InputName(quantity.name),
            )
            self._note(self.table.warnings, cause, header)
        else:
            are_readings = self.layout.name == INSPECTIONS.name and quantity.name in READINGS
            self._note(self.table.problems, _given_twice(quantity, first, header, are_readings), header)

    def record(self, position: int) -> None:
        """Lists how the column was read, and reports an overruled unit or an unknown header."""
        header, samples = self.block.headers[position], self.samples[position]
        match = self.matches[position] if position in self.used else Match()
        name, own = match.quantity.name if match.quantity else "", match.unit
        if name and self.options.units:
            own = self._understood(position, replace(self.options, units={})).unit
            if (stated := own and unit_factor(own, self.layout[name].unit)) and stated != _factor(match):
                cause = message(
                    "column.unit_overruled",
                    "read in {unit}, though the file says {own}",
                    unit=match.unit,
                    own=own,
                )
                self._note(self.table.warnings, cause, header)
        self.table.columns.append(Column(header, name, match.unit, samples, self.block.sheet, own))
        if (
            self.matches[position] == Match()
            and samples
            and not is_ignored(header, self.own_options[position])
        ):
            self._report_unknown(position)

    def _report_unknown(self, position: int) -> None:
        block, table, header = self.block, self.table, self.block.headers[position]
        cause, serious = why_ignored(header, block.units.get(position, ""), self.layout, self.feeds, block)
        if self.layout.name == MEMBERS.name and not serious and is_reading(block, position):
            cause = message(
                "column.reading_in_schedule",
                "this may be a reading, which counts only in a file that is given as inspections",
            )
            refusal = or_ignore(
                message("column.reading_refused", "{cause}; move it there", cause=cause), header
            )
            if _is_dated(block, self.options):
                self._note(table.unread_readings, refusal, header)
            else:
                cause, serious = refusal, True
        self._note(table.problems if serious else table.warnings, cause, header)

    def add_stated_values(self) -> None:
        """Feeds what is stated once for all rows, and refuses each required quantity that is missing."""
        for name, value in (self.block.values | dict(self.options.values)).items():
            if name in self.layout.names and name not in self.feeds:
                self.feeds[name] = Feed(name, objects([self.block.sheet if value == "{sheet}" else value]))
        for quantity in self.layout.quantities:
            if quantity.required and quantity.name not in self.feeds:
                self._note(self.table.problems, _missing(quantity.name))


def _missing(name: str) -> str:
    return with_advice(
        message("column.missing", "there is no column {quantity}; add it", quantity=InputName(name)),
        message(
            "column.missing.advice",
            "or {read_as} if it has another name, or {set_value}",
            read_as=give("columns", ANY_HEADER, name),
            set_value=Option("values", name, "VALUE"),
        ),
    )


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
                name=InputName(name),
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
