"""An organisation's records as tables that import again unchanged."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from inventory.db import bulk
from inventory.models import Inspection, Member, Membership, Repair, Section, Structure
from inventory.models.base import stored
from inventory.models.imports import LAYOUTS
from inventory.models.ratings import Description


def _source(kind: str, membership: Membership, structure: Structure | None) -> tuple[Any, dict[str, str]]:
    if kind == "structures":
        rows, path, names = Structure.objects.filter(retired=False), "pk", {"structure": "key"}
    elif kind == "members":
        rows, path = Member.objects.filter(retired=False), "structure"
        names = {"structure": "structure__key", "member": "key"}
    elif kind == "descriptions":
        rows, path = Description.objects.filter(retired=False, structure__retired=False), "structure"
        names = {"structure": "structure__key"}
    elif kind == "sections":
        rows, path = Section.objects.filter(retired=False, member__retired=False), "member__structure"
        names = {"structure": "member__structure__key", "member": "member__key", "section": "key"}
    else:
        model = Inspection if kind == "inspections" else Repair
        rows, path = model.objects.filter(retired_in=None, member__retired=False), "member__structure"
        names = {"structure": "member__structure__key", "member": "member__key"}
    rows = rows.restrict(membership)
    return (rows.filter(**{path: structure.pk}) if structure else rows), names


def exported(kind: str, membership: Membership, structure: Structure | None = None) -> Iterator[pd.DataFrame]:
    """Yields a table in parts, to bound memory. The first may be empty, and still gives the header."""
    (rows, names), layout, last = _source(kind, membership, structure), LAYOUTS[kind], 0
    while True:
        part = rows.filter(pk__gt=last).order_by("pk")[: bulk.BATCH]
        frame = bulk.read_frame(part, stored(layout.quantities), id="id", **names)
        yield frame[layout.names]
        if len(frame) < bulk.BATCH:
            return
        last = int(frame["id"].iloc[-1])
