"""The engine's records of some members, as they stood at a revision."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from django.db.models import Q

from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Layout, Quantity
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import INHERITED
from assessment.member.gathering import inherit
from assessment.member.records import NO_SECTIONS, Records
from inventory.db import bulk
from inventory.models import Inspection, Member, Organisation, Repair, Section, Structure
from inventory.models.base import stored
from inventory.models.people import SETTINGS


def versions_at(
    model: Any, ids: Sequence[int], revision: int, quantities: Sequence[Quantity], **others: str
) -> pd.DataFrame:
    """Indexed by id, without the rows that did not exist yet."""
    others |= {"id": "id", "revision": "revision"}
    rows = bulk.read_frame(model.objects.filter(bulk.among("pk", ids)), quantities, **others)
    later = rows["revision"] > revision
    if later.any():
        history = model.history.filter(bulk.among("id", rows["id"][later]), revision__lte=revision)
        history = history.order_by("history_id")
        earlier = bulk.read_frame(history, quantities, **others).drop_duplicates("id", keep="last")
        rows = pd.concat([rows[~later], earlier]) if len(earlier) else rows[~later]
    return rows.set_index("id").sort_index()


def _entries(model: Any, layout: Layout, ids: Sequence[int], revision: int) -> pd.DataFrame:
    live = model.objects.filter(
        bulk.among("member_id", ids), Q(retired_in=None) | Q(retired_in__gt=revision), added_in__lte=revision
    )
    return (
        bulk.read_frame(live, stored(layout.quantities), id="id", owner="member_id")
        .set_index("id")
        .sort_index()
    )


def _sections(ids: Sequence[int], revision: int) -> pd.DataFrame:
    numbers = list(Section.objects.filter(bulk.among("member_id", ids)).values_list("pk", flat=True))
    if not numbers:
        return NO_SECTIONS
    names = {"section": "key", "owner": "member_id", "retired": "retired"}
    sections = versions_at(Section, numbers, revision, stored(SECTIONS.quantities), **names)
    return sections[~sections["retired"].astype(bool)]


def load_records(organisation_id: int, member_ids: Sequence[int], revision: int) -> Records:
    """Each frame is indexed by its rows' ids. Members that were retired by then are left out."""
    members = versions_at(
        Member,
        member_ids,
        revision,
        stored(MEMBERS.quantities),
        member="key",
        structure_id="structure_id",
        retired="retired",
    )
    members = members[~members["retired"].astype(bool)]
    structures = versions_at(
        Structure, members["structure_id"].unique().tolist(), revision, INHERITED, structure="key"
    )
    parents = structures.loc[members["structure_id"]].set_axis(members.index)
    settings = versions_at(Organisation, [organisation_id], revision, SETTINGS).iloc[0]
    members = inherit(inherit(members.assign(structure=parents["structure"]), parents), settings.to_dict())
    ids = members.index.tolist()
    return Records(
        members,
        _entries(Inspection, INSPECTIONS, ids, revision),
        _entries(Repair, REPAIRS, ids, revision),
        _sections(ids, revision),
    )
