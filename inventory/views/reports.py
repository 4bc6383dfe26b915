"""Making, reviewing and downloading reports, and sending their mail again."""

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
from inventory.languages.speaking import say, say_error
from inventory.models import Job, Membership, Role, Structure
from inventory.models.reports import Mail, Report, Schedule
from inventory.records.changes import changing
from inventory.reports import mailing, reviewing
from inventory.reports.downloads import download, download_draft
from inventory.reports.requesting import request_report, try_again
from inventory.views.access import page
from inventory.views.paging import number_in, paged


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


urlpatterns = [
    path("reports/", reports, name="reports"),
    path("reports/now/", report_now, name="report-now"),
    path("reports/resend/", resend, name="mail-resend"),
    path("reports/<int:pk>/", report, name="report"),
    path("reports/<int:pk>/retry/", retry, name="report-retry"),
    path("reports/<int:pk>/review/", review, name="report-review"),
    path("reports/<int:pk>/draft.pdf", report_draft, name="report-draft"),
    path("reports/<int:pk>/report.<slug:form>", report_file, name="report-file"),
]
