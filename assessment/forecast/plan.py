"""Which repairs a yearly budget buys, and how many members are then below code, against doing nothing."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from assessment.forecast.decisions import ranked, repair_order
from assessment.forecast.outlook import Forecast
from assessment.inputs.repair_work import is_done, restores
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


def _priced(repairs: pd.DataFrame, kinds: pd.Series, budget: Budget) -> Array:
    """Gives each recorded repair its own cost or, if it has none, the unit cost of its member's kind."""
    return np.where(repairs["cost"].isna(), budget.cost_of(kinds), repairs["cost"])


def paid_for(repairs: pd.DataFrame, kinds: pd.Series, budget: Budget) -> float:
    """Sums the cost of those that are done. `kinds` are those of each repair's member."""
    return float(_priced(repairs, kinds, budget)[is_done(repairs)].sum())


def booked_in(repairs: pd.DataFrame, kinds: pd.Series, budget: Budget) -> pd.DataFrame:
    """Gives, by member, the `year` and `cost` of the repairs on record that are not yet done.

    One that `mends` its member takes the place of the repair that the plan would have chosen.
    """
    adds_bars = (repairs["method"] == "added-bars") | (repairs["added_bar_count"] > 0)
    columns = {
        "year": repairs["date"].dt.year.to_numpy(int),
        "cost": _priced(repairs, kinds, budget),
        "mends": restores(repairs) | adds_bars.to_numpy(),
    }
    return pd.DataFrame(columns, repairs[OWNER].to_numpy(int))[~is_done(repairs)]


def spent_by(as_of: datetime.date, records: Records, budget: Budget) -> float:
    """On the repairs that are done in that year, up to that day."""
    repairs = records.repairs
    repairs = repairs[repairs["date"].between(pd.Timestamp(as_of.year, 1, 1), pd.Timestamp(as_of))]
    return paid_for(repairs, records.members["kind"][repairs[OWNER]], budget)


def booked_by(records: Records, budget: Budget) -> pd.DataFrame:
    """Gives `booked_in` for some records, by the members' positions, as a forecast indexes them."""
    repairs = records.repairs.assign(**{OWNER: records.positions(records.repairs)})
    return booked_in(repairs, records.members["kind"].iloc[repairs[OWNER]], budget)


def schedule(
    due: Array, costs: Array, yearly: float, count: int, spent: float = 0, booked: Array | None = None
) -> Array:
    """The year of each repair, counted from 0 as `due` is, or UNFUNDED.

    Each in turn takes its own year, or the nearest earlier one with money left, or the first later one.
    `spent` is gone from the first year's money, and `booked` from each year's.
    """
    # The allowance lets costs such as 0.1 and 0.2 fill a budget of 0.3.
    left = [yearly * (1 + 1e-12) - spent * (year == 0) for year in range(count)]
    if booked is not None:
        left = (np.array(left) - booked).tolist()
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


def allot(
    due: pd.Series, costs: Array, years: Array, yearly: float, spent: float, booked: pd.DataFrame | None
) -> pd.DataFrame:
    """Lists by member every repair, with its `chosen` year as `schedule` counts it, and its `cost`.

    A booked repair keeps its year whatever the budget, or takes the first if it is overdue. `mends` marks
    at most one repair of each member.
    """
    first, count = years[:1].sum(), len(years)
    if booked is None:
        booked = pd.DataFrame({"year": 0, "cost": 0.0, "mends": True}, due.index[:0])
    booked = booked.assign(chosen=(booked["year"] - first).clip(lower=0)).sort_values("chosen")
    booked = booked[booked["chosen"] < count].drop(columns="year")
    free = ~due.index.isin(booked.index[booked["mends"]])
    taken = np.bincount(booked["chosen"], booked["cost"], count)
    chosen = schedule(due[free].to_numpy(int) - first, costs[free], yearly, count, spent, taken)
    others = pd.DataFrame({"cost": costs[free], "mends": True, "chosen": chosen}, due.index[free])
    repairs = pd.concat([booked, others]).sort_values("mends", ascending=False, kind="stable")
    return repairs.assign(mends=repairs["mends"] & ~repairs.index.duplicated())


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


def plan_repairs(
    forecast: Forecast, budget: Budget, spent: float = 0, booked: pd.DataFrame | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The plan by year; and the `planned_year` and `cost` of each member that is booked or falls due."""
    years, below = forecast.years[:PLAN_YEARS], np.nan_to_num(forecast.below[:, 0, :PLAN_YEARS])
    rows = ranked(forecast.members, repair_order(forecast.members))
    rows = rows[rows["year_50"].le(years[-1]).fillna(False)]
    repairs = allot(rows["year_50"], budget.cost_of(rows["kind"]), years, budget.yearly, spent, booked)
    mending, each = repairs[repairs["mends"]], repairs[~repairs.index.duplicated()]
    saved = averted(mending["chosen"].to_numpy(), below[mending.index], forecast.relapse[mending.index])
    planned_year = pd.array(np.where(each["chosen"] == UNFUNDED, np.nan, years[each["chosen"]]), "Int64")
    chosen, costs = repairs["chosen"].to_numpy(), repairs["cost"].to_numpy()
    return (
        by_year(years, chosen, costs, below.sum(axis=0), saved, spent),
        pd.DataFrame({"planned_year": planned_year, "cost": each["cost"]}, each.index),
    )
