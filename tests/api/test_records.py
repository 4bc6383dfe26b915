from unittest.mock import ANY

import pytest

from inventory.models import Change, Inspection, Member
from tests.support.callers import Caller
from workers.jobs import drain

G1 = {"structure": "Bridge 1", "member": "G1"}
OF_G1 = "?structure=Bridge 1&member=G1"
READING = {"date": "2024-05-01", "crack_width_mm": 0.2}


def columns_at_fault(response):
    assert response.status_code == 400, response.content
    return {problem["column"] for problem in response.json()["problems"]}


@pytest.fixture
def g1(api):
    (row,) = api.rows(f"members/{OF_G1}")
    return row


def test_a_member_is_added_in_any_unit_and_never_merged(api, g1):
    added = api.post("members/", {"structure": g1["structure_id"], "member": "N1", "cover_in": 2})
    assert (added.status_code, added.data["structure"]) == (201, "Bridge 1")
    assert added.data["cover_mm"] == pytest.approx(50.8)
    assert columns_at_fault(api.post("members/", G1 | {"cover_mm": 10})) == {"member"}
    assert api.get(f"members/{g1['id']}/").json() == g1


def test_every_fault_is_listed_and_nothing_is_stored(api, g1):
    changes = Change.objects.count()
    response = api.patch(f"members/{g1['id']}/", {"cover_mm": -1, "fck_mpa": 4000, "colour": None})
    assert columns_at_fault(response) == {"cover_mm", "fck_mpa", "colour"}
    assert columns_at_fault(api.patch(f"members/{g1['id']}/", {"member": "G99"})) == {"member"}
    assert columns_at_fault(api.patch(f"members/{g1['id']}/", {"bar_count": 90}))
    assert Change.objects.count() == changes


def test_patch_keeps_other_fields_and_put_clears_them(api, g1):
    address = f"members/{g1['id']}/"
    assert api.put(address, g1).json() == g1
    changes = {"cover_mm": 45, "anchorage_mm": None}
    assert api.patch(address, changes).json() == g1 | changes | {"revision": ANY}
    assert api.put(address, {"cover_mm": 45}).data["width_mm"] is None


def test_a_retired_member_is_kept_and_comes_back_without_its_old_values(api, g1):
    assert api.delete(f"members/{g1['id']}/").status_code == 204
    drain()
    assert api.rows(f"members/{OF_G1}") == api.rows(f"results/{OF_G1}") == []
    assert Member.objects.get(pk=g1["id"]).retired
    back = api.post("members/", G1 | {"cover_mm": 30}).json()
    assert (back["id"], back["width_mm"]) == (g1["id"], None)


def test_retiring_a_structure_retires_its_members(api, g1):
    assert api.patch(f"structures/{g1['structure_id']}/", {"name": "Mill"}).data["name"] == "Mill"
    assert api.delete(f"structures/{g1['structure_id']}/").status_code == 204
    assert api.rows("members/?structure=Bridge 1") == []


def test_a_member_is_named_by_id_or_by_number(api, g1):
    namings = [G1, {"member": g1["id"]}, {"member_id": g1["id"]}, G1 | {"structure": g1["structure_id"]}]
    for day, names in enumerate(namings, 1):
        added = api.post("inspections/", READING | names | {"date": f"2024-05-0{day}"})
        assert (added.status_code, added.data["member_id"]) == (201, g1["id"])
    for query in (OF_G1, f"?member={g1['id']}", f"?structure={g1['structure_id']}&member=G1"):
        assert len(api.rows(f"inspections/{query}&since=2024-05-01&until=2024-05-31")) == 4


def test_a_doubtful_number_never_puts_a_reading_on_another_member(api, g1):
    assert api.post("inspections/", READING | G1 | {"member": g1["id"]}).status_code == 400
    assert api.post("inspections/", READING | {"member": "G2", "member_id": g1["id"]}).status_code == 400
    api.post("members/", {"structure": "Bridge 2", "member": str(g1["id"])})
    assert columns_at_fault(api.post("inspections/", READING | {"member": g1["id"]})) == {"member"}


def test_a_correction_supersedes_and_a_deletion_withdraws(api):
    first = api.post("inspections/", G1 | READING | {"cover_mm": 40}).json()
    second = api.patch(f"inspections/{first['id']}/", {"cover_in": 2}).json()
    assert (second["supersedes_id"], second["crack_width_mm"]) == (first["id"], 0.2)
    assert second["cover_mm"] == pytest.approx(50.8)
    third = api.put(f"inspections/{second['id']}/", READING).json()
    assert (third["cover_mm"], third["member"]) == (None, "G1")
    assert api.patch(f"inspections/{first['id']}/", READING).status_code == 404
    assert api.delete(f"inspections/{third['id']}/").status_code == 204
    assert Inspection.objects.filter(date=READING["date"]).exclude(retired_in=None).count() == 3


@pytest.mark.parametrize(
    "body",
    [
        r'{"structure": "a\u0000"}',
        r'{"structure": "\ud800"}',
        r'{"\ud800": 1}',
        '{"structure": 1e999}',
        '{"structure": NaN}',
        '{"structure": "a", "structure": "b"}',
        '{"structure_id": {"a": []}}',
        pytest.param('{"structure_id": 1%s}' % ("0" * 30), id="huge"),
        pytest.param('{"structure_id": 1%s}' % ("0" * 5000), id="enormous"),
        pytest.param("[" * 100_000, id="deep"),
        "[]",
        "3",
        "{",
    ],
)
def test_a_body_that_cannot_be_stored_is_refused(person, body):
    api = Caller(person("engineer"))
    for path in ("structures/", "members/", "inspections/", "runs/", "calc/han-lee/"):
        assert api.post(path, body, content_type="application/json").status_code == 400, path


def test_an_address_that_cannot_be_looked_up_is_refused(api):
    huge = "9" * 40
    for query in ("structure=%00", f"member_id={huge}", f"page={huge}", "cursor=x", "status=fial", "run=1e3"):
        assert api.get(f"results/?{query}").status_code == 400, query
    assert api.rows(f"members/?member={huge}&structure=%ed%a0%80") == []
    assert api.get(f"members/{huge}/").status_code == 404


def test_an_address_with_no_route_is_answered_in_json(api):
    assert api.get("forecasts/-1/").json() == {"detail": "Not found."}
