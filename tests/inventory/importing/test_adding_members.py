"""A survey that comes before the drawings."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inventory.models import Inspection, Member, Structure
from tests.support.callers import Caller
from tests.support.uploads import act, load, member, preview, said, withdraw
from workers.jobs import drain

SURVEY = """교량명,부재명,부재위치,날짜,손상내용,비고
가람교,거더,S1,2026-03-14,박락 및 철근노출,
가람교,거더,S1,2026-03-14,백태,보수완료
가람교,거더,S1,2026-03-14,백태,보수완료
가람교,교면포장,S1,2026-03-14,균열,
"""
pytestmark = pytest.mark.usefixtures("owner")


def in_service():
    return dict(Member.objects.filter(retired=False, structure__key="가람교").values_list("key", "kind"))


def test_members_are_added_after_a_preview(client):
    session = preview(client, SURVEY)
    assert "--add-members" in said(session.problems)
    assert "Preview with the new members" in client.get(f"/imports/{session.pk}/").text
    assert act(client, session, "add-members").summary["members_added"] == 2
    assert not in_service()

    assert act(client, session, "commit", add_members="on").stage == "stored"
    assert in_service() == {"거더 S1": "beam", "교면포장 S1": "ancillary"}
    assert list(
        Inspection.objects.filter(member__structure__key="가람교")
        .order_by("pk")
        .values_list("source_row", "defect", "repaired", "component")
    ) == [
        (2, "spall", "", ""),
        (2, "exposed-bar", "", ""),
        (3, "efflorescence", "yes", ""),
        (4, "efflorescence", "yes", ""),
        (5, "crack", "", "surfacing"),
    ]
    assert load(client, SURVEY).summary["created"] == 0


def test_withdrawing_takes_the_members_away_and_they_can_come_back(client):
    withdraw(client, load(client, SURVEY, add_members="on"))
    assert not in_service()
    assert not Structure.objects.filter(retired=False, key="가람교").exists()
    assert load(client, SURVEY, add_members="on").summary["created"] == 5
    assert len(in_service()) == 2


def test_a_member_that_has_been_described_stays(client):
    session = load(client, SURVEY, add_members="on")
    load(client, "structure,member,height_mm\n가람교,거더 S1,900\n", "members")
    assert "the members that it added stay" in withdraw(client, session)
    assert in_service() == {"거더 S1": "beam"}
    assert member("거더 S1", "가람교").height_mm == 900


def test_members_go_with_the_last_survey_that_names_them(client):
    first = load(client, SURVEY, add_members="on")
    second = load(client, SURVEY.replace("03-14", "03-15"))
    withdraw(client, first)
    assert len(in_service()) == 2
    withdraw(client, second)
    assert not in_service()


def test_the_page_joins_any_two_columns(client):
    text = "structure,member,Span,date,defect\n가람교,Girder,2,2026-03-14,spall\n"
    load(client, text, quantity_2="member", add_members="on")
    assert in_service() == {"Girder 2": "beam"}


def test_the_api_previews_and_adds_them(api):
    file = SimpleUploadedFile("survey.csv", SURVEY.encode())
    body = {"file": file, "kind": "inspections", "add_members": True, "dry_run": True}
    address = f"imports/{api.post('imports/', body, format='multipart').json()['id']}/"
    drain()
    assert api.get(address).json()["summary"]["members"][0] == {
        "structure": "가람교",
        "member": "거더 S1",
        "kind": "beam",
    }
    assert not in_service()
    api.post(f"{address}commit/")
    drain()
    assert len(in_service()) == 2


def test_an_inspector_may_not_add_members(person):
    body = {"file": SimpleUploadedFile("survey.csv", SURVEY.encode()), "kind": "inspections"}
    sent = Caller(person("inspector")).post("imports/", body | {"add_members": True}, format="multipart")
    assert sent.status_code == 403
