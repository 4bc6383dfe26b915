"""Whether the workers and the scheduler are alive, so that stale results are not taken for current."""

import datetime

from django.conf import settings
from django.utils import timezone

from assessment.messages import phrase
from inventory.models import Pulse

WORKER, SCHEDULER = phrase("worker"), phrase("scheduler")


def beat(name: str) -> None:
    now = timezone.now()
    recently = now - datetime.timedelta(seconds=settings.TICK_SECONDS / 2)
    if not Pulse.objects.filter(name=name, seen_at__gt=recently).exists():
        Pulse.objects.bulk_create(
            [Pulse(name, now)], update_conflicts=True, update_fields=["seen_at"], unique_fields=["name"]
        )


def quiet() -> list[str]:
    """Names the services that have sent no heartbeat for twelve ticks."""
    since = timezone.now() - datetime.timedelta(seconds=12 * settings.TICK_SECONDS)
    heard = set(Pulse.objects.filter(seen_at__gt=since).values_list("name", flat=True))
    return [name for name in (WORKER, SCHEDULER) if name not in heard]
