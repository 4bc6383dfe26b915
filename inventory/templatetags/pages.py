"""Small pieces that several pages show."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext as _

from assessment import formatting
from assessment.formatting import ratio, utilisation_words
from assessment.inputs.inspections import INSPECTIONS
from assessment.member.remarks import clauses_of, flags_of, notes_of, reasons_of
from assessment.member.results import CHECKS, RESULTS, UTILISATION_COLUMNS
from assessment.messages import Figure, Term, from_data, phrase
from assessment.trace.printing import spans
from inventory.languages.speaking import current_voice, say
from inventory.models import Change, Flag, FlagEvent, Result
from inventory.models.base import stored
from inventory.models.reports import Mail, Report, Schedule, title_of
from inventory.runs.overdue import is_overdue
from inventory.runs.tallying import unchecked_in_run
from inventory.system import liveness
from inventory.templatetags.voice import terms, value_of

register = template.Library()
register.simple_tag(liveness.quiet, name="quiet_services")
register.filter(ratio)
register.filter(unchecked_in_run)
register.filter(utilisation_words)
register.filter("overdue", is_overdue)

_FROM_LOSS = ("mass_loss_pct", "corrosion_rate_mm_year", "least_section_loss_pct")
_SHOWN_APART = ("utilisation", "capacity_retained", *(q.name for q in UTILISATION_COLUMNS))
_LISTED = {
    "results": [q for q in RESULTS.quantities if q.numeric and q.name not in _SHOWN_APART],
    "inspections": [q for q in stored(INSPECTIONS.quantities) if q.name != "date"],
}


def _badge(status: str, english: str) -> str:
    return format_html('<span class="status {}">{}</span>', "soft" if status == "n/a" else status, _(english))


@register.filter
def verdict_words(status: str) -> str:
    """Gives a verdict's English on pages. Files and the API say `fail` for below code."""
    return phrase("below code") if status == "fail" else formatting.verdict_words(status)


@register.filter
def status(name: str) -> str:
    """Shows the status of one check."""
    return _badge(name, name if name == "n/a" else verdict_words(name))


@register.simple_tag
def verdict(name: str, unchecked: str) -> str:
    """Shows a member's verdict. One that could be taken for a clean bill says what it does not cover."""
    badge = _badge(name, verdict_words(name))
    if unchecked and name in ("pass", "watch"):
        return format_html(
            '{} <small class="unchecked">{}</small>',
            badge,
            _("not checked: %(checks)s") % {"checks": terms(unchecked)},
        )
    return badge


@register.simple_tag(takes_context=True)
def tab_link(context: Any, tab: str, route: str, label: str) -> str:
    """Links to a tab of the member's page, and marks it if it is the one shown."""
    current = "page" if context["tab"] == tab else "false"
    address = reverse(route, args=[context["member"].pk])
    return format_html('<a href="{}" aria-current="{}">{}</a>', address, current, label)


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
def flag_lines(result: Result | dict[str, Any]) -> list[str]:
    return list(map(say, flags_of(result if isinstance(result, dict) else vars(result))))


@register.filter
def reason(flag: Flag) -> str:
    """Words a flag from its result. One that release 0.3.0 raised has only its English."""
    return say(reasons_of(vars(flag.result)).get(flag.check_name, flag.reason))


@register.filter
def clause(flag: Flag) -> str:
    return say(clauses_of(vars(flag.result)).get(flag.check_name) or Term(flag.clause))


@register.filter
def change_text(change: Change) -> str:
    return say(from_data(change.message) or change.description)


@register.filter
def event_text(event: FlagEvent) -> str:
    """Words an event in a flag's history. What a person typed is left as it is."""
    if event.kind == FlagEvent.Kind.OPENED and event.result:
        return say(reasons_of(vars(event.result)).get(event.flag.check_name, event.text))
    if event.kind == FlagEvent.Kind.CLEARED:
        return say(Term(event.text))
    return say(from_data(event.message) or event.text)


@register.filter
def report_title(report: Report | Schedule) -> str:
    return say(title_of(str(report)))


@register.filter
def note_lines(result: Result) -> list[str]:
    return list(map(say, notes_of(vars(result))))


@register.filter
def mail_summary(mail: Iterable[Mail]) -> str:
    counts = Counter(_("not sent") if one.error else _(one.state) for one in mail)
    return ", ".join(f"{count} {state}" for state, count in sorted(counts.items()))


@register.filter
def check_label(name: str) -> str:
    return _(CHECKS.get(name, name))


@register.filter
def by_check(result: Result) -> list[tuple[str, str, str]]:
    """Gives the label, status and utilisation of each check."""
    rows = []
    for check, label in CHECKS.items():
        name = getattr(result, f"{check}_status") or "n/a"
        rows.append((_(label), name, utilisation_words(getattr(result, f"{check}_utilisation", None), name)))
    return rows


@register.filter
def listed(row: Any, table: str) -> list[tuple[str, str]]:
    """Gives the label and value of each column that is not blank."""
    voice = current_voice()
    unmeasured = _FROM_LOSS if getattr(row, "corrosion_source", "") == "none" else ()
    values = ((q, getattr(row, q.name)) for q in _LISTED[table] if q.name not in unmeasured)
    return [
        (_(q.label), voice.figure(Figure(value, q.unit, 1), q.name) if q.numeric else value_of(value, q))
        for q, value in values
        if value not in (None, "")
    ]
