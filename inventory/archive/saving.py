"""Writes an archive while the service runs."""

import base64
import json
import os
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from assessment.inputs.problems import InputError, Problem
from assessment.version import VERSION
from inventory.archive.layout import FORMAT, MANIFEST, archived_models, entry_of
from inventory.archive.named_files import FILE_COLUMNS, NamedFile, faults_in, listed, named_in

_PAGE = 10_000


@contextmanager
def _snapshot() -> Iterator[None]:
    """Holds one view of the database without blocking writers, as Django's transactions would on SQLite."""
    with connection.cursor() as cursor:
        cursor.execute(
            "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
            if connection.vendor == "postgresql"
            else "BEGIN DEFERRED"
        )
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _plain(value: Any) -> str:
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _write_table(archive: zipfile.ZipFile, model: Any) -> dict[str, Any]:
    names = [field.attname for field in model._meta.concrete_fields]
    rows, key, count = (
        model._base_manager.order_by("pk").values_list(*names),
        names.index(model._meta.pk.attname),
        0,
    )
    with archive.open(entry_of(model), "w", force_zip64=True) as entry:
        page = list(rows[:_PAGE])
        while page:
            entry.write("".join(json.dumps(row, default=_plain) + "\n" for row in page).encode())
            count += len(page)
            page = list(rows.filter(pk__gt=page[-1][key])[:_PAGE])
    return {"columns": names, "rows": count}


def _named_files() -> Iterator[NamedFile]:
    for table, columns in FILE_COLUMNS.items():
        names = ["id", *columns]
        yield from named_in(table, names, apps.get_model(table)._base_manager.values_list(*names))


def _write_files(archive: zipfile.ZipFile, media: Path) -> list[str]:
    paths = [found.relative_to(media) for found in sorted(media.rglob("*")) if found.is_file()]
    names = [name.as_posix() for name in paths if not any(part.startswith(".") for part in name.parts)]
    for name in names:
        archive.write(media / name, f"files/{name}")
    return names


def _write(archive: zipfile.ZipFile, allow_missing: bool) -> dict[str, Any]:
    media = Path(settings.MEDIA_ROOT)
    with _snapshot():
        tables = {model._meta.label_lower: _write_table(archive, model) for model in archived_models(apps)}
        named = list(_named_files())
    # A file is stored before its row and never changes, so none that those rows name is missed.
    names = _write_files(archive, media)
    faults = faults_in(named, lambda name: archive.open(f"files/{name}"))
    if faults and not allow_missing:
        advice = (
            "No backup was made. Check that HOLDFAST_DATA_DIR is the service's own data folder. "
            "If the files are lost for good, --allow-missing-files saves everything else."
        )
        raise InputError([Problem(f"{listed(faults)}\n{advice}", str(media))])
    manifest = {
        "format": FORMAT,
        "version": VERSION,
        "migrations": MigrationLoader(connection).graph.leaf_nodes(),
        "tables": tables,
        "files": names,
        "faults": faults,
    }
    archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return manifest


def save_archive(path: Path, allow_missing: bool = False) -> dict[str, Any]:
    """Gives the manifest. The file appears only once it is whole.

    Raises InputError if a file that a row names is missing or damaged, unless that is allowed.
    """
    draft = path.with_name(f".{path.name}.part")
    try:
        draft.touch(mode=0o600)
        with draft.open("w+b") as file:
            with zipfile.ZipFile(
                file, "w", zipfile.ZIP_DEFLATED, compresslevel=3, strict_timestamps=False
            ) as archive:
                manifest = _write(archive, allow_missing)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return manifest
