"""Uploads that overlap, are withdrawn, or are overtaken. G6 passes as it is, and fails at 30 % loss."""

import random

import pytest

from inventory.models import Inspection, Repair, Structure
from inventory.models.imports import Import
from tests.support.uploads import act, load, member, preview, said, status, withdraw

HEADER = "structure,member,date,mass_loss_pct\n"
BAD, OTHER = "Bridge 1,G6,2026-10-01,30\n", "Bridge 1,G8,2026-10-02,1\n"

pytestmark = pytest.mark.usefixtures("owner")


def losses():
    return sorted(
        Inspection.objects.filter(date__gte="2026-10-01", retired_in=None).values_list(
            "mass_loss_pct", flat=True
        )
    )


def test_a_reading_counts_while_any_stored_upload_has_it(client):
    first, second = load(client, HEADER + BAD), load(client, HEADER + BAD + OTHER)
    assert f"upload {second.pk} (file) also has 1 row" in withdraw(client, first)
    assert (losses(), status()) == ([1, 30], "fail")
    assert "still count" not in withdraw(client, second)
    assert (losses(), status()) == ([], "pass")
    load(client, HEADER + BAD)
    assert "1 row came from another upload" in withdraw(client, load(client, HEADER + BAD))
    assert losses() == [30]


def test_the_readings_are_always_the_union_of_the_stored_uploads(client):
    chance, stored = random.Random(1), {}
    for _ in range(16):
        if len(stored) > chance.randrange(4):
            withdraw(client, session := chance.choice(list(stored)))
            del stored[session]
        else:
            values = chance.choices([1, 2, 3], k=3)
            stored[load(client, HEADER + "".join(f"Bridge 1,G6,2026-10-01,{v}\n" for v in values))] = values
        assert set(losses()) == {value for values in stored.values() for value in values}
        assert all(losses().count(v) >= values.count(v) for values in stored.values() for v in values)


def test_of_equal_readings_none_is_lost_from_under_an_upload(client, api):
    first = load(client, HEADER + BAD + BAD)
    load(client, HEADER + BAD + OTHER)
    api.delete(f"inspections/{Inspection.objects.filter(mass_loss_pct=30).earliest('pk').pk}/")
    withdraw(client, first)
    assert (losses(), status()) == ([1, 30], "fail")


def test_an_upload_of_an_earlier_release_may_hold_any_row(client):
    first, second = load(client, HEADER + BAD), load(client, HEADER + BAD + OTHER)
    Import.objects.update(restated=None)
    assert "may have some of its rows too" in withdraw(client, first)
    withdraw(client, second)
    withdraw(client, first)
    assert losses() == []


def test_the_form_names_the_upload_that_a_reading_depends_on(client):
    load(client, HEADER + BAD)
    typed = {"date": "2026-10-01", "mass_loss_pct": "30"}
    assert (
        "came with file, and goes if"
        in client.post(f"/members/{member().pk}/inspect/", typed, follow=True).text
    )


@pytest.mark.parametrize(("kind", "model"), [("inspections", Inspection), ("repairs", Repair)])
@pytest.mark.parametrize("struck", ["withdrawn", "corrected"])
def test_a_struck_entry_does_not_return_with_the_next_version_of_its_file(client, api, kind, model, struck):
    load(client, HEADER + "Bridge 1,G6,2026-09-01,30\n")
    wrong = "Bridge 1,G6,2026-10-01,0\n"
    load(client, HEADER + wrong, kind)
    address = f"{kind}/{model.objects.latest('pk').pk}/"
    api.delete(address) if struck == "withdrawn" else api.patch(address, {"date": "2026-08-01"})
    again = load(client, HEADER + wrong + OTHER, kind)
    assert (again.summary["created"], again.warnings[0]["row"], status()) == (1, 2, "fail")
    assert "was corrected or withdrawn" in said(again.warnings)
    by_hand = {"structure": "Bridge 1", "member": "G6", "date": "2026-10-01", "mass_loss_pct": 0}
    assert api.post(f"{kind}/", by_hand).status_code == 201


