"""Stores an entry from a device exactly once, however often it is sent."""

import hashlib
import json
from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db import IntegrityError
from django.utils.translation import gettext as _

from assessment.inputs.problems import InputError, Problem
from assessment.messages import message
from inventory.forms.site_form import SiteForm
from inventory.models import Inspection, Member, Membership
from inventory.models.rounds import Receipt
from inventory.records import photos
from inventory.records.changes import changing
from inventory.records.site_entries import read_form, save_form, warnings_of
from inventory.rounds.sightings import mark_repaired


class Envelope(forms.Form):
    """What a device sends beside the fields of the site form."""

    entry_id = forms.UUIDField()
    store = forms.UUIDField()
    """The name of the key of whoever recorded the entry."""
    earlier = forms.IntegerField(required=False, min_value=1, max_value=2**53)


def _digest(member: Member, data: Any, uploads: Sequence[UploadedFile]) -> str:
    digest = hashlib.sha256(json.dumps([member.pk, sorted(data.lists())]).encode())
    for upload in uploads:
        for chunk in upload.chunks():
            digest.update(chunk)
        upload.seek(0)
    return digest.hexdigest()


def _arrived(by: Membership, entry_id: Any, digest: str) -> bool:
    receipt = Receipt.objects.restrict(by).filter(entry_id=entry_id).first()
    if receipt and receipt.digest != digest:
        cause = _(
            "This entry had already arrived before it was changed. "
            "Correct it on the member's page, and then discard this copy."
        )
        raise InputError([Problem(cause)])
    return receipt is not None


def _earlier(member: Member, pk: int | None) -> Inspection | None:
    earlier: Inspection | None = member.inspections.filter(pk=pk).first() if pk else None
    if pk and not earlier:
        raise InputError([Problem(_("The earlier defect is not on file for this member. Record it anew."))])
    return earlier


def receive(
    by: Membership, member: Member, envelope: Envelope, form: SiteForm, uploads: Sequence[UploadedFile]
) -> list[str]:
    """Gives the warnings about a valid form's entry. Raises InputError if it is refused."""
    entry_id, digest = envelope.cleaned_data["entry_id"], _digest(member, form.data, uploads)
    if _arrived(by, entry_id, digest):
        return []
    earlier = _earlier(member, envelope.cleaned_data["earlier"])
    table = read_form(by, member, form)
    kept = [photos.keep_photo(upload) for upload in uploads]
    receipt = Receipt(
        organisation=by.organisation, user=by.user, member=member, entry_id=entry_id, digest=digest
    )
    try:
        logged = message("audit.readings", "Record readings: {member}", member=member.key)
        with changing(by.organisation, by.user, logged) as edit:
            # Of two copies that arrive together, the constraint stops the second here.
            receipt.save()
            save_form(edit, by, member, form, table, kept, from_device=True)
            added = member.inspections.filter(added_in=edit.revision)
            if earlier and (seen := added.exclude(defect__in=("", "none")).first()):
                receipt.inspection, receipt.earlier = seen, earlier
                receipt.save()
                if seen.repaired == "yes":
                    mark_repaired(edit, earlier)
    except IntegrityError:
        if _arrived(by, entry_id, digest):
            return []
        raise
    retired = [_("This member has been retired. The entry is on file, and is not assessed.")] * member.retired
    return [*retired, *warnings_of(table)]
