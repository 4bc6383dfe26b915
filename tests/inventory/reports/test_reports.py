import datetime
import hashlib
import io
import smtplib

import pandas as pd
import pytest
from django.core.mail import EmailMessage
from django.utils import timezone

from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.tables import check_frame, read_table
from inventory.models import FlagEvent, Job, Member, Organisation, Result, Run
from inventory.models.forecasts import ForecastRun
from inventory.models.reports import Mail, Report
from inventory.records.assets import retire_members, save_members
from inventory.records.changes import changing
from inventory.records.entries import save_entries
from inventory.reports import mailing, making
from inventory.runs.retention import runs_to_thin, thin
from inventory.system import files
from tests.support.documents import pages_of
from workers.handlers import reports
from workers.jobs import drain

TO = ["roads@example.org", "audit@example.org"]


def of(member, **values):
    return {"structure": "Bridge 1", "member": member, **values}


def make(api, route="reports/", **body):
    started = api.post(route, body)
    assert started.status_code == 201, started.content
    drain()
    return api.get(f"reports/{started.json()['id']}/").json()


def fetch(api, link):
    return b"".join(api.get(link, headers={"Accept": "application/pdf"}).streaming_content)


def sheets_of(api, report):
    return pd.read_excel(
        io.BytesIO(fetch(api, report["xlsx"])), None, engine="openpyxl", keep_default_na=False
    )


def spend_attempts():
    Job.objects.update(attempts=reports.MAIL_ATTEMPTS, available_at=timezone.now())
    drain()


def test_run_now_stores_and_mails_what_the_run_found(api, mailoutbox):
    order = {"name": "다리\r\nBcc: x@example.org", "frequency": "monthly", "recipients": TO}
    schedule = api.post("schedules/", order).json()
    report = make(api, f"schedules/{schedule['id']}/run/")
    results = pd.DataFrame(api.rows(f"results/?run={report['run']}"))
    pdf, listed = fetch(api, report["pdf"]), sheets_of(api, report)["Results"]

    assert hashlib.sha256(pdf).hexdigest() == report["pdf_sha256"]
    assert f"{(results['status'] == 'fail').sum()} are below code" in pages_of(pdf)[0]
    assert "Corrosion over time" in " ".join(pages_of(pdf))
    columns = ["structure", "member", "status", "utilisation", "ld_required_mm"]
    pd.testing.assert_frame_equal(listed[columns], results[columns])
    assert [(mail["recipient"], mail["state"]) for mail in report["mail"]] == [(to, "sent") for to in TO]
    assert [message.recipients() for message in mailoutbox] == [[to] for to in TO]
    assert mailoutbox[0].attachments[0].content == pdf
    assert api.get(f"schedules/{schedule['id']}/").json() == schedule

    assert api.delete(f"schedules/{schedule['id']}/").status_code == 204
    assert fetch(api, report["pdf"]) == pdf


@pytest.mark.parametrize("part", [7, 40])
def test_each_change_has_its_reason(api, portfolio, reference, monkeypatch, no_charts, part):
    monkeypatch.setattr(making, "_PART", part)
    first = make(api)
    added = read_table(reference / "members.csv", MEMBERS).frame.iloc[[5]].assign(member="=1+1")
    with changing(portfolio, None, "Edits") as edit:
        save_members(edit, check_frame([of("G6", anchorage_mm=500), of("G7", anchorage_mm=None)], MEMBERS))
        save_members(edit, check_frame(added, MEMBERS))
        save_entries(edit, check_frame([of("G1", date="2026-11-01", mass_loss_pct=30)], INSPECTIONS))
        save_entries(edit, check_frame([of("G5", date="2026-11-02", mass_loss_pct=0)], REPAIRS))
        retire_members(edit, Member.objects.filter(structure__key="Bridge 4", key="G10"))
    second = make(api)

    changes = sheets_of(api, second)["Changes"].set_index("member")
    assert changes["change"].to_dict() == {
        "G1": "newly below code",
        "G5": "no longer below code",
        "G6": "newly below code",
        "G7": "was below code, now incomplete",
        "G10": "retired",
        "=1+1": "added, and incomplete",
    }
    assert "from 1520 mm to 500 mm. Anchorage: pass → fail." in changes.loc["G6", "why"]
    assert changes.loc["G1", "why"].startswith("New readings, to 2026-11-01. Mass loss went from")
    assert changes.loc["G5", "why"].startswith("A repair of 2026-11-02 was recorded.")
    assert (second["previous"], second["changes"]["newly below code"]) == (first["id"], 2)
    summary, *rest = pages_of(fetch(api, second["pdf"]))
    details = " ".join(rest).partition("Changes since")[2]
    assert "Newly below code: 2" in summary
    assert details.index("G6") < details.index("G7") < details.index("G5")


