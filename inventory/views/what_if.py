"""The what-if form."""

import math
from typing import Any

import pandas as pd
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils.translation import gettext as _

from assessment.formatting import figure, utilisation_words
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from assessment.member.checks.catalogue import FAILABLE
from assessment.member.remarks import flags_of, notes_of
from assessment.member.results import RESULTS, STATUS_COLUMNS, Assessment
from inventory.forms.grouping import grouping, inherited_in
from inventory.forms.quantities import RowForm, as_of_field, values_of
from inventory.languages.speaking import current_voice, say
from inventory.models import Member, Membership
from inventory.runs.what_if import compare
from inventory.views.access import page

_DECISIVE = (
    "as_of", "mass_loss", "cover_mm", "bar_count", "fck_mpa", "anchorage_mm", "design_moment_knm",
    "design_shear_kn",
)  # fmt: skip
"""The values that the form starts from. The rest are folded away."""


def _number(result: pd.Series, name: str) -> str:
    checks = {"utilisation": result["governing_check"]} | {
        f"{check}_utilisation": check for check in FAILABLE
    }
    if name in checks:
        check = checks[name]
        return utilisation_words(result[name], result.get(f"{check}_status", "")) or "–"
    value = current_voice().converted(result[name], RESULTS[name].unit, name)
    return "–" if math.isnan(value) else figure(value, 1)


def _rows(*assessments: Assessment) -> list[tuple[str, str | None, list[str]]]:
    """Lists each verdict, whose unit is None, and then each number that differs."""
    rows: list[tuple[str, str | None, list[str]]] = []
    for q in RESULTS.quantities:
        if q.name == "status" or q in STATUS_COLUMNS:
            rows.append(
                (_(q.label), None, [assessment.results[q.name].iloc[0] for assessment in assessments])
            )
        elif q.numeric:
            shown = [_number(assessment.results.iloc[0], q.name) for assessment in assessments]
            if len(set(shown)) > 1:
                rows.append((_(q.label), _(current_voice().unit(q.unit, q.name)), shown))
    return sorted(rows, key=lambda row: row[1] is not None)


@page()
def what_if(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    member = get_object_or_404(Member.objects.restrict(by), pk=pk, retired=False)
    form = RowForm(MEMBERS, request.POST or None, values_of(member, MEMBERS))
    del form.fields["notes"]
    form.fields = {
        "as_of": as_of_field(),
        "mass_loss": forms.FloatField(
            label=_("Mass loss (%)"),
            help_text=_("Blank: as inspected."),
            min_value=0,
            max_value=100,
            required=False,
        ),
        **form.fields,
    }
    context: dict[str, Any] = {"member": member, "form": form}
    if form.is_valid():
        row = {name: value for name, value in form.row().items() if name in MEMBERS.names}
        as_of = form.cleaned_data["as_of"] or by.organisation.today()
        try:
            now, then = compare(member, row, as_of, form.cleaned_data["mass_loss"])
        except InputError as error:
            form.show(error.problems)
        else:
            explained = then.explained.iloc[0].to_dict()
            context |= {
                "unchecked": [one.results["unchecked"].iloc[0] for one in (now, then)],
                "rows": _rows(now, then),
                "reasons": list(map(say, flags_of(explained))),
                "notes": " ".join(map(say, notes_of(explained))),
            }
    context["grouping"] = grouping(form, MEMBERS, inherited_in(member.structure), _DECISIVE, marked=False)
    return render(request, "inventory/what_if.html", context)


urlpatterns = [path("members/<int:pk>/what-if/", what_if, name="what-if")]
