"""Adding, editing and retiring a member's further sections."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from assessment.inputs.sections import SECTIONS
from assessment.messages import message
from inventory.forms.grouping import inherited_from
from inventory.forms.quantities import values_of
from inventory.models import Member, Membership, Role, Section
from inventory.records.changes import changing
from inventory.records.sections import retire_sections, save_sections
from inventory.views.access import page
from inventory.views.record_form import only_new, record_form, to_clone


def _inheritance() -> str:
    return _(
        "Materials come from the member. Leave the whole outline blank to take the member's, and likewise "
        "all the bars. Anchorage and actions are never taken from the member."
    )


@page(Role.ENGINEER)
def add_section(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    member = get_object_or_404(Member.objects.restrict(by), pk=pk)
    source = to_clone(request, member.sections.all())
    return record_form(
        request,
        by,
        message("heading.add_section", "{member}: add section", member=member.key),
        reverse("member", args=[pk]) + "#sections",
        layout=SECTIONS,
        names=member.names,
        save=only_new(save_sections),
        advice=_inheritance(),
        initial=values_of(source, SECTIONS) | {"notes": ""} if source else {},
        inherited=inherited_from(member),
    )


@page(Role.ENGINEER, edits=True)
def edit_section(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Section.objects.restrict(by), pk=pk)
    return record_form(
        request,
        by,
        message(
            "heading.edit_section",
            "Edit section {section} of {member}",
            section=found.key,
            member=found.member.key,
        ),
        reverse("member", args=[found.member_id]) + "#sections",
        layout=SECTIONS,
        names=found.member.names | {"section": found.key},
        save=save_sections,
        stored=found,
        advice=_inheritance(),
        inherited=inherited_from(found.member),
    )


@page(Role.ENGINEER)
@require_POST
def retire_section(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(Section.objects.restrict(by), pk=pk)
    logged = message(
        "audit.section_retired",
        "Retired section {section} of {member}",
        section=found.key,
        member=found.member.key,
    )
    with changing(by.organisation, by.user, logged) as edit:
        retire_sections(edit, Section.objects.filter(pk=pk))
    return redirect("member", found.member_id)


urlpatterns = [
    path("members/<int:pk>/sections/add/", add_section, name="section-add"),
    path("sections/<int:pk>/edit/", edit_section, name="section-edit"),
    path("sections/<int:pk>/retire/", retire_section, name="section-retire"),
]
