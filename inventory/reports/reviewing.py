"""An engineer's comments on a report, and its approval. Both are audited, and neither can be undone."""

from typing import Any

from django.utils import timezone

from assessment.inputs.problems import InputError, Problem
from assessment.messages import joined, message
from inventory.models import Membership, Run, State
from inventory.models.reports import Report, ReportComment
from inventory.records.changes import changing
from inventory.reports.mailing import release

LONGEST_COMMENT, LONGEST_NAME = 4000, 200


def _require_draft(report: Report) -> None:
    """Reads the report afresh. Call it inside a change, so that two engineers cannot both approve it."""
    report.refresh_from_db()
    if report.approved_at:
        cause = message(
            "review.approved", "{name} has approved this report already", name=report.approved_name
        )
    elif report.state != State.DONE:
        cause = message("review.unmade", "this report has not been made yet")
    elif not report.content_sha256:
        cause = message("review.too_old", "this report is from an earlier release; make a new one to approve")
    else:
        return
    raise InputError([Problem(cause)])


def _add_comment(report: Report, by: Membership, text: str) -> None:
    ReportComment.objects.create(organisation=by.organisation, report=report, user=by.user, text=text)


def comment(report: Report, by: Membership, text: str) -> None:
    logged = message("audit.comment", "Commented on report {report}: {text}", report=report.pk, text=text)
    with changing(by.organisation, by.user, logged):
        _require_draft(report)
        _add_comment(report, by, text)


def name_of(user: Any) -> str:
    return str(user.get_full_name() or user.get_username())


def approve(report: Report, by: Membership, name: str = "", text: str = "") -> None:
    """Sets the approved copy from the draft's own content, and sends any mail that was held.

    `name` is printed as the engineer's, and `text` is a last comment.
    """
    # Every process loads the routes, and so this module; few need the typesetter.
    from inventory.reports.signing import sign

    name = " ".join(name.split()) or name_of(by.user)
    logged = message(
        "audit.approved",
        "Approved report {report}, as of {date}, as {name}.",
        report=report.pk,
        date=report.run.as_of,
        name=name,
    )
    with changing(by.organisation, by.user, joined([logged, text])):
        _require_draft(report)
        if text:
            _add_comment(report, by, text)
        signed, statement = sign(report, by, name)
        Report.objects.filter(pk=report.pk).update(
            draft_sha256=report.pdf_sha256,
            pdf_sha256=signed,
            approved_by=by.user,
            approved_name=name,
            approved_at=timezone.now(),
        )
        release(report.mail, statement)
    report.refresh_from_db()


def overtaken(report: Report) -> bool:
    """Tells whether any member's records have changed since the report read them."""
    edits = Run.objects.filter(organisation=report.organisation_id, trigger=Run.Trigger.CHANGE)
    return bool(edits.filter(revision__gt=report.run.revision).exists())


def awaiting_approval(by: Membership) -> int | None:
    """Gives the id of the latest report that holds its mail, unless that one is approved."""
    holding = Report.objects.restrict(by).filter(hold_for_approval=True, state=State.DONE).order_by("pk")
    latest = holding.last()
    return latest.pk if latest and latest.is_draft else None
