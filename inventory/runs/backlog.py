"""Tells whether the portfolio is waiting for a run, or needs one."""

from typing import Any

from django.db.models import Q

from assessment.version import VERSION
from inventory.models import Organisation, Run, State
from inventory.models.base import UNFINISHED


def reassessing(organisation: Organisation) -> bool:
    return bool(Run.objects.filter(organisation=organisation, current=True, state__in=UNFINISHED).exists())


def _unresolved(organisation: Organisation, fault: Q) -> Any:
    """Gives the runs with that fault, unless a sound run of the whole portfolio has started since."""
    runs = Run.objects.filter(organisation=organisation, current=True).order_by("-pk")
    last_sound = runs.filter(Run.WHOLE).exclude(fault).values_list("pk", flat=True).first()
    return runs.filter(fault, pk__gt=last_sound or 0)


def failed_run(organisation: Organisation) -> Run | None:
    """Gives the latest run that may have left members unassessed."""
    found: Run | None = _unresolved(organisation, Q(state=State.FAILED)).first()
    return found


def has_backlog(organisation: Organisation) -> bool:
    """Tells whether some results may be missing, from another release, or from last year."""
    outdated = ~Q(engine_version=VERSION) | Q(as_of__year__lt=organisation.today().year)
    return bool(_unresolved(organisation, Q(state=State.FAILED) | outdated).exists())
