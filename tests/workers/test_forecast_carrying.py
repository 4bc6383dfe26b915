"""After a run that finds nothing new, a forecast is carried over and not made again."""

import datetime

import pytest

from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import STRUCTURES
from assessment.tables import check_frame
from benchmarks.portfolios import generate
from inventory.forecasts import carrying
from inventory.forecasts.outlook import expected_below_code
from inventory.forecasts.requesting import request_forecast
from inventory.forecasts.showing import mark_stale
from inventory.models import Inspection, Member, Run, Section
from inventory.models.forecasts import ForecastRun, MemberForecast
from inventory.records.assets import save_members, save_structures
from inventory.records.changes import changing, save_settings
from inventory.records.entries import retire_entries, save_entries
from inventory.records.loading import load_records
from inventory.records.sections import retire_sections, save_sections
from inventory.runs.requesting import request_run
from tests.support.forecasts import MEMBER_ROWS, of, until, weigh
from workers.handlers import forecasts
from workers.jobs import drain, perform

EVERYONE = {"bad", "worn", "<unseen>", "blank"}
WORN = {"structure": "A", "member": "worn"}


@pytest.fixture
def remade(forecast, monkeypatch, settings):
    """Runs the portfolio and its forecast, and gives the members that went through the engine."""
    seen, engine = set(), forecasts.forecast_records

    def watched(records, *arguments):
        seen.update(records.members["member"])
        return engine(records, *arguments)

    def weekly():
        seen.clear()
        run = request_run(forecast)
        drain()
        stored = list(MemberForecast.objects.all())
        mark_stale(forecast, stored)
        assert {(each.run_id, each.stale) for each in stored} == {(run.pk, False)}
        assert set(ForecastRun.objects.values_list("state", flat=True)) == {"done"}
        return set(seen)

    settings.AUTO_FORECAST = True
    monkeypatch.setattr(forecasts, "forecast_records", watched)
    return weekly


def test_a_run_that_finds_nothing_new_forecasts_nobody(forecast, remade, clock, client, person):
    before = expected_below_code(forecast)
    clock("2026-12-20 12:00")
    assert remade() == set()
    assert expected_below_code(forecast) == before
    assert of("worn").as_of == datetime.date(2026, 12, 19)
    client.force_login(person("viewer").user)
    for place in (f"/members/{of('worn').pk}/forecast/", "/", "/forecast/", "/forecast/plan/"):
        assert "is out of date" not in client.get(place).text


def test_each_kind_of_change_reaches_the_members_that_it_bears_on(forecast, remade):
    def after(save, rows, layout):
        with changing(forecast, None, "Edit") as edit:
            save(edit, check_frame(rows, layout))
        return remade()

    # None of these is large enough to alter a verdict.
    assert after(save_members, [MEMBER_ROWS[1] | {"year_built": 1999}], MEMBERS) == {"worn"}
    assert after(save_entries, [WORN | {"date": "2020-01-01", "half_cell_mv": -100}], INSPECTIONS) == {"worn"}
    with changing(forecast, None, "Withdrawn") as edit:
        retire_entries(edit, Inspection.objects.filter(half_cell_mv=-100))
    assert remade() == {"worn"}
    assert after(save_entries, [WORN | {"date": "2010-01-01", "kind": "repair"}], REPAIRS) == {"worn"}
    limit = {"structure": "B", "crack_limit_mm": 0.4}
    assert after(save_structures, [limit], STRUCTURES) == {"<unseen>", "blank"}
    assert after(save_structures, [limit | {"name": "Renamed"}], STRUCTURES) == set()
    with changing(forecast, None, "Settings") as edit:
        save_settings(edit, bond_model="mc2010")
    assert remade() == EVERYONE


def test_sections_and_load_cases_reach_their_member_and_no_other(forecast, remade):
    def after(save, given):
        with changing(forecast, None, "Edit") as edit:
            save(edit, given)
        # The change's own run must bring the forecast up to date, with no wait for the weekly one.
        before = bytes(of("worn").curves)
        drain()
        assert remade() == set()
        assert of("worn").basis == "readings", of("worn").notes
        return before != bytes(of("worn").curves)

    span = WORN | {"section": "cut", "anchorage_mm": 3000, "service_moment_knm": 60, "design_moment_knm": 230}
    case = WORN | {"section": "cut: case 1", "service_moment_knm": 60, "design_moment_knm": 250}
    assert after(save_sections, check_frame([span], SECTIONS))
    assert after(save_sections, check_frame([case], SECTIONS))
    assert after(save_sections, check_frame([case | {"design_moment_knm": 250.5}], SECTIONS))
    assert after(retire_sections, Section.objects.filter(key=case["section"]))
    assert not after(save_sections, check_frame([span], SECTIONS))


def test_a_fingerprint_does_not_depend_on_the_members_that_are_read_beside_it(organisation):
    mixed = generate(30, organisation.today())
    with changing(organisation, None, "Import") as edit:
        save_structures(edit, check_frame(mixed.structures, STRUCTURES))
        save_members(edit, check_frame(mixed.members, MEMBERS))
        save_entries(edit, check_frame(mixed.inspections, INSPECTIONS))
    drain()
    run, ids = Run.objects.get(), list(Member.objects.values_list("pk", flat=True))
    # An edited member is read from its history.
    with changing(organisation, None, "Edit") as edit:
        save_members(edit, check_frame(mixed.members[:2].assign(fck_mpa=50), MEMBERS))

    def marks(some):
        return carrying.fingerprints(load_records(organisation.pk, some, run.revision), run).to_dict()

    assert {pk: marks([pk])[pk] for pk in ids[:8]}.items() <= marks(ids).items()


def test_a_new_year_or_engine_reaches_everyone(remade, clock, monkeypatch):
    clock("2027-01-02 12:00")
    assert remade() == EVERYONE
    monkeypatch.setattr(carrying, "VERSION", "99")
    assert remade() == EVERYONE


def test_a_verdict_that_changes_with_time_alone_is_forecast_again(forecast, remade, clock):
    clock("2027-01-02 12:00")
    old = {"structure": "B", "member": "<unseen>", "date": "2017-06-01", "mass_loss_pct": 0}
    with changing(forecast, None, "Old reading") as edit:
        save_entries(edit, check_frame([old], INSPECTIONS))
    remade()
    before = of("<unseen>").member.standing.result.corrosion_status
    clock("2027-07-01 12:00")
    assert remade() & {"<unseen>", "blank"} == {"<unseen>"}
    assert of("<unseen>").member.standing.result.corrosion_status != before


def test_a_slow_carry_does_not_vouch_for_a_later_change(forecast):
    run = request_run(forecast)
    drain()
    request_forecast(forecast, run=run)
    slow = until("forecast-carry")
    weigh(forecast, worn=70)
    drain()
    perform(slow)
    mark_stale(forecast, stored := [of("worn"), of("bad")])
    assert [each.stale for each in stored] == [True, False]


def test_a_forecast_that_stopped_with_an_error_is_tried_again(forecast, remade, monkeypatch):
    weigh(forecast, worn=9)
    with monkeypatch.context() as patch:
        patch.setattr(forecasts, "forecast_records", lambda *arguments: 1 / 0)
        remade()
    assert of("worn").basis == "none"
    assert remade() == {"worn"}
