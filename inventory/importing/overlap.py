"""Which records on file an import stated again, so that withdrawing another does not take them away."""

import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from inventory.models.imports import Import

Ids = NDArray[np.int64]


def packed(ids: Ids) -> bytes:
    """Sorted ids lie close together, so their steps compress to almost nothing."""
    return zlib.compress(np.diff(np.unique(ids), prepend=0).astype("<i8").tobytes()) if len(ids) else b""


def restated(session: Import) -> Ids:
    return np.frombuffer(zlib.decompress(session.restated) if session.restated else b"", "<i8").cumsum()


def _stored_since(session: Import, revision: int) -> Any:
    """Gives the other imports of its kind that were stored after a revision and still count."""
    others = Import.objects.filter(organisation=session.organisation_id, kind=session.kind, withdrawal=None)
    return others.filter(change__revision__gt=revision).exclude(pk=session.pk).order_by("pk")


def unrecorded(session: Import, revision: int) -> Import | None:
    """Finds a later import that repeated some records before Holdfast noted which."""
    later = _stored_since(session, revision)
    found: Import | None = later.filter(restated=None, summary__unchanged__gt=0).last()
    return found


def held_by_others(session: Import, ids: Ids, after: int = 0) -> dict[Import, Ids]:
    """Gives each import since a revision that also has some of these records, with their ids."""
    others = _stored_since(session, after).filter(restated__isnull=False).exclude(restated=b"")
    shared = (
        (other, np.intersect1d(ids, restated(other), assume_unique=True))
        for other in others.only("file_name", "restated").iterator()
    )
    return {other: found for other, found in shared if len(found)}
