"""Adding, editing and retiring structures and members."""

from functools import partial

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from assessment.inputs.members import MEMBERS
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import INHERITED, STRUCTURES
from assessment.messages import message
from assessment.tables import Table, check_frame
from inventory.forms.grouping import inherited_in
from inventory.forms.quantities import values_of
from inventory.models import Member, Membership, Role, Structure
from inventory.records.assets import retire_members, retire_structures, save_members, save_structures
from inventory.records.changes import Edit, changing
from inventory.records.sections import save_sections
from inventory.views.access import page
from inventory.views.record_form import only_new, record_form, to_clone

_SHARED_BY_STRUCTURES = ("kind", "place", "inspection_interval_months", *(q.name for q in INHERITED))


@page(Role.ENGINEER)
def add_structure(request: HttpRequest, by: Membership) -> HttpResponse:
    structures = Structure.objects.restrict(by)
    source = to_clone(request, structures)
    return record_form(
        request,
        by,
        message("heading.add_structure", "Add structure"),
        reverse("portfolio"),
        layout=STRUCTURES,
        names={},
        save=only_new(save_structures),
        initial={name: getattr(source, name) for name in _SHARED_BY_STRUCTURES} if source else {},
        landing=lambda row: reverse("structure", args=[structures.get(key=row["structure"]).pk]),
    )


@page(Role.ENGINEER, edits=True)
def edit_structure(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Structure.objects.restrict(by), pk=pk)
    return record_form(
        request,
        by,
        message("heading.edit_structure", "Edit structure {structure}", structure=found.key),
        reverse("structure", args=[pk]),
        layout=STRUCTURES,
        names={"structure": found.key},
        save=save_structures,
        stored=found,
    )


def _save_clone(source: Member, edit: Edit, table: Table) -> None:
    """Copies the further sections too, since one of them may be where the member fails."""
    only_new(save_members)(edit, table)
    names = table.frame.iloc[0][list(MEMBERS.key)].to_dict()
    sections = source.sections.filter(retired=False).order_by("pk")
    if rows := [values_of(each, SECTIONS) | names | {"section": each.key} for each in sections]:
        save_sections(edit, check_frame(rows, SECTIONS))


@page(Role.ENGINEER)
def add_member(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    structure = get_object_or_404(Structure.objects.restrict(by), pk=pk)
    source = to_clone(request, Member.objects.restrict(by))
    copied = _("This is a copy of %(member)s with its sections. Inspections and repairs are not copied.")
    return record_form(
        request,
        by,
        message("heading.add_member", "{structure}: add member", structure=structure.key),
        reverse("structure", args=[pk]),
        layout=MEMBERS,
        names={"structure": structure.key},
        save=partial(_save_clone, source) if source else only_new(save_members),
        advice=copied % {"member": source.key} if source else "",
        initial=values_of(source, MEMBERS) | {"notes": ""} if source else {},
        inherited=inherited_in(structure),
        landing=lambda row: reverse("member", args=[structure.members.get(key=row["member"]).pk]),
    )


@page(Role.ENGINEER, edits=True)
def edit_member(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Member.objects.restrict(by), pk=pk)
    return record_form(
        request,
        by,
        message(
            "heading.edit_member",
            "Edit member {member} of {structure}",
            member=found.key,
            structure=found.structure.key,
        ),
        reverse("member", args=[pk]),
        layout=MEMBERS,
        names=found.names,
        save=save_members,
        stored=found,
        inherited=inherited_in(found.structure),
    )


@page(Role.ENGINEER)
@require_POST
def retire_structure(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Structure.objects.restrict(by), pk=pk)
    logged = message("audit.structure_retired", "Retired structure {structure}", structure=found.key)
    with changing(by.organisation, by.user, logged) as edit:
        retire_structures(edit, Structure.objects.filter(pk=pk))
    return redirect("structure", pk)


@page(Role.ENGINEER)
@require_POST
def retire_member(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Member.objects.restrict(by), pk=pk)
    logged = message(
        "audit.member_retired",
        "Retired member {member} of {structure}",
        member=found.key,
        structure=found.structure.key,
    )
    with changing(by.organisation, by.user, logged) as edit:
        retire_members(edit, Member.objects.filter(pk=pk))
    return redirect("member", pk)


urlpatterns = [
    path("structures/add/", add_structure, name="structure-add"),
    path("structures/<int:pk>/edit/", edit_structure, name="structure-edit"),
    path("structures/<int:pk>/retire/", retire_structure, name="structure-retire"),
    path("structures/<int:pk>/members/add/", add_member, name="member-add"),
    path("members/<int:pk>/edit/", edit_member, name="member-edit"),
    path("members/<int:pk>/retire/", retire_member, name="member-retire"),
]
