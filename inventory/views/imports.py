"""Uploading a file, settling how it is read, and committing or withdrawing it."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _

from assessment.inputs.problems import InputError, Problem
from assessment.messages import from_data, phrase
from assessment.tables import ReadOptions
from inventory.forms.structure_choices import structure_choices
from inventory.importing import downloads, sessions
from inventory.importing.options_form import columns_shown, fields_asked, on_page, options_form, options_from
from inventory.importing.stored_problems import from_stored
from inventory.importing.withdrawing import withdraw
from inventory.languages.speaking import say, say_error
from inventory.models import Membership
from inventory.models.imports import Import
from inventory.system.files import StorageError
from inventory.views.access import page
from inventory.views.paging import paged

_PROBLEMS_SHOWN, _WARNINGS_SHOWN = 200, 100
_KINDS = {
    "members": phrase("Members: a schedule of sizes and bars"),
    "sections": phrase("Sections: the supports, laps and cut-offs of members"),
    "descriptions": phrase("Descriptions: a bridge or a floor in each row, from its drawings"),
    "inspections": phrase("Inspections: a damage survey, readings, profiles or a half-cell grid"),
    "structures": phrase("Structures: a list, or an owner's register"),
    "forces": phrase("Forces: an export from ETABS, SAP2000 or MIDAS"),
    "repairs": phrase("Repairs and replacements"),
}


@page()
def imports(request: HttpRequest, by: Membership) -> HttpResponse:
    if upload := request.FILES.get("file"):
        try:
            return redirect(
                "import",
                sessions.start(by, request.POST.get("kind", ""), upload, ReadOptions(), dry_run=True).pk,
            )
        except (InputError, StorageError) as error:
            messages.error(request, say_error(error))
    earlier = (
        Import.objects.restrict(by)
        .select_related("uploaded_by")
        .defer("problems", "warnings", "restated")
        .order_by("-pk")
    )
    context = {
        "kinds": {kind: _(_KINDS[kind]) for kind in sessions.importable(by)},
        "chosen": request.POST.get("kind") or request.GET.get("kind"),
        "page": paged(request, earlier),
    }
    return render(request, "inventory/imports.html", context)


def _act(request: HttpRequest, by: Membership, session: Import) -> None:
    action = request.POST.get("action")
    if action == "withdraw":
        withdraw(session, by)
        return
    options = options_from(session, request.POST)
    if action == "add-members":
        options = replace(options, add_members=True)
    changed = "settings-sent" in request.POST and options.to_json() != session.options
    if action == "commit" and not changed:
        sessions.commit(session, by)
        return
    sessions.read_again(session, by, options)
    if action == "commit":
        messages.warning(
            request, _("You changed how the file is read, so here is a new preview. Nothing is stored yet.")
        )


def _worded(session: Import, found: list[dict[str, Any]]) -> list[Problem]:
    problems = map(from_stored, found)
    return [replace(problem, file="", cause=on_page(problem, session.layout)) for problem in problems]


def _worded_example(example: dict[str, Any]) -> dict[str, Any]:
    """An upload of release 0.3.0 kept only the English."""
    return example | {"details": list(map(say, from_data(example.get("messages", example["details"]))))}


@page()
def one_import(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    session = get_object_or_404(Import.objects.restrict(by), pk=pk)
    if request.method == "POST":
        try:
            _act(request, by, session)
        except InputError as error:
            messages.error(request, say_error(error))
        return redirect("import", pk)
    kinds = sessions.importable(by)
    allowed, form = session.kind in kinds, options_form(session, "members" in kinds)
    problems = _worded(session, session.problems[:_PROBLEMS_SHOWN])
    wanted = fields_asked(map(from_stored, session.problems[:_PROBLEMS_SHOWN]))
    asked = [field.name for field in form if field.name in wanted]
    context = {
        "session": session,
        "refresh": session.pending,
        "allowed": allowed,
        "editable": allowed and not session.change_id,
        "problems": problems,
        "placed": any(problem.row for problem in problems),
        "warnings": _worded(session, session.warnings[:_WARNINGS_SHOWN]),
        "columns": columns_shown(session),
        "examples": [_worded_example(example) for example in (session.summary or {}).get("examples", ())],
        "options": form,
        "structures": [] if session.pending else structure_choices(by.organisation_id),
        "asked": asked,
        "needs_options": asked or any(field.value() for field in form),
    }
    return render(request, "inventory/import.html", context)


@page()
def import_file(request: HttpRequest, by: Membership, pk: int) -> FileResponse:
    session = get_object_or_404(Import.objects.restrict(by), pk=pk)
    if "marked" in request.GET:
        return downloads.marked(session, lambda problem: on_page(problem, session.layout))
    return downloads.original(session)


urlpatterns = [
    path("imports/", imports, name="imports"),
    path("imports/<int:pk>/", one_import, name="import"),
    path("imports/<int:pk>/file/", import_file, name="import-file"),
]
