"""The inspection round: its app, a structure to take offline, and the entries that come back."""

from django.forms import Form
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from assessment.inputs.problems import InputError
from inventory.forms.site_form import SiteForm
from inventory.models import Member, Membership, Role, Structure
from inventory.rounds import app_shell
from inventory.rounds.device_keys import key_of, lend_key
from inventory.rounds.packing import pack
from inventory.rounds.receiving import Envelope, receive
from inventory.system.files import StorageError
from inventory.views.access import page

_CHECKED_EACH_TIME = {"Cache-Control": "no-cache"}


def app(request: HttpRequest) -> HttpResponse:
    return HttpResponse(app_shell.shell_page(), headers=_CHECKED_EACH_TIME)


def worker(request: HttpRequest) -> HttpResponse:
    return HttpResponse(app_shell.service_worker(), "text/javascript", headers=_CHECKED_EACH_TIME)


def manifest(request: HttpRequest) -> HttpResponse:
    return JsonResponse(app_shell.manifest(), content_type="application/manifest+json")


@never_cache
@page(Role.INSPECTOR)
def session(request: HttpRequest, by: Membership) -> HttpResponse:
    return lend_key(JsonResponse({"store": key_of(by).name, "csrf": get_token(request)}), by)


@never_cache
@page(Role.INSPECTOR)
def structure(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    return JsonResponse(pack(by, get_object_or_404(Structure.objects.restrict(by), pk=pk)))


def _refusal(form: Form) -> JsonResponse:
    problems = [{"text": text} for text in form.non_field_errors()]
    problems += [
        {"field": field.name, "label": field.label, "text": text} for field in form for text in field.errors
    ]
    return JsonResponse({"problems": problems}, status=422)


@page(Role.INSPECTOR)
@require_POST
def entry(request: HttpRequest, by: Membership, pk: int) -> HttpResponse:
    """Answers 200 once the entry is on file, and 422 if it must be mended. Otherwise it is sent again."""
    member = get_object_or_404(Member.objects.restrict(by), pk=pk)
    envelope, uploads = Envelope(request.POST), request.FILES.getlist("photos")
    if not envelope.is_valid():
        return _refusal(envelope)
    if envelope.cleaned_data["store"] != key_of(by).name:
        # Somebody else has logged in since the entry was recorded.
        return HttpResponse(status=409)
    form = SiteForm(request.POST, {}, bool(uploads))
    if form.is_valid():
        try:
            warnings = receive(by, member, envelope, form, uploads)
        except InputError as error:
            form.show(error.problems)
        except StorageError:
            return HttpResponse(status=507)
        else:
            return JsonResponse({"stored": envelope.cleaned_data["entry_id"], "warnings": warnings})
    return _refusal(form)


urlpatterns = [
    path("round/", app, name="round"),
    path("round/worker.js", worker, name="round-worker"),
    path("round/manifest.json", manifest, name="round-manifest"),
    path("round/session/", session, name="round-session"),
    path("round/structures/<int:pk>/", structure, name="round-structure"),
    path("round/members/<int:pk>/entries/", entry, name="round-entry"),
]
