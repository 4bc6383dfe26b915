"""Sums members' verdicts for a run, a structure and a portfolio."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import pandas as pd
from django.db.models import Count, Max, Min, Q, Sum
from django.db.models.functions import Floor

from assessment.member.criticality import STEP
from assessment.member.status import INCOMPLETE, NOT_APPLICABLE, STATUSES
from inventory.db import bulk
from inventory.models import Organisation, Result, Run, Snapshot, Standing, Tally
from inventory.models.results import COUNTED

_SEVERITIES = {name: STATUSES.index(verdict) for name, verdict in COUNTED.items()}
_VERDICT_COUNTS = {name: Count("pk", filter=Q(severity=severity)) for name, severity in _SEVERITIES.items()}
_STRUCTURAL = ~Q(severity=NOT_APPLICABLE)
_AT_WORST = Q(severity=INCOMPLETE, utilisation__gt=1)
"""Such a utilisation bounds an unknown, and is no finding."""


def verdict_counts(results: pd.DataFrame) -> dict[str, int]:
    found = results["status"].value_counts()
    return {name: int(found.get(verdict, 0)) for name, verdict in COUNTED.items()}


def portfolio_counts(organisation: Organisation) -> dict[str, int]:
    tallies = Tally.objects.filter(organisation=organisation)
    return dict(tallies.aggregate(**{name: Sum(name, default=0) for name in _SEVERITIES}))


def _merged(lists: Iterable[str]) -> str:
    return ", ".join(sorted({name for listed in lists for name in listed.split(", ") if name}))


def unchecked_in_portfolio(organisation: Organisation) -> str:
    """Lists the checks that any passing member did not get."""
    tallies = Tally.objects.filter(organisation=organisation)
    return _merged(tallies.values_list("unchecked", flat=True).distinct())


def unchecked_in_run(run: Run) -> str:
    """Lists the checks that any member that passed in a run did not get."""
    passing = Result.objects.filter(run=run, severity=_SEVERITIES["passing"]).order_by()
    return _merged(passing.values_list("unchecked", flat=True).distinct())


def _unchecked_by_structure(structure_ids: Sequence[int]) -> dict[int, str]:
    passing = Standing.objects.filter(structure__in=structure_ids, severity=_SEVERITIES["passing"])
    found = defaultdict(list)
    for structure, listed in passing.values_list("structure_id", "unchecked").distinct():
        found[structure].append(listed)
    return {structure: _merged(lists) for structure, lists in found.items()}


def refresh_tallies(organisation: Organisation, structure_ids: Sequence[int]) -> None:
    # Without the lock, of two runs that end together the one that counted first could write last.
    bulk.lock(f"tallies of {organisation.pk}")
    for ids in bulk.batches(structure_ids):
        sums = (
            Standing.objects.filter(structure__in=ids)
            .values("structure_id")
            .annotate(**_VERDICT_COUNTS, uninspected=Count("pk", filter=_STRUCTURAL & Q(inspected_on=None)))
            .annotate(
                utilisation=Max("utilisation", filter=~_AT_WORST, default=0),
                consequence=Floor(Max("criticality") / STEP),
                inspected_on=Min("inspected_on", filter=_STRUCTURAL),
            )
        )
        Tally.objects.filter(structure__in=ids).delete()
        unchecked = _unchecked_by_structure(ids)
        tallies = [row | {"unchecked": unchecked.get(row["structure_id"], "")} for row in sums]
        bulk.insert_frame(Tally, pd.DataFrame(tallies).assign(organisation_id=organisation.pk))
    Snapshot.objects.update_or_create(
        organisation=organisation, date=organisation.today(), defaults=portfolio_counts(organisation)
    )
