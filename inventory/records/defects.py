"""A member's open defects and their history, with the photos of each visit."""

import datetime
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd
from django.db.models import Q

from assessment.member.thresholds import EXPOSED_COVER_MM
from assessment.report.defects import details, open_defects, title
from inventory.models import Member
from inventory.models.imports import Photo
from inventory.records.loading import load_records

SEEN = ~Q(defect="") | Q(cover_mm__lt=EXPOSED_COVER_MM)
"""Selects the inspection entries that say what was seen, or that show a bare bar."""


class Defect(NamedTuple):
    pk: int
    """The id of its inspection entry."""
    title: str
    details: str
    notes: str


class Visit(NamedTuple):
    date: datetime.date
    defects: list[Defect]
    photos: list[Photo]


def _visits(rows: pd.DataFrame, photos: Sequence[Photo]) -> list[Visit]:
    """Groups defects and photos by day, in the order of each day's first row."""
    visits: dict[datetime.date, Visit] = {}
    found: dict[Any, Any] = rows.to_dict("index")
    for pk, row in found.items():
        date = row["date"].date()
        if date not in visits:
            visits[date] = Visit(date, [], [photo for photo in photos if photo.date == date])
        visits[date].defects.append(Defect(pk, title(row), details(row), row["notes"]))
    return list(visits.values())


def defects_of(member: Member, photos: Sequence[Photo]) -> dict[str, list[Visit]]:
    """Gives the `open` defects, the worst first, and the `past`: repaired ones and clean inspections."""
    if not member.inspections.filter(SEEN, retired_in=None).exists():
        return {}
    organisation = member.organisation
    records = load_records(organisation.pk, [member.pk], organisation.revision)
    still_open, entries = open_defects(records, organisation.today()), records.inspections
    past = entries[entries["defect"] != ""].drop(still_open.index, errors="ignore")
    return {
        "open": _visits(still_open, photos),
        "past": _visits(past.sort_values("date", ascending=False, kind="stable"), photos),
    }
