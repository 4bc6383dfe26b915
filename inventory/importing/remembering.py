"""What earlier imports settled about a header.

The order of dates and the decimal mark belong to one file, and are never recalled.
"""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, field

from django.db.models import Q

from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Kind
from assessment.tables import ReadOptions, Table
from assessment.tables.headers import recognise
from assessment.tables.table import Column
from assessment.tables.units import unit_factor
from inventory.models import State
from inventory.models.imports import Import

_RECALLED_IMPORTS = 50
_MENDED_WITHIN = datetime.timedelta(days=7)


@dataclass
class Memory:
    """By header, without those that the session's own options settle."""

    columns: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)


def memory_of(session: Import) -> Memory:
    counted = Q(change__isnull=False, withdrawal=None)
    if session.dry_run:
        # A refused file comes back mended, as a new upload.
        since = session.created_at - _MENDED_WITHIN
        counted |= Q(state=State.FAILED, uploaded_by=session.uploaded_by_id, created_at__gte=since)
    earlier = Import.objects.filter(counted, organisation=session.organisation_id, kind=session.kind)
    latest = earlier.exclude(pk=session.pk).exclude(options={}).order_by("-pk")[:_RECALLED_IMPORTS]
    memory, given = Memory(), ReadOptions.from_json(session.options)
    for options, columns in reversed(latest.values_list("options", "columns")):
        for header in {column["header"] for column in columns}:
            if header in options.get("columns", {}) and header not in given.columns:
                memory.columns[header] = options["columns"][header]
            if header in options.get("units", {}) and header not in given.units:
                memory.units[header] = options["units"][header]
    return memory


def _fits(session: Import, column: Column, unit: str) -> float | None:
    """The unit's factor, if it is one for this column."""
    if not column.quantity:
        return None
    quantity = session.layout[column.quantity]
    if quantity.kind is Kind.BAR:
        return 1 if unit in ("#", "mm") else None
    return unit_factor(unit, quantity.unit)


def recall(session: Import, memory: Memory, table: Table, read: Callable[[], Table]) -> Table:
    """Adds the memory to the session's options, and gives the table as it then reads."""

    def add(option: str, chosen: dict[str, str]) -> Table:
        if not chosen:
            return table
        session.options[option] = session.options.get(option, {}) | chosen
        session.remembered = sorted({*session.remembered, *chosen})
        return read()

    table = add(
        "columns", {c.header: memory.columns[c.header] for c in table.columns if c.header in memory.columns}
    )
    stated = {column.header for column in table.columns if column.unit}
    silent = [c for c in table.columns if c.header in memory.units and c.header not in stated]
    return add("units", {c.header: unit for c in silent if _fits(session, c, unit := memory.units[c.header])})


def _about(table: Table, column: Column, cause: str) -> Problem:
    return Problem(cause, table.file, column.sheet, column=column.header)


def disagreements(session: Import, memory: Memory, table: Table) -> list[Problem]:
    """Where the table is not read as its headers were before, which only the user can settle."""
    problems = []
    for column in table.columns:
        header, unit = column.header, memory.units.get(column.header, "")
        meaning = None if header in session.options.get("columns", {}) else memory.columns.get(header)
        if not column.samples:
            continue
        if meaning is not None and _meant(session, meaning) != column.quantity:
            cause = (
                f"an earlier upload {f'read it as {meaning}' if meaning else 'ignored it'}; "
                f'give --column "{header}={meaning}" to do so again, or --column "{header}={column.quantity}"'
            )
            problems.append(_about(table, column, cause))
        elif column.unit and _fits(session, column, unit) not in (None, _fits(session, column, column.unit)):
            cause = (
                f"the file says {column.unit}, but an earlier upload was corrected to {unit}; "
                f'give --unit "{header}={column.unit}" or --unit "{header}={unit}"'
            )
            problems.append(_about(table, column, cause))
    return problems


def _meant(session: Import, name: str) -> str:
    quantity = recognise(name, session.layout).quantity if name else None
    return quantity.name if quantity else ""


def left_out(session: Import, table: Table) -> list[Problem]:
    """A warning for each known column that is ignored only because it once was."""
    ignored = [c for c in table.columns if c.header in session.remembered and c.samples and not c.quantity]
    cause = 'ignored as in an earlier upload, though it holds values; give --column "{}={}" to read it'
    return [
        _about(table, c, cause.format(c.header, name)) for c in ignored if (name := _meant(session, c.header))
    ]
