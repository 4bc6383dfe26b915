"""What marks a report as a draft, or as approved. It is added as the report is set, and holds no finding."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from assessment.inputs.labels import LABELS
from assessment.messages import Message, Term, Voice, message, phrase
from assessment.report import document as d

REVIEW = d.slot("review")


class Comment(NamedTuple):
    author: str
    date: datetime.date
    text: str


@dataclass(frozen=True)
class Approval:
    name: str
    """The engineer's, with any qualification."""
    date: datetime.date
    comments: Sequence[Comment] = ()
    record: str = ""
    """A sentence that identifies the account that approved it, and the files that were reviewed."""

    @property
    def statement(self) -> Message:
        values = {"name": self.name, "date": str(self.date)}
        if not self.comments:
            return message("approval.by", "Approved by {name} on {date}.", **values)
        return message(
            "approval.with_comments",
            "Approved by {name} on {date}, with comments at the end of the report.",
            **values,
        )


def _draft() -> dict[str, Any]:
    mark = Term(phrase("DRAFT: not yet approved by an engineer"))
    notice = Term(phrase("This is a draft. Until an engineer approves it, its findings are unreviewed."))
    return {
        "mark": {"draft": True, "text": mark, "word": Term(phrase("DRAFT"))},
        "review": d.together(d.heading(phrase("Review and approval")), d.line(notice), d.SIGNATURES),
    }


def _approved(approval: Approval) -> dict[str, Any]:
    review = [
        d.heading(phrase("Review and approval")),
        d.styled("lead", approval.statement),
        d.line(Term(phrase("Its figures are those of the draft that was reviewed."))),
    ]
    # Each comment is a paragraph, since a row of a table could not run over a page.
    for comment in approval.comments:
        by = message(
            "approval.comment", "Comment by {name}, {date}", name=comment.author, date=str(comment.date)
        )
        review += [d.heading(by, 2), d.line(d.lines(*comment.text.splitlines()))]
    return {
        "mark": {"draft": False, "text": approval.statement},
        "review": [*review, d.line(d.styled("soft", approval.record))],
    }


def report_pdf(content: bytes, approval: Approval | None = None, voice: Voice = LABELS) -> bytes:
    """Sets a report's content as a draft or, with an approval, as the approved copy."""
    return d.typeset(content, _approved(approval) if approval else _draft(), voice)
