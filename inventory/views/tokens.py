"""A person's account page: their language, units, mail address and API tokens."""

import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import authenticate
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from assessment.messages import message
from assessment.translation import LANGUAGES
from inventory.forms.merging import merge, tell_of_merge
from inventory.models import Membership, Role, Token
from inventory.models.people import UNITS
from inventory.records.changes import changing
from inventory.views.access import page
from inventory.views.paging import paged


class TokenForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("What will use it."))
    days = forms.IntegerField(
        label=_("Expires in (days)"),
        initial=90,
        min_value=1,
        max_value=3650,
        required=False,
        help_text=_("Blank: never."),
    )


class AddressForm(forms.Form):
    email = forms.EmailField(max_length=254, required=False)

    def __init__(self, by: Membership, data: Any = None) -> None:
        super().__init__(data, initial={"email": by.user.email})
        merge(self)


class DisplayForm(forms.Form):
    language = forms.ChoiceField(
        label=_("Language"), choices={"": _("As my browser"), **LANGUAGES}, required=False
    )
    units = forms.ChoiceField(
        label=_("Units"), choices={"": _("As my organisation"), **UNITS}, required=False
    )


def _visible(by: Membership) -> Any:
    """An owner sees, and can revoke, everyone's tokens."""
    rows = Token.objects.restrict(by).select_related("membership__user").order_by("-pk")
    return rows if by.at_least(Role.OWNER) else rows.filter(membership=by)


def _account_page(request: HttpRequest, by: Membership, **shown: Any) -> HttpResponse:
    context = {"form": TokenForm(), "address": AddressForm(by), "page": paged(request, _visible(by))}
    context["display"] = DisplayForm(initial={"language": by.language, "units": by.units})
    return render(request, "inventory/tokens.html", context | shown)


@page()
@never_cache
def tokens(request: HttpRequest, by: Membership) -> HttpResponse:
    form, secret = TokenForm(request.POST or None), None
    if form.is_valid():
        name, days = form.cleaned_data["name"], form.cleaned_data["days"]
        logged = message("audit.token", "Made the token {name}", name=name)
        with changing(by.organisation, by.user, logged):
            secret = Token.issue(by, name, timezone.now() + datetime.timedelta(days) if days else None)
        form = TokenForm()
    return _account_page(request, by, form=form, secret=secret)


@page(edits=True)
@require_POST
def change_address(request: HttpRequest, by: Membership) -> HttpResponse:
    """Changes a user's mail address.

    Password resets go there, so a session that was left open must not be enough to change it.
    """
    by.user.refresh_from_db(fields=["email"])
    form = AddressForm(by, request.POST)
    if not form.is_valid():
        return _account_page(request, by, address=form)
    if not authenticate(request, username=str(by), password=request.POST.get("password", "")):
        messages.error(request, _("The password is wrong, so the address was not changed."))
    else:
        logged = message("audit.address", "Mail address of {person}", person=by)
        with changing(by.organisation, by.user, logged):
            User.objects.filter(pk=by.user_id).update(email=form.cleaned_data["email"])
        messages.success(request, _("Saved."))
        tell_of_merge(request, form)
    return redirect("tokens")


@page()
@require_POST
def change_display(request: HttpRequest, by: Membership) -> HttpResponse:
    form = DisplayForm(request.POST)
    if not form.is_valid():
        return _account_page(request, by, display=form)
    Membership.objects.filter(pk=by.pk).update(**form.cleaned_data)
    return redirect("tokens")


@page()
@require_POST
def revoke(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    token = get_object_or_404(_visible(by), pk=pk)
    logged = message(
        "audit.token_revoked", "Revoked the token {name} of {person}", name=token, person=token.membership
    )
    with changing(by.organisation, by.user, logged):
        Token.objects.filter(pk=pk, revoked_at=None).update(revoked_at=timezone.now())
    return redirect("tokens")


urlpatterns = [
    path("account/", tokens, name="tokens"),
    path("account/address/", change_address, name="address"),
    path("account/display/", change_display, name="display"),
    path("tokens/<int:pk>/revoke/", revoke, name="token-revoke"),
]
