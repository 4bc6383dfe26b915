"""Small pieces that several pages show."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import Any

from django import template
from django.utils.html import format_html, format_html_join

from assessment.formatting import figure, ratio, utilisation_words, verdict_words
from assessment.inputs.inspections import INSPECTIONS
from assessment.member.remarks import flags_of, notes_of
from assessment.member.results import CHECKS, RESULTS, UTILISATION_COLUMNS
from assessment.trace.printing import spans
from inventory.models import Result
from inventory.models.base import stored
from inventory.models.reports import Mail
from inventory.runs.overdue import is_overdue
from inventory.system import liveness

register = template.Library()
register.simple_tag(liveness.quiet, name="quiet_services")
register.filter(ratio)
register.filter(verdict_words)
register.filter(utilisation_words)
register.filter("overdue", is_overdue)

_FROM_LOSS = ("mass_loss_pct", "corrosion_rate_mm_year", "least_section_loss_pct")
_SHOWN_APART = ("utilisation", "capacity_retained", *(q.name for q in UTILISATION_COLUMNS))
_LISTED = {
    "results": [q for q in RESULTS.quantities if q.numeric and q.name not in _SHOWN_APART],
    "inspections": [q for q in stored(INSPECTIONS.quantities) if q.name != "date"],
}


@register.filter
def status(name: str) -> str:
    return format_html('<span class="status {}">{}</span>', "soft" if name == "n/a" else name, name)


@register.simple_tag
def verdict(name: str, unchecked: str) -> str:
    """A member's verdict. One that could be taken for a clean bill says what it does not cover."""
    badge = format_html(
        '<span class="status {}">{}</span>', "soft" if name == "n/a" else name, verdict_words(name)
    )
    if unchecked and name in ("pass", "watch"):
        return format_html('{} <small class="unchecked">not checked: {}</small>', badge, unchecked)
    return badge


@register.filter
def governing_utilisation(result: Result) -> str:
    return utilisation_words(result.utilisation, getattr(result, f"{result.governing_check}_status", ""))


@register.filter
def percent(share: float) -> str:
    """Rounded down, so that a small loss does not read as none."""
    return f"{math.floor(round(100 * share, 6))} %"


@register.filter
def notation(text: str) -> str:
    runs = ((format_html("<sub>{}</sub>", run) if lowered else run,) for run, lowered in spans(text))
    return format_html_join("", "{}", runs)


@register.filter
def at_least(user: Any, role: str) -> bool:
    return hasattr(user, "membership") and user.membership.at_least(role)


@register.filter
def flag_lines(result: Result) -> list[str]:
    return flags_of(vars(result))


@register.filter
def note_lines(result: Result) -> list[str]:
    return notes_of(vars(result))


@register.filter
def mail_summary(mail: Iterable[Mail]) -> str:
    counts = Counter("not sent" if one.error else one.state for one in mail)
    return ", ".join(f"{count} {state}" for state, count in sorted(counts.items()))


@register.filter
def by_check(result: Result) -> list[tuple[str, str, str]]:
    """The label, status and utilisation of each check."""
    rows = []
    for check, label in CHECKS.items():
        name = getattr(result, f"{check}_status") or "n/a"
        rows.append((label, name, utilisation_words(getattr(result, f"{check}_utilisation", None), name)))
    return rows


@register.filter
def listed(row: Any, table: str) -> list[tuple[str, str]]:
    """The label and value of each column that is not blank."""
    unmeasured = _FROM_LOSS if getattr(row, "corrosion_source", "") == "none" else ()
    values = ((q, getattr(row, q.name)) for q in _LISTED[table] if q.name not in unmeasured)
    return [
        (q.label, f"{figure(value, 1)} {q.unit}" if q.numeric else value)
        for q, value in values
        if value not in (None, "")
    ]
