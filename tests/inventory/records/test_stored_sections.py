"""Sections through uploads, the API and the pages. G6 passes as it is."""

import pytest
from django.urls import reverse

from assessment.report.defects import open_defects
from inventory.models import Section
from inventory.records.loading import load_records
from inventory.rounds.packing import pack
from inventory.runs.staleness import stale_results
from tests.support.uploads import load, member, preview, said, status, withdraw

HEADER = "structure,member,section,role,anchorage_mm\n"
LONG, SHORT = "Bridge 1,G6,splice,lap,6000\n", "Bridge 1,G6,splice,lap,100\n"
G6 = {"structure": "Bridge 1", "member": "G6"}

pytestmark = pytest.mark.usefixtures("owner")


def test_an_upload_is_recognised_exported_and_withdrawn(client):
    first = load(client, HEADER + LONG, "")
    assert (first.kind, status()) == ("sections", "pass")
    passed = member().standing.result
    second = load(client, HEADER + SHORT, "sections")
    assert (status(), member().standing.result.governing_section) == ("fail", "splice")
    assert member().flags.get().reason.startswith("At splice: Required lap length")
    assert "6000 mm" in client.get(reverse("sheet", args=[passed.pk])).text.replace("6,000", "6000")
    export = b"".join(client.get("/export/sections/").streaming_content)
    assert preview(client, export, "").summary["unchanged"] == 1
    withdraw(client, second)
    assert (status(), Section.objects.get().anchorage_mm) == ("pass", 6000)
    withdraw(client, first)
    assert (Section.objects.get().retired, Section.history.count()) == (True, 4)


def test_what_cannot_be_is_refused(client, api):
    assert "unknown member" in said(preview(client, HEADER + LONG.replace("G6", "G66"), "sections").problems)
    assert api.post("sections/", G6 | {"section": "end", "position_mm": 9000}).status_code == 201
    assert "beyond the end" in api.patch(f"members/{member().pk}/", {"length_mm": 8000}).text
    reading = G6 | {"date": "2026-10-01", "mass_loss_pct": 1}
    assert "unknown section 'ned'" in api.post("inspections/", reading | {"section": "ned"}).text
    assert api.post("inspections/", reading | {"section": "end"}).status_code == 201
    for section in ("end", "main"):
        assert api.post("repairs/", reading | {"section": section}).status_code == 201


def test_a_retired_section_keeps_its_readings(api, portfolio):
    assert status() == "pass"
    before = member().standing.result
    pk = api.post("sections/", G6 | {"section": "splice", "role": "lap", "anchorage_mm": 6000}).json()["id"]
    assert stale_results(portfolio, [before])
    api.post("inspections/", G6 | {"date": "2026-10-01", "section": "splice", "mass_loss_pct": 45})
    assert status() == "fail"
    parts = api.get(f"results/{member().standing.result_id}/sheet/").json()["parts"]
    assert [part["result"]["status"] for part in parts] == ["pass", "fail"]
    assert api.patch(f"sections/{pk}/", {"anchorage_mm": 5000}).json()["anchorage_mm"] == 5000
    assert api.delete(f"sections/{pk}/").status_code == 204
    assert (api.rows("sections/"), status()) == ([], "fail")


def test_a_repair_closes_only_the_defects_of_its_section(api, portfolio):
    api.post("sections/", G6 | {"section": "end"})
    for section in ("main", "end", ""):
        api.post("inspections/", G6 | {"date": "2026-10-01", "section": section, "defect": "spall"})
    api.post("repairs/", G6 | {"date": "2026-10-02", "section": "end"})
    portfolio.refresh_from_db()
    records = load_records(portfolio.pk, [member().pk], portfolio.revision)
    assert sorted(open_defects(records, portfolio.today())["section"]) == ["", "main"]


def test_a_section_is_added_picked_and_retired_on_the_pages(client, owner):
    pk, form = member().pk, {"section": "<b>lap</b>", "role": "lap", "anchorage_mm": "100 mm"}
    assert client.post(reverse("section-add", args=[pk]), form).status_code == 302
    assert "already in use" in client.post(reverse("section-add", args=[pk]), form).text
    assert status() == "fail"
    page = client.get(reverse("member", args=[pk])).text
    assert "Elevation" in page
    assert "<b>lap</b>" not in page
    for address in (reverse("inspect", args=[pk]), reverse("repair-add", args=[pk])):
        assert '<option value="&lt;b&gt;lap&lt;/b&gt;">' in client.get(address).text
    packed = next(each for each in pack(owner, member().structure)["members"] if each["id"] == pk)
    assert packed["sections"] == ["main", "<b>lap</b>"]
    what_if = client.get(reverse("what-if", args=[pk])).context["form"].initial
    shown = client.post(reverse("what-if", args=[pk]), {k: v for k, v in what_if.items() if v is not None})
    assert shown.context["rows"][0][2] == ["fail", "fail"]
    client.post(reverse("section-retire", args=[Section.objects.get().pk]))
    assert status() == "pass"
