"""A run is three kinds of job: one splits it, one assesses each chunk, and one sums up."""

import logging
import time

from django.conf import settings
from django.db.models import F, Q
from django.utils import timezone

from assessment.member.records import Records
from assessment.member.results import CHECKS, FLAGS, RESULTS, Assessment
from assessment.member.verdict import assess_records
from inventory.db import bulk
from inventory.models import Job, Member, Priority, Run, State, Structure
from inventory.records.loading import load_records
from inventory.runs.requesting import run_finished
from inventory.runs.storing import store_chunk
from inventory.runs.tallying import refresh_tallies, verdict_counts
from workers.isolation import isolate_failures
from workers.jobs import Handler, finishing

log = logging.getLogger(__name__)


def _scope(run: Run) -> list[int]:
    members = Member.objects.filter(organisation=run.organisation_id)
    if run.structure_id:
        members = members.filter(structure=run.structure_id)
    retired = Q(retired=True, revision__lte=run.revision)
    ids = bulk.read_frame(members.exclude(retired), id="id")["id"].tolist()
    # One that still stands was retired by a run that failed.
    left = members.filter(retired, standing__isnull=False).values_list("pk", flat=True) if run.current else ()
    return sorted([*ids, *left])


def split(job: Job, run: Run) -> None:
    ids = job.arguments["members"] if "members" in job.arguments else _scope(run)
    chunks = [{"members": chunk} for chunk in bulk.batches(ids, settings.CHUNK_SIZE)]
    with finishing(job):
        Run.objects.filter(pk=run.pk).update(state=State.RUNNING, member_count=len(ids))
        if chunks:
            Job.enqueue(
                "run-chunk", run, *chunks, priority=Priority.BULK if len(chunks) > 1 else Priority.URGENT
            )
        else:
            Job.enqueue("run-end", run, priority=Priority.URGENT)


def _unassessed(records: Records, error: Exception) -> Assessment:
    results = (
        RESULTS.empty()
        .reindex(records.members.index)
        .fillna({q.name: "" for q in RESULTS.quantities if q.dtype == "object"})
    )
    statuses = dict.fromkeys(["status", *(f"{check}_status" for check in CHECKS)], "incomplete")
    note = f"The assessment of this member stopped with an error ({type(error).__name__})."
    return Assessment(results.assign(**statuses, notes=note), FLAGS.empty())


def _assess(records: Records, run: Run) -> Assessment:
    parts = isolate_failures(records, lambda some: assess_records(some, run.as_of), _unassessed)
    return Assessment.joined(list(parts))


def assess_chunk(job: Job, run: Run) -> None:
    ids, started = job.arguments["members"], time.monotonic()
    records = load_records(run.organisation_id, ids, run.revision)
    loaded = time.monotonic()
    assessment = _assess(records, run)
    assessed = time.monotonic()
    with finishing(job):
        store_chunk(run, ids, records, assessment)
        _count_off(run, members_done=len(ids), **verdict_counts(assessment.results))
    stages = {"load": loaded - started, "assess": assessed - loaded, "store": time.monotonic() - assessed}
    log.info("stored", extra={"fields": {"stages": {name: round(t, 3) for name, t in stages.items()}}})


def _count_off(run: Run, **counts: int) -> None:
    Run.objects.filter(pk=run.pk).update(**{name: F(name) + count for name, count in counts.items()})
    run.refresh_from_db()
    if run.members_done == run.member_count:
        Job.enqueue("run-end", run, priority=Priority.URGENT)


def _structures_of(run: Run) -> list[int]:
    if run.structure_id:
        return [run.structure_id]
    if run.trigger != Run.Trigger.CHANGE:
        return sorted(Structure.objects.filter(organisation=run.organisation_id).values_list("pk", flat=True))
    assessed = Member.objects.filter(results__run=run)
    retired = Member.objects.filter(organisation=run.organisation_id, revision=run.revision, retired=True)
    return sorted(
        {
            pk
            for members in (assessed, retired)
            for pk in members.values_list("structure", flat=True).distinct()
        }
    )


def _close(run: Run) -> None:
    state = State.FAILED if run.error else State.DONE
    Run.objects.filter(pk=run.pk).update(state=state, error=run.error, finished_at=timezone.now())
    run.refresh_from_db()
    run_finished.send(Run, run=run)


def end(job: Job, run: Run) -> None:
    structures = _structures_of(run)
    with finishing(job):
        if run.current:
            refresh_tallies(run.organisation, structures)
        _close(run)


def fail(job: Job, run: Run) -> None:
    run.error = job.error
    _close(run)


def fail_chunk(job: Job, run: Run) -> None:
    """Records that a chunk failed. The other chunks still finish, and the run then ends as failed."""
    Run.objects.filter(pk=run.pk).update(error=f"Some members were not assessed: {job.error}")
    _count_off(run, members_done=len(job.arguments["members"]))


HANDLERS = {
    "run": Handler(Run, split, fail),
    "run-chunk": Handler(Run, assess_chunk, fail_chunk),
    "run-end": Handler(Run, end, fail),
}
