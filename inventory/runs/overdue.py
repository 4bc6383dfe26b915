"""Which structures are due for inspection."""

import datetime
from typing import Any

from dateutil.relativedelta import relativedelta
from django.db.models import Q

from inventory.models import Organisation, Structure


def _cutoff(organisation: Organisation, months: int | None) -> datetime.date:
    return organisation.today() - relativedelta(months=months or organisation.inspection_interval_months)


def is_overdue(structure: Structure, organisation: Organisation) -> bool:
    """Tells whether any member of the structure was last inspected longer ago than the interval."""
    tally = structure.tally
    cutoff = _cutoff(organisation, structure.inspection_interval_months)
    return bool(tally.inspected_on and tally.inspected_on < cutoff)


def only_overdue(structures: Any, organisation: Organisation) -> Any:
    """Keeps the overdue structures, and those with a member that was never inspected."""
    late = Q(tally__uninspected__gt=0)
    for months in structures.order_by().values_list("inspection_interval_months", flat=True).distinct():
        late |= Q(inspection_interval_months=months, tally__inspected_on__lt=_cutoff(organisation, months))
    return structures.filter(late)