def test_a_withdrawal_says_that_corrections_stay(client, api):
    session = load(client, HEADER + BAD)
    for loss in (31, 32):
        api.patch(f"inspections/{Inspection.objects.latest('pk').pk}/", {"mass_loss_pct": loss})
    assert "1 row had been corrected by hand" in withdraw(client, session)
    assert losses() == [32]


def test_a_member_has_one_repair_a_day(client, api):
    load(client, HEADER + BAD + BAD.replace("10-01", "09-01"), "repairs")
    assert "another repair" in said(preview(client, HEADER + BAD.replace("30", "0"), "repairs").problems)
    assert api.patch(f"repairs/{Repair.objects.latest('pk').pk}/", {"date": "2026-10-01"}).status_code == 400
    assert (Repair.objects.filter(retired_in=None).count(), status()) == (2, "fail")


@pytest.mark.parametrize("left", [(30, 0), (0, 30), (30, None), (None, 0)])
def test_of_two_repairs_on_file_for_one_day_the_worse_governs(client, api, left):
    api.post(
        "repairs/", {"structure": "Bridge 1", "member": "G6", "date": "2026-10-01", "mass_loss_pct": left[0]}
    )
    twin = Repair.objects.get()
    twin.pk, twin.mass_loss_pct = None, left[1]
    twin.save()
    assert status() == ("fail" if 30 in left else "incomplete")


def test_a_schedule_is_not_withdrawn_from_under_a_later_one(client):
    short = "structure,member,anchorage_mm\nBridge 1,G6,300\n"
    load(client, short.replace("300", "1520"), "members")
    first, second = load(client, short, "members"), load(client, short + "Bridge 1,G8,1400\n", "members")
    assert "also lists G6; withdraw that first" in withdraw(client, first)
    assert status() == "fail"
    withdraw(client, second)
    withdraw(client, first)
    assert member().anchorage_mm == 1520


@pytest.mark.parametrize("key", ["G6", "New"])
def test_a_value_that_was_changed_and_set_again_is_not_withdrawn(client, key):
    text = f"structure,member,anchorage_mm\nBridge 1,{key},{{}}\n"
    sessions = [load(client, text.format(length), "members") for length in (300, 3000, 300)]
    assert "has been changed since" in withdraw(client, sessions[0])
    for session in reversed(sessions):
        withdraw(client, session)
    assert (member(key).anchorage_mm, member(key).retired) == ((1520, False) if key == "G6" else (None, True))


@pytest.mark.parametrize(("kind", "name"), [("members", "anchorage_mm"), ("structures", "crack_limit_mm")])
def test_what_an_upload_brought_back_is_retired_with_its_own_values(client, api, kind, name):
    row, own, other = (member(), 1520, 900) if kind == "members" else (member().structure, 0.1, 0.4)
    api.patch(f"{kind}/{row.pk}/", {name: own})
    api.delete(f"{kind}/{row.pk}/")
    keys = "structure,member,{}\nBridge 1,G6,{}\n" if kind == "members" else "structure,{}\nBridge 1,{}\n"
    withdraw(client, load(client, keys.format(name, other), kind))
    row.refresh_from_db()
    for version in (row, row.history.get(revision=row.revision)):
        assert (getattr(version, name), version.retired) == (own, True)


def test_a_withdrawal_that_a_reading_rules_out_names_the_member(client):
    session = load(client, "structure,member,bar\nBridge 1,G8,D32\nBridge 1,G6,D32\n", "members")
    load(client, "structure,member,date,residual_diameter_mm\nBridge 1,G6,2026-10-01,31\n")
    assert "the earlier values of Bridge 1 / G6 no longer fit" in withdraw(client, session)


def test_the_values_of_a_withdrawn_schedule_do_not_come_back(client):
    structures = load(client, "structure,crack_limit_mm\nNew,1.0\n", "structures")
    withdraw(
        client, load(client, "structure,member,anchorage_type,anchorage_mm\nNew,B,hook,480\n", "members")
    )
    withdraw(client, structures)
    load(client, "structure,member,cover_mm\nNew,B,40\n", "members")
    back = member("B", "New")
    assert (back.anchorage_type, back.anchorage_mm, back.structure.crack_limit_mm) == ("", None, None)
    assert back.history.earliest("history_id").anchorage_type == "hook"


