"""Finds who changed which field of a record between its reading and its saving.

A revision holds a short checksum of each field as it was read. It goes out with a form or an API answer and
comes back with the edit, so it needs no history and does not depend on what made the other change.
"""

import base64
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from django.db import transaction

from assessment.messages import message
from inventory.models import Organisation

_MARK_LENGTH = 4


class Comparison(NamedTuple):
    ours: list[str]
    """The fields that this edit changes from what was read."""
    theirs: list[str]
    """The fields that have changed in the record since it was read."""
    clashes: list[str]
    """The fields that both changed, to different values."""


def as_text(value: Any) -> str:
    """Every kind of blank gives the same text, and so do 40 and 40.0."""
    if isinstance(value, list):
        return ", ".join(map(as_text, value))
    return "" if value is None else str(value).strip().removesuffix(".0")


def _mark(value: Any) -> str:
    checksum = zlib.crc32(as_text(value).encode(errors="replace"))
    return base64.urlsafe_b64encode(checksum.to_bytes(4)[:3]).decode()


def revision_of(values: Mapping[str, Any]) -> str:
    return "".join(map(_mark, values.values()))


def compare(revision: str, sent: Mapping[str, Any], stored: Mapping[str, Any]) -> Comparison:
    """`sent` has some or all of the fields of `stored`, which is the record as it is now."""
    marks = [revision[start : start + _MARK_LENGTH] for start in range(0, len(revision), _MARK_LENGTH)]
    # A revision from a release with other fields says nothing, so every difference is a clash.
    read = dict(zip(stored, marks, strict=True)) if len(marks) == len(stored) else {}
    ours = [name for name in sent if _mark(sent[name]) != read.get(name)]
    theirs = [name for name in stored if _mark(stored[name]) != read.get(name)]
    clashes = [name for name in ours if name in theirs and as_text(sent[name]) != as_text(stored[name])]
    return Comparison(ours, theirs, clashes)


def changed_to(value: Any) -> str:
    text = as_text(value)
    return message("changed_to", "changed to “{text}”", text=text) if text else message("cleared", "cleared")


@contextmanager
def held(organisation: Organisation) -> Iterator[None]:
    """A transaction in which nobody else changes the organisation's records. Read, compare and save in it."""
    with transaction.atomic():
        organisation.refresh_from_db(from_queryset=Organisation.objects.select_for_update(no_key=True))
        yield
