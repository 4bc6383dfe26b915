"""Sums members' verdicts for a run, a structure and a portfolio."""

from collections.abc import Sequence

from django.db.models import Count, Max, Min, Q, Sum
from django.db.models.functions import Floor

from assessment.member.criticality import STEP
from assessment.member.status import INCOMPLETE, NOT_APPLICABLE, STATUSES
from inventory.db import bulk
from inventory.models import Organisation, Snapshot, Standing, Tally
from inventory.models.results import COUNTED

_SEVERITIES = {name: STATUSES.index(verdict) for name, verdict in COUNTED.items()}
VERDICT_COUNTS = {name: Count("pk", filter=Q(severity=severity)) for name, severity in _SEVERITIES.items()}
_STRUCTURAL = ~Q(severity=NOT_APPLICABLE)
_AT_WORST = Q(severity=INCOMPLETE, utilisation__gt=1)
"""Such a utilisation bounds an unknown, and is no finding."""


def portfolio_counts(organisation: Organisation) -> dict[str, int]:
    tallies = Tally.objects.filter(organisation=organisation)
    return dict(tallies.aggregate(**{name: Sum(name, default=0) for name in _SEVERITIES}))


def refresh_tallies(organisation: Organisation, structure_ids: Sequence[int]) -> None:
    # Without the lock, of two runs that end together the one that counted first could write last.
    bulk.lock(f"tallies of {organisation.pk}")
    for ids in bulk.batches(structure_ids):
        sums = (
            Standing.objects.filter(structure__in=ids)
            .values("structure_id")
            .annotate(**VERDICT_COUNTS, uninspected=Count("pk", filter=_STRUCTURAL & Q(inspected_on=None)))
            .annotate(
                utilisation=Max("utilisation", filter=~_AT_WORST, default=0),
                consequence=Floor(Max("criticality") / STEP),
                inspected_on=Min("inspected_on", filter=_STRUCTURAL),
            )
        )
        Tally.objects.filter(structure__in=ids).delete()
        Tally.objects.bulk_create((Tally(organisation=organisation, **row) for row in sums), batch_size=1000)
    Snapshot.objects.update_or_create(
        organisation=organisation, date=organisation.today(), defaults=portfolio_counts(organisation)
    )
