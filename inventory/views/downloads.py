"""Exports, site workbooks and photos."""

import pandas as pd
from django.http import FileResponse, Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import path

from assessment.tables import field_workbook
from inventory.models import Membership, Structure
from inventory.models.imports import LAYOUTS, Photo
from inventory.records.exports import exported
from inventory.records.photos import served, viewable
from inventory.system.downloads import table_download, written
from inventory.views.access import page
from inventory.views.paging import number_in


@page()
def export(request: HttpRequest, by: Membership, kind: str) -> FileResponse:
    form, pk = request.GET.get("format", "xlsx"), number_in(request, "structure")
    if kind not in LAYOUTS or form not in ("xlsx", "csv"):
        raise Http404
    structure = get_object_or_404(Structure.objects.restrict(by), pk=pk) if pk else None
    return table_download(kind, exported(kind, by, structure), form)


@page()
def workbook(request: HttpRequest, by: Membership, pk: int) -> FileResponse:
    members = pd.concat(exported("members", by, get_object_or_404(Structure.objects.restrict(by), pk=pk)))
    return written("site-workbook.xlsx", lambda file: field_workbook(members, file))


@page()
def photo(request: HttpRequest, by: Membership, pk: int) -> FileResponse:
    found = get_object_or_404(Photo.objects.restrict(by), pk=pk, retired_in=None)
    return served(found, small=True) if "small" in request.GET else viewable(found)


urlpatterns = [
    path("export/<slug:kind>/", export, name="export"),
    path("structures/<int:pk>/workbook/", workbook, name="workbook"),
    path("photos/<int:pk>/", photo, name="photo"),
]
