"""A member's page, with a view for each of its tabs."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path

from inventory.charts.half_cell import IN_GRID, half_cell_maps
from inventory.charts.member import member_figures
from inventory.models import Flag, Member, Membership
from inventory.records.defects import defects_of
from inventory.records.details import details_of
from inventory.runs.backlog import reassessing
from inventory.runs.staleness import stale_results
from inventory.views.access import page
from inventory.views.paging import paged


def _heading(by: Membership, pk: int) -> dict[str, Any]:
    """Gives what every tab shows: the member, and its verdict."""
    rows = Member.objects.restrict(by).select_related("structure", "standing__result__run")
    found = get_object_or_404(rows, pk=pk)
    result = found.current_result
    return {
        "member": found,
        "result": result,
        "checked": result and result.status != "n/a",
        "stale": result and stale_results(by.organisation, [result]),
        "refresh": reassessing(by.organisation),
    }


def _tab(request: HttpRequest, name: str, context: dict[str, Any]) -> HttpResponse:
    return render(request, f"inventory/member/{name}.html", context | {"tab": name})


def _photos(found: Member) -> list[Any]:
    return list(found.photos.filter(retired_in=None).order_by("-date", "-pk"))


@page()
def overview(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    context = _heading(by, pk)
    found = context["member"]
    context |= {
        **(member_figures(context["result"]) if context["checked"] else {}),
        "sections": found.sections.order_by("retired", "position_mm", "pk"),
        "flags": found.flags.filter(state=Flag.State.OPEN).order_by("-criticality"),
        "defects": defects_of(found, _photos(found)),
        "maps": half_cell_maps(found),
    }
    return _tab(request, "overview", context)


@page()
def details(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    context = _heading(by, pk)
    return _tab(request, "details", context | {"parts": details_of(context["member"])})


@page()
def readings(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    context = _heading(by, pk)
    found = context["member"]
    entries = found.inspections.filter(retired_in=None).order_by("-date", "pk")
    context |= {
        # A grid has hundreds of points, which would push every other reading off the page.
        "page": paged(request, entries.filter(IN_GRID if "grid" in request.GET else ~IN_GRID)),
        "grid_points": entries.filter(IN_GRID).count(),
        "repairs": found.repairs.filter(retired_in=None).order_by("-date"),
        "photos": _photos(found),
    }
    return _tab(request, "readings", context)


@page()
def forecast(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    return _tab(request, "forecast", _heading(by, pk))


@page()
def history(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    context = _heading(by, pk)
    results = context["member"].results.select_related("run").order_by("-run__as_of", "-pk")
    return _tab(request, "history", context | {"page": paged(request, results)})


urlpatterns = [
    path("members/<int:pk>/", overview, name="member"),
    path("members/<int:pk>/details/", details, name="member-details"),
    path("members/<int:pk>/readings/", readings, name="member-readings"),
    path("members/<int:pk>/forecast/", forecast, name="member-forecast"),
    path("members/<int:pk>/history/", history, name="member-history"),
]
