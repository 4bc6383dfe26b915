"""The ranking of structures that have no members, and the export of suggested grades."""

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path

from assessment.screening.ranking import PRIORITIES
from inventory.models import Member, Membership, Structure
from inventory.models.registers import Screening
from inventory.records.grades import graded_parts
from inventory.records.screening import priority_counts, ranked_tables, searched, with_reasons
from inventory.system.downloads import table_download
from inventory.views.access import page
from inventory.views.paging import number_in, paged


@page()
def screening(request: HttpRequest, by: Membership) -> HttpResponse | FileResponse:
    everything = Screening.objects.restrict(by)
    ranks = searched(everything, request.GET.get("q", ""))
    if (priority := request.GET.get("priority")) in PRIORITIES:
        ranks = ranks.filter(priority=priority)
    if "csv" in request.GET:
        return table_download("screening", ranked_tables(ranks), "csv")
    shown = paged(request, ranks)
    context = {"page": shown, "ranks": with_reasons(shown.rows), "priorities": priority_counts(everything)}
    return render(request, "inventory/screening/list.html", context)


@page()
def grades(request: HttpRequest, by: Membership) -> FileResponse:
    members = Member.objects.restrict(by).filter(retired=False)
    if pk := number_in(request, "structure"):
        members = members.filter(structure=get_object_or_404(Structure.objects.restrict(by), pk=pk))
    return table_download("grades", graded_parts(by.organisation, members), "csv")


urlpatterns = [path("screening/", screening, name="screening"), path("grades/", grades, name="grades")]
