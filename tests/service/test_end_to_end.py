"""The main job as its users do it, on real processes."""

from functools import partial

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.support.browser import owners_page
from tests.support.documents import pages_of
from tests.support.expected import assert_matches_reference
from tests.support.owner import Owner
from tests.support.processes import wait_for


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_command_line(site, reference, suffix):
    out = site.folder / f"results.{suffix}"
    printed = site.run(
        "assess",
        str(reference / "members.csv"),
        str(reference / "inspections.csv"),
        "--as-of",
        "2026-12-01",
        "--out",
        str(out),
    )
    assert "14 fail" in printed
    assert suffix != "csv" or out.read_bytes().startswith(b"structure,member,")
    assert_matches_reference(
        {"csv": pd.read_csv, "xlsx": partial(pd.read_excel, engine="openpyxl"), "json": pd.read_json}[suffix](
            out
        ),
        reference,
    )


def test_service(site, reference):
    site.serve()
    owner = Owner(site)
    assert_matches_reference(owner.reference_results(), reference)
    wait_for(
        lambda: owner.get("flags/?state=open&structure=Bridge 1&member=G5&check=anchorage")["count"] == 1
    )
    wait_for(lambda: owner.session.get(f"{site.url}/healthz").json()["status"] == "ok")


def downloaded(page, link):
    with page.expect_download() as download:
        page.get_by_role("link", name=link).click()
    return pages_of(download.value.path().read_bytes())


def test_in_a_browser_from_login_through_upload_flag_and_sheet_to_a_report(site, reference):
    with owners_page(site) as page:
        for kind in ("members", "inspections"):
            page.get_by_role("link", name="Upload", exact=True).click()
            page.locator("[name=kind]").select_option(kind)
            page.locator("[name=file]").set_input_files(reference / f"{kind}.csv")
            page.get_by_role("button", name="Preview").click()
            page.get_by_role("button", name="Commit").click()
            page.get_by_role("button", name="Withdraw").wait_for()
        page.get_by_role("link", name="Members", exact=True).click()
        page.get_by_text("under way").wait_for(state="detached")
        page.get_by_role("link", name="Flags").click()
        page.get_by_role("row", name="above the 1,650 mm provided").get_by_role("link").click()
        page.get_by_role("link", name="Calculation sheet").click()
        expect(page.locator("main")).to_contain_text("Import of inspections.csv")
        expect(page.locator("main")).not_to_contain_text("differs from this working")
        assert "Import of inspections.csv" in " ".join(downloaded(page, "Download PDF"))
        page.get_by_role("link", name="Reports").click()
        page.get_by_role("link", name="Add schedule").click()
        page.get_by_role("textbox", name="Recipients").fill("roads@example.org")
        page.get_by_role("button", name="Save").click()
        page.get_by_role("button", name="Run now").click()
        assert "Of 40 members in 4 structures" in downloaded(page, "Download PDF")[0]
        page.get_by_text("mail folder").wait_for()
        page.get_by_role("link", name="API").click()
        page.get_by_text("/api/v1/results/", exact=True).wait_for(state="attached")
