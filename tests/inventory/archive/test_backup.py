import json
import zipfile

import pytest

from tests.support.paths import ROOT

STORED = sorted((ROOT / "tests" / "stored").glob("*.zip"), key=lambda path: [*map(int, path.stem.split("."))])
"""The backups of a small SQLite installation of each release."""


def contents(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def restored_and_saved(site, backup, name):
    site.run("restore", str(backup))
    site.run("backup", str(site.folder / name))
    return site.folder / name


def assert_whole(stored, saved):
    then, now = contents(stored), contents(saved)
    tables_then, tables_now = (json.loads(archive["manifest.json"])["tables"] for archive in (then, now))

    def rows(archive, tables, name):
        lines = archive[f"tables/{name}.jsonl"].splitlines()
        return [dict(zip(tables[name]["columns"], json.loads(line), strict=True)) for line in lines]

    assert tables_then["inventory.inspection"]["rows"] >= 40
    for name in tables_then:
        for old, new in zip(rows(then, tables_then, name), rows(now, tables_now, name), strict=True):
            assert old.items() <= new.items()
    assert all(now[name] == content for name, content in then.items() if name.startswith("files/"))


@pytest.mark.parametrize("stored", STORED[:-1], ids=lambda path: path.stem)
def test_what_an_earlier_release_stored_opens_whole(site, stored):
    assert_whole(stored, restored_and_saved(site, stored, "now.zip"))


def test_a_laptops_data_opens_moves_to_postgresql_whole_and_can_be_added_to(site, postgres_url):
    laptop = restored_and_saved(site, STORED[-1], "laptop.zip")
    assert_whole(STORED[-1], laptop)
    site.env |= {"DATABASE_URL": postgres_url, "HOLDFAST_DATA_DIR": str(site.folder / "server")}
    server = restored_and_saved(site, laptop, "server.zip")
    assert_whole(laptop, server)
    moved = contents(server)
    assert moved.keys() == contents(laptop).keys()
    assert all(
        moved[f"tables/inventory.{name}.jsonl"] for name in ("report", "mail", "memberforecast", "photo")
    )
    assert "is viewer of Other" in site.run("adduser", "new", "--org", "Other", "--role", "viewer")
    with pytest.raises(AssertionError, match="holds data"):
        site.run("restore", str(laptop))


def test_a_file_that_is_no_backup_is_refused(site):
    (site.folder / "cut.zip").write_bytes(b"PK\x03\x04 and no more")
    with pytest.raises(AssertionError, match="not a whole Holdfast backup"):
        site.run("restore", str(site.folder / "cut.zip"))
