"""Works out an organisation's plan from its stored forecasts, and stores what has changed."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.forecast.decisions import UNLISTED, ranked
from assessment.forecast.plan import PLAN_YEARS, UNFUNDED, Budget, averted, by_year, schedule
from assessment.units import Array
from inventory.db import bulk
from inventory.forecasts.outlook import expected_below_code
from inventory.forecasts.packing import unpacked
from inventory.models import Repair
from inventory.models.forecasts import HORIZON, WHOLE, MemberForecast, Plan, PlannedRepair


class Worked(NamedTuple):
    years: pd.DataFrame
    repairs: pd.DataFrame
    unfunded: int


def _averted(chosen: pd.Series, years: Array) -> Array:
    """Gives, by year, how many members the repairs keep within code. `chosen` is indexed by member id."""
    saved = np.zeros(len(years))
    for ids in bulk.batches(chosen.index.sort_values().tolist()):
        rows = bulk.read_frame(
            MemberForecast.objects.filter(bulk.among("pk", ids)), id="pk", day="as_of", curves="curves"
        )
        below, relapse = unpacked(rows["curves"].tolist())
        first = pd.to_datetime(rows["day"]).dt.year.to_numpy(int)
        below = np.take_along_axis(below, np.clip(years - first[:, None], 0, HORIZON), axis=1)
        saved += averted(chosen[rows["id"]].to_numpy(), below, relapse) / WHOLE
    return saved


def work_out(plan: Plan) -> Worked:
    outlook = expected_below_code(plan.organisation)
    years, doing_nothing = np.array(outlook.years[:PLAN_YEARS], int), np.array(outlook.expected[:PLAN_YEARS])
    listed = MemberForecast.objects.filter(
        organisation=plan.organisation_id, repair_order__lt=UNLISTED, year_50__lte=years.max(initial=0)
    )
    names = {"structure": "structure__key", "member": "member__key"}
    rows = bulk.read_frame(
        listed, (), member_id="pk", kind="kind", due="year_50", order="repair_order", **names
    )
    rows = ranked(rows, rows["order"].to_numpy(float))
    budget = Budget(plan.budget, plan.repair_cost, plan.costs)
    costs, first = budget.cost_of(rows["kind"]), years[:1].sum()
    done = Repair.objects.filter(
        organisation=plan.organisation_id, retired_in=None, member__retired=False, date__year=max(first, 1)
    )
    spent = float(budget.cost_of(bulk.read_frame(done, kind="member__kind")["kind"]).sum())
    chosen = schedule(rows["due"].to_numpy(int) - first, costs, plan.budget, len(years), spent)
    funded = chosen != UNFUNDED
    ids = rows["member_id"].to_numpy(int)[funded]
    return Worked(
        by_year(years, chosen, costs, doing_nothing, _averted(pd.Series(chosen[funded], ids), years), spent),
        pd.DataFrame({"member_id": ids, "year": first + chosen[funded], "cost": costs[funded]}),
        int((~funded).sum()),
    )


def store_plan(plan: Plan, worked: Worked) -> None:
    """Stores a plan, inside the caller's transaction.

    `plan` is as it was read before the work, so that an outdated answer is dropped.
    """
    if not Plan.objects.filter(pk=plan.pk, answered__lt=plan.asked).update(
        answered=plan.asked, years=worked.years.to_dict("records"), unfunded=worked.unfunded, error=""
    ):
        return
    stored = PlannedRepair.objects.filter(organisation=plan.organisation_id)
    old = bulk.read_frame(stored, member_id="pk", year="year", cost="cost").astype(worked.repairs.dtypes)
    both = old.merge(worked.repairs, "outer", indicator="side")
    for ids in bulk.batches(both["member_id"][both["side"] == "left_only"].tolist()):
        PlannedRepair.objects.filter(pk__in=ids).delete()
    new = both[both["side"] == "right_only"].drop(columns="side")
    bulk.insert_frame(PlannedRepair, new.assign(organisation_id=plan.organisation_id))
