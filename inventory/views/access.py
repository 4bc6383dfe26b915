"""Who may open a page."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import wraps
from typing import Any
from zoneinfo import ZoneInfo

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils import timezone

from inventory.models import Membership, Role
from inventory.records.revisions import held

View = Callable[..., HttpResponseBase]


def page(role: str = Role.VIEWER, *, edits: bool = False) -> Callable[[View], View]:
    """Guards a view, and calls it as `view(request, membership, ...)` in the organisation's time zone.

    With `edits`, a POST reads its record, merges the form with it and saves, all in one transaction.
    """

    def decorate(view: View) -> View:
        @login_required
        @wraps(view)
        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
            membership: Membership | None = getattr(request.user, "membership", None)
            if membership is None or not membership.at_least(role):
                raise PermissionDenied
            alone = held(membership.organisation) if edits and request.method == "POST" else nullcontext()
            with alone, timezone.override(ZoneInfo(membership.organisation.time_zone)):
                return view(request, membership, **arguments)

        return guarded

    return decorate
