"""What people do about a flag. None of it changes a computed verdict, and all of it is logged."""

import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone

from assessment.inputs.inspections import REPAIRS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.repair_work import is_done
from assessment.messages import joined, message, to_data
from assessment.tables import check_frame
from inventory.models import Flag, FlagEvent, Membership
from inventory.records.changes import changing
from inventory.records.entries import save_entries


@transaction.atomic
def _act(flag: Flag, by: Membership, kind: str, text: str = "", **changes: Any) -> None:
    if changes:
        Flag.objects.filter(pk=flag.pk).update(**changes)
        flag.refresh_from_db()
    FlagEvent.objects.create(
        organisation_id=flag.organisation_id,
        flag=flag,
        kind=kind,
        text=str(text),
        message=to_data(text),
        user=by.user,
        result_id=flag.result_id,
    )


def acknowledge(flag: Flag, by: Membership) -> None:
    _act(flag, by, FlagEvent.Kind.ACKNOWLEDGED, acknowledged_at=timezone.now())


def assign(flag: Flag, by: Membership, assignee: Membership | None) -> None:
    _act(
        flag,
        by,
        FlagEvent.Kind.ASSIGNED,
        str(assignee or "") or message("flag.nobody", "Nobody"),
        assignee=assignee,
    )


def comment(flag: Flag, by: Membership, text: str) -> None:
    _act(flag, by, FlagEvent.Kind.COMMENTED, text)


def accept(flag: Flag, by: Membership, reason: str, until: datetime.date) -> None:
    if flag.state != Flag.State.OPEN:
        raise InputError([Problem(message("flag.not_open", "only an open flag can be accepted"))])
    if until <= by.organisation.today():
        raise InputError(
            [Problem(message("flag.past", "{date} is not in the future", date=str(until)), column="until")]
        )
    _act(
        flag,
        by,
        FlagEvent.Kind.ACCEPTED,
        message("flag.until", "Until {date}: {reason}", date=until, reason=reason),
        accepted_until=until,
        accepted_reason=reason,
    )


def record_repair(flag: Flag, by: Membership, repair: dict[str, Any]) -> None:
    """Records a repair, whose keys are columns of REPAIRS.

    The flag clears only if the repair is done, and the reassessed member passes the check.
    """
    table = check_frame([repair | flag.member.names], REPAIRS, today=by.organisation.today())
    dated = message("flag.dated", "Dated {date}.", date=f"{table.frame['date'][0]:%Y-%m-%d}")
    logged = message("audit.repair", "Repair of {member}", member=flag.member.key)
    with changing(by.organisation, by.user, logged) as edit:
        save_entries(edit, table)
        _act(
            flag,
            by,
            FlagEvent.Kind.REPAIRED if is_done(table.frame)[0] else FlagEvent.Kind.PLANNED,
            joined([dated, table.frame["notes"][0]]),
        )
