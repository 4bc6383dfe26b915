"""Which repairs a yearly budget buys, and how many members are then below code, against doing nothing."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from assessment.forecast.decisions import ranked, repair_order
from assessment.forecast.outlook import Forecast
from assessment.member.records import OWNER, Records
from assessment.units import Array

PLAN_YEARS = 30
EARLIEST = 5
"""A repair may come so many years before it is due."""
UNFUNDED = -1
MONEY = (0.01, 1e15)
"""The range of a budget or a cost."""
BY_YEAR = ("year", "repairs", "cost", "below_code_with_plan", "below_code_doing_nothing", "spent")


@dataclass(frozen=True)
class Budget:
    """In any one currency, at today's prices."""

    yearly: float
    repair_cost: float
    """Of one member."""
    costs: Mapping[str, float] = field(default_factory=dict)
    """By kind of member, where it is not `repair_cost`."""

    def cost_of(self, kinds: pd.Series) -> Array:
        return np.asarray(kinds.map(dict(self.costs)).astype(float).fillna(self.repair_cost))


def spent_by(as_of: datetime.date, records: Records, budget: Budget) -> float:
    """On the repairs that are recorded in that year, up to that day."""
    done = records.repairs["date"].between(pd.Timestamp(as_of.year, 1, 1), pd.Timestamp(as_of))
    return float(budget.cost_of(records.members["kind"][records.repairs[OWNER][done]]).sum())


def schedule(due: Array, costs: Array, yearly: float, count: int, spent: float = 0) -> Array:
    """The year of each repair, counted from 0 as `due` is, or UNFUNDED.

    Each in turn takes its own year, or the nearest earlier one with money left, or the first later one.
    `spent` is gone from the first year's money.
    """
    # The allowance lets costs such as 0.1 and 0.2 fill a budget of 0.3.
    left = [yearly * (1 + 1e-12) - spent * (year == 0) for year in range(count)]
    chosen = np.full(len(due), UNFUNDED)
    choices = [
        [*range(year, max(year - EARLIEST, 0) - 1, -1), *range(year + 1, count)] for year in range(count)
    ]
    refused = [np.inf] * count
    for position, (year, cost) in enumerate(zip(np.maximum(due, 0).tolist(), costs.tolist(), strict=True)):
        if cost < refused[year]:
            found = next((each for each in choices[year] if left[each] >= cost), None)
            if found is None:
                refused[year] = cost
            else:
                left[found] -= cost
                chosen[position] = found
    return chosen


def averted(chosen: Array, below: Array, relapse: Array) -> Array:
    """By year, how many fewer of these members are expected below code for being repaired when `chosen`."""
    funded = chosen != UNFUNDED
    since = np.arange(below.shape[1]) - chosen[funded, None]
    again = np.take_along_axis(relapse[funded], np.maximum(since, 0), axis=1)
    return np.where(since >= 0, below[funded] - again, 0).sum(axis=0)


def by_year(
    years: Array, chosen: Array, costs: Array, doing_nothing: Array, saved: Array, spent: float = 0
) -> pd.DataFrame:
    funded = chosen != UNFUNDED
    return pd.DataFrame(
        {
            "year": years,
            "repairs": np.bincount(chosen[funded], minlength=len(years)),
            "cost": np.bincount(chosen[funded], costs[funded], len(years)).astype(float).round(2),
            "below_code_with_plan": np.maximum(doing_nothing - saved, 0).round(2),
            "below_code_doing_nothing": doing_nothing.round(2),
            "spent": round(spent, 2) * (np.arange(len(years)) == 0).astype(float),
        }
    )


def plan_repairs(forecast: Forecast, budget: Budget, spent: float = 0) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The plan by year; and the `planned_year` and `cost` of each member that falls due within it."""
    years, below = forecast.years[:PLAN_YEARS], forecast.below[:, 0, :PLAN_YEARS]
    rows = ranked(forecast.members, repair_order(forecast.members))
    rows = rows[rows["year_50"].le(years[-1]).fillna(False)]
    costs = budget.cost_of(rows["kind"])
    chosen = schedule(rows["year_50"].to_numpy(int) - years[0], costs, budget.yearly, len(years), spent)
    saved = averted(chosen, below[rows.index], forecast.relapse[rows.index])
    planned_year = pd.array(np.where(chosen == UNFUNDED, np.nan, years[chosen]), "Int64")
    return (
        by_year(years, chosen, costs, np.nansum(below, axis=0), saved, spent),
        pd.DataFrame({"planned_year": planned_year, "cost": costs}, rows.index),
    )
