"""Assigns the columns of a block to a layout's quantities, and says what was left out."""

from dataclasses import dataclass
from itertools import islice

import pandas as pd

from assessment.inputs.inspections import INSPECTIONS, MEASUREMENTS
from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Layout
from assessment.tables.cells import Block, Cells, as_text, objects
from assessment.tables.headers import CHLORIDE, Match, has_unit, is_ignored, near_miss, understand
from assessment.tables.options import ReadOptions
from assessment.tables.table import Column, Table
from assessment.tables.units import unit_factor

_SAMPLES = 3
_READINGS = {quantity.name for quantity in MEASUREMENTS}


@dataclass(frozen=True)
class Feed:
    """The cells that one block has for one quantity."""

    header: str
    cells: Cells
    """One for each row, or one for all."""
    factor: float | None = 1
    refused: bool = False
    """Its header is at fault, so its cells would only repeat that."""


def map_block(block: Block, table: Table, options: ReadOptions) -> dict[str, Feed]:
    """Records each column, and each problem and warning about one, in the table."""
    layout = table.layout
    matches = [
        understand(header, layout, options, block.units.get(position, ""))
        for position, header in enumerate(block.headers)
    ]
    samples = list(map(_samples, block.columns))
    feeds: dict[str, Feed] = {}
    used = {}

    def place(cause: str, header: str = "") -> Problem:
        return Problem(cause, table.file, block.sheet, block.header_row, header)

    for position in sorted(range(len(matches)), key=lambda i: (not samples[i], not matches[i].exact)):
        match, header = matches[position], block.headers[position]
        if match.cause and samples[position]:
            table.problems.append(place(match.cause.replace("HEADER", header), header))
        if not (quantity := match.quantity):
            continue
        if quantity.name not in feeds:
            feeds[quantity.name] = Feed(header, block.columns[position], _factor(match), bool(match.cause))
            used[position] = match
        elif samples[position]:
            first = feeds[quantity.name].header
            cause = f'{first!r} also gives {quantity.name}; give --column "{header}=" to keep only that'
            # An alias such as "type" or "mark" beside the real name is some other text.
            if not quantity.numeric and not match.exact and understand(first, layout, options).exact:
                table.warnings.append(place(f"ignored, since {first!r} gives {quantity.name}", header))
            else:
                table.problems.append(place(cause, header))

    for position, header in enumerate(block.headers):
        match = used.get(position, Match())
        name = match.quantity.name if match.quantity else ""
        table.columns.append(Column(header, name, match.unit, samples[position], block.sheet))
        if matches[position] == Match() and samples[position] and not is_ignored(header, options):
            cause, serious = _why_ignored(header, layout, feeds)
            (table.problems if serious else table.warnings).append(place(cause, header))

    for name, value in (block.values | dict(options.values)).items():
        if name in layout.names and name not in feeds:
            feeds[name] = Feed(name, objects([block.sheet if value == "{sheet}" else value]))
    table.problems += [
        place(
            f"there is no column {quantity.name}; add it; or give "
            f'--column "HEADER={quantity.name}" if it has another name, or --value "{quantity.name}=VALUE"'
        )
        for quantity in layout.quantities
        if quantity.required and quantity.name not in feeds
    ]
    return feeds


def _factor(match: Match) -> float | None:
    unit = match.quantity.unit if match.quantity else ""
    if match.unit:
        return unit_factor(match.unit, unit)
    return 1 if unit in ("", "°") else None


def _samples(cells: Cells) -> tuple[str, ...]:
    for part in (cells[:50], cells):
        filled = part[part != ""] if part.dtype == object else part[~pd.isna(part)]
        if found := tuple(islice(filter(None, map(as_text, filled)), _SAMPLES)):
            return tuple(text[:60] for text in found)
    return ()


def _why_ignored(header: str, layout: Layout, feeds: dict[str, Feed]) -> tuple[str, bool]:
    """A model's cases may carry any other column. In the inventory, a lost value could pass a member."""
    near = near_miss(header, layout)
    if near and (near.numeric or near.name not in feeds):
        advice = f'give --column "{header}={near.name}" to read it, or --column "{header}="'
        return f"not a known header, but close to {near.name}; {advice}", "structure" in layout.names
    advice = f'give --column "{header}=QUANTITY" to read it'
    if layout.name == INSPECTIONS.name:
        choice = f'{advice}, or --column "{header}=" to ignore it'
        if CHLORIDE.search(header) and has_unit(header):
            return f"a chloride content, but its depth or basis is not understood; {choice}", True
        if not _READINGS & set(feeds):
            return f"not a known header, and no other column holds a reading; {choice}", True
    if has_unit(header):
        return f"ignored, though it looks like a measurement; {advice}", False
    return "ignored: not a known header", False
