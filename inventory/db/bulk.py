"""Moves whole frames in and out of the database, past the cost of model instances."""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from django.core.exceptions import EmptyResultSet
from django.db import DataError, connection, models
from django.db.models.expressions import RawSQL

from assessment.inputs.frames import frame_from
from assessment.inputs.quantity import Kind, Quantity
from inventory.db import postgres

BATCH = 20_000
"""Below SQLite's limit on the parameters of one statement."""


def batches(values: Sequence[Any], size: int = BATCH) -> Iterator[Any]:
    return (values[start : start + size] for start in range(0, len(values), size))


def quoted(names: Iterable[str]) -> str:
    return ", ".join(map(connection.ops.quote_name, names))


def among(lookup: str, ids: Iterable[int]) -> models.Q:
    """Filters as `lookup__in=ids` does, for any number of ids.

    It is far quicker to compile and plan when there are thousands.
    """
    distinct = np.sort(pd.unique(np.fromiter(ids, np.int64)))
    if not len(distinct):
        return models.Q(**{f"{lookup}__in": []})
    low, high = int(distinct[0]), int(distinct[-1])
    within = models.Q(**{f"{lookup}__gte": low, f"{lookup}__lte": high})
    if high - low + 1 == len(distinct):
        return within
    listed = ",".join(map(str, distinct.tolist()))
    if connection.vendor == "postgresql":
        return within & models.Q(
            **{f"{lookup}__in": RawSQL("SELECT unnest(%s::bigint[])", [f"{{{listed}}}"])}
        )
    return models.Q(**{f"{lookup}__in": RawSQL("SELECT value FROM json_each(%s)", [f"[{listed}]"])})


def _columns(queryset: models.QuerySet, kinds: Sequence[Quantity | None]) -> Iterable[np.ndarray]:
    try:
        sql, parameters = queryset.query.sql_with_params()
    except EmptyResultSet:
        return np.empty((len(kinds), 0), object)
    if connection.vendor == "postgresql":
        with connection.wrap_database_errors:
            return postgres.read_columns(sql, parameters, kinds)
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        rows = cursor.fetchall()
    return np.array(rows, dtype=object).reshape(len(rows), len(kinds)).T


def read_frame(queryset: models.QuerySet, quantities: Sequence[Quantity] = (), **others: str) -> pd.DataFrame:
    """Reads the quantities into a frame, typed as in a checked frame.

    `others` adds columns, each as name=lookup.
    """
    lookups = [*others.values(), *(quantity.name for quantity in quantities)]
    cells = list(_columns(queryset.values_list(*lookups), [*[None] * len(others), *quantities]))
    frame: dict[str, Any] = {
        name: pd.Series(values).infer_objects() for name, values in zip(others, cells, strict=False)
    }
    for quantity, values in zip(quantities, cells[len(others) :], strict=True):
        if quantity.kind is Kind.DATE:
            frame[quantity.name] = pd.to_datetime(values).as_unit("s").to_numpy()
        elif quantity.numeric:
            frame[quantity.name] = values.astype(float, copy=False)
        else:
            frame[quantity.name] = values.astype(object, copy=False)
    return frame_from(frame, pd.RangeIndex(len(cells[0])))


def _integers(field: Any, values: pd.Series) -> np.ndarray:
    """Refuses what the column cannot hold, since some versions of psycopg would drop its high bits."""
    cells, kind = values.to_numpy(np.int64), getattr(field, "target_field", field).get_internal_type()
    least, most = connection.ops.integer_field_range(kind)
    if len(cells) and not least <= cells.min() <= cells.max() <= most:
        raise DataError(f"a value of {field.name} is out of range")
    return cells


def _cells(field: Any, values: pd.Series) -> list[Any]:
    blank = values.isna().to_numpy()
    if isinstance(field, models.DateTimeField):
        cells = values.map(
            {
                when: connection.ops.adapt_datetimefield_value(when.to_pydatetime())
                for when in values.dropna().unique()
            }
        ).to_numpy(object)
    elif isinstance(field, models.DateField):
        cells = values.to_numpy("datetime64[D]")
    elif isinstance(field, models.IntegerField | models.ForeignKey):
        cells = _integers(field, values.where(~blank, 0))
    elif isinstance(field, models.BooleanField):
        cells = values.where(~blank, False).to_numpy(bool)
    elif isinstance(field, models.FloatField):
        cells = values.to_numpy(float, na_value=np.nan)
    else:
        cells = values.to_numpy()
    if blank.any():
        cells = cells.astype(object)
        cells[blank] = None
    return cells.tolist()


def _by_column(model: Any, frame: pd.DataFrame) -> dict[str, list[Any]]:
    return {name: _cells(model._meta.get_field(name), frame[name]) for name in frame}


def _rows(model: Any, frame: pd.DataFrame) -> Any:
    for part in batches(frame):
        yield from zip(*_by_column(model, part).values(), strict=True)


def _says_nothing(field: Any, values: pd.Series) -> bool:
    """Tells whether the column can be left to the table's default."""
    first = values.iloc[0]
    if pd.isna(first):
        return bool(values.isna().all())
    return bool(field.db_default == first == "" and set(values.tolist()) == {""})


def insert_frame(model: Any, frame: pd.DataFrame) -> None:
    """Inserts a frame whose columns are the table's. NaN and NaT become NULL."""
    if frame.empty:
        return
    frame = frame[[name for name in frame if not _says_nothing(model._meta.get_field(name), frame[name])]]
    target = f"{model._meta.db_table} ({quoted(frame)})"
    if connection.vendor == "postgresql":
        with connection.wrap_database_errors:
            postgres.copy_in(target, [model._meta.get_field(name) for name in frame], _rows(model, frame))
        return
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {target} VALUES ({', '.join(['%s'] * frame.shape[1])})", _rows(model, frame)
        )


def update_frame(model: Any, frame: pd.DataFrame) -> None:
    """Sets the frame's columns in the rows that its column `id` names, each of them once."""
    if connection.vendor == "postgresql":
        with connection.wrap_database_errors:
            for part in batches(frame):
                postgres.update(model, _by_column(model, part))
        return
    names = [name for name in frame if name != "id"]
    settings = ", ".join(f"{quoted([name])} = %s" for name in names)
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {model._meta.db_table} SET {settings} WHERE id = %s", _rows(model, frame[[*names, "id"]])
        )


def lock(name: str) -> None:
    """Takes a named lock until the transaction ends. SQLite needs none, since it has one writer at a time."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [zlib.crc32(name.encode())])
