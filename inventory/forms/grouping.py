"""Lays out the fields of a record's form under headings, for `groups.html`."""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Layout
from assessment.inputs.register_facts import REGISTER_FACTS
from assessment.inputs.sections import IN_SCHEDULE
from assessment.inputs.structures import INHERITED
from assessment.member.checks.catalogue import ALL_CHECKS
from inventory.forms.merging import is_changed
from inventory.forms.relevance import NEEDED, idle_when, is_idle
from inventory.models import Member, Structure

_SELDOM_USED = {q.group for q in REGISTER_FACTS} | {"Load rating"}
_SHARED_HEADINGS = {q.name: MEMBERS[q.name].group for q in INHERITED} | {"notes": "Notes"}
_STARTS = {check.started_by: check.label for check in ALL_CHECKS if check.started_by}


@dataclass(frozen=True)
class Entry:
    field: forms.BoundField
    idle: bool
    needed: bool
    starts: str
    """The label of the check that is not made without it."""

    @property
    def idle_when(self) -> str:
        """Gives the page's script the same conditions, as JSON."""
        found = idle_when(self.field.name)
        return json.dumps(found) if found and not self.field.errors else ""


@dataclass(frozen=True)
class Group:
    title: str
    entries: list[Entry]
    folded: bool


@dataclass(frozen=True)
class Grouping:
    groups: list[Group]
    inherited: Mapping[str, str]

    @property
    def inherited_json(self) -> str:
        return json.dumps(self.inherited)

    @property
    def marks_needs(self) -> bool:
        return any(entry.needed for group in self.groups for entry in group.entries)

    @property
    def hides(self) -> bool:
        return any(entry.idle_when for group in self.groups for entry in group.entries)


def inherited_in(structure: Structure) -> dict[str, str]:
    """Gives the choices that a member of this structure has where its own are blank."""
    parents = (structure.organisation, structure)
    given = ((q.name, getattr(parent, q.name, "")) for parent in parents for q in INHERITED if q.choices)
    return {name: value for name, value in given if value}


def inherited_from(member: Member) -> dict[str, str]:
    """Gives those of a member's choices that decide which fields its sections have."""
    own = {"kind": member.kind, "code": member.code}
    return inherited_in(member.structure) | {name: value for name, value in own.items() if value}


def grouping(
    form: forms.Form,
    layout: Layout,
    inherited: Mapping[str, str],
    first: Collection[str] = (),
    *,
    marked: bool = True,
) -> Grouping:
    """Groups a form's fields. With `first`, those fields lead and every other group is folded."""
    typed: dict[str, Any] = {IN_SCHEDULE.get(field.name, field.name): field.value() for field in form}
    values = {**inherited, **{name: value for name, value in typed.items() if value}}
    headings = {q.name: q.group for q in layout.quantities} | _SHARED_HEADINGS | dict.fromkeys(first, "")
    marked = marked and layout is MEMBERS
    entries: dict[str, list[Entry]] = {"": []}
    for field in sorted(form, key=lambda field: field.name == "notes"):
        entry = Entry(
            field,
            idle=is_idle(field.name, values) and not field.errors,
            needed=marked and field.name in NEEDED and field.name not in inherited,
            starts=_STARTS.get(field.name, "") if marked else "",
        )
        entries.setdefault(headings.get(field.name, ""), []).append(entry)

    def folded(title: str, fields: list[forms.BoundField]) -> bool:
        if any(field.errors for field in fields):
            return False
        if first:
            return not (form.is_bound and any(map(is_changed, fields)))
        return title in _SELDOM_USED and all(field.value() in (None, "") for field in fields)

    groups = [
        Group(title and _(title), listed, folded(title, [entry.field for entry in listed]))
        for title, listed in entries.items()
        if listed
    ]
    return Grouping(groups, inherited)
