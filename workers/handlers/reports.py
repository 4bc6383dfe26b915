"""When a run ends: its report, the digest of its new failures, and the mail that carries them."""

import datetime
from typing import Any

from django.dispatch import receiver
from django.utils import timezone

from inventory.forecasts.outlook import is_pending
from inventory.languages.speaking import voice_of
from inventory.models import Job, Run, State
from inventory.models.reports import Mail, Report
from inventory.reports import letters, mailing
from inventory.reports.making import make_report
from inventory.reports.schedules import start_due_reports
from inventory.reports.storing import fail_report, store_report
from inventory.runs.requesting import run_finished
from workers.jobs import Handler, finishing

MAIL_ATTEMPTS = 100
"""With waits that grow to 15 minutes, about a day."""
FORECAST_WAIT = datetime.timedelta(seconds=45)
"""A small portfolio's forecast is ready by then. A large one's report has the forecast before it."""


def _fail(report: Report, error: str) -> None:
    fail_report(report, error)
    letters.mail_failure(report, voice_of(report.organisation))


@receiver(run_finished)
def follow_run(run: Run, **_: Any) -> None:
    for report in Report.objects.filter(run=run):
        if run.state == State.FAILED:
            _fail(report, run.error)
        else:
            Report.objects.filter(pk=report.pk).update(state=State.RUNNING)
            Job.enqueue("report", report)
    if run.organisation.notify_new_failures and letters.new_failures(run).exists():
        Job.enqueue("digest", run)


def write(job: Job, report: Report) -> None:
    waited = timezone.now() - (report.run.finished_at or report.created_at)
    if waited < FORECAST_WAIT and is_pending(report.organisation):
        with finishing(job):
            Job.enqueue("report", report, delay=1)
        return
    voice = voice_of(report.organisation)
    made = make_report(report, voice)
    with finishing(job):
        store_report(report, made)
        letters.mail_report(report, made.findings, voice)


def digest(job: Job, run: Run) -> None:
    with finishing(job):
        letters.mail_digest(run, voice_of(run.organisation))


def give_up_digest(job: Job, run: Run) -> None:
    letters.note_failed_digest(run, job.error, voice_of(run.organisation))


def deliver(job: Job, mail: Mail) -> None:
    if not mail.sent_at:
        mailing.send(mail, voice_of(mail.organisation))
    with finishing(job):
        pass


def give_up_mail(job: Job, mail: Mail) -> None:
    Mail.objects.filter(pk=mail.pk, sent_at=None).update(state=Mail.State.FAILED, error=job.error)


HANDLERS = {
    "report": Handler(Report, write, lambda job, report: _fail(report, job.error)),
    "digest": Handler(Run, digest, give_up_digest),
    "mail": Handler(Mail, deliver, give_up_mail, MAIL_ATTEMPTS),
}
DUTIES = (start_due_reports,)
