"""Refusals that come before any view."""

import math
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from assessment.inputs.problems import cause_of
from inventory.system.files import StorageError
from inventory.system.rate_limits import seconds_to_wait

RESETS_FOR_ONE_ADDRESS, RESETS_FROM_ONE_CLIENT, HOUR = 5, 30, 3600


def _nul_refusal() -> HttpResponse:
    return JsonResponse({"detail": "Text cannot hold a NUL."}, status=400)


def _reset_refusal(request: HttpRequest) -> HttpResponse | None:
    """Unknown addresses count too, so that the answer tells nothing of who is a user."""
    client, address = request.META.get("REMOTE_ADDR"), request.POST.get("email", "").strip().casefold()
    wait = seconds_to_wait(f"resets from {client}", RESETS_FROM_ONE_CLIENT, HOUR) or seconds_to_wait(
        f"resets for {address}", RESETS_FOR_ONE_ADDRESS, HOUR
    )
    if not wait:
        return None
    text = _("Too many password resets were asked for. Try again in %(minutes)d minutes.") % {
        "minutes": math.ceil(wait / 60)
    }
    return HttpResponse(text, "text/plain", 429, headers={"Retry-After": math.ceil(wait)})


class Guards(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        """PostgreSQL cannot be asked about a NUL."""
        query = request.META.get("QUERY_STRING", "")
        return _nul_refusal() if "\x00" in request.path + query or "%00" in query else None

    def process_view(self, request: Any, *view: Any) -> HttpResponse | None:
        # The API reads a body only once it knows the caller, and checks it then.
        if request.method not in ("POST", "PUT") or request.path.startswith("/api/"):
            return None
        try:
            posted = request.POST
        except StorageError as error:
            return render(request, "inventory/not_stored.html", {"error": cause_of(error)}, status=507)
        if any("\x00" in value for _, values in posted.lists() for value in values):
            return _nul_refusal()
        return _reset_refusal(request) if request.resolver_match.url_name == "password_reset" else None
