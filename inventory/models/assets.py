"""Structures, members and what was found or done on them. Nothing here is ever deleted."""

from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone
from simple_history.models import HistoricalRecords

from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.repair_work import DONE, RESTORING
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import STRUCTURES
from inventory.models.base import Owned, bulk_key, columns


class Change(Owned):
    """One write to an organisation's records. Its number is the revision that it made."""

    revision = models.PositiveBigIntegerField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    description = models.TextField()
    message = models.JSONField(null=True, editable=False)
    """The description as data, to be worded for each reader. Release 0.3.0 kept none."""

    class Meta:
        constraints = [models.UniqueConstraint("organisation", "revision", name="one_change_per_revision")]

    def __str__(self) -> str:
        return self.description


class Versioned(Owned):
    """Edited in place, with each version in its history."""

    key = models.TextField()
    """The id that files give it."""
    revision = models.PositiveBigIntegerField()
    retired = models.BooleanField(default=False, db_default=False)
    history = HistoricalRecords(inherit=True)

    class Meta:
        abstract = True


_StructureColumns: Any = columns(STRUCTURES.quantities)


class Structure(Versioned, _StructureColumns):
    class Meta:
        constraints = [models.UniqueConstraint(fields=("organisation", "key"), name="one_structure_per_key")]
        indexes = [models.Index(fields=("organisation", "revision"), name="structure_by_change")]

    def __str__(self) -> str:
        return self.name or self.key


_MemberColumns: Any = columns(MEMBERS.quantities)


class Member(Versioned, _MemberColumns):
    structure = models.ForeignKey(Structure, models.PROTECT, related_name="members", db_index=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=("structure", "key"), name="one_member_per_key")]
        indexes = [
            models.Index(fields=("organisation", "revision"), name="member_by_change"),
            models.Index(fields=("organisation", "key", "retired"), name="member_by_key"),
        ]

    def __str__(self) -> str:
        return self.key

    @property
    def names(self) -> dict[str, str]:
        """Gives the columns by which a table's row names this member."""
        return {"structure": self.structure.key, "member": self.key}

    @property
    def current_result(self) -> Any:
        """Gives None for a member that is retired or has not been assessed."""
        return self.standing.result if hasattr(self, "standing") and not self.retired else None

    @property
    def undescribed(self) -> bool:
        """Tells whether both the member's size and its bars are missing."""
        return self.kind != "ancillary" and not self.bar and self.height_mm is None


_SectionColumns: Any = columns(SECTIONS.quantities)


class Section(Versioned, _SectionColumns):
    """A further section of a member. Readings name it by its key, so retiring it loses none."""

    member = models.ForeignKey(Member, models.PROTECT, related_name="sections", db_index=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=("member", "key"), name="one_section_per_key")]
        indexes = [models.Index(fields=("organisation", "revision"), name="section_by_change")]

    def __str__(self) -> str:
        return self.key


class Entry(Owned):
    """Never edited: a correction retires it and adds another."""

    organisation = bulk_key("inventory.Organisation")
    # No member is ever deleted, and the database's own check would double the time of an import.
    member = models.ForeignKey(
        Member, models.PROTECT, related_name="%(class)ss", db_constraint=False, db_index=False
    )
    added_in = models.PositiveBigIntegerField()
    retired_in = models.PositiveBigIntegerField(null=True, blank=True)
    supersedes = bulk_key("self", null=True, blank=True)
    source_sheet = models.TextField(blank=True, default="", db_default="")
    source_row = models.PositiveIntegerField(null=True, blank=True)

    class Meta:
        abstract = True
        indexes = [
            models.Index(fields=("organisation", "added_in"), name="%(class)s_by_change"),
            models.Index(fields=("member", "date"), name="%(class)s_by_visit"),
            models.Index(
                fields=("organisation", "date"), condition=models.Q(retired_in=None), name="%(class)s_by_date"
            ),
        ]


_InspectionColumns: Any = columns(INSPECTIONS.quantities)


class Inspection(Entry, _InspectionColumns):
    """The readings at one place on a member. Those of one date make up an inspection."""

    def __str__(self) -> str:
        return f"Inspection of {self.date}"


_RepairColumns: Any = columns(REPAIRS.quantities)


class Repair(Entry, _RepairColumns):
    RESTARTING = models.Q(state__in=DONE) & (models.Q(method__in=RESTORING) | models.Q(kind="replacement"))
    """Selects those that restart a member's history."""

    def __str__(self) -> str:
        return f"Repair of {self.date}"
