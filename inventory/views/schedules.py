"""Adding, editing, running and deleting the schedules of reports."""

import datetime
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.http import require_POST

from assessment.inputs.problems import InputError
from inventory.forms.merging import REVISION, merge, tell_of_merge
from inventory.forms.quantities import date_input
from inventory.forms.structure_choices import structure_choices
from inventory.languages.speaking import say, say_error
from inventory.models import Membership, Role, Structure
from inventory.models.reports import Schedule
from inventory.reports.requesting import request_report
from inventory.reports.schedules import delete_schedule, save_schedule, schedule_values
from inventory.views.access import page
from inventory.views.paging import number_in


def _frequencies() -> list[tuple[str, str]]:
    return [(name, gettext(name).capitalize()) for name in Schedule.Frequency.values]


class ScheduleForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name"), max_length=100, required=False)
    structure = forms.CharField(label=gettext_lazy("Structure"), required=False)
    frequency = forms.ChoiceField(label=gettext_lazy("Frequency"), choices=_frequencies)
    starts_on = forms.DateField(
        label=gettext_lazy("Starts on"),
        widget=date_input(),
        help_text=gettext_lazy(
            "Later reports fall on this weekday, or day of the month. The 31st is the month's end."
        ),
    )
    time = forms.TimeField(label=gettext_lazy("Time"), widget=forms.TimeInput({"type": "time"}, "%H:%M"))
    time_zone = forms.ChoiceField(label=gettext_lazy("Time zone"), required=False)
    recipients = forms.CharField(
        label=gettext_lazy("Recipients"),
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text=gettext_lazy("Mail addresses, one to a line. With none, reports are only stored."),
    )
    hold_for_approval = forms.BooleanField(
        required=False,
        label=gettext_lazy("Hold for approval"),
        help_text=gettext_lazy("Recipients get the report only once an engineer has approved it."),
    )
    active = forms.BooleanField(
        label=gettext_lazy("Active"), required=False, help_text=gettext_lazy("Untick to pause it.")
    )

    def __init__(self, by: Membership, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.structures = Structure.objects.restrict(by).filter(retired=False)
        named = structure_choices(by.organisation_id, initial.get("structure"))
        self.fields["structure"].widget = forms.Select(choices=[("", gettext("Whole portfolio")), *named])
        zones: Any = self.fields["time_zone"]
        own = ("", gettext("The organisation's (%(zone)s)") % {"zone": by.organisation.time_zone})
        zones.choices = [own, *((name, name) for name in sorted(available_timezones()))]

    def clean_structure(self) -> Structure | None:
        key = self.cleaned_data["structure"]
        found: Structure | None = self.structures.filter(key=key).first()
        if key and not found:
            raise forms.ValidationError(gettext("There is no structure with this id."))
        return found


@page(Role.ENGINEER, edits=True)
def schedule(request: HttpRequest, by: Membership, pk: int | None = None) -> HttpResponse:
    deleted = request.method == "POST" and pk and not Schedule.objects.restrict(by).filter(pk=pk).exists()
    if deleted and REVISION in request.POST:
        form = ScheduleForm(by, request.POST, {})
        form.add_error(None, gettext("This schedule has been deleted. Save again to add it as a new one."))
        return render(request, "inventory/schedule.html", {"form": form})
    if pk is None:
        month = (by.organisation.today().replace(day=1) + datetime.timedelta(days=31)).replace(day=1)
        structure = Structure.objects.restrict(by).filter(pk=number_in(request, "structure")).first()
        found = Schedule(frequency="monthly", starts_on=month, structure=structure)
    else:
        found = get_object_or_404(Schedule.objects.restrict(by), pk=pk)
    initial = schedule_values(found) | {"recipients": "\n".join(found.recipients)}
    form = ScheduleForm(by, request.POST or None, initial)
    if pk:
        merge(form)
    if form.is_valid():
        try:
            save_schedule(by, pk, **form.cleaned_data)
        except InputError as error:
            for problem in error.problems:
                form.add_error(problem.column, say(problem.cause))
        else:
            messages.success(request, gettext("Saved."))
            tell_of_merge(request, form)
            return redirect("reports")
    return render(request, "inventory/schedule.html", {"form": form, "schedule": found})


@page(Role.ENGINEER)
@require_POST
def run_now(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Schedule.objects.restrict(by), pk=pk)
    try:
        return redirect("report", request_report(by.organisation, by.user, schedule=found).pk)
    except InputError as error:
        messages.error(request, f"{say_error(error)}.")
        return redirect("reports")


@page(Role.ENGINEER)
@require_POST
def delete(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    delete_schedule(by, get_object_or_404(Schedule.objects.restrict(by), pk=pk))
    return redirect("reports")


urlpatterns = [
    path("schedules/add/", schedule, name="schedule-add"),
    path("schedules/<int:pk>/", schedule, name="schedule"),
    path("schedules/<int:pk>/run/", run_now, name="schedule-run"),
    path("schedules/<int:pk>/delete/", delete, name="schedule-delete"),
]
