"""A forecast is split into short chunks, which yield to all other work. The plan follows it.

Members that have a forecast already are first sifted in bulk, and only those that have changed go on.
"""

from typing import Any

import pandas as pd
from django.conf import settings
from django.db.models import Exists, F, OuterRef
from django.dispatch import receiver
from django.utils import timezone

from assessment.forecast.outlook import NO_FORECAST, forecast_records
from assessment.member.records import Records
from assessment.member.status import NOT_APPLICABLE, STATUSES
from inventory.db import bulk
from inventory.forecasts.carrying import fingerprints
from inventory.forecasts.packing import packed, unforecast
from inventory.forecasts.planning import store_plan, work_out
from inventory.forecasts.requesting import follow_run, request_plan
from inventory.forecasts.storing import carry_forecasts, mark_caught_up, mark_outdated, store_forecasts
from inventory.models import Job, Priority, Run, Standing, State
from inventory.models.forecasts import HORIZON, ForecastRun, MemberForecast, Plan
from inventory.records.loading import load_records
from inventory.runs.requesting import run_finished
from workers.isolation import isolate_failures
from workers.jobs import Handler, finishing

CHUNK = 200
"""About two seconds of work."""


@receiver(run_finished)
def _after_run(run: Run, **_: Any) -> None:
    follow_run(run)


def _needing_forecast(**scope: Any) -> Any:
    """Gives the standings that need a forecast.

    The same result always gives the same forecast, so only a missing one is worth another try.
    """
    made = MemberForecast.objects.filter(pk=OuterRef("pk"), run=OuterRef("run")).exclude(basis=NO_FORECAST)
    return Standing.objects.filter(~Exists(made), **scope).exclude(severity=NOT_APPLICABLE)


def _close(forecast: ForecastRun) -> None:
    state = State.FAILED if forecast.error else State.DONE
    ForecastRun.objects.filter(pk=forecast.pk).update(
        state=state, error=forecast.error, finished_at=timezone.now()
    )
    request_plan(forecast.organisation_id)


def _enqueue(kind: str, forecast: ForecastRun, owed: pd.DataFrame, size: int) -> None:
    """Makes jobs of at most `size` members, from a frame of members and their runs."""
    chunks = [
        {"run": int(number), "members": ids}
        for number, members in owed.groupby("run")["member"]
        for ids in bulk.batches(sorted(members.tolist()), size)
    ]
    if chunks:
        Job.enqueue(kind, forecast, *chunks, priority=Priority.IDLE if len(chunks) > 1 else Priority.LOW)


def split(job: Job, forecast: ForecastRun) -> None:
    if run := forecast.run:
        began = run.created_at
        whole = run.state == State.DONE and not run.structure_id and run.trigger != Run.Trigger.CHANGE
        # A chunk passes over the members that have a newer result by then.
        owed = bulk.read_frame(run.results.all(), run="run_id", member="member_id")
    else:
        began, whole = timezone.now(), not forecast.structure_id
        scope = {"organisation": forecast.organisation_id} if whole else {"structure": forecast.structure_id}
        owed = bulk.read_frame(_needing_forecast(**scope), run="run_id", member="pk")
    held = MemberForecast.objects.filter(bulk.among("pk", owed["member"])).exclude(fingerprint=0)
    renewed = owed["member"].isin(bulk.read_frame(held, id="pk")["id"])
    with finishing(job):
        if whole:
            mark_caught_up(forecast.organisation_id, began)
        ForecastRun.objects.filter(pk=forecast.pk).update(state=State.RUNNING, member_count=len(owed))
        _enqueue("forecast-carry", forecast, owed[renewed], settings.CHUNK_SIZE)
        _enqueue("forecast-chunk", forecast, owed[~renewed], CHUNK)
        if owed.empty:
            _close(forecast)


def _forecast(records: Records, run: Run, severities: dict[int, int]) -> pd.DataFrame:
    def instead(one: Records, error: Exception) -> pd.DataFrame:
        note = f"The forecast of this member stopped with an error ({type(error).__name__})."
        status = STATUSES[severities[one.members.index[0]]]
        return unforecast(one, run.as_of.year, status, note).assign(fingerprint=0)

    def made(some: Records) -> pd.DataFrame:
        rows = packed(forecast_records(some, run.as_of, HORIZON), some)
        return rows.assign(fingerprint=marks[rows.index])

    marks = fingerprints(records, run)
    return pd.concat(isolate_failures(records, made, instead))


def _count_off(forecast: ForecastRun, members: int) -> None:
    ForecastRun.objects.filter(pk=forecast.pk).update(members_done=F("members_done") + members)
    forecast.refresh_from_db()
    if forecast.members_done == forecast.member_count:
        _close(forecast)


def carry_chunk(job: Job, forecast: ForecastRun) -> None:
    run, ids = Run.objects.get(pk=job.arguments["run"]), job.arguments["members"]
    marks = fingerprints(load_records(run.organisation_id, ids, run.revision), run)
    with finishing(job):
        carried = carry_forecasts(run, marks)
        changed = pd.DataFrame({"run": run.pk, "member": sorted(set(ids) - set(carried))})
        _enqueue("forecast-chunk", forecast, changed, CHUNK)
        _count_off(forecast, len(carried))


def forecast_chunk(job: Job, forecast: ForecastRun) -> None:
    run, rows = Run.objects.get(pk=job.arguments["run"]), None
    if severities := dict(
        _needing_forecast(pk__in=job.arguments["members"], run=run).values_list("pk", "severity")
    ):
        rows = _forecast(load_records(run.organisation_id, list(severities), run.revision), run, severities)
    with finishing(job):
        if rows is not None:
            store_forecasts(run, rows)
        _count_off(forecast, len(job.arguments["members"]))


def fail(job: Job, forecast: ForecastRun) -> None:
    mark_outdated(forecast.organisation_id)
    forecast.error = job.error
    _close(forecast)


def fail_chunk(job: Job, forecast: ForecastRun) -> None:
    """Records that a chunk failed. The other chunks still finish, and the forecast then ends as failed."""
    mark_outdated(forecast.organisation_id)
    ForecastRun.objects.filter(pk=forecast.pk).update(error=f"Some members were not forecast: {job.error}")
    _count_off(forecast, len(job.arguments["members"]))


def make_plan(job: Job, plan: Plan) -> None:
    """Makes the repair plan. If several requests are waiting, the first answers them all."""
    worked = work_out(plan) if plan.answered < plan.asked else None
    with finishing(job):
        if worked:
            store_plan(plan, worked)


def fail_plan(job: Job, plan: Plan) -> None:
    Plan.objects.filter(pk=plan.pk, answered__lt=F("asked")).update(error=job.error)


HANDLERS = {
    "forecast": Handler(ForecastRun, split, fail),
    "forecast-carry": Handler(ForecastRun, carry_chunk, fail_chunk),
    "forecast-chunk": Handler(ForecastRun, forecast_chunk, fail_chunk),
    "plan": Handler(Plan, make_plan, fail_plan),
}
