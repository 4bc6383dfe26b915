import hashlib
import io
import re

import openpyxl
import pytest

from assessment.forecast.plan import Budget
from assessment.inputs.members import MEMBERS
from assessment.tables import check_frame
from inventory.forecasts.requesting import set_budget
from inventory.models import Change, Flag, Member, Organisation, Repair
from inventory.models.reports import Report
from inventory.records.assets import save_members
from inventory.records.changes import changing
from tests.inventory.reports.test_reports import TO, fetch, make, of
from tests.support.documents import pages_of
from workers.jobs import drain

pytestmark = pytest.mark.usefixtures("no_charts")

DRAFT = "DRAFT: not yet approved by an engineer"


def edit(portfolio, *rows):
    with changing(portfolio, None, "Edit") as change:
        for row in rows:
            save_members(change, check_frame([row], MEMBERS))
    drain()


def findings_in(pages):
    text = " ".join(pages).partition("Review and approval")[0]
    return re.sub(rf"{DRAFT}|DRAFT|Approved by .*? the report\.|\d+ / \d+|\s", "", text)


def test_approval_is_printed_and_audited_and_changes_no_figure(api, portfolio):
    report = make(api)
    draft, address = fetch(api, report["pdf"]), f"reports/{report['id']}/"
    assert all(DRAFT in page for page in pages_of(draft))
    edit(portfolio, of("G6", anchorage_mm=300))
    set_budget(portfolio, None, Budget(1000, 100))
    api.post(f"{address}comment/", {"text": "Prop #panic() first.\n" * 150})
    approved = api.post(f"{address}approve/", {"name": "A. Checker, PE", "text": "균열 <b>"}).json()

    signed = fetch(api, approved["pdf"])
    pages = pages_of(signed)
    assert all(f"Approved by A. Checker, PE on {portfolio.today()}" in page for page in pages)
    assert not any("DRAFT" in page for page in pages)
    assert (" ".join(pages).count("Prop #panic() first."), "균열 <b>" in pages[-1]) == (150, True)
    assert findings_in(pages).startswith(findings_in(pages_of(draft))[:-100])
    assert (approved["pdf_sha256"], approved["draft_sha256"]) == (
        hashlib.sha256(signed).hexdigest(),
        report["pdf_sha256"],
    )
    assert fetch(api, f"{address}draft/") == draft
    assert Change.objects.last().description.startswith(f"Approved report {report['id']}")
    for again in ("approve/", "comment/"):
        assert "approved this report already" in api.post(address + again, {"text": "x"}).text
    assert len(api.get(address).json()["comments"]) == 2


def test_held_mail_goes_with_the_approved_copy(api, owner, client, mailoutbox):
    order = {"frequency": "monthly", "recipients": TO[:1], "hold_for_approval": True}
    schedule = api.post("schedules/", order).json()
    api.put(f"schedules/{schedule['id']}/", {"frequency": "monthly", "recipients": TO[:1]})
    report = make(api, f"schedules/{schedule['id']}/run/")
    assert [mail["state"] for mail in report["mail"]] == ["held"]
    assert {message.subject[:9] for message in mailoutbox} == {"To review"}
    assert "waiting for approval" in client.get("/").text
    assert "data-refresh" not in client.get(f"/reports/{report['id']}/").text

    client.post(f"/reports/{report['id']}/review/", {"approve": 1, "name": "A. Checker"})
    drain()
    (sent,) = (message for message in mailoutbox if message.to == TO[:1])
    assert sent.body.startswith("Approved by A. Checker on")
    assert "DRAFT" not in pages_of(sent.attachments[0].content)[0]
    assert "waiting for approval" not in client.get("/").text


def test_a_report_of_an_earlier_release_cannot_be_approved(api):
    number = make(api, structure="Bridge 2")["id"]
    Report.objects.update(content_sha256="")
    assert "make a new one" in api.post(f"reports/{number}/approve/").text


