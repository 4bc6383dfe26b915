"""`results/`."""

import datetime
import math
from dataclasses import asdict
from decimal import Decimal
from typing import Any

import django_filters
import pandas as pd
from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from api.actions import Advice, advice_on
from api.base import Resource, member_names, routes, row_serializer
from api.errors import refusal
from api.filters import ByMember, id_filter, one_of
from assessment.inputs.defects import DEFECT
from assessment.member.results import RESULTS
from assessment.member.status import FAIL, INCOMPLETE, STATUSES
from inventory.models import Result, Run, Standing
from inventory.runs.sheets import differing, sheet_download, sheet_of
from inventory.runs.staleness import stale_results

_NUMBERS = [quantity.name for quantity in RESULTS.quantities if quantity.numeric]
_DEFECTS = [kind for kind in DEFECT.choices if kind != "none"]
_SHORT_CUTS = {
    "status": "severity",
    "criticality": "criticality",
    "member": "member__key",
    "structure": "member__structure__key",
}


class _ResultFilter(ByMember):
    run = id_filter("run_id")
    status = one_of(
        "status", STATUSES, method=lambda rows, _, word: rows.filter(severity=STATUSES.index(word))
    )


def _at_least(rows: Any, field: str, least: Decimal) -> Any:
    # Only a failing or incomplete member is above 1, and there the index is in order of utilisation.
    if least > 1:
        return rows.filter(severity__in=(FAIL, INCOMPLETE), utilisation__gte=least)
    return rows.filter(**{f"{field}__gte": least})


def _with_defect(rows: Any, field: str, kind: str) -> Any:
    # A whole item of the list, since `crack` is also the end of `rust-crack`.
    return rows.filter(**{f"{field}__regex": f"(^|, ?){kind}(,|$)"})


class _Ordering(django_filters.OrderingFilter):
    def filter(self, rows: Any, value: Any) -> Any:
        # A standing's own copy spares the join, and its blanks are zeros, which come last too.
        if value == ["-utilisation"]:
            return rows.order_by("-utilisation")
        if value == ["-criticality"]:
            return rows.order_by("-severity", "-criticality")
        return super().filter(rows, value)


def _filters(name: str, prefix: str, **more: Any) -> Any:
    """Makes the filters on results. `prefix` is the lookup from the listed model to its result."""
    choices = {
        q.name: one_of(prefix + q.name, q.choices)
        for q in RESULTS.quantities
        if q.choices and q.name != "status"
    }
    sortable = {prefix + name: name for name in _NUMBERS} | {path: name for name, path in _SHORT_CUTS.items()}
    others = {
        "corrosion_source": django_filters.CharFilter(f"{prefix}corrosion_source"),
        "defect": one_of(f"{prefix}defects", _DEFECTS, method=_with_defect),
        "min_utilisation": django_filters.NumberFilter(f"{prefix}utilisation", method=_at_least),
        "ordering": _Ordering(fields=sortable),
    }
    return type(name, (_ResultFilter,), choices | others | more)


_OF_RUN = _filters("RunResultFilter", "")
_CURRENT = _filters(
    "CurrentResultFilter", "result__", structure_path="structure", structure_id=id_filter("structure_id")
)


def _working(sheet: dict[str, Any]) -> dict[str, Any]:
    del sheet["table"]
    sections = [{"heading": heading, "steps": steps} for heading, steps in sheet["sections"]]
    return sheet | {"sections": sections, "parts": [_working(part) for part in sheet["parts"]]}


def _plain(value: Any) -> Any:
    """Converts a value to one that JSON can hold."""
    if isinstance(value, dict):
        return {name: _plain(inner) for name, inner in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if value is pd.NaT or (isinstance(value, float) and not math.isfinite(value)):
        return None
    return value.date() if isinstance(value, datetime.datetime) else value


class Results(Resource):
    """Each member's current result, worst first; with `run`, that run's results in the members' order."""

    queryset = Result.objects.select_related("member__structure", "run").order_by("member_id")
    serializer_class = row_serializer(
        "Result",
        RESULTS,
        **member_names(),
        run=serializers.IntegerField(source="run_id"),
        as_of=serializers.DateField(source="run.as_of"),
        stale=serializers.BooleanField(help_text="Its inputs, or the engine, have changed since."),
    )
    filterset_class = _OF_RUN

    def _shown(self, results: list[Any]) -> Any:
        stale = stale_results(self.caller.organisation, results)
        for result in results:
            result.stale = result.pk in stale
        return self.get_serializer(results, many=True).data

    def _page(self, rows: Any) -> list[Any]:
        return list(self.paginate_queryset(rows) or ())

    def _of_run(self, number: str) -> list[Result]:
        rows = self.filter_queryset(self.get_queryset())
        if not Run.objects.restrict(self.caller).filter(pk=number.partition(".")[0]).exists():
            raise refusal(f"there is no run {number}", "run")
        return self._page(rows)

    def _current(self) -> list[Result]:
        self.filterset_class = _CURRENT
        standings = Standing.objects.restrict(self.caller).order_by("-severity", "-utilisation", "pk")
        ids = [standing.result_id for standing in self._page(self.filter_queryset(standings))]
        results = self.get_queryset().in_bulk(ids)
        return [results[pk] for pk in ids if pk in results]

    def list(self, request: Any) -> Response:
        number = request.query_params.get("run", "").strip()
        return self.get_paginated_response(self._shown(self._of_run(number) if number else self._current()))

    def retrieve(self, request: Any, pk: str) -> Response:
        return Response(self._shown([self.get_object()])[0])

    @extend_schema(responses=Advice)
    @action(detail=True, url_path="actions")
    def advice(self, request: Any, pk: str) -> Response:
        """Says what to do about the result, how soon and at what cost, and which inputs it lacks."""
        return Response(advice_on(self.get_object()))

    @extend_schema(responses=dict)
    @action(detail=True)
    def sheet(self, request: Any, pk: str) -> Response:
        """Gives the result's working, from the records as they were.

        `differing` lists what comes out otherwise now. `parts` has the working of each of several sections.
        """
        result = self.get_object()
        sheet = sheet_of(result)
        return Response(_working(_plain(asdict(sheet))) | {"differing": differing(result, sheet)})

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True)
    def pdf(self, request: Any, pk: str) -> FileResponse:
        """Downloads the result's calculation sheet."""
        return sheet_download(self.get_object())


urlpatterns = routes(results=Results)
