"""Schedules, the reports that they make, and the mail that carries them."""

import datetime
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import models
from django.utils import timezone

from assessment.messages import Term, phrase
from inventory.models.base import UNFINISHED, Owned, State, bulk_key
from inventory.models.results import Counts

ON_REQUEST = phrase("Report on request")
_DEFAULT_TITLES = (
    ON_REQUEST,
    phrase("Weekly report"),
    phrase("Monthly report"),
    phrase("Quarterly report"),
    phrase("Yearly report"),
)


def title_of(stored: str) -> Term | str:
    """Gives a default title as a term to translate, and a user's own as it is."""
    return Term(stored) if stored in _DEFAULT_TITLES else stored


class Schedule(Owned):
    class Frequency(models.TextChoices):
        WEEKLY = "weekly"
        MONTHLY = "monthly"
        QUARTERLY = "quarterly"
        YEARLY = "yearly"

    name = models.CharField(max_length=100, blank=True)
    structure = models.ForeignKey(
        "inventory.Structure", models.PROTECT, null=True, blank=True, related_name="+"
    )
    frequency = models.CharField(max_length=10, choices=Frequency)
    starts_on = models.DateField()
    """Later reports fall on the same weekday, or the same day of the month."""
    time = models.TimeField(default=datetime.time(6))
    time_zone = models.CharField(max_length=64, blank=True)
    """Blank follows the organisation's."""
    recipients = models.JSONField(default=list, blank=True)
    active = models.BooleanField(default=True)
    hold_for_approval = models.BooleanField(default=False, db_default=False)
    """Its mail waits until an engineer has approved the report."""
    next_run_at = models.DateTimeField(null=True, db_index=True)
    """Blank while it is paused."""

    def __str__(self) -> str:
        return self.name or f"{self.frequency.capitalize()} report"

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone or self.organisation.time_zone)


class Report(Owned, Counts):
    """Once it is done, its figures never change. Approval adds a signed copy of its PDF."""

    title = models.CharField(max_length=100)
    schedule = models.ForeignKey(Schedule, models.SET_NULL, null=True, related_name="reports")
    period = models.CharField(max_length=10, null=True)  # noqa: DJ001 (NULLs are exempt from the constraint)
    """Such as 2026-W51, 2026-12, 2026-Q4 or 2026. Blank for one that somebody asked for."""
    structure = models.ForeignKey("inventory.Structure", models.PROTECT, null=True, related_name="+")
    recipients = models.JSONField(default=list)
    run = models.ForeignKey("inventory.Run", models.PROTECT, related_name="reports")
    previous = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    """The report that it is compared with."""
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    error = models.TextField(blank=True)
    changes = models.JSONField(default=dict)
    """The number of members with each kind of change."""
    last_flag_event = models.PositiveBigIntegerField(default=0)
    """The latest when it was asked for, from which the search for later changes starts."""
    pdf_sha256 = models.CharField(max_length=64, blank=True)
    xlsx_sha256 = models.CharField(max_length=64, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)

    hold_for_approval = models.BooleanField(default=False, db_default=False)
    content_sha256 = models.CharField(max_length=64, blank=True, db_default="")
    """Names the file of words, figures and photos from which both PDFs are set. Release 0.3.0 kept none."""
    draft_sha256 = models.CharField(max_length=64, blank=True, db_default="")
    """Names the draft, once the approved copy has taken its place as the report's PDF."""
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    approved_name = models.CharField(max_length=200, blank=True, db_default="")
    """The engineer's name and qualification, as they are printed."""
    approved_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=("schedule", "period"), name="one_report_per_period")]

    def __str__(self) -> str:
        return self.title

    @property
    def has_verdicts(self) -> bool:
        return bool(self.failing or self.incomplete or self.watch or self.passing)

    @property
    def subject(self) -> str:
        return f"{self.organisation}: {self.structure}" if self.structure else str(self.organisation)

    @property
    def pending(self) -> bool:
        return self.state in UNFINISHED

    @property
    def is_draft(self) -> bool:
        """Tells whether it is ready for an engineer to review and approve."""
        return bool(self.content_sha256 and not self.approved_at)


class ReportComment(Owned):
    """A reviewer's remark, which the approved copy prints."""

    report = models.ForeignKey(Report, models.PROTECT, related_name="comments")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    text = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return self.text


class Citation(Owned):
    """A result that a report names. Retention leaves it alone."""

    report = models.ForeignKey(Report, models.PROTECT, related_name="citations")
    result = bulk_key("inventory.Result", db_index=True)

    def __str__(self) -> str:
        return f"Result {self.result_id} in report {self.report_id}"


class Mail(Owned):
    """One message to one address, so that an address that is refused holds up no other."""

    class State(models.TextChoices):
        HELD = "held"
        """Until its report is approved."""
        QUEUED = "queued"
        SENT = "sent"
        FILED = "filed"
        """Written to the mail folder, since no mail server is set."""
        FAILED = "failed"
        DISMISSED = "dismissed"

    report = models.ForeignKey(Report, models.PROTECT, null=True, related_name="mail")
    recipient = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    attach = models.BooleanField(default=False)
    message_id = models.CharField(max_length=255)
    """The same at each attempt, so that a mailbox can drop a message that a crash made go out twice."""
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    attempts = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.subject
