"""Adding and retiring structures and members, editing them, and recording a repair."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from assessment.inputs.inspections import REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.quantity import Layout
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import INHERITED, STRUCTURES
from assessment.messages import joined, message, phrase
from assessment.tables import Table, check_frame
from inventory.forms.grouping import grouping, inherited_in
from inventory.forms.merging import merge, tell_of_merge
from inventory.forms.quantities import RowForm, name_inherited, offer_sections, values_of
from inventory.languages.speaking import say
from inventory.models import Member, Membership, Repair, Role, Section, Structure
from inventory.records.assets import Plan, retire_members, retire_structures, save_members, save_structures
from inventory.records.changes import Edit, changing
from inventory.records.entries import as_corrected, retire_entries, save_entries
from inventory.records.sections import save_sections, section_names
from inventory.views.access import page
from inventory.views.paging import number_in

Save = Callable[[Edit, Table], object]
_SHARED_BY_STRUCTURES = ("kind", "place", "inspection_interval_months", *(q.name for q in INHERITED))


def record_form(
    request: HttpRequest,
    by: Membership,
    heading: str,
    back: str,
    *,
    layout: Layout,
    names: dict[str, str],
    save: Save,
    stored: Member | Structure | Section | Repair | None = None,
    advice: str = "",
    sections: Sequence[str] = (),
    initial: dict[str, Any] | None = None,
    inherited: dict[str, str] | None = None,
    landing: Callable[[dict[str, Any]], str] | None = None,
) -> HttpResponse:
    """Serves the form of a record, which also asks for any id that `names` does not give.

    The heading is a message, since the audit log keeps it too. `landing` gives the address of a new
    record from its row.
    """
    form = RowForm(layout, request.POST or None, values_of(stored, layout) if stored else initial or {})
    asked = [layout[name] for name in layout.key if name not in names and name not in form.fields]
    form.fields = {
        q.name: forms.CharField(label=_("%(label)s id") % {"label": _(q.label)}, help_text=_(q.help))
        for q in asked
    } | form.fields
    if layout is REPAIRS:
        offer_sections(form, sections)
    name_inherited(form, inherited or {})
    if stored:
        merge(form, phrase("retired") if getattr(stored, "retired", False) else "")
    if form.is_valid():
        row = form.row() | names
        try:
            table = check_frame([row], layout, today=by.organisation.today())
            with changing(by.organisation, by.user, joined([heading, *(row[q.name] for q in asked)])) as edit:
                save(edit, table)
        except InputError as error:
            form.show(error.problems)
        else:
            messages.success(
                request, " ".join([_("Saved."), *(say(warning.cause) for warning in table.warnings)])
            )
            tell_of_merge(request, form)
            return redirect(landing(table.frame.iloc[0].to_dict()) if landing else back)
    context = {"form": form, "heading": heading, "back": back, "advice": advice}
    context["grouping"] = grouping(form, layout, inherited or {})
    return render(request, "inventory/record.html", context)


def to_clone(request: HttpRequest, rows: Any) -> Any:
    """Gives the record that `?clone=` names, if it names one."""
    pk = number_in(request, "clone")
    return get_object_or_404(rows, pk=pk) if pk else None


def only_new(save: Callable[[Edit, Table], Plan]) -> Save:
    """Rolls back a save under an id that is taken, since it would overwrite that record."""

    def create(edit: Edit, table: Table) -> None:
        if not save(edit, table).created.all():
            raise InputError(
                [Problem(message("form.id_taken", "this id is already in use"), column=table.layout.key[-1])]
            )

    return create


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
        names={"structure": found.structure.key, "member": found.key},
        save=save_members,
        stored=found,
        inherited=inherited_in(found.structure),
    )


@page(Role.ENGINEER)
def add_repair(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Member.objects.restrict(by), pk=pk)
    names, back = (
        {"structure": found.structure.key, "member": found.key},
        reverse("member-readings", args=[pk]),
    )
    heading = message("heading.repair", "Repair of {member}", member=found.key)
    initial = {"state": "planned"} if "state" in request.GET else {}
    return record_form(
        request,
        by,
        heading,
        back,
        layout=REPAIRS,
        names=names,
        save=save_entries,
        sections=section_names(found),
        initial=initial,
    )


@page(Role.ENGINEER, edits=True)
def edit_repair(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    """Supersedes a repair, as it goes from planned to done or is corrected."""
    found = as_corrected(get_object_or_404(Repair.objects.restrict(by), pk=pk))
    member = found.member
    return record_form(
        request,
        by,
        message("heading.update_repair", "Update the repair of {member}", member=member.key),
        reverse("member-readings", args=[member.pk]),
        layout=REPAIRS,
        names={"structure": member.structure.key, "member": member.key},
        save=lambda edit, table: save_entries(edit, table, found),
        stored=found,
        sections=section_names(member),
    )


@page(Role.ENGINEER, edits=True)
@require_POST
def withdraw_repair(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Repair.objects.restrict(by), pk=pk)
    if found.retired_in:
        messages.error(request, _("This repair has been corrected or withdrawn already."))
        return redirect("member-readings", found.member_id)
    logged = message(
        "audit.repair_withdrawn",
        "Withdrew the repair of {member} on {date}",
        member=found.member,
        date=found.date,
    )
    with changing(by.organisation, by.user, logged) as edit:
        retire_entries(edit, Repair.objects.filter(pk=pk))
    return redirect("member-readings", found.member_id)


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
    path("members/<int:pk>/repair/", add_repair, name="repair-add"),
    path("repairs/<int:pk>/edit/", edit_repair, name="repair-edit"),
    path("repairs/<int:pk>/withdraw/", withdraw_repair, name="repair-withdraw"),
]
