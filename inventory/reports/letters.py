"""What the mail says. It is plain text, so nothing in a name can be taken for markup."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.urls import reverse

from assessment.inputs.labels import LABELS
from assessment.messages import Message, Term, Voice, joined, message, phrase, plural, render, whole
from assessment.report import wording
from assessment.report.findings import Findings, Task
from inventory.models import FlagEvent, Membership, Organisation, Role, Run
from inventory.models.reports import Mail, Report, title_of
from inventory.reports.mailing import post
from inventory.runs.advice import action_on

_IN_A_DIGEST, _FIRST = 50, 5


def _write(
    organisation: Organisation,
    to: Sequence[str],
    subject: Message,
    paragraphs: Sequence[Any],
    page: str,
    voice: Voice,
    **more: Any,
) -> None:
    link = settings.SITE_URL and f"{settings.SITE_URL}{page}"
    body = render(joined([*paragraphs, link], "\n\n"), voice)
    post(organisation, to, render(subject, voice), f"{body}\n", **more)


def _addresses(organisation: Organisation, *roles: str) -> list[str]:
    people = Membership.objects.filter(organisation=organisation, role__in=roles, user__is_active=True)
    return sorted(set(people.exclude(user__email="").values_list("user__email", flat=True)))


def owners_addresses(organisation: Organisation) -> list[str]:
    return _addresses(organisation, Role.OWNER)


def _named(report: Report) -> dict[str, Any]:
    return {"title": title_of(report.title), "subject": report.subject, "date": str(report.run.as_of)}


def _subject(report: Report, findings: Findings) -> Message:
    values = {
        "subject": report.subject[:120],
        "date": str(report.run.as_of),
        "failing": whole(report.failing),
    }
    if not findings.verdicts.total():
        return message("mail.unassessed", "{subject}: no members assessed as of {date}", **values)
    if not report.incomplete:
        return message("mail.subject", "{subject}: {failing} below code as of {date}", **values)
    return message(
        "mail.subject_with_gaps",
        "{subject}: {failing} below code, {incomplete} not fully checked, as of {date}",
        incomplete=whole(report.incomplete),
        **values,
    )


def _task_line(task: Task) -> Message:
    return message(
        "mail.task",
        "- {structure}, {member}: {what}. {urgency}: {remedy}",
        structure=task.result["structure"],
        member=task.result["member"],
        what=task.actions[0].what,
        urgency=Term(task.urgency.label),
        remedy=task.actions[0].remedy,
    )


def mail_report(report: Report, findings: Findings, voice: Voice = LABELS) -> None:
    """Mails the draft or, where mail is held, asks the engineers to review it."""
    since = report.previous and message(
        "mail.since",
        "Since the report of {date}: {changes}",
        date=str(report.previous.run.as_of),
        changes=wording.change_summary(findings),
    )
    found = [
        message("mail.report", "{title} for {subject}, as of {date}.", **_named(report)),
        joined([wording.headline(findings), wording.call_to_act(findings), wording.cost_summary(findings)]),
        joined(map(_task_line, list(findings.tasks.values())[:_FIRST]), "\n"),
        wording.coverage(findings),
        wording.defect_summary(findings),
        since,
    ]
    files = Term(phrase("The PDF opens with a one-page summary. The workbook lists every member."))
    organisation, page, subject = (
        report.organisation,
        reverse("report", args=[report.pk]),
        _subject(report, findings),
    )
    sent: dict[str, Any] = {"report": report, "attach": True}
    if not report.hold_for_approval:
        draft = Term(phrase("This report is a draft: no engineer has approved it yet."))
        _write(organisation, report.recipients, subject, [*found, draft, files], page, voice, **sent)
        return
    _write(
        organisation, report.recipients, subject, [*found, files], page, voice, state=Mail.State.HELD, **sent
    )
    asking = message("mail.review_subject", "To review: {subject}", subject=subject)
    waiting = Term(phrase("Its mail is held until an engineer approves it, under Reports."))
    _write(
        organisation,
        _addresses(organisation, Role.ENGINEER, Role.OWNER),
        asking,
        [*found, waiting],
        page,
        voice,
    )


def mail_failure(report: Report, voice: Voice = LABELS) -> None:
    """Mails that a report has failed, so that the lack of one is not taken for good news."""
    body = message(
        "mail.failure",
        "{title} for {subject} could not be made. An engineer can try again under Reports.",
        **_named(report),
    )
    subject = message("mail.failure_subject", "{subject}: no report", subject=report.subject)
    page = reverse("report", args=[report.pk])
    _write(report.organisation, report.recipients, subject, [body], page, voice, report=report)


def new_failures(run: Run) -> Any:
    return FlagEvent.objects.filter(run=run, kind=FlagEvent.Kind.OPENED)


def _failure_line(event: FlagEvent) -> Message:
    member, action = event.flag.member, action_on(event.flag.check_name, event.result)
    return message(
        "mail.failure_line",
        "- {structure}, {member}: {why} {urgency}: {remedy}",
        structure=member.structure.key,
        member=member.key,
        why=joined(action.why),
        urgency=Term(action.urgency.label),
        remedy=action.remedy,
    )


def mail_digest(run: Run, voice: Voice = LABELS) -> None:
    events, organisation = new_failures(run), run.organisation
    members, unlisted = events.values("flag__member").distinct().count(), events.count() - _IN_A_DIGEST
    gravest = events.order_by("-flag__criticality", "pk").select_related("flag__member__structure", "result")
    subject = plural(
        "mail.digest_subject",
        "{organisation}: new failures in {count} member",
        "{organisation}: new failures in {count} members",
        members,
        organisation=str(organisation),
    )
    paragraphs = [
        message("mail.digest", "{subject}, as of {date}.", subject=subject, date=str(run.as_of)),
        joined(map(_failure_line, gravest[:_IN_A_DIGEST]), "\n"),
        unlisted > 0
        and message("mail.digest_more", "... and {count} more, under Flags.", count=whole(unlisted)),
    ]
    _write(organisation, owners_addresses(organisation), subject, paragraphs, reverse("flags"), voice)


def note_failed_digest(run: Run, error: str, voice: Voice = LABELS) -> None:
    """Lists a failed digest with the unsent mail, as a short notice that can still be sent."""
    organisation = run.organisation
    subject = message("mail.notice_subject", "{organisation}: new failures", organisation=str(organisation))
    body = message(
        "mail.notice",
        "{subject}, as of {date}. They are listed under Flags.",
        subject=subject,
        date=str(run.as_of),
    )
    failed = {"state": Mail.State.FAILED, "attempts": 1, "error": f"The digest could not be written: {error}"}
    _write(organisation, owners_addresses(organisation), subject, [body], reverse("flags"), voice, **failed)
