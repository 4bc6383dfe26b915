"""The calculation sheet, as a page and as a PDF."""

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path

from inventory.models import Membership, Result
from inventory.runs.sheets import sheet_download, sheet_notices, sheet_of, sheet_source
from inventory.views.access import page


def _result(by: Membership, pk: int) -> Result:
    return get_object_or_404(Result.objects.restrict(by).select_related("run", "member__structure"), pk=pk)


@page()
def sheet(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    result = _result(by, pk)
    working = sheet_of(result)
    context = {"result": result, "sheet": working, "source": sheet_source(result)}
    return render(request, "inventory/sheet.html", context | {"notices": sheet_notices(result, working)})


@page()
def sheet_pdf(request: HttpRequest, by: Membership, pk: int) -> FileResponse:
    return sheet_download(_result(by, pk))


urlpatterns = [
    path("results/<int:pk>/sheet/", sheet, name="sheet"),
    path("results/<int:pk>/sheet.pdf", sheet_pdf, name="sheet-pdf"),
]
