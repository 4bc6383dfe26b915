"""What the models share: ownership, and fields made from the declared quantities."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, ClassVar, Self

from django.db import models

from assessment.inputs.quantity import Kind, Quantity
from assessment.inputs.sections import SECTIONS

if TYPE_CHECKING:
    from inventory.models.people import Membership


class OwnedQuerySet(models.QuerySet):
    def restrict(self, membership: "Membership") -> Self:
        """Keeps only the rows of that person's organisation. Every query for a user goes through here."""
        return self.filter(organisation_id=membership.organisation_id)


class Owned(models.Model):
    organisation = models.ForeignKey("inventory.Organisation", models.PROTECT, related_name="+")

    objects: ClassVar[Any] = OwnedQuerySet.as_manager()

    class Meta:
        abstract = True


def bulk_key(to: str, **options: Any) -> Any:
    """Makes a foreign key for a table of millions of rows.

    It has no constraint or index by default, since either would slow each write.
    """
    defaults: dict[str, Any] = {"db_constraint": False, "db_index": False, "related_name": "+"}
    return models.ForeignKey(to, models.DO_NOTHING, **defaults | options)


class State(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"


UNFINISHED = (State.QUEUED, State.RUNNING)


def _field(quantity: Quantity) -> models.Field:
    """Ranges and choices are checked by the reader, so that a new design code needs no migration."""
    if quantity.kind is Kind.DATE:
        return models.DateField(null=not quantity.required, blank=not quantity.required)
    if quantity.numeric:
        return (models.FloatField if quantity.kind is Kind.NUMBER else models.IntegerField)(
            null=True, blank=True
        )
    return models.TextField(blank=True, default="", db_default="")


def stored(quantities: Iterable[Quantity]) -> list[Quantity]:
    """Gives the quantities that have a field of their own.

    The names of structure and member are stored as references instead, and a section's own as its key.
    """
    return [q for q in quantities if q.name not in ("structure", "member") and q != SECTIONS["section"]]


def columns(quantities: Iterable[Quantity]) -> Any:
    """Makes an abstract model with a field for each quantity."""
    fields = {quantity.name: _field(quantity) for quantity in stored(quantities)}
    meta = type("Meta", (), {"abstract": True})
    return type("Columns", (models.Model,), {"__module__": __name__, "Meta": meta, **fields})
