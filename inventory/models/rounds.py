"""What the server keeps for devices that record entries with no signal."""

import secrets
import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone

from inventory.models.base import Owned, bulk_key


def new_secret() -> str:
    return secrets.token_hex(32)


class DeviceKey(Owned):
    """Encrypts what one person's devices hold. It never changes, since unsent entries depend on it."""

    membership = models.OneToOneField("inventory.Membership", models.CASCADE, related_name="+")
    name = models.UUIDField(default=uuid.uuid4)
    """Names the person's store on a device, and tells nothing about them."""
    secret = models.CharField(max_length=64, default=new_secret)

    def __str__(self) -> str:
        return str(self.name)


class Receipt(Owned):
    """Proves that the entry with this id has been stored, so that sending it again stores nothing."""

    entry_id = models.UUIDField()
    """The device made it."""
    digest = models.CharField(max_length=64)
    """The hash of the entry's fields and photos."""
    member = models.ForeignKey("inventory.Member", models.PROTECT, related_name="+")
    inspection = bulk_key("inventory.Inspection", null=True, blank=True)
    """The row that holds the entry's defect."""
    earlier = bulk_key("inventory.Inspection", null=True, blank=True)
    """The earlier sighting of the same defect, which the entry confirms, updates or marks repaired."""
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=("organisation", "entry_id"), name="one_receipt_per_id")
        ]

    def __str__(self) -> str:
        return str(self.entry_id)
