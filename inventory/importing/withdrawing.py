"""Undoes a committed import. Its rows stay on file, so old results can still be explained."""

from dataclasses import asdict
from typing import Any, NoReturn

import numpy as np
from django.db.models import Q

from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.quantity import Layout
from assessment.inputs.structures import STRUCTURES
from assessment.tables import check_frame
from assessment.tables.cells import counted
from inventory import bulk
from inventory.importing.applying import save
from inventory.importing.overlap import held_by_others, restated
from inventory.importing.sessions import require_role
from inventory.models import Inspection, Member, Membership, Repair, Structure
from inventory.models.base import stored
from inventory.models.imports import Import
from inventory.records.assets import retire_members, retire_structures
from inventory.records.changes import Edit, changing
from inventory.records.entries import retire_entries
from inventory.records.loading import versions_at


def _refuse(cause: str) -> NoReturn:
    raise InputError([Problem(f"this import cannot be withdrawn: {cause}")])


def _restore(edit: Edit, model: Any, layout: Layout, revision: int, **names: str) -> list[int]:
    """Puts back what the import updated, and gives the ids of what it brought into service."""
    versions = model.history.filter(organisation=edit.organisation, revision=revision)
    saved, new = versions.values_list("id", flat=True), []
    for ids in bulk.batches(sorted(saved)):
        theirs, now, before = (
            versions_at(model, ids, at, stored(layout.quantities), retired="retired", **names)
            for at in (revision, edit.revision, revision - 1)
        )
        edited = now.drop(columns="revision").compare(theirs.drop(columns="revision"))
        if len(edited):
            _refuse(f"{model.objects.get(pk=edited.index[0])} has been changed since")
        before = before[~before["retired"].astype(bool)]
        if len(before):
            save(edit, check_frame(before[layout.names].reset_index(drop=True), layout))
        new += sorted(set(ids) - set(before.index))
    return new


def _undo_assets(edit: Edit, session: Import, revision: int) -> None:
    kind = session.kind
    owner: Any = Member if kind == "members" else Structure
    saved = owner.history.filter(organisation=edit.organisation, revision=revision).values_list(
        "id", flat=True
    )
    for other, shared in held_by_others(session, np.unique(saved), revision).items():
        _refuse(
            f"upload {other.pk} ({other}) also lists {owner.objects.get(pk=shared[0])}; withdraw that first"
        )
    for ids in bulk.batches(
        _restore(edit, Member, MEMBERS, revision, structure="structure__key", member="key")
    ):
        for model in (Inspection, Repair):
            if entry := model.objects.filter(member__in=ids, retired_in=None).first():
                _refuse(f"{entry.member} has {model._meta.verbose_name_plural}; withdraw those first")
        retire_members(edit, Member.objects.filter(pk__in=ids), blank=True)
    if kind == "structures":
        created = _restore(edit, Structure, STRUCTURES, revision, structure="key")
    else:
        created = list(
            Structure.objects.filter(organisation=edit.organisation, revision=revision).values_list(
                "pk", flat=True
            )
        )
    for ids in bulk.batches(created):
        structures, in_use = Structure.objects.filter(pk__in=ids), Q(members__retired=False)
        if kind == "structures" and (used := structures.filter(in_use).first()):
            _refuse(f"{used} has members")
        retire_structures(
            edit,
            Structure.objects.filter(pk__in=list(structures.exclude(in_use).values_list("pk", flat=True))),
            blank=kind == "structures",
        )


def _corrections(entries: Any, revision: int) -> int:
    """How many entries that count descend from those of a revision."""
    later = entries.filter(added_in__gt=revision, supersedes__isnull=False).order_by("pk")
    origins = later.values_list("pk", "supersedes", "supersedes__added_in", "retired_in")
    live: dict[int, bool] = {}
    for pk, earlier, added_in, retired_in in origins:
        if added_in == revision or earlier in live:
            live[pk] = retired_in is None
    return sum(live.values())


def _undo_entries(edit: Edit, session: Import, revision: int) -> list[str]:
    """Withdraws the entries that no other stored upload has, and says which stay."""
    model: Any = Inspection if session.kind == "inspections" else Repair
    live = model.objects.filter(organisation=edit.organisation, retired_in=None)
    withdrawn = Import.objects.filter(organisation=edit.organisation, withdrawal__isnull=False)
    inherited = live.filter(
        bulk.among("pk", restated(session)), added_in__in=withdrawn.values("change__revision")
    )
    ids = np.concatenate(
        [
            bulk.read_frame(rows, id="id")["id"].to_numpy(int)
            for rows in (live.filter(added_in=revision), inherited)
        ]
    )
    held = held_by_others(session, ids)
    going = np.setdiff1d(ids, np.concatenate([[], *held.values()]))
    retire_entries(edit, model.objects.filter(bulk.among("pk", going)))

    notes = [f"upload {other.pk} ({other}) also has {counted(len(kept))}" for other, kept in held.items()]
    if earlier := len(restated(session)) and live.filter(bulk.among("pk", restated(session))).count():
        notes.append(f"{counted(earlier)} came from another upload or a form")
    if count := _corrections(model.objects.filter(organisation=edit.organisation), revision):
        notes.append(f"{counted(count)} had been corrected by hand")
    return notes


def withdraw(session: Import, by: Membership) -> None:
    """Raises InputError if later changes depend on the import."""
    require_role(by, session.kind)
    with changing(by.organisation, by.user, f"Withdrawal of {session.file_name}") as edit:
        session.refresh_from_db()
        if session.change is None or session.withdrawal:
            _refuse("it has not been committed, or has been withdrawn already")
        if session.kind in ("members", "structures"):
            _undo_assets(edit, session, session.change.revision)
        elif notes := _undo_entries(edit, session, session.change.revision):
            cause = f"withdrawn, but some of its rows still count: {'; '.join(notes)}"
            session.warnings.insert(0, asdict(Problem(cause, session.file_name)))
        session.withdrawal = edit.change
        session.save(update_fields=["withdrawal", "warnings"])
