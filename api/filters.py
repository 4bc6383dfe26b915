"""Filters that the resources share."""

from collections.abc import Iterable
from typing import Any

import django_filters
from django import forms
from drf_spectacular.utils import extend_schema_field

from api.naming import named
from inventory.models import Member, Structure


@extend_schema_field(int)
class _IdFilter(django_filters.Filter):
    field_class = forms.IntegerField


def id_filter(field: str) -> django_filters.Filter:
    return _IdFilter(field_name=field, min_value=0, max_value=2**63 - 1)


def one_of(field: str, values: Iterable[str], **options: Any) -> django_filters.Filter:
    """Makes a filter that refuses a mistyped value, since an empty list would read as good news."""
    return django_filters.ChoiceFilter(field_name=field, choices=[(v, v) for v in values], **options)


class ByStructure(django_filters.FilterSet):
    """`structure` takes the id in the files or the number."""

    structure_path = "structure"

    structure = django_filters.CharFilter(method="of_structure", help_text="Its id in the files, or number.")
    structure_id = id_filter("structure_id")

    def _structures(self, name: str) -> list[int]:
        return list(named(Structure.objects.restrict(self.request.auth), name).values_list("pk", flat=True))

    def of_structure(self, rows: Any, _: str, name: str) -> Any:
        return rows.filter(**{f"{self.structure_path}__in": self._structures(name)})


class ByMember(ByStructure):
    """`member` too takes the id in the files or the number."""

    structure_path, member_path = "member__structure", "member"

    member = django_filters.CharFilter(method="of_member", help_text="Its id in the files, or number.")
    structure_id = id_filter("member__structure_id")
    member_id = id_filter("member_id")

    def of_member(self, rows: Any, _: str, name: str) -> Any:
        members = Member.objects.restrict(self.request.auth)
        if structure := self.form.cleaned_data.get("structure"):
            members = members.filter(structure__in=self._structures(structure))
        if rows.model is Member:
            return rows & named(members, name)
        return rows.filter(**{f"{self.member_path}__in": named(members, name).values("pk")})
