"""How often the API may be called. Each web process keeps its own counts."""

from typing import Any

from django.conf import settings
from rest_framework.exceptions import Throttled
from rest_framework.throttling import BaseThrottle

from inventory.system.rate_limits import seconds_to_wait


def _spend(name: str, rate: tuple[int, int]) -> None:
    if wait := seconds_to_wait(name, *rate):
        raise Throttled(wait)


def count_failed_token(request: Any) -> None:
    """Counts a request with a bad token.

    Good tokens still work, so that one broken script cannot lock out an office.
    """
    _spend(f"bad token from {request.META.get('REMOTE_ADDR')}", settings.FAILED_TOKEN_RATE)


class PerCaller(BaseThrottle):
    def allow_request(self, request: Any, view: Any) -> bool:
        caller = f"user {request.user.pk}" if request.auth else request.META.get("REMOTE_ADDR")
        _spend(f"calls by {caller}", settings.API_RATE)
        return True
