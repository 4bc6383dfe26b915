"""From an empty organisation to a load rating, as an engineer does it."""

from playwright.sync_api import expect

from tests.support.browser import owners_page
from tests.support.documents import pages_of

CHOSEN = {"code": "aashto", "exposure": "XC4"}
TYPED = {
    "structure": "Mill Creek", "year_built": 1972, "spans_m": "12 15 12", "girder_count": 5,
    "girder_spacing_mm": 2000, "slab_thickness_mm": 180, "kerb_offset_mm": 300, "width_mm": 450,
    "height_mm": 1100, "cover_mm": 50, "bar": "Ø32", "bar_count": 6, "bar_layers": 2, "stirrup_bar": "Ø12",
    "stirrup_spacing_mm": 200, "support_anchorage_mm": 900, "pier_bar": "Ø32", "pier_bar_count": 8,
    "pier_bar_layers": 2, "fck_mpa": 25, "fy_mpa": 400, "added_dead_kn_m": 3, "surfacing_kn_m": 3,
}  # fmt: skip


def enter(page, name, value):
    field = page.locator(f"[name={name}]")
    field.wait_for(state="attached")
    folded = page.locator("details:not([open])", has=field)
    if folded.count():
        folded.locator("summary").click()
    choosing = field.evaluate("field => field.tagName") == "SELECT"
    (field.select_option if choosing else field.fill)(str(value))


def factor_of(page, member):
    return float(page.locator(".plan a", has_text=member).locator("tspan").text_content())


def keep_pictures(page, folder, name):
    for width in (1280, 390):
        page.set_viewport_size({"width": width, "height": 900})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        page.screenshot(path=folder / f"{name}-{width}.png", full_page=True)
    page.set_viewport_size({"width": 1280, "height": 900})


def test_a_three_span_bridge_is_rated_from_its_drawings_and_damage_lowers_its_rating(site, tmp_path):
    with owners_page(site) as page:
        page.get_by_role("link", name="Ratings", exact=True).click()
        page.get_by_role("link", name="Describe a bridge or a floor").click()
        entries = CHOSEN | TYPED
        assert len(entries) <= 30
        for name, value in entries.items():
            enter(page, name, value)
        expect(page.locator("[data-view=deck] text")).to_have_count(5)
        expect(page.locator("[data-view=girder] circle")).to_have_count(6)
        keep_pictures(page, tmp_path, "form")
        page.get_by_role("button", name="Save and rate").click()
        expect(page.locator("#headline")).to_contain_text("As built")
        expect(page.locator(".plan a")).to_have_count(15)
        address, built = page.url, factor_of(page, "S1-G2")

        page.get_by_text("The members as a table").click()
        page.get_by_role("link", name="S1-G2", exact=True).click()
        page.get_by_role("link", name="Record readings").click()
        page.locator("[name=defect][value=spall]").check()
        for name, value in {
            "face": "tension",
            "defect_length_mm": 400,
            "in_anchorage": "no",
            "mass_loss_pct": 15,
        }.items():
            enter(page, name, value)
        page.get_by_role("button", name="Save and reassess").click()
        page.wait_for_url(lambda url: "/inspect/" not in url)
        page.goto(address)
        expect(page.locator("#headline")).to_contain_text("today, set by")
        expect(page.locator("#headline")).to_contain_text("S1-G2")
        assert factor_of(page, "S1-G2") < 0.85 * built
        assert factor_of(page, "S1-G4") == built
        keep_pictures(page, tmp_path, "rating")
        with page.expect_download() as download:
            page.get_by_role("link", name="Summary as PDF").click()
        download.value.save_as(tmp_path / "rating.pdf")
    assert "licensed engineer" in " ".join(pages_of((tmp_path / "rating.pdf").read_bytes())[0].split())
