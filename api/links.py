"""The addresses that answers give."""

from typing import Any

from django.conf import settings


def public_link(request: Any, path: str) -> str:
    """Gives a link that the caller can follow.

    Behind a proxy, the request's own host may be out of the caller's reach.
    """
    return f"{settings.SITE_URL}{path}" if settings.SITE_URL else str(request.build_absolute_uri(path))
