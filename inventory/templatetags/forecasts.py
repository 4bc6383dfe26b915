"""The forecast's parts of the member and portfolio pages."""

from typing import Any

from django import template
from django.db.models import F, Sum
from django.utils.translation import gettext as _

from assessment.forecast.outlook import TODAY
from assessment.member.remarks import notes_of
from assessment.member.results import CHECKS
from assessment.messages import phrase
from inventory.charts.forecast import below_code, chance, fan
from inventory.forecasts.outlook import expected_below_code, is_pending, plan_lag
from inventory.forecasts.packing import curves_of
from inventory.forecasts.showing import by_check, mark_stale
from inventory.languages.speaking import current_voice, say
from inventory.models import Member, Membership, Structure
from inventory.models.base import UNFINISHED
from inventory.models.forecasts import ForecastRun, MemberForecast, Plan, PlannedRepair

register = template.Library()

_WORTH_WAITING_FOR = 2000
_SOME_BENEFIT, _LARGE_BENEFIT = 0.1, 0.4


@register.filter
def benefit(forecast: MemberForecast) -> str:
    """Says in words how far the next measurement is expected to settle a member's next ten years."""
    if forecast.status == "incomplete":
        return _("needed for a verdict")
    if (removed := forecast.doubt_removed) is None:
        return ""
    return (
        _("a lot") if removed >= _LARGE_BENEFIT else _("some") if removed >= _SOME_BENEFIT else _("a little")
    )


@register.filter
def forecast_notes(forecast: MemberForecast) -> str:
    """Words a forecast's notes for the reader. One that was stored without messages has only its English."""
    # For a member that fails today the English only repeats its flags.
    english = "" if forecast.basis == TODAY else forecast.notes
    return " ".join(map(say, notes_of({"messages": forecast.messages, "notes": english})))


@register.simple_tag
def member_forecast(by: Membership, member: Member) -> dict[str, Any]:
    found: Any = MemberForecast.objects.restrict(by).filter(pk=member.pk).first()
    if not found:
        return {"pending": is_pending(by.organisation)}
    found.member = member
    mark_stale(by.organisation, [found])
    voice = current_voice()
    curves, plan = curves_of(found), Plan.objects.restrict(by).first()
    return {
        "forecast": found,
        "pending": found.stale and is_pending(by.organisation),
        "last_year": curves.years[-1],
        "checks": [
            row | {"label": CHECKS.get(row["check"], phrase("Any check"))} for row in by_check(found, curves)
        ],
        "charts": list(filter(None, (fan(curves, found.failing_loss_pct, voice), chance(curves, voice)))),
        "planned": PlannedRepair.objects.restrict(by).filter(pk=member.pk).first(),
        "due": plan and found.year_50 and found.year_50 <= plan.last_year,
        "plan_behind": any(plan_lag(plan)),
    }


@register.simple_tag
def portfolio_forecast(by: Membership, structure: Structure | None = None) -> dict[str, Any]:
    outlook = expected_below_code(by.organisation, structure)
    return {"outlook": outlook, "chart": below_code(outlook, current_voice())}


@register.simple_tag
def forecast_progress(by: Membership) -> dict[str, Any]:
    """Shows how far the forecast has got.

    A page reloads itself only for a forecast that will soon be done.
    """
    unfinished = ForecastRun.objects.restrict(by).filter(state__in=UNFINISHED)
    left = unfinished.aggregate(left=Sum(F("member_count") - F("members_done"), default=0))["left"]
    return {"left": left, "soon": left <= _WORTH_WAITING_FOR}
