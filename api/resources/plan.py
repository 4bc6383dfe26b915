"""`plan/` and `planned-repairs/`."""

from typing import Any

from django.db.models import Value
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response
from rest_framework.views import APIView

from api.base import Resource, member_names, routes, valid_body
from api.filters import ByMember, id_filter
from api.revisions import RevisionField, Tagged, merged
from assessment.forecast.plan import MONEY, Budget
from assessment.inputs.members import MEMBERS
from inventory.forecasts.outlook import plan_lag
from inventory.forecasts.requesting import set_budget
from inventory.models import Role
from inventory.models.forecasts import Plan, PlannedRepair
from inventory.records.revisions import held

_KINDS = MEMBERS["kind"].choices


def _amounts(budget: float | None, repair_cost: float | None, costs: dict[str, float]) -> dict[str, Any]:
    return {"budget": budget, "repair_cost": repair_cost} | {kind: costs.get(kind) for kind in _KINDS}


def _stored_amounts(plan: Plan) -> dict[str, Any]:
    return _amounts(plan.budget, plan.repair_cost, plan.costs)


class _Amount(serializers.FloatField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=MONEY[0], max_value=MONEY[1], **options)

    def to_internal_value(self, data: Any) -> float:
        amount = super().to_internal_value(data)
        # NaN passes any range, and true would be read as 1.
        if amount != amount or isinstance(data, bool):
            self.fail("invalid")
        return amount


class BudgetSerializer(serializers.Serializer):
    budget = _Amount(help_text="A year, in your own currency at today's prices.")
    repair_cost = _Amount(help_text="Of one member.")
    costs = serializers.DictField(
        child=_Amount(), default=dict, help_text=f"In place of repair_cost, by kind: {', '.join(_KINDS)}."
    )

    def validate_costs(self, costs: dict[str, float]) -> dict[str, float]:
        if unknown := [kind for kind in costs if kind not in _KINDS]:
            raise serializers.ValidationError(f"{unknown[0]!r} is not one of {', '.join(_KINDS)}")
        return costs


class PlanYear(serializers.Serializer):
    year = serializers.IntegerField()
    repairs = serializers.IntegerField()
    cost = serializers.FloatField()
    below_code_with_plan = serializers.FloatField()
    below_code_doing_nothing = serializers.FloatField()
    spent = serializers.FloatField(
        default=0, help_text="On the repairs recorded in that year, beside `cost`."
    )


class PlanSerializer(serializers.Serializer):
    budget = serializers.FloatField(allow_null=True, help_text="Null until one is set.")
    repair_cost = serializers.FloatField(allow_null=True)
    costs = serializers.DictField(child=serializers.FloatField())
    pending = serializers.BooleanField(
        source="lag.pending", help_text="It, or its forecast, is being worked out, so `years` may change."
    )
    stale = serializers.BooleanField(
        source="lag.stale", help_text="It is out of date, and no forecast is on its way to mend that."
    )
    error = serializers.CharField(allow_blank=True)
    unfunded = serializers.IntegerField(help_text="Repairs that fall due and that the budget does not cover.")
    years = PlanYear(many=True)
    revision = RevisionField(_stored_amounts, numbered=False)


class PlanView(Tagged, APIView):
    write_role = Role.ENGINEER

    @extend_schema(responses=PlanSerializer)
    def get(self, request: Any) -> Response:
        """Gives the budget, and what it buys each year compared with doing nothing."""
        stored = Plan.objects.restrict(request.auth).first()
        shown: Any = stored or Plan()
        shown.lag = plan_lag(stored)
        return Response(PlanSerializer(shown).data)

    @extend_schema(request=BudgetSerializer, responses=PlanSerializer)
    def put(self, request: Any) -> Response:
        """Sets the budget and unit costs. Poll until `pending` is false."""
        # What a GET gave can be sent back with changes.
        sent = _amounts(**valid_body(request, BudgetSerializer, ignoring=list(PlanSerializer().fields)))
        with held(request.auth.organisation):
            amounts = _stored_amounts(Plan.objects.restrict(request.auth).first() or Plan())
            amounts |= merged(request, 0, sent, amounts)
            costs = {kind: amounts[kind] for kind in _KINDS if amounts[kind] is not None}
            budget = Budget(amounts["budget"], amounts["repair_cost"], costs)
            set_budget(request.auth.organisation, request.user, budget)
            return self.get(request)


class _PlannedFilter(ByMember):
    year = id_filter("year")


class PlannedRepairs(Resource):
    """The repairs of the plan, by year."""

    queryset = PlannedRepair.objects.prefetch_related("member__structure").order_by("year", "pk")
    serializer_class = type(
        "PlannedRepair",
        (serializers.Serializer,),
        {
            "id": serializers.IntegerField(source="pk", help_text="The same as member_id."),
            **member_names(),
            "year": serializers.IntegerField(),
            "cost": serializers.FloatField(),
            "stale": serializers.BooleanField(help_text="The plan is pending or stale."),
        },
    )
    filterset_class = _PlannedFilter

    def get_queryset(self) -> Any:
        rows = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return rows
        return rows.annotate(stale=Value(any(plan_lag(Plan.objects.restrict(self.caller).first()))))


urlpatterns = [
    *routes(**{"planned-repairs": PlannedRepairs}),
    path("plan/", PlanView.as_view(), name="plan-list"),
]
