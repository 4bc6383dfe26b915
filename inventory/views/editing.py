"""Editing a member."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path

from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from assessment.tables import check_frame
from inventory.forms import RowForm, values_of
from inventory.models import Member, Membership, Role
from inventory.records.assets import save_members
from inventory.records.changes import changing
from inventory.views.access import page


@page(Role.ENGINEER)
def edit_member(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    member = get_object_or_404(Member.objects.restrict(by), pk=pk)
    form = RowForm(MEMBERS, request.POST if request.method == "POST" else None, values_of(member, MEMBERS))
    if form.is_valid():
        row = form.row() | {"structure": member.structure.key, "member": member.key}
        try:
            table = check_frame([row], MEMBERS, today=by.organisation.today())
            with changing(by.organisation, by.user, f"Edit member: {member.key}") as edit:
                save_members(edit, table)
        except InputError as error:
            form.show(error.problems)
        else:
            messages.success(request, " ".join(["Saved.", *(warning.cause for warning in table.warnings)]))
            return redirect("member", member.pk)
    return render(request, "inventory/edit.html", {"form": form, "member": member})


urlpatterns = [path("members/<int:pk>/edit/", edit_member, name="member-edit")]
