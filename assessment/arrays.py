"""Small tools for working on whole arrays."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from functools import cache
from itertools import repeat
from typing import Any, TypeVar

import numpy as np

from assessment.units import Array, Mask

T = TypeVar("T")


def either(condition: Mask, when_true: Callable[[], Array], otherwise: Callable[[], Array]) -> Array:
    """Like np.where, but a branch that no row takes is not computed, and so stays off the sheet."""
    taking = np.count_nonzero(condition)
    if not taking:
        return otherwise()
    if taking == np.size(condition):
        return when_true()
    return np.where(condition, when_true(), otherwise())


def given_or(value: Array, fallback: Callable[[], Array]) -> Array:
    return either(np.isnan(value), fallback, lambda: value)


def erf(values: Any) -> Array:
    """The error function. SciPy's takes longer to import than a small schedule takes to assess."""
    flat = np.ravel(values)
    # At zero, and from six on, it equals the sign to the last digit.
    found, between = np.sign(flat).astype(float), (flat != 0) & (np.abs(flat) < 6)
    found[between] = np.fromiter(map(math.erf, flat[between].tolist()), float)
    return found.reshape(np.shape(values))


def erfc(values: Any) -> Any:
    """Its complement, which only chloride profiles need, and over grids that are large enough for SciPy."""
    from scipy import special

    return special.erfc(values)


def look_up(table: Mapping[str, float], keys: Array) -> Array:
    """NaN for a key that the table lacks."""
    found = map(table.get, np.ravel(keys).tolist(), repeat(np.nan))
    return np.fromiter(found, float, np.size(keys)).reshape(np.shape(keys))


@cache
def _arguments_of(kind: Any) -> list[str]:
    return [field.name for field in fields(kind) if field.init]


def take(record: T, rows: Array) -> T:
    """Takes some rows of a dataclass of arrays, and of those inside it, by mask or by position."""
    if rows.dtype == bool:
        if rows.all():
            return record
        rows = np.flatnonzero(rows)
    kind: Any = type(record)
    taken: dict[str, Any] = {}
    for name in _arguments_of(kind):
        value = getattr(record, name)
        if isinstance(value, np.ndarray):
            taken[name] = value[rows]
        else:
            taken[name] = take(value, rows) if is_dataclass(value) else value
    return type(record)(**taken)


def repeated(record: Any, times: int) -> Any:
    """Gives each row of a dataclass of arrays so many times in turn."""
    return record if times == 1 else take(record, np.repeat(np.arange(len(record)), times))


def stacked(records: Sequence[Any]) -> Any:
    """Joins dataclasses of arrays end to end. They must leave the same fields None."""
    first = records[0]
    if isinstance(first, np.ndarray):
        return np.concatenate(records)
    if not is_dataclass(first):
        return first
    kind: Any = type(first)
    return kind(**{name: stacked([getattr(each, name) for each in records]) for name in _arguments_of(kind)})
