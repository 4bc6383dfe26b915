"""`structures/`, `members/` and `sections/`."""

from typing import Any

import django_filters
from rest_framework import serializers
from rest_framework.response import Response

from api.base import Resource, body_of, checked_row, member_names, routes, row_serializer
from api.errors import refusal
from api.filters import ByMember, id_filter, one_of
from api.naming import named, with_keys
from api.revisions import RevisionField, Tagged, check_match, merged, sent_values
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Layout
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import STRUCTURES
from assessment.member.status import STATUSES
from assessment.messages import message
from assessment.tables import Table
from inventory.forms.quantities import values_of
from inventory.importing.applying import save
from inventory.models import Member, Section, Structure
from inventory.records.assets import retire_members, retire_structures
from inventory.records.changes import changing
from inventory.records.sections import retire_sections


def _serializer(name: str, layout: Layout, **names: serializers.Field) -> Any:
    return row_serializer(name, layout, **names, revision=RevisionField(lambda row: values_of(row, layout)))


class Assets(Tagged, Resource):
    layout: Layout
    keys: dict[str, str]
    """The lookup of each column of the layout's key."""
    retire: Any

    def _found(self, table: Table) -> Any:
        names = {lookup: table.frame[name].iloc[0] for name, lookup in self.keys.items()}
        return self.get_queryset().filter(**names)

    def _body(self) -> dict[str, Any]:
        body = body_of(self.request)
        body.pop("revision", None)
        return body if self.layout is STRUCTURES else with_keys(body, self.caller)

    def create(self, request: Any) -> Response:
        """Adds a record, and refuses one that exists.

        A retired record comes back with only the values sent.
        """
        table = checked_row(self._body(), self.layout, self.caller)
        table.present = self.layout.names
        column = self.layout.key[-1]
        logged = message("audit.added", "Added {name}", name=table.frame[column].iloc[0])
        with changing(self.caller.organisation, request.user, logged) as edit:
            if self._found(table).exists():
                raise refusal("it exists already; use PATCH to change it", column)
            save(edit, table)
            return Response(self.get_serializer(self._found(table).get()).data, 201)

    def _edit(self, whole: bool) -> Response:
        logged = message("audit.edited", "Edited {name}", name=self.get_object().key)
        with changing(self.caller.organisation, self.caller.user, logged) as edit:
            # Read again under the lock, or an edit could bring back one that was just retired.
            row = self.get_object()
            shown = self.get_serializer(row).data
            names = {name: shown[name] for name in self.keys}
            body = self._body()
            body.pop("id", None)
            for name in names:
                if str(body.get(name, names[name])) != names[name]:
                    raise refusal("an id cannot be changed", name)
            table = checked_row(body | names, self.layout, self.caller)
            wanted = merged(self.request, row.pk, sent_values(table, whole), values_of(row, self.layout))
            table.present = [name for name in self.layout.names if name in names or name in wanted]
            save(edit, table)
            return Response(self.get_serializer(self.get_object()).data)

    def update(self, request: Any, pk: str) -> Response:
        """Clears every field that is left out."""
        return self._edit(whole=True)

    def partial_update(self, request: Any, pk: str) -> Response:
        """Changes the fields sent. A null clears one."""
        return self._edit(whole=False)

    def destroy(self, request: Any, pk: str) -> Response:
        """Retires it. Its records and old results are kept."""
        row = self.get_object()
        logged = message("audit.retired", "Retired {name}", name=row.key)
        with changing(self.caller.organisation, request.user, logged) as edit:
            check_match(request, row.pk, values_of(self.get_object(), self.layout))
            self.retire(edit, self.get_queryset().filter(pk=row.pk))
        return Response(status=204)


class StructureFilter(django_filters.FilterSet):
    structure = django_filters.CharFilter(method=lambda rows, _, name: named(rows, name))
    structure_id = id_filter("pk")
    name = django_filters.CharFilter(lookup_expr="icontains")
    kind = one_of("kind", STRUCTURES["kind"].choices)


class Structures(Assets):
    """The structures in service."""

    queryset = Structure.objects.filter(retired=False).order_by("pk")
    serializer_class = _serializer("Structure", STRUCTURES, structure=serializers.CharField(source="key"))
    filterset_class = StructureFilter
    layout, keys, retire = STRUCTURES, {"structure": "key"}, staticmethod(retire_structures)


class MemberFilter(ByMember):
    structure_path, member_path = "structure", "pk"

    structure_id = id_filter("structure_id")
    member_id = id_filter("pk")
    kind = one_of("kind", MEMBERS["kind"].choices)
    status = one_of(
        "status", STATUSES, method=lambda rows, _, word: rows.filter(standing__severity=STATUSES.index(word))
    )


class Members(Assets):
    """The members in service, as they were entered: a blank may be filled by the structure."""

    queryset = Member.objects.filter(retired=False).select_related("structure").order_by("pk")
    serializer_class = _serializer("Member", MEMBERS, **member_names(""))
    filterset_class = MemberFilter
    layout, retire = MEMBERS, staticmethod(retire_members)
    keys = {"structure": "structure__key", "member": "key"}


class SectionFilter(ByMember):
    section = django_filters.CharFilter("key")
    role = one_of("role", SECTIONS["role"].choices)


class Sections(Assets):
    """The further sections of members, as they were entered: a blank may be filled by the member."""

    queryset = (
        Section.objects.filter(retired=False, member__retired=False)
        .select_related("member__structure")
        .order_by("pk")
    )
    serializer_class = _serializer(
        "Section", SECTIONS, **member_names(), section=serializers.CharField(source="key")
    )
    filterset_class = SectionFilter
    layout, retire = SECTIONS, staticmethod(retire_sections)
    keys = {"structure": "member__structure__key", "member": "member__key", "section": "key"}


urlpatterns = routes(structures=Structures, members=Members, sections=Sections)
