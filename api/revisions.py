"""Keeps a PUT or PATCH from undoing what somebody else saved since the caller's GET."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd
from rest_framework import serializers

from api.base import body_of
from api.errors import StaleError, refusal
from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Kind
from assessment.tables import Table
from inventory.models.base import stored
from inventory.records.revisions import changed_to, compare, revision_of

_REVISION = re.compile(r"[0-9]+\.[\w-]+")


def revision(number: int, values: Mapping[str, Any]) -> str:
    """Gives a record's revision.

    It starts with the record's number, so that a body copied from another record is not taken as stale.
    """
    return f"{number}.{revision_of(values)}"


class RevisionField(serializers.CharField):
    """`values` gives a row's editable fields. A record that is the only one of its kind has the number 0."""

    def __init__(self, values: Any, numbered: bool = True) -> None:
        hint = "Send it back with a PUT or PATCH, which then keeps what others have changed since."
        super().__init__(source="*", read_only=True, help_text=hint)
        self.values, self.numbered = values, numbered

    def to_representation(self, row: Any) -> str:
        return revision(row.pk if self.numbered else 0, self.values(row))


class Tagged:
    """A view whose answers about one record carry its revision as the ETag."""

    def finalize_response(self, request: Any, response: Any, *arguments: Any, **options: Any) -> Any:
        if isinstance(shown := getattr(response, "data", None), dict) and "revision" in shown:
            response["ETag"] = f'"{shown["revision"]}"'
        view: Any = super()
        return view.finalize_response(request, response, *arguments, **options)


def _stale(names: list[str], values: Mapping[str, Any], status: int) -> StaleError:
    problems = [
        Problem(f"it was {changed_to(values[name])} since you read it", column=name) for name in names
    ]
    return StaleError(problems or [Problem("this is not the record's revision", column="revision")], status)


def matched_tags(request: Any) -> list[str]:
    """Gives the tags of the If-Match header.

    A proxy that compresses an answer marks its tag as weak, and that mark is ignored.
    """
    tags = (
        tag.strip().removeprefix("W/").strip('"') for tag in request.headers.get("If-Match", "").split(",")
    )
    return [tag for tag in tags if tag not in ("", "*")]


def precondition_failed(read: str, values: Mapping[str, Any]) -> StaleError:
    return _stale(compare(read, {}, values).theirs if read else [], values, 412)


def check_match(request: Any, number: int, values: Mapping[str, Any]) -> None:
    """Raises StaleError if the request has If-Match and the record has changed at all."""
    tags = matched_tags(request)
    if tags and revision(number, values) not in tags:
        of_record, _, read = tags[0].partition(".")
        raise precondition_failed(read if of_record == str(number) else "", values)


def changes_from(read: str, sent: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """Gives the part of `sent` to store. Raises StaleError where the caller and somebody else disagree."""
    found = compare(read, sent, values)
    # An old body that is sent back as it was can only be meant to undo the changes since.
    undone = [] if found.ours else [name for name in found.theirs if name in sent]
    if found.clashes or undone:
        raise _stale(found.clashes or undone, values, 409)
    return {name: value for name, value in sent.items() if name in found.ours or name not in found.theirs}


def merged(request: Any, number: int, sent: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """Gives `sent` without the fields that only somebody else has changed.

    Call it while the records are `held`.
    """
    check_match(request, number, values)
    given = body_of(request).get("revision")
    if given in (None, ""):
        return dict(sent)
    if not _REVISION.fullmatch(str(given)):
        raise refusal("send it as a GET gave it, or leave it out", "revision")
    of_record, _, read = str(given).partition(".")
    return changes_from(read, sent, values) if of_record == str(number) else dict(sent)


def sent_values(table: Table, whole: bool) -> dict[str, Any]:
    """Gives a body's one row as the database would hold it.

    With `whole`, a field that is left out is blank.
    """
    values = {}
    for quantity in stored(table.layout.quantities):
        if whole or quantity.name in table.present:
            value = table.frame[quantity.name].tolist()[0]
            values[quantity.name] = None if pd.isna(value) else value
            if quantity.kind is Kind.DATE and values[quantity.name]:
                values[quantity.name] = value.date()
    return values
