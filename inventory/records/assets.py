"""Creating, updating and retiring structures and members, a table at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from django.db import connection

from assessment.inputs.frames import frame_from
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.quantity import Layout, Quantity
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import INHERITED, STRUCTURES
from assessment.tables import Table, check_frame
from assessment.tables.schedule_checks import member_positions
from assessment.tables.section_checks import section_faults, unfit
from assessment.units import Mask
from inventory.db import bulk
from inventory.models import Member, Organisation, Section, Structure
from inventory.models.base import stored
from inventory.records.changes import Edit
from inventory.records.contradictions import contradicted
from inventory.records.editions import later_standing, save_editions


@dataclass(frozen=True)
class Plan:
    """What saving a table would do. An absent column keeps its stored values; a blank cell clears one."""

    before: pd.DataFrame
    after: pd.DataFrame
    """Both have the table's rows, and `id`, which is NaN for a new one."""
    differs: pd.DataFrame
    problems: list[Problem]
    warnings: list[Problem] = field(default_factory=list)

    @cached_property
    def created(self) -> Mask:
        return self.after["id"].isna().to_numpy()

    @cached_property
    def updated(self) -> Mask:
        return self.differs.any(axis=1).to_numpy() & ~self.created


def _differ(before: pd.Series, after: pd.Series) -> Mask:
    old, new = np.asarray(before), np.asarray(after)
    return (old != new) & ~(pd.isna(old) & pd.isna(new))


def _stored_where(where: Mask, before: pd.Series, given: pd.Series) -> pd.Series:
    return pd.Series(
        np.where(where, np.asarray(before), np.asarray(given)), given.index, given.dtype, copy=False
    )


def plan_against(table: Table, existing: pd.DataFrame) -> Plan:
    """Works on arrays, since a hundred columns of pandas' operations would slow the saving of one row."""
    key, frame = list(table.layout.key), table.frame
    before = frame[key].astype(object).merge(existing.astype(dict.fromkeys(key, object)), "left", on=key)
    known, quantities = before["id"].notna().to_numpy(), stored(table.layout.quantities)
    kept = {}
    if known.any():
        absent = [q.name for q in quantities if q.name not in table.present]
        kept = {name: _stored_where(known, before[name], frame[name]) for name in absent}
        for name, unknown in (pair for block in table.blocks for pair in block.unknown.items()):
            silent = frame[name].isna() | (frame[name] == unknown)
            kept[name] = frame[name].mask(silent & before[name].notna(), before[name])
    bookkeeping = {"id": before["id"], "retired": np.zeros(len(frame), bool)}
    after = frame_from(dict(frame.items()) | kept | bookkeeping, frame.index)
    after, warnings = (after, []) if table.editions is None else later_standing(table, before, after)
    names = [*(q.name for q in quantities), "retired"]
    differs = frame_from({name: _differ(before[name], after[name]) for name in names}, after.index)
    problems = list(table.problems)
    if kept and not problems:
        # New values can be impossible beside the stored ones.
        for problem in check_frame(after[table.layout.names], table.layout, strict=False).problems:
            position = (problem.row or 1) - 1
            problems.append(
                replace(problem, file=table.file, sheet=table.sheets[position], row=int(table.rows[position]))
            )
    return Plan(before, after, differs, problems, warnings)


def by_key(
    queryset: Any, lookup: str, keys: pd.Series, quantities: Sequence[Quantity], **others: str
) -> pd.DataFrame:
    parts = list(bulk.batches(keys.unique().tolist())) or [[]]
    frames = [
        bulk.read_frame(queryset.filter(**{lookup: part}), quantities, id="id", retired="retired", **others)
        for part in parts
    ]
    return frames[0] if len(frames) == 1 else pd.concat(frames, ignore_index=True)


def stored_structures(
    organisation: Organisation, keys: pd.Series, quantities: Sequence[Quantity] = ()
) -> pd.DataFrame:
    return by_key(
        Structure.objects.filter(organisation=organisation), "key__in", keys, quantities, structure="key"
    )


def stored_members(
    organisation: Organisation, structures: pd.Series, quantities: Sequence[Quantity] = ()
) -> pd.DataFrame:
    """Every member of the structures with these keys."""
    members = Member.objects.filter(structure__organisation=organisation)
    return by_key(
        members, "structure__key__in", structures, quantities, structure="structure__key", member="key"
    )


def stored_sections(
    organisation: Organisation, structures: pd.Series, retired_too: bool = False
) -> pd.DataFrame:
    """Gives the further sections of the structures with these keys."""
    sections = Section.objects.filter(organisation=organisation)
    return by_key(
        sections if retired_too else sections.filter(retired=False),
        "member__structure__key__in",
        structures,
        stored(SECTIONS.quantities),
        structure="member__structure__key",
        member="member__key",
        section="key",
    )


def _unfit_sections(organisation: Organisation, table: Table, plan: Plan) -> list[Problem]:
    """A member's new values must still suit the sections that inherit them."""
    sections = stored_sections(organisation, plan.after["structure"][plan.updated])
    if sections.empty:
        return []
    found = member_positions(sections, plan.after)
    sections, found = sections[found >= 0], found[found >= 0]
    causes = {
        int(found[row]): unfit(sections["section"].iloc[row], cause)
        for row, _, cause in section_faults(sections, plan.after.iloc[found])
    }
    return table.problem(plan.after.index.isin(causes), "member", causes.__getitem__)


