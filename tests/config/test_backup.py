import json
import zipfile

import pytest

from tests.processes import ROOT, Site


def contents(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def laptop(tmp_path):
    folder = tmp_path / "laptop"
    folder.mkdir()
    laptop = Site(folder)
    laptop.run("demo")
    (folder / "data" / "files" / "uploads" / "kept").write_bytes(bytes(range(256)))
    laptop.run("backup", str(folder / "backup.zip"))
    return folder / "backup.zip"


def test_a_laptops_data_moves_to_postgresql_whole_and_can_be_added_to(laptop, site, postgres_url):
    site.env["DATABASE_URL"] = postgres_url
    site.run("restore", str(laptop))
    site.run("backup", str(site.folder / "again.zip"))
    before, after = contents(laptop), contents(site.folder / "again.zip")
    assert after == before
    assert before["files/uploads/kept"] == bytes(range(256))
    assert before["tables/inventory.inspection.jsonl"].count(b"\n") > 1000
    assert "is viewer of Other" in site.run("adduser", "new", "--org", "Other", "--role", "viewer")
    with pytest.raises(AssertionError, match="holds data"):
        site.run("restore", str(laptop))


def test_a_file_that_is_no_backup_is_refused(site):
    (site.folder / "cut.zip").write_bytes(b"PK\x03\x04 and no more")
    with pytest.raises(AssertionError, match="not a whole Holdfast backup"):
        site.run("restore", str(site.folder / "cut.zip"))


@pytest.mark.parametrize(
    "stored", sorted((ROOT / "tests" / "stored").glob("*.zip")), ids=lambda path: path.stem
)
def test_what_a_release_stored_opens_whole(site, stored):
    site.run("restore", str(stored))
    site.run("backup", str(site.folder / "now.zip"))
    then, now = contents(stored), contents(site.folder / "now.zip")
    tables_then, tables_now = (json.loads(archive["manifest.json"])["tables"] for archive in (then, now))

    def rows(archive, tables, name):
        lines = archive[f"tables/{name}.jsonl"].splitlines()
        return [dict(zip(tables[name]["columns"], json.loads(line), strict=True)) for line in lines]

    assert tables_then["inventory.inspection"]["rows"] == 40
    for name in tables_then:
        for old, new in zip(rows(then, tables_then, name), rows(now, tables_now, name), strict=True):
            assert old.items() <= new.items()
    assert all(now[name] == content for name, content in then.items() if name.startswith("files/"))
