"""Every route, by every method, for every role, another organisation's owner and nobody."""

import datetime
import re
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from assessment.inputs.descriptions import DESCRIPTIONS
from assessment.tables import ReadOptions, check_frame
from inventory.importing import sessions
from inventory.models import Flag, Member, Organisation, Role, Token
from inventory.records import photos
from inventory.records.changes import changing
from inventory.records.descriptions import save_descriptions
from inventory.reports.requesting import request_report
from inventory.reports.schedules import save_schedule
from inventory.runs import flag_work
from tests.support.callers import client_of
from tests.support.drawings import FLOOR
from tests.support.uploads import png
from workers.jobs import drain

ANYONE, VIEWER, INSPECTOR, ENGINEER, OWNER = RANKS = ["anyone", *Role.values]
METHODS = ("GET", "HEAD", "OPTIONS", "POST", "PUT", "PATCH", "DELETE")
SECRETS = re.compile(rb"Bridge(?: |%20)\d|Roads|private")


def route(model=None, read=VIEWER, write=ENGINEER, body=None, **arguments):
    """`model` is that of the row in its address. `read` and `write` are the least roles."""
    return SimpleNamespace(model=model, read=read, write=write, body=body or {}, arguments=arguments)


def resource(name, model, write=ENGINEER, actions=()):
    details = {f"api:{name}-{action}": route(model, write=write) for action in ("detail", *actions)}
    return {f"api:{name}-list": route(write=write), **details}


def shown(model=None, **arguments):
    """A page that changes nothing, whatever the method."""
    return route(model, write=VIEWER, **arguments)


PUBLIC = route(read=ANYONE, write=ANYONE)
ROUTES = {
    **dict.fromkeys(("healthz", "schema", "api-docs", "login", "logout"), PUBLIC),
    **dict.fromkeys(("password_reset", "password_reset_done"), PUBLIC),
    "password_reset_confirm": route(read=ANYONE, write=ANYONE, uidb64="MQ", token="a-b"),
    "manual": PUBLIC,
    "manual-file": route(read=ANYONE, write=ANYONE, name="glossary.md"),
    "password_change": shown(),
    "api:index": route(),
    "api:calc-list": route(),
    "api:calc": route(write=VIEWER, name="han-lee"),
    **resource("structures", "Structure"),
    **resource("members", "Member"),
    **resource("sections", "Section"),
    "section-add": route("Member", read=ENGINEER),
    **dict.fromkeys(("section-edit", "section-retire"), route("Section", read=ENGINEER)),
    **resource("inspections", "Inspection", INSPECTOR),
    **resource("repairs", "Repair"),
    **resource("imports", "Import", INSPECTOR, ("commit", "withdraw", "original", "marked")),
    **resource("runs", "Run"),
    **resource("screening", "Screening"),
    **resource("editions", "Edition"),
    **resource("grades", "Member"),
    **dict.fromkeys(("screening", "grades"), shown()),
    **resource("results", "Result", actions=("sheet", "pdf", "advice")),
    **resource("schedules", "Schedule", actions=("run",)),
    **resource("reports", "Report", actions=("retry", "pdf", "xlsx", "comment", "approve", "draft")),
    "reports": shown(),
    "report": shown("Report"),
    "report-file": shown("Report", form="pdf"),
    "report-draft": shown("Report"),
    **dict.fromkeys(("report-retry", "report-review"), route("Report", read=ENGINEER)),
    **dict.fromkeys(("report-now", "mail-resend", "schedule-add"), route(read=ENGINEER)),
    **dict.fromkeys(("schedule", "schedule-run", "schedule-delete"), route("Schedule", read=ENGINEER)),
    "sheet-pdf": shown("Result"),
    "address": shown(),
    "display": shown(),
    **resource("flags", "Flag", actions=("acknowledge", "assign", "comment", "accept", "repair", "events")),
    **resource("forecasts", "MemberForecast"),
    **resource("forecast-runs", "ForecastRun"),
    **resource("planned-repairs", "PlannedRepair"),
    **dict.fromkeys(("api:outlook-list", "api:plan-list"), route()),
    **dict.fromkeys(("forecast", "to-inspect"), shown()),
    "plan": route(),
    "forecast-now": route(read=ENGINEER),
    **resource("descriptions", "Description"),
    **resource("ratings", "Rating", actions=("summary", "history", "pdf")),
    "ratings": shown(),
    **dict.fromkeys(("rating", "rating-file"), shown("Structure")),
    "description-add": route(read=ENGINEER),
    **dict.fromkeys(
        ("description-edit", "description-retire", "description-cores"), route("Description", read=ENGINEER)
    ),
    "portfolio": shown(),
    "members": shown(),
    "flags": shown(),
    "imports": shown(),
    "export": shown(kind="members"),
    "structure": shown("Structure"),
    "workbook": shown("Structure"),
    **dict.fromkeys(("member", "member-details", "member-readings"), shown("Member")),
    **dict.fromkeys(("member-forecast", "member-history"), shown("Member")),
    "members-edit": route(read=ENGINEER),
    "photo": shown("Photo"),
    "sheet": shown("Result"),
    "flag": shown("Flag"),
    "import-file": shown("Import"),
    "import": route("Import", write=INSPECTOR, body={"action": "commit"}),
    "settings": route(read=OWNER, write=OWNER),
    "person": route("Membership", read=OWNER, write=OWNER),
    "runs": shown(),
    "run": shown("Run"),
    "audit": shown(),
    "tokens": shown(),
    "what-if": shown("Member"),
    "token-revoke": route("Token", read=VIEWER, write=VIEWER),
    "structure-add": route(read=ENGINEER),
    **dict.fromkeys(("structure-edit", "structure-retire", "member-add"), route("Structure", read=ENGINEER)),
    **dict.fromkeys(("member-retire", "repair-add"), route("Member", read=ENGINEER)),
    **dict.fromkeys(("repair-edit", "repair-withdraw"), route("Repair", read=ENGINEER)),
    "reassess": route(read=ENGINEER),
    "flag-act": route("Flag", read=ENGINEER, action="acknowledge"),
    "member-edit": route("Member", read=ENGINEER),
    "inspect": route("Member", read=INSPECTOR, write=INSPECTOR),
    **dict.fromkeys(("round", "round-worker", "round-manifest"), PUBLIC),
    "round-session": route(read=INSPECTOR, write=INSPECTOR),
    "round-structure": route("Structure", read=INSPECTOR, write=INSPECTOR),
    **dict.fromkeys(("round-entry", "inspected"), route("Member", read=INSPECTOR, write=INSPECTOR)),
    "inspection-withdraw": route("Inspection", read=INSPECTOR, write=INSPECTOR),
    "photo-withdraw": route("Photo", read=INSPECTOR, write=INSPECTOR),
    **resource("photos", "Photo", INSPECTOR, ("original", "thumbnail")),
    "inspection-correct": route("Inspection", read=INSPECTOR, write=INSPECTOR),
}


