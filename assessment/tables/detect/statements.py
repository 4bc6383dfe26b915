"""What a form states once for the rows below it: "Structure: Bridge 1", in one cell or two."""

from collections.abc import Collection, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.problems import Problem, give, with_advice
from assessment.inputs.quantity import Kind, Layout
from assessment.messages import message
from assessment.tables.cells import Broken, Cells, as_text, objects, quoted, squash
from assessment.tables.columns.headers import understand
from assessment.tables.columns.numerals import is_number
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
            # After "Structure:" a bare "Bridge" is a name, but after "Structure" a bare "Date" is none.
            after = as_text(following)
            another = after.endswith(":") or (
                (other := _name(following, INSPECTIONS))
                and (":" in after or (other != name and ":" not in as_text(cell)))
            )
            values[name] = as_text(cell)[len(_label(cell)) + 1 :].strip() or ("" if another else following)
    return values


def _has_reading(filled: list[Any]) -> bool:
    """A number straight after a whole statement: "Member: G2 | 40"."""
    return any(
        as_text(before).partition(":")[2] and is_number(as_text(cell)) for before, cell in pairwise(filled)
    )


def stated_above(cells: Cells, layout: Layout) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for row in cells.tolist():
        for name, value in _statements(row, layout).items():
            earlier = values.get(name, value)
            if name != "inspector" and value != "" and as_text(earlier) != as_text(value):
                cause = message(
                    "sheet.stated_twice",
                    "both {earlier} and {value} are stated above the table; keep one",
                    earlier=quoted(earlier),
                    value=quoted(value),
                )
                values[name] = Broken(
                    as_text(earlier),
                    with_advice(
                        cause,
                        message(
                            "sheet.stated_twice_refused.advice",
                            "or {set_value}",
                            set_value=give("values", name, "VALUE"),
                        ),
                    ),
                )
            elif value != "":
                values[name] = value
    return values


def left_above(cells: Cells, layout: Layout, own: Collection[str]) -> list[Problem]:
    """A warning for each label such as "Coating: epoxy", which may speak of some rows only."""
    warnings = []
    for (row, _), cell in np.ndenumerate(cells):
        quantity = ":" in as_text(cell) and understand(_label(cell), layout, NO_OPTIONS).quantity
        if quantity and quantity.kind is not Kind.TEXT and quantity.name not in (*_STATED, *own):
            cause = message(
                "sheet.statement_unused", "{cell} is not applied to the rows; add a column", cell=quoted(cell)
            )
            warnings.append(
                Problem(
                    with_advice(
                        cause,
                        message(
                            "sheet.statement_left.advice",
                            "or {set_value}",
                            set_value=give("values", quantity.name, "VALUE"),
                        ),
                    ),
                    row=row + 1,
                )
            )
    return warnings


def restated(
    above: Cells, body: Cells, layout: Layout, own: Collection[str], given: Mapping[str, str]
) -> tuple[np.ndarray, dict[str, Cells]]:
    """The rows of the body that state something anew, and what then holds for each row.

    `own` are the quantities that have a column, and `given` the values of the options.
    """
    first = {name: value for name, value in stated_above(above, layout).items() if name not in own}
    again = np.zeros(len(body), bool)
    labels = {squash(_label(cell)) for cell in above.flat if first and _name(cell, layout) in first}
    # Any other word for them needs its colon, since a member may be called "Bridge".
    lacking = [q for q in layout.quantities if q.name in _STATED and q.required and q.name not in own]
    others = {squash(word) for q in lacking for word in (q.name, *q.aliases)}

    def states(cell: Any) -> bool:
        label = squash(_label(cell)) if isinstance(cell, str) else ""
        return label in labels or (label in others and _label(cell) != as_text(cell))

    for column in body.T if labels or others else ():
        found = set(filter(states, set(column)))
        for row in np.flatnonzero(np.fromiter(map(found.__contains__, column), bool)) if found else ():
            # A row of readings may hold such a word too, as an inspector's name or in a note.
            filled = [cell for cell in body[row] if as_text(cell)]
            again[row] = _name(filled[0], layout) not in ("", *own) and not _has_reading(filled)
    settled = {name: value for name, value in first.items() if not isinstance(value, Broken)}
    stated = [first | {name: value for name, value in given.items() if name in _STATED} | settled]
    for row in body[again].tolist():
        stated.append(stated[-1] | _statements(row, layout))
    section = np.cumsum(again)
    names = [name for name in stated[-1] if again.any() and name not in own]
    return again, {name: objects(values.get(name, "") for values in stated)[section] for name in names}
