"""What a checked table would do to the records, and doing it."""

import hashlib
from typing import Any

import numpy as np
import pandas as pd

from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Quantity
from assessment.messages import Figure, Term, message, to_data
from assessment.tables import Table
from assessment.tables.cells import counted
from assessment.tables.lookalikes import lookalikes
from assessment.units import Array
from inventory.db import bulk
from inventory.models import Organisation, Structure
from inventory.models.imports import Import
from inventory.records import assets, descriptions, entries, sections
from inventory.records.changes import Edit

Plan = assets.Plan | entries.EntryPlan
_SHOWN, _MEMBERS_SHOWN = 20, 500
_ENTRIES = ("inspections", "repairs")
_PLANS = {
    "structures": assets.plan_structures,
    "members": assets.plan_members,
    "sections": sections.plan_sections,
    "descriptions": descriptions.plan_descriptions,
}
_SAVES = {
    "structures": assets.save_structures,
    "members": assets.save_members,
    "sections": sections.save_sections,
    "descriptions": descriptions.save_descriptions,
}


def plan(organisation: Organisation, table: Table, add_members: bool = False) -> Plan:
    if table.layout.name in _ENTRIES:
        return entries.plan_entries(organisation, table, add_members=add_members)
    return _PLANS[table.layout.name](organisation, table)


def save(edit: Edit, table: Table, add_members: bool = False) -> Plan:
    if table.layout.name in _ENTRIES:
        return (entries.save_with_members if add_members else entries.save_entries)(edit, table)
    return _SAVES[table.layout.name](edit, table)


def restated(planned: Plan) -> Array:
    """Gives the ids of the records that the table has just as they are on file."""
    if isinstance(planned, entries.EntryPlan):
        return planned.restated
    return planned.after["id"].to_numpy()[~planned.created & ~planned.updated].astype(int)


def digest(planned: Plan) -> str:
    """Hashes what a plan creates and overwrites. Entries overwrite nothing, but may add members."""
    if isinstance(planned, entries.EntryPlan):
        return hashlib.sha256(planned.added.to_csv().encode()).hexdigest() if len(planned.added) else ""
    hashed = hashlib.sha256(planned.created.tobytes())
    overwritten = planned.differs[planned.updated]
    for name in overwritten.columns[overwritten.any()]:
        cells = planned.before[name][planned.updated][overwritten[name]].astype(str)
        hashed.update(name.encode() + pd.util.hash_pandas_object(cells).to_numpy().tobytes())
    return hashed.hexdigest()


def _is_blank(value: Any) -> bool:
    return pd.isna(value) or value == ""


def _shown(value: Any, quantity: Quantity) -> Any:
    if _is_blank(value):
        return Term("blank")
    if isinstance(value, pd.Timestamp):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, float):
        return Figure(value, quantity.unit, spec="g" if quantity.unit else ".10g")
    return Term(value) if value in quantity.choices else str(value)


def _example(table: Table, position: int, action: str, details: list[str]) -> dict[str, Any]:
    name = " / ".join(
        table.frame[key].iloc[position] for key in ("structure", "member") if key in table.frame
    )
    example = {"row": int(table.rows[position]), "name": name, "action": action}
    return example | {"details": details, "messages": to_data(details)}


def _created(table: Table, positions: Any) -> list[dict[str, Any]]:
    quantities = [table.layout[name] for name in table.present if name not in ("structure", "member")]
    examples = []
    for position, row in table.frame.iloc[positions[:_SHOWN]].to_dict("index").items():
        details: list[str] = [
            message("preview.value", "{label} {value}", label=Term(q.label), value=_shown(row[q.name], q))
            for q in quantities
            if not _is_blank(row[q.name])
        ]
        examples.append(_example(table, position, "create", details))
    return examples


def _updated(table: Table, planned: assets.Plan, position: int) -> dict[str, Any]:
    before, after, differs = (
        frame.iloc[position] for frame in (planned.before, planned.after, planned.differs)
    )
    changes: list[str] = [message("preview.restored", "Back in service")] if differs["retired"] else []
    changes += [
        message(
            "preview.change",
            "{label} {before} → {after}",
            label=Term(q.label),
            before=_shown(before[q.name], q),
            after=_shown(after[q.name], q),
        )
        for q in table.layout.quantities
        if differs.get(q.name)
    ]
    return _example(table, position, "update", changes)


