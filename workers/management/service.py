"""What the commands of a deployment with Redis share."""

from django.conf import settings
from django.core.management import CommandError

from inventory.db.migrating import migrate


def prepare() -> None:
    if not settings.REDIS_URL:
        raise CommandError("set REDIS_URL; without it, `holdfast serve` does this work itself", returncode=2)
    migrate()
