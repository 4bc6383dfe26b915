"""The transaction in which an organisation's records change."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction
from django.db.models import F

from assessment.messages import to_data
from inventory.models import Change, Member, Organisation, Run
from inventory.models.people import SETTINGS
from inventory.records.screening import rescreen
from inventory.runs.requesting import request_run


@dataclass
class Edit:
    change: Change
    touched: set[int] = field(default_factory=set)
    """The members to reassess."""
    run: Run | None = None
    """Their reassessment, once the block has ended."""
    rescreened: set[int] = field(default_factory=set)
    """The structures to rank again, beside those that were saved."""

    def touch(self, member_ids: Iterable[int]) -> None:
        self.touched.update(map(int, member_ids))

    @property
    def organisation(self) -> Organisation:
        return self.change.organisation

    @property
    def revision(self) -> int:
        return self.change.revision


@contextmanager
def changing(organisation: Organisation, user: Any, description: str) -> Iterator[Edit]:
    """Opens an organisation's next change, which is stored whole and followed by a run on what it touched.

    Check the input against the stored records inside the block, where they cannot change.
    """
    with transaction.atomic():
        Organisation.objects.filter(pk=organisation.pk).update(revision=F("revision") + 1)
        organisation.refresh_from_db()
        edit = Edit(
            Change.objects.create(
                organisation=organisation,
                revision=organisation.revision,
                user=user,
                description=str(description),
                message=to_data(description),
            )
        )
        yield edit
        rescreen(edit.change, edit.rescreened)
        if edit.touched:
            edit.run = request_run(organisation, user, trigger=Run.Trigger.CHANGE, members=edit.touched)


def save_settings(edit: Edit, **values: Any) -> None:
    organisation = edit.organisation
    if any(getattr(organisation, q.name) != values[q.name] for q in SETTINGS if q.name in values):
        edit.touch(
            Member.objects.filter(organisation=organisation, retired=False).values_list("pk", flat=True)
        )
    for name, value in values.items():
        setattr(organisation, name, value)
    organisation._history_user = edit.change.user
    organisation.save()
