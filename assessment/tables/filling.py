"""Fills the columns that a cell of notation gives besides its own, and never overwrites one."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment.inputs.bar_groups import bar_groups
from assessment.inputs.quantity import Layout, Quantity
from assessment.messages import Column, Figure, message
from assessment.tables.cells import Cells, as_text, quoted
from assessment.tables.notation.meaning import Meaning
from assessment.tables.parse.values import blanks
from assessment.tables.table import Table

_SHOWN = 5
_ROUNDING = 0.002
"""Grade 60 agrees with 414 MPa."""


@dataclass(frozen=True)
class Notations:
    """Those in one column of one block."""

    quantity: Quantity
    header: str
    span: slice
    cells: Cells
    """The distinct ones."""
    codes: NDArray[np.intp]
    """The position of each row's cell among them."""
    meanings: dict[int, Meaning]


def _shown(quantity: Quantity, value: Any) -> Any:
    return Figure(value, quantity.unit, spec="g") if quantity.numeric else value


def _disagreement(**said: Any) -> str:
    return message(
        "notation.disagrees",
        "{cell} gives {value} for {column}, but the row has {own}; correct one, or leave it blank",
        **said,
    )


def _in_words(cell: Any, meaning: Meaning, layout: Layout) -> str:
    known = ((layout[name], value) for name, value in meaning.values.items() if name in layout.names)
    parts = (f"{q.label} {value:g} {q.unit}" if q.numeric else f"{q.label} {value}" for q, value in known)
    return f"{as_text(cell)} → {', '.join(map(str.strip, parts))}"


def fill_from(
    found: Notations, table: Table, columns: dict[str, NDArray[Any]], refused: dict[str, NDArray[np.bool_]]
) -> None:
    """Changes `columns`, and records in the table what the first cells became and which ones disagree."""
    layout = table.layout
    given = {name for meaning in found.meanings.values() for name in meaning.values} - {found.quantity.name}
    for quantity in (quantity for quantity in layout.quantities if quantity.name in given):
        _fill(quantity, found, table, columns[quantity.name][found.span], refused[quantity.name][found.span])
    first = list(found.meanings.items())[:_SHOWN]
    became = tuple(_in_words(found.cells[position], meaning, layout) for position, meaning in first)
    place = found.header, table.sheets[found.span.start]
    table.columns = [replace(c, became=became) if (c.header, c.sheet) == place else c for c in table.columns]


def _fill(
    quantity: Quantity, found: Notations, table: Table, own: NDArray[Any], refused: NDArray[np.bool_]
) -> None:
    distinct = blanks(quantity, len(found.cells))
    for position, meaning in found.meanings.items():
        distinct[position] = meaning.values.get(quantity.name, quantity.blank)
    values = distinct[found.codes]
    if quantity.numeric:
        filled, blank = pd.notna(values), pd.isna(own)
        differs = np.abs(values - own) > _ROUNDING * values
        outside = (values < (quantity.low or 0)) | (values > (quantity.high or np.inf))
    else:
        filled, blank = values != "", own == ""
        differs, outside = filled & ~blank & (values != own), np.zeros(len(own), bool)
        if quantity.name == "concrete":
            differs &= own != "sand-lightweight"

    def cause(row: int) -> str:
        at = row - found.span.start
        said = {
            "cell": quoted(found.cells[found.codes[at]]),
            "column": Column(quantity.name),
            "value": _shown(quantity, values[at]),
        }
        if outside[at]:
            return message(
                "notation.impossible", "{cell} gives {value} for {column}, which is not possible", **said
            )
        return _disagreement(own=_shown(quantity, own[at]), **said)

    mask = np.zeros(len(table), bool)
    mask[found.span] = differs | outside
    table.problems += table.problem(mask, found.quantity.name, cause)
    refused |= differs | outside
    np.copyto(own, values, where=filled & blank & ~refused)
    if quantity.name not in table.present:
        table.present = [name for name in table.layout.names if name in (*table.present, quantity.name)]
        # The file has no such column, so a row without the notation must not clear a stored value.
        for block in table.blocks:
            block.unknown = block.unknown | {quantity.name: quantity.blank}


def check_layers(table: Table, bar: str) -> None:
    """Refuses a number of layers that the column `bar` would override, as 4D25 / 2D25 would any but 2."""
    if (name := f"{bar}_layers") not in table.present:
        return
    bars, own, quantity = table.frame[bar].to_numpy(), table.frame[name].to_numpy(float), table.layout[name]
    layers = bar_groups(bars).layers
    table.problems += table.problem(
        (layers > 1) & (np.abs(own - layers) > 0),
        name,
        lambda row: _disagreement(
            cell=quoted(bars[row]),
            column=Column(name),
            value=_shown(quantity, layers[row]),
            own=_shown(quantity, own[row]),
        ),
    )
