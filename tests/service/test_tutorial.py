"""docs/tutorial.md, step by step in a browser. HOLDFAST_SAVE_SCREENSHOTS=1 takes its pictures again."""

import io
import os
import re
import subprocess

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.support.browser import log_in, watched_page
from tests.support.documents import pages_of
from tests.support.paths import ROOT
from tests.support.processes import wait_for

SAVING = os.environ.get("HOLDFAST_SAVE_SCREENSHOTS") == "1"
TUTORIAL = " ".join((ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8").split())
WIDTH = 1280
SIGNATURE = "The tutorial's engineer, PE"
COMMENT = "Close the lane over G5 until it is repaired."


def save_picture(name, png):
    """A palette keeps the file small."""
    picture = Image.open(io.BytesIO(png)).convert("RGB").quantize(256)
    picture.save(ROOT / "docs" / "images" / f"{name}.png", optimize=True)


def named(label):
    """The reader can find only what the tutorial names."""
    assert f"**{label}**" in TUTORIAL
    return label


class Reader:
    def __init__(self, page):
        self.page, self.main = page, page.locator("main")

    def log_in(self, url, name, password):
        self.page.goto(url)
        log_in(self.page, name, password)

    def follow(self, label):
        self.page.get_by_role("link", name=named(label), exact=True).click()

    def press(self, label):
        self.page.get_by_role("button", name=named(label), exact=True).click()

    def field(self, label):
        return self.page.get_by_label(re.compile(rf"^\s*{named(label)}\b")).first

    def download(self, label):
        with self.page.expect_download() as download:
            self.page.get_by_role("link", name=label, exact=True).click()
        return download.value

    def settle(self):
        """Waits for the page to stop reloading itself, which it does while work is under way."""
        self.page.locator("body:not([data-refresh])").wait_for()
        self.page.wait_for_load_state()

    def verdicts(self):
        self.settle()
        rows = self.main.locator("tr:has(td.id)").all()
        return {row.locator(".id a").inner_text(): row.locator(".status").first.inner_text() for row in rows}

    def picture(self, name, height):
        self.settle()
        if SAVING:
            clip = {"x": 0, "y": 0, "width": WIDTH, "height": height}
            save_picture(name, self.page.screenshot(full_page=True, clip=clip))


@pytest.fixture
def reader(site):
    with watched_page(viewport={"width": WIDTH, "height": 800}) as page:
        yield Reader(page)


def save_the_examples(reader, site):
    reader.page.goto(site.url)
    reader.page.get_by_role("link", name="Help", exact=True).click()
    reader.page.get_by_role("link", name="Tutorial", exact=True).click()
    for name in ("members.csv", "inspections.csv"):
        reader.download(name).save_as(site.folder / name)


def upload_the_members(reader, folder):
    reader.picture("first-steps", 520)
    reader.follow("Upload a member schedule")
    reader.page.locator("[name=file]").set_input_files(folder / "members.csv")
    reader.press("Preview")
    expect(reader.main).to_contain_text("5 new")
    reader.picture("preview", 620)
    reader.press("Commit")
    expect(reader.main).to_contain_text("Withdraw this upload")


def upload_the_inspection(reader, folder):
    reader.follow("Upload")
    reader.page.locator("[name=file]").set_input_files(folder / "inspections.csv")
    reader.press("Preview")
    reader.press("Commit")
    reader.follow("See the members, worst first")
    told = re.findall(r"\| (G\d) \| ([\w ]+) \|", TUTORIAL)
    assert list(reader.verdicts().items()) == told
    reader.picture("members", 880)


def fill_in_what_is_missing(reader):
    reader.follow("G3")
    expect(reader.main).to_contain_text(named("What is missing"))
    reader.picture("missing", 420)
    reader.main.locator(".checklist a").click()
    reader.field("Anchorage length").fill("1400")
    reader.press("Save")


def record_an_inspection(reader):
    reader.follow("Members")
    reader.follow("G4")
    reader.follow("Record readings")
    reader.field("Nothing found").check()
    reader.picture("readings", 560)
    reader.press("Save and reassess")
    expect(reader.main).to_contain_text("Saved for G4")


def plan_the_repair(reader):
    reader.follow("Members")
    assert reader.verdicts() == {"G1": "pass", "G2": "watch", "G3": "pass", "G4": "pass", "G5": "below code"}
    reader.follow("G5")
    expect(reader.main).to_contain_text("Required anchorage length")
    expect(reader.main).to_contain_text("from lost bond")
    reader.picture("failure", 860)
    reader.follow("Calculation sheet")
    expect(reader.main).to_contain_text("Import of inspections.csv")
    reader.page.go_back()
    reader.follow("Plan a repair")
    reader.field("Date").fill("2027-01-19")
    reader.field("Method").select_option("jacket")
    reader.field("Cost").fill("48000")
    reader.press("Save")
    expect(reader.main).to_contain_text("48,000")
    reader.settle()
    expect(reader.main.locator(".spread .status")).to_have_text("below code")


def make_the_report(reader):
    reader.follow("Reports")
    reader.press("Report now")
    draft = pages_of(reader.download(named("Download PDF")).path().read_bytes())
    assert "48,000" in draft[0]
    assert all("draft" in page.lower() for page in draft)
    reader.picture("review", 760)


def sign_it(reader):
    reader.field("Comment").fill(COMMENT)
    reader.field("Your name and qualification").fill(SIGNATURE)
    reader.press("Approve")
    expect(reader.main).to_contain_text(f"Approved by {SIGNATURE}")
    file = reader.download("Download PDF").path()
    signed = pages_of(file.read_bytes())
    assert all(SIGNATURE in page for page in signed)
    assert COMMENT in signed[-1]
    if SAVING:
        first_page = ["pdftoppm", "-png", "-singlefile", "-r", "90", file]
        save_picture("signed", subprocess.run(first_page, capture_output=True, check=True).stdout)


def test_from_an_empty_organisation_to_a_signed_report(site, reader):
    site.env["HOLDFAST_AUTO_FORECAST"] = "1"
    site.add_user("engineer", org="Tutorial county")
    site.serve()
    save_the_examples(reader, site)
    reader.log_in(site.url, "engineer", site.passwords["engineer"])
    upload_the_members(reader, site.folder)
    upload_the_inspection(reader, site.folder)
    fill_in_what_is_missing(reader)
    record_an_inspection(reader)
    plan_the_repair(reader)
    make_the_report(reader)
    sign_it(reader)


if SAVING:

    def test_the_picture_of_the_demo(site, reader):
        site.env["HOLDFAST_AUTO_FORECAST"] = "1"
        site.serve("--demo")
        reader.log_in(site.url, "demo", re.search(r"[Pp]assword:? (\S+)", site.log())[1])
        reader.page.goto("about:blank")  # The portfolio reloads itself, which could cut a later visit short.
        wait_for(lambda: "under way" not in reader.page.request.get(site.url).text(), pause=3)
        reader.page.goto(site.url)
        reader.picture("portfolio", 960)
