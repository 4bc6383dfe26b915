"""How a column and a table are declared. Readers, models, serializers, forms and docs derive from these."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from string import Formatter
from typing import Any, Literal

import numpy as np
import pandas as pd

from assessment.inputs.frames import frame_from
from assessment.messages import Column, Figure, Message, as_message


class Kind(StrEnum):
    """In a checked frame numbers are float64 (blank NaN), dates datetime64 (NaT), and the rest str ("")."""

    NUMBER = "number"
    INTEGER = "integer"
    TEXT = "text"
    CHOICE = "choice"
    BAR = "bar"
    DATE = "date"


@dataclass(frozen=True)
class Quantity:
    name: str
    """The column, ending in its unit."""
    label: str
    kind: Kind = Kind.NUMBER
    unit: str = ""
    low: float | None = None
    high: float | None = None
    """Both limits are inclusive, and bound what is possible, not what is usual. For text, its length."""
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    """Each stored value, with other words for it."""
    aliases: tuple[str, ...] = ()
    """Other headers, without a unit."""
    required: bool = False
    """A blank is refused. Other blanks are kept, and make any check that needs them incomplete."""
    default: float | str | None = None
    """What the engine takes for a blank. Readers and the database keep the blank."""
    help: str = ""
    group: str = ""
    """The heading that a form shows it under."""
    symbol: str = ""
    """How a calculation sheet writes it in a formula."""
    worse: Literal["high", "low", ""] = ""
    """The end at which a bound or a range, such as "<0.3", is read. With neither, a bound is refused."""
    header_hint: str = ""
    """A pattern of the words that tell this reading in a header that is not one of its aliases."""
    survey_aliases: tuple[str, ...] = ()
    """Headers that have this meaning only beside a column of defects."""
    fills: str = ""
    """For a column of a survey that is not stored, the column that it helps to fill."""
    only_notation: str = ""
    """For a column that holds nothing but drawing notation, an example."""
    vague: bool = False
    """Its name without the unit could head another column, so that alone does not identify it."""

    @property
    def numeric(self) -> bool:
        return self.kind in (Kind.NUMBER, Kind.INTEGER)

    @property
    def dtype(self) -> str:
        return "float64" if self.numeric else "datetime64[s]" if self.kind is Kind.DATE else "object"

    @property
    def blank(self) -> Any:
        return float("nan") if self.numeric else pd.NaT if self.kind is Kind.DATE else ""

    def blanks_in(self, values: Any) -> np.ndarray:
        """Marks the blanks among some numbers or words of this quantity, or says whether one is blank."""
        cells = np.atleast_1d(np.asarray(values))
        return pd.isna(cells) if self.numeric else cells == ""

    def but(self, **changes: Any) -> "Quantity":
        return replace(self, **changes)


@dataclass(frozen=True)
class Rule:
    """A condition across the columns of one row."""

    column: str
    broken: Callable[[pd.DataFrame], Any]
    """A mask of the rows at fault. Blanks must not be in it."""
    cause: str
    """A template over the row's columns. `{bar}` is a column's value, and `{bar_column}` its name."""
    id: str = ""
    """The id of its message. With one, each number is said with its unit, so the template names none."""

    @property
    def _placeholders(self) -> list[str]:
        return [name for _, name, _, _ in Formatter().parse(self.cause) if name]

    @property
    def named_columns(self) -> list[str]:
        return [name for name in self._placeholders if not name.endswith("_column")]

    def cause_for(self, row: Mapping[str, Any], layout: "Layout") -> Message:
        """Says why a row breaks the rule."""
        values = {name: row[name] for name in self.named_columns}
        if not self.id:
            return as_message(self.cause.format_map(values))
        figures = {
            name: Figure(value, layout[name].unit, spec="g")
            for name, value in values.items()
            if layout[name].numeric
        }
        columns = {
            name: Column(name.removesuffix("_column")) for name in self._placeholders if name not in values
        }
        return Message(self.id, self.cause, values | figures | columns)


@dataclass(frozen=True)
class Layout:
    name: str
    quantities: tuple[Quantity, ...]
    key: tuple[str, ...] = ()
    """Columns that no two rows may share."""
    rules: tuple[Rule, ...] = ()
    implied: Callable[[Any], Mapping[str, Any]] | None = None
    """Gives the columns that follow from others. Rules and the engine see them, and they are not stored."""
    ahead: Callable[[pd.DataFrame], Any] | None = None
    """Marks the rows that are plans, whose `date` may be in the future."""

    @property
    def names(self) -> list[str]:
        return [quantity.name for quantity in self.quantities]

    @cached_property
    def _by_name(self) -> dict[str, Quantity]:
        return {quantity.name: quantity for quantity in reversed(self.quantities)}

    def __getitem__(self, name: str) -> Quantity:
        return self._by_name[name]

    def __hash__(self) -> int:
        # Hashing every quantity would cost more than the look-ups that are cached by layout.
        return hash((self.name, len(self.quantities)))

    @cached_property
    def _empty(self) -> pd.DataFrame:
        return pd.DataFrame({q.name: np.empty(0, q.dtype) for q in self.quantities})

    def empty(self) -> pd.DataFrame:
        return self._empty.copy()

    def frame_of(self, rows: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
        """Gives rows of numbers and words that need no checking as a checked frame. None is a blank."""
        given = pd.DataFrame(list(rows), columns=self.names, dtype=object).to_numpy(copy=True).T
        for q, values in zip(self.quantities, given, strict=True):
            values[pd.isna(values)] = None if q.kind is Kind.DATE else q.blank
        columns = {q.name: values.astype(q.dtype) for q, values in zip(self.quantities, given, strict=True)}
        return frame_from(columns, pd.RangeIndex(len(rows)))

    def completed(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Adds blank columns for those that the frame lacks, as one made for an earlier release does."""
        lacking = [q for q in self.quantities if q.name not in frame.columns and not q.required]
        blanks = {q.name: pd.Series(q.blank, frame.index, q.dtype) for q in lacking}
        return frame.assign(**blanks) if blanks else frame

    def with_every_column(self, columns: Mapping[str, Any]) -> Mapping[str, Any]:
        """Adds to filled columns, as a script for an earlier release may make them, those that they lack."""
        lacking = [q for q in self.quantities if q.name not in columns]
        count = len(next(iter(columns.values())))
        blanks = {
            q.name: np.full(count, q.blank if q.default is None else q.default, q.dtype) for q in lacking
        }
        return {**columns, **blanks} if blanks else columns

    def with_implied(self, frame: pd.DataFrame) -> pd.DataFrame:
        frame = self.completed(frame)
        return frame.assign(**implied) if self.implied and (implied := self.implied(frame)) else frame

    def filled(self, frame: pd.DataFrame) -> dict[str, Any]:
        """The columns of a checked frame as arrays, with defaults in place of blanks."""
        columns, frame = {}, self.with_implied(frame)
        for q in self.quantities:
            values = frame[q.name].to_numpy(dtype=q.dtype)
            if q.default is not None:
                values = values.copy()
                values[q.blanks_in(values)] = q.default
            columns[q.name] = values
        return columns


YES_NO = {"yes": ("y", "true", "1", "예", "네"), "no": ("n", "false", "0", "아니오", "아니요")}


def number(
    name: str, label: str, unit: str, low: float, high: float, help: str = "", **more: Any
) -> Quantity:
    return Quantity(name, label, Kind.NUMBER, unit, low, high, help=help, **more)


def integer(name: str, label: str, low: int, high: int, help: str = "", **more: Any) -> Quantity:
    return Quantity(name, label, Kind.INTEGER, "", low, high, help=help, **more)


def text(name: str, label: str, length: int, help: str = "", **more: Any) -> Quantity:
    return Quantity(name, label, Kind.TEXT, high=length, help=help, **more)


def choice(
    name: str, label: str, choices: Mapping[str, tuple[str, ...]], help: str = "", **more: Any
) -> Quantity:
    return Quantity(name, label, Kind.CHOICE, choices=choices, help=help, **more)


def grouped(group: str, *quantities: Quantity) -> tuple[Quantity, ...]:
    return tuple(quantity.but(group=group) for quantity in quantities)


def output(name: str, label: str, unit: str = "", help: str = "") -> Quantity:
    return Quantity(name, label, Kind.NUMBER, unit, help=help)
