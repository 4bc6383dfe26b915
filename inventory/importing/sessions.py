"""Starting an import, and asking for it to be read again or committed."""

from pathlib import PureWindowsPath
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from assessment.inputs.problems import InputError, Problem
from assessment.messages import message
from assessment.tables import ReadOptions
from assessment.tables.limits import MAX_BYTES
from inventory.models import Job, Membership, Priority, Role, State
from inventory.models.imports import UPLOADED, Import
from inventory.system import files

_SMALL_BYTES = 2_000_000


def importable(by: Membership) -> list[str]:
    return [
        kind for kind in UPLOADED if by.at_least(Role.INSPECTOR if kind == "inspections" else Role.ENGINEER)
    ]


def require_role(by: Membership, kind: str) -> None:
    if kind not in importable(by):
        raise PermissionDenied(
            _("The role %(role)s may not import %(kind)s.")
            % {"role": by.get_role_display().lower(), "kind": _(kind)}
        )


def _check_adding(by: Membership, kind: str, add_members: bool) -> None:
    if add_members and kind != "inspections":
        cause = message(
            "import.cannot_add_members",
            "only inspections can add their members, and this file holds {kind}",
            kind=kind,
        )
        raise InputError([Problem(cause)])
    if add_members:
        require_role(by, "members")


def name_of(upload: UploadedFile) -> str:
    return "".join(filter(str.isprintable, PureWindowsPath(upload.name or "").name))[-255:] or "upload"


def _enqueue(session: Import, **arguments: Any) -> None:
    Job.enqueue(
        "import",
        session,
        arguments,
        priority=Priority.URGENT if session.size < _SMALL_BYTES else Priority.NORMAL,
    )


def start(by: Membership, kind: str, upload: UploadedFile, options: ReadOptions, dry_run: bool) -> Import:
    """Returns once the file and its job are both stored. Raises InputError or StorageError.

    With no `kind`, the worker recognises what the file holds.
    """
    kind = kind or "inspections" * options.add_members
    require_role(by, kind or "inspections")
    _check_adding(by, kind, options.add_members)
    if (upload.size or 0) > MAX_BYTES:
        cause = message(
            "import.too_large",
            "the file is above the limit of {max_bytes} MB; split it",
            max_bytes=MAX_BYTES // 10**6,
        )
        raise InputError([Problem(cause, name_of(upload))])
    digest = files.keep(upload.chunks())
    with transaction.atomic():
        session: Import = Import.objects.create(
            organisation=by.organisation,
            kind=kind,
            file_name=name_of(upload),
            digest=digest,
            size=upload.size or 0,
            options=options.to_json(),
            dry_run=dry_run,
            uploaded_by=by.user,
        )
        # Only where a preview shows what was remembered before anything is stored.
        _enqueue(session, recall=dry_run, **({} if kind else {"recognise": True}))
    return session


@transaction.atomic
def _requeue(session: Import, by: Membership, **changes: Any) -> None:
    require_role(by, session.kind)
    _check_adding(by, session.kind, changes.get("options", session.options).get("add_members", False))
    idle = Import.objects.filter(pk=session.pk, change=None, state__in=(State.DONE, State.FAILED))
    if not idle.update(state=State.QUEUED, progress=0, queued_at=timezone.now(), **changes):
        cause = message("import.busy", "this import is being read, or has been committed already")
        raise InputError([Problem(cause)])
    session.refresh_from_db()
    _enqueue(session, user=by.user_id)


def read_again(session: Import, by: Membership, options: ReadOptions) -> None:
    def choice(given: ReadOptions, header: str) -> tuple[str | None, str | None]:
        return given.columns.get(header), given.units.get(header)

    earlier = ReadOptions.from_json(session.options)
    untouched = [
        header for header in session.remembered if choice(earlier, header) == choice(options, header)
    ]
    _requeue(session, by, options=options.to_json(), remembered=untouched, dry_run=True)


def commit(session: Import, by: Membership) -> None:
    """The file is checked again, and is not stored if it would change more or other than was previewed."""
    _requeue(session, by, dry_run=False)
