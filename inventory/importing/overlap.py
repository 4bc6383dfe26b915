"""Which records on file an import stated again, so that withdrawing another does not take them away."""

import zlib

import numpy as np
from numpy.typing import NDArray

from inventory.models.imports import Import

Ids = NDArray[np.int64]


def packed(ids: Ids) -> bytes:
    """Sorted ids lie close together, so their steps compress to almost nothing."""
    return zlib.compress(np.diff(np.unique(ids), prepend=0).astype("<i8").tobytes()) if len(ids) else b""


def restated(session: Import) -> Ids:
    return np.frombuffer(zlib.decompress(session.restated) if session.restated else b"", "<i8").cumsum()


def unrecorded(session: Import, revision: int) -> Import | None:
    """A later import that repeated some records before Holdfast noted which."""
    others = Import.objects.filter(organisation=session.organisation_id, kind=session.kind, withdrawal=None)
    found: Import | None = others.filter(
        change__revision__gt=revision, restated=None, summary__unchanged__gt=0
    ).last()
    return found


def held_by_others(session: Import, ids: Ids, after: int = 0) -> dict[Import, Ids]:
    """The imports stored since a revision that also have some of these records, and which."""
    others = Import.objects.filter(organisation=session.organisation_id, kind=session.kind, withdrawal=None)
    others = others.filter(change__revision__gt=after).exclude(pk=session.pk)
    others = (
        others.filter(restated__isnull=False)
        .exclude(restated=b"")
        .only("file_name", "restated")
        .order_by("pk")
    )
    shared = (
        (other, np.intersect1d(ids, restated(other), assume_unique=True)) for other in others.iterator()
    )
    return {other: found for other, found in shared if len(found)}
