"""A forecast as rows of the database, and its curves back again."""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.forecast.decisions import inspection_order, repair_order
from assessment.forecast.outlook import CHECKS, NO_FORECAST, TODAY, Forecast
from assessment.forecast.simulation import LEVELS
from assessment.member.records import Records
from assessment.units import Array, Percent
from inventory.models.forecasts import HORIZON, WHOLE, MemberForecast

_TYPE, _UNKNOWN, _YEARS = "<u2", 0xFFFF, HORIZON + 1
_FACTS = (
    "kind", "status", "basis", "utilisation", *LEVELS, "failing_loss_pct", "doubt", "doubt_removed",
    "measure", "inspect_by", "notes", "messages",
)  # fmt: skip


class Curves(NamedTuple):
    years: Array
    below: Array
    """By each of the forecast's own checks and year; NaN where there is no forecast."""
    losses: Percent
    """By each of LEVELS and year."""


def _parts(shares: Array) -> Array:
    return np.where(np.isnan(shares), _UNKNOWN, np.rint(shares * WHOLE)).astype(_TYPE)


def _blobs(below: Array, losses: Percent, relapse: Array) -> dict[str, list[bytes]]:
    curves = _parts(np.stack([below[:, 0], relapse], axis=1))
    detail = _parts(np.concatenate([below[:, 1:], losses / 100], axis=1))
    return {
        "curves": [each.tobytes() for each in curves],
        "detail": [zlib.compress(each.tobytes()) for each in detail],
    }


def packed(forecast: Forecast, records: Records) -> pd.DataFrame:
    """Turns a forecast into rows of the database, indexed by the members' ids."""
    members = forecast.members
    rows = members[list(_FACTS)].astype(dict.fromkeys((*LEVELS, "inspect_by"), float))
    return rows.assign(
        repair_order=repair_order(members),
        inspect_order=inspection_order(members),
        check_names=" ".join(CHECKS),
        check_statuses=[" ".join(each) for each in forecast.status],
        **_blobs(forecast.below, forecast.losses, forecast.relapse),
    ).set_axis(records.members.index)


def unforecast(records: Records, year: int, status: str, note: str) -> pd.DataFrame:
    """Makes the row of a member whose forecast could not be made. If it fails today, it still counts."""
    failing = status == "fail"
    below = np.full((1, len(CHECKS), _YEARS), np.nan)
    below[:, 0] = 1 if failing else np.nan
    members = pd.DataFrame(np.nan, [0], list(_FACTS)).assign(
        kind=records.members["kind"].iloc[0],
        status=status,
        basis=TODAY if failing else NO_FORECAST,
        measure="",
        notes=note,
        messages="",
        chance=np.nan,
        contradicted=False,
        **dict.fromkeys(LEVELS, year if failing else np.nan),
    )
    statuses = np.array([[status, *["n/a"] * (len(CHECKS) - 1)]])
    losses, years = np.full((1, len(LEVELS), _YEARS), np.nan), year + np.arange(_YEARS)
    return packed(Forecast(members, members, years, statuses, below, losses, np.zeros((1, _YEARS))), records)


def unpacked(curves: Sequence[bytes]) -> tuple[Array, Array]:
    """Gives the probabilities of being below code and of relapse, by member and year.

    They are in parts of WHOLE, and 0 where there is no forecast.
    """
    parts = np.frombuffer(b"".join(curves), _TYPE).reshape(-1, 2, _YEARS).astype(np.int64)
    parts[parts == _UNKNOWN] = 0
    return parts[:, 0], parts[:, 1]


def curves_of(forecast: MemberForecast) -> Curves:
    blob = bytes(forecast.curves)[: 2 * _YEARS] + zlib.decompress(forecast.detail)
    parts = np.frombuffer(blob, _TYPE).reshape(-1, _YEARS)
    below, losses = np.split(np.where(parts == _UNKNOWN, np.nan, parts / WHOLE), [-len(LEVELS)])
    return Curves(forecast.as_of.year + np.arange(_YEARS), below, (100 * losses).round(2))
