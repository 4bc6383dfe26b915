"""Follows one defect from round to round. Each sighting is a row of the inspections."""

from collections.abc import Iterable

from inventory.models import Inspection
from inventory.models.rounds import Receipt
from inventory.records.changes import Edit
from inventory.records.entries import retire_entries


class Sightings:
    """Links the rows that inspectors said are one defect. A likeness alone links none."""

    def __init__(self, member_ids: Iterable[int]) -> None:
        ids = list(member_ids)
        corrections = Inspection.objects.filter(member__in=ids).exclude(supersedes=None)
        self._corrected: dict[int, int] = dict(corrections.values_list("supersedes", "pk"))
        links = Receipt.objects.filter(member__in=ids).exclude(earlier=None).exclude(inspection=None)
        self._before = {
            self.as_corrected(later): self.as_corrected(earlier)
            for later, earlier in links.values_list("inspection", "earlier")
        }

    def as_corrected(self, row: int) -> int:
        while row in self._corrected:
            row = self._corrected[row]
        return row

    def before(self, row: int) -> list[int]:
        """Gives the rows of the defect's earlier sightings, the latest first."""
        rows = []
        while row := self._before.get(row, 0):
            rows.append(row)
        return rows


def mark_repaired(edit: Edit, seen: Inspection) -> None:
    """Corrects this sighting and those before it, since any that stayed open would still count."""
    sightings = Sightings([seen.member_id])
    latest = sightings.as_corrected(seen.pk)
    rows = Inspection.objects.filter(pk__in=[latest, *sightings.before(latest)], retired_in=None)
    for row in rows.exclude(repaired="yes"):
        retire_entries(edit, Inspection.objects.filter(pk=row.pk))
        row.supersedes_id, row.pk = row.pk, None
        row.repaired, row.added_in = "yes", edit.revision
        row.source_sheet, row.source_row = "", None
        row.save(force_insert=True)
