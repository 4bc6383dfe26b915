"""Defects in the site form, the API, the member's page and the report; and what a verdict leaves out."""

import io
import re

import openpyxl
import pandas as pd
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from pypdf import PdfReader

from assessment.inputs.inspections import INSPECTIONS
from assessment.member.evidence.defects import WORST_FIRST
from assessment.tables import field_workbook, read_table
from inventory.forecasts.outlook import expected_below_code
from inventory.forecasts.requesting import request_forecast
from inventory.forms.quantities import values_of
from inventory.models import Flag, Member, Result, Run, Tally
from inventory.models.forecasts import MemberForecast
from tests.support.documents import pages_of
from workers.jobs import drain

DAY = {"date": "2020-01-01"}


def photo(shade=0):
    Image.new("L", (40, 30), shade).save(image := io.BytesIO(), "PNG")
    return SimpleUploadedFile("soffit.png", image.getvalue())


def post(api, route, member, **values):
    answer = api.post(route, {"structure": "Bridge 1", "member": member, **values})
    assert answer.status_code == 201, answer.content
    return answer.json()


def report(api, **order):
    number = api.post("reports/", order).json()["id"]
    drain()
    pdf, book = (api.get(f"reports/{number}/{form}/").getvalue() for form in ("pdf", "xlsx"))
    return pdf, pd.read_excel(io.BytesIO(book), None, engine="openpyxl", keep_default_na=False)


def test_nothing_found_is_one_choice_and_counts_as_an_inspection(client, api, owner):
    member = Member.objects.get(pk=post(api, "members/", "New")["id"])
    url = f"/members/{member.pk}/inspect/"
    assert "choose the defect" in client.post(url, DAY | {"defect_area_m2": "0.2"}).text
    assert client.post(url, DAY | {"defect": "none"}).status_code == 302
    drain()
    assert str(Member.objects.get(pk=member.pk).standing.inspected_on) == "2020-01-01"
    page = client.get(f"/members/{member.pk}/").text
    assert ("Nothing found" in page, "None is open" in page) == (True, True)


def test_a_correction_shows_and_keeps_every_column(client, api, owner, g6):
    sizes = {"defect_depth_mm": 30, "defect_area_m2": 0.125, "defect_count": 2, "stirrup_loss_pct": 12}
    words = {"defect": "spall", "face": "side", "repaired": "no", "component": "concrete", "section": "End"}
    old = g6.inspections.get(pk=post(api, "inspections/", "G6", **DAY, **sizes, **words)["id"])
    url, before = f"/inspections/{old.pk}/correct/", values_of(old, INSPECTIONS)
    page = client.get(url).text
    assert [name for name in before if f'name="{name}"' not in page] == []
    client.post(url, DAY | {"face": "tension", "defect_count": ""})
    after = values_of(g6.inspections.get(supersedes=old), INSPECTIONS)
    assert after == before | {"face": "tension", "defect_count": None}


def test_the_site_workbook_offers_the_defects_and_reads_them_back(tmp_path):
    field_workbook(pd.DataFrame({"structure": "A", "member": ["G1"]}), path := tmp_path / "site.xlsx")
    book = openpyxl.load_workbook(path)
    column = {cell.value: cell.column_letter for cell in book.active[1]}
    rules = book.active.data_validations.dataValidation
    (rule,) = (rule for rule in rules if f"{column['Defect']}2" in rule.sqref)
    assert {"none", "spall", "exposed-bar"} <= set(rule.formula1.strip('"').split(","))
    for heading, value in {"Date": "2020-01-01", "Defect": "spall", "Defect area (m²)": 0.3}.items():
        book.active[f"{column[heading]}2"] = value
    book.save(path)
    row = read_table(path, INSPECTIONS).frame.iloc[0]
    assert (row["defect"], row["defect_area_m2"]) == ("spall", 0.3)


