"""Recording a member's readings and photos on site, and correcting or withdrawing them."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.problems import InputError, Problem, cause_of
from assessment.messages import message
from inventory.forms.merging import REVISION, merge, tell_of_merge
from inventory.forms.quantities import values_of
from inventory.forms.site_form import ReadingForm, SiteForm
from inventory.models import Inspection, Member, Membership, Role
from inventory.models.imports import Import, Photo
from inventory.records import photos
from inventory.records.changes import changing
from inventory.records.entries import as_corrected, retire_entries
from inventory.records.sections import section_names
from inventory.records.site_entries import read_form, save_form, warnings_of
from inventory.rounds.device_keys import key_of, lend_key
from inventory.rounds.packing import in_walking_order, walking_order
from inventory.runs.backlog import reassessing
from inventory.runs.staleness import stale_results
from inventory.system.files import StorageError
from inventory.views.access import page

_CARRIED = ("date", "inspector")


def _store(
    request: HttpRequest, by: Membership, member: Member, form: ReadingForm, old: Inspection | None
) -> None:
    table = read_form(by, member, form)
    kept = [photos.keep_photo(upload) for upload in request.FILES.getlist("photos")]
    description = message(
        "audit.readings",
        "Correct readings: {member}" if old else "Record readings: {member}",
        member=member.key,
    )
    with changing(by.organisation, by.user, description) as edit:
        plan = save_form(edit, by, member, form, table, kept, supersedes=old)
    if plan.new.any() or kept:
        messages.success(request, _("Saved."))
    else:
        messages.warning(
            request,
            _("These readings were on file already. If they are of another place, give its location."),
        )
    revisions = Inspection.objects.filter(pk__in=plan.restated.tolist()).values("added_in")
    if upload := Import.objects.restrict(by).filter(change__revision__in=revisions, withdrawal=None).first():
        messages.warning(
            request,
            _("The reading on file came with %(upload)s, and goes if that is withdrawn.")
            % {"upload": upload},
        )
    for warning in warnings_of(table):
        messages.warning(request, warning)


def _form_page(
    request: HttpRequest, by: Membership, member: Member, form: ReadingForm, old: Inspection | None = None
) -> HttpResponse:
    form.pick_from(section_names(member))
    if form.is_valid():
        try:
            _store(request, by, member, form, old)
        except InputError as error:
            form.show(error.problems)
        except StorageError as error:
            form.show([Problem(cause_of(error))])
        else:
            tell_of_merge(request, form)
            if request.headers.get("X-Requested-With") == "fetch":
                # The page's script goes on by itself. Following a redirect would use up the messages.
                return HttpResponse(status=204)
            # With today's date, the next place would be a later inspection, and set this one aside.
            visit = {name: form.cleaned_data[name] for name in _CARRIED}
            route = "inspect" if "again" in request.POST else "inspected"
            return redirect(reverse(route, args=[member.pk], query=visit))
    context = {
        "form": form,
        "member": member,
        "entry": old,
        "device_key": key_of(by),
        "upload": old and Import.objects.restrict(by).filter(change__revision=old.added_in).first(),
        "photos": member.photos.filter(retired_in=None).order_by("-date", "-pk"),
    }
    return lend_key(render(request, "inventory/readings.html", context), by)


@page(Role.INSPECTOR)
def inspect(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    member = get_object_or_404(Member.objects.restrict(by), pk=pk)
    initial = {"date": by.organisation.today().isoformat(), "inspector": str(by)}
    initial |= {name: request.GET[name] for name in _CARRIED if name in request.GET}
    form = SiteForm(request.POST if request.method == "POST" else None, initial, "photos" in request.FILES)
    return _form_page(request, by, member, form)


@page(Role.INSPECTOR)
def inspected(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    """The short page after a save: the member's verdict, and where to go next."""
    member = get_object_or_404(Member.objects.restrict(by), pk=pk)
    result = member.current_result
    stale = result and stale_results(by.organisation, [result])
    later = (
        other for other in in_walking_order(member.structure) if walking_order(other) > walking_order(member)
    )
    context = {
        "member": member,
        "result": None if stale else result,
        "refresh": (stale or not result) and reassessing(by.organisation),
        "next": next(later, None),
    }
    return render(request, "inventory/saved.html", context)


@page(Role.INSPECTOR, edits=True)
def correct(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    entry = get_object_or_404(Inspection.objects.restrict(by), pk=pk)
    if REVISION in request.POST:
        entry = as_corrected(entry)
    form = ReadingForm(request.POST if request.method == "POST" else None, values_of(entry, INSPECTIONS))
    merge(form)
    return _form_page(request, by, entry.member, form, entry)


@page(Role.INSPECTOR, edits=True)
@require_POST
def withdraw(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    entry = get_object_or_404(Inspection.objects.restrict(by), pk=pk)
    if entry.retired_in:
        messages.error(request, _("This reading has been corrected or withdrawn already."))
    else:
        logged = message(
            "audit.reading_withdrawn",
            "Withdrew a reading of {member} on {date}",
            member=entry.member,
            date=entry.date,
        )
        with changing(by.organisation, by.user, logged) as edit:
            retire_entries(edit, Inspection.objects.filter(pk=pk))
        messages.success(request, _("Withdrawn. The member is reassessed without it."))
    return redirect("member-readings", entry.member_id)


@page(Role.INSPECTOR)
@require_POST
def withdraw_photo(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    photo = get_object_or_404(Photo.objects.restrict(by), pk=pk, retired_in=None)
    photos.withdraw(photo, by)
    messages.success(request, _("The photo is withdrawn."))
    return redirect("member-readings", photo.member_id)


urlpatterns = [
    path("members/<int:pk>/inspect/", inspect, name="inspect"),
    path("members/<int:pk>/inspected/", inspected, name="inspected"),
    path("inspections/<int:pk>/correct/", correct, name="inspection-correct"),
    path("inspections/<int:pk>/withdraw/", withdraw, name="inspection-withdraw"),
    path("photos/<int:pk>/withdraw/", withdraw_photo, name="photo-withdraw"),
]
