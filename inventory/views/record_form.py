"""The page that adds or edits one structure, member, section or repair."""

from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from assessment.inputs.inspections import REPAIRS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.quantity import Layout
from assessment.messages import joined, message, phrase
from assessment.tables import Table, check_frame
from inventory.forms.grouping import grouping
from inventory.forms.merging import merge, tell_of_merge
from inventory.forms.quantities import RowForm, fit_to_repair, name_inherited, values_of
from inventory.languages.speaking import say
from inventory.models import Member, Membership, Repair, Section, Structure
from inventory.records.assets import Plan
from inventory.records.changes import Edit, changing
from inventory.views.paging import number_in

Save = Callable[[Edit, Table], object]


def record_form(
    request: HttpRequest,
    by: Membership,
    heading: str,
    back: str,
    *,
    layout: Layout,
    names: dict[str, str],
    save: Save,
    stored: Member | Structure | Section | Repair | None = None,
    advice: str = "",
    sections: Sequence[str] = (),
    initial: dict[str, Any] | None = None,
    inherited: dict[str, str] | None = None,
    landing: Callable[[dict[str, Any]], str] | None = None,
) -> HttpResponse:
    """Serves the form of a record, which also asks for any id that `names` does not give.

    The heading is a message, since the audit log keeps it too. `landing` gives the address of a new
    record from its row.
    """
    form = RowForm(layout, request.POST or None, values_of(stored, layout) if stored else initial or {})
    asked = [layout[name] for name in layout.key if name not in names and name not in form.fields]
    form.fields = {
        q.name: forms.CharField(label=_("%(label)s id") % {"label": _(q.label)}, help_text=_(q.help))
        for q in asked
    } | form.fields
    if layout is REPAIRS:
        fit_to_repair(form, sections)
    name_inherited(form, inherited or {})
    if stored:
        merge(form, phrase("retired") if getattr(stored, "retired", False) else "")
    if form.is_valid():
        row = form.row() | names
        try:
            table = check_frame([row], layout, today=by.organisation.today())
            with changing(by.organisation, by.user, joined([heading, *(row[q.name] for q in asked)])) as edit:
                save(edit, table)
        except InputError as error:
            form.show(error.problems)
        else:
            messages.success(
                request, " ".join([_("Saved."), *(say(warning.cause) for warning in table.warnings)])
            )
            tell_of_merge(request, form)
            return redirect(landing(table.frame.iloc[0].to_dict()) if landing else back)
    context = {"form": form, "heading": heading, "back": back, "advice": advice}
    context["grouping"] = grouping(form, layout, inherited or {})
    return render(request, "inventory/record.html", context)


def to_clone(request: HttpRequest, rows: Any) -> Any:
    """Gives the record that `?clone=` names, if it names one."""
    pk = number_in(request, "clone")
    return get_object_or_404(rows, pk=pk) if pk else None


def only_new(save: Callable[[Edit, Table], Plan]) -> Save:
    """Rolls back a save under an id that is taken, since it would overwrite that record."""

    def create(edit: Edit, table: Table) -> None:
        if not save(edit, table).created.all():
            cause = message("form.id_taken", "this id is already in use")
            raise InputError([Problem(cause, column=table.layout.key[-1])])

    return create