def test_the_api_filters_defects_and_reads_a_blank_as_the_default(api):
    spall = post(api, "inspections/", "G6", **DAY, defect="박락", defect_depth_in=1)
    mended = post(api, "inspections/", "G6", **DAY, defect="spall", repaired="yes")
    joint = post(api, "inspections/", "G6", **DAY, defect="other", component="joint")
    assert (spall["defect"], spall["defect_depth_mm"]) == ("spall", pytest.approx(25.4))
    assert api.rows("inspections/?defect=spall&repaired=no&component=concrete") == [spall]
    assert api.rows("inspections/?repaired=yes") == [mended]
    assert api.rows("inspections/?component=joint") == [joint]
    assert api.get("inspections/?defect=spalll").status_code == 400
    several = {"structure": "Bridge 1", "member": "G6", "defect": "spall, rust-stain"}
    assert api.post("inspections/", DAY | several).status_code == 400

    Result.objects.filter(member=spall["member_id"]).update(defects="spall, rust-crack")
    found = [len(api.rows(f"results/?defect={kind}")) for kind in ("rust-crack", "spall", "crack")]
    assert found == [1, 1, 0]


def test_the_page_parts_open_defects_from_history(client, api, owner, g6):
    post(api, "inspections/", "G6", date="2018-01-01", defect="delamination")
    post(api, "repairs/", "G6", date="2019-01-01")
    post(api, "inspections/", "G6", **DAY, defect="efflorescence", repaired="yes")
    post(api, "inspections/", "G6", **DAY, defect="crack", crack_width_mm=0.2)
    typed = {"date": "2021-01-01", "defect": "spall", "location": "<b>Soffit", "photos": photo()}
    client.post(f"/members/{g6.pk}/inspect/", typed)
    answer = client.get(f"/members/{g6.pk}/")
    shown = {
        name: [([defect.title for defect in visit.defects], len(visit.photos)) for visit in visits]
        for name, visits in answer.context["defects"].items()
    }
    assert shown == {
        "open": [(["Spall"], 1), (["Crack"], 0)],
        "past": [(["Efflorescence"], 0), (["Delamination"], 0)],
    }
    assert ("0.2 mm wide" in answer.text, "&lt;b&gt;Soffit" in answer.text) == (True, True)


def test_the_report_lists_open_defects_worst_first_with_a_few_photos(
    client, api, owner, no_charts, monkeypatch
):
    for key, defect in (("U1", "efflorescence"), ("U2", "exposed-bar")):
        url = f"/members/{post(api, 'members/', key)['id']}/inspect/"
        client.post(url, DAY | {"defect": defect, "photos": [photo(ord(key[1]) + 9 * n) for n in range(4)]})
        client.post(url, DAY | {"defect": "broken-bar", "repaired": "yes"})
    monkeypatch.setattr("assessment.report.listings._PHOTOS", 5)
    pdf, sheets = report(api)
    text = " ".join(pages_of(pdf))
    listed = text.partition("Members with open defects")[2].partition("Watch list")[0]
    assert "Defects are open in 2 members: exposed bar in 1; efflorescence in 1." in text
    assert (listed.index("U2") < listed.index("U1"), "Broken bar" in listed) == (True, False)
    assert sum(len(page.images) for page in PdfReader(io.BytesIO(pdf)).pages) == 3 + 2
    rows = sheets["Defects"][["Member", "Defect"]].to_numpy().tolist()
    assert rows == [["U2", "Exposed bar"], ["U1", "Efflorescence"]]


def test_every_kind_of_defect_has_a_rank():
    assert {*WORST_FIRST, "none"} == set(INSPECTIONS["defect"].choices)


def test_an_undescribed_member_has_a_page_and_a_sheet(client, api, owner):
    pk = post(api, "members/", "New")["id"]
    post(api, "inspections/", "New", **DAY, defect="spall")
    drain()
    sheet = f"/results/{Member.objects.get(pk=pk).standing.result_id}/sheet"
    for url in (f"/members/{pk}/", f"{sheet}/"):
        assert f'href="/members/{pk}/edit/">Describe it' in client.get(url).text
    text = pages_of(client.get(f"{sheet}.pdf").getvalue())[0]
    assert ("The member is undescribed" in text, "bar is blank" in text) == (True, False)


def test_a_bar_with_no_cover_is_listed_as_exposed(client, api, owner, g6):
    post(api, "inspections/", "G6", **DAY, cover_mm=2)
    assert "<b>Exposed bar</b> cover 2 mm" in client.get(f"/members/{g6.pk}/").text


