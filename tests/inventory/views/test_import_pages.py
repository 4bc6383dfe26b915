"""An import's page, and what happens around an upload."""

import errno
import html
import io
import os
import re

import pandas as pd
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.structures import STRUCTURES
from assessment.tables import check_frame
from inventory.models import Inspection, Organisation
from inventory.models.imports import LAYOUTS, Import
from inventory.records.assets import save_members, save_structures
from inventory.records.changes import changing
from inventory.records.entries import save_entries
from tests.support.uploads import act, load, preview

DOUBTFUL = b"structure,member,date,Cover,Crak width (mm)\nBridge 1,G6,03/04/2020,4,0.2\n"


def test_advice_names_the_field_on_a_page_and_the_parameter_in_the_api(client, owner, api):
    shown = client.get(f"/imports/{preview(client, DOUBTFUL).pk}/").text
    assert "set “Order of dates” to “day, month, year” for 2020-04-03" in shown
    assert "set its “Unit” with the unit that was used" in shown
    assert "set its “Read as” to “Crack width”" in shown
    causes = " ".join(problem["cause"] for problem in api.rows("imports/")[0]["problems"])
    for parameter in ("date_order=dmy", 'units={"Cover": "UNIT"}', 'columns={"Crak width (mm)": ""}'):
        assert parameter in causes
    one = api.post(
        "inspections/", {"structure": "Bridge 1", "member": "G6", "date": "03/04/2020", "cover": 4}
    )
    assert one.json()["problems"][0]["cause"].endswith("write it in the form 2026-03-14")
    assert "--" not in shown + causes + one.text


def test_nothing_is_decided_or_committed_unseen(client, owner):
    session, settled = preview(client, DOUBTFUL), {"date_order": "dmy", "unit_3": "cm"}
    assert len(act(client, session, "read", **settled, quantity_4="?").problems) == 1
    assert act(client, session, "read", **settled, quantity_4="crack_width_mm").problems == []
    assert act(client, session, "commit", **settled | {"unit_3": "in"}).change is None
    assert act(client, session, "commit", **settled | {"unit_3": "in"}).change is not None
    assert Inspection.objects.values_list("cover_mm", "crack_width_mm").latest("pk") == (101.6, 0.2)


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_exports_rebuild_the_same_records_in_another_organisation(client, person, organisation, form):
    texts = ["007", "1E5", "=1+1", "'=x", "-", "+82", "@a", "n/a", 'a;"b",\tc\nd', "2024-01-02", "_x000D_"]
    texts += ["균열", "-5", "'a"]
    names = {"structure": texts, "member": texts[::-1]}
    numbers = [1 / 3, 1.234, 1e-7, 0.1 + 0.2, 0, 12, 2.5] * 2
    dated = names | {"date": "2020-03-04", "mass_loss_pct": numbers, "notes": texts}
    with changing(organisation, None, "Awkward") as edit:
        save_structures(
            edit, check_frame({"structure": texts, "name": texts, "longitude": -1.234}, STRUCTURES)
        )
        save_members(edit, check_frame(names | {"bar": "#7", "cover_mm": 41.275, "notes": texts}, MEMBERS))
        # Two equal readings are both real, but the same table sent again adds nothing.
        readings = pd.DataFrame(dated | {"half_cell_mv": -0.0, "electrode": "sce"}).iloc[[*range(14), 0]]
        for _ in range(2):
            save_entries(edit, check_frame(readings, INSPECTIONS))
        save_entries(edit, check_frame(dated | {"kind": "replacement"}, REPAIRS))

    def exports(form):
        return {kind: client.get(f"/export/{kind}/?format={form}").getvalue() for kind in kinds}

    kinds = sorted(LAYOUTS, key=lambda kind: (kind != "structures", kind != "members"))
    client.force_login(person("owner").user)
    files, expected = exports(form), exports("csv")
    assert Inspection.objects.count() == len(texts) + 1
    client.force_login(person("owner", Organisation.objects.create(name="Copy")).user)
    for kind, content in files.items():
        load(client, content, kind)
    assert exports("csv") == expected


class FullDisk(io.BytesIO):
    def write(self, data):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def test_a_full_disk_while_django_spools_is_said(client, owner, api, settings, monkeypatch):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 10
    monkeypatch.setattr("django.core.files.temp.NamedTemporaryFile", lambda **options: FullDisk())
    for send in (
        lambda file: client.post("/imports/", {"kind": "inspections", "file": file}),
        lambda file: client.post("/members/1/inspect/", {"date": "2020-01-01", "photos": file}),
        lambda file: api.post("imports/", {"kind": "inspections", "file": file}, format="multipart"),
    ):
        answer = send(SimpleUploadedFile("file.csv", DOUBTFUL))
        assert (answer.status_code, "disk is full. Nothing was changed" in answer.text) == (507, True)
    assert (Import.objects.count(), Inspection.objects.count()) == (0, 40)


def test_a_refused_upload_shows_an_ampersand_as_it_was_typed(client, owner):
    row = b"C&O,R&D,1 & 2," + b"x" * 20 + b"&" * 38 + b"\n"
    session = preview(client, b"structure,member,date,Q&A\n" + row * 3)
    shown = html.unescape(client.get(f"/imports/{session.pk}/").text.partition("<main")[2])
    assert all(typed in shown for typed in ("nothing was stored", "C&O", "1 & 2", "Q&A"))
    assert not re.search(r"&(amp|am|a)\b", shown)
