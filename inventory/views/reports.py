"""Schedules, and the reports that they made."""

import datetime
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.http import require_POST

from assessment.inputs.problems import InputError
from assessment.messages import message
from assessment.report.changes import KINDS
from inventory.forms.merging import REVISION, merge, tell_of_merge
from inventory.forms.quantities import date_input
from inventory.forms.structure_choices import structure_choices
from inventory.languages.speaking import say, say_error
from inventory.models import Job, Membership, Role, Structure
from inventory.models.reports import Mail, Report, Schedule
from inventory.records.changes import changing
from inventory.reports import mailing, reviewing
from inventory.reports.downloads import download, download_draft
from inventory.reports.requesting import request_report, try_again
from inventory.reports.schedules import delete_schedule, save_schedule, schedule_values
from inventory.views.access import page
from inventory.views.paging import number_in, paged


class ScheduleForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name"), max_length=100, required=False)
    structure = forms.CharField(label=gettext_lazy("Structure"), required=False)
    frequency = forms.ChoiceField(label=gettext_lazy("Frequency"), choices=Schedule.Frequency.choices)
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


class ReviewForm(forms.Form):
    text = forms.CharField(
        label=gettext_lazy("Comment"),
        required=False,
        max_length=reviewing.LONGEST_COMMENT,
        widget=forms.Textarea({"rows": 4}),
        help_text=gettext_lazy("Every comment is printed in the approved report."),
    )
    name = forms.CharField(
        label=gettext_lazy("Your name and qualification"),
        required=False,
        max_length=reviewing.LONGEST_NAME,
        help_text=gettext_lazy("As it is to be printed on every page."),
    )


@page()
def reports(request: HttpRequest, by: Membership) -> HttpResponse:
    rows = Report.objects.restrict(by).select_related("run", "structure").prefetch_related("mail")
    shown = paged(request, rows.order_by("-pk"))
    context = {
        "schedules": Schedule.objects.restrict(by).select_related("structure", "organisation").order_by("pk"),
        "page": shown,
        "undelivered": mailing.undelivered(Mail.objects.restrict(by)).order_by("-pk")[:20],
        "to_folder": mailing.to_folder(),
        "refresh": any(row.pending for row in shown.rows),
    }
    return render(request, "inventory/reports.html", context)


def _report_page(request: HttpRequest, found: Report, form: ReviewForm) -> HttpResponse:
    mail = list(found.mail.order_by("pk"))
    context = {
        "report": found,
        "run": found.run,
        "setback": Job.objects.filter(kind="report", subject=found.pk)
        .values_list("error", flat=True)
        .first(),
        "mail": mail,
        "undelivered": mailing.undelivered(found.mail).exists(),
        "changes": [(kind, found.changes[kind]) for kind in KINDS if kind in found.changes],
        "form": form,
        "comments": found.comments.select_related("user"),
        "overtaken": found.is_draft and reviewing.overtaken(found),
        "refresh": found.pending or any(one.state == Mail.State.QUEUED and not one.attempts for one in mail),
    }
    return render(request, "inventory/report.html", context)


@page()
def report(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Report.objects.restrict(by), pk=pk)
    return _report_page(request, found, ReviewForm(initial={"name": reviewing.name_of(by.user)}))


@page(Role.ENGINEER)
@require_POST
def review(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found, form = get_object_or_404(Report.objects.restrict(by), pk=pk), ReviewForm(request.POST)
    approving = "approve" in request.POST
    if form.is_valid() and not (approving or form.cleaned_data["text"]):
        form.add_error("text", gettext("Write a comment first."))
    if form.is_valid():
        try:
            if approving:
                reviewing.approve(found, by, **form.cleaned_data)
            else:
                reviewing.comment(found, by, form.cleaned_data["text"])
        except InputError as error:
            form.add_error(None, [say(problem.cause) for problem in error.problems])
        else:
            return redirect("report", pk)
    return _report_page(request, found, form)


@page()
def report_draft(request: HttpRequest, by: Membership, pk: int) -> FileResponse:
    return download_draft(get_object_or_404(Report.objects.restrict(by), pk=pk))


@page()
def report_file(request: HttpRequest, by: Membership, pk: int, form: str) -> FileResponse:
    return download(get_object_or_404(Report.objects.restrict(by), pk=pk), form)


@page(Role.ENGINEER)
@require_POST
def report_now(request: HttpRequest, by: Membership) -> HttpResponse:
    pk = number_in(request, "structure")
    structure = get_object_or_404(Structure.objects.restrict(by), pk=pk, retired=False) if pk else None
    return redirect("report", request_report(by.organisation, by.user, structure=structure).pk)


@page(Role.ENGINEER)
@require_POST
def retry(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    try:
        try_again(get_object_or_404(Report.objects.restrict(by), pk=pk))
    except InputError as error:
        messages.error(request, gettext("Not tried again: %(cause)s.") % {"cause": say_error(error)})
    return redirect("report", pk)


@page(Role.ENGINEER)
@require_POST
def resend(request: HttpRequest, by: Membership) -> HttpResponse:
    if request.POST.get("action") == "dismiss":
        logged = message("audit.mail_dismissed", "Dismissed mail that had not gone out")
        with changing(by.organisation, by.user, logged):
            mailing.dismiss(Mail.objects.restrict(by))
    else:
        messages.info(
            request,
            gettext("Messages being sent again: %(count)s.")
            % {"count": f"{mailing.send_again(Mail.objects.restrict(by)):,}"},
        )
    return redirect("reports")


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
    path("reports/", reports, name="reports"),
    path("reports/now/", report_now, name="report-now"),
    path("reports/resend/", resend, name="mail-resend"),
    path("reports/<int:pk>/", report, name="report"),
    path("reports/<int:pk>/retry/", retry, name="report-retry"),
    path("reports/<int:pk>/review/", review, name="report-review"),
    path("reports/<int:pk>/draft.pdf", report_draft, name="report-draft"),
    path("reports/<int:pk>/report.<slug:form>", report_file, name="report-file"),
    path("schedules/add/", schedule, name="schedule-add"),
    path("schedules/<int:pk>/", schedule, name="schedule"),
    path("schedules/<int:pk>/run/", run_now, name="schedule-run"),
    path("schedules/<int:pk>/delete/", delete, name="schedule-delete"),
]
