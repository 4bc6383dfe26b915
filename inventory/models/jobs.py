"""Work that is owed. The database is the truth, and the broker only wakes workers."""

import datetime
from typing import Any

from django.db import models, transaction
from django.dispatch import Signal
from django.utils import timezone

from inventory.models.base import Owned

jobs_waiting = Signal()
"""Sent, with `count`, once new jobs are committed."""


class Priority(models.IntegerChoices):
    URGENT = 0
    """Somebody is waiting for a little work."""
    NORMAL = 1
    BULK = 2
    LOW = 3
    """A little work that no verdict waits for."""
    IDLE = 4


class Job(Owned):
    """Deleted in the transaction that stores its work, so that it takes effect exactly once."""

    kind = models.CharField(max_length=30)
    subject = models.PositiveBigIntegerField()
    """The id of the row that it works on."""
    arguments = models.JSONField(default=dict)
    priority = models.PositiveSmallIntegerField(choices=Priority)
    available_at = models.DateTimeField(default=timezone.now)
    """While it is claimed, the end of the lease."""
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=("priority", "id"), name="next_job")]

    def __str__(self) -> str:
        return f"{self.kind} {self.subject}"

    @classmethod
    def enqueue(
        cls,
        kind: str,
        subject: Any,
        *parts: dict[str, Any],
        priority: int = Priority.NORMAL,
        delay: float = 0,
    ) -> None:
        """Saves a job for each part's arguments, or one job if there are no parts.

        `subject` is an owned row.
        """
        start = timezone.now() + datetime.timedelta(seconds=delay)
        common = {"organisation_id": subject.organisation_id, "kind": kind, "subject": subject.pk}
        jobs = [
            cls(**common, arguments=part, priority=priority, available_at=start) for part in parts or [{}]
        ]
        Job.objects.bulk_create(jobs, batch_size=100)
        transaction.on_commit(lambda: jobs_waiting.send(cls, count=len(jobs)), robust=True)


class Pulse(models.Model):
    """When a worker, or the scheduler, was last heard from."""

    name = models.CharField(max_length=20, primary_key=True)
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name


class Upkeep(Owned):
    """When an organisation's daily housekeeping is next due."""

    due_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=("organisation",), name="one_upkeep_per_organisation")]

    def __str__(self) -> str:
        return f"Upkeep at {self.due_at}"
