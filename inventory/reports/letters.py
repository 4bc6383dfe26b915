"""What the mail says. It is plain text, so nothing in a name can be taken for markup."""

from typing import Any

from django.conf import settings
from django.urls import reverse

from assessment.report import wording
from assessment.report.findings import Findings
from inventory.models import FlagEvent, Membership, Organisation, Role, Run
from inventory.models.reports import Mail, Report
from inventory.reports.mailing import post

_IN_A_DIGEST = 50


def _letter(*paragraphs: str, page: str) -> str:
    link = settings.SITE_URL and f"{settings.SITE_URL}{page}"
    return "\n\n".join(filter(None, (*paragraphs, link))) + "\n"


def owners_addresses(organisation: Organisation) -> list[str]:
    owners = Membership.objects.filter(organisation=organisation, role=Role.OWNER, user__is_active=True)
    return sorted(set(owners.exclude(user__email="").values_list("user__email", flat=True)))


def mail_report(report: Report, findings: Findings) -> None:
    previous = report.previous
    body = _letter(
        f"{report.title} for {report.subject}, as of {report.run.as_of}.",
        wording.headline(findings),
        wording.coverage(findings),
        wording.defect_summary(findings),
        f"Since the report of {previous.run.as_of}: {wording.change_summary(findings)}" if previous else "",
        "The PDF opens with a one-page summary. The workbook lists every member.",
        page=reverse("report", args=[report.pk]),
    )
    gap = f", {report.incomplete:,} not fully checked," if report.incomplete else ""
    found = f"{report.failing:,} below code{gap}" if findings.verdicts.total() else "no members assessed"
    subject = f"{report.subject[:120]}: {found} as of {report.run.as_of}"
    post(report.organisation, report.recipients, subject, body, report=report, attach=True)


def mail_failure(report: Report) -> None:
    """Mails that a report has failed, so that the lack of one is not taken for good news."""
    body = _letter(
        f"{report.title} for {report.subject} could not be made. An engineer can try again under Reports.",
        page=reverse("report", args=[report.pk]),
    )
    post(report.organisation, report.recipients, f"{report.subject}: no report", body, report=report)


def new_failures(run: Run) -> Any:
    return FlagEvent.objects.filter(run=run, kind=FlagEvent.Kind.OPENED)


def mail_digest(run: Run) -> None:
    events = new_failures(run)
    members, total = events.values("flag__member").distinct().count(), events.count()
    worst = events.order_by("-flag__utilisation", "pk").select_related("flag__member__structure")
    listed = [f"- {e.flag.member.structure.key}, {e.flag.member.key}: {e.text}" for e in worst[:_IN_A_DIGEST]]
    more = f"... and {total - len(listed):,} more, under Flags." if total > len(listed) else ""
    subject = f"{run.organisation}: new failures in {wording.counted(members)}"
    body = _letter(f"{subject}, as of {run.as_of}.", "\n".join(listed), more, page=reverse("flags"))
    post(run.organisation, owners_addresses(run.organisation), subject, body)


def note_failed_digest(run: Run, error: str) -> None:
    """Lists a failed digest with the unsent mail, as a short notice that can still be sent."""
    subject = f"{run.organisation}: new failures"
    body = _letter(f"{subject}, as of {run.as_of}. They are listed under Flags.", page=reverse("flags"))
    failed = {"state": Mail.State.FAILED, "attempts": 1, "error": f"The digest could not be written: {error}"}
    post(run.organisation, owners_addresses(run.organisation), subject, body, **failed)
