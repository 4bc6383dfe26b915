"""An owner's page: the organisation's settings and its people."""

import secrets
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from assessment.inputs.labels import help_in_words
from assessment.messages import Term, message
from assessment.translation import LANGUAGES
from inventory.forms.merging import merge, tell_of_merge
from inventory.languages.speaking import current_voice
from inventory.models import Membership, Role, Token
from inventory.models.people import SETTINGS, UNITS
from inventory.records.changes import changing, save_settings
from inventory.reports.letters import owners_addresses
from inventory.reports.schedules import follow_time_zone
from inventory.views.access import page


def _settings_form(by: Membership, data: Any) -> forms.Form:
    fields: dict[str, forms.Field] = {
        q.name: forms.ChoiceField(
            label=_(q.label),
            help_text=help_in_words(q, current_voice()),
            choices=[(name, name and _(name)) for name in ("", *q.choices)],
            required=False,
        )
        for q in SETTINGS
    }
    fields["language"] = forms.ChoiceField(
        label=_("Language"), help_text=_("Of mail and scheduled reports."), choices=LANGUAGES, required=False
    )
    fields["units"] = forms.ChoiceField(
        label=_("Units"), help_text=_("Each person can choose their own."), choices=UNITS, required=False
    )
    fields["time_zone"] = forms.ChoiceField(
        label=_("Time zone"), choices=[(name, name) for name in sorted(available_timezones())]
    )
    fields["inspection_interval_months"] = forms.IntegerField(
        label=_("Inspection interval (months)"), min_value=1, max_value=240
    )
    fields["notify_new_failures"] = forms.BooleanField(
        label=_("Mail owners about new failures"),
        help_text=_("One digest for each run that finds any."),
        required=False,
    )
    form = forms.Form(data, initial={name: getattr(by.organisation, name) for name in fields})
    form.fields.update(fields)
    merge(form)
    return form


class PersonForm(forms.ModelForm):
    role = forms.ChoiceField(label=gettext_lazy("Role"), choices=Role.choices)

    class Meta:
        model = User
        fields = ("username", "email")


class RoleForm(forms.Form):
    role = forms.ChoiceField(
        choices=lambda: [*((role, role.label.lower()) for role in Role), ("none", _("no access"))]
    )

    def __init__(self, person: Membership, data: Any = None) -> None:
        super().__init__(
            data, auto_id=False, initial={"role": person.role if person.user.is_active else "none"}
        )
        merge(self)


@transaction.atomic
def _add_person(form: PersonForm, by: Membership) -> dict[str, str]:
    password = secrets.token_urlsafe(12)
    form.instance.set_password(password)
    person = Membership.objects.create(
        organisation=by.organisation, user=form.save(), role=form.cleaned_data["role"]
    )
    logged = message("audit.person", "Added {person} as {role}", person=person, role=Term(person.role))
    with changing(by.organisation, by.user, logged):
        token = Token.issue(person, "First token")
    return {"name": str(person), "password": password, "token": token}


def _settings_page(
    request: HttpRequest, by: Membership, refused: dict[int, RoleForm], **shown: Any
) -> HttpResponse:
    people = Membership.objects.restrict(by).select_related("user").order_by("user__username")
    context = {
        "form": _settings_form(by, None),
        "person": PersonForm(),
        "people": [(one, refused.get(one.pk) or RoleForm(one)) for one in people],
        "unheard": by.organisation.notify_new_failures and not owners_addresses(by.organisation),
    }
    return render(request, "inventory/settings.html", context | shown)


@page(Role.OWNER, edits=True)
@never_cache
def settings(request: HttpRequest, by: Membership) -> HttpResponse:
    action, added = request.POST.get("action"), None
    form = _settings_form(by, request.POST if action == "save" else None)
    person = PersonForm(request.POST if action == "add" else None)
    if form.is_valid():
        with changing(by.organisation, by.user, message("audit.settings", "Settings")) as edit:
            unsent = {name: form.initial[name] for name in ("language", "units") if not form.data.get(name)}
            save_settings(edit, **form.cleaned_data | unsent)
            follow_time_zone(by.organisation)
        messages.success(request, _("Saved."))
        tell_of_merge(request, form)
        return redirect("settings")
    if person.is_valid():
        added, person = _add_person(person, by), PersonForm()
    return _settings_page(request, by, {}, form=form, person=person, added=added)


@page(Role.OWNER, edits=True)
@require_POST
def change_person(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    person = get_object_or_404(Membership.objects.restrict(by), pk=pk)
    if person == by:
        messages.error(request, _("Another owner must change your role, so that there is always one."))
        return redirect("settings")
    # Two owners could otherwise demote each other at the same moment.
    if not Membership.objects.filter(pk=by.pk, role=Role.OWNER, user__is_active=True).exists():
        raise PermissionDenied
    form = RoleForm(person, request.POST)
    if not form.is_valid():
        return _settings_page(request, by, {pk: form})
    role = form.cleaned_data["role"]
    logged = message("audit.role", "Role of {person}: {role}", person=person, role=Term(role))
    with changing(by.organisation, by.user, logged):
        User.objects.filter(pk=person.user_id).update(is_active=role != "none")
        person.role = person.role if role == "none" else role
        person.save()
    tell_of_merge(request, form)
    return redirect("settings")


urlpatterns = [
    path("settings/", settings, name="settings"),
    path("people/<int:pk>/", change_person, name="person"),
]
