"""What the resources share."""

from collections.abc import Collection, Mapping
from typing import Any

from rest_framework import mixins, serializers, viewsets
from rest_framework.routers import SimpleRouter

from api.errors import refusal
from api.parsing import check_storable
from assessment.inputs.describing import allowed
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.quantity import Kind, Layout, Quantity
from assessment.tables import Table, check_frame
from inventory.models import Membership, Role
from inventory.models.base import stored


class Resource(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet):
    """Lists and shows the rows of the caller's organisation, and no others."""

    lookup_value_regex = r"[0-9]{1,18}"
    write_role = Role.ENGINEER

    @property
    def caller(self) -> Membership:
        caller: Any = self.request.auth
        return caller

    def get_queryset(self) -> Any:
        rows: Any = super().get_queryset()
        return rows.none() if getattr(self, "swagger_fake_view", False) else rows.restrict(self.caller)

    def valid(self, serializer: Any, **options: Any) -> dict[str, Any]:
        return valid_body(self.request, serializer, **options)


class Worked(Resource):
    """Its rows show values that are worked out for a whole page at once."""

    def work_out(self, rows: list[Any]) -> None:
        raise NotImplementedError

    def get_serializer(self, *given: Any, **options: Any) -> Any:
        if given:
            self.work_out(list(given[0]) if options.get("many") else [given[0]])
        return super().get_serializer(*given, **options)


def valid_body(
    request: Any, serializer: Any, partial: bool = False, ignoring: Collection[str] = ()
) -> dict[str, Any]:
    """Gives the request's body as the serializer reads it, and refuses a field that the serializer lacks."""
    form = serializer(data=request.data, context={"request": request}, partial=partial)
    if unknown := [name for name in body_of(request) if name not in (*form.fields, *ignoring)]:
        raise InputError(Problem("there is no such field", column=name) for name in unknown)
    form.is_valid(raise_exception=True)
    return dict(form.validated_data)


class OwnedKey(serializers.PrimaryKeyRelatedField):
    """The number of a row of the caller's organisation."""

    def __init__(self, **options: Any) -> None:
        super().__init__(pk_field=serializers.IntegerField(), **options)

    def get_queryset(self) -> Any:
        rows: Any = super().get_queryset()
        return rows.restrict(self.context["request"].auth)


class OfStructure(serializers.ModelSerializer):
    structure = serializers.CharField(source="structure.key", allow_null=True, read_only=True)
    structure_id = serializers.IntegerField(allow_null=True, read_only=True)


def routes(**resources: Any) -> list[Any]:
    router = SimpleRouter()
    for name, resource in resources.items():
        router.register(name, resource, name)
    return router.urls


def _field(quantity: Quantity) -> serializers.Field:
    described: dict[str, Any] = {
        "required": quantity.required,
        "help_text": f"{quantity.label}: {allowed(quantity)}. {quantity.help}".strip(),
    }
    if quantity.kind is Kind.DATE:
        return serializers.DateField(allow_null=not quantity.required, **described)
    if quantity.numeric:
        field = serializers.FloatField if quantity.kind is Kind.NUMBER else serializers.IntegerField
        return field(allow_null=True, **described)
    return serializers.CharField(allow_blank=True, **described)


def row_serializer(name: str, layout: Layout, **others: serializers.Field) -> Any:
    """Shows a stored row under its column names. Input is checked by the reader, not by these fields."""
    fields = {"id": serializers.IntegerField(read_only=True), **others}
    return type(
        name, (serializers.Serializer,), fields | {q.name: _field(q) for q in stored(layout.quantities)}
    )


def member_names(path: str = "member.") -> dict[str, serializers.Field]:
    return {
        "structure": serializers.CharField(source=f"{path}structure.key"),
        "member": serializers.CharField(source=f"{path}key"),
        "structure_id": serializers.IntegerField(source=f"{path}structure.pk", read_only=True),
        "member_id": serializers.IntegerField(source=f"{path}pk", read_only=True),
    }


def body_of(request: Any) -> dict[str, Any]:
    if not isinstance(request.data, Mapping):
        raise refusal("the body must be one object; send many rows to imports/")
    body = dict(request.data.items())
    check_storable(body)
    return body


def checked_row(row: Mapping[str, Any], layout: Layout, caller: Membership) -> Table:
    """Checks one row of a table.

    A column that the reader would ignore is refused, since nobody sees a script's warnings.
    """
    table = check_frame([dict(row)], layout, strict=False, today=caller.organisation.today())
    used = {column.header for column in table.columns if column.quantity}
    unknown = [Problem("there is no such field", column=name) for name in row if name not in used]
    if problems := table.problems + unknown:
        raise InputError(problems)
    if len(table) != 1:
        raise refusal("there is nothing to store")
    return table
