"""Small pieces that several pages show."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from django import template
from django.utils.html import format_html, format_html_join

from assessment.inputs.inspections import INSPECTIONS
from assessment.member.results import CHECKS, RESULTS
from assessment.member.wording import figure, flag_sentences, ratio
from assessment.trace.printing import spans
from inventory import liveness
from inventory.models import Result
from inventory.models.base import stored
from inventory.models.reports import Mail
from inventory.overdue import is_overdue

register = template.Library()
register.simple_tag(liveness.quiet, name="quiet_services")
register.filter(ratio)
register.filter("overdue", is_overdue)

_LISTED = {
    "results": [q for q in RESULTS.quantities if q.numeric and not q.name.endswith("utilisation")],
    "inspections": [q for q in stored(INSPECTIONS.quantities) if q.name != "date"],
}


@register.filter
def status(name: str) -> str:
    return format_html('<span class="status {}">{}</span>', "soft" if name == "n/a" else name, name)


@register.filter
def notation(text: str) -> str:
    runs = ((format_html("<sub>{}</sub>", run) if lowered else run,) for run, lowered in spans(text))
    return format_html_join("", "{}", runs)


@register.filter
def at_least(user: Any, role: str) -> bool:
    return hasattr(user, "membership") and user.membership.at_least(role)


@register.filter
def flag_lines(result: Result) -> list[str]:
    return flag_sentences(result.flags)


@register.filter
def mail_summary(mail: Iterable[Mail]) -> str:
    counts = Counter("not sent" if one.error else one.state for one in mail)
    return ", ".join(f"{count} {state}" for state, count in sorted(counts.items()))


@register.filter
def by_check(result: Result) -> list[tuple[str, str, float | None]]:
    """The label, status and utilisation of each check."""
    return [
        (label, getattr(result, f"{check}_status"), getattr(result, f"{check}_utilisation", None))
        for check, label in CHECKS.items()
    ]


@register.filter
def listed(row: Any, table: str) -> list[tuple[str, str]]:
    """The label and value of each column that is not blank."""
    unmeasured = ("mass_loss_pct", "corrosion_rate_mm_year") * (
        getattr(row, "corrosion_source", "") == "none"
    )
    values = ((q, getattr(row, q.name)) for q in _LISTED[table] if q.name not in unmeasured)
    return [
        (q.label, f"{figure(value, 1)} {q.unit}" if q.numeric else value)
        for q, value in values
        if value not in (None, "")
    ]
