"""`runs/`."""

import datetime
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from api.base import OfStructure, Resource, routes
from api.filters import ByStructure
from api.naming import Scope, structure_of
from inventory.models import Run
from inventory.runs.requesting import request_run


class RunSerializer(OfStructure):
    class Meta:
        model = Run
        exclude = ("organisation", "requested_by")


class RunOrder(Scope):
    as_of = serializers.DateField(
        required=False,
        allow_null=True,
        help_text="Default: today. A run for another day leaves current results and flags alone.",
        validators=[
            MinValueValidator(datetime.date(1900, 1, 1)),
            MaxValueValidator(datetime.date(2200, 1, 1)),
        ],
    )
    keep = serializers.BooleanField(default=False, help_text="Retention leaves its results alone.")


class _RunFilter(ByStructure):
    class Meta:
        model = Run
        fields = ("state", "as_of", "trigger")


class Runs(Resource):
    """Assessments, newest first. Poll `state` until it is done or failed."""

    queryset = Run.objects.select_related("structure").order_by("-pk")
    serializer_class = RunSerializer
    filterset_class = _RunFilter

    @extend_schema(request=RunOrder, responses={201: RunSerializer})
    def create(self, request: Any) -> Response:
        """Assesses one structure or, with none, the whole portfolio."""
        order = self.valid(RunOrder)
        run = request_run(
            self.caller.organisation,
            request.user,
            as_of=order.get("as_of"),
            structure=structure_of(order, self.caller),
            keep=order["keep"],
        )
        return Response(RunSerializer(run).data, 201)


urlpatterns = routes(runs=Runs)
