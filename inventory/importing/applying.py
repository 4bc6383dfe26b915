"""What a checked table would do to the records, and doing it."""

from typing import Any

import numpy as np
import pandas as pd

from assessment.inputs.problems import Problem
from assessment.tables import Table
from inventory.models import Organisation
from inventory.models.imports import Import
from inventory.records import assets, entries
from inventory.records.changes import Edit

Plan = assets.Plan | entries.EntryPlan
_SHOWN = 20
_ENTRIES = ("inspections", "repairs")


def plan(organisation: Organisation, table: Table) -> Plan:
    if table.layout.name in _ENTRIES:
        return entries.plan_entries(organisation, table)
    return (assets.plan_members if table.layout.name == "members" else assets.plan_structures)(
        organisation, table
    )


def save(edit: Edit, table: Table) -> Plan:
    if table.layout.name in _ENTRIES:
        return entries.save_entries(edit, table)
    return (assets.save_members if table.layout.name == "members" else assets.save_structures)(edit, table)


def already_stored(session: Import) -> bool:
    """Comparing rows is not enough: a reading corrected since would come back."""
    same = {name: getattr(session, name) for name in ("organisation", "kind", "digest", "options")}
    return (
        session.kind in _ENTRIES
        and Import.objects.filter(**same, withdrawal=None, summary__created__gt=0)
        .exclude(change=None)
        .exists()
    )


def _shown(value: Any, unit: str = "") -> str:
    if pd.isna(value) or value == "":
        return "blank"
    if isinstance(value, pd.Timestamp):
        return f"{value:%Y-%m-%d}"
    return f"{value:.10g} {unit}".strip() if isinstance(value, float) else str(value)


def _example(table: Table, position: int, action: str, details: list[str]) -> dict[str, Any]:
    name = " / ".join(
        table.frame[key].iloc[position] for key in ("structure", "member") if key in table.frame
    )
    return {"row": int(table.rows[position]), "name": name, "action": action, "details": details}


def _created(table: Table, positions: Any) -> list[dict[str, Any]]:
    quantities = [table.layout[name] for name in table.present if name not in ("structure", "member")]
    examples = []
    for position, row in table.frame.iloc[positions[:_SHOWN]].to_dict("index").items():
        cells = ((q.label, _shown(row[q.name], q.unit)) for q in quantities)
        details = [f"{label} {cell}" for label, cell in cells if cell != "blank"]
        examples.append(_example(table, position, "create", details))
    return examples


def summary(table: Table, planned: Plan | None) -> dict[str, Any]:
    """Counts, and the first rows of each kind of change. With no plan, nothing changes."""
    created = updated = np.empty(0, int)
    examples = []
    if isinstance(planned, entries.EntryPlan):
        created = np.flatnonzero(planned.new)
    elif planned is not None:
        created, updated = np.flatnonzero(planned.created), np.flatnonzero(planned.updated)
        for position in updated[:_SHOWN]:
            before, after, differs = (
                frame.iloc[position] for frame in (planned.before, planned.after, planned.differs)
            )
            changes = ["Back in service"] * bool(differs["retired"]) + [
                f"{q.label} {_shown(before[q.name], q.unit)} → {_shown(after[q.name], q.unit)}"
                for q in table.layout.quantities
                if differs.get(q.name)
            ]
            examples.append(_example(table, position, "update", changes))
    counts = {"rows": len(table), "created": len(created), "updated": len(updated)}
    return counts | {
        "unchanged": len(table) - len(created) - len(updated),
        "examples": examples + _created(table, created),
    }


def warnings(table: Table, planned: Plan | None) -> list[Problem]:
    if planned is None:
        return [Problem("this file has been imported already, so nothing is stored again", table.file)]
    if isinstance(planned, entries.EntryPlan) and planned.joining:
        cause = (
            f"{planned.joining:,} new rows have the member and date of an entry on file. "
            "Both will count, and the worst reading governs; "
            "to replace a reading, correct it or withdraw its import"
        )
        return [*table.warnings, Problem(cause, table.file)]
    return table.warnings
