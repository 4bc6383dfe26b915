"""`calc/MODEL/`: one model on some cases. Nothing is stored."""

import json
import time
from collections.abc import Mapping
from typing import Any

import pandas as pd
from django.core.exceptions import RequestDataTooBig
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.response import Response
from rest_framework.views import APIView

from api.base import body_of
from api.errors import refusal
from api.parsing import MOST_BYTES
from assessment.calc.model import Model, all_models
from assessment.calc.running import beside_inputs, cases_of, outputs_of
from assessment.inputs.describing import allowed
from assessment.tables import ReadOptions, Table, check_frame, read_table
from assessment.tables.voices import PARAMETERS
from inventory.models import Role

MOST_CASES, MOST_SECONDS = 5000, 30
_MODEL = OpenApiParameter("name", str, "path", enum=list(all_models()))


class Cases(serializers.Serializer):
    cases = serializers.ListField(child=serializers.DictField(), required=False)
    file = serializers.FileField(required=False)


class Outputs(serializers.Serializer):
    results = serializers.ListField(child=serializers.DictField())
    warnings = serializers.ListField(child=serializers.CharField())


def _model(name: str) -> Model:
    if name not in all_models():
        raise NotFound("There is no such model; GET calc/ lists them.")
    return all_models()[name]


def _described(model: Model) -> dict[str, Any]:
    return {
        "name": model.name,
        "summary": model.summary,
        "inputs": {q.name: f"{q.label}: {allowed(q)}. {q.help}".strip() for q in model.inputs},
        "outputs": {q.name: f"{q.label}. {q.help}".strip() for q in model.outputs},
    }


def _table(request: Any, model: Model) -> Table:
    if int(request.headers.get("Content-Length") or 0) > MOST_BYTES:
        raise RequestDataTooBig
    if not isinstance(request.data, Mapping):
        return check_frame(request.data, model.layout)
    body = body_of(request)
    if upload := request.FILES.get("file"):
        del body["file"]
        return read_table(upload.file, model.layout, ReadOptions.from_form(body), name=upload.name)
    if "cases" not in body:
        return check_frame([body], model.layout)
    if beside := sorted(body.keys() - {"cases"}):
        raise refusal("it belongs inside each case", beside[0])
    return check_frame(body["cases"], model.layout)


def _outputs_in_time(model: Model, cases: pd.DataFrame) -> pd.DataFrame:
    """Computes the outputs in batches that double while they are quick, and checks the time between them."""
    number = pd.Series(range(len(cases)), cases.index)
    if model.group_by:
        number = cases.groupby(list(model.group_by), sort=False, dropna=False).ngroup()
    parts: list[pd.DataFrame] = []
    started, done, size = time.monotonic(), 0, 1
    while not parts or done <= number.max():
        before = time.monotonic()
        if parts and before - started > MOST_SECONDS:
            raise refusal(f"only {done:,} were done in {MOST_SECONDS} s; send fewer, or use `holdfast calc`")
        parts.append(outputs_of(model, cases[number.between(done, done + size - 1)]))
        done += size
        size *= 2 if time.monotonic() - before < MOST_SECONDS / 10 else 1
    return pd.concat(parts)


class Models(APIView):
    @extend_schema(operation_id="calc_list", responses=dict)
    def get(self, request: Any) -> Response:
        """Lists every model, with its columns."""
        return Response({"results": [_described(model) for model in all_models().values()]})


@extend_schema(parameters=[_MODEL])
class Calculation(APIView):
    write_role = Role.VIEWER

    @extend_schema(responses=dict)
    def get(self, request: Any, name: str) -> Response:
        """Lists the model's columns."""
        return Response(_described(_model(name)))

    @extend_schema(request=Cases, responses=Outputs)
    def post(self, request: Any, name: str) -> Response:
        """Takes one case, a list of them, `{"cases": [...]}`, or a multipart `file`."""
        model = _model(name)
        table = _table(request, model)
        if not 0 < len(table) <= MOST_CASES:
            raise refusal(f"send from 1 to {MOST_CASES:,} cases, or use `holdfast calc`")
        outputs = _outputs_in_time(model, cases_of(model, table))
        rows = beside_inputs(model, table, outputs, typed=bool(table.file))
        results = json.loads(rows.to_json(orient="records", double_precision=15, date_format="iso"))
        warnings = [str(warning.worded(PARAMETERS)) for warning in table.warnings]
        unused = [f"column {c.header}: passed through, and not used" for c in table.columns if not c.quantity]
        return Response({"results": results, "warnings": [*warnings, *unused]})


urlpatterns = [
    path("calc/", Models.as_view(), name="calc-list"),
    path("calc/<slug:name>/", Calculation.as_view(), name="calc"),
]
