"""The outbox. A message is a row first, so that a failure is seen and nothing is lost."""

import re
from collections.abc import Iterable
from email.utils import make_msgid
from smtplib import SMTPRecipientsRefused, SMTPResponseException
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.utils import timezone

from assessment.inputs.labels import LABELS
from assessment.messages import Voice, message, phrase, render
from inventory.models import Job, Organisation
from inventory.models.reports import Mail
from inventory.reports.downloads import TYPES, report_file

LARGEST_ATTACHMENTS = 7_000_000
"""In bytes. Encoded, that is under the 10 MB at which many servers refuse a message."""
_TOO_LARGE = re.compile(r"\b5\.(3\.4|2\.3)\b|too (large|big)|size.*exceed|exceed.*size", re.IGNORECASE)
_NOT_ATTACHED = phrase("The mail server refused the files as too large. Download them from Reports.")


def to_folder() -> bool:
    return bool(settings.EMAIL_BACKEND.endswith("filebased.EmailBackend"))


def post(organisation: Organisation, recipients: Iterable[str], subject: str, body: str, **more: Any) -> None:
    """Queues a message to each recipient.

    `more` has further fields of Mail. A message that is given as failed waits until somebody sends it again.
    """
    for recipient in recipients:
        mail = Mail.objects.create(
            organisation=organisation,
            recipient=recipient,
            subject=" ".join(subject.split())[:200],
            body=body,
            message_id=make_msgid(domain="holdfast.invalid"),
            **more,
        )
        if mail.state == Mail.State.QUEUED:
            Job.enqueue("mail", mail)


def release(mail: Any, opening: str) -> None:
    """Sends the messages among these that were held, each with a paragraph put in front."""
    for row in mail.filter(state=Mail.State.HELD):
        Mail.objects.filter(pk=row.pk).update(state=Mail.State.QUEUED, body=f"{opening}\n\n{row.body}")
        Job.enqueue("mail", row)


def _attach(email: EmailMessage, mail: Mail, voice: Voice) -> None:
    assert mail.report
    room = LARGEST_ATTACHMENTS
    for form, content_type in TYPES.items():
        name, path = report_file(mail.report, form)
        if (size := path.stat().st_size) <= room:
            room -= size
            email.attach(name, path.read_bytes(), content_type)
        else:
            said = message(
                "mail.too_large", "{file} is too large to attach. Download it from Reports.", file=name
            )
            email.body = f"{email.body}\n{render(said, voice)}\n"


def _refused_for_good(error: Exception) -> bool:
    refusals = error.recipients.values() if isinstance(error, SMTPRecipientsRefused) else ()
    return any(code >= 500 for code, _ in refusals)


def _refused_as_too_large(error: Exception) -> bool:
    """Tells whether the server refused a message for its size.

    It may say so of the sender, the recipient or the content, and with any of several codes.
    """
    if isinstance(error, SMTPResponseException):
        codes = {error.smtp_code}
    elif isinstance(error, SMTPRecipientsRefused):
        codes = {code for code, _ in error.recipients.values()}
    else:
        return False
    return bool(codes & {523, 552} or _TOO_LARGE.search(str(error)))


def send(mail: Mail, voice: Voice = LABELS) -> None:
    """Notes any error on the row, and raises one that is worth another try."""
    row, attempts = Mail.objects.filter(pk=mail.pk), mail.attempts + 1
    email = EmailMessage(
        mail.subject, mail.body, to=[mail.recipient], headers={"Message-ID": mail.message_id}
    )
    try:
        if mail.attach:
            _attach(email, mail, voice)
        email.send()
    except Exception as error:
        row.update(attempts=attempts, error=f"{type(error).__name__}: {error}"[:1000])
        if mail.attach and _refused_as_too_large(error):
            row.update(attach=False, body=f"{mail.body}\n{voice.words(_NOT_ATTACHED)}\n")
            send(row.get(), voice)
            return
        if not _refused_for_good(error):
            raise
        row.update(state=Mail.State.FAILED)
        return
    state = Mail.State.FILED if to_folder() else Mail.State.SENT
    row.update(attempts=attempts, error="", state=state, sent_at=timezone.now())


def undelivered(mail: Any) -> Any:
    """Narrows a queryset to the mail whose last attempt failed, and that nobody has dismissed."""
    return mail.exclude(error="").exclude(state=Mail.State.DISMISSED)


def dismiss(mail: Any) -> None:
    """Gives up on the failed mail, so that a mistyped address does not hide later failures."""
    Job.objects.filter(kind="mail", subject__in=undelivered(mail).values("pk")).delete()
    undelivered(mail).update(state=Mail.State.DISMISSED)


@transaction.atomic
def send_again(mail: Any) -> int:
    """Tries the undelivered ones among them at once, and gives their number."""
    rows = list(undelivered(mail).select_for_update())
    for row in rows:
        Job.objects.filter(kind="mail", subject=row.pk).delete()
        Mail.objects.filter(pk=row.pk).update(state=Mail.State.QUEUED)
        Job.enqueue("mail", row)
    return len(rows)
