"""What has changed since the portfolio's last report."""

from typing import NamedTuple

from inventory.models import FlagEvent, Membership, State
from inventory.models.reports import Report

_SHOWN = 6


class RecentChanges(NamedTuple):
    report: Report | None
    failing: int
    """How many more members are below code."""
    events: list[FlagEvent]


def since_last_report(by: Membership, failing: int) -> RecentChanges:
    """Gives the changes since the last report, or the latest ones if there is no report yet.

    `failing` is the number of members below code today.
    """
    done = Report.objects.restrict(by).filter(state=State.DONE, structure=None)
    report = done.select_related("run").order_by("pk").last()
    events = FlagEvent.objects.restrict(by).filter(kind__in=(FlagEvent.Kind.OPENED, FlagEvent.Kind.CLEARED))
    if report:
        events = events.filter(pk__gt=report.last_flag_event, run__gt=report.run_id)
    latest = list(events.order_by("-pk").prefetch_related("flag__member__structure")[:_SHOWN])
    return RecentChanges(report, failing - report.failing if report else 0, latest)
