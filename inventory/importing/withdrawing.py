"""Undoes a committed import. Its rows stay on file, so old results can still be explained."""

from typing import Any, NoReturn

import numpy as np
import pandas as pd
from django.db.models import Exists, OuterRef

from assessment.inputs.problems import InputError, Problem, in_turn
from assessment.inputs.quantity import Layout
from assessment.messages import Term, message
from assessment.tables import check_frame
from assessment.tables.cells import counted
from inventory.db import bulk
from inventory.importing.applying import save
from inventory.importing.overlap import held_by_others, restated, unrecorded
from inventory.importing.sessions import require_role
from inventory.importing.stored_problems import to_stored
from inventory.models import Inspection, Member, Membership, Repair, Section, Structure
from inventory.models.base import stored
from inventory.models.imports import Import, Photo
from inventory.models.ratings import Description
from inventory.records.assets import retire_members, retire_structures
from inventory.records.changes import Edit, changing
from inventory.records.descriptions import retire_descriptions
from inventory.records.editions import retire_editions
from inventory.records.entries import retire_entries
from inventory.records.loading import versions_at
from inventory.records.sections import retire_sections


def _refuse(cause: str) -> NoReturn:
    raise InputError(
        [Problem(message("withdrawal.refused", "this import cannot be withdrawn: {cause}", cause=cause))]
    )


def _refuse_if_built_on(session: Import, model: Any, ids: list[int], revision: int) -> None:
    for other, shared in held_by_others(session, np.array(ids, int), revision).items():
        _refuse(
            message(
                "withdrawal.also_listed",
                "upload {number} ({upload}) also lists {record}; withdraw that first",
                number=other.pk,
                upload=str(other),
                record=str(model.objects.get(pk=shared[0])),
            )
        )
    withdrawn = Import.withdrawn(session.organisation_id)
    later = model.history.filter(bulk.among("id", ids), revision__gt=revision)
    for undone in ("change__revision", "withdrawal__revision"):
        later = later.exclude(revision__in=withdrawn.values(undone))
    if changed := later.first():
        _refuse(
            message(
                "withdrawal.changed_since", "{record} has been changed since", record=str(changed.instance)
            )
        )


def _put_back(edit: Edit, layout: Layout, rows: pd.DataFrame) -> None:
    try:
        save(edit, check_frame(rows[layout.names].reset_index(drop=True), layout))
    except InputError as error:
        first = error.problems[0]
        name = " / ".join(rows[list(layout.key)].iloc[(first.row or 1) - 1])
        _refuse(
            message(
                "withdrawal.no_longer_fits",
                "the earlier values of {name} no longer fit: {cause}",
                name=name,
                cause=first.cause,
            )
        )


def _restore(
    edit: Edit, session: Import, model: Any, revision: int, **names: str
) -> list[tuple[list[int], bool]]:
    """Puts back what the import changed.

    Gives batches of the ids that it brought into service, each with whether it created them.
    """
    versions = model.history.filter(organisation=edit.organisation, revision=revision)
    saved, layout, brought = sorted(set(versions.values_list("id", flat=True))), session.stored_layout, []
    _refuse_if_built_on(session, model, saved, revision)
    for ids in bulk.batches(saved):
        before = versions_at(model, ids, revision - 1, stored(layout.quantities), retired="retired", **names)
        if len(before):
            _put_back(edit, layout, before)
        revived = before.index[before["retired"].astype(bool)].tolist()
        brought += [(revived, False), (sorted(set(ids) - set(before.index)), True)]
    return brought


def _undo_members(edit: Edit, session: Import, revision: int) -> None:
    for ids, created in _restore(edit, session, Member, revision, structure="structure__key", member="key"):
        for model in (Inspection, Repair):
            if entry := model.objects.filter(member__in=ids, retired_in=None, added_in__gt=revision).first():
                _refuse(
                    message(
                        "withdrawal.member_has_entries",
                        "{member} has {entries}; withdraw those first",
                        member=str(entry.member),
                        entries=Term(str(model._meta.verbose_name_plural)),
                    )
                )
        if section := Section.objects.filter(member__in=ids, retired=False, revision__gt=revision).first():
            _refuse(
                message(
                    "withdrawal.member_has_sections",
                    "{member} has further sections; withdraw or retire those first",
                    member=str(section.member),
                )
            )
        retire_members(edit, Member.objects.filter(pk__in=ids), blank=created)
    _retire_emptied(edit, [revision])


def _undo_sections(edit: Edit, session: Import, revision: int) -> None:
    names = {"structure": "member__structure__key", "member": "member__key", "section": "key"}
    for ids, created in _restore(edit, session, Section, revision, **names):
        retire_sections(edit, Section.objects.filter(pk__in=ids), blank=created)


def _undo_descriptions(edit: Edit, session: Import, revision: int) -> None:
    for ids, created in _restore(edit, session, Description, revision, structure="structure__key"):
        retire_descriptions(edit, Description.objects.filter(pk__in=ids), blank=created)
    _retire_emptied(edit, [revision])


