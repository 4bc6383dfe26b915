import pytest
from django.urls import reverse

from inventory.models import Change, Member, Organisation, Run
from tests.support.forms import opened

FORM = "/members/edit/"


@pytest.fixture
def ticked(client, owner):
    """Opens the form for a wide beam and a narrow one."""
    structure = Member.objects.first().structure_id
    for name, width in (("Wide", 900), ("Narrow", 250)):
        beam = {"kind": "beam", "height_mm": 600, "cover_mm": 40, "bar": "D22", "bar_count": 3}
        client.post(reverse("member-add", args=[structure]), beam | {"member": name, "width_mm": width})
    page = reverse("members-edit", query={"member": [named("Wide").pk, named("Narrow").pk]})
    return page, opened(client, page, FORM)


def named(key):
    return Member.objects.get(key=key)


def both(column):
    return [getattr(named(key), column) for key in ("Wide", "Narrow")]


def edit_alone(client, key, **values):
    page = reverse("member-edit", args=[named(key).pk])
    assert client.post(page, opened(client, page) | values).status_code == 302


def test_filled_fields_change_every_member_in_one_revision_and_blank_ones_change_none(client, ticked):
    (page, form), before = ticked, Change.objects.count()
    client.post(page, form | {"cover_mm": "2 in", "clear": "height_mm"})
    assert (both("cover_mm"), both("height_mm"), both("width_mm")) == ([50.8] * 2, [None] * 2, [900, 250])
    assert Change.objects.count() == before + 1
    assert Run.objects.latest("pk").revision == Change.objects.latest("pk").revision


def test_a_refusal_names_the_member_and_changes_none(client, ticked):
    page, form = ticked
    (said,) = client.post(page, form | {"bar_count": "12"}).context["form"].errors["bar_count"]
    assert said.startswith("Narrow: 12 bars of D22 cannot fit")
    assert both("bar_count") == [3, 3]


@pytest.mark.parametrize("typed", [{}, {"cover_mm": "abc"}, {"cover_mm": "45", "clear": "cover_mm"}])
def test_an_empty_or_senseless_edit_is_refused(client, ticked, typed):
    page, form = ticked
    assert "Nothing was saved" in client.post(page, form | typed).text
    assert both("cover_mm") == [40, 40]


def test_somebody_elses_change_to_another_field_is_kept(client, ticked):
    page, form = ticked
    edit_alone(client, "Wide", height_mm="700")
    client.post(page, form | {"cover_mm": "45"})
    assert (both("cover_mm"), both("height_mm")) == ([45, 45], [700, 600])


def test_somebody_elses_change_to_the_same_field_is_overwritten_only_by_a_second_save(client, ticked):
    page, form = ticked
    edit_alone(client, "Wide", cover_mm="30")
    refused = client.post(page, form | {"cover_mm": "45"}).context["form"]
    assert refused.errors["cover_mm"][0].startswith("Wide: This was changed to “30 mm”")
    assert both("cover_mm") == [30, 40]
    client.post(page, form | refused.revisions | {"cover_mm": "45"})
    assert both("cover_mm") == [45, 45]


def test_a_member_that_was_retired_meanwhile_is_not_brought_back(client, ticked):
    page, form = ticked
    client.post(reverse("member-retire", args=[named("Wide").pk]))
    assert "Wide: This member is retired" in client.post(page, form | {"cover_mm": "45"}).text
    assert both("retired") == [True, False]


def test_another_organisation_cannot_open_or_save_it(client, ticked, person):
    page, form = ticked
    client.force_login(person("owner", Organisation.objects.create(name="Rail")).user)
    assert client.get(page).status_code == client.post(page, form | {"cover_mm": "45"}).status_code == 404


def test_ticking_nothing_leads_back_to_the_list(client, owner):
    assert "Tick the members" in client.get(FORM, follow=True).text
