"""A forecast, list or plan that is behind the records says so, and catches up."""

import datetime

import pytest
from django.utils import timezone

from inventory.forecasts import downloads
from inventory.forecasts.outlook import expected_below_code
from inventory.forecasts.requesting import request_forecast
from inventory.models import Job, Run, Standing
from inventory.runs.requesting import request_run
from tests.support.callers import Caller
from tests.support.documents import pages_of
from tests.support.forecasts import BEAM, of, table, until, weigh
from tests.support.uploads import load
from workers.handlers.upkeep import start_upkeep
from workers.jobs import drain, perform


def give_up():
    Job.objects.update(attempts=8)
    drain()


def downloaded(client, place):
    response = client.get(place, {"csv": 1})
    rows = table(response)
    return "out-of-date" in response["Content-Disposition"], {row["member"]: row for row in rows}


@pytest.mark.parametrize("automatic", [False, True])
def test_no_download_or_plan_passes_for_current_while_it_is_behind(
    forecast, client, person, settings, monkeypatch, automatic
):
    monkeypatch.setattr(downloads, "_PART", 1)
    settings.AUTO_FORECAST, engineer = automatic, person("engineer")
    api = Caller(engineer)
    client.force_login(engineer.user)

    def check(behind, status):
        named, rows = downloaded(client, "/forecast/")
        assert (named, rows["worn"]["status"], rows["worn"]["out_of_date"]) == (
            behind,
            status,
            "yes" * behind,
        )
        assert (rows["bad"]["status"], rows["bad"]["out_of_date"]) == ("fail", "")
        named, rows = downloaded(client, "/forecast/inspect/")
        assert (named, "pass" in [row["status"] for row in rows.values()] and behind) == (behind, False)
        named, rows = downloaded(client, "/forecast/plan/")
        assert (named, rows["bad"]["out_of_date"]) == (behind, "yes" * behind)
        for shown in (api.get("plan/").json(), api.get("outlook/").json()):
            assert (shown["pending"], shown["stale"]) == (behind and automatic, behind and not automatic)
        assert {row["stale"] for row in api.rows("planned-repairs/")} == {behind}
        page = client.get("/forecast/plan/").text
        assert ("The plan will be" in page or "The plan rests on" in page) == behind

    check(False, "pass")
    weigh(forecast, worn=70)
    check(True, "out of date")
    perform(until("run-end"))
    check(True, "out of date")
    request_forecast(forecast)
    drain()
    check(False, "fail")


@pytest.mark.parametrize("owed", ["failure", "upgrade", "new year"])
def test_only_a_whole_run_mends_what_the_portfolio_is_owed(forecast, client, engineer, monkeypatch, owed):
    weigh(forecast, worn=70)
    give_up() if owed == "failure" else drain()
    if owed == "upgrade":
        Run.objects.update(engine_version="0.0.1")
    if owed == "new year":
        Run.objects.update(as_of=datetime.date(forecast.today().year - 1, 12, 31))
        monkeypatch.setattr("workers.handlers.upkeep.STALE_DAYS", 400)
    weigh(forecast, bad=61)
    client.post("/forecast/now/")
    drain()
    assert (engineer.get("outlook/").json()["stale"], engineer.get("plan/").json()["stale"]) == (True, True)
    assert "waiting to be reassessed" in client.get("/forecast/").text
    assert ("A run failed" in client.get("/").text) == (owed == "failure")
    start_upkeep()
    drain()
    assert (engineer.get("plan/").json()["stale"], of("worn").status) == (False, "fail")
    assert "A run failed" not in client.get("/").text


def test_a_whole_run_mends_a_failed_forecast(forecast, engineer):
    weigh(forecast, worn=70)
    until("forecast-chunk")
    Job.objects.update(available_at=timezone.now())
    give_up()
    assert expected_below_code(forecast).stale
    request_run(forecast)
    drain()
    assert (expected_below_code(forecast).stale, of("worn").status) == (False, "fail")


def test_a_whole_run_retires_what_a_failed_one_did_not(forecast, engineer):
    engineer.delete(f"structures/{of('bad').structure_id}/")
    give_up()
    request_run(forecast)
    drain()
    assert set(Standing.objects.values_list("member__key", flat=True)) == {"<unseen>", "blank"}
    assert "bad" not in [row["member"] for row in engineer.rows("planned-repairs/")]
    outlook = expected_below_code(forecast)
    assert (outlook.forecast, outlook.not_forecast) == (1, 1)


def test_a_structure_that_has_no_forecast_yet_is_not_shown_as_clear(forecast, client, engineer, settings):
    settings.AUTO_FORECAST = False
    weak = engineer.post("members/", BEAM | {"structure": "C", "member": "weak", "design_moment_knm": 900})
    drain()
    assert engineer.get("outlook/?structure=C").json()["stale"]
    for place in ("/forecast/", "/forecast/inspect/"):
        page = client.get(place, {"structure": weak.json()["structure_id"]}).text
        assert ("1 member has no forecast yet" in page, "behind the records" in page) == (True, True)


def test_only_what_members_inherit_makes_their_structure_stale(client, engineer):
    def stale(route):
        return {row["structure"] for row in engineer.rows(route) if row["stale"]}

    load(client, "structure,name,exposure\nA,Alpha,\nB,Beta,XS3\n", "structures")
    assert stale("results/") == stale("forecasts/") == set()
    address = f"structures/{of('bad').structure_id}/"
    engineer.patch(address, {"exposure": "XS3"})
    give_up()
    engineer.patch(address, {"name": "Gamma"})
    assert stale("results/") == stale("forecasts/") == {"A"}


def test_a_members_page_says_that_the_plan_is_behind(client, engineer):
    engineer.put("plan/", {"budget": 1, "repair_cost": 70})
    give_up()
    page = client.get(f"/members/{of('bad').pk}/forecast/").text
    assert "repairs it in" in page
    assert "The plan is out of date." in page


def test_the_outlook_starts_no_earlier_than_its_forecast(forecast, engineer):
    new_year = datetime.date(forecast.today().year + 1, 1, 1)
    request_run(forecast, as_of=new_year, current=True)
    drain()
    outlook = expected_below_code(forecast)
    assert (outlook.years[0], outlook.expected[0] >= 1) == (new_year.year, True)


def test_a_report_says_that_no_forecast_was_ready(assessed, person):
    api = Caller(person("engineer"))
    made = api.post("reports/", {}).json()
    drain()
    text = " ".join(pages_of(api.get(f"reports/{made['id']}/pdf/").getvalue()))
    assert "No forecast was ready" in " ".join(text.split())