def _retire_emptied(edit: Edit, revisions: list[int]) -> None:
    """Retires the structures that came only with the members of those revisions."""
    implied = Structure.objects.filter(organisation=edit.organisation, revision__in=revisions)
    for ids in bulk.batches(list(implied.exclude(members__retired=False).values_list("pk", flat=True))):
        retire_structures(edit, Structure.objects.filter(pk__in=ids))


def _undo_structures(edit: Edit, session: Import, revision: int) -> None:
    for ids, created in _restore(edit, session, Structure, revision, structure="key"):
        structures = Structure.objects.filter(pk__in=ids)
        if used := structures.filter(members__retired=False).first():
            _refuse(
                message("withdrawal.structure_has_members", "{structure} has members", structure=str(used))
            )
        retire_structures(edit, structures, blank=created)
    retire_editions(edit, revision)


def _corrections(entries: Any, revision: int) -> int:
    """Counts the live entries that are corrections, at any remove, of those of a revision."""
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
    repeated = live.filter(bulk.among("pk", restated(session)))
    inherited = repeated.filter(added_in__in=Import.withdrawn(edit.organisation).values("change__revision"))
    ids = np.concatenate(
        [
            bulk.read_frame(rows, id="id")["id"].to_numpy(int)
            for rows in (live.filter(added_in=revision), inherited)
        ]
    )
    held = held_by_others(session, ids)
    going = np.setdiff1d(ids, np.concatenate([[], *held.values()]))
    retire_entries(edit, model.objects.filter(bulk.among("pk", going)))

    notes: list[str] = [
        message(
            "withdrawal.rows_shared",
            "upload {number} ({upload}) also has {rows}",
            number=other.pk,
            upload=str(other),
            rows=counted(len(kept)),
        )
        for other, kept in held.items()
    ]
    if earlier := repeated.count():
        notes.append(
            message(
                "withdrawal.rows_from_elsewhere",
                "{rows} came from another upload or a form",
                rows=counted(earlier),
            )
        )
    if count := _corrections(model.objects.filter(organisation=edit.organisation), revision):
        notes.append(
            message("withdrawal.rows_corrected", "{rows} had been corrected by hand", rows=counted(count))
        )
    return notes


def _undo_added_members(edit: Edit, session: Import, revision: int) -> list[str]:
    """Retires the members that withdrawn surveys added and nothing else needs, and says how many stay."""
    surveys = Import.withdrawn(edit.organisation).filter(kind="inspections", options__has_key="add_members")
    revisions = [*surveys.values_list("change__revision", flat=True), *[revision] * session.adds_members]
    added = Member.objects.filter(organisation=edit.organisation, revision__in=revisions, retired=False)
    for model in (Inspection, Repair, Photo):
        added = added.exclude(Exists(model.objects.filter(member=OuterRef("pk"), retired_in=None)))
    added = added.exclude(sections__retired=False)
    ids = np.array(added.values_list("pk", flat=True), int)
    schedules = Import.objects.filter(organisation=edit.organisation, kind="members", withdrawal=None)
    for schedule in schedules.only("restated") if len(ids) else ():
        ids = np.setdiff1d(ids, restated(schedule))
    for batch in bulk.batches(ids.tolist()):
        retire_members(edit, Member.objects.filter(pk__in=batch))
    _retire_emptied(edit, revisions)
    own = Member.history.filter(organisation=edit.organisation, revision=revision).values("id")
    staying = Member.objects.filter(pk__in=own, retired=False).count()
    return [
        message(
            "withdrawal.members_stay",
            "the members that it added stay where they are described or have other records ({staying:,})",
            staying=staying,
        )
    ] * bool(staying)


def withdraw(session: Import, by: Membership) -> None:
    """Raises InputError if later changes depend on the import."""
    require_role(by, session.kind)
    logged = message("audit.import_withdrawn", "Withdrawal of {file}", file=session.file_name)
    with changing(by.organisation, by.user, logged) as edit:
        session.refresh_from_db()
        if session.change is None or session.withdrawal:
            _refuse(
                message(
                    "withdrawal.not_committed", "it has not been committed, or has been withdrawn already"
                )
            )
        revision = session.change.revision
        if other := unrecorded(session, revision):
            _refuse(
                message(
                    "withdrawal.unrecorded_overlap",
                    "upload {number} ({upload}) may have some of its rows too; withdraw that first",
                    number=other.pk,
                    upload=str(other),
                )
            )
        if session.kind == "members":
            _undo_members(edit, session, revision)
        elif session.kind in ("sections", "forces"):
            _undo_sections(edit, session, revision)
        elif session.kind == "descriptions":
            _undo_descriptions(edit, session, revision)
        elif session.kind == "structures":
            _undo_structures(edit, session, revision)
        elif notes := _undo_entries(edit, session, revision) + _undo_added_members(edit, session, revision):
            cause = message(
                "withdrawal.rows_remain",
                "withdrawn, but some of its rows still count: {notes}",
                notes=in_turn(notes),
            )
            session.warnings.insert(0, to_stored(Problem(cause, session.file_name)))
        session.withdrawal = edit.change
        session.save(update_fields=["withdrawal", "warnings"])
