"""Whole columns to and from PostgreSQL in its binary format, which is exact and needs no escaping."""

import struct
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import psycopg
from django.db import DataError, connection
from psycopg.adapt import Dumper, Transformer
from psycopg.pq import Format

from assessment.inputs.quantity import Kind, Quantity

_NULL = struct.pack(">i", -1)
_COPY_HEADER, _COPY_TRAILER = b"PGCOPY\n\xff\r\n\0" + bytes(8), struct.pack(">h", -1)
_ARRAY_HEADER = struct.Struct(">iiIii")
_EPOCH = np.datetime64("2000-01-01")
_WIDTHS = {
    "boolean": "?",
    "smallint": ">i2",
    "integer": ">i4",
    "bigint": ">i8",
    "double precision": ">f8",
    "date": ">i4",
    "timestamp with time zone": ">i8",
}
_READ_AS = {"bool": bool, "int2": np.int64, "int4": np.int64, "int8": np.int64, "float8": float}
_BITS = 63
_ROWS_AT_ONCE = 1000
"""The server stores one part while the next is packed."""


def _type(field: Any) -> str:
    name = str(field.db_type(connection))
    return "text" if name.startswith("varchar") else name


def _numbers(kind: str, values: pd.Series) -> np.ndarray:
    if kind == "date":
        return (values.to_numpy("datetime64[D]") - _EPOCH).astype(np.int64)
    if kind.startswith("timestamp"):
        moments = pd.to_datetime(values, utc=True, cache=False).to_numpy("datetime64[us]")
        return (moments - _EPOCH).astype(np.int64)
    if kind in ("boolean", "double precision"):
        return values.to_numpy(np.dtype(_WIDTHS[kind]).newbyteorder("="))
    whole, limits = values.to_numpy(np.int64), np.iinfo(_WIDTHS[kind])
    if whole.size and not (limits.min <= whole.min() and whole.max() <= limits.max):
        raise DataError(f"{values.name} is out of range for {kind}")
    return whole


def _sized(kind: str, value: Any) -> bytes:
    # A jsonb is its version number and its text.
    content = value if kind == "bytea" else b"\1" * (kind == "jsonb") + str(value).encode()
    return len(content).to_bytes(4) + bytes(content)


def _cells(kind: str, values: pd.Series) -> list[bytes]:
    """Encodes each value after its length, which is the form that both COPY and arrays use."""
    if kind in ("text", "bytea", "jsonb"):
        texts = values.tolist()
        known = {text: _sized(kind, text) if isinstance(text, str | bytes) else None for text in set(texts)}
        return [known[text] or (_NULL if pd.isna(text) else _sized(kind, text)) for text in texts]
    given = pd.notna(values.array)
    whole = given.all()
    numbers = _numbers(kind, values if whole else values[given])
    packed = np.empty(len(numbers), [("size", ">i4"), ("value", _WIDTHS[kind])])
    packed["size"], packed["value"] = packed.itemsize - 4, numbers
    cells = packed.view(f"V{packed.itemsize}")
    if not whole:
        sparse = np.empty(len(values), object)
        sparse.fill(_NULL)
        sparse[given] = cells.astype(object)
        cells = sparse
    return list(cells.tolist())


def _copied(model: Any, frame: pd.DataFrame) -> Iterator[bytes]:
    columns = [[struct.pack(">h", frame.shape[1])] * len(frame)]
    columns += [_cells(_type(model._meta.get_field(name)), frame[name]) for name in frame]
    for start in range(0, len(frame), _ROWS_AT_ONCE):
        rows = zip(*(column[start : start + _ROWS_AT_ONCE] for column in columns), strict=True)
        yield b"".join(map(b"".join, rows))


def copy_in(model: Any, target: str, parts: Iterator[pd.DataFrame]) -> None:
    with connection.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN (FORMAT binary)") as copy:
        for block in chain([_COPY_HEADER], *(_copied(model, part) for part in parts), [_COPY_TRAILER]):
            copy.write(block)


class _AsPacked(Dumper):
    """Sends bytes as they are, for the statement's cast to give them a type."""

    format = Format.BINARY

    def dump(self, obj: bytes) -> bytes:
        return obj


