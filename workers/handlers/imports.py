"""Reads an uploaded file, and previews or commits it."""

import time
from collections.abc import Callable, Iterable
from dataclasses import asdict
from typing import Any

from django.contrib.auth.models import User

from assessment.inputs.problems import InputError, Problem
from assessment.messages import message
from assessment.tables import Table
from inventory.importing import applying, overlap, reading
from inventory.importing.stored_problems import storable, to_stored
from inventory.models import Job, State
from inventory.models.base import UNFINISHED
from inventory.models.imports import READ_SHARE, Import
from inventory.records.changes import changing
from workers.jobs import Handler, finishing

_OVERTAKEN = message(
    "import.overtaken", "the records have changed since the preview; check this new one, and commit again"
)


def _listed(problems: Iterable[Problem]) -> list[dict[str, Any]]:
    return [to_stored(problem) for problem in problems]


def _waits_for_schedule(session: Import) -> bool:
    """Inspections sent just after their members must not overtake them."""
    earlier = Import.objects.filter(
        organisation=session.organisation, dry_run=False, queued_at__lt=session.queued_at
    )
    return bool(
        earlier.filter(
            kind__in=("", "structures", "members", "sections", "descriptions"), state__in=UNFINISHED
        ).exists()
    )


def _record(session: Import, table: Table, planned: applying.Plan, refusal: str = "") -> None:
    problems = [Problem(refusal, table.file)] if refusal else planned.problems
    session.state, session.progress = State.FAILED if problems else State.DONE, 1
    session.columns = [storable(asdict(column)) for column in table.columns]
    session.problems = _listed(problems)
    if planned.problems:
        session.warnings, session.summary = _listed(table.warnings), {}
    else:
        session.warnings = _listed(applying.warnings(session, table, planned))
        session.summary = applying.summary(table, planned)
        if not session.change:
            session.previewed = applying.digest(planned)
    session.save()


def _commit(job: Job, session: Import, table: Table) -> None:
    user = User.objects.get(pk=job.arguments.get("user", session.uploaded_by_id))
    with finishing(job):
        try:
            logged = message("audit.import", "Import of {file}", file=session.file_name)
            with changing(session.organisation, user, logged) as edit:
                planned = applying.save(edit, table, session.adds_members)
                if session.previewed and session.previewed != applying.digest(planned):
                    raise InputError([Problem(_OVERTAKEN)])
        except InputError as error:
            planned = applying.plan(session.organisation, table, session.adds_members)
            _record(session, table, planned, "" if planned.problems else error.problems[0].cause)
        else:
            session.change, session.run = edit.change, edit.run
            session.restated = overlap.packed(applying.restated(planned))
            _record(session, table, planned)


def _progress(session: Import) -> Callable[[float], None]:
    """Reports an import's progress at most once a second, since each report is a commit."""
    pending = Import.objects.filter(pk=session.pk, state__in=UNFINISHED)
    due = 0.0

    def advance(share: float) -> None:
        nonlocal due
        if time.monotonic() >= due or share == 1:
            pending.update(state=State.RUNNING, progress=READ_SHARE * share)
            due = time.monotonic() + 1

    return advance


def work(job: Job, session: Import) -> None:
    if not session.kind:
        reading.recognise(session)
    if job.arguments.get("recognise") and (refusals := reading.beyond_role(session)):
        with finishing(job):
            session.state, session.problems = State.FAILED, _listed(refusals)
            session.save()
        return
    if _waits_for_schedule(session):
        with finishing(job):
            Job.enqueue("import", session, job.arguments, priority=job.priority, delay=0.2)
        return

    table = reading.read(session, _progress(session), job.arguments.get("recall", False))
    if not session.dry_run:
        _commit(job, session, table)
        return
    planned = applying.plan(session.organisation, table, session.adds_members)
    with finishing(job):
        _record(session, table, planned)


def give_up(job: Job, session: Import) -> None:
    cause = message("import.unreadable", "the file is kept, but could not be read: {error}", error=job.error)
    session.state, session.problems = State.FAILED, _listed([Problem(cause, session.file_name)])
    session.save()


HANDLERS = {"import": Handler(Import, work, give_up, attempts=5)}