def test_a_report_for_owners_has_their_costs_and_no_column_name(api, portfolio, mailoutbox):
    edit(portfolio, of("G7", anchorage_mm=None), of("G6", design_shear_kn=5000, design_moment_knm=10))
    api.post("repairs/", of("G6", date="2100-05-01", state="planned", method="jacket", cost=12345))
    report = make(api, recipients=TO[:1])
    pages = pages_of(fetch(api, report["pdf"]))
    assert "repairing 1 member would cost 12,345" in pages[0]
    assert "Planned: Concrete jacket" in pages[1]
    assert re.findall(r"\w+_\w+|priors|doubt removed", " ".join([*pages, mailoutbox[0].body])) == []
    assert "This report is a draft" in mailoutbox[0].body

    book = openpyxl.load_workbook(io.BytesIO(fetch(api, report["xlsx"])))
    header, *rows = book["Actions"].values
    assert book.sheetnames[0] == "Results"
    assert sum(row[header.index("Cost for the member")] or 0 for row in rows) == 12345
    assert book["Actions"].auto_filter.ref == f"A1:I{len(rows) + 1}"
    header, *rows = book["Members"].values
    losses = [loss for row in rows if (loss := row[header.index("Mass loss (%)")])]
    assert losses == [round(loss, 1) for loss in losses] != []


def test_a_report_is_in_its_organisations_units(api):
    Organisation.objects.update(units="us")
    report = make(api, structure="Bridge 1")
    assert not re.search(r"\d mm", " ".join(pages_of(fetch(api, report["pdf"]))))
    assert "Measured crack width (in)" in next(
        openpyxl.load_workbook(io.BytesIO(fetch(api, report["xlsx"])))["Members"].values
    )


def test_lists_put_strength_before_cracks(api, portfolio, owner, client):
    api.post("inspections/", of("G1", date="2026-11-01", crack_width_mm=9))
    drain()
    flags = client.get("/flags/").context["page"].rows
    checks = [flag.check_name for flag in flags]
    assert checks == sorted(checks, key=["anchorage", "flexure", "crack"].index)
    assert [flag["id"] for flag in api.rows("flags/?ordering=-criticality")] == [flag.pk for flag in flags]
    assert api.rows("flags/")[0]["action"]["urgency"] == "year"
    assert client.get("/members/").context["rows"][0][1].anchorage_status == "fail"
    assert api.rows("results/?ordering=-criticality")[0]["anchorage_status"] == "fail"
    assert api.rows("results/?ordering=-utilisation")[0]["governing_check"] == "crack"


def test_a_missing_input_links_to_its_field(api, portfolio, owner, client):
    edit(portfolio, of("G7", anchorage_mm=None))
    member = Member.objects.get(structure__key="Bridge 1", key="G7")
    assert f'href="/members/{member.pk}/edit/#id_anchorage_mm"' in client.get(f"/members/{member.pk}/").text
    assert 'id="id_anchorage_mm"' in client.get(f"/members/{member.pk}/edit/").text
    missing = api.get(f"results/{member.standing.result_id}/actions/").json()["missing"]
    assert missing[0]["column"] == "anchorage_mm"


def test_a_repair_goes_from_the_plan_to_the_assessment(api, portfolio, planned, owner, client, settings):
    settings.AUTO_FORECAST = True
    flag = Flag.objects.get(member__structure__key="Bridge 1", member__key="G5", check_name="anchorage")
    work = {"date": "2030-06-01", "state": "planned", "kind": "replacement", "cost": "777"}
    client.post(f"/flags/{flag.pk}/repair/", work)
    drain()
    flag.refresh_from_db()
    assert (flag.state, flag.events.last().kind) == ("open", "planned")
    assert (flag.member.planned_repair.year, flag.member.planned_repair.cost) == (2030, 777)
    assert "777" in client.get("/forecast/plan/").text
    assert [len(api.rows(f"repairs/?state={state}")) for state in ("planned", "done")] == [1, 0]

    client.post(f"/repairs/{Repair.objects.get().pk}/edit/", work | {"state": "done", "date": "2026-11-01"})
    drain()
    flag.refresh_from_db()
    assert (flag.state, api.get("plan/").json()["years"][0]["spent"]) == ("cleared", 777)
