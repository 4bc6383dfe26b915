"""`/healthz`, which needs no login."""

from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.urls import path
from django.views.decorators.cache import never_cache

from inventory.system.liveness import SCHEDULER, WORKER, quiet


@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Uploads are still taken while a worker is quiet, so only a lost database gives 503."""
    try:
        silent = quiet()
    except DatabaseError:
        return JsonResponse({"status": "down", "database": "unreachable"}, status=503)
    parts = {name: "quiet" if name in silent else "ok" for name in (WORKER, SCHEDULER)}
    return JsonResponse({"status": "degraded" if silent else "ok", "database": "ok", **parts})


urlpatterns = [path("healthz", healthz, name="healthz")]
