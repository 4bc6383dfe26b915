"""Adds many plain columns in one step of a migration.

Django rebuilds the related models, and on SQLite the table, for each field that it adds.
"""

from collections.abc import Iterable
from itertools import groupby
from typing import Any

from django.db import migrations
from django.db.migrations.operations.base import Operation


class AddColumns(Operation):
    def __init__(self, additions: list[migrations.AddField]) -> None:
        self.additions = additions

    def describe(self) -> str:
        return f"Add {len(self.additions)} columns"

    def state_forwards(self, app_label: str, state: Any) -> None:
        for addition in self.additions:
            state.models[app_label, addition.model_name_lower].fields[addition.name] = addition.field
        state.reload_models({(app_label, each.model_name_lower) for each in self.additions}, delay=True)

    def _columns(self, app_label: str, state: Any) -> Iterable[tuple[Any, Any]]:
        for addition in self.additions:
            model = state.apps.get_model(app_label, addition.model_name)
            yield model, model._meta.get_field(addition.name)

    def database_forwards(self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any) -> None:
        quote = schema_editor.quote_name
        for model, field in self._columns(app_label, to_state):
            definition, values = schema_editor.column_sql(model, field)
            statement = (
                f"ALTER TABLE {quote(model._meta.db_table)} ADD COLUMN {quote(field.column)} {definition}"
            )
            schema_editor.execute(statement, values or None)

    def database_backwards(self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any) -> None:
        quote = schema_editor.quote_name
        for model, field in self._columns(app_label, from_state):
            schema_editor.execute(
                f"ALTER TABLE {quote(model._meta.db_table)} DROP COLUMN {quote(field.column)}"
            )


def _is_plain(operation: Operation) -> bool:
    """A plain column needs no index or constraint, and the database can fill it for the rows on file."""
    if not isinstance(operation, migrations.AddField):
        return False
    field: Any = operation.field
    filled = field.has_db_default() or (field.null and not field.has_default())
    checked = field.get_internal_type().startswith(("Positive", "JSON"))
    return bool(filled) and not (checked or field.is_relation or field.db_index or field.unique)


def together(operations: list[Any]) -> list[Operation]:
    """Joins each run of plain columns into one operation."""
    joined: list[Operation] = []
    for plain, run in groupby(operations, _is_plain):
        steps = list(run)
        joined += [AddColumns(steps)] if plain else steps
    return joined
