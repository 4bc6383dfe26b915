"""What the server does with the entries of a round, and what it gives a device to take."""

import uuid

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inventory.models import Change, Member, Organisation
from inventory.models.rounds import Receipt
from inventory.records import photos
from inventory.records.assets import retire_members, retire_structures
from inventory.records.changes import changing
from inventory.rounds.device_keys import COOKIE, LOGGED_OUT, key_of
from tests.support.uploads import png
from workers.jobs import drain

DAY = "2026-12-01"


@pytest.fixture
def member(portfolio):
    return Member.objects.get(structure__key="Bridge 1", key="G1")


@pytest.fixture
def send(client, owner, member):
    def post(number, **fields):
        envelope = {"entry_id": uuid.UUID(int=number), "store": key_of(owner).name, "date": DAY}
        return client.post(f"/round/members/{member.pk}/entries/", envelope | fields)

    return post


def defects(member):
    return member.inspections.filter(retired_in=None).exclude(defect="").order_by("date", "pk")


def packed(client, member):
    return client.get(f"/round/structures/{member.structure_id}/").json()["members"]


def test_the_id_decides_whether_an_entry_is_new(send, member):
    assert [send(number, defect="spall", photos=png()).status_code for number in (1, 1, 2)] == [200] * 3
    assert (defects(member).count(), member.photos.count()) == (2, 1)
    changed = send(1, defect="broken-bar", photos=png())
    assert (changed.status_code, "had already arrived" in changed.text, defects(member).count()) == (
        422,
        True,
        2,
    )


def test_the_constraint_stops_a_copy_that_overtakes_the_first(send, member, monkeypatch):
    keep_photo, changes = photos.keep_photo, Change.objects.count()

    def overtaken(upload):
        monkeypatch.setattr(photos, "keep_photo", keep_photo)
        assert send(1, defect="spall", photos=png()).status_code == 200
        return keep_photo(upload)

    monkeypatch.setattr(photos, "keep_photo", overtaken)
    assert send(1, defect="spall", photos=png()).status_code == 200
    assert (defects(member).count(), Change.objects.count()) == (1, changes + 1)


@pytest.mark.parametrize(
    ("slip", "cause"),
    [
        ({"bars_affected": "99"}, "more than the 4"),
        ({"date": "2027-01-01"}, "future"),
        ({"photos": SimpleUploadedFile("a.jpg", b"text")}, "a photo must be"),
        ({"earlier": 10**9}, "not on file"),
    ],
)
def test_a_refused_entry_leaves_nothing_and_can_be_mended(send, member, slip, cause):
    refused = send(1, defect="spall", **slip)
    assert (refused.status_code, cause in refused.text, Receipt.objects.count()) == (422, True, 0)
    assert (send(1, defect="spall").status_code, defects(member).count()) == (200, 1)


def test_numbers_are_converted_from_the_unit_that_they_carry(send, member):
    profile = {"depth": ["0-1 in"], "content": ["0.5"], "basis": "chloride_pct_cement"}
    send(1, defect="spall", defect_length_mm="2 in", **profile)
    assert defects(member).get().defect_length_mm == pytest.approx(50.8)
    assert member.inspections.get(date=DAY, defect="").chloride_depth_mm == pytest.approx(12.7)


@pytest.mark.parametrize("whole_structure", [False, True])
def test_a_retired_member_loses_no_entry(send, member, portfolio, whole_structure):
    with changing(portfolio, None, "Retire") as edit:
        if whole_structure:
            retire_structures(edit, type(member.structure).objects.filter(pk=member.structure_id))
        else:
            retire_members(edit, Member.objects.filter(pk=member.pk))
    assert "has been retired" in send(1, defect="spall", photos=png()).json()["warnings"][0]
    drain()
    member.refresh_from_db()
    assert (defects(member).count(), member.photos.count(), member.retired) == (1, 1, True)


def test_a_repair_closes_every_sighting_of_one_defect_and_not_its_twin(client, send, member):
    for number in (1, 2):
        send(number, date="2024-01-01", defect="spall", defect_length_mm="1250.5", pit_depth_mm="1")
    first, twin = packed(client, member)[0]["defects"]
    assert first["values"] == {"defect": "spall", "defect_length_mm": "1250.5 mm"}
    send(3, date="2025-01-01", earlier=first["id"], **first["values"])
    again, other = packed(client, member)[0]["defects"]
    assert (again["date"], other["id"]) == ("2025-01-01", twin["id"])
    for corrected in (first, again):
        client.post(
            f"/inspections/{corrected['id']}/correct/", {"date": corrected["date"], "notes": "By the pier"}
        )
    send(4, earlier=again["id"], repaired="yes", **again["values"])
    assert [defect["id"] for defect in packed(client, member)[0]["defects"]] == [twin["id"]]
    assert defects(member).filter(repaired="yes", notes="By the pier").count() == 2
    assert defects(member).filter(pit_depth_mm=1).count() == 2


def test_members_come_in_the_order_of_their_numbers(client, owner, member):
    assert [row["name"] for row in packed(client, member)] == [f"G{number}" for number in range(1, 11)]


def test_an_entry_is_not_stored_under_another_persons_login(client, send, member, person):
    client.force_login(person("inspector").user)
    assert (send(1, defect="spall").status_code, defects(member).count()) == (409, 0)


def test_the_key_follows_the_login(client, person):
    def log_in(membership):
        client.post("/login/", {"username": str(membership), "password": "a test password"})
        return client.cookies[COOKIE].value

    inspector = person("inspector")
    key = log_in(inspector)
    assert key.endswith(key_of(inspector).secret)
    assert log_in(person("inspector", Organisation.objects.create(name="Rail"))) not in (key, "")
    assert (log_in(person("viewer")), log_in(inspector)) == ("", key)
    client.cookies[COOKIE] = LOGGED_OUT
    assert (client.get("/flags/").status_code, client.cookies[COOKIE].value) == (302, "")


def test_the_cached_page_is_the_same_for_everybody(client, owner):
    own = client.get("/round/").content
    client.logout()
    assert client.get("/round/").content == own
