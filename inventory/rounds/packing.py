"""Gathers what a device needs to inspect one structure with no signal."""

import datetime
import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from django.urls import reverse

from assessment.customary import as_typed, is_round
from assessment.inputs.defects import DEFECT_DETAILS
from assessment.inputs.inspections import INSPECTIONS
from assessment.report.defects import details, open_defects, title
from inventory.db import bulk
from inventory.languages.speaking import current_voice, say
from inventory.models import Member, Membership, Structure
from inventory.models.imports import Photo
from inventory.records.loading import load_records
from inventory.records.sections import section_names
from inventory.rounds.sightings import Sightings

_MOST_PHOTOS = 12
"""The most that go offline with one member."""
_CONFIRMED = (
    *("defect", "section", "location", "crack_width_mm", "corrosion_crack_mm"),
    *(quantity.name for quantity in DEFECT_DETAILS),
)
"""What confirming a defect says again. A reading of the bars is left out, since nobody measured them anew."""


def _as_typed(name: str, value: Any) -> str:
    quantity = INSPECTIONS[name]
    if not quantity.numeric:
        return str(value)
    voice = current_voice()
    # Confirming a defect must not round it, so the reader's unit is used only where it is exact.
    if is_round(shown := voice.converted(value, quantity.unit, name)):
        return f"{as_typed(shown)} {voice.unit(quantity.unit, name)}".strip()
    return f"{np.format_float_positional(value, precision=6, trim='-')} {quantity.unit}".strip()


def _defect(pk: int, row: Mapping[str, Any]) -> dict[str, Any]:
    given = [name for name in _CONFIRMED if pd.notna(row[name]) and row[name] != ""]
    return {
        "id": pk,
        "date": row["date"].date().isoformat(),
        "title": say(title(row)),
        "details": say(details(row)),
        "notes": row["notes"],
        "values": {name: _as_typed(name, row[name]) for name in given},
    }


def _defects(by: Membership, ids: list[int]) -> dict[int, list[dict[str, Any]]]:
    """Lists each member's open defects, the worst first, and each only as it was last seen."""
    organisation = by.organisation
    records = load_records(organisation.pk, ids, organisation.revision)
    rows: dict[Any, Any] = open_defects(records, organisation.today()).to_dict("index")
    sightings = Sightings(ids)
    seen_again = {earlier for pk in rows for earlier in sightings.before(pk)}
    defects = defaultdict(list)
    for pk, row in rows.items():
        if pk not in seen_again:
            defects[row["owner"]].append(_defect(pk, row))
    return defects


def _photos(ids: list[int]) -> dict[int, list[Photo]]:
    photos = defaultdict(list)
    for photo in Photo.objects.filter(bulk.among("member", ids), retired_in=None).order_by("-date", "pk"):
        photos[photo.member_id].append(photo)
    return photos


def _chosen(photos: list[Photo], defects: list[dict[str, Any]]) -> list[dict[str, str]]:
    """Keeps the latest day's photos, and those of the days on which the open defects were seen."""
    days = {datetime.date.fromisoformat(defect["date"]) for defect in defects}
    wanted = [photo for photo in photos if photo.date in days or photo.date == photos[0].date]
    return [
        {"url": reverse("photo", args=[photo.pk], query={"small": 1}), "date": photo.date.isoformat()}
        for photo in wanted[:_MOST_PHOTOS]
    ]


def _sections(structure: Structure) -> dict[int, list[str]]:
    """Lists each member's sections, or for one with no further sections the labels of its readings."""
    rows = structure.members.filter(inspections__section__gt="", inspections__retired_in=None)
    names = defaultdict(list)
    for member, name in sorted(rows.values_list("pk", "inspections__section").distinct()):
        names[member].append(name)
    for each in structure.members.filter(sections__retired=False).distinct().prefetch_related("sections"):
        names[each.pk] = section_names(each)
    return names


def walking_order(member: Member) -> list[Any]:
    """Puts G2 before G10."""
    parts = re.split(r"([0-9]+)", member.key.casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]


def in_walking_order(structure: Structure) -> list[Member]:
    return sorted(structure.members.filter(retired=False).only("key", "structure"), key=walking_order)


def pack(by: Membership, structure: Structure) -> dict[str, Any]:
    members = in_walking_order(structure)
    ids = [member.pk for member in members]
    defects = _defects(by, ids) if ids else {}
    photos, sections = _photos(ids), _sections(structure)
    return {
        "id": structure.pk,
        "name": str(structure),
        "inspector": str(by),
        "timeZone": by.organisation.time_zone,
        "members": [
            {
                "id": member.pk,
                "name": member.key,
                "url": reverse("round-entry", args=[member.pk]),
                "page": reverse("member", args=[member.pk]),
                "sections": sections[member.pk],
                "defects": defects[member.pk],
                "photos": _chosen(photos[member.pk], defects[member.pk]),
            }
            for member in members
        ],
    }
