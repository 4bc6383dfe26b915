"""Asking for a report. It starts with a run, and is written when that ends."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from assessment.inputs.problems import InputError, Problem
from assessment.messages import message
from inventory.models import FlagEvent, Organisation, Run, State, Structure
from inventory.models.reports import ON_REQUEST, Mail, Report, Schedule
from inventory.reports.mailing import send_again
from inventory.runs.requesting import request_run


def _reassess(report: Report) -> Run:
    if report.structure and report.structure.retired:
        cause = message(
            "report.retired",
            "{structure} is retired, so there is nothing to report on",
            structure=report.structure.key,
        )
        raise InputError([Problem(cause)])
    today = timezone.localdate(timezone=report.schedule.zone) if report.schedule else None
    return request_run(
        report.organisation,
        report.requested_by,
        as_of=today,
        current=True,
        structure=report.structure,
        trigger=Run.Trigger.SCHEDULE if report.period else Run.Trigger.MANUAL,
        keep=True,
    )


@transaction.atomic
def request_report(
    organisation: Organisation,
    user: Any = None,
    *,
    schedule: Schedule | None = None,
    period: str | None = None,
    structure: Structure | None = None,
    recipients: Sequence[str] = (),
    hold_for_approval: bool = False,
) -> Report:
    """Asks for a report. A schedule supplies its own structure and recipients, and whether mail is held."""
    report = Report(
        organisation=organisation,
        title=str(schedule or ON_REQUEST),
        schedule=schedule,
        period=period,
        structure=schedule.structure if schedule else structure,
        recipients=schedule.recipients if schedule else list(recipients),
        hold_for_approval=schedule.hold_for_approval if schedule else hold_for_approval,
        requested_by=user,
        last_flag_event=FlagEvent.objects.aggregate(last=Max("pk", default=0))["last"],
    )
    report.run = _reassess(report)
    report.save()
    return report


@transaction.atomic
def try_again(report: Report) -> None:
    """Makes a failed report afresh, or sends what is left of a finished one's mail."""
    if Report.objects.filter(pk=report.pk, state=State.FAILED).update(state=State.QUEUED):
        Report.objects.filter(pk=report.pk).update(run=_reassess(report), error="", finished_at=None)
    elif not send_again(Mail.objects.filter(report=report)):
        raise InputError(
            [Problem(message("report.not_failed", "neither this report nor its mail has failed"))]
        )
