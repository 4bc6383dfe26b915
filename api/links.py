"""The addresses that answers give."""

from typing import Any

from django.conf import settings


def public_link(request: Any, path: str) -> str:
    """Behind a proxy, the request's own host may be one that the caller cannot reach."""
    return f"{settings.SITE_URL}{path}" if settings.SITE_URL else str(request.build_absolute_uri(path))