def route_names(resolver, prefix=""):
    for pattern in resolver.url_patterns:
        if isinstance(pattern, URLResolver):
            yield from route_names(pattern, f"{pattern.namespace}:" if pattern.namespace else prefix)
        else:
            yield f"{prefix}{pattern.name or pattern.pattern}"


def test_no_route_is_left_out():
    assert sorted(route_names(get_resolver())) == sorted(ROUTES)


def upload(kind="inspections"):
    content = b"structure,member,date,crack_width_mm\nBridge 1,G1,2024-01-01,0.1\n"
    return {"kind": kind, "file": SimpleUploadedFile("private.csv", content)}


@pytest.fixture
def people(portfolio, person):
    people = {role: person(role) for role in Role.values}
    return people | {"stranger": person(OWNER, Organisation.objects.create(name="Rail")), ANYONE: None}


@pytest.fixture
def a_row_of_every_kind(portfolio, people):
    owner, kept = people[OWNER], photos.keep_photo(png("private.png"))
    photos.attach(kept, Member.objects.first(), datetime.date(2024, 1, 1), owner)
    sessions.start(owner, "inspections", upload()["file"], ReadOptions(), dry_run=True)
    register = SimpleUploadedFile("private.csv", b"structure,condition_grade\nBridge 99,Poor\n")
    sessions.start(owner, "structures", register, ReadOptions(), dry_run=False)
    member = Member.objects.last()
    rows = f"structure,member,section,role\n{member.structure.key},{member.key},private,lap\n"
    sessions.start(
        owner, "sections", SimpleUploadedFile("s.csv", rows.encode()), ReadOptions(), dry_run=False
    )
    with changing(portfolio, None, "A floor") as edit:
        save_descriptions(
            edit, check_frame([FLOOR | {"structure": "Bridge 1", "spans_m": "2"}], DESCRIPTIONS)
        )
    flag_work.record_repair(Flag.objects.last(), owner, {"date": "2024-01-01", "notes": "private"})
    schedule = save_schedule(
        owner, None, name="private", frequency="weekly", recipients=["private@example.org"]
    )
    request_report(portfolio, owner.user, schedule=schedule)
    drain()


def first(model):
    return apps.get_model("inventory", model).objects.order_by("pk").first().pk


def call(client, method, address, body):
    """Whatever it changes is undone."""
    cookies = client.cookies.output(header="", attrs=["none"], sep=";")
    with transaction.atomic():
        response = client.post(address, body) if method == "POST" else client.generic(method, address)
        content = b"".join(response.streaming_content) if response.streaming else response.content
        transaction.set_rollback(True)
    client.cookies.load(cookies)
    return response, content


