"""A structure or member is named by its id in the files, or by its number here. The id comes first."""

import re
from typing import Any

from rest_framework import serializers

from api.base import OwnedKey
from api.errors import refusal
from inventory.models import Member, Membership, Structure


def _number(value: Any) -> Any:
    return int(value) if re.fullmatch(r"[0-9]{1,18}", str(value)) else None


def named(rows: Any, name: Any) -> Any:
    by_key = rows.filter(key=str(name))
    return by_key if _number(name) is None or by_key.exists() else rows.filter(pk=_number(name))


def _one(rows: Any, value: Any, column: str) -> Any:
    """Finds one row. The refusal is the same whether the row is absent or belongs to another organisation."""
    if found := rows.first():
        return found
    raise refusal(f"there is no {column.removesuffix('_id')} {value!r}", column)


def structure_named(caller: Membership, name: Any) -> Structure:
    structures = Structure.objects.restrict(caller).filter(retired=False)
    found: Structure = _one(named(structures, name), name, "structure")
    return found


class Scope(serializers.Serializer):
    """One structure or, with none, the whole portfolio."""

    structure = serializers.CharField(
        required=False, allow_null=True, allow_blank=True, help_text="Its id in the files, or its number."
    )
    structure_id = OwnedKey(queryset=Structure.objects.filter(retired=False), required=False, allow_null=True)


def structure_of(scope: dict[str, Any], caller: Membership) -> Structure | None:
    numbered = scope.get("structure_id")
    structure = structure_named(caller, scope["structure"]) if scope.get("structure") else numbered
    if numbered and numbered != structure:
        raise refusal("it does not agree with structure_id", "structure")
    return structure


def _settle(body: dict[str, Any], column: str, row: Any) -> None:
    if body.get(column) is not None and str(body[column]) not in (row.key, str(row.pk)):
        raise refusal(f"it does not agree with the number given, which is of {row.key!r}", column)
    body[column] = row.key


def with_keys(body: dict[str, Any], caller: Membership) -> dict[str, Any]:
    """Gives the body with `structure` and `member` as files name them, in place of any numbers."""
    body = dict(body)
    structures = Structure.objects.restrict(caller).filter(retired=False)
    members = Member.objects.restrict(caller).filter(retired=False).select_related("structure")
    if (number := body.pop("structure_id", None)) is not None:
        _settle(body, "structure", _one(structures.filter(pk=_number(number)), number, "structure_id"))
    elif type(body.get("structure")) is int:
        body["structure"] = structure_named(caller, body["structure"]).key

    number = body.pop("member_id", None)
    # Beside a structure, a mistyped id must not be taken for the number of some other member.
    if number is None and not body.get("structure") and _number(body.get("member")) is not None:
        number = body["member"]
        if members.filter(key=str(number)).exclude(pk=_number(number)).exists():
            raise refusal("this is also a member's own id; add structure, or use member_id", "member")
    if number is not None:
        member = _one(members.filter(pk=_number(number)), number, "member_id")
        _settle(body, "member", member)
        _settle(body, "structure", member.structure)
    return body
