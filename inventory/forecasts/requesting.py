"""Asking for a forecast, and for a plan."""

from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone

from assessment.forecast.plan import Budget
from assessment.member.status import NOT_APPLICABLE
from inventory.forecasts.storing import drop_forecasts, mark_outdated
from inventory.models import Job, Member, Organisation, Priority, Run, Structure
from inventory.models.forecasts import ForecastRun, Plan


@transaction.atomic
def request_forecast(
    organisation: Organisation,
    user: Any = None,
    *,
    structure: Structure | None = None,
    run: Run | None = None,
) -> ForecastRun:
    """Asks for forecasts of the members whose forecast is older than their result.

    It covers one structure, one run or the whole portfolio.
    """
    made: ForecastRun = ForecastRun.objects.create(
        organisation=organisation, requested_by=user, structure=structure, run=run
    )
    Job.enqueue("forecast", made, priority=Priority.LOW)
    return made


def request_plan(organisation_id: int) -> None:
    """Asks for a new plan if there is a budget. Call it in the transaction that changes the plan's inputs."""
    plans = Plan.objects.filter(organisation=organisation_id)
    if plans.update(asked=F("asked") + 1, error=""):
        Job.enqueue("plan", plans.get(), priority=Priority.LOW)


@transaction.atomic
def set_budget(organisation: Organisation, user: Any, budget: Budget) -> None:
    values = {"budget": budget.yearly, "repair_cost": budget.repair_cost, "costs": dict(budget.costs)}
    Plan.objects.update_or_create(
        organisation=organisation, defaults=values | {"set_by": user, "set_at": timezone.now()}
    )
    request_plan(organisation.pk)


def follow_run(run: Run) -> None:
    """Keeps the forecasts in step with a run. It is called inside the transaction that ends the run."""
    if not run.current:
        return
    members = Member.objects.filter(organisation=run.organisation_id, forecast__isnull=False)
    if run.trigger == Run.Trigger.CHANGE:
        members = members.filter(revision=run.revision)
    unchecked = members.filter(Q(retired=True) | Q(standing__severity=NOT_APPLICABLE))
    if unchecked.exists():
        drop_forecasts(run.organisation_id, unchecked)
        request_plan(run.organisation_id)
    if not run.results.exists():
        return
    if settings.AUTO_FORECAST:
        request_forecast(run.organisation, run=run)
    else:
        mark_outdated(run.organisation_id)
