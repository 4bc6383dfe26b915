"""Two people edit one record, and neither loses what they entered."""

import datetime
import threading

import pytest
from django.db import connection
from django.test import Client
from django.urls import reverse

from assessment.inputs.members import MEMBERS
from assessment.tables import check_frame
from inventory.models import Change, Flag, Inspection, Member, Structure
from inventory.models.forecasts import Plan
from inventory.models.reports import Schedule
from inventory.records.assets import save_members
from inventory.records.changes import changing
from tests.support.callers import Caller
from tests.support.forms import Forms, opened

G1 = {"structure": "Bridge 1", "member": "G1"}
READING = G1 | {"date": "2024-05-01", "crack_width_mm": 0.2, "cover_mm": 40}


@pytest.fixture
def g1(api):
    return api.rows("members/?structure=Bridge 1&member=G1")[0]


@pytest.fixture
def records(api, g1, owner, person):
    """By kind: its page, its form's action, its API address, and a function that reads it."""
    reading = api.post("inspections/", READING).json()["id"]
    schedule = api.post("schedules/", {"frequency": "weekly", "recipients": ["a@example.org"]}).json()["id"]
    api.put("plan/", {"budget": 100, "repair_cost": 10})
    flag, other, structure = Flag.objects.first().pk, person("viewer"), g1["structure_id"]
    readings = Inspection.objects.filter(date=READING["date"], retired_in=None)
    flags = Flag.objects.filter(pk=flag)

    def record(name, pk, rows, address=None, action=None):
        page = reverse(name, args=[pk] if pk else [])
        return page, action or page, address, rows.values().get

    return {
        "member": record("member-edit", g1["id"], Member.objects.filter(pk=g1["id"]), f"members/{g1['id']}/"),
        "structure": record(
            "structure-edit", structure, Structure.objects.filter(pk=structure), f"structures/{structure}/"
        ),
        "reading": record("inspection-correct", reading, readings, f"inspections/{reading}/"),
        "schedule": record("schedule", schedule, Schedule.objects, f"schedules/{schedule}/"),
        "plan": record("plan", None, Plan.objects, "plan/"),
        "settings": record("settings", None, type(owner.organisation).objects),
        "accept": record("flag", flag, flags, action=reverse("flag-act", args=[flag, "accept"])),
        "assign": record("flag", flag, flags, action=reverse("flag-act", args=[flag, "assign"])),
        "role": record(
            "settings",
            None,
            type(other).objects.filter(pk=other.pk),
            action=reverse("person", args=[other.pk]),
        ),
    }


# A field with the first person's value and the second's, and another field with its value.
EDITS = {
    "member": ("design_moment_knm", 900, 800, "cover_mm", 45),
    "structure": ("name", "Mill <b>", "Weir", "year_built", 1971),
    "reading": ("crack_width_mm", 0.9, 0.5, "cover_mm", 45),
    "schedule": ("name", "Board", "Council", "frequency", "yearly"),
    "plan": ("budget", 900, 800, "repair_cost", 45),
    "settings": ("inspection_interval_months", 6, 12, "time_zone", "Asia/Seoul"),
}
IN_THE_API = [kind for kind in EDITS if kind != "settings"]


def save(client, action, form, **changes):
    return client.post(action, form | {"action": "save"} | changes)


def refused(client, action, form, named, **changes):
    """The form as it is shown again."""
    count = Change.objects.count()
    response = save(client, action, form, **changes)
    assert f"changed to “{named}”".replace("<b>", "&lt;b&gt;") in response.text
    assert Change.objects.count() == count
    again = Forms(response).found[action]
    assert {name: again[name] for name in changes} == {name: str(value) for name, value in changes.items()}
    return again


@pytest.mark.parametrize("kind", EDITS)
def test_a_form_merges_other_fields_and_asks_about_the_same_one(client, records, kind):
    (page, action, _, read), (name, first, second, other, value) = records[kind], EDITS[kind]
    form = opened(client, page, action)
    assert save(client, action, form, **{name: first}).status_code == 302
    assert save(client, action, form, **{other: value}).status_code == 302
    assert (read()[name], read()[other]) == (first, value)
    assert "while you had the form open were kept" in client.get(page).text

    again = refused(client, action, form, first, **{name: second})
    assert read()[name] == first
    assert save(client, action, again).status_code == 302
    assert (read()[name], read()[other]) == (second, value)


def test_roles_and_flag_work_are_not_overwritten_unseen(client, records, owner, person):
    one, two = person("engineer"), person("engineer")
    for kind, column, first, second, named in [
        ("role", "role", {"role": "inspector"}, {"role": "owner"}, "inspector"),
        ("assign", "assignee_id", {"assignee": one.pk}, {"assignee": two.pk}, one),
        ("accept", "accepted_reason", {"reason": "Propped"}, {"reason": "Closed"}, "Propped"),
    ]:
        page, action, _, read = records[kind]
        form = opened(client, page, action) | {"until": datetime.date.max}
        save(client, action, form, **first)
        again = refused(client, action, form, named, **second)
        assert read()[column] in first.values()
        save(client, action, again)
        assert read()[column] in second.values()


