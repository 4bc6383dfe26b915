"""Planning, recording, updating and withdrawing a member's repairs."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from assessment.inputs.inspections import REPAIRS
from assessment.messages import message
from inventory.models import Member, Membership, Repair, Role
from inventory.records.changes import changing
from inventory.records.entries import as_corrected, retire_entries, save_entries
from inventory.records.sections import section_names
from inventory.views.access import page
from inventory.views.record_form import record_form


@page(Role.ENGINEER)
def add_repair(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Member.objects.restrict(by), pk=pk)
    return record_form(
        request,
        by,
        message("heading.repair", "Repair of {member}", member=found.key),
        reverse("member-readings", args=[pk]),
        layout=REPAIRS,
        names=found.names,
        save=save_entries,
        sections=section_names(found),
        initial={"state": "planned"} if "state" in request.GET else {},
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
        names=member.names,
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


urlpatterns = [
    path("members/<int:pk>/repair/", add_repair, name="repair-add"),
    path("repairs/<int:pk>/edit/", edit_repair, name="repair-edit"),
    path("repairs/<int:pk>/withdraw/", withdraw_repair, name="repair-withdraw"),
]
