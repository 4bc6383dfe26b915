"""Sets the approved copy of a report, from the content of its draft."""

from zoneinfo import ZoneInfo

from assessment.inputs.problems import InputError, Problem
from assessment.messages import message, render
from assessment.report.approval import Approval, Comment, report_pdf
from inventory.languages.speaking import voice_of
from inventory.models import Membership
from inventory.models.reports import Report
from inventory.system import files


def _approval(report: Report, by: Membership, name: str) -> Approval:
    zone = ZoneInfo(by.organisation.time_zone)
    comments = [
        Comment(
            name if one.user == by.user else one.user.get_username(),
            one.created_at.astimezone(zone).date(),
            one.text,
        )
        for one in report.comments.select_related("user")
    ]
    record = message(
        "approval.record",
        "Approved from the account {account}. The SHA-256 of the draft is {draft}, "
        "and of the workbook {workbook}.",
        account=str(by),
        draft=report.pdf_sha256,
        workbook=report.xlsx_sha256,
    )
    return Approval(name, by.organisation.today(), comments, record)


def _content(report: Report) -> bytes:
    try:
        return files.path_of(report.content_sha256).read_bytes()
    except OSError:
        cause = message("review.content_lost", "this report's files are missing; make a new one to approve")
        raise InputError([Problem(cause)]) from None


def sign(report: Report, by: Membership, name: str) -> tuple[str, str]:
    """Keeps the approved copy as a file. Gives its hash, and the sentence that says who approved it."""
    approval, voice = _approval(report, by, name), voice_of(by.organisation)
    return files.keep([report_pdf(_content(report), approval, voice)]), render(approval.statement, voice)
