"""Reads an import's file, with what earlier imports taught about its headers."""

from collections.abc import Callable

from assessment.inputs.problems import InputError, Problem
from assessment.messages import Term, message
from assessment.tables import ReadOptions, Table, read_table
from assessment.tables.recognition import layout_of
from inventory.importing import forces, saved_mappings
from inventory.importing.sessions import importable
from inventory.models import Membership
from inventory.models.imports import Import
from inventory.system import files


def recognise(session: Import) -> None:
    """Sets the kind. A file that shows none is read as the sender's usual kind, which says what it lacks."""
    try:
        options = ReadOptions.from_json(session.options)
        layout = layout_of(files.path_of(session.digest), options, session.file_name)
    except InputError:
        layout = None
    session.kind = layout.name if layout else (_importable(session) or ["inspections"])[0]
    session.save(update_fields=["kind"])


def _importable(session: Import) -> list[str]:
    sender = Membership.objects.filter(
        organisation=session.organisation_id, user=session.uploaded_by_id
    ).first()
    return importable(sender) if sender else []


def beyond_role(session: Import) -> list[Problem]:
    """The role can be checked only once the file has been recognised."""
    cause = message(
        "import.role", "this file holds {kind}, which your role may not import", kind=Term(session.kind)
    )
    return [] if session.kind in _importable(session) else [Problem(cause, session.file_name)]


def _read(session: Import, progress: Callable[[float], object] | None = None) -> Table:
    return read_table(
        files.path_of(session.digest),
        session.layout,
        ReadOptions.from_json(session.options),
        name=session.file_name,
        strict=False,
        progress=progress,
        today=session.organisation.today(),
    )


def read(session: Import, progress: Callable[[float], object] | None = None, recall: bool = False) -> Table:
    """With `recall`, what is remembered is added to the session's options."""
    table = _read(session, progress)
    # Committing a clean preview answers every question.
    if session.dry_run or not session.summary:
        memory = saved_mappings.memory_of(session)
        if recall:
            table = saved_mappings.recall(session, memory, table, lambda: _read(session))
        table.problems = saved_mappings.disagreements(session, memory, table) + table.problems
    table.warnings = saved_mappings.left_out(session, table) + table.warnings
    return forces.as_sections(session, table, recall) if session.kind == "forces" else table