def _cursor() -> psycopg.Cursor[Any]:
    """Django's own cursors put parameters into the statement's text, and cannot fetch in binary."""
    connection.ensure_connection()
    connection.validate_no_broken_transaction()
    cursor = psycopg.Cursor(connection.connection)
    cursor.adapters.register_dumper(bytes, _AsPacked)
    return cursor


def update(model: Any, frame: pd.DataFrame) -> None:
    names = [connection.ops.quote_name(name) for name in frame]
    kinds = [_type(model._meta.get_field(name)) for name in frame]
    arrays = [
        _ARRAY_HEADER.pack(1, 1, psycopg.postgres.types[kind].oid, len(frame), 1)
        + b"".join(_cells(kind, frame[name]))
        for name, kind in zip(frame, kinds, strict=True)
    ]
    settings = ", ".join(f"{name} = given.{name}" for name in names if name != '"id"')
    with _cursor() as cursor:
        # The range keeps the planner from reading the whole table.
        cursor.execute(
            f"UPDATE {model._meta.db_table} t SET {settings} "
            f"FROM unnest({', '.join(f'%b::{kind}[]' for kind in kinds)}) AS given ({', '.join(names)}) "
            f"WHERE t.id = given.id AND t.id BETWEEN {int(frame['id'].min())} AND {int(frame['id'].max())}",
            arrays,
        )


def _is_given(column: str, quantity: Quantity) -> str:
    return f"{column} IS DISTINCT FROM ''" if quantity.dtype == "object" else f"{column} IS NOT NULL"


def _gathered(column: str, quantity: Quantity | None) -> str:
    """Gathers a whole column into one array.

    A quantity's blanks, which are most of its cells, are left out.
    """
    if quantity is None:
        return f"array_agg({column})"
    value = f"{column} - DATE '1970-01-01'" if quantity.kind is Kind.DATE else column
    return f"array_agg({value}) FILTER (WHERE {_is_given(column, quantity)})"


def _array(packed: bytes | None) -> np.ndarray:
    if packed is None:
        return np.empty(0, object)
    _, has_null, oid, count, _ = _ARRAY_HEADER.unpack_from(packed)
    kind = psycopg.postgres.types[oid]
    if kind.name in _READ_AS and not has_null:
        cells = np.frombuffer(
            packed, [("size", ">i4"), ("value", _WIDTHS[kind.regtype])], offset=_ARRAY_HEADER.size
        )
        return cells["value"].astype(_READ_AS[kind.name])
    loader = Transformer(connection.connection).get_loader(kind.array_oid, Format.BINARY)
    return np.fromiter(loader.load(packed), object, count)


def _spread(values: np.ndarray, given: np.ndarray, quantity: Quantity) -> np.ndarray:
    column = np.empty(len(given), object if quantity.dtype == "object" else float)
    column.fill("" if quantity.dtype == "object" else np.nan)
    column[given] = values
    return column.astype("datetime64[D]") if quantity.kind is Kind.DATE else column


def read_columns(sql: str, parameters: Sequence[Any], kinds: Sequence[Quantity | None]) -> list[np.ndarray]:
    """Reads the query's columns in its order of rows, each typed as its quantity if it has one."""
    names = [f"c{position}" for position in range(len(kinds))]
    # A bit for each cell of a row says whether it is given.
    bits: list[list[str]] = [["0::bigint"] for _ in range(0, len(kinds), _BITS)]
    for position, kind in enumerate(kinds):
        if kind:
            given, bit = _is_given(names[position], kind), 1 << position % _BITS
            bits[position // _BITS].append(f"CASE WHEN {given} THEN {bit}::bigint ELSE 0::bigint END")
    arrays = [*map(_gathered, names, kinds), *(f"array_agg({' + '.join(word)})" for word in bits)]
    query = connection.ops.compose_sql(sql, parameters)  # type: ignore[attr-defined]
    with _cursor() as cursor:
        cursor.execute(
            f"SELECT {', '.join(f'array_send({array})' for array in arrays)} "
            f"FROM ({query}) AS found ({', '.join(names)})",
            binary=True,
        )
        columns = list(map(_array, cursor.fetchall()[0]))
    words = [word.astype(np.int64) for word in columns[len(kinds) :]]
    return [
        _spread(values, words[position // _BITS] >> position % _BITS & 1 == 1, kind) if kind else values
        for position, (values, kind) in enumerate(zip(columns, kinds, strict=False))
    ]
