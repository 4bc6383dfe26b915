"""Keeps the stored ranks of structures in step with the records, and reads them."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import Any

import pandas as pd
from django.db.models import Count, Exists, OuterRef, Q

from assessment.inputs.structures import STRUCTURES
from assessment.messages import Message
from assessment.report.screening import COLUMNS, Screened, ranked_table
from assessment.screening.condition import condition_falls
from assessment.screening.ranking import RANKED_BY, has_facts, reasons, screen
from inventory.db import bulk
from inventory.models import Change, Member, Structure
from inventory.models.registers import HISTORY, Edition, Screening

_RANKED_BY = [STRUCTURES[name] for name in RANKED_BY]
_LISTED = [q for q in STRUCTURES.quantities if q.name in (*RANKED_BY, *COLUMNS[1:])]
_IN_A_REPORT = 10_000


def _rank(organisation_id: int, ids: Sequence[int]) -> None:
    Screening.objects.filter(bulk.among("structure_id", ids)).delete()
    described = Exists(Member.objects.filter(structure=OuterRef("pk"), retired=False))
    waiting = Structure.objects.filter(bulk.among("pk", ids), ~described, retired=False)
    rows = bulk.read_frame(waiting, _RANKED_BY, id="id")
    rows = rows[has_facts(rows)]
    if rows.empty:
        return
    editions = Edition.objects.filter(bulk.among("structure_id", rows["id"]), retired_in=None)
    falls = condition_falls(bulk.read_frame(editions.order_by("pk"), HISTORY, structure="structure_id"))
    rows = rows.assign(condition_fall=rows["id"].map(falls).astype(float))
    keys = {"organisation_id": organisation_id, "structure_id": rows["id"]}
    bulk.insert_frame(Screening, screen(rows).assign(**keys, condition_fall=rows["condition_fall"]))


def rescreen(change: Change, others: Collection[int] = ()) -> None:
    """Ranks again the structures that a change saved, those of the members that it saved, and `others`."""
    saved = {"organisation": change.organisation_id, "revision": change.revision}
    ids = {
        *others,
        *Structure.objects.filter(**saved).values_list("pk", flat=True),
        *Member.objects.filter(**saved).values_list("structure_id", flat=True).distinct(),
    }
    for batch in bulk.batches(sorted(ids)):
        _rank(change.organisation_id, batch)


def priority_counts(ranks: Any) -> Counter[str]:
    return Counter(dict(ranks.order_by().values_list("priority").annotate(Count("pk"))))


def with_reasons(ranks: Sequence[Screening]) -> list[tuple[Screening, list[Message]]]:
    if not ranks:
        return []
    facts = {
        q.name: pd.Series([getattr(r.structure, q.name) for r in ranks], dtype=q.dtype) for q in _RANKED_BY
    }
    rows = pd.DataFrame(facts).assign(condition_fall=[rank.condition_fall for rank in ranks])
    return list(zip(ranks, reasons(rows), strict=True))


def _table(ids: Sequence[int]) -> pd.DataFrame:
    names = {"id": "id", "structure": "key", "priority": "screening__priority"}
    structures = Structure.objects.filter(bulk.among("pk", ids), screening__isnull=False)
    rows = bulk.read_frame(structures, _LISTED, **names, condition_fall="screening__condition_fall")
    in_order = pd.Index(ids).get_indexer(rows["id"]).argsort()
    return ranked_table(rows.iloc[in_order])


def ranked_tables(ranks: Any, most: int | None = None) -> Iterator[pd.DataFrame]:
    """Gives the ranking in parts. The first may be empty, and still gives the header."""
    ids = list(
        ranks.order_by(*Screening.NEEDIEST_FIRST).prefetch_related(None).values_list("pk", flat=True)[:most]
    )
    return map(_table, bulk.batches(ids) if ids else [ids])


def screened(organisation_id: int, structure_id: int | None) -> Screened:
    ranks = Screening.objects.filter(organisation=organisation_id)
    ranks = ranks.filter(pk=structure_id) if structure_id else ranks
    return Screened(priority_counts(ranks), pd.concat(ranked_tables(ranks, _IN_A_REPORT)))


def searched(ranks: Any, words: str) -> Any:
    """Gives, in order, the ranks whose structure has these words in its id or name."""
    if words := words.strip():
        ranks = ranks.filter(Q(structure__key__icontains=words) | Q(structure__name__icontains=words))
    return ranks.order_by(*Screening.NEEDIEST_FIRST).prefetch_related("structure")
