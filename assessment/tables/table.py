"""A table that has been read and checked, with the origin of each row."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment.inputs.problems import InputError, Problem
from assessment.inputs.quantity import Layout
from assessment.messages import message
from assessment.tables.cells import Block, Broken, Formatted, objects
from assessment.tables.limits import MAX_LISTED


@dataclass(frozen=True)
class Column:
    """How one header was understood."""

    header: str
    quantity: str = ""
    """Blank if the column is ignored."""
    unit: str = ""
    """As the file or an option states it."""
    samples: tuple[str, ...] = ()
    sheet: str = ""
    own_unit: str = ""
    """As the file alone states it."""
    became: tuple[str, ...] = ()
    """What its first cells of notation were read as."""


@dataclass
class Table:
    layout: Layout
    file: str
    rows: NDArray[np.int64]
    """Of each row of the frame, as a spreadsheet numbers it. Records are counted from 1."""
    sheets: NDArray[np.object_]
    blocks: list[Block] = field(repr=False)
    frame: pd.DataFrame = field(default_factory=pd.DataFrame)
    """Every column of the layout, in its own unit. A refused cell is blank here."""
    present: list[str] = field(default_factory=list)
    """The layout's columns that the file or the options gave."""
    columns: list[Column] = field(default_factory=list)
    decimal: str = "."
    """The mark of the file's numbers. Blank if nothing shows it."""
    warnings: list[Problem] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    id_parts: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The two parts of each member's id that was joined from two columns."""
    unread_readings: list[Problem] = field(default_factory=list)
    """The dated readings in a schedule. Each is a problem unless the inspections have its column."""
    editions: pd.DataFrame | None = None
    """Of a file of structures: the condition in each of its records, with the superseded ones."""

    @classmethod
    def of(cls, layout: Layout, frame: pd.DataFrame) -> "Table":
        """Wraps a frame that is already as a checked one would be, with all its columns."""
        count = len(frame)
        return cls(layout, "", np.arange(1, count + 1), np.full(count, "", object), [], frame, layout.names)

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def source(self) -> pd.DataFrame:
        """Every column under its own header, unconverted: the cells of a text file are text."""
        parts = [
            pd.DataFrame(dict(zip(block.headers, map(_plain, block.columns), strict=True)))
            for block in self.blocks
        ]
        return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()

    def problem(self, mask: Any, column: str, cause: str | Callable[[int], str]) -> list[Problem]:
        """One for each row of the mask, placed under the header that the file gives `column`.

        `cause` is the text itself, or a function of the row's position in the frame.
        """
        positions = np.flatnonzero(np.asarray(mask, dtype=bool))
        headers = {c.sheet: c.header for c in self.columns if c.quantity == column}
        problems = [
            Problem(
                cause if isinstance(cause, str) else cause(position),
                self.file,
                self.sheets[position],
                int(self.rows[position]),
                headers.get(self.sheets[position], column),
            )
            for position in positions[:MAX_LISTED].tolist()
        ]
        if unlisted := len(positions) - len(problems):
            problems.append(
                Problem(
                    message("table.more_rows", "{unlisted:,} more rows fail this check", unlisted=unlisted),
                    self.file,
                    column=column,
                )
            )
        return problems

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(self.problems)


def _plain(cells: NDArray[Any]) -> NDArray[Any]:
    if cells.dtype != object or not {Formatted, Broken} & set(map(type, cells)):
        return cells
    return objects(str(cell) if isinstance(cell, Formatted | Broken) else cell for cell in cells)
