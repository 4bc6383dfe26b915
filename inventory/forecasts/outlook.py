"""How many members are expected to be below code in each year, read from the stored sums."""

import datetime
from dataclasses import dataclass
from typing import NamedTuple

from django.conf import settings

from inventory.models import Organisation, Structure, Tally
from inventory.models.base import UNFINISHED
from inventory.models.forecasts import HORIZON, WHOLE, ForecastRun, ForecastSum, Plan
from inventory.runs.backlog import has_backlog, reassessing
from inventory.runs.tallying import portfolio_counts


@dataclass(frozen=True)
class Outlook:
    years: list[int]
    """From this year on. Empty if no member has a forecast."""
    expected: list[float]
    """Members below code by the end of each year if nothing is repaired, among those that are forecast."""
    forecast: int
    from_priors: int
    """Those of `forecast` whose section loss has not been measured."""
    not_forecast: int
    """Assessed members that lack an input, or that no forecast has reached yet."""
    as_of: datetime.date | None
    """The date of the oldest forecast in the sum."""
    pending: bool
    """A forecast is under way somewhere in the organisation, so these figures may change."""
    stale: bool
    """Some of the organisation's records or results have changed, and no forecast of them is on its way."""
    failing: int = 0
    """The members that are below code today."""


class Lag(NamedTuple):
    """How the forecast, or the plan that rests on it, is behind the records."""

    pending: bool
    """It is being worked out again."""
    stale: bool
    """It is out of date, and will stay so until the whole portfolio is next reassessed or forecast."""


def is_pending(organisation: Organisation) -> bool:
    if ForecastRun.objects.filter(organisation=organisation, state__in=UNFINISHED).exists():
        return True
    return bool(settings.AUTO_FORECAST and reassessing(organisation))


def forecast_lag(organisation: Organisation) -> Lag:
    outdated = ForecastSum.objects.filter(organisation=organisation, structure=None).exclude(outdated_at=None)
    unfollowed = not settings.AUTO_FORECAST and reassessing(organisation)
    return Lag(is_pending(organisation), unfollowed or outdated.exists() or has_backlog(organisation))


def plan_lag(plan: Plan | None, of_forecast: Lag | None = None) -> Lag:
    """Tells whether a new plan is pending, and whether this one is stale.

    Pass the organisation's `forecast_lag` as `of_forecast` if it is at hand.
    """
    if not plan:
        return Lag(False, False)
    pending, stale = of_forecast or forecast_lag(plan.organisation)
    return Lag(pending or plan.pending, stale or bool(plan.error))


def expected_below_code(organisation: Organisation, structure: Structure | None = None) -> Outlook:
    """Gives the number of members expected below code, in the portfolio or one structure.

    It reads only the stored sums, and no member's row.
    """
    # Asked first, so that a forecast that ends meanwhile cannot vouch for the older sums.
    pending, stale = forecast_lag(organisation)
    found = (
        ForecastSum.objects.filter(organisation=organisation, structure=structure).first() or ForecastSum()
    )
    if structure:
        tally = Tally.objects.filter(organisation=organisation, structure=structure).first()
        assessed, failing = (tally.assessed, tally.failing) if tally else (0, 0)
    else:
        counts = portfolio_counts(organisation)
        assessed, failing = sum(counts.values()), counts["failing"]
    count = sum(found.dates.values())
    as_of = datetime.date.fromisoformat(min(found.dates)) if count else None
    # A schedule in a zone further east may have assessed for a year that has not begun here.
    first = max([organisation.today().year, *(int(day[:4]) for day in found.dates)])
    years = list(range(first, as_of.year + HORIZON + 1)) if as_of else []
    onsets = [(int(year), parts) for year, parts in found.onsets.items()]
    return Outlook(
        years,
        [sum(parts for onset, parts in onsets if onset <= year) / WHOLE for year in years],
        count,
        found.from_priors,
        max(assessed - count, 0),
        as_of,
        pending,
        bool(count or assessed) and stale,
        failing,
    )
