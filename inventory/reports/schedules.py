"""Keeping schedules, and starting those that are due."""

import datetime
import logging
import re
from collections.abc import Iterable
from typing import Any
from zoneinfo import available_timezones

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.utils import timezone

from assessment.inputs.problems import InputError, Problem
from assessment.messages import Term, message, phrase, to_data
from inventory.models import Membership, Organisation
from inventory.models.reports import Schedule, title_of
from inventory.records.changes import changing
from inventory.reports.calendar import around, period_of
from inventory.reports.requesting import request_report

log = logging.getLogger(__name__)

MOST_RECIPIENTS = 50
_YEARS = range(2000, 2200)
_BETWEEN_ZONES = datetime.timedelta(hours=27)
_TIMING = ("frequency", "starts_on", "time", "time_zone", "active")


def schedule_values(schedule: Schedule) -> dict[str, Any]:
    """Gives the values of a schedule that a person may set, with the structure by its id."""
    values = {name: getattr(schedule, name) for name in ("name", *_TIMING, "recipients", "hold_for_approval")}
    return values | {"structure": schedule.structure and schedule.structure.key}


def checked_addresses(given: str | Iterable[str]) -> list[str]:
    """Checks mail addresses, and gives each once.

    They come as a list, or as text with commas, semicolons or line breaks between them.
    """
    parts = re.split(r"[,;\s]+", given) if isinstance(given, str) else given
    addresses = {part.casefold(): part for part in map(str.strip, parts) if part}
    causes = []
    if len(addresses) > MOST_RECIPIENTS:
        causes.append(
            message("schedule.too_many", "at most {most} addresses are taken", most=MOST_RECIPIENTS)
        )
    for address in addresses.values():
        try:
            validate_email(address if len(address) <= 254 and address.rpartition("@")[0].isascii() else "")
        except ValidationError:
            causes.append(
                message("schedule.bad_address", "{address} is not a mail address", address=repr(address))
            )
    if causes:
        raise InputError(Problem(cause, column="recipients") for cause in causes)
    return list(addresses.values())


def _check(schedule: Schedule) -> None:
    if schedule.time_zone and schedule.time_zone not in available_timezones():
        cause = f"{schedule.time_zone!r} is not a time zone such as Asia/Seoul"
        raise InputError([Problem(cause, column="time_zone")])
    schedule.starts_on = schedule.starts_on or timezone.localdate(timezone=schedule.zone)
    if schedule.starts_on.year not in _YEARS:
        cause = message(
            "schedule.bad_year",
            "the year must be from {first} to {last}",
            first=str(_YEARS[0]),
            last=str(_YEARS[-1]),
        )
        raise InputError([Problem(cause, column="starts_on")])
    schedule.recipients = checked_addresses(schedule.recipients)


def _plan(schedule: Schedule, now: datetime.datetime) -> None:
    """Sets when the schedule next runs.

    A change of date, time or zone must not jump over the report that was next.
    """
    (latest, due), was_due = around(schedule, now), schedule.next_run_at
    if was_due and latest and not schedule.reports.filter(period=latest.period).exists():
        period = period_of(schedule.frequency, was_due.astimezone(schedule.zone).date())
        if latest.period == period or latest.at > was_due - _BETWEEN_ZONES:
            due = latest
    schedule.next_run_at = due.at if schedule.active else None


def save_schedule(by: Membership, pk: int | None, **values: Any) -> Schedule:
    """Adds one, or changes the given values of one. Raises InputError, and stores nothing, if one is bad."""
    with changing(by.organisation, by.user, "") as edit:
        locked = Schedule.objects.restrict(by).select_for_update()
        schedule: Schedule = locked.get(pk=pk) if pk else Schedule(organisation=by.organisation)
        timing = [getattr(schedule, name) for name in _TIMING]
        for name, value in values.items():
            setattr(schedule, name, value)
        _check(schedule)
        # A report that is owed stays owed when only the name or the recipients change.
        if timing != [getattr(schedule, name) for name in _TIMING]:
            _plan(schedule, timezone.now())
        schedule.save()
        logged = message(
            "audit.schedule",
            "Schedule {name}: {state}, to {to}, once approved"
            if schedule.hold_for_approval
            else "Schedule {name}: {state}, to {to}",
            name=title_of(str(schedule)),
            state=Term(schedule.frequency if schedule.active else phrase("paused")),
            to=list(schedule.recipients) or Term("nobody"),
        )
        edit.change.description, edit.change.message = str(logged), to_data(logged)
        edit.change.save()
    return schedule


def delete_schedule(by: Membership, schedule: Schedule) -> None:
    """Deletes a schedule, and keeps its reports."""
    logged = message("audit.schedule_deleted", "Deleted the schedule {name}", name=title_of(str(schedule)))
    with changing(by.organisation, by.user, logged):
        schedule.delete()


def follow_time_zone(organisation: Organisation) -> None:
    now = timezone.now()
    following = Schedule.objects.filter(organisation=organisation, time_zone="", next_run_at__gt=now)
    for schedule in following.select_for_update():
        _plan(schedule, now)
        schedule.save()


@transaction.atomic
def _start(schedule: Schedule, now: datetime.datetime) -> None:
    """Makes a due report and moves the schedule's date on, in one transaction."""
    latest, following = around(schedule, now)
    unclaimed = Schedule.objects.filter(pk=schedule.pk, next_run_at=schedule.next_run_at)
    if not unclaimed.update(next_run_at=following.at):
        return
    # A date that was brought forward in the table stands for the coming period.
    period = (latest or following).period
    if not schedule.reports.filter(period=period).exists():
        request_report(schedule.organisation, schedule=schedule, period=period)


def start_due_reports() -> None:
    """Starts one report, as of today, for each schedule that is due, however many periods it missed."""
    now = timezone.now()
    for schedule in Schedule.objects.filter(next_run_at__lte=now).exclude(structure__retired=True):
        try:
            _start(schedule, now)
        except Exception:
            log.exception("could not start a report", extra={"fields": {"schedule_id": schedule.pk}})
