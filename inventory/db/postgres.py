"""Many rows to and from PostgreSQL. They are read as whole columns, in half the time that rows take."""

import struct
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import psycopg
from django.db import connection
from psycopg.adapt import Transformer
from psycopg.pq import Format

from assessment.inputs.quantity import Kind, Quantity

_ARRAY_HEADER = struct.Struct(">iiIii")
_SENT_AS = {"bool": "?", "int2": ">i2", "int4": ">i4", "int8": ">i8", "float8": ">f8"}
_READ_AS = {"bool": bool, "int2": np.int64, "int4": np.int64, "int8": np.int64, "float8": float}
_BITS = 63


def _type(field: Any) -> str:
    name = str(field.db_type(connection))
    return "text" if name.startswith("varchar") else name


def copy_in(target: str, fields: Sequence[Any], rows: Iterable[Sequence[Any]]) -> None:
    """Sends the rows in binary, which spares both ends the digits of every number."""
    with connection.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN (FORMAT binary)") as copy:
        copy.set_types([_type(field) for field in fields])
        for row in rows:
            copy.write_row(row)


def _cursor() -> psycopg.Cursor[Any]:
    """Django's own cursors put parameters into the statement's text, and cannot fetch in binary."""
    connection.ensure_connection()
    connection.validate_no_broken_transaction()
    return psycopg.Cursor(connection.connection)


def update(model: Any, columns: Mapping[str, list[Any]]) -> None:
    names = [connection.ops.quote_name(name) for name in columns]
    arrays = ", ".join(f"%s::{_type(model._meta.get_field(name))}[]" for name in columns)
    settings = ", ".join(f"{name} = given.{name}" for name in names if name != '"id"')
    with _cursor() as cursor:
        # The range keeps the planner from reading the whole table.
        cursor.execute(
            f"UPDATE {model._meta.db_table} t SET {settings} "
            f"FROM unnest({arrays}) AS given ({', '.join(names)}) "
            f"WHERE t.id = given.id AND t.id BETWEEN {min(columns['id']):d} AND {max(columns['id']):d}",
            list(columns.values()),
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
            packed, [("size", ">i4"), ("value", _SENT_AS[kind.name])], offset=_ARRAY_HEADER.size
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
