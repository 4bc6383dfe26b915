"""An empty SQLite database that is migrated once for each state of the migrations, and then copied."""

import hashlib
import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

import pytest

from inventory.system.file_lock import file_lock
from tests.support.paths import ROOT

_CACHE = ROOT / ".pytest_cache" / "migrated"


def _state():
    sources = [path.read_bytes() for path in sorted((ROOT / "inventory" / "migrations").glob("*.py"))]
    packages = [version(name).encode() for name in ("django", "django-axes")]
    return hashlib.sha256(b"".join([*sources, *packages])).hexdigest()[:16]


def _migrate(target):
    env = {
        name: value
        for name, value in os.environ.items()
        if name not in ("DATABASE_URL", "DJANGO_SETTINGS_MODULE")
    }
    with tempfile.TemporaryDirectory() as folder:
        env |= {"HOLDFAST_DATA_DIR": folder, "PYTHONPATH": str(ROOT)}
        subprocess.run(
            [sys.executable, "-m", "config", "migrate", "-v0", "--skip-checks"], env=env, check=True
        )
        with closing(sqlite3.connect(Path(folder) / "holdfast.sqlite3")) as database:
            database.execute("VACUUM INTO ?", [f"{folder}/whole"])
        shutil.move(f"{folder}/whole", target)


def copy_migrated(target):
    made = _CACHE / f"{_state()}.sqlite3"
    _CACHE.mkdir(parents=True, exist_ok=True)
    with file_lock(_CACHE / "lock"):
        if not made.exists():
            _migrate(made)
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(made, target)


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_modify_db_settings, django_db_use_migrations):
    """Lets Django find its SQLite test database ready. On PostgreSQL it migrates a new one."""
    from django.conf import settings

    database = settings.DATABASES["default"]
    copied = "sqlite" in database["ENGINE"] and django_db_use_migrations
    if copied:
        copy_migrated(Path(database["TEST"]["NAME"]))
    return copied
