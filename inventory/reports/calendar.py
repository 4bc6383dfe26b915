"""When a schedule falls due."""

import datetime
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from dateutil.relativedelta import relativedelta

from inventory.models.reports import Schedule

_STEPS = {
    "weekly": relativedelta(weeks=1),
    "monthly": relativedelta(months=1),
    "quarterly": relativedelta(months=3),
    "yearly": relativedelta(years=1),
}


class Due(NamedTuple):
    at: datetime.datetime
    period: str


def period_of(frequency: str, day: datetime.date) -> str:
    year, week, _ = day.isocalendar()
    return {
        "weekly": f"{year}-W{week:02}",
        "monthly": f"{day:%Y-%m}",
        "quarterly": f"{day.year}-Q{(day.month + 2) // 3}",
        "yearly": str(day.year),
    }[frequency]


def occurrences(schedule: Schedule) -> Iterator[Due]:
    """Gives the schedule's times. Each is counted from the first, so that the 31st comes back after February.

    A time that the clocks skip falls after the gap, and one that they repeat falls at its first passing.
    """
    zone = schedule.zone
    for number in count():
        day = schedule.starts_on + _STEPS[schedule.frequency] * number
        at = datetime.datetime.combine(day, schedule.time, zone).astimezone(datetime.UTC)
        yield Due(at, period_of(schedule.frequency, day))


def around(schedule: Schedule, now: datetime.datetime) -> tuple[Due | None, Due]:
    """Gives the latest time that has come, and the next time whose period has no report."""
    made = set(schedule.reports.values_list("period", flat=True)) if schedule.pk else set()
    latest, times = None, occurrences(schedule)
    while (due := next(times)).at <= now or due.period in made:
        latest = due if due.at <= now else latest
    return latest, due
