"""Keeps the forecasts that a later run would only repeat."""

from collections.abc import Sequence
from dataclasses import fields

import numpy as np
import pandas as pd

from assessment.member.records import OWNER, Records
from assessment.member.results import CHECKS, RESULTS
from assessment.units import Array
from assessment.version import VERSION
from inventory.db import bulk
from inventory.models import Run

_VERDICTS = [RESULTS[name] for name in ("status", *(f"{check}_status" for check in CHECKS))]
_SHOWN_DIGITS = 2


def _hashed(frame: pd.DataFrame) -> Array:
    """Hashes each row with its id. An edit that is later undone leaves only a new revision behind."""
    return np.asarray(pd.util.hash_pandas_object(frame.drop(columns="revision", errors="ignore")))


def _findings(run: Run, ids: Sequence[int]) -> pd.DataFrame:
    results = run.results.filter(bulk.among("member_id", ids))
    found = bulk.read_frame(results, [*_VERDICTS, RESULTS["utilisation"]], member="member_id")
    return found.set_index("member").round(_SHOWN_DIGITS).reindex(ids)


def fingerprints(records: Records, run: Run) -> pd.Series:
    """Gives, by member id, a number that changes with anything that calls for a new forecast.

    That is every record that the engine reads, the engine itself, the year, the verdict on each check, and
    the utilisation as the pages show it.
    """
    members = records.members
    total = _hashed(members.assign(engine=VERSION, year=run.as_of.year))
    total = total + _hashed(_findings(run, members.index.tolist()))
    for frame in (getattr(records, field.name) for field in fields(records)):
        if OWNER in frame and len(frame):
            # An entry that was dated ahead starts to count with no edit.
            counts = frame["date"] <= pd.Timestamp(run.as_of) if "date" in frame else True
            np.add.at(total, records.positions(frame), _hashed(frame.assign(counts=counts)))
    return pd.Series(total.view(np.int64), members.index)
