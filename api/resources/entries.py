"""`inspections/` and `repairs/`."""

from typing import Any

import django_filters
from django.shortcuts import get_object_or_404
from rest_framework import serializers
from rest_framework.response import Response

from api.base import Resource, body_of, checked_row, member_names, routes, row_serializer
from api.errors import StaleError, refusal
from api.filters import ByMember, one_of
from api.naming import with_keys
from api.revisions import Tagged, changes_from, matched_tags, precondition_failed, sent_values
from assessment.inputs.defects import COMPONENT, DEFECT, FACE
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.problems import Problem
from assessment.inputs.quantity import YES_NO, Layout
from assessment.inputs.repair_work import DONE, METHODS, STATES
from assessment.messages import message
from assessment.tables import Table, check_frame
from inventory.forms.quantities import values_of
from inventory.models import Inspection, Repair, Role
from inventory.records.changes import changing
from inventory.records.entries import as_corrected, retire_entries, save_entries
from inventory.records.revisions import held, revision_of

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


class RepairFilter(EntryFilter):
    state = one_of("state", STATES, method="with_blanks")
    method = one_of("method", METHODS)

    def with_blanks(self, rows: Any, name: str, word: str) -> Any:
        return rows.filter(state__in=DONE if word in DONE else [word])


class InspectionFilter(EntryFilter):
    defect = one_of("defect", DEFECT.choices)
    face = one_of("face", FACE.choices)
    component = one_of("component", COMPONENT.choices, method="or_default")
    repaired = one_of("repaired", YES_NO, method="or_default")

    def or_default(self, rows: Any, name: str, word: str) -> Any:
        """Takes a blank to mean the column's default. The blank itself is stored as it came."""
        words = (word, "") if word == INSPECTIONS[name].default else (word,)
        return rows.filter(**{f"{name}__in": words})


class Entries(Tagged, Resource):
    layout: Layout
    filterset_class: type[EntryFilter] = EntryFilter

    def _store(self, table: Table, description: str, supersedes: Any = None) -> Any:
        if len(table) > 1:
            raise refusal("an entry holds one defect; send one for each", "defect")
        with changing(self.caller.organisation, self.caller.user, description) as edit:
            if not save_entries(edit, table, supersedes).new.any():
                raise refusal("the very same entry is on file already")
        return self.get_serializer(self.get_queryset().get(added_in=edit.revision)).data

    def create(self, request: Any) -> Response:
        table = checked_row(with_keys(body_of(request), self.caller), self.layout, self.caller)
        return Response(self._store(table, message("audit.api_entry", "Entered through the API")), 201)

    def _as_read(self) -> Any:
        """Finds the entry that the caller read.

        With a revision, it is found even if it has been corrected since.
        """
        if not (matched_tags(self.request) or body_of(self.request).get("revision")):
            return self.get_object()
        entries = self.get_queryset().model.objects.restrict(self.caller)
        return get_object_or_404(entries, pk=self.kwargs["pk"])

    def _current(self, entry: Any) -> Any:
        latest, tags = as_corrected(entry), matched_tags(self.request)
        if latest.retired_in:
            raise StaleError([Problem("this entry has been withdrawn")], 412 if tags else 409)
        if tags and str(latest.added_in) not in tags:
            raise precondition_failed(revision_of(self._values(entry)), self._values(latest))
        return latest

    def _values(self, entry: Any) -> dict[str, Any]:
        return entry.member.names | values_of(entry, self.layout)

    def _correct(self, kept: list[str]) -> Response:
        with held(self.caller.organisation):
            entry = self._as_read()
            latest, read = self._current(entry), self._values(entry)
            body = {name: value for name, value in body_of(self.request).items() if name not in _READ_ONLY}
            body = with_keys(body, self.caller)
            # A field may come under another name or unit, such as cover_in.
            sent = check_frame([body], self.layout, strict=False).present
            old = {name: read[name] for name in kept if name not in sent}
            table = checked_row(old | body, self.layout, self.caller)
            if latest != entry:
                names = {name: table.frame[name].iloc[0] for name in ("structure", "member")}
                values = self._values(latest)
                values |= changes_from(revision_of(read), names | sent_values(table, whole=True), values)
                table = checked_row(values, self.layout, self.caller)
            return Response(
                self._store(table, message("audit.api_correction", "Corrected through the API"), latest)
            )

    def update(self, request: Any, pk: str) -> Response:
        """Supersedes the entry with the one sent, which gets a new id."""
        return self._correct(kept=["structure", "member"])

    def partial_update(self, request: Any, pk: str) -> Response:
        """Supersedes the entry with a corrected one, which gets a new id."""
        return self._correct(kept=self.layout.names)

    def destroy(self, request: Any, pk: str) -> Response:
        """Withdraws the entry. It stays on file for the results that used it."""
        with held(self.caller.organisation):
            entry = self._current(self._as_read()) if matched_tags(request) else self.get_object()
            logged = message("audit.api_withdrawal", "Withdrew: {entry}", entry=entry)
            with changing(self.caller.organisation, request.user, logged) as edit:
                retire_entries(edit, type(entry).objects.filter(pk=entry.pk))
        return Response(status=204)


class Inspections(Entries):
    """Defects and readings. Those of one member on one date make up an inspection."""

    queryset = Inspection.objects.filter(retired_in=None).select_related("member__structure").order_by("pk")
    serializer_class = _serializer("Inspection", INSPECTIONS)
    filterset_class = InspectionFilter
    layout, write_role = INSPECTIONS, Role.INSPECTOR


class Repairs(Entries):
    """Repairs and replacements, from planned to done."""

    queryset = Repair.objects.filter(retired_in=None).select_related("member__structure").order_by("pk")
    serializer_class = _serializer("Repair", REPAIRS)
    filterset_class = RepairFilter
    layout = REPAIRS


urlpatterns = routes(inspections=Inspections, repairs=Repairs)
