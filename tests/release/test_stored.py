"""What release 0.3.0 stored opens whole: its backup, and a data folder that stands at migration 0010.

`frozen/installation.zip` holds that folder, with the addresses that opened and what the API answered. The
data are synthetic: the backup's, with repairs, more imports, a report on the portfolio and waiting jobs.
"""

import base64
import datetime
import hashlib
import json
import sqlite3
import zipfile
from contextlib import closing
from types import SimpleNamespace

import pytest

from tests.release.support import BACKUP, FROZEN, python

CHECKS = ("anchorage", "crack", "flexure", "ductility", "restraint", "corrosion")
REMADE = ("django_", "sqlite_", "auth_permission", "axes_")
REPACKED = ("inventory_memberforecast", "inventory_forecastsum")
"""Their blobs may be packed anew, so the API's answers show that they still mean the same."""


def opened(way, folder):
    with zipfile.ZipFile(FROZEN / "installation.zip") as archive:
        archive.extractall(folder / "released")
        if way == "upgrade":
            archive.extractall(folder)
    frozen = folder / "released" / f"{way}.json"
    python("-m", "tests.release.installation", way, frozen, folder, data=folder / "data")
    seen = json.loads((folder / "seen.json").read_text())
    return SimpleNamespace(folder=folder, released=json.loads(frozen.read_text()), **seen)


@pytest.fixture(scope="module")
def restored(tmp_path_factory):
    return opened("restore", tmp_path_factory.mktemp("restored"))


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    return opened("upgrade", tmp_path_factory.mktemp("upgraded"))


@pytest.fixture(params=["restored", "upgraded"])
def either(request):
    return request.getfixturevalue(request.param)


def tables_in(path):
    with closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        names = [row[0] for row in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        return {
            name: [dict(row) for row in database.execute(f'SELECT * FROM "{name}" ORDER BY rowid')]
            for name in names
            if not name.startswith(REMADE)
        }


def as_archived(stored, archived):
    """Turns a value of SQLite's into the form that a backup gives it."""
    if isinstance(stored, bytes):
        return base64.b64encode(stored).decode()
    if isinstance(archived, dict | list):
        return json.loads(stored)
    if isinstance(archived, str) and archived.endswith("+00:00"):
        return str(datetime.datetime.fromisoformat(stored).replace(tzinfo=datetime.UTC))
    return stored


def assert_rows_kept(released, now, convert=lambda stored, released: stored):
    assert len(released["inventory_inspection"]) >= 40
    for table, rows in released.items():
        for old, new in zip(rows, now[table], strict=True):
            kept = [name for name in old if not (table in REPACKED and name in blobs(old, new))]
            assert {name: convert(new[name], old[name]) for name in kept} == {n: old[n] for n in kept}, table


def blobs(old, new):
    """The columns of a forecast that are packed, or that have been replaced."""
    return {name for name in old if name not in new or isinstance(new[name], bytes)}


def differences(old, new, place):
    """Says where an answer no longer holds what it held. It may hold more fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name in old.keys() - {"stale", "pending"}:
            yield from differences(old[name], new.get(name, "nothing"), f"{place} {name}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{place} {index}")
    elif new != (pytest.approx(old) if isinstance(old, float) else old):
        yield f"{place}: {old!r} has become {new!r}"


def test_every_row_of_the_backup_is_restored(restored):
    with zipfile.ZipFile(BACKUP) as archive:
        released = {
            name.replace(".", "_"): [
                dict(zip(table["columns"], json.loads(line), strict=True))
                for line in archive.read(f"tables/{name}.jsonl").splitlines()
            ]
            for name, table in json.loads(archive.read("manifest.json"))["tables"].items()
        }
    assert_rows_kept(released, tables_in(restored.folder / "opened.sqlite3"), as_archived)


def test_every_row_survives_the_migrations(upgraded):
    released = tables_in(upgraded.folder / "released" / "data" / "holdfast.sqlite3")
    assert released["inventory_job"]
    assert_rows_kept(released, tables_in(upgraded.folder / "opened.sqlite3"))


def test_every_file_is_whole(either):
    files = [path for path in (either.folder / "data").rglob("*") if path.is_file()]
    assert len(either.released["files"]) >= 8
    assert set(either.released["files"]) <= {hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


def test_every_page_download_and_api_route_opens(either):
    assert len(either.before) > 80
    assert {address: status for address, status in either.before.items() if status != 200} == {}


def test_stored_results_forecasts_and_plans_read_as_they_did(either):
    assert list(differences(either.released["answers"], either.answers, "")) == []


def test_everything_still_opens_after_a_new_run(upgraded):
    assert {address: status for address, status in upgraded.after.items() if status != 200} == {}


def test_the_next_report_lists_only_members_that_changed(upgraded):
    def changed(old, new):
        statuses = ["status", *(f"{check}_status" for check in CHECKS)]
        worse = old["status"] == "fail" and (new["utilisation"] or 0) > 1.1 * old["utilisation"]
        return worse or any(old[name] != new[name] for name in statuses)

    really = sum(changed(old, new) for old, new in zip(upgraded.then, upgraded.now, strict=True))
    assert upgraded.report["state"] == "done"
    assert sum(upgraded.report["changes"].values()) <= really < len(upgraded.now)


def test_an_upload_that_was_only_previewed_can_be_stored(upgraded):
    assert [(row["member"], row["mass_loss_pct"]) for row in upgraded.committed] == [("G2", 4.5)]
