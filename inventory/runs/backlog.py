"""Whether the portfolio is waiting for a run, or is owed one."""

from typing import Any

from django.db.models import Q

from assessment.version import VERSION
from inventory.models import Organisation, Run, State
from inventory.models.base import UNFINISHED


def reassessing(organisation: Organisation) -> bool:
    return bool(Run.objects.filter(organisation=organisation, current=True, state__in=UNFINISHED).exists())


def _unmended(organisation: Organisation, fault: Q) -> Any:
    """The runs with that fault that no sound run of the whole portfolio has followed, or is following."""
    runs = Run.objects.filter(organisation=organisation, current=True).order_by("-pk")
    whole = runs.filter(Run.WHOLE).exclude(fault)
    return runs.filter(fault, pk__gt=whole.values_list("pk", flat=True).first() or 0)


def failed_run(organisation: Organisation) -> Run | None:
    """The latest that may have left members unassessed."""
    found: Run | None = _unmended(organisation, Q(state=State.FAILED)).first()
    return found


def in_arrears(organisation: Organisation) -> bool:
    """Some results may be missing, or of another release, or of last year."""
    outworn = ~Q(engine_version=VERSION) | Q(as_of__year__lt=organisation.today().year)
    return bool(_unmended(organisation, Q(state=State.FAILED) | outworn).exists())
