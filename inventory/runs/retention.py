"""Which old results are dropped. docs/deployment.md states the rule."""

import datetime
from typing import Any

from django.db.models import Exists, OuterRef
from django.utils import timezone

from inventory.models import Result, Run, State

WHOLE_DAYS = 90
YEARLY_YEARS = 10


def _uncited(rows: Any) -> Any:
    """Keeps the rows that no row of any table refers to, including tables that are added later."""
    for relation in rows.model._meta.get_fields(include_hidden=True):
        if relation.auto_created and not relation.concrete:
            citing = relation.related_model._base_manager.filter(**{relation.field.name: OuterRef("pk")})
            rows = rows.exclude(Exists(citing))
    return rows


def runs_to_thin(organisation_id: int) -> list[Run]:
    now = timezone.now()
    ended = Run.objects.filter(organisation=organisation_id, state__in=(State.DONE, State.FAILED))
    whole = ended.filter(Run.WHOLE, state=State.DONE, current=True)
    recent = whole.filter(as_of__year__gt=now.year - YEARLY_YEARS).order_by("-pk")
    first_of_year = {as_of.year: pk for pk, as_of in recent.values_list("pk", "as_of")}
    old = ended.filter(keep=False, created_at__lt=now - datetime.timedelta(days=WHOLE_DAYS))
    # A result that was current when its run was last thinned may have been replaced since.
    waiting = old.exclude(thinned_at__gt=now - datetime.timedelta(days=WHOLE_DAYS))
    return list(
        waiting.filter(Exists(Result.objects.filter(run=OuterRef("pk")))).exclude(
            pk__in=first_of_year.values()
        )
    )


def thin(run: Run) -> None:
    results = _uncited(Result.objects.filter(run=run))
    # Nothing cites them, so Django need not load them to look for rows that would cascade.
    results._raw_delete(results.db)
    Run.objects.filter(pk=run.pk).update(thinned_at=timezone.now())