def test_a_flag_over_an_incomplete_check_awaits_measurement(client, api, owner):
    flag = Flag.objects.filter(check_name="anchorage", cause="corrosion").first()
    assert not api.get(f"flags/{flag.pk}/").json()["awaiting_measurement"]
    api.patch(f"members/{flag.member_id}/", {"bar": None})
    drain()
    assert api.get(f"flags/{flag.pk}/").json()["awaiting_measurement"]
    assert "Awaiting measurement" in client.get(f"/members/{flag.member_id}/").text


def test_a_bound_on_an_unknown_reads_at_worst(client, owner, g6):
    bound = {"anchorage_status": "incomplete", "anchorage_utilisation": 1.3, "utilisation": 1.3}
    g6.results.update(status="incomplete", governing_check="anchorage", **bound)
    for url in (f"/members/{g6.pk}/", "/members/", "/members/?grid=1", f"/runs/{Run.objects.get().pk}/"):
        assert "at worst 1.30" in client.get(url).text, url


def test_blanks_from_an_earlier_release_are_no_change(client, api, owner, g6, no_charts):
    report(api)
    Run.objects.update(engine_version="0.3.0")
    numbers = dict.fromkeys(("capacity_retained", "least_section_loss_pct", "stirrup_loss_pct"))
    Result.objects.update(unchecked="", defects="", **numbers)
    assert client.get(f"/members/{g6.pk}/").status_code == 200
    assert api.get(f"results/{g6.results.first().pk}/sheet/").json()["differing"] == []
    assert report(api)[1]["Changes"].empty


def test_the_crack_setting_is_on_every_form(client, api, owner, g6):
    for url in ("/settings/", f"/structures/{g6.structure_id}/edit/", f"/members/{g6.pk}/edit/"):
        assert 'name="aci_224r"' in client.get(url).text, url
    for url in (f"structures/{g6.structure_id}/", f"members/{g6.pk}/"):
        assert api.patch(url, {"aci_224r": "limit"}).json()["aci_224r"] == "limit"


def test_every_pass_says_what_was_not_checked(client, api, owner, g6, no_charts, mailoutbox):
    pdf, _ = report(api, recipients=["roads@example.org"])
    result = Member.objects.get(pk=g6.pk).standing.result
    assert (result.status, "shear" in result.unchecked) == ("pass", True)
    said, sheet = f"not checked: {result.unchecked}", f"/results/{result.pk}/sheet"
    lists = ("/members/", "/members/?grid=1&", f"/runs/{result.run_id}/")
    for url in (f"/members/{g6.pk}/", f"{sheet}/", *lists):
        assert said in client.get(url).text.lower(), url
    assert said in pages_of(client.get(f"{sheet}.pdf").getvalue())[0].lower()
    for text in (pages_of(pdf)[0], mailoutbox[0].body):
        assert re.search(r"Not checked in members that pass or are on watch: [^.]*shear in \d+", text)


def test_an_ancillary_member_is_not_structural(client, api, owner, g6, portfolio, no_charts):
    request_forecast(portfolio)
    drain()
    passing, before = Tally.objects.get(pk=g6.structure_id).passing, expected_below_code(portfolio)
    api.patch(f"members/{g6.pk}/", {"kind": "ancillary"})
    post(api, "inspections/", "G6", **DAY, defect="other", component="joint")
    pdf, sheets = report(api)
    after = expected_below_code(portfolio)
    assert Tally.objects.get(pk=g6.structure_id).passing == passing - 1
    assert (after.forecast, after.not_forecast) == (before.forecast - 1, before.not_forecast)
    assert not MemberForecast.objects.filter(pk=g6.pk).exists()
    sheet = f"/results/{Member.objects.get(pk=g6.pk).standing.result_id}/sheet"
    for url in (f"/members/{g6.pk}/", f"{sheet}/", "/members/?status=n/a"):
        assert 'soft">not structural' in client.get(url).text, url
    assert "not structural" in pages_of(client.get(f"{sheet}.pdf").getvalue())[0]
    assert "1 further member is not structural" in pages_of(pdf)[0]
    assert [title.partition(" (")[2] for title in sheets["Defects"]["Defect"]] == ["joint)"]