def plan_structures(organisation: Organisation, table: Table) -> Plan:
    return plan_against(
        table, stored_structures(organisation, table.frame["structure"], stored(STRUCTURES.quantities))
    )


def plan_members(organisation: Organisation, table: Table) -> Plan:
    plan = plan_against(
        table, stored_members(organisation, table.frame["structure"], stored(MEMBERS.quantities))
    )
    if plan.problems or not plan.updated.any():
        return plan
    problems = contradicted(table, plan.after, plan.differs) + _unfit_sections(organisation, table, plan)
    return replace(plan, problems=problems)


def _record_history(edit: Edit, model: Any) -> None:
    """One statement copies this change's rows to the history, where a save of each would take minutes."""
    names = bulk.quoted(each.column for each in model._meta.concrete_fields)
    history = model.history.model._meta.db_table
    when = connection.ops.adapt_datetimefield_value(edit.change.created_at)
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {history} ({names}, history_date, history_type, history_user_id) "
            f"SELECT {names}, %s, "
            f"CASE WHEN EXISTS (SELECT 1 FROM {history} h WHERE h.id = t.id) THEN '~' ELSE '+' END, %s "
            f"FROM {model._meta.db_table} t WHERE organisation_id = %s AND revision = %s "
            f"AND NOT EXISTS (SELECT 1 FROM {history} h WHERE h.id = t.id AND h.revision = t.revision)",
            [when, edit.change.user_id, edit.organisation.pk, edit.revision],
        )


def apply_plan(edit: Edit, model: Any, plan: Plan, **identity: pd.Series) -> None:
    if plan.problems:
        raise InputError(plan.problems)
    rows = plan.after[list(plan.differs)].assign(revision=edit.revision)
    if plan.created.any():
        bulk.insert_frame(model, rows.assign(organisation_id=edit.organisation.pk, **identity)[plan.created])
    if plan.updated.any():
        changed = plan.differs.columns[plan.differs[plan.updated].any()]
        bulk.update_frame(model, rows[[*changed, "revision"]].assign(id=plan.after["id"])[plan.updated])
    _record_history(edit, model)


def save_structures(edit: Edit, table: Table) -> Plan:
    """Raises InputError with the table's problems."""
    plan = plan_structures(edit.organisation, table)
    apply_plan(edit, Structure, plan, key=plan.after["structure"])
    if table.editions is not None:
        numbers = stored_structures(edit.organisation, plan.after["structure"]).set_index("structure")["id"]
        save_editions(edit, table.editions, numbers)
    matters = plan.differs[[q.name for q in INHERITED]].any(axis=1) & plan.updated
    for ids in bulk.batches(plan.after["id"][matters].astype(int).tolist()):
        edit.touch(Member.objects.filter(structure__in=ids, retired=False).values_list("pk", flat=True))
    return plan


def save_members(edit: Edit, table: Table) -> Plan:
    """Creates any structure that is new. Raises InputError with the table's problems."""
    plan = plan_members(edit.organisation, table)
    if plan.problems:
        raise InputError(plan.problems)
    keys = plan.after["structure"]
    structures = stored_structures(edit.organisation, keys)
    if len(structures) < keys.nunique() or structures["retired"].any():
        save_structures(edit, check_frame(keys.drop_duplicates().to_frame(), STRUCTURES))
        structures = stored_structures(edit.organisation, keys)
    ids = structures.set_index("structure")["id"]
    apply_plan(edit, Member, plan, key=plan.after["member"], structure_id=keys.map(ids))
    edit.touch(
        Member.objects.filter(organisation=edit.organisation, revision=edit.revision).values_list(
            "pk", flat=True
        )
    )
    # Imported here because descriptions are themselves saved through this module.
    from inventory.records.descriptions import follow_members

    follow_members(edit, table, plan)
    return plan


def retire(edit: Edit, rows: Any, layout: Layout, blank: bool) -> None:
    blanks = {q.name: "" if q.dtype == "object" else None for q in stored(layout.quantities) if blank}
    # A revision has one version of a row, and this change may have saved it already.
    rows.model.history.filter(id__in=rows.values("pk"), revision=edit.revision).delete()
    rows.update(retired=True, revision=edit.revision, **blanks)
    _record_history(edit, rows.model)


def retire_members(edit: Edit, members: Any, blank: bool = False) -> None:
    """Takes a queryset out of service. Its records stay, and saving a member again brings it back.

    With `blank`, its values stay only in its history, and do not come back with it.
    """
    members = members.filter(organisation=edit.organisation, retired=False)
    edit.touch(members.values_list("pk", flat=True))
    retire(edit, members, MEMBERS, blank)


def retire_structures(edit: Edit, structures: Any, blank: bool = False) -> None:
    structures = structures.filter(organisation=edit.organisation, retired=False)
    retire_members(edit, Member.objects.filter(structure__in=structures))
    retire(edit, structures, STRUCTURES, blank)
