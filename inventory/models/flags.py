"""Failing checks, as a work list."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from inventory.models.base import Owned, bulk_key
from inventory.models.people import Membership


class Flag(Owned):
    """One for each member and check, however often it clears and fails again."""

    class State(models.TextChoices):
        OPEN = "open"
        CLEARED = "cleared"

    organisation = bulk_key("inventory.Organisation")
    member = bulk_key("inventory.Member", related_name="flags")
    check_name = models.CharField(max_length=20)
    state = models.CharField(max_length=10, choices=State)
    result = bulk_key("inventory.Result")
    """The latest in which the check failed. The figures below are from it."""
    clause = models.TextField()
    demand = models.FloatField()
    capacity = models.FloatField()
    unit = models.CharField(max_length=10)
    utilisation = models.FloatField()
    criticality = models.FloatField(default=0, db_default=0)
    """Its rank by consequence."""
    cause = models.CharField(max_length=10)
    reason = models.TextField()
    opened_at = models.DateTimeField()
    cleared_at = models.DateTimeField(null=True, blank=True)

    acknowledged_at = models.DateTimeField(null=True, blank=True)
    assignee = models.ForeignKey(Membership, models.PROTECT, null=True, blank=True, related_name="+")
    accepted_until = models.DateField(null=True, blank=True)
    accepted_reason = models.TextField(blank=True, default="", db_default="")

    class Meta:
        constraints = [models.UniqueConstraint(fields=("member", "check_name"), name="one_flag_per_check")]
        indexes = [
            models.Index(fields=("organisation", "state", "-utilisation", "id"), name="worst_flags"),
            models.Index(fields=("organisation", "state", "-criticality", "id"), name="gravest_flags"),
            models.Index(
                fields=("organisation", "accepted_until"),
                condition=models.Q(accepted_until__isnull=False),
                name="accepted_flags",
            ),
        ]

    def __str__(self) -> str:
        return self.reason

    @property
    def awaiting_measurement(self) -> bool:
        """Tells whether the flag is still open only because its check is now incomplete."""
        standing = getattr(self.member, "standing", None)
        return bool(self.state == self.State.OPEN and standing and standing.result_id != self.result_id)


class FlagEvent(Owned):
    """A flag's audit trail."""

    class Kind(models.TextChoices):
        OPENED = "opened"
        CLEARED = "cleared"
        ACKNOWLEDGED = "acknowledged"
        ASSIGNED = "assigned"
        COMMENTED = "commented"
        ACCEPTED = "accepted"
        PLANNED = "planned"
        REPAIRED = "repaired"

    organisation = bulk_key("inventory.Organisation")
    flag = bulk_key("inventory.Flag", related_name="events", db_index=True)
    kind = models.CharField(max_length=15, choices=Kind)
    text = models.TextField(blank=True, default="", db_default="")
    message = models.JSONField(null=True, editable=False)
    """The text of a person's action as data, to be worded for each reader. Release 0.3.0 kept none."""
    user = bulk_key(settings.AUTH_USER_MODEL, null=True, blank=True)
    run = bulk_key("inventory.Run", null=True, blank=True, db_index=True)
    result = bulk_key("inventory.Result", null=True, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.kind
