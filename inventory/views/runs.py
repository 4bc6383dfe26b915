"""Starting a run, and following it."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from assessment.member.status import STATUSES
from inventory.forms.quantities import as_of_field
from inventory.models import Membership, Result, Role, Run
from inventory.models.base import UNFINISHED
from inventory.runs.requesting import request_run
from inventory.views.access import page
from inventory.views.paging import paged


@page()
def runs(request: HttpRequest, by: Membership) -> HttpResponse:
    shown = paged(
        request, Run.objects.restrict(by).select_related("structure", "requested_by").order_by("-pk")
    )
    refresh = any(run.state in UNFINISHED for run in shown.rows)
    context = {"page": shown, "today": by.organisation.today(), "refresh": refresh}
    return render(request, "inventory/runs.html", context)


@page()
def run(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Run.objects.restrict(by), pk=pk)
    rows = Result.objects.restrict(by).filter(run=found).order_by("member_id")
    if (status := request.GET.get("status")) in STATUSES:
        rows = rows.filter(severity=STATUSES.index(status))
    shown = paged(request, rows.prefetch_related("member__structure"))
    context = {"run": found, "page": shown, "refresh": found.state in UNFINISHED}
    return render(request, "inventory/run.html", context)


@page(Role.ENGINEER)
@require_POST
def reassess(request: HttpRequest, by: Membership) -> HttpResponse:
    try:
        as_of = as_of_field().clean(request.POST.get("as_of"))
    except ValidationError as error:
        messages.error(request, _("As of: %(cause)s") % {"cause": error.messages[0]})
        return redirect("runs")
    started = request_run(by.organisation, by.user, as_of=as_of)
    return redirect("portfolio") if started.current else redirect("run", started.pk)


urlpatterns = [
    path("runs/", runs, name="runs"),
    path("runs/<int:pk>/", run, name="run"),
    path("reassess/", reassess, name="reassess"),
]
