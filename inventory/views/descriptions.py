"""Describing a bridge or a floor, and adopting a strength from its cores."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from assessment.inputs.descriptions import DESCRIPTIONS
from assessment.inputs.problems import InputError, Problem
from assessment.messages import Figure, message
from assessment.tables import check_frame
from inventory.forms.description import DescriptionForm
from inventory.forms.merging import merge, tell_of_merge
from inventory.forms.quantities import values_of
from inventory.languages.speaking import say
from inventory.models import Membership, Role, Structure
from inventory.models.ratings import Description
from inventory.ratings.cores import adopt_strength, cores_of
from inventory.ratings.from_register import register_values
from inventory.records.changes import changing
from inventory.records.descriptions import retire_descriptions, save_descriptions
from inventory.views.access import page
from inventory.views.paging import number_in


def _save(request: HttpRequest, by: Membership, row: dict[str, Any], new: bool) -> Structure:
    table = check_frame([row], DESCRIPTIONS, today=by.organisation.today())
    key, part = table.frame.loc[0, ["structure", "part"]]
    logged = message("audit.described", "Described {name}", name=f"{key} {part}".strip())
    with changing(by.organisation, by.user, logged) as edit:
        if (
            new
            and Description.objects.restrict(by).filter(structure__key=key, key=part, retired=False).exists()
        ):
            cause = gettext(
                "This structure is described already. Edit that description, or name another part."
            )
            raise InputError([Problem(cause, column="part")])
        save_descriptions(edit, table)
    for warning in table.warnings:
        messages.warning(request, say(warning.cause))
    return Structure.objects.restrict(by).get(key=key)


def _served(
    request: HttpRequest, by: Membership, form: DescriptionForm, names: dict[str, str], **context: Any
) -> HttpResponse:
    if form.is_valid():
        try:
            structure = _save(request, by, form.row() | names, new="description" not in context)
        except InputError as error:
            form.show(error.problems)
        else:
            tell_of_merge(request, form)
            return redirect("rating", structure.pk)
    return render(request, "inventory/rating/describe.html", {"form": form, **context})


@page(Role.ENGINEER)
def describe(request: HttpRequest, by: Membership) -> HttpResponse:
    number = number_in(request, "structure")
    structure = get_object_or_404(Structure.objects.restrict(by), pk=number) if number else None
    known = register_values(structure) if structure else {}
    form = DescriptionForm(request.POST or None, {"deck": "t-beam"} | known, asks_id=structure is None)
    names = {"structure": structure.key} if structure else {}
    return _served(request, by, form, names, structure=structure, from_register="spans_m" in known)


@page(Role.ENGINEER, edits=True)
def edit_description(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Description.objects.restrict(by), pk=pk)
    form = DescriptionForm(request.POST or None, values_of(found, DESCRIPTIONS), asks_id=False)
    del form.fields["part"]
    merge(form, "retired" if found.retired else "")
    names = {"structure": found.structure.key, "part": found.key}
    return _served(request, by, form, names, structure=found.structure, description=found)


@page(Role.ENGINEER)
@require_POST
def retire_description(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Description.objects.restrict(by), pk=pk)
    logged = message("audit.description_retired", "Retired the description of {name}", name=found)
    with changing(by.organisation, by.user, logged) as edit:
        retire_descriptions(edit, Description.objects.filter(pk=pk))
    return redirect("structure", found.structure_id)


@page(Role.ENGINEER, edits=True)
@require_POST
def adopt_cores(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Description.objects.restrict(by), pk=pk, retired=False)
    cores = cores_of(found)
    if not cores or not cores.strength or str(cores.strength) != request.POST.get("strength"):
        messages.error(request, gettext("The cores have changed, and nothing was adopted."))
        return redirect("rating", found.structure_id)
    try:
        logged = message(
            "audit.cores",
            "Adopted {strength} from the cores of {name}",
            strength=Figure(cores.strength, "MPa", spec="g"),
            name=found,
        )
        with changing(by.organisation, by.user, logged) as edit:
            adopt_strength(edit, found, cores.strength)
    except InputError as error:
        messages.error(request, say(error.problems[0].cause))
    return redirect("rating", found.structure_id)


urlpatterns = [
    path("descriptions/add/", describe, name="description-add"),
    path("descriptions/<int:pk>/edit/", edit_description, name="description-edit"),
    path("descriptions/<int:pk>/retire/", retire_description, name="description-retire"),
    path("descriptions/<int:pk>/adopt-cores/", adopt_cores, name="description-cores"),
]
