"""How many members are expected to be below code in each year, read from the stored sums."""

import datetime
from dataclasses import dataclass

from django.conf import settings

from inventory.models import Organisation, Run, Structure, Tally
from inventory.models.base import UNFINISHED
from inventory.models.forecasts import HORIZON, WHOLE, ForecastRun, ForecastSum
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
    """Of the oldest forecast in the sum."""
    pending: bool
    """A forecast is under way somewhere in the organisation, so these figures may change."""
    stale: bool
    """Some of the organisation's results have changed, and no forecast of them is on its way."""


def is_pending(organisation: Organisation) -> bool:
    if ForecastRun.objects.filter(organisation=organisation, state__in=UNFINISHED).exists():
        return True
    runs = Run.objects.filter(organisation=organisation, current=True, state__in=UNFINISHED)
    return bool(settings.AUTO_FORECAST and runs.exists())


def expected_below_code(organisation: Organisation, structure: Structure | None = None) -> Outlook:
    """Of the portfolio or one structure. It reads no member's row."""
    sums = ForecastSum.objects.filter(organisation=organisation)
    whole = sums.filter(structure=None).first() or ForecastSum()
    if structure:
        found = sums.filter(structure=structure).first() or ForecastSum()
        tally = Tally.objects.filter(organisation=organisation, structure=structure).first()
        assessed = tally.assessed if tally else 0
    else:
        found, assessed = whole, sum(portfolio_counts(organisation).values())
    count = sum(found.dates.values())
    as_of = datetime.date.fromisoformat(min(found.dates)) if count else None
    years = list(range(organisation.today().year, as_of.year + HORIZON + 1)) if as_of else []
    onsets = [(int(year), parts) for year, parts in found.onsets.items()]
    return Outlook(
        years,
        [sum(parts for onset, parts in onsets if onset <= year) / WHOLE for year in years],
        count,
        found.from_priors,
        max(assessed - count, 0),
        as_of,
        is_pending(organisation),
        bool(count and whole.outdated_at),
    )
