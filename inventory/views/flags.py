"""Flags as a work list."""

from typing import Any

from django import forms
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from assessment.inputs.inspections import REPAIRS
from assessment.inputs.problems import InputError
from assessment.messages import phrase
from inventory.forms.merging import merge, tell_of_merge
from inventory.forms.quantities import RowForm, date_input, fit_to_repair
from inventory.languages.speaking import say
from inventory.models import Flag, Membership, Role
from inventory.records.sections import section_names
from inventory.runs import flag_work
from inventory.views.access import page
from inventory.views.paging import paged

_ACTIONS: dict[str, Any] = {
    phrase("acknowledge"): flag_work.acknowledge,
    phrase("assign"): flag_work.assign,
    phrase("comment"): flag_work.comment,
    phrase("accept"): flag_work.accept,
    phrase("repair"): lambda flag, by, **repair: flag_work.record_repair(flag, by, repair),
}


def _form(action: str, found: Flag, by: Membership, data: Any = None) -> forms.Form:
    people = Membership.objects.restrict(by).filter(user__is_active=True).select_related("user")
    fields: dict[str, dict[str, forms.Field]] = {
        "assign": {
            "assignee": forms.ModelChoiceField(
                people, label=_("Assignee"), required=False, empty_label=_("Nobody")
            )
        },
        "comment": {"text": forms.CharField(label=_("Comment"), max_length=4000)},
        "accept": {
            "reason": forms.CharField(label=_("Reason to accept"), max_length=4000),
            "until": forms.DateField(label=_("Until"), widget=date_input()),
        },
        "repair": RowForm(REPAIRS, None, {}).fields,
    }
    stored = {"assignee": found.assignee_id, "reason": found.accepted_reason, "until": found.accepted_until}
    form = forms.Form(data, auto_id=False, initial=stored)
    form.fields.update(fields.get(action, {}))
    if action == "repair":
        fit_to_repair(form, section_names(found.member))
    # The other actions add to the flag's history, and replace nothing.
    if action in ("assign", "accept"):
        merge(form)
    return form


@page()
def flags(request: HttpRequest, by: Membership) -> HttpResponse:
    today, is_open = by.organisation.today(), Q(state=Flag.State.OPEN)
    accepted = Q(accepted_until__gte=today)
    lists = {
        phrase("to do"): is_open & ~accepted,
        phrase("mine"): is_open & Q(assignee=by),
        "accepted": is_open & accepted,
        "cleared": Q(state=Flag.State.CLEARED),
    }
    chosen = name if (name := request.GET.get("list", "")) in lists else "to do"
    rows = Flag.objects.restrict(by).filter(lists[chosen]).order_by("-criticality", "pk")
    shown = paged(
        request, rows.prefetch_related("member__structure", "member__standing", "assignee__user", "result")
    )
    context = {"page": shown, "today": today, "lists": list(lists), "chosen": chosen}
    return render(request, "inventory/flags.html", context)


def _flag_page(request: HttpRequest, by: Membership, found: Flag, **refused: forms.Form) -> HttpResponse:
    offered = list(_ACTIONS) if found.state == Flag.State.OPEN else ["comment"]
    context = {
        "flag": found,
        "today": by.organisation.today(),
        "page": paged(request, found.events.select_related("user", "result").order_by("-pk")),
        "forms": {action: _form(action, found, by) for action in offered} | refused,
    }
    return render(request, "inventory/flag.html", context)


@page()
def flag(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    return _flag_page(request, by, get_object_or_404(Flag.objects.restrict(by), pk=pk))


@page(Role.ENGINEER, edits=True)
@require_POST
def act(request: HttpRequest, by: Membership, pk: int, action: str) -> HttpResponse:
    found = get_object_or_404(Flag.objects.restrict(by), pk=pk)
    if action not in _ACTIONS:
        raise Http404
    form = _form(action, found, by, request.POST)
    if form.is_valid():
        try:
            _ACTIONS[action](found, by, **form.cleaned_data)
        except InputError as error:
            for problem in error.problems:
                form.add_error(problem.column if problem.column in form.fields else None, say(problem.cause))
        else:
            tell_of_merge(request, form)
            return redirect("flag", pk)
    return _flag_page(request, by, found, **{action: form})


urlpatterns = [
    path("flags/", flags, name="flags"),
    path("flags/<int:pk>/", flag, name="flag"),
    path("flags/<int:pk>/<slug:action>/", act, name="flag-act"),
]