def test_a_mail_address_is_not_overwritten_unseen(client, owner):
    action = reverse("address")
    form = opened(client, reverse("tokens"), action) | {"password": "a test password"}
    save(client, action, form, email="first@example.org")
    refused(client, action, form, "first@example.org", email="second@example.org")


def test_a_tick_and_a_list_that_somebody_else_changed_are_kept(client, api, records):
    page, action, address, read = records["schedule"]
    form = opened(client, page)
    api.patch(address, {"active": False, "recipients": ["b@example.org", "c@example.org"]})
    save(client, action, form, name="Board")
    assert [read()[name] for name in ("name", "active")] == ["Board", False]
    assert read()["recipients"] == ["b@example.org", "c@example.org"]


def test_an_upload_is_kept_and_a_member_that_was_retired_stays_so(client, api, records, portfolio):
    page, action, address, read = records["member"]
    form = opened(client, page)
    with changing(portfolio, None, "Upload") as edit:
        save_members(edit, check_frame([G1 | {"design_moment_knm": 906.125, "anchorage_mm": None}], MEMBERS))
    save(client, action, form, cover_mm=45)
    assert [read()[name] for name in ("design_moment_knm", "anchorage_mm", "cover_mm")] == [906.125, None, 45]
    form = opened(client, page)
    api.delete(address)
    assert "was retired" in save(client, action, form, cover_mm=50).text
    assert read()["retired"]


def test_the_input_for_a_deleted_schedule_can_be_added_as_a_new_one(client, api, records):
    page, action, address, read = records["schedule"]
    form = opened(client, page)
    api.delete(address)
    add = reverse("schedule-add")
    save(client, add, Forms(save(client, action, form, name="Board")).found[add])
    assert read()["name"] == "Board"


@pytest.mark.parametrize("kind", IN_THE_API)
def test_a_put_merges_other_fields_and_refuses_the_same_one(api, records, kind):
    (*_, address, read), (name, first, second, other, value) = records[kind], EDITS[kind]
    got = api.get(address)
    body, tag = got.json(), {"If-Match": got["ETag"]}
    assert got["ETag"] == f'"{body["revision"]}"'
    assert api.put(address, body | {name: first}, headers=tag).status_code == 200

    for status, response in [
        (412, api.put(address, body | {other: value}, headers=tag)),
        (412, api.delete(address, headers=tag) if kind != "plan" else api.put(address, body, headers=tag)),
        (409, api.put(address, body | {name: second})),
        (409, api.put(address, body)),
    ]:
        assert response.status_code == status, response.content
        (problem,) = response.json()["problems"]
        assert (problem["column"], f"“{first}”" in problem["cause"]) == (name, True)

    assert api.put(address, body | {other: value}).status_code == 200
    assert (read()[name], read()[other]) == (first, value)


def test_a_clash_is_found_in_another_unit_and_a_body_with_no_revision_is_stored(api, g1):
    address = f"members/{g1['id']}/"
    api.patch(address, {"cover_mm": 45})
    assert api.patch(address, {"cover_in": 2, "revision": g1["revision"]}).status_code == 409
    assert api.patch(address, {"cover_in": 2, "revision": "old"}).status_code == 400
    bare = {name: value for name, value in g1.items() if name != "revision"}
    assert api.put(address, bare).json() == g1


def test_a_body_can_be_copied_to_another_member(api, g1):
    values = {name: value for name, value in g1.items() if name not in ("id", "member_id", "member")}
    copy = api.post("members/", values | {"member": "Copy", "cover_mm": 20}).json()
    assert api.put(f"members/{copy['id']}/", values).data["cover_mm"] == g1["cover_mm"]


@pytest.mark.django_db(transaction=True)
def test_of_edits_that_arrive_together_one_is_stored_and_the_rest_are_told(g1, person):
    page, address = reverse("member-edit", args=[g1["id"]]), f"members/{g1['id']}/"
    browsers, scripts = [Client(), Client()], [Caller(person("engineer")), Caller(person("engineer"))]
    for browser in browsers:
        browser.force_login(person("engineer").user)
    form, start, stored = opened(browsers[0], page), threading.Barrier(4), []

    def edit(caller, moment):
        start.wait()
        if caller in scripts:
            done = caller.put(address, g1 | {"design_moment_knm": moment}).status_code == 200
        else:
            done = save(caller, page, form, design_moment_knm=moment).status_code == 302
        stored.extend([moment] * done)
        connection.close()

    threads = [threading.Thread(target=edit, args=(c, 900 + n)) for n, c in enumerate(browsers + scripts)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert stored == [Member.objects.get(pk=g1["id"]).design_moment_knm]