def test_bad_news_is_not_worded_as_good(api, portfolio, mailoutbox, no_charts):
    def edit_members(*rows, retire=""):
        with changing(portfolio, None, "Edits") as edit:
            for row in rows:
                save_members(edit, check_frame([row], MEMBERS))
            retire_members(edit, Member.objects.filter(structure__key="Bridge 1", key=retire))

    edit_members(of("G6", design_moment_knm=9000))
    incomplete = make(api)["incomplete"]
    edits = of("G6", design_moment_knm=None), of("G5", anchorage_mm=800), of("G1", anchorage_mm=None)
    edit_members(*edits, retire="G7")
    changes = sheets_of(api, make(api, recipients=TO[:1]))["Changes"].set_index("member")
    assert changes["change"].to_dict() == {
        "G1": "worse",
        "G5": "further below code",
        "G6": "was below code, and that check no longer applies",
        "G7": "retired while below code",
    }
    assert changes.loc["G1", "utilisation"] == ""
    assert f"{incomplete + 1} not fully checked" in mailoutbox[0].subject
    cleared = FlagEvent.objects.get(kind="cleared", flag__check_name="flexure", flag__member__key="G6")
    assert "it was not passed" in cleared.text


def test_an_address_that_is_refused_for_good_is_not_retried_and_can_be_dismissed(
    api, owner, client, monkeypatch, no_charts
):
    def refusing(message):
        raise smtplib.SMTPRecipientsRefused({TO[0]: (550, b"no such user")})

    monkeypatch.setattr(EmailMessage, "send", refusing)
    assert make(api, structure="Bridge 2", recipients=TO[:1])["mail"][0]["state"] == "failed"
    assert not Job.objects.exists()
    client.post("/reports/resend/", {"action": "dismiss"})
    assert "has not gone out" not in client.get("/").text


def test_time_alone_is_named_and_retention_keeps_what_reports_name(api, portfolio, clock, no_charts):
    first = make(api)
    clock("2046-06-01 12:00")
    second = make(api)
    assert all(
        why.startswith("Its records are unchanged") for why in sheets_of(api, second)["Changes"]["why"]
    )
    assert second["changes"]["newly below code"] == second["failing"] - first["failing"] > 0

    clock("2060-06-01 12:00")
    before = sheets_of(api, first)["Results"]
    for run in runs_to_thin(portfolio.pk):
        thin(run)
    kept = Result.objects.filter(run=first["run"])
    assert kept.filter(status="fail").count() == first["failing"]
    assert kept.count() < 40 == Result.objects.filter(run=second["run"]).count()
    pd.testing.assert_frame_equal(sheets_of(api, first)["Results"], before)


@pytest.mark.django_db
@pytest.mark.parametrize("late", [False, True])
def test_a_report_waits_a_little_for_its_forecast(request, settings, time_machine, no_charts, late):
    settings.AUTO_FORECAST = True
    api = request.getfixturevalue("api")
    number = make(api, structure="Bridge 2")["id"]
    assert Report.objects.get().pending
    if late:
        ForecastRun.objects.update(state="running")
    time_machine.shift(reports.FORECAST_WAIT if late else reports.FORECAST_WAIT / 2)
    drain()
    summary = " ".join(pages_of(fetch(api, f"reports/{number}/pdf/")))
    assert "below code today" in summary
    assert ("does not yet have the latest results" in summary) == late


