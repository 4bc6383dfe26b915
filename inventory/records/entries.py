"""Adding, correcting and withdrawing inspections and repairs."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.quantity import Quantity, integer, text
from assessment.member.gathering import inherit
from assessment.messages import message
from assessment.tables import Table, check_frame
from assessment.tables.schedule_checks import SIZES, member_positions
from assessment.tables.section_checks import check_placed_readings
from assessment.tables.surveys.matching import match_members, unlisted_members
from assessment.units import Array, Mask
from inventory.db import bulk
from inventory.models import Inspection, Member, Organisation, Repair
from inventory.models.base import stored
from inventory.models.imports import Import
from inventory.records.assets import save_members, stored_members, stored_sections, stored_structures
from inventory.records.changes import Edit

_MODELS: dict[str, Any] = {"inspections": Inspection, "repairs": Repair}
# As quantities, which are read far faster than lookups.
_IDS = [integer(name, "", 0, 2**53) for name in ("id", "structure_id")]
_OF_ENTRY = [integer(name, "", 0, 2**53) for name in ("id", "member_id", "retired_in")]


@dataclass(frozen=True)
class EntryPlan:
    rows: pd.DataFrame
    """The table's, with `member_id`."""
    new: Mask
    """False where the very same row is on file already."""
    problems: list[Problem]
    joining: int = 0
    """New rows with the member and date of a row on file."""
    restated: Array = field(default_factory=lambda: np.empty(0, int))
    """The ids of the entries that count, and that the table has too."""
    struck: Mask = field(default_factory=lambda: np.empty(0, bool))
    """The rows of a file that are left out, because that very entry was corrected or withdrawn."""
    added: pd.DataFrame = field(default_factory=MEMBERS.empty)
    """The members that come into service with the table."""


def _digests(rows: pd.DataFrame) -> pd.Series:
    # SQLite gives -0.0 back as 0.0.
    rows = rows.assign(**{name: rows[name] + 0.0 for name in rows.select_dtypes(float)})
    return pd.util.hash_pandas_object(rows, index=False)


def _numbered(digests: pd.Series) -> pd.Index:
    """Equal readings in one file are each real, so the second is told from the first."""
    return pd.Index(digests + digests.groupby(digests, sort=False).cumcount().astype(np.uint64))


def _schedule(organisation: Organisation, table: Table, retired_too: bool) -> pd.DataFrame:
    """Reads the members of the table's structures, with what its readings are checked against."""
    structures = stored_structures(organisation, table.frame["structure"], [MEMBERS["year_built"]])
    sized = {"residual_diameter_mm", "cover_mm", "bars_affected", "defect_depth_mm"} & set(table.present)
    names = ["year_built", "kind", *(SIZES if sized else ())]
    if (table.frame["section"] != "").any():
        names = [q.name for q in stored(MEMBERS.quantities)]
    listed = Member.objects.filter(bulk.among("structure", structures["id"]))
    members = bulk.read_frame(
        listed if retired_too else listed.filter(retired=False),
        [*_IDS, text("key", "", 0), *(MEMBERS[name] for name in names)],
    )
    parents = structures.set_index("id").loc[members["structure_id"].astype(int)].set_axis(members.index)
    return inherit(members, parents).assign(
        structure=parents["structure"].astype(object), member=members["key"]
    )


def _known(organisation: Organisation, table: Table) -> Any:
    """Gives the entries that a row of the table may repeat.

    A sheet grows and is sent again with the row that somebody struck out, which must not come back.
    """
    entries = _MODELS[table.layout.name].objects
    if not table.file:
        return entries.filter(retired_in=None)
    return entries.exclude(retired_in__in=Import.withdrawn(organisation).values("withdrawal__revision"))


def _compared(known: Any, rows: pd.DataFrame, quantities: list[Quantity]) -> tuple[Mask, Mask, Mask, Array]:
    """Marks the rows that are new, are struck out and join a visit, and gives the ids that they restate."""
    owners = rows["member_id"].to_numpy()
    visit = ["member_id", "date", *["section"] * (known.model is Repair)]
    known = known.filter(date__range=(rows["date"].min().date(), rows["date"].max().date()))
    (seen, struck, visited), restated = np.zeros((3, len(rows)), bool), [np.empty(0, int)]
    # Some members at a time, since the records on file may be many times the table.
    for ids in bulk.batches(np.sort(pd.unique(owners)).tolist()):
        on_file = bulk.read_frame(known.filter(bulk.among("member", ids)), [*quantities, *_OF_ENTRY])
        if on_file.empty:
            continue
        on_file = on_file.astype({"member_id": int}).sort_values("retired_in", na_position="first")
        theirs, retired = (owners >= ids[0]) & (owners <= ids[-1]), on_file["retired_in"].notna()
        old, sent = _digests(on_file[list(rows)]), _digests(rows[theirs])
        twins = _numbered(old).get_indexer(_numbered(sent))
        seen[theirs], struck[theirs] = twins >= 0, np.append(retired, False)[twins]
        restated.append(on_file["id"][~retired & old.isin(sent)].to_numpy(int))
        visits = pd.MultiIndex.from_frame(on_file.loc[~retired, visit])
        visited[theirs] = pd.MultiIndex.from_frame(rows.loc[theirs, visit]).isin(visits)
    return ~seen, struck, visited, np.concatenate(restated)


