"""What a reader must be told beside a stored rating, and its downloads."""

import io

from django.http import FileResponse, Http404
from django.utils.text import slugify

from assessment.capacity.summary import Summary
from assessment.messages import message
from inventory.languages.speaking import current_voice
from inventory.models import Job, Result, Run, Standing, Structure
from inventory.models.base import UNFINISHED
from inventory.models.ratings import Description, Rating
from inventory.runs.staleness import stale_results

_FAIR_CONDITION = 5


def is_pending(structure: Structure) -> bool:
    """Tells whether a run or a rating that may concern the structure is still to finish."""
    owned = {"organisation": structure.organisation_id}
    runs = Run.objects.filter(**owned, current=True, state__in=UNFINISHED)
    return (
        runs.exists()
        or Job.objects.filter(**owned, kind="rating", arguments__structure=structure.pk).exists()
    )


def is_stale(rating: Rating) -> bool:
    standings = Standing.objects.filter(structure=rating.structure_id)
    if standings.filter(revision__gt=rating.revision).exists():
        return True
    results = Result.objects.filter(pk__in=standings.values("result")).select_related(
        "run", "member__structure"
    )
    return bool(stale_results(rating.organisation, list(results)))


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
    return f"rating-{slugify(rating.structure.key, allow_unicode=True)[:60]}-{rating.as_of}"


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
