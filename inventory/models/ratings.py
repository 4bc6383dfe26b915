"""Descriptions of bridges and floors, and the load ratings of structures."""

from typing import Any

from django.db import models
from django.utils import timezone

from assessment.inputs.descriptions import DESCRIPTIONS
from inventory.models.assets import Structure, Versioned
from inventory.models.base import Owned, bulk_key, columns

_DescriptionColumns: Any = columns(DESCRIPTIONS.quantities)


class Description(Versioned, _DescriptionColumns):
    """Its key is its part, which is blank in a structure that has one description."""

    structure = models.ForeignKey(Structure, models.PROTECT, related_name="descriptions", db_index=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=("structure", "key"), name="one_description_per_part")]

    def __str__(self) -> str:
        return f"{self.structure.key} {self.key}".strip()


class Generation(Owned):
    """What a description last generated. A stored value that differs from it is an engineer's override."""

    description = models.OneToOneField(Description, models.PROTECT, primary_key=True)
    rows = models.JSONField(default=dict)
    """By member and section, the columns that are not blank. A member's own row has a blank name."""
    dropped = models.JSONField(default=list)
    """The member and section of each of those rows that it no longer generates."""

    def __str__(self) -> str:
        return f"Generation of description {self.pk}"


class Rating(Owned):
    """A structure's rating after one run."""

    NEWEST_FIRST = ("-revision", "-run_id")

    structure = models.ForeignKey(Structure, models.PROTECT, related_name="ratings", db_index=False)
    run = bulk_key("inventory.Run")
    revision = models.PositiveBigIntegerField()
    as_of = models.DateField()
    engine_version = models.CharField(max_length=20)
    created_at = models.DateTimeField(default=timezone.now)
    basis = models.CharField(max_length=15)
    factor = models.FloatField(null=True)
    """The least under the design load, on what is known. It is provisional if the basis is incomplete."""
    as_built_factor = models.FloatField(null=True)
    vehicle = models.TextField(blank=True)
    member = models.TextField(blank=True)
    limit = models.CharField(max_length=15, blank=True)
    """The check that sets the factor."""
    partial = models.BooleanField(default=False)
    """Some member has not been inspected, or some check was not rated."""
    restricted = models.BooleanField(default=False)
    """A posting, or another limit on the load, is needed today."""
    restriction_year = models.IntegerField(null=True)
    """The year in which one becomes likely."""
    summary = models.JSONField(null=True)
    """Only the newest rating of a structure keeps it."""
    error = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=("structure", "run"), name="one_rating_per_run")]

    def __str__(self) -> str:
        return f"Rating of structure {self.structure_id} as of {self.as_of}"
