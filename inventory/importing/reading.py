"""Reads an import's file, with what earlier imports taught about its headers."""

from collections.abc import Callable

from assessment.tables import ReadOptions, Table, read_table
from inventory.importing import saved_mappings
from inventory.models.imports import Import
from inventory.system import files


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
    return table
