"""The ranked lists and the planned repairs as CSV files, which say when they are out of date."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import pandas as pd
from django.http import FileResponse

from assessment.forecast.simulation import LEVELS
from inventory.forecasts.outlook import forecast_lag, plan_lag
from inventory.forecasts.showing import STALENESS, stale_forecasts
from inventory.importing.downloads import table_download
from inventory.models import Organisation
from inventory.models.forecasts import Plan

_NAMES = {"structure": "member__structure__key", "member": "member__key"}
_COLUMNS = {
    "repair": ("status", "basis", "utilisation", *LEVELS, "as_of", "notes"),
    "inspect": ("status", "basis", "doubt", "doubt_removed", "measure", "inspect_by", "as_of", "notes"),
}
_PART = 5000


def _parts(
    rows: Any, columns: Sequence[str], others: Sequence[str] = ()
) -> Iterator[tuple[pd.DataFrame, list[Any]]]:
    """Frames of the names and columns, each with its tuples of `others`. The first may be empty."""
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
    def frames() -> Iterator[pd.DataFrame]:
        for frame, rows in _parts(forecasts, _COLUMNS[name], STALENESS):
            ids = stale_forecasts(organisation, rows)
            stale = pd.Series([pk in ids for pk, *_ in rows], dtype=bool)
            yield frame.assign(
                status=frame["status"].mask(stale, "out of date"),
                out_of_date=stale.map({True: "yes", False: ""}),
            )

    return _download(f"to-{name}", frames(), any(forecast_lag(organisation)))


def plan_download(plan: Plan | None, repairs: Any) -> FileResponse:
    behind = any(plan_lag(plan))
    frames = (frame.assign(out_of_date="yes" * behind) for frame, _ in _parts(repairs, ("year", "cost")))
    return _download("planned-repairs", frames, behind)
