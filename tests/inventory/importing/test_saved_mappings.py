"""What one upload teaches the next about its headers."""

import io
import json

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inventory.models import Inspection
from inventory.models.imports import Import
from tests.support.uploads import act, load, member, preview, said
from workers.jobs import drain

pytestmark = pytest.mark.usefixtures("owner")


def sheet(headers, cells, day=1, key="G6"):
    return f"structure,member,date,{headers}\nBridge 1,{key},2026-10-0{day},{cells}\n"


def latest(name):
    return getattr(Inspection.objects.latest("pk"), name)


def test_a_meaning_and_its_unit_last_and_a_cells_own_unit_stands(client):
    load(client, sheet("Riss", 0.02), quantity_3="crack_width_mm", unit_3="cm")
    for day, cell, width in ((2, 0.03, 0.3), (3, 0.04, 0.4), (4, "0.5 mm", 0.5)):
        assert load(client, sheet("Riss", cell, day)).remembered == ["Riss"]
        assert latest("crack_width_mm") == pytest.approx(width)


def workbook(*columns):
    """A sheet for each header and the unit under it, with a reading of 4."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    for header, unit in columns:
        page = book.create_sheet()
        page.append(["structure", "member", "date", header])
        page.append([None, None, None, unit])
        page.append(["Bridge 1", "G6", "2026-10-02", 4])
    book.save(file)
    return file.getvalue()


def test_a_unit_is_lent_to_no_other_header_and_overrules_no_sheet(client):
    load(client, sheet("Cover", 6), unit_3="cm")
    for other, asked in ((("피복두께", None), "피복두께"), (("COVER", "in"), "Cover")):
        assert [p["column"] for p in preview(client, workbook(("Cover", None), other)).problems] == [asked]
    load(client, workbook(("Cover", "mm"), ("Cover", "in")))
    assert list(Inspection.objects.order_by("-pk").values_list("cover_mm", flat=True)[:2]) == [101.6, 4]


def test_other_options_push_no_meaning_out_of_memory(client, monkeypatch):
    monkeypatch.setattr("inventory.importing.saved_mappings._RECALLED_IMPORTS", 1)
    load(client, sheet("Riss (mm)", 0.1), quantity_3="crack_width_mm")
    load(client, sheet("cover_mm", 40), date_order="dmy")
    assert load(client, sheet("RISS [mm]", 0.2, 2)).remembered == ["RISS [mm]"]


@pytest.mark.parametrize(("unit", "width"), [("mm", 0.02), ("in", 0.508)])
def test_a_unit_that_overruled_its_header_is_asked_for_again(client, unit, width):
    load(client, sheet("Crack width (mm)", 0.02), unit_3="in")
    session = preview(client, sheet("Crack Width (mm)", 0.02, 2))
    assert "the file says mm, but an earlier upload was corrected to in" in said(session.problems)
    act(client, act(client, session, "read", unit_3=unit), "commit")
    assert (session.stage, latest("crack_width_mm")) == ("stored", pytest.approx(width))
    assert bool(preview(client, sheet("Crack width (mm)", 0.02, 3)).problems) == (unit == "in")


def test_a_clean_preview_commits(client):
    load(client, sheet("Crack width (mm)", 0.02), unit_3="in")
    act(client, preview(client, sheet("Crack width (mm)", 0.2, 2, "GX")), "read", unit_3="mm")
    load(client, sheet("Crack width (mm)", 0.2, 2))
    assert latest("crack_width_mm") == 0.2


@pytest.mark.parametrize("header", ["mass_loss_pct", "Max mass loss (%)", "Abtrag (%)"])
def test_a_measurement_is_not_ignored_from_memory_in_silence(client, header):
    headers = f"{header},crack_width_mm"
    first = act(client, preview(client, sheet(headers, "tbc,0.1")), "read", quantity_3="mass_loss_pct")
    act(client, act(client, first, "read", quantity_3=""), "commit")
    session = act(client, preview(client, sheet(headers, "30,0.1", 2)), "read")
    assert "ignored as in an earlier upload, though it holds values" in said(session.warnings)
    assert act(client, session, "read", quantity_3="mass_loss_pct").warnings == []
    act(client, session, "commit")
    assert (latest("mass_loss_pct"), load(client, sheet(headers, "31,0.1", 3)).warnings) == (30, [])


def test_an_upload_with_no_preview_is_not_read_otherwise_than_one_with(client, api):
    headers = "Abtrag (%),crack_width_mm"
    load(client, sheet(headers, "0,0.1"), quantity_3="mass_loss_pct")

    def send(**options):
        file = SimpleUploadedFile("file", sheet(headers, "30,0.1", 2).encode())
        started = api.post("imports/", {"kind": "inspections", "file": file, **options}, format="multipart")
        drain()
        return api.get(f"imports/{started.json()['id']}/").json()

    columns = json.dumps({"Abtrag (%)": "mass_loss_pct"})
    assert f"give columns={columns} to do so again" in said(send()["problems"])
    assert (send(columns=columns)["state"], latest("mass_loss_pct")) == ("done", 30)


def test_what_was_settled_for_a_refused_file_holds_for_the_mended_one(client):
    headers = "Abtrag (%),Cover"
    refused = preview(client, sheet(headers, "30,6", key="GX"))
    act(client, refused, "read", quantity_3="mass_loss_pct", unit_4="cm")
    load(client, sheet(headers, "30,6"))
    assert (latest("mass_loss_pct"), latest("cover_mm")) == (30, 60)
    assert Import.objects.latest("pk").remembered == ["Abtrag (%)", "Cover"]


def test_a_bare_bar_size_is_settled_on_the_page_and_remembered(client):
    text = "structure,member,Bar,cover_in\nNew,{},8,2\n"
    assert 'name="unit-2"' in client.get(f"/imports/{preview(client, text.format(1), 'members').pk}/").text
    load(client, text.format(1), "members", unit_2="#")
    load(client, text.format(2), "members")
    assert [member(key, "New").bar for key in "12"] == ["#8", "#8"]


def test_the_same_file_read_in_another_way_says_so(client):
    load(client, sheet("Cover", 6), unit_3="cm")
    again = preview(client, sheet("Cover", 6))
    assert "nothing is stored again" in said(again.warnings)
    assert "was read differently" in said(act(client, again, "read", unit_3="in").warnings)
