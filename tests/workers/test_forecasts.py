import datetime

import numpy as np
import pytest

from assessment.forecast.outlook import forecast_records
from assessment.forecast.plan import Budget, plan_repairs
from assessment.inputs.members import MEMBERS
from assessment.tables import check_frame
from inventory.forecasts.outlook import expected_below_code
from inventory.forecasts.packing import curves_of
from inventory.forecasts.planning import store_plan, work_out
from inventory.forecasts.requesting import request_forecast, set_budget
from inventory.models import Job, Member, Structure
from inventory.models.forecasts import ForecastRun, ForecastSum, MemberForecast, Plan, PlannedRepair
from inventory.records.assets import retire_members, save_members
from inventory.records.changes import changing
from inventory.records.loading import load_records
from inventory.runs.requesting import request_run
from tests.support.callers import Caller
from tests.support.forecasts import BEAM, of, until, weigh
from workers.handlers import forecasts
from workers.jobs import claim, drain, perform


def on_files(organisation):
    ids = list(Member.objects.values_list("pk", flat=True))
    return forecast_records(load_records(organisation.pk, ids, organisation.revision), organisation.today())


def test_forecasts_follow_changes_and_the_sums_and_plan_stay_those_of_the_engine(forecast, settings):
    settings.AUTO_FORECAST = True
    untouched = of("bad").run_id
    weigh(forecast, worn=9)
    assert expected_below_code(forecast).pending
    drain()
    expected, outlook = on_files(forecast), expected_below_code(forecast)
    assert of("bad").run_id == untouched
    assert (outlook.forecast, outlook.from_priors, outlook.not_forecast) == (3, 1, 1)
    assert not (outlook.pending or outlook.stale)
    assert outlook.expected == pytest.approx(np.nansum(expected.below[:, 0], axis=0))
    in_b = expected_below_code(forecast, Structure.objects.get(key="B"))
    assert in_b.expected == pytest.approx(expected.below[2, 0])
    curves = curves_of(of("worn"))
    np.testing.assert_allclose(curves.below, expected.below[1])
    np.testing.assert_allclose(curves.losses, expected.losses[1], atol=0.006)
    years, planned = plan_repairs(expected, Budget(100, 70))
    for stored, row in zip(Plan.objects.get().years, years.to_dict("records"), strict=True):
        assert stored == pytest.approx(row, abs=0.011)
    assert sorted(PlannedRepair.objects.values_list("year", flat=True)) == sorted(planned.planned_year)

    count = ForecastRun.objects.count()
    request_run(forecast, as_of=datetime.date(2100, 1, 1))
    drain()
    assert ForecastRun.objects.count() == count


def test_retired_members_leave_nothing_behind(forecast):
    with changing(forecast, None, "Demolished") as edit:
        retire_members(edit, Member.objects.all())
    drain()
    assert not MemberForecast.objects.exists()
    assert not PlannedRepair.objects.exists()
    assert all((row.onsets, row.dates, row.from_priors) == ({}, {}, 0) for row in ForecastSum.objects.all())
    assert Plan.objects.get().years == []


@pytest.mark.parametrize("meanwhile", ["reforecast", "retired"])
def test_a_slow_chunk_does_not_undo_what_happened_meanwhile(assessed, monkeypatch, meanwhile):
    request_forecast(assessed, structure=Structure.objects.get(key="A"))
    slow, compute = until("forecast-chunk"), forecasts._forecast

    def overtaken(*arguments):
        monkeypatch.undo()
        if meanwhile == "retired":
            with changing(assessed, None, "Demolished") as edit:
                retire_members(edit, Member.objects.filter(key="worn"))
        else:
            weigh(assessed, worn=70)
            request_forecast(assessed, structure=Structure.objects.get(key="A"))
        drain()
        return compute(*arguments)

    monkeypatch.setattr(forecasts, "_forecast", overtaken)
    perform(slow)
    perform(slow)
    count = 1 if meanwhile == "retired" else 2
    assert list(MemberForecast.objects.values_list("status", flat=True)) == ["fail"] * count
    assert set(expected_below_code(assessed).expected) == {count}
    assert set(ForecastRun.objects.values_list("state", flat=True)) == {"done"}


def test_an_older_plan_does_not_replace_a_newer(forecast):
    set_budget(forecast, None, Budget(1, 70))
    older = Plan.objects.get()
    worked = work_out(older)
    set_budget(forecast, None, Budget(1000, 70))
    drain()
    store_plan(older, worked)
    assert Plan.objects.get().unfunded == 0 < worked.unfunded == PlannedRepair.objects.count()


def test_an_upload_goes_before_the_waiting_chunks(assessed, monkeypatch):
    monkeypatch.setattr(forecasts, "CHUNK", 1)
    request_forecast(assessed)
    perform(claim())
    weigh(assessed, worn=4)
    kinds = []
    for _ in range(4):
        perform(job := claim())
        kinds.append(job.kind)
    assert kinds == ["run", "run-chunk", "run-end", "forecast-chunk"]


def test_a_member_that_raises_stops_no_other_and_still_counts_if_it_fails(assessed, monkeypatch):
    def fragile(records, *arguments):
        if records.members["member"].isin(["bad", "blank"]).any():
            raise ZeroDivisionError
        return forecast_records(records, *arguments)

    monkeypatch.setattr(forecasts, "forecast_records", fragile)
    made = request_forecast(assessed)
    drain()
    made.refresh_from_db()
    assert made.state == "done"
    assert [of(name).basis for name in ("bad", "worn", "<unseen>", "blank")] == [
        "today",
        "readings",
        "priors",
        "none",
    ]
    assert "ZeroDivisionError" in of("blank").notes
    assert expected_below_code(assessed).expected[0] >= 1


