"""`forecasts/`, `forecast-runs/` and `outlook/`."""

from typing import Any

import django_filters
import numpy as np
from django.db.models import prefetch_related_objects
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.response import Response
from rest_framework.views import APIView

from api.base import OfStructure, Resource, member_names, routes
from api.filters import ByMember, ByStructure, id_filter, one_of
from api.naming import Scope, structure_of
from assessment.forecast.outlook import BASES
from assessment.forecast.simulation import LEVELS
from assessment.member.status import STATUSES
from inventory.forecasts.outlook import expected_below_code
from inventory.forecasts.packing import curves_of
from inventory.forecasts.requesting import request_forecast
from inventory.forecasts.showing import ORDERS, by_check, listed, mark_stale
from inventory.models.forecasts import ForecastRun, MemberForecast


def _level_years() -> dict[str, serializers.Field]:
    return {
        name: serializers.IntegerField(
            allow_null=True,
            help_text=f"In which the probability of being below code reaches {level}. "
            "Null beyond the horizon, or with no forecast.",
        )
        for name, level in LEVELS.items()
    }


def _numbers(meaning: str) -> serializers.Field:
    return serializers.ListField(child=serializers.FloatField(), help_text=meaning)


def _years() -> serializers.Field:
    return serializers.ListField(child=serializers.IntegerField())


def _number(meaning: str) -> serializers.Field:
    return serializers.FloatField(allow_null=True, help_text=meaning)


ForecastSerializer: Any = type(
    "Forecast",
    (serializers.Serializer,),
    {
        "id": serializers.IntegerField(source="pk", help_text="The same as member_id."),
        **member_names(),
        "run": serializers.IntegerField(source="run_id", help_text="The latest run that it holds for."),
        "as_of": serializers.DateField(help_text="The date that it was made for."),
        "stale": serializers.BooleanField(help_text="The member has changed or been reassessed since."),
        "status": serializers.CharField(help_text="The verdict on as_of."),
        "unchecked": serializers.CharField(allow_blank=True, help_text="What that verdict does not cover."),
        "basis": serializers.CharField(help_text=f"What it rests on: {', '.join(BASES)}."),
        "utilisation": _number("On as_of."),
        **_level_years(),
        "failing_loss_pct": _number("The median mass loss at which a check fails."),
        "doubt": _number("4p(1 - p), for the probability p of being below code within ten years."),
        "doubt_removed": _number("By `measure`, on average."),
        "measure": serializers.CharField(allow_blank=True),
        "inspect_by": serializers.IntegerField(allow_null=True),
        "planned_year": serializers.IntegerField(
            source="member.planned_repair.year", allow_null=True, help_text="Null if not due, or not funded."
        ),
        "notes": serializers.CharField(allow_blank=True),
    },
)
_Check: Any = type(
    "CheckForecast",
    (serializers.Serializer,),
    {
        "check": serializers.CharField(),
        "status": serializers.CharField(),
        **_level_years(),
        "probabilities": _numbers("Of being below code by the end of each year. Empty with no forecast."),
    },
)


class ForecastWithCurves(ForecastSerializer):
    years = _years()
    checks = _Check(many=True)
    mass_loss_10 = _numbers("The 10 % fractile of mass loss at the end of each year, in %.")
    mass_loss_50 = _numbers("The median.")
    mass_loss_90 = _numbers("The 90 % fractile.")


class _ForecastFilter(ByMember):
    structure_path = "structure"
    structure_id = id_filter("structure_id")
    status = one_of("status", STATUSES)
    basis = one_of("basis", BASES)
    due_by = django_filters.NumberFilter(
        "year_50", "lte", min_value=0, max_value=9999, help_text="Of year_50."
    )
    to = one_of(
        "",
        ORDERS,
        method=lambda rows, _, name: listed(rows, name),
        label="Only that ranked list, in its order.",
    )


class Forecasts(Resource):
    """Each member's current forecast, the most pressing repair first."""

    queryset = MemberForecast.objects.order_by("repair_order", "pk")
    serializer_class = ForecastSerializer
    filterset_class = _ForecastFilter

    def paginate_queryset(self, queryset: Any) -> Any:
        rows = list(super().paginate_queryset(queryset.defer("curves", "detail")) or ())
        mark_stale(self.caller.organisation, rows)
        prefetch_related_objects(rows, "member__planned_repair")
        return rows

    @extend_schema(
        responses=ForecastWithCurves,
        parameters=[OpenApiParameter("member", int, "path", description="Its member_id.")],
    )
    def retrieve(self, request: Any, pk: str) -> Response:
        """Gives a member's forecast, with each check's probability and the band of mass loss by year."""
        found = self.get_object()
        mark_stale(self.caller.organisation, [found])
        curves = curves_of(found)
        found.years, found.checks = curves.years.tolist(), by_check(found, curves)
        found.mass_loss_10, found.mass_loss_50, found.mass_loss_90 = (
            each[~np.isnan(each)].tolist() for each in curves.losses
        )
        return Response(ForecastWithCurves(found).data)


class ForecastRunSerializer(OfStructure):
    class Meta:
        model = ForecastRun
        exclude = ("organisation", "requested_by")


class _RunFilter(ByStructure):
    class Meta:
        model = ForecastRun
        fields = ("state",)


class ForecastRuns(Resource):
    """Newest first. One follows each run for today by itself. Poll `state` until it is done or failed."""

    queryset = ForecastRun.objects.select_related("structure").order_by("-pk")
    serializer_class = ForecastRunSerializer
    filterset_class = _RunFilter

    @extend_schema(request=Scope, responses={201: ForecastRunSerializer})
    def create(self, request: Any) -> Response:
        """Forecasts the members whose forecast is missing or stale, in one structure or in all."""
        structure = structure_of(self.valid(Scope), self.caller)
        made = request_forecast(self.caller.organisation, request.user, structure=structure)
        return Response(ForecastRunSerializer(made).data, 201)


class OutlookSerializer(serializers.Serializer):
    years = _years()
    expected = _numbers("Members below code by the end of each year, if nothing is repaired.")
    forecast = serializers.IntegerField(help_text="The members that are counted.")
    from_priors = serializers.IntegerField(help_text="Those of them with no measured section loss.")
    not_forecast = serializers.IntegerField()
    as_of = serializers.DateField(allow_null=True, help_text="Of the oldest forecast.")
    pending = serializers.BooleanField(help_text="A forecast is under way.")
    stale = serializers.BooleanField(help_text="Records have changed, and no forecast of them is on its way.")


class Outlook(APIView):
    @extend_schema(parameters=[Scope], responses=OutlookSerializer)
    def get(self, request: Any) -> Response:
        """Gives the number of members expected below code by year, in one structure or in all."""
        scope = Scope(data=request.query_params, context={"request": request})
        scope.is_valid(raise_exception=True)
        structure = structure_of(scope.validated_data, request.auth)
        return Response(OutlookSerializer(expected_below_code(request.auth.organisation, structure)).data)


urlpatterns = [
    *routes(forecasts=Forecasts, **{"forecast-runs": ForecastRuns}),
    path("outlook/", Outlook.as_view(), name="outlook-list"),
]
