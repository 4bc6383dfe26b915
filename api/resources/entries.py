"""`inspections/` and `repairs/`."""

from typing import Any

import django_filters
from rest_framework import serializers
from rest_framework.response import Response

from api.base import Resource, body_of, checked_row, member_names, routes, row_serializer
from api.errors import refusal
from api.filters import ByMember
from api.naming import with_keys
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.quantity import Layout
from assessment.tables import Table, check_frame
from inventory.models import Inspection, Repair, Role
from inventory.records.changes import changing
from inventory.records.entries import retire_entries, save_entries

_READ_ONLY = ("id", "supersedes_id", "source_row", "revision")


def _serializer(name: str, layout: Layout) -> Any:
    origin = {
        field: serializers.IntegerField(read_only=True, allow_null=True)
        for field in ("supersedes_id", "source_row")
    }
    return row_serializer(
        name,
        layout,
        **member_names(),
        **origin,
        revision=serializers.IntegerField(source="added_in", read_only=True),
    )


class EntryFilter(ByMember):
    date = django_filters.DateFilter()
    since = django_filters.DateFilter("date", "gte")
    until = django_filters.DateFilter("date", "lte")


class Entries(Resource):
    layout: Layout
    filterset_class = EntryFilter

    def _store(self, table: Table, description: str, supersedes: Any = None) -> Any:
        with changing(self.caller.organisation, self.caller.user, description) as edit:
            if not save_entries(edit, table, supersedes).new.any():
                raise refusal("the very same entry is on file already")
        return self.get_serializer(self.get_queryset().get(added_in=edit.revision)).data

    def create(self, request: Any) -> Response:
        table = checked_row(with_keys(body_of(request), self.caller), self.layout, self.caller)
        return Response(self._store(table, "Entered through the API"), 201)

    def _correct(self, kept: list[str]) -> Response:
        entry = self.get_object()
        shown = self.get_serializer(entry).data
        body = {name: value for name, value in body_of(self.request).items() if name not in _READ_ONLY}
        body = with_keys(body, self.caller)
        # A field may come under another name or unit, such as cover_in.
        sent = check_frame([body], self.layout, strict=False).present
        old = {name: shown[name] for name in kept if name not in sent}
        table = checked_row(old | body, self.layout, self.caller)
        return Response(self._store(table, "Corrected through the API", entry))

    def update(self, request: Any, pk: str) -> Response:
        """Supersedes the entry with the one sent, which gets a new id."""
        return self._correct(kept=["structure", "member"])

    def partial_update(self, request: Any, pk: str) -> Response:
        """Supersedes the entry with a corrected one, which gets a new id."""
        return self._correct(kept=self.layout.names)

    def destroy(self, request: Any, pk: str) -> Response:
        """Withdraws the entry. It stays on file for the results that used it."""
        entry = self.get_object()
        with changing(self.caller.organisation, request.user, f"Withdrew: {entry}") as edit:
            retire_entries(edit, type(entry).objects.filter(pk=entry.pk))
        return Response(status=204)


class Inspections(Entries):
    """Readings. Those of one member on one date make up an inspection."""

    queryset = Inspection.objects.filter(retired_in=None).select_related("member__structure").order_by("pk")
    serializer_class = _serializer("Inspection", INSPECTIONS)
    layout, write_role = INSPECTIONS, Role.INSPECTOR


class Repairs(Entries):
    """Repairs and replacements."""

    queryset = Repair.objects.filter(retired_in=None).select_related("member__structure").order_by("pk")
    serializer_class = _serializer("Repair", REPAIRS)
    layout = REPAIRS


urlpatterns = routes(inspections=Inspections, repairs=Repairs)
