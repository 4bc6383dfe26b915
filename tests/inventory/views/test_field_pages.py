"""The site form, photos, and a member's field data."""

import io
import math

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from assessment.inputs.inspections import INSPECTIONS
from assessment.tables import check_frame
from inventory.charts.chloride import chloride_charts
from inventory.models import Member
from inventory.models.imports import Photo
from inventory.records.changes import changing
from inventory.records.entries import save_entries
from tests.support.uploads import png
from workers.jobs import drain

VISIT = {"date": "2020-01-01", "location": "core 1", "basis": "chloride_pct_cement"}


def samples(member):
    rows = member.inspections.filter(date="2020-01-01").order_by("pk")
    return list(rows.values_list("chloride_depth_mm", "chloride_pct_cement", "crack_width_mm"))


def test_a_profile_is_stored_whole_or_not_at_all(client, owner, g6):
    url = f"/members/{g6.pk}/inspect/"
    typed = VISIT | {
        "depth": ["0-10", "15", "", "1 in"],
        "content": ["1,2", "0.6", "", "0.2"],
        "crack_width_mm": "0.1",
    }
    for slip, cause in (
        ({"content": ["1,2", "60", "", "0.2"]}, "Chloride at 15 mm: 60 % is outside"),
        ({"content": ["1,2", "", "", "0.2"]}, "needs a depth and a content"),
        ({"basis": ""}, "choose the unit"),
        ({"photos": SimpleUploadedFile("a.jpg", b"text")}, "a photo must be"),
        ({"crack_width_mm": "1,250", "content": ["1", "1", "", "1"]}, "is ambiguous"),
    ):
        shown = client.post(url, typed | slip).text
        assert (cause in shown, 'value="0-10"' in shown, "--" in shown, samples(g6)) == (
            True,
            True,
            False,
            [],
        )
    for _ in range(2):
        assert client.post(url, typed | {"photos": png()}).status_code == 302
    assert "give this core its own" in client.post(url, typed | {"content": ["1.3", "0.6", "", "0.1"]}).text
    assert samples(g6) == [(5, 1.2, None), (15, 0.6, None), (25.4, 0.2, None), (None, None, 0.1)]
    assert Photo.objects.count() == 1
    assert "Enter a reading" in client.post(url, VISIT).text


@pytest.mark.parametrize(
    "other",
    [
        {"depth": ["10", "20"], "content": ["2", "1"]},
        {"depth": ["5", "20"], "content": ["1", "0.1"]},
        {"depth": ["5", "15"], "content": ["1", "0.5"], "basis": "chloride_kg_m3"},
        {"chloride_depth_mm": "40", "chloride_pct_concrete": "0.1"},
    ],
)
def test_a_second_core_needs_its_own_location(client, owner, g6, other):
    url = f"/members/{g6.pk}/inspect/"
    client.post(url, VISIT | {"depth": ["5", "15"], "content": ["1", "0.5"]})
    assert "give this core its own" in client.post(url, VISIT | other).text
    whole = {"depth": ["5", "15", "25"], "content": ["1", "0.5", "0.2"], "inspector": "Another team"}
    assert client.post(url, VISIT | whole).url
    assert client.post(url, VISIT | {"crack_width_mm": "0.1"}).url
    assert samples(g6) == [(5, 1, None), (15, 0.5, None), (25, 0.2, None), (None, None, 0.1)]
    assert client.post(url, VISIT | other | {"location": "core 2"}).url


def record(member, rows):
    names = {"structure": member.structure.key, "member": member.key, "date": "2020-01-01"}
    with changing(member.organisation, None, "Readings") as edit:
        save_entries(edit, check_frame([names | row for row in rows], INSPECTIONS))
    return member.inspections.filter(date="2020-01-01", retired_in=None)


@pytest.mark.parametrize("through", ["page", "api"])
def test_a_correction_is_kept_though_another_reading_is_just_like_it(client, api, owner, g6, through):
    cores = record(g6, [{"core_strength_mpa": strength} for strength in (20, 20, 35)])
    wrong, right = cores.get(core_strength_mpa=35), {"date": "2020-01-01", "core_strength_mpa": "20"}
    if through == "page":
        client.post(f"/inspections/{wrong.pk}/correct/", right)
    else:
        api.patch(f"inspections/{wrong.pk}/", right)
    found = cores.order_by("pk").values_list("core_strength_mpa", "supersedes")
    assert list(found) == [(20, None), (20, None), (20, wrong.pk)]


