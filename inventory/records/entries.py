"""Adding, correcting and withdrawing inspections and repairs."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.quantity import Quantity, integer, text
from assessment.tables import Table, check_readings
from assessment.tables.schedule_checks import member_positions
from assessment.units import Mask
from inventory import bulk
from inventory.models import Inspection, Member, Organisation, Repair
from inventory.models.base import stored
from inventory.records.assets import stored_structures
from inventory.records.changes import Edit

_MODELS: dict[str, Any] = {"inspections": Inspection, "repairs": Repair}
_IDS = (integer("id", "", 0, 2**53), integer("structure_id", "", 0, 2**53))
"""As quantities, which are read far faster than lookups."""


@dataclass(frozen=True)
class EntryPlan:
    rows: pd.DataFrame
    """The table's, with `member_id`."""
    new: Mask
    """False where the very same row is on file already."""
    problems: list[Problem]
    joining: int = 0
    """New rows with the member and date of a row on file."""


def _numbered(rows: pd.DataFrame) -> pd.Series:
    """Equal readings in one file are each real, so the second is told from the first."""
    # SQLite gives -0.0 back as 0.0.
    rows = rows.assign(**{name: rows[name] + 0.0 for name in rows.select_dtypes(float)})
    digest = pd.util.hash_pandas_object(rows, index=False)
    return digest + digest.groupby(digest, sort=False).cumcount().astype(np.uint64)


def _schedule(organisation: Organisation, table: Table) -> pd.DataFrame:
    """The members in service of the table's structures, with what its readings are checked against."""
    structures = stored_structures(organisation, table.frame["structure"]).set_index("id")["structure"]
    sized = {"residual_diameter_mm", "cover_mm"} & set(table.present)
    names = ("year_built", "bar", "height_mm") if sized else ("year_built",)
    members = bulk.read_frame(
        Member.objects.filter(bulk.among("structure", structures.index), retired=False),
        [*_IDS, text("key", "", 0), *(MEMBERS[name] for name in names)],
    )
    keys = structures.to_numpy(object)[structures.index.get_indexer(members["structure_id"].astype(int))]
    return members.assign(structure=pd.Series(keys, dtype=object), member=members["key"])


def _compared(model: Any, rows: pd.DataFrame, quantities: list[Quantity]) -> tuple[Mask, int]:
    """Which rows are not on file, and how many of those join a visit that is."""
    owners, visit = rows["member_id"].to_numpy(), ["member_id", "date"]
    dates = rows["date"].min().date(), rows["date"].max().date()
    new, joining = np.ones(len(rows), bool), 0
    # Some members at a time, since the records on file may be many times the table.
    for ids in bulk.batches(np.sort(pd.unique(owners)).tolist()):
        live = model.objects.filter(bulk.among("member", ids), retired_in=None, date__range=dates)
        on_file = bulk.read_frame(live, quantities, member_id="member_id").astype({"member_id": int})
        if on_file.empty:
            continue
        theirs = (owners >= ids[0]) & (owners <= ids[-1])
        new[theirs] = ~_numbered(rows[theirs]).isin(_numbered(on_file[list(rows)]))
        joining += len(rows.loc[theirs & new, visit].merge(on_file[visit].drop_duplicates()))
    return new, joining


def plan_entries(organisation: Organisation, table: Table) -> EntryPlan:
    """For a table of inspections or of repairs."""
    members, quantities = _schedule(organisation, table), stored(table.layout.quantities)
    found = member_positions(table.frame, members)
    problems = [*table.problems, *check_readings(table, members, found)]
    rows = table.frame[[q.name for q in quantities]].astype({q.name: q.dtype for q in quantities})
    rows["member_id"] = np.append(members["id"], 0).astype(int)[found]
    if problems or rows.empty:
        return EntryPlan(
            rows, np.ones(len(rows), bool), sorted(problems, key=lambda p: (p.sheet, p.row or 0))
        )
    new, joining = _compared(_MODELS[table.layout.name], rows, quantities)
    return EntryPlan(rows, new, [], joining)


def save_entries(edit: Edit, table: Table, supersedes: Any = None) -> EntryPlan:
    """Adds the rows that are not on file. Raises InputError with the table's problems.

    With `supersedes`, the table's one row takes the place of that entry, even if another is just like it.
    """
    model = _MODELS[table.layout.name]
    if supersedes and not retire_entries(edit, model.objects.filter(pk=supersedes.pk)):
        raise InputError([Problem("this entry has already been corrected or withdrawn")])
    plan = plan_entries(edit.organisation, table)
    if plan.problems:
        raise InputError(plan.problems)
    if supersedes:
        plan = replace(plan, new=np.ones(len(table), bool))
    rows = plan.rows.assign(
        organisation_id=edit.organisation.pk,
        added_in=edit.revision,
        supersedes_id=supersedes and supersedes.pk,
    )
    if table.file:
        rows = rows.assign(source_sheet=pd.Series(table.sheets, dtype=object), source_row=table.rows)
    rows = rows if plan.new.all() else rows[plan.new]
    bulk.insert_frame(model, rows)
    edit.touch(rows["member_id"].unique().tolist())
    return plan


def retire_entries(edit: Edit, entries: Any) -> int:
    """Withdraws a queryset of inspections or repairs. The rows stay, so that old results can be explained."""
    entries = entries.filter(organisation=edit.organisation, retired_in=None)
    edit.touch(entries.values_list("member_id", flat=True))
    return int(entries.update(retired_in=edit.revision))
