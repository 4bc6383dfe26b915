"""Does a fixture's costly step once, and gives later tests the rows that it left."""

import datetime

import pytest
from django.apps import apps
from django.conf import settings
from django.db import connection, transaction

_MADE_BY_MIGRATING = ("auth_permission", "django_content_type")
_outcomes = {}


def _rows_by_table():
    tables = {model._meta.db_table for model in apps.get_models(include_auto_created=True)}
    in_use = " UNION ALL ".join(
        f"SELECT '{table}' WHERE EXISTS (SELECT 1 FROM {table})"
        for table in sorted(tables.difference(_MADE_BY_MIGRATING))
    )
    found = {}
    with connection.cursor() as cursor:
        cursor.execute(in_use)
        for (table,) in cursor.fetchall():
            cursor.execute(f"SELECT * FROM {table} ORDER BY 1")
            found[table] = cursor.fetchall()
    return found


def _change_rows(before, after):
    # Foreign keys are checked when the transaction ends, so the tables can go in any order.
    with transaction.atomic(), connection.cursor() as cursor:
        for table in before.keys() | after.keys():
            rows = after.get(table)
            if rows != before.get(table):
                cursor.execute(f"DELETE FROM {table}")
                if rows:
                    cursor.executemany(
                        f"INSERT INTO {table} VALUES ({', '.join(['%s'] * len(rows[0]))})", rows
                    )


@pytest.fixture
def replay(db, time_machine):
    """Calls `step(*records)`, whose only effect must be on the database: it may store no file.

    If the step has met the same rows, time and settings before, its rows are written instead. Patches are
    not noticed, so a test that patches what the step calls must call it directly.
    """

    def replay(step, *records):
        before, started = _rows_by_table(), datetime.datetime.now(datetime.UTC)
        state = step, repr(sorted(before.items())), started, settings.AUTO_FORECAST, settings.CHUNK_SIZE
        if state in _outcomes:
            after, taken = _outcomes[state]
            _change_rows(before, after)
            time_machine.shift(taken)
            for each in records:
                each.refresh_from_db()
        else:
            step(*records)
            _outcomes[state] = _rows_by_table(), datetime.datetime.now(datetime.UTC) - started

    return replay
