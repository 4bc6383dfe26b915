"""The load ratings of the portfolio, and that of one structure."""

from typing import Any

from django.db.models import F
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path

from assessment.capacity import wording
from assessment.capacity.charts import envelope_charts, plan_drawing, time_chart
from assessment.capacity.crossing import SIGNATURE
from assessment.capacity.ratings import RATINGS
from assessment.capacity.summary import Summary
from inventory.languages.speaking import current_voice
from inventory.models import Membership, Structure
from inventory.models.ratings import Rating
from inventory.ratings import showing
from inventory.ratings.cores import cores_of
from inventory.ratings.from_register import can_be_described
from inventory.ratings.making import current_ratings
from inventory.system.downloads import table_download
from inventory.views.access import page
from inventory.views.paging import paged

_HISTORY_SHOWN = 30


@page()
def ratings(request: HttpRequest, by: Membership) -> HttpResponse:
    rows = current_ratings().restrict(by).defer("summary").order_by(F("factor").asc(nulls_first=True), "pk")
    shown = paged(request, rows)
    showing.mark_stale(shown.rows)
    return render(request, "inventory/rating/list.html", {"page": shown, "signature": SIGNATURE})


def _shown(summary: Summary, history: list[Rating], chosen: str) -> dict[str, Any]:
    weakest = summary.governing["member"] if summary.governing else ""
    by_name = {row["member"]: row for row in summary.members}
    member = by_name.get(chosen) or by_name.get(weakest)
    past = [(each.as_of.year, each.factor) for each in history[1:] if each.factor is not None]
    sentences = wording.korean_words(summary), wording.outlook_words(summary)
    return {
        "summary": summary,
        "headline": wording.headline(summary),
        "sentences": list(filter(None, sentences)),
        "plans": [plan_drawing(plan, summary) for plan in summary.plans],
        "chosen": member,
        "charts": [
            *(envelope_charts(member, current_voice()) if member else ()),
            *filter(None, [time_chart(summary, past, current_voice())]),
        ],
    }


@page()
def rating(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    structure = get_object_or_404(Structure.objects.restrict(by), pk=pk)
    pending = showing.is_pending(structure)
    history = list(structure.ratings.defer("summary").order_by(*Rating.NEWEST_FIRST)[:_HISTORY_SHOWN])
    descriptions = structure.descriptions.filter(retired=False).select_related("generation").order_by("key")
    context: dict[str, Any] = {
        "structure": structure,
        "refresh": pending,
        "history": history,
        "descriptions": [(each, cores_of(each)) for each in descriptions],
        "describable": can_be_described(structure),
        "signature": SIGNATURE,
    }
    if history and history[0].summary and not structure.retired:
        context |= _shown(showing.summary_of(history[0]), history, request.GET.get("member", ""))
        members = dict(structure.members.values_list("key", "pk"))
        context |= {
            "notices": showing.notices(history[0]),
            "members": [(row, members[row["member"]]) for row in context["summary"].members],
        }
    return render(request, "inventory/rating/structure.html", context)


@page()
def rating_file(request: HttpRequest, by: Membership, pk: int) -> FileResponse:
    found = get_object_or_404(current_ratings().restrict(by), structure=pk)
    if "csv" not in request.GET:
        return showing.rating_download(found)
    return table_download(showing.file_stem(found), [RATINGS.frame_of(showing.summary_of(found).rows)], "csv")


urlpatterns = [
    path("ratings/", ratings, name="ratings"),
    path("structures/<int:pk>/rating/", rating, name="rating"),
    path("structures/<int:pk>/rating/file/", rating_file, name="rating-file"),
]
