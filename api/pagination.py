"""Pages that start after the last row seen, so that deep ones are fast and edits shift nothing."""

import hashlib
from collections.abc import Iterator
from typing import Any

from django.core import signing
from django.core.cache import cache
from django.core.exceptions import EmptyResultSet
from django.db.models import F, Max, Q
from rest_framework import serializers
from rest_framework.pagination import BasePagination
from rest_framework.response import Response
from rest_framework.utils.urls import remove_query_param, replace_query_param

from api.links import public_link
from inventory.models import Membership, Run

LARGEST_PAGE = 5000
COUNTED_EVERY_TIME = 10_000


class _Query(serializers.Serializer):
    page = serializers.IntegerField(min_value=1, max_value=10**9, default=1)
    page_size = serializers.IntegerField(min_value=1, default=100)
    cursor = serializers.CharField(default="")


def _count(rows: Any, caller: Membership) -> int:
    """Counts the rows. A long list is counted again only after a change, a finished run or a minute."""
    rows = rows.order_by().values("pk")
    try:
        key = f"count:{hashlib.sha256(repr(rows.query.sql_with_params()).encode()).hexdigest()}"
    except EmptyResultSet:
        return 0
    finished = Run.objects.restrict(caller).aggregate(last=Max("finished_at"))["last"]
    state = caller.organisation.revision, finished
    counted_at, count = cache.get(key, (None, 0))
    if counted_at != state:
        count = rows.count()
        if count > COUNTED_EVERY_TIME:
            cache.set(key, (state, count), 60)
    return int(count)


class _Order:
    """A queryset's order, made total, with blanks last on every database."""

    def __init__(self, rows: Any, leading: tuple[str, ...]) -> None:
        names = list(rows.query.order_by or rows.model._meta.ordering)
        if not names or names[-1].lstrip("-") not in ("pk", "id"):
            names.append("pk")
        self.salt = f"{rows.model.__name__} {names}"
        self.leading = leading
        self.keys = [f"sort_key_{index}" for index in range(len(names))]
        self.falling = {key: name.startswith("-") for key, name in zip(self.keys, names, strict=True)}
        rows = rows.annotate(**{key: F(name.lstrip("-")) for key, name in zip(self.keys, names, strict=True)})
        self.nullable = {key: rows.query.annotations[key].output_field.null for key in self.keys}
        self.rows = rows.order_by(*map(self._term, self.keys))

    def _term(self, key: str) -> Any:
        return (F(key).desc if self.falling[key] else F(key).asc)(nulls_last=self.nullable[key] or None)

    def cursor_of(self, row: Any) -> str:
        values = (getattr(row, key) for key in self.keys)
        plain = [value.isoformat() if hasattr(value, "isoformat") else value for value in values]
        return signing.Signer(salt=self.salt).sign_object(plain)

    def _position(self, cursor: str) -> list[Any]:
        try:
            return list(signing.Signer(salt=self.salt).unsign_object(cursor))
        except signing.BadSignature:
            raise serializers.ValidationError({"cursor": "it is not from a link of this list"}) from None

    def _ranges(self, position: list[Any]) -> Iterator[Q]:
        """Gives the rows that follow a position as a series of ranges.

        An index can serve each range, but not their union.
        """
        for depth, value in reversed(list(enumerate(position))):
            key = self.keys[depth]
            if depth == 0 and self.leading:
                yield from (Q((key, later)) for later in self.leading[self.leading.index(value) + 1 :])
            elif value is not None:
                beyond = Q((f"{key}__{'lt' if self.falling[key] else 'gt'}", value))
                ties = Q(*zip(self.keys, position[:depth], strict=False))
                yield ties & (beyond | Q((key, None)) if self.nullable[key] else beyond)

    def after(self, cursor: str, size: int) -> list[Any]:
        from_start = [Q((self.keys[0], value)) for value in self.leading] or [Q()]
        found: list[Any] = []
        for part in self._ranges(self._position(cursor)) if cursor else from_start:
            if len(found) < size:
                found += self.rows.filter(part)[: size - len(found)]
        return found


class Pages(BasePagination):
    """A view may list the values of its first sort key in `leading`, if its index has them the other way."""

    def paginate_queryset(self, queryset: Any, request: Any, view: Any = None) -> list[Any]:
        query = _Query(data=request.query_params)
        query.is_valid(raise_exception=True)
        page, size, cursor = (query.validated_data[name] for name in ("page", "page_size", "cursor"))
        size = min(size, LARGEST_PAGE)
        order = _Order(queryset, getattr(view, "leading", ()))
        if cursor or page == 1:
            rows = order.after(cursor, size + 1)
        else:
            rows = list(order.rows[(page - 1) * size : page * size + 1])

        url = remove_query_param(public_link(request, request.get_full_path()), "cursor")
        whole = page == 1 and not cursor and len(rows) <= size
        self.count, self.next = len(rows) if whole else _count(queryset, request.auth), None
        self.previous = replace_query_param(url, "page", page - 1) if page > 1 else None
        if len(rows) > size:
            url = replace_query_param(url, "page", page + 1)
            self.next = replace_query_param(url, "cursor", order.cursor_of(rows[size - 1]))
        return rows[:size]

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"count": self.count, "next": self.next, "previous": self.previous, "results": data})

    def get_paginated_response_schema(self, schema: Any) -> dict[str, Any]:
        link = {"type": "string", "nullable": True}
        properties = {"count": {"type": "integer"}, "next": link, "previous": link, "results": schema}
        return {"type": "object", "required": list(properties), "properties": properties}

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        number = {"type": "integer", "minimum": 1}
        return [
            {"name": name, "in": "query", "required": False, "description": description, "schema": schema}
            for name, description, schema in (
                ("page_size", f"100 by default, and cut to {LARGEST_PAGE}.", number),
                ("page", "Jumps to a page. To read a whole list, follow `next`.", number),
                ("cursor", "Set by the `next` link.", {"type": "string"}),
            )
        ]
