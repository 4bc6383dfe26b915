"""Where the portfolio and a structure stand."""

from typing import Any

import pandas as pd
from django.db.models import F, Q, prefetch_related_objects
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path

from assessment.member.results import CHECKS, RESULTS
from assessment.member.status import STATUSES
from assessment.messages import phrase
from inventory.charts.portfolio import positions, trend
from inventory.forms.quantities import values_of
from inventory.languages.speaking import current_voice
from inventory.models import Member, Membership, Result, Run, Snapshot, Standing, State, Structure, Tally
from inventory.models.imports import LAYOUTS
from inventory.models.registers import Screening
from inventory.models.reports import Mail, Report
from inventory.models.results import COUNTED
from inventory.records.screening import priority_counts, searched, with_reasons
from inventory.reports.mailing import undelivered
from inventory.reports.recent_changes import since_last_report
from inventory.reports.reviewing import awaiting_approval
from inventory.runs.backlog import failed_run, has_backlog, reassessing
from inventory.runs.overdue import only_overdue
from inventory.runs.staleness import stale_results
from inventory.runs.tallying import portfolio_counts, unchecked_in_portfolio
from inventory.system.downloads import table_download
from inventory.views.access import page
from inventory.views.first_steps import first_steps
from inventory.views.paging import paged

_ORDERS: dict[str, tuple[Any, ...]] = {
    phrase("need"): (F("standing__severity").desc(nulls_first=True), "-standing__criticality"),
    phrase("id"): ("key",),
    phrase("utilisation"): (F("standing__utilisation").desc(nulls_last=True),),
    phrase("mass loss"): (F("standing__result__mass_loss_pct").desc(nulls_last=True),),
    phrase("longest uninspected"): (F("standing__inspected_on").asc(nulls_first=True),),
}
_NEED = ("consequence", "failing", "incomplete", "utilisation")
_MOST_SORTED = 30_000
_RANKS_SHOWN = 25


def _search(request: HttpRequest) -> str:
    return request.GET.get("q", "").strip()


def _portfolio_counts(by: Membership) -> dict[str, Any]:
    return portfolio_counts(by.organisation) | {"unchecked": unchecked_in_portfolio(by.organisation)}


def _lag(by: Membership) -> dict[str, Any]:
    """Gives what every page with counts must say of how far they are behind the records."""
    backlog = has_backlog(by.organisation)
    return {
        "refresh": reassessing(by.organisation),
        "backlog": backlog,
        "failed": backlog and failed_run(by.organisation),
    }


def _report_notices(by: Membership) -> dict[str, Any]:
    latest_state = Report.objects.restrict(by).order_by("-pk").values_list("state", flat=True).first()
    return {
        "unsent": undelivered(Mail.objects.restrict(by)).exists(),
        "awaiting": awaiting_approval(by),
        "unmade": latest_state == State.FAILED,
    }


def _structures_by_need(request: HttpRequest, by: Membership) -> Any:
    need = (F(f"tally__{name}").desc(nulls_last=True) for name in _NEED)
    structures = (
        Structure.objects.restrict(by)
        .filter(retired=False, screening=None)
        .select_related("tally", "screening")
        .order_by(*need, "pk")
    )
    if search := _search(request):
        structures = structures.filter(Q(key__icontains=search) | Q(name__icontains=search))
    if "overdue" in request.GET:
        structures = only_overdue(structures, by.organisation)
    return structures


@page()
def portfolio(request: HttpRequest, by: Membership) -> HttpResponse:
    shown = paged(request, _structures_by_need(request, by))
    runs = Run.objects.restrict(by).filter(current=True).order_by("pk")
    counts, ranks = _portfolio_counts(by), Screening.objects.restrict(by)
    priorities = priority_counts(ranks)
    neediest = []
    if priorities and "overdue" not in request.GET:
        neediest = list(searched(ranks, _search(request))[:_RANKS_SHOWN])
    context = {
        "priorities": priorities,
        "unassessed": priorities.total(),
        "ranks": with_reasons(neediest),
        "assessed": any(counts[name] for name in COUNTED),
        "organisation": by.organisation,
        "counts": counts,
        "steps": first_steps(by),
        "page": shown,
        "chart": trend(list(Snapshot.objects.restrict(by).order_by("date")), current_voice()),
        "positions": positions([*shown.rows, *(rank.structure for rank in neediest)], current_voice()),
        "changes": since_last_report(by, counts["failing"]),
        "run": runs.last(),
        "finished": runs.filter(state=State.DONE).last(),
        **_report_notices(by),
        **_lag(by),
    }
    return render(request, "inventory/portfolio.html", context)


