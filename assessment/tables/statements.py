"""What a form states once for the rows below it: "Structure: Bridge 1", in one cell or two."""

from collections.abc import Collection
from typing import Any

import numpy as np

from assessment.inputs.quantity import Layout
from assessment.tables.cells import Cells, as_text, objects, squash
from assessment.tables.headers import understand
from assessment.tables.options import NO_OPTIONS

_STATED = ("structure", "member", "date", "inspector", "electrode")


def _label(cell: Any) -> str:
    return as_text(cell).replace("：", ":").partition(":")[0]


def _name(cell: Any, layout: Layout) -> str:
    quantity = understand(_label(cell), layout, NO_OPTIONS).quantity
    return quantity.name if quantity and quantity.name in _STATED else ""


def _statements(row: list[Any], layout: Layout) -> dict[str, Any]:
    """A label with nothing after it states a blank."""
    filled, values = [cell for cell in row if as_text(cell)], {}
    for cell, following in zip(filled, [*filled[1:], ""], strict=False):
        if name := _name(cell, layout):
            another = as_text(following).endswith(":") or (
                ":" in as_text(following) and _name(following, layout)
            )
            values[name] = as_text(cell)[len(_label(cell)) + 1 :].strip() or ("" if another else following)
    return values


def stated_above(cells: Cells, layout: Layout) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for row in cells.tolist():
        values |= _statements(row, layout)
    return {name: value for name, value in values.items() if value != ""}


def restated(
    above: Cells, body: Cells, layout: Layout, own: Collection[str]
) -> tuple[np.ndarray, dict[str, Cells]]:
    """The rows of the body that use a label from above again, and what then holds for each row.

    `own` are the quantities that have a column.
    """
    first = {name: value for name, value in stated_above(above, layout).items() if name not in own}
    again = np.zeros(len(body), bool)
    labels = {squash(_label(cell)) for cell in above.flat if first and _name(cell, layout) in first}
    for column in body.T if labels else ():
        found = {cell for cell in set(column) if isinstance(cell, str) and squash(_label(cell)) in labels}
        for row in np.flatnonzero(np.fromiter(map(found.__contains__, column), bool)) if found else ():
            # A row of readings may hold such a word too, as an inspector's name or in a note.
            filled = [cell for cell in body[row] if as_text(cell)]
            again[row] = _name(filled[0], layout) not in ("", *own)
    stated = [first]
    for row in body[again].tolist():
        stated.append(stated[-1] | _statements(row, layout))
    section = np.cumsum(again)
    names = [name for name in stated[-1] if again.any() and name not in own]
    return again, {name: objects(values.get(name, "") for values in stated)[section] for name in names}
