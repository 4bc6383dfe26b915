"""What to repair first, and what to inspect next. Each order is one number, for a database to index."""

import numpy as np
import pandas as pd

from assessment.forecast.outlook import NO_FORECAST, Forecast
from assessment.forecast.simulation import LEVELS
from assessment.units import Array

UNLISTED = 1e9
LEAST_DOUBT = 0.04
_AT_RISK = 0.1
_NEVER = 9999
_NAMES = ["structure", "member"]


def repair_order(members: pd.DataFrame) -> Array:
    """Members failing today, the gravest first; then by the 50 % year, the 10 % year and the utilisation."""
    even, early = (members[name].to_numpy(float, na_value=_NEVER) for name in ("year_50", "year_10"))
    used = members["utilisation"].to_numpy(float, na_value=0)
    gravity = members["criticality"].to_numpy(float) if "criticality" in members else used
    return np.select(
        [members["status"] == "fail", early < _NEVER],
        [-gravity, even * (_NEVER + 1) + early - used / 2],
        UNLISTED,
    )


def inspection_order(members: pd.DataFrame) -> Array:
    """Those with no forecast; the unmeasured, and the contradicted at risk; the rest by the doubt removed."""
    return np.select(
        [
            (members["basis"] == NO_FORECAST) & (members["status"] != "n/a"),
            (members["status"] == "incomplete") | (members["contradicted"] & (members["chance"] >= _AT_RISK)),
            (members["doubt"] >= LEAST_DOUBT) | members["contradicted"],
        ],
        [-3.0, -1 - members["chance"], -members["doubt_removed"]],
        UNLISTED,
    )


def ranked(members: pd.DataFrame, order: Array) -> pd.DataFrame:
    """The listed members in their order, keeping their index."""
    return members.assign(order=order)[order < UNLISTED].sort_values(["order", *_NAMES])


def _listed(rows: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    listed = rows[[*_NAMES, "status", "basis", *columns, "notes"]].reset_index(drop=True)
    listed.insert(0, "rank", listed.index + 1)
    return listed


def repair_list(forecast: Forecast, planned: pd.DataFrame | None = None) -> pd.DataFrame:
    """`planned` has further columns, by the index of `forecast.members`."""
    rows, columns = ranked(forecast.members, repair_order(forecast.members)), ["utilisation", *LEVELS]
    return _listed(rows, columns) if planned is None else _listed(rows.join(planned), [*columns, *planned])


def inspection_list(forecast: Forecast, year: int) -> pd.DataFrame:
    """No inspection is dated before `year`."""
    rows = ranked(forecast.members, inspection_order(forecast.members))
    rows = rows.assign(inspect_by=rows["inspect_by"].clip(lower=year))
    return _listed(rows, ["doubt", "doubt_removed", "measure", "inspect_by"])
