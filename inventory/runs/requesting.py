"""Asking for a run."""

import datetime
from collections.abc import Collection
from typing import Any

from django.db import transaction
from django.dispatch import Signal

from assessment.version import VERSION
from inventory.models import Job, Organisation, Priority, Run, Structure

run_finished = Signal()
"""Sent, with `run`, inside the transaction that marks it done or failed."""


def _latest_today(organisation: Organisation) -> datetime.date:
    """Gives today's date, but never one before that of an earlier run.

    After a run in a zone further east, a step back in time would hide that day's readings.
    """
    today = organisation.today()
    runs = Run.objects.filter(organisation=organisation, current=True).order_by("-pk")
    last = runs.values_list("as_of", flat=True).first() or today
    return last if 0 < (last - today).days <= 2 else today


@transaction.atomic
def request_run(
    organisation: Organisation,
    user: Any = None,
    *,
    as_of: datetime.date | None = None,
    structure: Structure | None = None,
    members: Collection[int] | None = None,
    trigger: str = Run.Trigger.MANUAL,
    keep: bool = False,
    current: bool = False,
) -> Run:
    """Asks for a run of the whole portfolio, unless a structure or the ids of members are given.

    `current` says that `as_of` is today's date in another time zone.
    """
    organisation.refresh_from_db(fields=["revision"])
    today = _latest_today(organisation)
    current = current or as_of in (None, today)
    run = Run.objects.create(
        organisation=organisation,
        as_of=as_of if as_of and not current else max(as_of or today, today),
        current=current,
        revision=organisation.revision,
        engine_version=VERSION,
        structure=structure,
        trigger=trigger,
        keep=keep,
        requested_by=user,
    )
    Job.enqueue("run", run, {} if members is None else {"members": sorted(members)}, priority=Priority.URGENT)
    return run