def summary(table: Table, planned: Plan) -> dict[str, Any]:
    """Gives the counts, and the first rows of each kind of change."""
    created = updated = np.empty(0, int)
    examples, added = [], {}
    if isinstance(planned, entries.EntryPlan):
        created = np.flatnonzero(planned.new)
        if len(planned.added):
            listed = planned.added.head(_MEMBERS_SHOWN).to_dict("records")
            added = {"members_added": len(planned.added), "members": listed}
    else:
        created, updated = np.flatnonzero(planned.created), np.flatnonzero(planned.updated)
        examples = [_updated(table, planned, position) for position in updated[:_SHOWN]]
    counts = {"rows": len(table), "created": len(created), "updated": len(updated), **added}
    return counts | {
        "unchanged": len(table) - len(created) - len(updated),
        "examples": examples + _created(table, created),
    }


def _stored_before(session: Import) -> bool:
    same = {name: getattr(session, name) for name in ("organisation", "kind", "digest")}
    return Import.objects.filter(**same, withdrawal=None).exclude(change=None).exists()


def _namesakes(session: Import, table: Table, planned: assets.Plan) -> list[Problem]:
    """A register with no ids of its own gives a bridge a new one when it gains or loses a twin."""
    if session.kind != "structures" or not planned.created.any():
        return []
    same = ["name", "latitude", "longitude"]
    placed = Structure.objects.filter(
        organisation=session.organisation_id, retired=False, latitude__isnull=False
    )
    stored = bulk.read_frame(placed, [table.layout[name] for name in same], key="key")
    stored = stored[~stored["key"].isin(table.frame["structure"])].drop_duplicates(same)
    keys = table.frame[same].merge(stored, "left", on=same)["key"]
    return table.problem(
        planned.created & keys.notna(),
        "structure",
        lambda row: message(
            "import.namesake",
            "a new structure, though {keys} on file has the same name and position",
            keys=repr(keys[row]),
        ),
    )


def _like_stored(session: Import, table: Table) -> list[Problem]:
    """Warns of new ids that differ from stored ones only in case or spacing."""
    structures = Structure.objects.filter(organisation=session.organisation_id)
    found = lookalikes(table, "structure", bulk.read_frame(structures, [], structure="key"))
    if "member" in table.frame:
        members = assets.stored_members(session.organisation, table.frame["structure"])
        found += lookalikes(table, "member", members)
    return found


def warnings(session: Import, table: Table, planned: Plan) -> list[Problem]:
    if not isinstance(planned, entries.EntryPlan):
        alike = _like_stored(session, table) if planned.created.any() else []
        return [*alike, *_namesakes(session, table, planned), *planned.warnings, *table.warnings]
    causes = []
    if _stored_before(session):
        causes.append(
            message(
                "import.read_differently",
                "this file has been imported already, but was read differently; withdraw the upload "
                "that is wrong",
            )
            if planned.new.any()
            else message("import.repeated", "this file has been imported already, so nothing is stored again")
        )
    if planned.joining:
        causes.append(
            message(
                "import.joins_entry",
                "an entry on file has the member and date of a new one ({rows}). Both will count, and "
                "the worst reading governs; to replace a reading, correct it or withdraw its import",
                rows=counted(planned.joining),
            )
        )
    struck, count = planned.struck & (planned.struck.cumsum() <= _SHOWN), counted(int(planned.struck.sum()))
    cause = message(
        "import.struck_entry",
        "left out, since this very entry was corrected or withdrawn ({count} in all); to "
        "bring it back, record it on the member's page",
        count=count,
    )
    return [
        *(Problem(cause, table.file) for cause in causes),
        *(_like_stored(session, table) if len(planned.added) else ()),
        *table.problem(struck, "member", cause),
        *table.warnings,
    ]
