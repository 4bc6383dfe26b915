"""The manual. It holds nobody's records, so it needs no login."""

from django.http import FileResponse, Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from inventory.manual.files import CONTENT_TYPES, CONTENTS, manual_files
from inventory.manual.rendering import manual_page


@require_safe
def manual(request: HttpRequest, name: str = CONTENTS) -> HttpResponseBase:
    file = manual_files().get(name)
    if file is None:
        raise Http404
    content_type = CONTENT_TYPES[file.suffix]
    if file.suffix == ".md":
        return render(request, "inventory/manual.html", {"page": manual_page(name)}, content_type)
    return FileResponse(file.open("rb"), content_type=content_type, as_attachment=file.suffix == ".csv")


urlpatterns = [
    path("manual/", manual, name="manual"),
    path("manual/<path:name>", manual, name="manual-file"),
]