def test_a_structures_report_is_compared_only_with_its_own(api, no_charts):
    make(api)
    report = make(api, structure="Bridge 2")
    assert set(sheets_of(api, report)["Results"]["structure"]) == {"Bridge 2"}
    assert report["previous"] is None


def test_a_refused_address_is_seen_retried_and_holds_up_no_other(
    api, owner, client, mailoutbox, monkeypatch, no_charts
):
    send = EmailMessage.send

    def refusing(message):
        if message.to == TO[:1]:
            raise smtplib.SMTPDataError(451, b"try later")
        return send(message)

    with monkeypatch.context() as patch:
        patch.setattr(EmailMessage, "send", refusing)
        report = make(api, recipients=TO)
        assert [(mail["state"], "try later" in mail["error"]) for mail in report["mail"]] == [
            ("queued", True),
            ("sent", False),
        ]
        assert Job.objects.get().available_at > timezone.now()
        spend_attempts()
    assert Mail.objects.get(recipient=TO[0]).state == "failed"
    assert "has not gone out" in client.get("/").text
    assert "try later" in client.get("/reports/").text

    api.post(f"reports/{report['id']}/retry/")
    drain()
    assert [message.to for message in mailoutbox] == [TO[1:], TO[:1]]
    assert api.post(f"reports/{report['id']}/retry/").status_code == 400


def test_with_no_server_mail_goes_to_a_folder_and_a_large_file_is_left_out(
    api, settings, tmp_path, monkeypatch, no_charts
):
    settings.EMAIL_BACKEND, settings.EMAIL_FILE_PATH = (
        "django.core.mail.backends.filebased.EmailBackend",
        tmp_path,
    )
    monkeypatch.setattr(mailing, "LARGEST_ATTACHMENTS", 100)
    assert make(api, recipients=TO[:1])["mail"][0]["state"] == "filed"
    (written,) = tmp_path.iterdir()
    assert "xlsx is too large to attach" in written.read_text()


def test_a_pdf_that_is_too_large_leaves_room_for_the_workbook(api, mailoutbox, monkeypatch, no_charts):
    sizes = {"pdf": mailing.LARGEST_ATTACHMENTS + 1, "xlsx": 1}
    monkeypatch.setattr(
        mailing, "report_file", lambda _, form: (form, files.path_of(files.keep([bytes(sizes[form])])))
    )
    make(api, recipients=TO[:1])
    assert [name for name, *_ in mailoutbox[0].attachments] == ["xlsx"]
    assert "pdf is too large to attach" in mailoutbox[0].body


def test_a_report_that_cannot_be_made_says_so_and_can_be_tried_again(api, mailoutbox, monkeypatch, no_charts):
    with monkeypatch.context() as patch:
        patch.setattr(reports, "make_report", lambda *_: 1 / 0)
        number = make(api, recipients=TO[:1])["id"]
        spend_attempts()
    failed = api.get(f"reports/{number}/").json()
    assert (failed["state"], failed["pdf"], failed["failing"]) == ("failed", None, None)
    assert "ZeroDivisionError" in failed["error"]
    assert api.get(f"reports/{number}/pdf/").status_code == 404
    api.post(f"reports/{number}/retry/")
    drain()
    assert Report.objects.get().state == "done"
    assert [len(message.attachments) for message in mailoutbox] == [0, 2]


def test_new_failures_give_owners_one_digest_for_the_run(portfolio, person, mailoutbox, settings):
    settings.CHUNK_SIZE = 1
    owner, _ = person("owner"), person("engineer")
    Organisation.objects.update(notify_new_failures=True)
    for length in (300, 310):
        with changing(portfolio, None, "Edits") as edit:
            save_members(edit, check_frame([of(key, anchorage_mm=length) for key in ("G1", "G6")], MEMBERS))
        drain()
    (message,) = mailoutbox
    assert (message.to, message.subject) == ([owner.user.email], "Roads: new failures in 2 members")
    assert "Bridge 1, G6: Required anchorage length is 916 mm, above the 300 mm provided" in message.body


