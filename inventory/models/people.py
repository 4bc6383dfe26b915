"""Organisations, and who may do what in them."""

import datetime
import hashlib
import secrets
from typing import Any
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from assessment.customary import SI, US
from assessment.inputs.common import ACI_224R, ANCHORAGE_BASIS, BOND_MODEL
from assessment.translation import LANGUAGES
from inventory.models.base import Owned, columns

SETTINGS = (BOND_MODEL, ANCHORAGE_BASIS, ACI_224R)
"""What a member takes from its organisation where it and its structure are silent."""
UNITS = {SI: _("SI (mm, MPa, kN)"), US: _("US customary (in, psi, kip)")}


def _default_time_zone() -> str:
    return settings.TIME_ZONE


_OrganisationColumns: Any = columns(SETTINGS)


class Organisation(_OrganisationColumns):
    name = models.CharField(max_length=200, unique=True)
    time_zone = models.CharField(max_length=64, default=_default_time_zone)
    inspection_interval_months = models.PositiveSmallIntegerField(default=24)
    notify_new_failures = models.BooleanField(default=False)
    language = models.CharField(max_length=8, choices=LANGUAGES, default="en", db_default="en")
    units = models.CharField(max_length=2, choices=UNITS, default=SI, db_default=SI)
    revision = models.PositiveBigIntegerField(default=0, editable=False)
    """The number of its latest change. Save settings through `records.save_settings`, which keeps it."""
    history = HistoricalRecords()

    def __str__(self) -> str:
        return self.name

    def today(self) -> datetime.date:
        return timezone.localdate(timezone=ZoneInfo(self.time_zone))


class Role(models.TextChoices):
    """Each may do all that those before it may."""

    VIEWER = "viewer", _("Viewer")
    INSPECTOR = "inspector", _("Inspector")
    ENGINEER = "engineer", _("Engineer")
    OWNER = "owner", _("Owner")


class Membership(Owned):
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.PROTECT, related_name="membership")
    role = models.CharField(max_length=10, choices=Role)
    language = models.CharField(max_length=8, choices=LANGUAGES, blank=True, default="", db_default="")
    """Blank follows the browser."""
    units = models.CharField(max_length=2, choices=UNITS, blank=True, default="", db_default="")
    """Blank follows the organisation."""
    history = HistoricalRecords()

    def __str__(self) -> str:
        return self.user.get_username()

    def at_least(self, role: str) -> bool:
        return Role.values.index(self.role) >= Role.values.index(role)


class Token(Owned):
    """Only a hash is kept. The secret has 256 random bits, so a fast hash is enough."""

    membership = models.ForeignKey(Membership, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.name

    @property
    def usable(self) -> bool:
        return not self.revoked_at and (not self.expires_at or self.expires_at > timezone.now())

    @staticmethod
    def digest_of(secret: str) -> str:
        return hashlib.sha256(secret.encode(errors="replace")).hexdigest()

    @classmethod
    def issue(cls, membership: Membership, name: str, expires_at: datetime.datetime | None = None) -> str:
        """Makes a token and gives its secret, which cannot be shown again."""
        secret = f"hf_{secrets.token_urlsafe(32)}"
        cls.objects.create(
            organisation=membership.organisation,
            membership=membership,
            name=name,
            digest=cls.digest_of(secret),
            expires_at=expires_at,
        )
        return secret
