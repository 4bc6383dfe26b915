"""The ranked lists and the planned repairs as CSV files, which say when they are out of date."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import pandas as pd
from django.db.models import F
from django.http import FileResponse

from assessment.forecast.plan import BY_YEAR
from assessment.forecast.simulation import LEVELS
from inventory.forecasts.outlook import forecast_lag, plan_lag
from inventory.forecasts.showing import STALENESS, stale_forecasts
from inventory.models import Organisation
from inventory.models.forecasts import Plan
from inventory.system.downloads import table_download

_NAMES = {"structure": "member__structure__key", "member": "member__key"}
_COLUMNS = {
    "repair": ("status", "basis", "utilisation", *LEVELS, "as_of", "notes"),
    "inspect": ("status", "basis", "doubt", "doubt_removed", "measure", "inspect_by", "as_of", "notes"),
}
_PART = 5000
_YES = {True: "yes", False: ""}


def _parts(
    rows: Any, columns: Sequence[str], others: Sequence[str] = ()
) -> Iterator[tuple[pd.DataFrame, list[Any]]]:
    """Yields frames of the names and columns, each with its tuples of `others`. The first may be empty."""
    header = [*_NAMES, *columns]
    found = rows.values_list(*_NAMES.values(), *columns, *others).iterator()
    while True:
        part = list(islice(found, _PART))
        yield (
            pd.DataFrame([row[: len(header)] for row in part], columns=header),
            [row[len(header) :] for row in part],
        )
        if len(part) < _PART:
            return


def _download(name: str, frames: Iterator[pd.DataFrame], out_of_date: bool) -> FileResponse:
    # No row can say that a member is missing, so the file's name does.
    return table_download(name + "-out-of-date" * out_of_date, frames, "csv")


def list_download(organisation: Organisation, name: str, forecasts: Any) -> FileResponse:
    plan = Plan.objects.filter(organisation=organisation).first() if name == "repair" else None
    forecasts = forecasts.annotate(
        planned_year=F("member__planned_repair__year"), unchecked=F("member__standing__result__unchecked")
    )

    def frames() -> Iterator[pd.DataFrame]:
        columns = (*_COLUMNS[name], *["planned_year"] * bool(plan), "unchecked")
        for number, (frame, rows) in enumerate(_parts(forecasts, columns, STALENESS)):
            ids = stale_forecasts(organisation, rows)
            stale = pd.Series([pk in ids for pk, *_ in rows], dtype=bool)
            if plan:
                due = frame["year_50"].astype(float) <= plan.last_year
                frame["unfunded"] = (due & frame["planned_year"].isna()).map(_YES)
            yield frame.assign(
                status=frame["status"].mask(stale, "out of date"),
                rank=frame.index + number * _PART + 1,
                out_of_date=stale.map(_YES),
            )

    return _download(f"to-{name}", frames(), any(plan_lag(plan) if plan else forecast_lag(organisation)))


def plan_download(plan: Plan | None, repairs: Any) -> FileResponse:
    behind = any(plan_lag(plan))
    frames = (frame.assign(out_of_date="yes" * behind) for frame, _ in _parts(repairs, ("year", "cost")))
    return _download("planned-repairs", frames, behind)


def years_download(plan: Plan | None) -> FileResponse:
    behind = any(plan_lag(plan))
    frame = pd.DataFrame(plan.years if plan else [], columns=BY_YEAR).assign(out_of_date="yes" * behind)
    return _download("plan", iter([frame]), behind)
