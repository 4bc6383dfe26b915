"""Stores what the site form holds, whether a page or a device sent it."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from assessment.inputs.inspections import INSPECTIONS
from assessment.tables import Table, check_frame
from inventory.forms.site_form import ReadingForm
from inventory.languages.speaking import say
from inventory.models import Inspection, Member, Membership
from inventory.records import photos
from inventory.records.changes import Edit
from inventory.records.entries import EntryPlan, save_entries


def read_form(by: Membership, member: Member, form: ReadingForm) -> Table:
    return check_frame(
        [row | member.names for row in form.rows()], INSPECTIONS, today=by.organisation.today()
    )


def save_form(
    edit: Edit,
    by: Membership,
    member: Member,
    form: ReadingForm,
    table: Table,
    kept: Sequence[photos.Kept],
    *,
    supersedes: Inspection | None = None,
    from_device: bool = False,
) -> EntryPlan:
    chosen = form.check(table, member)
    frame = table.frame[chosen].reset_index(drop=True)
    wanted = replace(table, frame=frame, rows=table.rows[chosen], sheets=table.sheets[chosen])
    plan = save_entries(edit, wanted, supersedes, from_device)
    for photo in kept:
        photos.attach(photo, member, table.frame["date"][0].date(), by)
    return plan


def warnings_of(table: Table) -> list[str]:
    return [
        f"{_(INSPECTIONS[warning.column].label)}: {say(warning.cause)}"
        if warning.column in INSPECTIONS.names
        else say(warning.cause)
        for warning in table.warnings
    ]
