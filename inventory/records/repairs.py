"""The repairs that are on record and not yet done, and the owner's costs."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Q

from assessment.actions.costs import Costs
from assessment.forecast.plan import Budget
from assessment.inputs.inspections import REPAIRS
from assessment.inputs.repair_work import DONE
from inventory.db import bulk
from inventory.models import Member, Repair
from inventory.models.base import stored
from inventory.models.forecasts import Plan


def open_repairs(organisation_id: int) -> Any:
    on_file = Repair.objects.filter(organisation=organisation_id, retired_in=None, member__retired=False)
    return on_file.exclude(state__in=DONE)


def costs_of(organisation_id: int, member_ids: Sequence[int], revision: int) -> Costs:
    """Gives the repairs that some members had open at a revision, and today's unit costs."""
    live = Repair.objects.filter(
        bulk.among("member_id", member_ids),
        Q(retired_in=None) | Q(retired_in__gt=revision),
        added_in__lte=revision,
    )
    repairs = bulk.read_frame(live.exclude(state__in=DONE), stored(REPAIRS.quantities), owner="member_id")
    plan = Plan.objects.filter(organisation=organisation_id).first()
    if not plan:
        return Costs.of(repairs)
    members = bulk.read_frame(Member.objects.filter(bulk.among("pk", member_ids)), id="pk", kind="kind")
    unit_costs = Budget(plan.budget, plan.repair_cost, plan.costs).cost_of(members["kind"])
    return Costs.of(repairs, dict(zip(members["id"].tolist(), unit_costs.tolist(), strict=True)))
