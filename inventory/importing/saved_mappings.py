"""What earlier imports settled about a header.

The order of dates and the decimal mark belong to one file, and are never recalled.
"""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, field

from django.db.models import Q

from assessment.inputs.problems import Problem, give, with_advice
from assessment.inputs.quantity import Kind
from assessment.messages import Option, message
from assessment.tables import Table
from assessment.tables.cells import squash
from assessment.tables.columns.headers import near_miss, recognise, units_in
from assessment.tables.columns.units import unit_factor
from assessment.tables.table import Column
from inventory.models import State
from inventory.models.imports import Import

_RECALLED_IMPORTS = 50
_MENDED_WITHIN = datetime.timedelta(days=7)


@dataclass
class Memory:
    """Earlier choices, by squashed header. It leaves out those that the session's own options settle."""

    columns: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    overruled: dict[str, str] = field(default_factory=dict)
    """The unit that the earlier file itself stated, if any."""


def _by_key(options: dict[str, dict[str, str]], name: str) -> dict[str, str]:
    return {squash(header): choice for header, choice in options.get(name, {}).items() if squash(header)}


def memory_of(session: Import) -> Memory:
    counted = Q(change__isnull=False, withdrawal=None)
    if session.dry_run:
        # A refused file comes back mended, as a new upload.
        since = session.created_at - _MENDED_WITHIN
        counted |= Q(state=State.FAILED, uploaded_by=session.uploaded_by_id, created_at__gte=since)
    earlier = Import.objects.filter(counted, organisation=session.organisation_id, kind=session.kind)
    latest = earlier.filter(options__has_any_keys=["columns", "units"]).exclude(pk=session.pk).order_by("-pk")
    memory = Memory()
    for options, columns in reversed(latest.values_list("options", "columns")[:_RECALLED_IMPORTS]):
        meanings, units = _by_key(options, "columns"), _by_key(options, "units")
        for column in columns:
            if (key := squash(column["header"])) in meanings:
                memory.columns[key] = meanings[key]
            if key in units:
                memory.units[key], memory.overruled[key] = units[key], column.get("own_unit", "")
    for name, known in (("columns", memory.columns), ("units", memory.units)):
        for key in _by_key(session.options, name):
            known.pop(key, None)
    return memory


def _factor(session: Import, column: Column, unit: str) -> float | None:
    """Gives the factor of a unit, or None if it is not a unit for this column."""
    if not (column.quantity and unit):
        return None
    quantity = session.layout[column.quantity]
    if quantity.kind is Kind.BAR:
        return 1 if unit in ("#", "mm") else None
    return unit_factor(unit, quantity.unit)


def recall(session: Import, memory: Memory, table: Table, read: Callable[[], Table]) -> Table:
    """Moves what applies from the memory to the session's options, and gives the table as it then reads."""

    def add(option: str, known: dict[str, str], columns: list[Column]) -> Table:
        chosen = {c.header: known[key] for c in columns if (key := squash(c.header)) in known}
        if not chosen:
            return table
        for header in chosen:
            known.pop(squash(header), None)
        session.options[option] = session.options.get(option, {}) | chosen
        session.remembered = sorted({*session.remembered, *chosen})
        return read()

    table = add("columns", memory.columns, table.columns)
    # The option would overrule that header's unit on every sheet.
    stated = {squash(column.header) for column in table.columns if column.unit}
    silent = [c for c in table.columns if squash(c.header) not in stated]
    fitting = [c for c in silent if _factor(session, c, memory.units.get(squash(c.header), ""))]
    return add("units", memory.units, fitting)


def _about(table: Table, column: Column, cause: str) -> Problem:
    return Problem(cause, table.file, column.sheet, column=column.header)


def _meant(session: Import, name: str) -> str:
    quantity = recognise(name, session.layout).quantity if name else None
    return quantity.name if quantity else ""


def _overruled_before(session: Import, memory: Memory, table: Table, column: Column) -> bool:
    key = squash(column.header)
    # One answer could not serve sheets that state different units.
    stated = {_factor(session, c, c.own_unit) for c in table.columns if squash(c.header) == key}
    then, chosen = (
        _factor(session, column, known.get(key, "")) for known in (memory.overruled, memory.units)
    )
    return bool(then and chosen and then != chosen and stated == {then})


def disagreements(session: Import, memory: Memory, table: Table) -> list[Problem]:
    """Finds where the table is not read as its headers were before, which only the user can settle."""
    problems = []
    for column in (column for column in table.columns if column.samples):
        header, meaning = column.header, memory.columns.get(squash(column.header))
        if meaning is not None and _meant(session, meaning) != column.quantity:
            if meaning:
                earlier = message(
                    "import.read_before", "an earlier upload read it as {meaning}", meaning=meaning
                )
            else:
                earlier = message("import.ignored_before", "an earlier upload ignored it")
            cause = with_advice(
                earlier,
                message(
                    "import.read_otherwise.advice",
                    "{read_as} to do so again, or {read_as_2}",
                    read_as=give("columns", header, meaning),
                    read_as_2=Option("columns", header, column.quantity),
                ),
            )
        elif _overruled_before(session, memory, table, column):
            own, other = (unit.replace('"', "in") for unit in (column.unit, memory.units[squash(header)]))
            cause = with_advice(
                message(
                    "import.unit_corrected_before",
                    "the file says {own}, but an earlier upload was corrected to {other}",
                    own=own,
                    other=other,
                ),
                message(
                    "import.unit_corrected_before.advice",
                    "{set_unit} or {set_unit_2}",
                    set_unit=give("units", header, own),
                    set_unit_2=Option("units", header, other),
                ),
            )
        else:
            continue
        problems.append(_about(table, column, cause))
    return problems


def left_out(session: Import, table: Table) -> list[Problem]:
    """Warns of each column that may matter, and that is ignored only because it once was."""
    warnings = []
    for column in table.columns:
        if (header := column.header) in session.remembered and column.samples and not column.quantity:
            like = recognise(header, session.layout).quantity or near_miss(header, session.layout)
            if like or units_in(header):
                name = like.name if like else "QUANTITY"
                cause = with_advice(
                    message(
                        "import.ignored_again", "ignored as in an earlier upload, though it holds values"
                    ),
                    message(
                        "import.ignored_again.advice",
                        "{read_as} to read it",
                        read_as=give("columns", header, name),
                    ),
                )
                warnings.append(_about(table, column, cause))
    return warnings
