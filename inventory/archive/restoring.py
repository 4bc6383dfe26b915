"""Loads an archive, of this release or an earlier one, into an empty installation."""

import json
import shutil
import zipfile
import zlib
from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from typing import Any, NoReturn

from django.conf import settings
from django.core.management.color import no_style
from django.db import IntegrityError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

from assessment.inputs.problems import InputError, Problem
from inventory.archive.layout import FORMAT, MANIFEST, archived_models, entry_of
from inventory.archive.named_files import FILE_COLUMNS, NamedFile, faults_in, listed, named_in
from inventory.db.bulk import quoted
from inventory.db.migrating import migrate


def _refuse(cause: str, path: Path) -> NoReturn:
    raise InputError([Problem(cause, str(path))])


def _in_use() -> bool:
    with connection.cursor() as cursor:
        for table in {"inventory_organisation", "auth_user"} & set(connection.introspection.table_names()):
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchone():
                return True
    return False


def _tables_as_they_were(targets: list[tuple[str, str]]) -> Any:
    """Migrates the empty database to the archive's state, and gives the models of that state."""
    for target in targets:
        MigrationExecutor(connection).migrate([target])
    return MigrationExecutor(connection).loader.project_state(targets).apps


def _load_table(archive: zipfile.ZipFile, model: Any, described: dict[str, Any]) -> int:
    fields = [model._meta.get_field(name) for name in described["columns"]]
    plain = (models.IntegerField, models.FloatField, models.TextField, models.CharField, models.ForeignKey)
    converted = [(index, field) for index, field in enumerate(fields) if not isinstance(field, plain)]
    insert = f"INSERT INTO {quoted([model._meta.db_table])} ({quoted(field.column for field in fields)})"
    count = 0
    with archive.open(entry_of(model)) as entry, connection.cursor() as cursor:
        while rows := [json.loads(line) for line in islice(entry, 10_000)]:
            for row in rows:
                for index, field in converted:
                    row[index] = field.get_db_prep_save(field.to_python(row[index]), connection)
            cursor.executemany(f"{insert} VALUES ({', '.join(['%s'] * len(fields))})", rows)
            count += len(rows)
    return count


def _file_faults(archive: zipfile.ZipFile, manifest: dict[str, Any]) -> list[str]:
    """Looks only at the files that the manifest lists, since no others are restored."""
    named: list[NamedFile] = []
    for table, described in manifest["tables"].items():
        if table in FILE_COLUMNS:
            with archive.open(f"tables/{table}.jsonl") as entry:
                named += named_in(table, described["columns"], map(json.loads, entry))
    entries = {name: f"files/{name}" for name in manifest["files"]}
    return faults_in(named, lambda name: archive.open(entries[name]))


def _load_files(archive: zipfile.ZipFile, names: list[str], path: Path, undo: ExitStack) -> None:
    media = Path(settings.MEDIA_ROOT).resolve()
    for name in names:
        target = (media / name).resolve()
        if not target.is_relative_to(media):
            _refuse(f"it names a file outside the data folder: {name}", path)
        target.parent.mkdir(parents=True, exist_ok=True)
        if not target.exists():
            undo.callback(target.unlink, missing_ok=True)
        with archive.open(f"files/{name}") as source, target.open("wb") as copy:
            shutil.copyfileobj(source, copy)


def _load(archive: zipfile.ZipFile, manifest: dict[str, Any], tables: list[Any], path: Path) -> None:
    """Stores every row and file, or none."""
    held = set(archive.namelist())
    with ExitStack() as undo:
        with transaction.atomic():
            for model in tables:
                described = manifest["tables"][model._meta.label_lower]
                if _load_table(archive, model, described) != described["rows"]:
                    _refuse(f"rows of {model._meta.label_lower} are missing", path)
            _load_files(archive, [name for name in manifest["files"] if f"files/{name}" in held], path, undo)
            with connection.cursor() as cursor:
                for statement in connection.ops.sequence_reset_sql(no_style(), tables):
                    cursor.execute(statement)
        undo.pop_all()


def _restore(archive: zipfile.ZipFile, path: Path, allow_missing: bool) -> dict[str, Any]:
    manifest: dict[str, Any] = json.loads(archive.read(MANIFEST))
    targets = [(app, name) for app, name in manifest["migrations"] if app in ("auth", "inventory")]
    if manifest["format"] > FORMAT or not set(targets) <= set(
        MigrationExecutor(connection).loader.graph.nodes
    ):
        _refuse(f"it is from a later Holdfast ({manifest['version']}); upgrade first", path)
    if damaged := archive.testzip():
        _refuse(f"it is damaged at {damaged}", path)
    if _in_use():
        _refuse("this installation holds data; restore into an empty HOLDFAST_DATA_DIR and database", path)
    manifest["faults"] = _file_faults(archive, manifest)
    if manifest["faults"] and not allow_missing:
        advice = "Nothing was restored. Use another backup, or --allow-missing-files to restore the rest."
        _refuse(f"{listed(manifest['faults'])}\n{advice}", path)
    _load(archive, manifest, archived_models(_tables_as_they_were(targets)), path)
    migrate()
    return manifest


def restore_archive(path: Path, allow_missing: bool = False) -> dict[str, Any]:
    """Gives the manifest. The rows and files are stored all together or not at all.

    Raises InputError if a file that a row names is missing or damaged, unless that is allowed.
    """
    try:
        with zipfile.ZipFile(path) as archive:
            return _restore(archive, path, allow_missing)
    except (zipfile.BadZipFile, zlib.error, KeyError, json.JSONDecodeError, IntegrityError):
        _refuse("it is not a whole Holdfast backup", path)
