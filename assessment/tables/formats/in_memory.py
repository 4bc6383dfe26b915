"""Blocks from data that is already in memory: frames, mappings of columns and lists of records."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from assessment.messages import message
from assessment.tables.cells import Block, Broken, Cells, objects
from assessment.tables.limits import check_size, refuse

Data: TypeAlias = pd.DataFrame | Mapping[str, Any] | Sequence[Mapping[str, Any]]
_NESTED = Broken("...", message("records.nested_value", "a list or an object is not a value"))


def block_of(data: Data) -> Block:
    if isinstance(data, pd.DataFrame | Mapping):
        named = [(name, _cells(values)) for name, values in data.items()]
    else:
        named = _columns_of(data)
    lengths = {len(cells) for _, cells in named}
    count = max(lengths - {1}, default=1) if named else 0 if isinstance(data, Mapping) else len(data)
    if lengths - {1, count}:
        refuse(
            message(
                "records.uneven_columns", "the columns differ in length: {lengths}", lengths=sorted(lengths)
            )
        )
    columns = [cells if len(cells) == count else np.repeat(cells, count) for _, cells in named]
    return Block("", [str(name) for name, _ in named], columns, np.arange(1, count + 1))


def _columns_of(records: Any) -> list[tuple[Any, Cells]]:
    if not isinstance(records, list | tuple):
        refuse(message("records.not_a_list", "a list of objects is expected, one for each row"))
    for row, record in enumerate(records, 1):
        if not isinstance(record, Mapping):
            refuse(message("records.not_an_object", "an object of names and values is expected"), row=row)
    names = dict.fromkeys(name for record in records for name in record)
    check_size(len(records), len(names))
    return [(name, objects(_cell(record.get(name)) for record in records)) for name in names]


def _cells(values: Any) -> Cells:
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        return objects([_cell(values)])
    if isinstance(values, np.ndarray | pd.Series | pd.Index):
        values = np.atleast_1d(values) if isinstance(values, np.ndarray) else values
        if isinstance(values.dtype, pd.StringDtype):
            return values.to_numpy(object, na_value="")
        if values.ndim == 1 and values.dtype.kind in "iuf" and isinstance(values.dtype, np.dtype):
            return np.asarray(values)
        if values.ndim == 1:
            try:
                codes, distinct = pd.factorize(values) if values.dtype != object else (None, values)
            except TypeError:
                codes, distinct = None, values
            cells = objects([*map(_cell, distinct), ""])
            return cells[:-1] if codes is None else cells[codes]
    return objects(map(_cell, values))


def _cell(value: Any) -> Any:
    if type(value) is str:
        return value
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)
    elif isinstance(value, np.generic):
        value = value.item()
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        # A long id keeps its digits, and a huge number does not overflow.
        return value if abs(value) < 1e15 else str(value)
    if isinstance(value, float | Decimal):
        return "" if value != value else float(value)
    if isinstance(value, datetime.date):
        return value
    return str(value) if isinstance(value, str) or not isinstance(value, Iterable) else _NESTED
