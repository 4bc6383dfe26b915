"""What registers have said of structures over the years, and the rank that follows from it."""

from typing import Any

from django.db import models

from assessment.inputs.register_facts import HISTORY_NAMES
from assessment.inputs.structures import STRUCTURES
from inventory.models.base import Owned, bulk_key, columns

HISTORY = [STRUCTURES[name] for name in HISTORY_NAMES]
_EditionColumns: Any = columns(HISTORY)


class Edition(Owned, _EditionColumns):
    """One upload's record of a structure's condition. Withdrawing the upload retires it."""

    organisation = bulk_key("inventory.Organisation")
    structure = bulk_key("inventory.Structure", related_name="editions", db_index=True)
    added_in = models.PositiveBigIntegerField()
    retired_in = models.PositiveBigIntegerField(null=True, blank=True)

    class Meta:
        indexes = [models.Index(fields=("organisation", "added_in"), name="edition_by_change")]


class Screening(Owned):
    """The rank of a structure in service that has a register's facts, and no members."""

    NEEDIEST_FIRST = ("-score", "structure_id")

    organisation = bulk_key("inventory.Organisation")
    structure = models.OneToOneField(
        "inventory.Structure", models.DO_NOTHING, primary_key=True, db_constraint=False
    )
    priority = models.CharField(max_length=15)
    score = models.IntegerField()
    condition_fall = models.FloatField(null=True)

    class Meta:
        indexes = [
            models.Index(fields=("organisation", "-score", "structure"), name="screening_by_need"),
            models.Index(
                fields=("organisation", "priority", "-score", "structure"), name="screening_by_priority"
            ),
        ]
