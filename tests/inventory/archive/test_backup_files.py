"""A backup and a restore answer for every file that a row names."""

import json
import zipfile
from io import StringIO

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command

from inventory.archive.layout import archived_models
from inventory.archive.named_files import FILE_COLUMNS
from inventory.models.imports import Import
from inventory.system import files
from tests.support.paths import ROOT

STORED = ROOT / "tests" / "stored" / "0.3.0.zip"
NAMED = {
    "the file of import 1": "1e14f42d",
    "photo 1": "4a094553",
    "the thumbnail of photo 1": "46a5defb",
    "the PDF of report 1": "5ce0fce7",
    "the workbook of report 1": "77fb1854",
}


def rewritten(path, change):
    """A copy of the stored backup, whose entries `change` has edited."""
    with zipfile.ZipFile(STORED) as archive:
        entries = {name: archive.read(name) for name in archive.namelist()}
    change(entries)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return path


def without_files(entries):
    """As release 0.3.0 wrote it when it was run with another data folder."""
    entries["manifest.json"] = json.dumps(json.loads(entries["manifest.json"]) | {"files": []})
    for name in [name for name in entries if name.startswith("files/")]:
        del entries[name]


def test_every_column_that_could_hold_a_files_hash_is_checked():
    hashes = {
        (model._meta.label_lower, field.name)
        for model in archived_models(apps)
        for field in model._meta.concrete_fields
        if field.max_length == 64 and field.name != "time_zone"
    }
    checked = {(table, column) for table, columns in FILE_COLUMNS.items() for column in columns}
    no_files = {
        ("inventory.token", "digest"),
        ("inventory.devicekey", "secret"),
        ("inventory.receipt", "digest"),
    }
    assert hashes - checked == no_files


@pytest.mark.parametrize("fault", ["missing", "damaged", "in another folder"])
def test_a_backup_that_would_lack_a_file_is_not_made(transactional_db, person, settings, tmp_path, fault):
    settings.MEDIA_ROOT, owner, target = tmp_path / "files", person("owner"), tmp_path / "out" / "backup.zip"
    target.parent.mkdir()
    digest = files.keep([b"readings"])
    upload = Import.objects.create(
        organisation=owner.organisation, uploaded_by=owner.user, digest=digest, size=8, dry_run=True
    )
    call_command("backup", target)
    earlier = target.read_bytes()
    if fault == "missing":
        files.path_of(digest).unlink()
    elif fault == "damaged":
        files.path_of(digest).write_bytes(b"read")
    else:
        settings.MEDIA_ROOT = tmp_path / "other"

    said = f"the file of import {upload.pk} is {'damaged' if fault == 'damaged' else 'missing'}"
    with pytest.raises(CommandError, match=f"(?s){said}.*HOLDFAST_DATA_DIR") as refusal:
        call_command("backup", target)
    assert refusal.value.returncode == 2
    assert [path.read_bytes() for path in target.parent.iterdir()] == [earlier]

    call_command("backup", target, "--allow-missing-files", stderr=(warnings := StringIO()))
    assert said in warnings.getvalue()
    assert target.read_bytes() != earlier


@pytest.mark.parametrize("fault", ["missing", "damaged"])
@pytest.mark.parametrize("description", NAMED)
def test_a_backup_that_lacks_a_file_is_not_restored(db, settings, tmp_path, description, fault):
    def spoil(entries):
        (name,) = (name for name in entries if name.startswith(f"files/uploads/{NAMED[description]}"))
        entries[name] = entries[name][:-1]
        if fault == "missing":
            del entries[name]

    settings.MEDIA_ROOT = tmp_path / "files"
    with pytest.raises(CommandError, match=f"1 of the files .*\n  {description} is {fault}"):
        call_command("restore", rewritten(tmp_path / "spoilt.zip", spoil))
    assert not Import.objects.exists()
    assert not settings.MEDIA_ROOT.exists()


def test_a_failed_restore_leaves_nothing_and_the_records_can_still_be_rescued(site):
    def without_its_user(entries):
        entries["tables/auth.user.jsonl"] = entries["tables/auth.user.jsonl"].replace(b"[1,", b"[2,")

    with pytest.raises(AssertionError, match="not a whole Holdfast backup"):
        site.run("restore", str(rewritten(site.folder / "broken.zip", without_its_user)))
    assert list((site.folder / "data").glob("files/*/*")) == []
    bare = str(rewritten(site.folder / "bare.zip", without_files))
    with pytest.raises(AssertionError, match="8 of the files"):
        site.run("restore", bare)
    assert "and 0 files" in site.run("restore", bare, "--allow-missing-files")
