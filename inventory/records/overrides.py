"""Keeps generated members and sections in step with their descriptions, around what engineers changed."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import Q

from assessment.drawings.following import following
from assessment.drawings.generation import Generated, impossible
from assessment.inputs.load_effects import EFFECTS
from assessment.inputs.members import MEMBERS
from assessment.inputs.sections import SECTIONS
from assessment.messages import message
from assessment.tables import Table
from assessment.tables.schedule_checks import member_positions
from inventory.db import bulk
from inventory.models import Member, Section
from inventory.models.base import stored
from inventory.models.ratings import Generation
from inventory.records.assets import apply_plan, plan_against, retire_members, stored_members, stored_sections
from inventory.records.changes import Edit
from inventory.records.contradictions import contradicted
from inventory.records.sections import retire_sections

Values = dict[str, Any]
Place = tuple[str, str]
"""A member and one of its sections. The member's own row has a blank name."""
Fault = tuple[int, str, str]
_ACTIONS = {"service_moment_knm", *(q.name for q in EFFECTS)}
_NOT_VALUES = {"structure", "member", "section", "id", "retired"}


def filled_values(row: Values) -> Values:
    return {
        name: value
        for name, value in row.items()
        if name not in _NOT_VALUES and value == value and value not in ("", None)
    }


def _by_structure(*frames: pd.DataFrame) -> dict[str, dict[Place, Values]]:
    found: dict[str, dict[Place, Values]] = defaultdict(dict)
    for row in (row for frame in frames for row in frame.to_dict("records")):
        found[row["structure"]][row["member"], row.get("section", "")] = row
    return found


def _same(one: Any, other: Any) -> bool:
    """A number may lose its last digit on its way through a form or a spreadsheet."""
    numbers = isinstance(one, float) and isinstance(other, float)
    return math.isclose(one, other, rel_tol=1e-9) if numbers else one == other


def overridden(was: Values, now: Values) -> set[str]:
    """Names the columns in which a stored row is not as it was generated."""
    return {name for name in was.keys() | now.keys() if not _same(was.get(name), now.get(name))}


def _merged(was: Values, stored_row: Values | None, wanted: Values) -> Values:
    now = was if stored_row is None else filled_values(stored_row)
    return wanted | {name: now.get(name) for name in overridden(was, now)}


@dataclass
class _Changes:
    members: list[Values] = field(default_factory=list)
    origins: list[int] = field(default_factory=list)
    sections: list[Values] = field(default_factory=list)
    retired_members: list[int] = field(default_factory=list)
    retired_sections: list[int] = field(default_factory=list)
    kept: list[tuple[int, str]] = field(default_factory=list)
    """The members that are no longer generated and stay for their records, each after its origin."""


def _has_records(member: int) -> bool:
    live = Q(inspections__isnull=False, inspections__retired_in=None) | Q(
        repairs__isnull=False, repairs__retired_in=None
    )
    return Member.objects.filter(live | Q(photos__isnull=False, photos__retired_in=None), pk=member).exists()