def test_a_grid_does_not_hide_the_other_readings(client, owner, g6):
    point = {"half_cell_mv": -120, "electrode": "cse", "grid_y_mm": 0}
    record(g6, [*(point | {"grid_x_mm": 50 * n} for n in range(150)), {"notes": "Spalled soffit"}])
    page = client.get(f"/members/{g6.pk}/readings/").text
    assert ("Spalled soffit" in page, "List the 150 points" in page) == (True, True)
    assert client.get(f"/members/{g6.pk}/readings/", {"grid": 1, "page": 2}).text.count(">Correct<") == 50


def test_the_profile_is_drawn_with_the_fit_that_made_it(client, owner, g6):
    depths = [5, 15, 25, 35, 45]
    contents = [round(2 * math.erfc(depth / (2 * math.sqrt(10 * 20))), 5) for depth in depths]
    client.post(f"/members/{g6.pk}/inspect/", VISIT | {"depth": depths, "content": contents})
    assert "needs the year built" in client.get(f"/members/{g6.pk}/").text
    g6.year_built = 2000
    (chart,) = chloride_charts(g6)
    assert chart.summary.startswith("The fit gives 2 % of cement at the surface")
    assert "is 10 mm²/year, over 20.0 years" in chart.summary


def test_a_reading_is_corrected_and_then_withdrawn(client, owner, g6):
    def status():
        drain()
        return Member.objects.get(pk=g6.pk).standing.result.status

    client.post(f"/members/{g6.pk}/inspect/", {"date": "2026-09-01", "mass_loss_pct": "3"})
    first = g6.inspections.latest("pk")
    client.post(f"/inspections/{first.pk}/correct/", {"date": "2026-09-01", "mass_loss_pct": "30"})
    second = g6.inspections.latest("pk")
    assert (second.supersedes, status()) == (first, "fail")
    assert "already" in client.post(f"/inspections/{first.pk}/withdraw/", follow=True).text
    client.post(f"/inspections/{second.pk}/withdraw/")
    assert (g6.inspections.count(), status()) == (3, "pass")


def test_the_next_place_keeps_the_date_of_the_visit(client, owner, g6):
    typed = {"date": "2020-01-01", "inspector": "Team A & B", "crack_width_mm": "0.9", "again": ""}
    form = client.post(f"/members/{g6.pk}/inspect/", typed, follow=True).context["form"]
    assert [form[name].value() for name in ("date", "inspector", "crack_width_mm")] == [
        "2020-01-01",
        "Team A & B",
        None,
    ]


def test_photos_follow_the_last_reading_of_their_day(client, api, owner, g6):
    first, second = record(g6, [{"crack_width_mm": 0.1}, {"crack_width_mm": 0.2}])
    client.post(
        f"/inspections/{first.pk}/correct/", {"date": "2020-01-01", "crack_width_mm": "0.1", "photos": png()}
    )
    client.post(f"/inspections/{second.pk}/correct/", {"date": "2020-10-01", "crack_width_mm": "0.2"})
    assert str(Photo.objects.get().date) == "2020-01-01"
    api.patch(f"inspections/{g6.inspections.get(supersedes=first).pk}/", {"date": "2020-10-01"})
    assert str(Photo.objects.get().date) == "2020-10-01"


def test_a_sixteen_bit_photo_keeps_its_grey(client, owner, g6):
    Image.new("I;16", (2000, 1500), 100 * 256).save(image := io.BytesIO(), "PNG")
    client.post(f"/members/{g6.pk}/inspect/", VISIT | {"photos": SimpleUploadedFile("a", image.getvalue())})
    small = client.get(f"/photos/{Photo.objects.get().pk}/?small=1").getvalue()
    assert Image.open(io.BytesIO(small)).getpixel((0, 0)) == (100, 100, 100)


def test_photos_through_the_api(api, client, owner, g6):
    def send(**changes):
        body = {
            "structure": "Bridge 1",
            "member": "G6",
            "date": "2020-01-01",
            "file": png(),
            "caption": "Web",
        }
        return api.post("photos/", body | changes, format="multipart")

    for slip in ({"member": "G66"}, {"date": "2999-01-01"}, {"file": SimpleUploadedFile("a.png", b"<svg/>")}):
        assert send(**slip).status_code == 400
    photo = send().json()
    assert (photo["member_id"], photo["caption"], send().json()["id"]) == (g6.pk, "Web", photo["id"])
    assert api.rows("photos/?member=G6&structure=Bridge 1") == [photo]
    assert api.get(f"photos/{photo['id']}/original/").getvalue() == png().read()
    assert api.get(f"photos/{photo['id']}/thumbnail/")["Content-Type"] == "image/jpeg"
    assert api.delete(f"photos/{photo['id']}/").status_code == 204
    assert (api.rows("photos/"), client.get(f"/photos/{photo['id']}/").status_code) == ([], 404)
    assert "/photos/" not in client.get(f"/members/{g6.pk}/readings/").text
    assert send().json()["id"] == photo["id"]
