"""Works out an organisation's plan from its stored forecasts, and stores what has changed."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from django.db.models import Q

from assessment.forecast.decisions import UNLISTED, ranked
from assessment.forecast.plan import (
    PLAN_YEARS,
    UNFUNDED,
    Budget,
    allot,
    averted,
    booked_in,
    by_year,
    paid_for,
)
from assessment.inputs.inspections import REPAIRS
from assessment.inputs.repair_work import DONE
from assessment.units import Array
from inventory.db import bulk
from inventory.forecasts.outlook import expected_below_code
from inventory.forecasts.packing import unpacked
from inventory.models import Repair
from inventory.models.base import stored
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
        if rows.empty:
            continue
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
    first = years[:1].sum()
    on_file = Repair.objects.filter(organisation=plan.organisation_id, retired_in=None, member__retired=False)
    recorded = bulk.read_frame(
        on_file.filter(Q(date__year=max(first, 1)) | ~Q(state__in=DONE)),
        stored(REPAIRS.quantities),
        owner="member_id",
        member_kind="member__kind",
    )
    spent = paid_for(recorded, recorded["member_kind"], budget)
    booked = booked_in(recorded, recorded["member_kind"], budget)
    due = rows["due"].set_axis(rows["member_id"].to_numpy(int))
    repairs = allot(due, budget.cost_of(rows["kind"]), years, plan.budget, spent, booked)
    funded = repairs[repairs["chosen"] != UNFUNDED]
    saved = _averted(funded["chosen"][funded["mends"]], years)
    each = funded[~repairs.index.duplicated()[repairs["chosen"] != UNFUNDED]]
    return Worked(
        by_year(years, funded["chosen"].to_numpy(), funded["cost"].to_numpy(), doing_nothing, saved, spent),
        pd.DataFrame({"member_id": each.index, "year": first + each["chosen"], "cost": each["cost"]}),
        len(repairs) - len(funded),
    )


def store_plan(plan: Plan, worked: Worked) -> None:
    """Stores a plan, inside the caller's transaction.

    `plan` is as it was read before the work, so that an outdated answer is dropped.
    """
    if not Plan.objects.filter(pk=plan.pk, answered__lt=plan.asked).update(
        answered=plan.asked, years=worked.years.to_dict("records"), unfunded=worked.unfunded, error=""
    ):
        return
    planned = PlannedRepair.objects.filter(organisation=plan.organisation_id)
    old = bulk.read_frame(planned, member_id="pk", year="year", cost="cost").astype(worked.repairs.dtypes)
    both = old.merge(worked.repairs, "outer", indicator="side")
    for ids in bulk.batches(both["member_id"][both["side"] == "left_only"].tolist()):
        PlannedRepair.objects.filter(pk__in=ids).delete()
    new = both[both["side"] == "right_only"].drop(columns="side")
    bulk.insert_frame(PlannedRepair, new.assign(organisation_id=plan.organisation_id))