def test_a_commit_overwrites_nothing_that_the_preview_did_not_show(client, api):
    session = preview(client, client.get("/export/members/?format=csv").getvalue(), "members")
    api.patch(f"members/{member().pk}/", {"anchorage_mm": 300})
    assert "changed since the preview" in said(act(client, session, "commit").problems)
    assert (session.state, status()) == ("failed", "fail")
    assert "Anchorage length 300 mm → 1520 mm" in client.get(f"/imports/{session.pk}/").text
    assert (act(client, session, "commit").stage, member().anchorage_mm) == ("stored", 1520)

    session = preview(client, "structure,member,cover_mm\nBridge 1,G6,55\n", "members")
    api.patch(f"members/{member().pk}/", {"anchorage_mm": 300})
    assert act(client, session, "commit").stage == "stored"


def test_a_reading_is_no_older_than_its_structure_but_an_export_still_imports(client, api):
    api.patch(f"structures/{Structure.objects.get(key='Bridge 1').pk}/", {"year_built": 2026})
    assert "before the member was built" in said(
        preview(client, HEADER + BAD.replace("2026", "2006")).problems
    )
    api.patch(f"structures/{member().structure_id}/", {"year_built": 2000})
    load(client, HEADER + BAD.replace("2026", "2006"))
    api.patch(f"structures/{member().structure_id}/", {"year_built": 2010})
    assert load(client, client.get("/export/inspections/?format=csv").getvalue()).summary["created"] == 0


@pytest.mark.parametrize(("column", "value"), [("bar", "D13"), ("height_mm", 210), ("year_built", 2021)])
def test_a_member_is_not_changed_against_its_readings(client, column, value):
    load(client, "structure,member,date,residual_diameter_mm,cover_mm\nBridge 1,G6,2020-10-01,21,200\n")
    refused = preview(
        client, f"structure,member,{column}\nBridge 1,G8,{value}\nBridge 1,G6,{value}\n", "members"
    )
    assert [(problem["row"], problem["column"]) for problem in refused.problems] == [(3, column)]
    assert "in the reading of 2020-10-01" in said(refused.problems)
    load(client, "structure,member,date,kind\nBridge 1,G6,2026-09-01,replacement\n", "repairs")
    assert act(client, refused, "read").problems == []


def test_a_date_alone_is_no_inspection(client):
    before = member().standing.inspected_on
    load(client, HEADER + "Bridge 1,G6,2026-10-02,\n" + OTHER)
    assert (member().standing.inspected_on, str(member("G8").standing.inspected_on)) == (before, "2026-10-02")


KOREAN = "교량명,시군구명,교량시작점위도,교량시작점경도,교량연장,교량준공연도,최종안전점검결과\n"


@pytest.mark.parametrize(("year", "kept"), [("1900", 2005), ("", 2005), ("1990", 1990)])
def test_a_registers_unknown_year_replaces_no_known_one(client, api, year, kept):
    load(client, KOREAN + "가교,갑군,35.1,127.1,20,1900,B\n", "structures")
    bridge = Structure.objects.latest("pk")
    assert bridge.year_built == 1900
    api.patch(f"structures/{bridge.pk}/", {"year_built": 2005})
    load(client, KOREAN + f"가교,갑군,35.1,127.1,20,{year},C\n", "structures")
    assert Structure.objects.values_list("year_built", "condition_grade").get(pk=bridge.pk) == (kept, "C")


def test_a_bridge_that_gains_a_twin_is_not_doubled_in_silence(client):
    bridge = "가교,갑군,35.1,127.1,{},1990,B\n"
    assert load(client, KOREAN + bridge.format(20), "structures").warnings == []
    later = preview(client, KOREAN + bridge.format(20) + bridge.format(45), "structures")
    assert "'가교 35.1000N 127.1000E' on file has the same name and position" in said(later.warnings)
