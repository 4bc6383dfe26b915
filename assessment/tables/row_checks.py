"""Checks that look across the columns of a row, or across the rows of a table."""

import datetime
from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment.inputs.bars import parse_groups
from assessment.inputs.implied import is_circle
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Layout, Rule
from assessment.messages import Column, message
from assessment.tables.columns.depths import storey_heights
from assessment.tables.lookalikes import lookalikes
from assessment.tables.table import Table

_CORNERS = 4


def check_rows(table: Table, refused: dict[str, NDArray[np.bool_]]) -> None:
    """Adds to the table's problems and warnings. `refused` marks, by column, the cells already at fault."""
    layout = table.layout
    _check_rules(table, refused)
    _check_key(table)
    if "structure" in layout.names and len(table) > 1:
        for key in ("structure", "member"):
            if key in layout.names:
                table.warnings += lookalikes(table, key)
    if layout.name == MEMBERS.name:
        table.warnings += storey_heights(table)
    if "half_cell_mv" in table.present:
        _warn_of_potentials(table)


def check_done_by(table: Table, today: datetime.date, refused: dict[str, NDArray[np.bool_]]) -> None:
    """Refuses a date after today, in a table that has plans, for each row that is not one."""
    if not table.layout.ahead:
        return
    dates = table.frame["date"]
    future = (dates > pd.Timestamp(today)).to_numpy() & ~table.layout.ahead(table.frame)
    table.problems += table.problem(
        future & ~refused.get("state", np.False_),
        "date",
        lambda row: message(
            "cell.future_date", "{date} is in the future", date=f"{dates.iloc[row]:%Y-%m-%d}"
        ),
    )


def check_faces(table: Table, counted: NDArray[np.bool_]) -> None:
    """Asks about a column's 8-D22, which on a drawing counts the bars of all its faces.

    `counted` marks the rows whose count has a cell of its own, and so is of one face.
    """
    frame = table.frame
    unsaid = (frame["kind"] == "column").to_numpy() & ~counted & frame["compression_bar_count"].isna()
    rows = frame[unsaid & ~is_circle(frame)]
    grouped = rows["bar"].map(lambda bar: sum(group.bars for layer in parse_groups(bar) for group in layer))
    doubted = rows["bar_count"].fillna(grouped.astype(float)) >= _CORNERS
    cause = message(
        "notation.all_faces",
        "a drawing counts the bars of all a column's faces; give here those of the tension face, and those "
        "of the opposite face in {column}",
        column=Column("compression_bar_count"),
    )
    table.problems += table.problem(doubted.reindex(frame.index, fill_value=False), "bar", cause)


def _check_rules(table: Table, refused: dict[str, NDArray[np.bool_]]) -> None:
    frame = table.layout.with_implied(table.frame)
    for rule in table.layout.rules:
        with np.errstate(all="ignore"):
            broken = np.asarray(rule.broken(frame), bool) & ~refused.get(rule.column, np.False_)
        if broken.any():
            table.problems += table.problem(broken, rule.column, _rule_cause(rule, table.layout, frame))


def _warn_of_potentials(table: Table) -> None:
    """Warns of volts and of lost minus signs, both of which make corroding steel look passive."""
    values = table.frame["half_cell_mv"].to_numpy()
    rows = np.flatnonzero(np.abs(values) > 0)
    if len(rows) and np.abs(values[rows]).max() < 1.5:
        cause = message(
            "table.potentials_in_volts", "every potential is within 1.5 mV of zero, as if they were in volts"
        )
    elif len(rows) and values[rows].min() > 0 and values[rows].max() >= 200:
        cause = message(
            "table.potentials_unsigned", "every potential is positive, as if the minus signs were left out"
        )
    else:
        return
    table.warnings += table.problem(np.arange(len(table)) == rows[0], "half_cell_mv", cause)


def _rule_cause(rule: Rule, layout: Layout, frame: pd.DataFrame) -> Callable[[int], str]:
    columns = {name: frame[name].to_numpy() for name in rule.named_columns}
    return lambda row: rule.cause_for({name: values[row] for name, values in columns.items()}, layout)


def _check_key(table: Table) -> None:
    key = list(table.layout.key)
    if not key or not (repeated := table.frame.duplicated(key)).any():
        return
    keys, required = table.frame[key], [name for name in key if table.layout[name].required]
    repeated &= (keys[required].notna() & (keys[required] != "")).all(axis=1)
    groups = keys.groupby(key, sort=False, dropna=False).ngroup().to_numpy()
    firsts = np.unique(groups, return_index=True)[1][groups]

    def cause(row: int) -> str:
        first = firsts[row]
        earlier, sheet, names = table.rows[first], table.sheets[first], " and ".join(required)
        if sheet == table.sheets[row]:
            return message(
                "table.duplicate",
                "a duplicate: row {earlier} has the same {names}",
                earlier=earlier,
                names=names,
            )
        return message(
            "table.duplicate_of_other_sheet",
            "a duplicate: row {earlier} of sheet {sheet} has the same {names}",
            earlier=earlier,
            sheet=sheet,
            names=names,
        )

    table.problems += table.problem(repeated, required[-1], cause)