def _unlisted(organisation: Organisation, table: Table, members: pd.DataFrame) -> pd.DataFrame:
    """Gives the members to add. One that was retired comes back with the kind that it had."""
    added = unlisted_members(table, members)
    earlier = stored_members(organisation, added["structure"], [MEMBERS["kind"]])
    kinds = np.append(earlier["kind"].to_numpy(object), "")[member_positions(added, earlier)]
    return added.assign(kind=np.where(kinds == "", added["kind"], kinds))


def plan_entries(
    organisation: Organisation,
    table: Table,
    correcting: bool = False,
    add_members: bool = False,
    from_device: bool = False,
) -> EntryPlan:
    """Plans a table of inspections or repairs. A correction is new even if another entry is just like it."""
    members, quantities = _schedule(organisation, table, from_device), stored(table.layout.quantities)
    match_members(table, members)
    added = _unlisted(organisation, table, members) if add_members else MEMBERS.empty()
    if len(added):
        # They have no ids yet, and so no entries on file.
        members = pd.concat([members, added.assign(id=0)], ignore_index=True)
    found = member_positions(table.frame, members)
    rows = table.frame[[q.name for q in quantities]].astype({q.name: q.dtype for q in quantities})
    rows["member_id"] = np.append(members["id"], 0).astype(int)[found]
    placed = (table.frame["section"] != "").to_numpy()
    sections = stored_sections(organisation, table.frame["structure"][placed]) if placed.any() else None
    if table.problems or rows.empty or (found < 0).any():
        problems = [*table.problems, *check_placed_readings(table, members, sections, found)]
        return EntryPlan(rows, np.ones(len(rows), bool), _in_order(problems))
    new, struck, visited, restated = _compared(_known(organisation, table), rows, quantities)
    new |= correcting or from_device
    # Rows on file are held against a blank member: an export must import though a structure's year moved.
    # A device may have been out of reach while its section was retired.
    problems = check_placed_readings(table, members, sections, found, new, any_label=from_device)
    if table.layout.name == "repairs":
        cause = message(
            "record.repair_on_file",
            "another repair of this member and date is on file; withdraw or correct that one",
        )
        problems += table.problem(new & visited, "date", cause)
    return EntryPlan(rows, new, _in_order(problems), int((new & visited).sum()), restated, struck, added)


def _in_order(problems: list[Problem]) -> list[Problem]:
    return sorted(problems, key=lambda problem: (problem.sheet, problem.row or 0))


def _move_photos(corrected: Inspection, row: pd.Series) -> None:
    """When the last reading of a day is corrected to another, that day's photos go with it."""
    member, date = corrected.member, row["date"].date()
    if (
        row["member_id"] != member.pk
        or member.inspections.filter(date=corrected.date, retired_in=None).exists()
    ):
        return
    there = member.photos.filter(date=date).values("digest")
    member.photos.filter(date=corrected.date).exclude(digest__in=there).update(date=date)


def save_entries(edit: Edit, table: Table, supersedes: Any = None, from_device: bool = False) -> EntryPlan:
    """Adds the rows that are not on file. Raises InputError with the table's problems.

    With `supersedes`, the table's one row corrects that entry. An entry `from_device` is told from others
    by its id, so it is stored even if one just like it is on file, or its member has been retired since.
    """
    model = _MODELS[table.layout.name]
    if supersedes and not retire_entries(edit, model.objects.filter(pk=supersedes.pk)):
        cause = message("record.already_replaced", "this entry has already been corrected or withdrawn")
        raise InputError([Problem(cause)])
    plan = plan_entries(edit.organisation, table, correcting=bool(supersedes), from_device=from_device)
    if plan.problems:
        raise InputError(plan.problems)
    rows = plan.rows.assign(
        organisation_id=edit.organisation.pk,
        added_in=edit.revision,
        supersedes_id=supersedes and supersedes.pk,
    )
    if table.file:
        rows = rows.assign(source_sheet=pd.Series(table.sheets, dtype=object), source_row=table.rows)
    rows = rows if plan.new.all() else rows[plan.new]
    bulk.insert_frame(model, rows)
    if isinstance(supersedes, Inspection):
        _move_photos(supersedes, rows.iloc[0])
    edit.touch(rows["member_id"].unique().tolist())
    return plan


def as_corrected(entry: Any) -> Any:
    """Gives an entry's last correction, or the entry itself if it has none. It may have been withdrawn."""
    entries = type(entry).objects.filter(organisation=entry.organisation_id)
    while entry.retired_in and (later := entries.filter(added_in=entry.retired_in, supersedes=entry).first()):
        entry = later
    return entry


def save_with_members(edit: Edit, table: Table) -> EntryPlan:
    """Saves as `save_entries` does, after adding the members that the table names and the records lack."""
    plan = plan_entries(edit.organisation, table, add_members=True)
    if plan.problems:
        raise InputError(plan.problems)
    if len(plan.added):
        save_members(edit, check_frame(plan.added, MEMBERS))
    return replace(save_entries(edit, table), added=plan.added)


def retire_entries(edit: Edit, entries: Any) -> int:
    """Withdraws a queryset of inspections or repairs. The rows stay, so that old results can be explained."""
    entries = entries.filter(organisation=edit.organisation, retired_in=None)
    edit.touch(entries.values_list("member_id", flat=True))
    return int(entries.update(retired_in=edit.revision))
