"""Uploaded tables and photos."""

from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from assessment.inputs.descriptions import DESCRIPTIONS
from assessment.inputs.forces import FORCES
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Layout
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import STRUCTURES
from assessment.messages import phrase
from inventory.models.base import UNFINISHED, Owned, State

LAYOUTS = {
    layout.name: layout for layout in (MEMBERS, INSPECTIONS, STRUCTURES, REPAIRS, SECTIONS, DESCRIPTIONS)
}
UPLOADED = LAYOUTS | {FORCES.name: FORCES}
"""Forces are stored as the load cases of sections."""
KINDS = [(name, name) for name in UPLOADED]
READ_SHARE = 0.5
"""The share of an import's progress that reading the file takes."""


class Import(Owned):
    kind = models.CharField(max_length=15, choices=KINDS)
    file_name = models.CharField(max_length=255)
    digest = models.CharField(max_length=64)
    size = models.PositiveBigIntegerField()
    options = models.JSONField(default=dict)
    remembered = models.JSONField(default=list)
    """The headers whose meaning or unit was taken from an earlier import."""
    dry_run = models.BooleanField()
    """It is only previewed, until it is committed."""
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    queued_at = models.DateTimeField(default=timezone.now)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    progress = models.FloatField(default=0)
    columns = models.JSONField(default=list)
    summary = models.JSONField(default=dict)
    problems = models.JSONField(default=list)
    warnings = models.JSONField(default=list)
    previewed = models.TextField(blank=True, default="", db_default="")
    """A digest of what the preview said would change."""
    restated = models.BinaryField(null=True)
    """The ids of its records that were on file already; see `importing.overlap`. Null in 0.2.0 and before."""
    change = models.ForeignKey("inventory.Change", models.PROTECT, null=True, related_name="imports")
    run = models.ForeignKey("inventory.Run", models.SET_NULL, null=True, related_name="+")
    withdrawal = models.ForeignKey("inventory.Change", models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return self.file_name

    @classmethod
    def withdrawn(cls, organisation: Any) -> Any:
        return cls.objects.filter(organisation=organisation, withdrawal__isnull=False)

    @property
    def layout(self) -> Layout:
        """The kind is blank until a worker has recognised the file."""
        return UPLOADED[self.kind or MEMBERS.name]

    @property
    def stored_layout(self) -> Layout:
        return SECTIONS if self.layout is FORCES else self.layout

    @property
    def adds_members(self) -> bool:
        return bool(self.options.get("add_members"))

    @property
    def stage(self) -> str:
        if self.state == State.FAILED:
            return phrase("refused")
        if self.pending:
            return phrase("being read") if self.dry_run else phrase("being stored")
        if self.withdrawal_id:
            return phrase("withdrawn")
        return phrase("stored") if self.change_id else phrase("previewed, not stored yet")

    @property
    def step(self) -> str:
        if self.state == State.QUEUED:
            return phrase("Waiting for a worker")
        if self.progress < READ_SHARE:
            return phrase("Reading the file")
        return phrase("Comparing it with the records") if self.dry_run else phrase("Storing its rows")

    @property
    def pending(self) -> bool:
        return self.state in UNFINISHED


class Photo(Owned):
    """It belongs to the member's inspection of that date, so it outlives a correction of the readings."""

    member = models.ForeignKey("inventory.Member", models.PROTECT, related_name="photos")
    date = models.DateField()
    caption = models.CharField(max_length=255, blank=True)
    digest = models.CharField(max_length=64)
    thumbnail = models.CharField(max_length=64)
    content_type = models.CharField(max_length=20)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    retired_in = models.PositiveBigIntegerField(null=True, blank=True)
    """The revision that withdrew it."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=("member", "date", "digest"), name="one_copy_of_a_photo")
        ]

    def __str__(self) -> str:
        return self.caption
