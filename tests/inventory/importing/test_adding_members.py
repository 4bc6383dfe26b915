"""A survey that comes before the drawings."""

import pytest

from inventory.models import Inspection, Member, Structure
from tests.uploads import act, load, member, preview, said, withdraw

SURVEY = """교량명,부재명,부재위치,날짜,손상내용,비고
가람교,거더,S1,2026-03-14,박락 및 철근노출,
가람교,거더,S1,2026-03-14,백태,보수완료
가람교,거더,S1,2026-03-14,백태,보수완료
가람교,교면포장,S1,2026-03-14,균열,
"""
pytestmark = pytest.mark.django_db


def in_service():
    return dict(Member.objects.filter(retired=False).values_list("key", "kind"))


def test_members_are_added_after_a_preview(engineer):
    session = preview(engineer, SURVEY)
    assert "--add-members" in said(session.problems)
    assert "Preview with the new members" in engineer.get(f"/imports/{session.pk}/").text
    assert act(engineer, session, "add-members").summary["members_added"] == 2
    assert not in_service()

    assert act(engineer, session, "commit", add_members="on").stage == "stored"
    assert in_service() == {"거더 S1": "beam", "교면포장 S1": "ancillary"}
    assert list(Inspection.objects.order_by("pk").values_list("source_row", "defect", "repaired", "component")) == [
        (2, "spall", "", ""),
        (2, "exposed-bar", "", ""),
        (3, "efflorescence", "yes", ""),
        (4, "efflorescence", "yes", ""),
        (5, "crack", "", "surfacing"),
    ]
    assert load(engineer, SURVEY).summary["created"] == 0


def test_withdrawing_takes_the_members_away_and_they_can_come_back(engineer):
    withdraw(engineer, load(engineer, SURVEY, add_members="on"))
    assert not in_service()
    assert not Structure.objects.filter(retired=False).exists()
    assert load(engineer, SURVEY, add_members="on").summary["created"] == 5
    assert len(in_service()) == 2


def test_a_member_that_has_been_described_stays(engineer):
    session = load(engineer, SURVEY, add_members="on")
    load(engineer, "structure,member,height_mm\n가람교,거더 S1,900\n", "members")
    assert "the members that it added stay" in withdraw(engineer, session)
    assert in_service() == {"거더 S1": "beam"}
    assert member("거더 S1", "가람교").height_mm == 900


def test_members_go_with_the_last_survey_that_names_them(engineer):
    first = load(engineer, SURVEY, add_members="on")
    second = load(engineer, SURVEY.replace("03-14", "03-15"))
    withdraw(engineer, first)
    assert len(in_service()) == 2
    withdraw(engineer, second)
    assert not in_service()


def test_the_page_joins_any_two_columns(engineer):
    text = "structure,member,Span,date,defect\nA,Girder,2,2026-03-14,spall\n"
    load(engineer, text, quantity_2="member", add_members="on")
    assert in_service() == {"Girder 2": "beam"}