def fault(who, method, rule, response, content):
    status = response.status_code
    to_login = status == 302 and response.url.startswith("/login/?next=")
    needed = rule.read if method in METHODS[:3] else rule.write
    if status >= 500:
        return "a server error"
    if who in (ANYONE, "stranger") and SECRETS.search(content):
        return "shows the organisation's data"
    if who == ANYONE and needed != ANYONE:
        return None if status == 401 or to_login else "needs no login"
    if who == "stranger":
        return "reaches another's row" if rule.model and status not in (404, 405) else None
    if RANKS.index(who) < RANKS.index(needed):
        # A page may answer PUT and the like as it answers GET.
        as_read = method in METHODS[4:] and not hasattr(response, "data") and rule.read == VIEWER
        return None if status == 403 or as_read else "lets in too low a role"
    return "refuses the right role" if status in (401, 403, 404) or to_login else None


@pytest.mark.slow
@pytest.mark.any_database
def test_every_route_for_every_caller(people, a_row_of_every_kind, planned):
    faults = []
    for who, membership in people.items():
        client = client_of(membership)
        if who in Role.values:
            # Below owner, a person can revoke only their own tokens.
            Token.objects.filter(pk=first("Token")).update(membership=membership)
        for name, rule in ROUTES.items():
            address = reverse(name, kwargs=rule.arguments | ({"pk": first(rule.model)} if rule.model else {}))
            # A page that lets somebody write answers their other methods as it answers one of these two.
            may_write = who in Role.values and RANKS.index(who) >= RANKS.index(rule.write)
            for method in ("GET", "POST") if may_write and not name.startswith("api") else METHODS:
                response, content = call(client, method, address, rule.body)
                if found := fault(who, method, rule, response, content):
                    faults.append(f"{method} {address} as {who} gives {response.status_code}: {found}")
    assert not faults, "\n".join(faults)


def test_only_an_engineer_imports_members(people):
    for address in ("/imports/", "/api/v1/imports/"):
        assert client_of(people[VIEWER]).post(address, upload()).status_code == 403
        assert client_of(people[INSPECTOR]).post(address, upload("members")).status_code == 403
        assert client_of(people[INSPECTOR]).post(address, upload()).status_code in (201, 302)


def test_anothers_id_in_a_body_or_filter_is_answered_as_one_that_does_not_exist(people, a_row_of_every_kind):
    client = client_of(people["stranger"])

    def answers(structure, member, run):
        reading = {"date": "2024-01-01", "notes": "x"}
        scoped = {"runs": {}, "reports": {}, "schedules": {"frequency": "weekly"}, "members": {"member": "N"}}
        scoped["forecast-runs"] = {}
        bodies = [
            *((kind, body | {name: structure}) for kind, body in scoped.items()
              for name in ("structure", "structure_id")),
            *((kind, reading | {name: member}) for kind in ("inspections", "repairs")
              for name in ("member", "member_id")),
        ]  # fmt: skip
        found = [client.post(f"/api/v1/{kind}/", body, "application/json") for kind, body in bodies]
        assert {response.status_code for response in found} == {400}
        filters = {"structure": structure, "structure_id": structure, "member": member, "member_id": member}
        for kind in ("structures", "inspections", "repairs", "results", "flags", "outlook", *scoped):
            found += [client.get(f"/api/v1/{kind}/", {name: value}) for name, value in filters.items()]
        found += [client.get("/api/v1/results/", {"run": run})]
        assert client.get("/export/members/", {"structure": structure}).status_code == 404
        return [(response.status_code, re.sub(r"\d+", "", response.text)) for response in found]

    assert answers(first("Structure"), first("Member"), first("Run")) == answers(10**9, 10**9, 10**9)


def test_a_refusal_suggests_no_name_from_another_organisation(people):
    client = client_of(people["stranger"])
    body = {"structure": "Bridg 1", "member": "G1", "date": "2024-01-01", "crack_width_mm": 0.1}
    response = client.post("/api/v1/inspections/", body, "application/json")
    assert response.status_code == 400
    assert not SECRETS.search(response.content)
    session = client.post("/api/v1/imports/", upload()).json()
    drain()
    assert client.get(f"/api/v1/imports/{session['id']}/").json()["state"] == "failed"


def test_a_flag_cannot_be_assigned_outside_the_organisation(people):
    client, stranger, flag = client_of(people[OWNER]), people["stranger"], first("Flag")
    assert client.post(f"/api/v1/flags/{flag}/assign/", {"assignee": str(stranger)}).status_code == 400
    client.post(f"/flags/{flag}/assign/", {"assignee": stranger.pk})
    assert Flag.objects.get(pk=flag).assignee is None
