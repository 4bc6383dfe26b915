"""The grouped form of a member, cloning, and what-if."""

import itertools

import pandas as pd
import pytest
from django.urls import reverse

from assessment import assess
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from inventory.forms.relevance import NEEDED, is_idle
from inventory.models import Member, Structure
from tests.support.forms import opened

BEAM = {
    "structure": "A", "member": "B1", "kind": "beam", "width_mm": 400, "height_mm": 650, "cover_mm": 50,
    "bar": "D22", "bar_count": 4, "fck_mpa": 30, "fy_mpa": 400, "anchorage_mm": 900, "code": "kds",
    "exposure": "XC4", "service_moment_knm": 60, "design_moment_knm": 120,
}  # fmt: skip
TELLING = {
    "lap_class": "A", "lapped_pct": 20, "hook_side_cover_mm": 90, "hook_confined": "yes", "spiral": "yes",
    "cement_class": "rapid", "aci_224r": "limit",
}  # fmt: skip


def results_of(rows):
    named = [row | {"member": f"M{number}"} for number, row in enumerate(rows)]
    return assess(named, None, "2026-06-01").results.drop(columns="member")


def entries(response):
    return {
        entry.field.name: entry for group in response.context["grouping"].groups for entry in group.entries
    }


def test_the_fields_marked_as_needed_are_those_whose_blank_is_reported():
    marked = [name for name in NEEDED if name in BEAM]
    whole, *lacking = results_of([BEAM, *(BEAM | {name: None} for name in marked)])["notes"]
    assert " is blank" not in whole
    assert [
        name for name, notes in zip(marked, lacking, strict=True) if f"{name} is blank" not in notes
    ] == []


def test_a_value_in_a_hidden_field_changes_no_figure():
    cases = [
        BEAM | {"code": code, "anchorage_type": anchorage, "stirrup_bar": "D10", "stirrup_spacing_mm": 60}
        for code, anchorage in itertools.product(MEMBERS["code"].choices, ("straight", "hook", "lap"))
    ]
    filled = [row | {name: TELLING[name] for name in TELLING if is_idle(name, row)} for row in cases]
    assert all(len(after) > len(before) for before, after in zip(cases, filled, strict=True))
    pd.testing.assert_frame_equal(*(results_of(rows).drop(columns="notes") for rows in (cases, filled)))


def test_a_hidden_size_of_the_other_shape_is_refused():
    with pytest.raises(InputError, match="only a column can be a circle"):
        results_of([BEAM | {"diameter_mm": 900}])


def test_a_form_hides_what_does_not_apply_and_keeps_its_value(client, owner, g6):
    page = reverse("member-edit", args=[g6.pk])
    client.post(page, opened(client, page) | {"anchorage_type": "hook", "hook_side_cover_mm": "70"})
    assert not entries(client.get(page))["hook_side_cover_mm"].idle
    client.post(page, opened(client, page) | {"anchorage_type": "straight"})
    shown = entries(client.get(page))
    assert (shown["hook_side_cover_mm"].idle, shown["cover_mm"].idle) == (True, False)
    assert (shown["cover_mm"].needed, shown["coating"].needed) == (True, False)
    client.post(page, opened(client, page) | {"notes": "Seen"})
    g6.refresh_from_db()
    assert (g6.notes, g6.hook_side_cover_mm) == ("Seen", 70)


def test_a_refused_field_is_shown_though_it_does_not_apply(client, owner, g6):
    page = reverse("member-edit", args=[g6.pk])
    refused = client.post(page, opened(client, page) | {"anchorage_type": "straight", "lapped_pct": "400"})
    assert not entries(refused)["lapped_pct"].idle
    assert 'href="#id_lapped_pct"' in refused.text


def test_saving_a_new_record_lands_on_it(client, owner):
    answer = client.post(reverse("structure-add"), {"structure": " New ", "code": "ec2"})
    structure = Structure.objects.get(key="New")
    assert answer.url == reverse("structure", args=[structure.pk])
    page = reverse("member-add", args=[structure.pk])
    assert not entries(client.get(page))["code"].needed
    assert client.post(page, {"member": "N1"}).url == reverse("member", args=[structure.members.get().pk])


def test_a_clone_has_the_values_and_sections_of_its_source_and_none_of_its_readings(client, owner, g6):
    client.post(reverse("section-add", args=[g6.pk]), {"section": "end", "design_shear_kn": "900"})
    page = reverse("member-add", args=[g6.structure_id])
    typed = opened(client, f"{page}?clone={g6.pk}", page)
    assert "already in use" in client.post(f"{page}?clone={g6.pk}", typed | {"member": "G6"}).text
    client.post(f"{page}?clone={g6.pk}", typed | {"member": "G66", "cover_mm": "33"})
    clone = Member.objects.get(key="G66")
    assert (clone.cover_mm, clone.bar, clone.anchorage_mm) == (33, g6.bar, g6.anchorage_mm)
    assert list(clone.sections.values_list("key", "design_shear_kn")) == [("end", 900)]
    assert g6.inspections.exists()
    assert not clone.inspections.exists()


def test_what_if_starts_from_a_few_values_and_opens_a_group_that_was_changed(client, owner, g6):
    page = reverse("what-if", args=[g6.pk])
    first, *rest = client.get(page).context["grouping"].groups
    assert len(first.entries) == 8
    assert all(group.folded for group in rest)
    _, *rest = client.post(page, opened(client, page) | {"fy_mpa": "333"}).context["grouping"].groups
    assert [group.title for group in rest if not group.folded] == ["Materials"]


def test_a_schedule_offers_structures_by_name(client, owner, g6):
    page = reverse("structure-edit", args=[g6.structure_id])
    client.post(page, opened(client, page) | {"name": "C&O canal"})
    assert '<option value="Bridge 1">C&amp;O canal (Bridge 1)<' in client.get(reverse("schedule-add")).text
