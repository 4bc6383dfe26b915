"""Pages and forms in Korean and in US units."""

import pytest
from django.urls import reverse
from django.utils.html import escape

from assessment.inputs.members import MEMBERS
from inventory.forms.quantities import values_of
from inventory.models import Change, Flag, Member, Membership, Organisation
from inventory.runs import flag_work
from tests.support.forms import opened

KOREAN = {"Accept-Language": "ko-KR,ko;q=0.9,en;q=0.8"}


def choose(person, **display):
    Membership.objects.filter(pk=person.pk).update(**display)


@pytest.fixture
def girder(portfolio):
    Member.objects.filter(key="G1").update(fck_mpa=20.684271879505, fy_mpa=400, width_mm=400, cover_mm=38.1)
    return Member.objects.filter(key="G1").first()


def stored(member):
    return values_of(Member.objects.get(pk=member.pk), MEMBERS)


def test_the_language_is_the_users_or_else_the_browsers_or_else_the_organisations(client, owner):
    def language(headers=None):
        return client.get(reverse("runs"), headers=headers).text.partition('<html lang="')[2][:2]

    assert [language(), language(KOREAN)] == ["en", "ko"]
    Organisation.objects.update(language="ko")
    assert [language({"Accept-Language": "fr"}), language({"Accept-Language": "en-US"})] == ["ko", "en"]
    client.post(reverse("display"), {"language": "en"})
    assert language(KOREAN) == "en"


def test_the_login_page_is_in_the_browsers_korean_and_says_who_translated_it(client, db):
    page = client.get(reverse("login"), headers=KOREAN).text
    assert "비밀번호를 잊으셨나요?" in page
    assert "언어 모델" in page


def test_the_api_stays_in_english(client, db):
    assert client.get("/api/v1/members/", headers=KOREAN).text.isascii()


@pytest.mark.parametrize(
    ("units", "shown"), [("si", ["20.7", "400", "400", "38.1"]), ("us", ["3000", "58", "15.7", "1.5"])]
)
def test_a_form_is_rounded_and_saving_it_untouched_changes_nothing(client, owner, girder, units, shown):
    choose(owner, units=units, language="ko")
    page, before = reverse("member-edit", args=[girder.pk]), stored(girder)
    form = opened(client, page)
    assert [form[name] for name in ("fck_mpa", "fy_mpa", "width_mm", "cover_mm")] == shown
    assert client.post(page, form).status_code == 302
    assert stored(girder) == before


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [("cover_mm", "1.375", 34.925), ("cover_mm", "45 mm", 45), ("fck_mpa", "4,000", 27.579029)],
)
def test_a_number_is_read_in_the_unit_that_its_field_showed(client, owner, girder, name, typed, value):
    choose(owner, units="us")
    page, before = reverse("member-edit", args=[girder.pk]), stored(girder)
    form = opened(client, page)
    choose(owner, units="si")
    client.post(page, form | {name: typed})
    assert stored(girder) == before | {name: pytest.approx(value)}


def test_merging_keeps_the_exact_value_that_somebody_else_saved(client, owner, girder):
    choose(owner, units="us")
    page = reverse("member-edit", args=[girder.pk])
    form = opened(client, page)
    Member.objects.filter(pk=girder.pk).update(width_mm=410)
    client.post(page, form | {"cover_mm": "2"})
    assert [stored(girder)[name] for name in ("width_mm", "cover_mm")] == [410, 50.8]


def test_a_chloride_profile_is_entered_in_inches_and_pounds(client, owner, girder):
    choose(owner, units="us")
    page = reverse("inspect", args=[girder.pk])
    typed = {"basis": "chloride_lb_yd3", "depth": ["0-1", "1.125"], "content": ["5", "2"], "location": "A"}
    assert client.post(page, {"date": "2020-05-01", "shown_in": "us"} | typed).status_code == 302
    samples = girder.inspections.filter(date="2020-05-01").order_by("chloride_depth_mm")
    found = [value for row in samples.values_list("chloride_depth_mm", "chloride_kg_m3") for value in row]
    assert found == pytest.approx([12.7, 5 * 0.5932764, 28.575, 2 * 0.5932764])


def test_a_sheet_works_in_si_and_gives_inputs_and_results_in_the_readers_units(client, owner, girder):
    choose(owner, units="us", language="ko")
    page = client.get(reverse("sheet", args=[girder.standing.result_id])).text
    assert all(words in page for words in ("정착길이", " psi = ", " mm = ", " in</b>"))


def test_the_audit_log_is_worded_for_its_reader_and_stored_in_english(client, owner, girder):
    client.post(reverse("member-retire", args=[girder.pk]))
    assert Change.objects.latest("revision").description.startswith("Retired member G1 of ")
    assert "부재 G1 폐기 처리" in client.get(reverse("audit"), headers=KOREAN).text


def test_an_entry_of_an_earlier_release_keeps_its_words(client, owner, portfolio):
    Change.objects.update(description="Import of old.csv", message=None)
    assert "Import of old.csv" in client.get(reverse("audit"), headers=KOREAN).text


def test_a_flags_history_is_in_korean_but_for_what_a_person_typed(client, owner, portfolio):
    flag = Flag.objects.first()
    flag_work.comment(flag, owner, "Monthly report")
    for address in (reverse("flag", args=[flag.pk]), reverse("audit") + "?of=flags"):
        page = client.get(address, headers=KOREAN).text
        assert "Monthly report" in page
        assert escape(flag.reason) not in page
