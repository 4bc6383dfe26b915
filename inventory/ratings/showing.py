"""What a reader must be told beside a stored rating, and its downloads."""

import io
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import Max
from django.http import FileResponse, Http404
from django.utils.text import slugify

from assessment.capacity.summary import Summary
from assessment.messages import message
from inventory.db import bulk
from inventory.languages.speaking import current_voice
from inventory.models import Job, Member, Run, Standing, Structure
from inventory.models.base import UNFINISHED
from inventory.models.ratings import Description, Rating
from inventory.runs.staleness import stale_among

_FAIR_CONDITION = 5


def is_pending(structure: Structure) -> bool:
    """Tells whether a run or a rating that may concern the structure is still to finish."""
    owned = {"organisation": structure.organisation_id}
    runs = Run.objects.filter(**owned, current=True, state__in=UNFINISHED)
    return (
        runs.exists()
        or Job.objects.filter(**owned, kind="rating", arguments__structure=structure.pk).exists()
    )


def _last_revisions(rows: Any, structure_ids: set[int]) -> dict[int, int]:
    by_structure = rows.filter(bulk.among("structure", structure_ids)).values_list("structure")
    return dict(by_structure.annotate(Max("revision")))


def _member_rows(ratings: Sequence[Rating]) -> list[tuple[Any, ...]]:
    """Gives `stale_among` a row for each member that a rating covers, or that has come or gone since."""
    members = Member.objects.filter(bulk.among("structure", {rating.structure_id for rating in ratings}))
    by_structure = defaultdict(list)
    for structure, *member in members.values_list("structure", "pk", "revision", "retired"):
        by_structure[structure].append(member)
    return [
        (rating.pk, member, revision, rating.structure_id, rating.revision, rating.engine_version)
        for rating in ratings
        for member, revision, retired in by_structure[rating.structure_id]
        if not retired or revision > rating.revision
    ]


def mark_stale(ratings: Sequence[Any]) -> None:
    """Sets `stale` on each of an organisation's ratings: its records or the engine have changed since."""
    stale = set()
    for rows in bulk.batches(_member_rows(ratings)):
        stale |= stale_among(ratings[0].organisation, rows)
    # A description's loads are in no member's row. A newer standing covers a change of settings.
    ids = {rating.structure_id for rating in ratings}
    changes = [_last_revisions(model.objects, ids) for model in (Description, Standing)]
    for rating in ratings:
        last_change = max(revisions.get(rating.structure_id, 0) for revisions in changes)
        rating.stale = rating.pk in stale or last_change > rating.revision


def is_stale(rating: Any) -> bool:
    mark_stale([rating])
    return bool(rating.stale)


def _ignores_poor_condition(structure: Structure) -> bool:
    condition = structure.superstructure_condition
    if condition is None or condition > _FAIR_CONDITION:
        return False
    bridges = Description.objects.filter(structure=structure, retired=False, condition_factor=None)
    return bridges.filter(code__startswith="aashto").exclude(superstructure_condition__lte=condition).exists()


def notices(rating: Rating) -> list[str]:
    found = {
        message("rating.stale", "The records have changed since this rating was made."): is_stale(rating),
        message(
            "rating.register_condition",
            "The register gives the superstructure a condition of {condition}, which the description "
            "does not. Enter it there, since it lowers the rating.",
            condition=rating.structure.superstructure_condition,
        ): _ignores_poor_condition(rating.structure),
    }
    return [said for said, holds in found.items() if holds]


def summary_of(rating: Rating) -> Summary:
    if rating.summary is None:
        raise Http404
    return Summary.from_json(rating.summary)


def file_stem(rating: Rating) -> str:
    """Names a rating's downloads. The CSV has no place for a notice, so the name says if it is stale."""
    stem = f"rating-{slugify(rating.structure.key, allow_unicode=True)[:60]}-{rating.as_of}"
    return f"{stem}-out-of-date" if is_stale(rating) else stem


def rating_download(rating: Rating) -> FileResponse:
    # Every management command loads the routes, and so this module; few need the typesetter.
    from assessment.report.rating import rating_pdf

    source = message(
        "rating.source",
        "From run {run} of the records at revision {revision}.",
        run=rating.run_id,
        revision=rating.revision,
    )
    pdf = rating_pdf([summary_of(rating)], str(rating.structure), source, notices(rating), current_voice())
    return FileResponse(io.BytesIO(pdf), as_attachment=True, filename=f"{file_stem(rating)}.pdf")
