"""Reads an import's file, with what earlier imports taught about its headers."""

from collections.abc import Callable

from assessment.tables import ReadOptions, Table, read_table
from inventory import files
from inventory.importing import remembering
from inventory.models.imports import Import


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
        memory = remembering.memory_of(session)
        if recall:
            table = remembering.recall(session, memory, table, lambda: _read(session))
        table.problems = remembering.disagreements(session, memory, table) + table.problems
    table.warnings = remembering.left_out(session, table) + table.warnings
    return table
