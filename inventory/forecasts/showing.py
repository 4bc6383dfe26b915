"""Stored forecasts as the pages and the API show them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django.db.models import prefetch_related_objects

from assessment.forecast.decisions import UNLISTED
from assessment.forecast.outlook import first_years
from inventory.forecasts.packing import Curves
from inventory.models import Organisation
from inventory.models.forecasts import MemberForecast
from inventory.runs.staleness import LOOKUPS, stale_among, values_at

ORDERS = {"repair": "repair_order", "inspect": "inspect_order"}
STALENESS = (*LOOKUPS, "run_id", "member__standing__run_id")


def listed(forecasts: Any, name: str) -> Any:
    """Narrows a queryset to the forecasts on the list to repair or to inspect, in that list's order."""
    return forecasts.filter(**{f"{ORDERS[name]}__lt": UNLISTED}).order_by(ORDERS[name], "pk")


def stale_forecasts(organisation: Organisation, rows: Sequence[Any]) -> set[int]:
    """Gives the ids of the forecasts whose member has a newer result, or needs one.

    The rows are tuples of STALENESS.
    """
    overtaken = {pk for pk, *_, run, latest in rows if run != latest}
    return overtaken | stale_among(organisation, [row[: len(LOOKUPS)] for row in rows])


def mark_stale(organisation: Organisation, forecasts: Sequence[Any]) -> None:
    """Sets `stale` on each, and `unchecked` from its member's result."""
    prefetch_related_objects(list(forecasts), "member__structure", "member__standing__result", "run")
    assessed = [forecast for forecast in forecasts if hasattr(forecast.member, "standing")]
    stale = stale_forecasts(organisation, values_at(assessed, STALENESS))
    for forecast in forecasts:
        forecast.stale = forecast.pk in stale or not hasattr(forecast.member, "standing")
        forecast.unchecked = "" if forecast.stale else forecast.member.standing.result.unchecked


def by_check(forecast: MemberForecast, curves: Curves) -> list[dict[str, Any]]:
    """Gives the years, and any probabilities, for `any` and for each check that applies."""
    years = first_years(curves.below, curves.years)
    statuses = zip(forecast.check_names.split(), forecast.check_statuses.split(), strict=True)
    return [
        {
            "check": check,
            "status": status,
            **{name: None if np.isnan(first[row]) else int(first[row]) for name, first in years.items()},
            "probabilities": [] if np.isnan(curves.below[row, 0]) else curves.below[row].tolist(),
        }
        for row, (check, status) in enumerate(statuses)
        if status != "n/a"
    ]
