"""An owner's page: the organisation's settings and its people."""

import secrets
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.contrib import messages
from django.contrib.auth import authenticate
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from inventory.models import Membership, Role, Token
from inventory.models.people import SETTINGS
from inventory.records.changes import changing, save_settings
from inventory.reports.letters import owners_addresses
from inventory.reports.schedules import follow_time_zone
from inventory.views.access import page


def _settings_form(by: Membership, data: Any) -> forms.Form:
    fields: dict[str, forms.Field] = {
        q.name: forms.ChoiceField(
            label=q.label,
            help_text=q.help.replace("`", ""),
            choices=[(name, name) for name in ("", *q.choices)],
            required=False,
        )
        for q in SETTINGS
    }
    fields["time_zone"] = forms.ChoiceField(choices=[(name, name) for name in sorted(available_timezones())])
    fields["inspection_interval_months"] = forms.IntegerField(
        label="Inspection interval (months)", min_value=1, max_value=240
    )
    fields["notify_new_failures"] = forms.BooleanField(
        label="Mail owners about new failures",
        help_text="One digest for each run that finds any.",
        required=False,
    )
    form = forms.Form(data, initial={name: getattr(by.organisation, name) for name in fields})
    form.fields.update(fields)
    return form


class PersonForm(forms.ModelForm):
    role = forms.ChoiceField(choices=Role.choices)

    class Meta:
        model = User
        fields = ("username", "email")


class AddressForm(forms.Form):
    email = forms.EmailField(max_length=254, required=False)


@transaction.atomic
def _add_person(form: PersonForm, by: Membership) -> dict[str, str]:
    password = secrets.token_urlsafe(12)
    form.instance.set_password(password)
    person = Membership.objects.create(
        organisation=by.organisation, user=form.save(), role=form.cleaned_data["role"]
    )
    with changing(by.organisation, by.user, f"Added {person} as {person.role}"):
        token = Token.issue(person, "First token")
    return {"name": str(person), "password": password, "token": token}


@page(Role.OWNER)
@never_cache
def settings(request: HttpRequest, by: Membership) -> HttpResponse:
    action, added = request.POST.get("action"), None
    form = _settings_form(by, request.POST if action == "save" else None)
    person = PersonForm(request.POST if action == "add" else None)
    if form.is_valid():
        with changing(by.organisation, by.user, "Settings") as edit:
            save_settings(edit, **form.cleaned_data)
            follow_time_zone(by.organisation)
        messages.success(request, "Saved.")
        return redirect("settings")
    if person.is_valid():
        added, person = _add_person(person, by), PersonForm()
    people = Membership.objects.restrict(by).select_related("user").order_by("user__username")
    context: dict[str, Any] = {
        "form": form,
        "person": person,
        "added": added,
        "people": people,
        "roles": Role.values,
    }
    context["unheard"] = by.organisation.notify_new_failures and not owners_addresses(by.organisation)
    return render(request, "inventory/settings.html", context)


@page(Role.OWNER)
@require_POST
def change_person(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    person, role = get_object_or_404(Membership.objects.restrict(by), pk=pk), request.POST.get("role")
    if person == by:
        messages.error(request, "Another owner must change your role, so that there is always one.")
    elif role in (*Role.values, "none"):
        with changing(by.organisation, by.user, f"Role of {person}: {role}"):
            # Two owners could otherwise demote each other at the same moment.
            if not Membership.objects.filter(pk=by.pk, role=Role.OWNER, user__is_active=True).exists():
                raise PermissionDenied
            User.objects.filter(pk=person.user_id).update(is_active=role != "none")
            person.role = person.role if role == "none" else role
            person.save()
    return redirect("settings")


@page()
@require_POST
def change_address(request: HttpRequest, by: Membership) -> HttpResponse:
    """Password resets go there, so a session that was left open must not be enough to change it."""
    form = AddressForm(request.POST)
    if not form.is_valid():
        messages.error(request, "That is not a mail address.")
    elif not authenticate(request, username=str(by), password=request.POST.get("password", "")):
        messages.error(request, "The password is wrong, so the address was not changed.")
    else:
        with changing(by.organisation, by.user, f"Mail address of {by}"):
            User.objects.filter(pk=by.user_id).update(email=form.cleaned_data["email"])
        messages.success(request, "Saved.")
    return redirect("tokens")


urlpatterns = [
    path("account/address/", change_address, name="address"),
    path("settings/", settings, name="settings"),
    path("people/<int:pk>/", change_person, name="person"),
]
