"""Who changed what, and when."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path

from inventory.models import Change, FlagEvent, Membership
from inventory.views.access import page
from inventory.views.paging import paged


@page()
def audit(request: HttpRequest, by: Membership) -> HttpResponse:
    of_flags = request.GET.get("of") == "flags"
    events = FlagEvent.objects.prefetch_related("flag", "result")
    rows = events.order_by("-pk") if of_flags else Change.objects.order_by("-revision")
    shown = paged(request, rows.restrict(by).prefetch_related("user"))
    return render(request, "inventory/audit.html", {"page": shown, "of_flags": of_flags})


urlpatterns = [path("audit/", audit, name="audit")]
