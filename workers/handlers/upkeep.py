"""Once a day for each organisation: reassess it if its results have aged, and thin old ones."""

import datetime

from axes.handlers.proxy import AxesProxyHandler
from django.contrib.sessions.models import Session
from django.db import transaction
from django.utils import timezone

from inventory.models import Job, Organisation, Priority, Run, Standing
from inventory.models.base import UNFINISHED
from inventory.models.jobs import Upkeep
from inventory.runs.backlog import has_backlog
from inventory.runs.requesting import request_run
from inventory.runs.retention import WHOLE_DAYS, runs_to_thin, thin
from workers.jobs import Handler, finishing

STALE_DAYS = 7


def _stale(organisation: Organisation) -> bool:
    """Tells whether a new run is due. Corrosion advances whether or not anything is uploaded."""
    runs = Run.objects.filter(organisation=organisation, current=True)
    if runs.filter(Run.WHOLE, state__in=UNFINISHED).exists():
        return False
    aged = runs.filter(as_of__lte=organisation.today() - datetime.timedelta(days=STALE_DAYS))
    aged_results = Standing.objects.filter(organisation=organisation, run__in=aged)
    return has_backlog(organisation) or aged_results.exists()


def keep_up(job: Job, upkeep: Upkeep) -> None:
    organisation = upkeep.organisation
    stale, runs = _stale(organisation), runs_to_thin(organisation.pk)
    with finishing(job):
        if stale:
            request_run(organisation, trigger=Run.Trigger.AGE)
        for run in runs:
            Job.enqueue("thin", run, priority=Priority.BULK)
        Session.objects.filter(expire_date__lt=timezone.now()).delete()
        AxesProxyHandler.reset_logs(age_days=WHOLE_DAYS)


def thin_run(job: Job, run: Run) -> None:
    with finishing(job):
        if not run.keep:
            thin(run)


def try_tomorrow(job: Job, subject: object) -> None:
    """Gives up for today. The log has the error, and the next day's upkeep finds the same work."""


def start_upkeep() -> None:
    now = timezone.now()
    for pk in Organisation.objects.exclude(pk__in=Upkeep.objects.values("organisation")).values_list(
        "pk", flat=True
    ):
        Upkeep.objects.get_or_create(organisation_id=pk, defaults={"due_at": now})
    for upkeep in Upkeep.objects.filter(due_at__lte=now):
        with transaction.atomic():
            if Upkeep.objects.filter(pk=upkeep.pk, due_at=upkeep.due_at).update(
                due_at=now + datetime.timedelta(days=1)
            ):
                Job.enqueue("upkeep", upkeep, priority=Priority.BULK)


HANDLERS = {"upkeep": Handler(Upkeep, keep_up, try_tomorrow), "thin": Handler(Run, thin_run, try_tomorrow)}
DUTIES = (start_upkeep,)