def _matching(request: HttpRequest, rows: Any, severity: str, key: str) -> Any:
    if (status := request.GET.get("status")) in STATUSES:
        rows = rows.filter(**{severity: STATUSES.index(status)})
    if search := _search(request):
        rows = rows.filter(**{f"{key}__icontains": search})
    return rows


def _listing(by: Membership, found: list[Member]) -> dict[str, Any]:
    prefetch_related_objects(found, "structure", "standing__result__run")
    rows = [(one, one.standing.result if hasattr(one, "standing") else None) for one in found]
    for one, result in rows:
        if result:
            result.member = one
    return {
        "rows": rows,
        "stale": stale_results(by.organisation, [result for _, result in rows if result]),
        "statuses": STATUSES[::-1],
        "checks": CHECKS,
        "kinds": list(LAYOUTS),
        **_lag(by),
    }


def _as_table(listing: dict[str, Any]) -> FileResponse:
    def values(result: Result | None) -> dict[str, Any]:
        if not result:
            return {"status": "not assessed"}
        stale = {"status": "out of date", "out_of_date": "yes"} if result.pk in listing["stale"] else {}
        return values_of(result, RESULTS) | {"as_of": str(result.run.as_of), "out_of_date": ""} | stale

    rows = [member.names | values(result) for member, result in listing["rows"]]
    frame = pd.DataFrame(rows, columns=[*RESULTS.names, "as_of", "out_of_date"])
    frame = frame.astype({q.name: q.dtype for q in RESULTS.quantities})
    return table_download("results", [frame], "csv")


def _worst_first(request: HttpRequest, by: Membership) -> tuple[Any, ...]:
    """Orders the members worst first.

    A search with few matches sorts them, where PostgreSQL would try every standing in turn.
    """
    search = _search(request)
    matches = Member.objects.restrict(by).filter(key__icontains=search)
    # The index of ids is of trigrams, so it cannot count the matches of anything shorter.
    if len(search) < 3 or matches[:_MOST_SORTED].count() == _MOST_SORTED:
        return Standing.WORST_FIRST
    return ((F("severity") + 0).desc(), *Standing.WORST_FIRST[1:])


@page()
def members(request: HttpRequest, by: Membership) -> HttpResponse:
    rows = Standing.objects.restrict(by).order_by(*_worst_first(request, by)).prefetch_related("member")
    shown = paged(request, _matching(request, rows, "severity", "member__key"))
    context = _listing(by, [standing.member for standing in shown.rows])
    context |= {"page": shown, "counts": _portfolio_counts(by)}
    return render(request, "inventory/members.html", context)


@page()
def structure(request: HttpRequest, by: Membership, pk: int) -> HttpResponse | FileResponse:
    found = get_object_or_404(Structure.objects.restrict(by), pk=pk)
    order = _ORDERS.get(request.GET.get("sort", ""), _ORDERS["need"])
    rows = Member.objects.restrict(by).filter(structure=found, retired=False).order_by(*order, "pk")
    rows = _matching(request, rows, "standing__severity", "key").select_related("standing")
    if "csv" in request.GET:
        return _as_table(_listing(by, list(rows)))
    shown = paged(request, rows)
    context = _listing(by, shown.rows) | {"structure": found, "page": shown, "orders": list(_ORDERS)}
    context["bare"] = not found.members.filter(retired=False).exists()
    context["counts"] = Tally.objects.restrict(by).filter(pk=pk).first()
    return render(request, "inventory/members.html", context)


urlpatterns = [
    path("", portfolio, name="portfolio"),
    path("members/", members, name="members"),
    path("structures/<int:pk>/", structure, name="structure"),
]
