"""Runs, their results, and where each member and structure stands now."""

from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from assessment.member.results import MESSAGES, RESULTS
from inventory.models.assets import Member, Structure
from inventory.models.base import Owned, State, bulk_key, columns

COUNTED = {"failing": "fail", "incomplete": "incomplete", "watch": "watch", "passing": "pass"}
"""The verdict that each field of Counts counts."""


def newer_than(revision: Any, run_id: Any) -> models.Q:
    """Selects the rows that come from a later revision, or from a later run of the same one."""
    return models.Q(revision__gt=revision) | models.Q(revision=revision, run_id__gt=run_id)


class Counts(models.Model):
    """Members by verdict."""

    failing = models.PositiveIntegerField(default=0)
    incomplete = models.PositiveIntegerField(default=0)
    watch = models.PositiveIntegerField(default=0)
    passing = models.PositiveIntegerField(default=0)

    class Meta:
        abstract = True

    @property
    def assessed(self) -> int:
        return self.failing + self.incomplete + self.watch + self.passing


class Run(Owned, Counts):
    class Trigger(models.TextChoices):
        MANUAL = "manual"
        CHANGE = "change"
        SCHEDULE = "schedule"
        AGE = "age"

    WHOLE = models.Q(structure=None) & ~models.Q(trigger=Trigger.CHANGE)
    """Selects those of the whole portfolio."""

    as_of = models.DateField()
    revision = models.PositiveBigIntegerField()
    """It reads the records as they were at this revision, whatever is edited meanwhile."""
    engine_version = models.CharField(max_length=20)
    structure = models.ForeignKey(Structure, models.PROTECT, null=True, blank=True, related_name="+")
    trigger = models.CharField(max_length=10, choices=Trigger)
    current = models.BooleanField()
    """It was asked for that day's date, so it updates standings and flags."""
    keep = models.BooleanField(default=False)
    """Retention leaves its results alone."""
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    error = models.TextField(blank=True)
    member_count = models.PositiveIntegerField(default=0)
    members_done = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True, blank=True)
    thinned_at = models.DateTimeField(null=True, blank=True)
    """Since then it has only the results that something cites."""

    class Meta:
        # Every upload makes a run, and most pages ask about them.
        indexes = [
            models.Index(fields=("organisation", "state"), name="run_by_state"),
            models.Index(fields=("organisation", "revision"), name="run_by_change"),
            models.Index(fields=("organisation", "finished_at"), name="run_by_end"),
        ]

    def __str__(self) -> str:
        return f"Run {self.pk} as of {self.as_of}"


_ResultColumns: Any = columns((*RESULTS.quantities, MESSAGES))


class Result(Owned, _ResultColumns):
    organisation = bulk_key("inventory.Organisation")
    run = bulk_key("inventory.Run", related_name="results")
    member = bulk_key("inventory.Member", related_name="results", db_index=True)
    severity = models.PositiveSmallIntegerField()
    """The position of its status in STATUSES."""
    inspected_on = models.DateField(null=True, blank=True)
    """The member's latest inspection of any kind."""
    criticality = models.FloatField(default=0, db_default=0)
    """Its rank by consequence, which its standing copies."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=("run", "member"), name="one_result_per_run")]

    def __str__(self) -> str:
        return self.status


class Standing(Owned):
    """Points to a member's current result, and is narrow so that lists and sums need not read results."""

    organisation = bulk_key("inventory.Organisation")
    member = models.OneToOneField(Member, models.DO_NOTHING, primary_key=True, db_constraint=False)
    structure = bulk_key("inventory.Structure")
    result = bulk_key("inventory.Result")
    run = bulk_key("inventory.Run")
    revision = models.PositiveBigIntegerField()
    severity = models.PositiveSmallIntegerField()
    utilisation = models.FloatField()
    """Zero where the result has none."""
    inspected_on = models.DateField(null=True, blank=True)
    criticality = models.FloatField(default=0, db_default=0)
    unchecked = models.TextField(blank=True, default="", db_default="")

    WORST_FIRST = ("-severity", "-criticality", "member_id")

    class Meta:
        indexes = [
            models.Index(
                fields=("organisation", "-severity", "-utilisation", "member"), name="worst_in_portfolio"
            ),
            models.Index(
                fields=("organisation", "-severity", "-criticality", "member"), name="gravest_in_portfolio"
            ),
            models.Index(fields=("structure", "severity"), name="standing_in_structure"),
        ]

    def __str__(self) -> str:
        return f"Standing of member {self.pk}"


class Tally(Owned, Counts):
    """A structure's standings, summed when a run ends, so that the portfolio never counts members."""

    structure = models.OneToOneField(Structure, models.CASCADE, primary_key=True)
    utilisation = models.FloatField(default=0)
    """The highest of its members'."""
    inspected_on = models.DateField(null=True, blank=True)
    """The latest inspection of the member that has waited longest."""
    uninspected = models.PositiveIntegerField(default=0)
    consequence = models.PositiveSmallIntegerField(default=0, db_default=0)
    """The consequence of its gravest failure."""
    unchecked = models.CharField(max_length=300, blank=True, default="", db_default="")
    """The checks that any of its passing members did not get."""

    def __str__(self) -> str:
        return f"Tally of structure {self.pk}"


class Snapshot(Owned, Counts):
    """The portfolio's verdicts at the end of a day, for the trend."""

    date = models.DateField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=("organisation", "date"), name="one_snapshot_per_day")]

    def __str__(self) -> str:
        return str(self.date)