def test_a_chunk_that_is_given_up_leaves_the_forecast_failed_and_stale(forecast):
    weigh(forecast, worn=9)
    drain()
    made = request_forecast(forecast)
    perform(claim())
    Job.objects.update(attempts=8)
    drain()
    made.refresh_from_db()
    assert (made.state, made.member_count) == ("failed", 2)
    assert expected_below_code(forecast).stale


def test_the_pages_show_the_forecast_and_say_when_it_is_out_of_date(forecast, client, person):
    client.force_login(person("engineer").user)
    worn = of("worn")
    address = f"/members/{worn.pk}/forecast/"
    page = client.get(address).text
    assert 'class="band"' in page
    assert f'<td class="number">{worn.year_50}</td>' in page
    assert "uses typical figures" in client.get(f"/members/{of('<unseen>').pk}/forecast/").text
    assert "It leaves out 1 with no forecast" in client.get("/").text
    lists = client.get("/forecast/").text
    assert lists.index("A bad") < lists.index("B &lt;unseen&gt;")
    assert "“Yield strength” is blank" in client.get("/forecast/inspect/").text
    assert "A bad" not in client.get("/forecast/", {"structure": of("blank").structure_id}).text
    assert "A bad" in client.get("/forecast/plan/", {"year": forecast.today().year}).text
    for place in ("/forecast/", "/forecast/plan/"):
        assert b"".join(client.get(place, {"csv": 1})).splitlines()[1].startswith(b"A,bad,")

    weigh(forecast, worn=70)
    assert "forecast is out of date" in client.get(address).text
    drain()
    assert all("forecast is out of date" in client.get(place).text for place in (address, "/", "/forecast/"))
    assert "under way" in client.post("/forecast/now/", follow=True).text
    drain()
    assert not any("is out of date" in client.get(place).text for place in (address, "/", "/forecast/"))

    for bad in ("nan", "-1", "", "1e400"):
        assert client.post("/forecast/plan/", {"budget": bad, "repair_cost": 5}).status_code == 400
    client.post("/forecast/plan/", {"budget": 10, "repair_cost": 5, "beam": 11})
    drain()
    due = MemberForecast.objects.filter(year_50__lt=forecast.today().year + 30).count()
    assert f"{due} repairs will fall due" in client.get("/forecast/plan/").text


@pytest.mark.parametrize("name", ["structure", "structure_id"])
def test_a_structure_narrows_every_route_by_its_id_or_its_number(forecast, person, name):
    api, b = Caller(person("engineer")), Structure.objects.get(key="B")
    scope = {name: "B" if name == "structure" else b.pk}
    assert api.get("outlook/", scope).json()["forecast"] == 1
    bodies = {"forecast-runs": {}, "runs": {}, "schedules": {"frequency": "weekly"}, "reports": {}}
    for kind, body in bodies.items():
        api.post(f"{kind}/", body)
        made = api.post(f"{kind}/", body | scope).json()
        assert [row["id"] for row in api.get(f"{kind}/", scope).json()["results"]] == [made["id"]]
    assert [row["id"] for row in api.get("structures/", scope).json()["results"]] == [b.pk]


def test_a_longer_list_takes_no_more_queries(forecast, client, person, django_assert_max_num_queries):
    client.force_login(person("viewer").user)
    with django_assert_max_num_queries(100) as few:
        client.get("/forecast/")
    count = len(few)
    with changing(forecast, None, "More") as edit:
        save_members(
            edit, check_frame([BEAM | {"structure": f"C{n}", "member": "M"} for n in range(5)], MEMBERS)
        )
    drain()
    request_forecast(forecast)
    drain()
    with django_assert_max_num_queries(count):
        assert "C4 M" in client.get("/forecast/").text


def test_the_api_asks_for_and_gives_the_forecast_the_lists_and_the_plan(assessed, person):
    api, year = Caller(person("engineer")), assessed.today().year
    assert api.get("plan/").json()["budget"] is None
    for costs in ({"arch": 1}, {"beam": "nan"}, {"beam": 0}, {"beam": True}):
        assert api.put("plan/", {"budget": 100, "repair_cost": 70, "costs": costs}).status_code == 400
    assert api.put("plan/", {"budget": 100, "repair_cost": 70}).json()["pending"]
    assert api.post("forecast-runs/", {"structure": "C"}).status_code == 400
    made = api.post("forecast-runs/", {}).json()
    drain()
    assert api.get(f"forecast-runs/{made['id']}/").json()["state"] == "done"

    def names(query):
        return [row["member"] for row in api.rows(f"forecasts/?page_size=1&{query}")]

    assert names("")[::3] == ["bad", "blank"]
    assert "blank" not in names("to=repair")
    assert names("to=inspect")[:2] == ["blank", "<unseen>"]
    assert names(f"structure=A&due_by={year}") == ["bad"]
    worn = api.get(f"forecasts/{of('worn').pk}/").json()
    overall = worn["checks"][0]["probabilities"]
    position = worn["years"].index(worn["year_50"])
    assert overall[position - 1] < 0.5 <= overall[position]
    assert worn["mass_loss_10"][0] < 3 < worn["mass_loss_90"][0]
    assert api.get(f"forecasts/{of('blank').pk}/").json()["checks"][0]["probabilities"] == []
    assert api.get("outlook/?structure=A").json()["expected"] == pytest.approx([1 + p for p in overall])
    assert api.get("plan/").json()["years"][0]["cost"] == 70
    assert [row["member"] for row in api.rows(f"planned-repairs/?year={year}")] == ["bad"]
    weigh(assessed, worn=9)
    assert [row["member"] for row in api.rows("forecasts/") if row["stale"]] == ["worn"]
