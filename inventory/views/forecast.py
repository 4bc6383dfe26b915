"""What to repair, what to inspect next, and what a budget buys."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from assessment.forecast.plan import MONEY, Budget
from assessment.inputs.members import MEMBERS
from inventory.charts.forecast import against_nothing
from inventory.forecasts.downloads import list_download, plan_download, years_download
from inventory.forecasts.outlook import forecast_lag, plan_lag
from inventory.forecasts.requesting import request_forecast, set_budget
from inventory.forecasts.showing import listed, mark_stale
from inventory.forms.merging import merge, tell_of_merge
from inventory.languages.speaking import current_voice
from inventory.models import Membership, Role, Structure
from inventory.models.forecasts import ForecastRun, MemberForecast, Plan, PlannedRepair
from inventory.records.repairs import open_repairs
from inventory.runs.backlog import has_backlog
from inventory.views.access import page
from inventory.views.paging import number_in, paged


def _amount(label: Any, required: bool = True, hint: Any = "") -> forms.FloatField:
    return forms.FloatField(
        label=label, required=required, help_text=hint, min_value=MONEY[0], max_value=MONEY[1]
    )


class BudgetForm(forms.Form):
    budget = _amount(_("Budget a year"), hint=_("In your own currency, at today's prices."))
    repair_cost = _amount(_("Cost of one repair"), hint=_("For the kinds that are left blank."))

    def __init__(self, data: Any, plan: Plan | None) -> None:
        amounts = {"budget": plan.budget, "repair_cost": plan.repair_cost, **plan.costs} if plan else {}
        super().__init__(data, initial={name: f"{amount:.15g}" for name, amount in amounts.items()})
        self.fields.update(
            {
                kind: _amount(_("Cost per %(kind)s") % {"kind": _(kind)}, False)
                for kind in MEMBERS["kind"].choices
            }
        )

    def chosen(self) -> Budget:
        given = {name: amount for name, amount in self.cleaned_data.items() if amount}
        return Budget(given.pop("budget"), given.pop("repair_cost"), given)


def _list_page(request: HttpRequest, by: Membership, name: str) -> HttpResponse | FileResponse:
    pk, rows = number_in(request, "structure"), MemberForecast.objects.restrict(by).defer("curves", "detail")
    structure = get_object_or_404(Structure.objects.restrict(by), pk=pk) if pk else None
    rows = listed(rows.filter(structure=structure) if structure else rows, name)
    if "csv" in request.GET:
        return list_download(by.organisation, name, rows)
    shown = paged(request, rows.prefetch_related("member__planned_repair"))
    mark_stale(by.organisation, shown.rows)
    context = {"tab": name, "page": shown, "structure": structure}
    return _render(request, by, f"inventory/forecast/{name}.html", context)


def _render(request: HttpRequest, by: Membership, template: str, context: dict[str, Any]) -> HttpResponse:
    plan = Plan.objects.restrict(by).select_related("set_by").first()
    lag = forecast_lag(by.organisation)
    of_portfolio = not context.get("structure")
    common = {
        "plan": plan,
        "plan_lag": plan_lag(plan, lag),
        "behind": any(lag),
        "backlog": lag.stale and has_backlog(by.organisation),
        "plan_chart": against_nothing(plan.years, current_voice()) if plan and of_portfolio else None,
        "latest": ForecastRun.objects.restrict(by).order_by("pk").last(),
        "refresh": plan and plan.pending and not context.get("refused"),
    }
    return render(request, template, common | context, status=400 if context.get("refused") else 200)


@page()
def to_repair(request: HttpRequest, by: Membership) -> HttpResponse | FileResponse:
    return _list_page(request, by, "repair")


@page()
def to_inspect(request: HttpRequest, by: Membership) -> HttpResponse | FileResponse:
    return _list_page(request, by, "inspect")


@page(edits=True)
def plan(request: HttpRequest, by: Membership) -> HttpResponse | FileResponse:
    posted = request.method == "POST"
    if posted and not by.at_least(Role.ENGINEER):
        raise PermissionDenied
    stored = Plan.objects.restrict(by).first()
    form = BudgetForm(request.POST if posted else None, stored)
    merge(form)
    if form.is_valid():
        set_budget(by.organisation, by.user, form.chosen())
        messages.success(request, _("The budget is saved."))
        tell_of_merge(request, form)
        return redirect("plan")
    repairs = PlannedRepair.objects.restrict(by).order_by("year", "pk")
    if "csv" in request.GET:
        return years_download(stored) if request.GET["csv"] == "years" else plan_download(stored, repairs)
    context = {"tab": "plan", "form": form, "refused": posted}
    if year := number_in(request, "year"):
        context |= {
            "year": year,
            "page": paged(request, repairs.filter(year=year).prefetch_related("member__structure")),
        }
    else:
        booked = open_repairs(by.organisation_id).order_by("date", "pk").prefetch_related("member__structure")
        context |= {"booked": paged(request, booked), "today": by.organisation.today()}
    return _render(request, by, "inventory/forecast/plan.html", context)


@page(Role.ENGINEER)
@require_POST
def forecast_now(request: HttpRequest, by: Membership) -> HttpResponse:
    request_forecast(by.organisation, by.user)
    return redirect("forecast")


urlpatterns = [
    path("forecast/", to_repair, name="forecast"),
    path("forecast/inspect/", to_inspect, name="to-inspect"),
    path("forecast/plan/", plan, name="plan"),
    path("forecast/now/", forecast_now, name="forecast-now"),
]