@pytest.mark.parametrize(
    "refusal",
    [
        smtplib.SMTPSenderRefused(552, b"over the limit", "holdfast@localhost"),
        smtplib.SMTPRecipientsRefused({TO[0]: (550, b"5.2.3 Message length")}),
        smtplib.SMTPDataError(554, b"Message too big for system"),
    ],
)
def test_mail_that_is_too_large_goes_as_a_link(api, mailoutbox, monkeypatch, settings, no_charts, refusal):
    settings.SITE_URL, send = "https://holdfast.example.org", EmailMessage.send

    def refusing(message):
        if message.attachments:
            raise refusal
        return send(message)

    monkeypatch.setattr(EmailMessage, "send", refusing)
    report = make(api, structure="Bridge 2", recipients=TO[:1])
    assert [(mail["state"], mail["error"]) for mail in report["mail"]] == [("sent", "")]
    (message,) = mailoutbox
    assert f"https://holdfast.example.org/reports/{report['id']}/" in message.body
    assert "too large" in message.body


def test_a_digest_that_fails_is_shown_and_can_go_as_a_notice(client, owner, mailoutbox, monkeypatch):
    monkeypatch.setattr("inventory.reports.letters.mail_digest", lambda *_: 1 / 0)
    Organisation.objects.update(notify_new_failures=True)
    with changing(owner.organisation, None, "Edit") as edit:
        save_members(edit, check_frame([of("G1", anchorage_mm=300)], MEMBERS))
    drain()
    spend_attempts()
    assert "has not gone out" in client.get("/").text
    assert "digest could not be written: ZeroDivisionError" in client.get("/reports/").text
    client.post("/reports/resend/")
    drain()
    assert [message.subject for message in mailoutbox] == ["Roads: new failures"]


def test_a_schedule_is_changed_through_the_api(api):
    made = api.post(
        "schedules/", {"frequency": "weekly", "starts_on": "2100-01-04", "structure": "Bridge 2"}
    ).json()
    address = f"schedules/{made['id']}/"
    assert made["next_run_at"] == "2100-01-04T06:00:00Z"
    assert api.put(address, made).json() == made
    moved = api.patch(address, {"time_zone": "Asia/Seoul"}).json()
    assert (moved["structure"], moved["next_run_at"]) == ("Bridge 2", "2100-01-03T21:00:00Z")
    for name, value in {
        "time_zone": "Mars",
        "recipients": ["x"],
        "starts_on": "9999-01-01",
        "day": 1,
    }.items():
        assert api.patch(address, {name: value}).json()["problems"][0]["column"] == name
    assert api.get(address).json() == moved


def test_the_portfolio_shows_what_changed_since_the_last_report(api, portfolio, owner, client, no_charts):
    make(api)
    assert "No flag has opened or cleared" in client.get("/").text
    with changing(portfolio, None, "Edit") as edit:
        save_members(edit, check_frame([of("G6", anchorage_mm=500)], MEMBERS))
    drain()
    changes = client.get("/").context["changes"]
    assert (changes.failing, [event.flag.member.key for event in changes.events]) == (1, ["G6"])


def test_the_sheet_as_a_pdf_has_every_step_of_the_page(api, portfolio):
    result = Result.objects.get(member__structure__key="Bridge 1", member__key="G6")
    Run.objects.update(as_of=datetime.date(2040, 1, 1), engine_version="0.0.1")
    sheet = api.get(f"results/{result.pk}/sheet/").json()
    text = "".join("".join(pages_of(fetch(api, f"results/{result.pk}/pdf/"))).split())
    steps = [step for section in sheet["sections"] for step in section["steps"]]
    wanted = [f"={step['result']}" for step in steps] + [step["numbers"] for step in steps]
    wanted += [given["origin"] for given in sheet["inputs"]] + ["916 mm", "the engine have changed since"]
    assert len(steps) > 20
    assert [words for words in wanted if "".join(words.split()) not in text] == []
