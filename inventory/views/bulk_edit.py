"""Editing the members that were ticked in a list."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from assessment.messages import Term, message
from assessment.tables import check_frame
from inventory.forms.bulk_edit import BulkForm
from inventory.forms.grouping import grouping, inherited_in
from inventory.languages.speaking import say
from inventory.models import Member, Membership, Role
from inventory.records.assets import save_members
from inventory.records.changes import changing
from inventory.views.access import page
from inventory.views.paging import number_in, numbers_in


def _ticked(request: HttpRequest, by: Membership) -> list[Member]:
    ids = numbers_in(request, "member")
    rows = Member.objects.restrict(by).filter(pk__in=ids).select_related("structure__organisation")
    if len(found := list(rows.order_by("structure__key", "key"))) != len(set(ids)):
        raise Http404
    return found


def _shared_choices(form: BulkForm) -> dict[str, str]:
    """Gives the choices that decide which fields apply.

    One on which the members differ gets a value that no condition lists, so that it hides nothing.
    """
    effective = [
        inherited_in(member.structure) | {name: value for name, value in row.items() if value}
        for member, row in form.stored.items()
    ]
    found = {q.name: {row.get(q.name, "") for row in effective} for q in MEMBERS.quantities if q.choices}
    return {name: values.pop() if len(values) == 1 else "various" for name, values in found.items()}


@page(Role.ENGINEER, edits=True)
def edit_members(request: HttpRequest, by: Membership) -> HttpResponse:
    members, structure = _ticked(request, by), number_in(request, "structure")
    back = reverse("structure", args=[structure]) if structure else reverse("members")
    if not members:
        messages.warning(request, _("Tick the members that you want to edit."))
        return redirect(back)
    form = BulkForm(members, request.POST or None)
    if form.is_valid():
        labels = [Term(MEMBERS[name].label.lower()) for name in form.changes()]
        description = message(
            "audit.bulk_edit",
            "Edited {labels} of {members}",
            labels=labels,
            members=list(form.names.values()),
        )
        try:
            table = check_frame(form.rows(), MEMBERS, today=by.organisation.today())
            with changing(by.organisation, by.user, description) as edit:
                changed = int(save_members(edit, table).updated.sum())
        except InputError as error:
            form.show(error.problems)
        else:
            saved = ngettext("%(number)s member was changed.", "%(number)s members were changed.", changed)
            warnings = dict.fromkeys(say(warning.cause) for warning in table.warnings)
            messages.success(request, " ".join([saved % {"number": changed}, *warnings]))
            return redirect(back)
    groups = grouping(form, MEMBERS, _shared_choices(form), marked=False)
    return render(request, "inventory/bulk_edit.html", {"form": form, "back": back, "grouping": groups})


urlpatterns = [path("members/edit/", edit_members, name="members-edit")]
