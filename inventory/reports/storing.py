"""Ends a report."""

from django.utils import timezone

from inventory.models import Result, Run, State
from inventory.models.reports import Citation, Report
from inventory.models.results import COUNTED
from inventory.reports.making import Made, earlier_reports


def _cite(report: Report, made: Made) -> None:
    findings = made.findings
    listed = findings.failing, findings.incomplete, findings.watched, findings.changed
    named = [*findings.tasks, *(label for rows in listed for label in rows.index)]
    results = Result.objects.filter(run=report.run_id, member__in=named)
    if made.previous:
        results |= Result.objects.filter(run=made.previous.run_id, member__in=findings.changed.index.tolist())
    Citation.objects.bulk_create(
        Citation(organisation_id=report.organisation_id, report=report, result_id=pk)
        for pk in results.values_list("pk", flat=True)
    )


def store_report(report: Report, made: Made) -> None:
    for field, verdict in COUNTED.items():
        setattr(report, field, made.findings.verdicts[verdict])
    report.previous, report.changes = made.previous, dict(made.findings.change_counts)
    report.pdf_sha256, report.xlsx_sha256 = made.pdf_sha256, made.xlsx_sha256
    report.content_sha256 = made.content_sha256
    report.state, report.finished_at = State.DONE, timezone.now()
    # Its schedule may have been deleted meanwhile, so that column is left alone.
    hashes = ("pdf_sha256", "xlsx_sha256", "content_sha256")
    written = (*COUNTED, "previous", "changes", *hashes, "state", "finished_at")
    report.save(update_fields=written)
    _cite(report, made)
    # From now on this run is the one to compare with, so the earlier ones may be thinned.
    replaced = earlier_reports(report).filter(schedule=report.schedule_id)
    Run.objects.filter(pk__in=replaced.values("run"), keep=True).update(keep=False)


def fail_report(report: Report, error: str) -> None:
    Report.objects.filter(pk=report.pk).update(state=State.FAILED, error=error, finished_at=timezone.now())
    Run.objects.filter(pk=report.run_id).update(keep=False)
