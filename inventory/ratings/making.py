"""Rates a structure from its records, after each run that concerns it."""

from typing import Any

from django.db.models import Exists, OuterRef, Q

from assessment.capacity.outlook import outlooks
from assessment.capacity.ratings import NOT_RATED, Ratings
from assessment.capacity.summary import Summary, summaries
from assessment.capacity.wording import is_restricted
from assessment.drawings.generation import generate
from assessment.version import VERSION
from inventory.models import Job, Member, Priority, Run, Section, Structure
from inventory.models.ratings import Rating
from inventory.models.results import newer_than
from inventory.records.descriptions import descriptions_at
from inventory.records.loading import load_records

_HAS_LIVE_LOAD = Q(live_moment_knm__isnull=False) | Q(live_shear_kn__isnull=False)


def request_ratings(run: Run) -> None:
    """Asks for a rating of each structure in a run that has live loads, or had a rating."""
    if not run.current:
        return
    assessed = Member.objects.filter(results__run=run).values("structure")
    retired = Member.objects.filter(organisation=run.organisation_id, revision=run.revision, retired=True)
    structures = Structure.objects.filter(
        Q(pk__in=assessed) | Q(pk__in=retired.values("structure")),
        Exists(Rating.objects.filter(structure=OuterRef("pk")))
        | Exists(Member.objects.filter(_HAS_LIVE_LOAD, structure=OuterRef("pk")))
        | Exists(Section.objects.filter(_HAS_LIVE_LOAD, member__structure=OuterRef("pk"))),
    )
    if jobs := [{"structure": pk} for pk in structures.values_list("pk", flat=True)]:
        Job.enqueue("rating", run, *jobs, priority=Priority.NORMAL if len(jobs) == 1 else Priority.BULK)


def is_superseded(run: Run, structure_id: int) -> bool:
    return Rating.objects.filter(newer_than(run.revision, run.pk), structure=structure_id).exists()


def is_overtaken(run: Run, job: Job) -> bool:
    """Tells whether a later run has asked, as urgently, for the same rating. Each entry of a round asks."""
    later = Run.objects.filter(organisation=run.organisation_id, pk__gt=run.pk, revision__gte=run.revision)
    same = Job.objects.filter(kind=job.kind, subject__in=later.values("pk"), priority__lte=job.priority)
    return bool(same.filter(arguments__structure=job.arguments["structure"]).exists())


def current_ratings() -> Any:
    """Gives the newest rating of each structure in service."""
    newer = Rating.objects.filter(
        newer_than(OuterRef("revision"), OuterRef("run_id")), structure=OuterRef("structure")
    )
    return Rating.objects.filter(~Exists(newer), structure__retired=False).select_related("structure")


def summary_after(run: Run, structure_id: int) -> Summary | None:
    """Gives None if the structure had no member to rate at the run's revision."""
    ids = list(Member.objects.filter(structure=structure_id).values_list("pk", flat=True))
    records = load_records(run.organisation_id, ids, run.revision)
    if records.members.empty:
        return None
    generated = generate(descriptions_at(structure_id, run.revision))
    for _, column, cause in generated.faults:
        raise ValueError(f"{column}: {cause}")
    ratings = Ratings.of(records, generated.described, run.as_of)
    return next(iter(summaries(ratings, generated.described, outlooks(ratings))), None)


def _figures(summary: Summary | None) -> dict[str, Any]:
    if summary is None or summary.governing is None:
        return {"basis": NOT_RATED}
    least = summary.governing
    return {name: least[name] for name in ("factor", "as_built_factor", "vehicle", "member")} | {
        "basis": summary.basis,
        "limit": least["check"],
        "partial": summary.partial,
        "restricted": is_restricted(summary),
        "restriction_year": summary.outlook and summary.outlook["year_50"],
    }


def store_rating(run: Run, structure_id: int, summary: Summary | None, error: str = "") -> None:
    """Earlier ratings keep their figures, except one of the same day that this repeats."""
    figures = _figures(summary)
    earlier = Rating.objects.filter(structure=structure_id).exclude(newer_than(run.revision, run.pk))
    earlier.filter(as_of=run.as_of, **figures).delete()
    earlier.exclude(summary__isnull=True).update(summary=None)
    Rating.objects.create(
        organisation_id=run.organisation_id,
        structure_id=structure_id,
        run=run,
        revision=run.revision,
        as_of=run.as_of,
        engine_version=VERSION,
        summary=summary and summary.to_json(),
        error=error,
        **figures,
    )