def _follow(
    changes: _Changes,
    origin: int,
    generation: Generation,
    wanted: dict[Place, Values],
    on_file: dict[Place, Values],
    revive: bool,
) -> None:
    """Adds what one description calls for to the changes, and brings its generation up to date."""
    was = {
        (member, section): row for member, rows in generation.rows.items() for section, row in rows.items()
    }
    dropped, now = (
        {tuple(place) for place in generation.dropped},
        {place: filled_values(row) for place, row in wanted.items()},
    )
    rows = dict(now)
    for member, section in now:
        if section and "bar" in now[member, section]:
            own = member, ""
            changed = filled_values(_merged(was.get(own, {}), on_file.get(own), now[own]))
            rows[member, section] = following(now[member, section], now[own], changed)
    for place in was.keys() - wanted.keys() - dropped:
        member, section = place
        if section:
            changes.retired_sections.append(on_file[place]["id"])
        elif not on_file[place]["retired"] and _has_records(on_file[place]["id"]):
            rows[place] = {name: value for name, value in was[place].items() if name not in _ACTIONS}
            changes.kept.append((origin, member))
        else:
            changes.retired_members.append(on_file[place]["id"])
    # One that an engineer retired stays retired, and keeps the values that it was last given.
    left_out = {
        place
        for place in rows
        if place in was and place not in dropped and on_file[place]["retired"] and not revive
    }
    rows = {place: row for place, row in rows.items() if not {place, (place[0], "")} & left_out}
    for (member, section), row in rows.items():
        stored_row = on_file.get((member, section))
        structure = (wanted.get((member, section)) or on_file[member, section])["structure"]
        merged = _merged(was.get((member, section), {}), stored_row, row) | {
            "structure": structure,
            "member": member,
        }
        if section:
            changes.sections.append(merged | {"section": section})
        else:
            changes.members.append(merged)
            changes.origins.append(origin)
    generation.rows, generation.dropped = {}, sorted((was.keys() - wanted.keys()) | (dropped - rows.keys()))
    for (member, section), row in (was | rows).items():
        generation.rows.setdefault(member, {})[section] = row


def _store(
    edit: Edit, changes: _Changes, members: pd.DataFrame, sections: pd.DataFrame, structures: pd.Series
) -> list[Fault]:
    schedule = Table.of(MEMBERS, MEMBERS.frame_of(changes.members))
    further = Table.of(SECTIONS, SECTIONS.frame_of(changes.sections))
    plan = plan_against(schedule, members)
    faults: list[Fault] = [
        (
            origin,
            column,
            message(
                "description.override_unfit",
                "with what an engineer changed in its members, {cause}",
                cause=cause,
            ),
        )
        for origin, column, cause in impossible(schedule.frame, further.frame, np.array(changes.origins))
    ]
    faults += [
        (changes.origins[(each.row or 1) - 1], each.column, each.cause)
        for each in contradicted(schedule, plan.after, plan.differs)
    ]
    if faults:
        return faults
    apply_plan(
        edit, Member, plan, key=plan.after["member"], structure_id=plan.after["structure"].map(structures)
    )
    saved = stored_members(edit.organisation, plan.after["structure"])
    plan = plan_against(further, sections)
    owners = saved["id"].to_numpy(int)[member_positions(further.frame, saved)]
    apply_plan(edit, Section, plan, key=plan.after["section"], member_id=pd.Series(owners))
    edit.touch(saved["id"].to_numpy(int)[member_positions(schedule.frame, saved)])
    return []


def follow_descriptions(
    edit: Edit, descriptions: pd.DataFrame, generated: Generated | None, revived: set[str]
) -> tuple[list[Fault], list[tuple[int, str]]]:
    """Gives any faults, and the members that stay only for their records, by their description's position.

    `descriptions` has `id`, `structure` and `structure_id`. With nothing generated, they have been retired.
    `revived` names the structures that have just come back into service.
    """
    organisation, keys, changes = edit.organisation, descriptions["structure"], _Changes()
    members = stored_members(organisation, keys, stored(MEMBERS.quantities))
    sections = stored_sections(organisation, keys, retired_too=True)
    on_file = _by_structure(members, sections)
    wanted = _by_structure(generated.members, generated.sections) if generated else {}
    for origin, (number, structure) in enumerate(zip(descriptions["id"], keys, strict=True)):
        names = generated.described[origin].members if generated else {}
        own = {place: row for place, row in wanted.get(structure, {}).items() if place[0] in names}
        generation, _ = Generation.objects.get_or_create(
            organisation=organisation, description_id=int(number)
        )
        _follow(changes, origin, generation, own, on_file[structure], structure in revived)
        generation.save()
    ids = descriptions.drop_duplicates("structure").set_index("structure")["structure_id"]
    if changes.members and (faults := _store(edit, changes, members, sections, ids)):
        return faults, []
    for some in bulk.batches(changes.retired_sections):
        retire_sections(edit, Section.objects.filter(pk__in=some))
    for some in bulk.batches(changes.retired_members):
        retire_members(edit, Member.objects.filter(pk__in=some))
    return [], changes.kept
