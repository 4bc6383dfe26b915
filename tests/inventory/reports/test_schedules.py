import datetime
from itertools import islice

import pytest

from assessment.inputs.problems import InputError
from inventory.models import Change, Structure
from inventory.models.reports import Report, Schedule
from inventory.reports import schedules
from inventory.reports.calendar import occurrences
from inventory.reports.requesting import request_report
from inventory.reports.schedules import checked_addresses, save_schedule, start_due_reports
from inventory.runs.requesting import request_run


def times(frequency, start, zone, time="06:00", count=3):
    schedule = Schedule(
        frequency=frequency,
        starts_on=datetime.date.fromisoformat(start),
        time=datetime.time.fromisoformat(time),
        time_zone=zone,
    )
    return [f"{due.at:%Y-%m-%d %H:%M} {due.period}" for due in islice(occurrences(schedule), count)]


def test_the_31st_is_each_months_end():
    assert times("monthly", "2028-01-31", "UTC", count=4) == [
        "2028-01-31 06:00 2028-01",
        "2028-02-29 06:00 2028-02",
        "2028-03-31 06:00 2028-03",
        "2028-04-30 06:00 2028-04",
    ]
    assert times("quarterly", "2026-11-30", "UTC")[1:] == [
        "2027-02-28 06:00 2027-Q1",
        "2027-05-30 06:00 2027-Q2",
    ]
    assert times("yearly", "2028-02-29", "UTC", count=5)[1::3] == [
        "2029-02-28 06:00 2029",
        "2032-02-29 06:00 2032",
    ]


def test_the_period_is_the_owners_and_weeks_are_iso():
    assert times("monthly", "2027-01-01", "Asia/Seoul")[0] == "2026-12-31 21:00 2027-01"
    assert times("weekly", "2027-01-01", "UTC")[:2] == [
        "2027-01-01 06:00 2026-W53",
        "2027-01-08 06:00 2027-W01",
    ]


def test_the_wall_clock_time_holds_across_daylight_saving():
    """New York is UTC-4 from 02:00 on 14 March to 02:00 on 7 November 2027, and otherwise UTC-5."""
    spring, autumn = (
        [due[:16] for due in times("weekly", start, "America/New_York", time)]
        for start, time in (("2027-03-07", "02:30"), ("2027-10-31", "01:30"))
    )
    assert spring == ["2027-03-07 07:30", "2027-03-14 07:30", "2027-03-21 06:30"]
    assert autumn == ["2027-10-31 05:30", "2027-11-07 05:30", "2027-11-14 06:30"]


@pytest.fixture
def owner(person):
    return person("owner")


@pytest.fixture
def monthly(owner, clock):
    clock("2027-01-10 12:00")
    return save_schedule(owner, None, frequency="monthly", starts_on=datetime.date(2027, 1, 31))


def made():
    start_due_reports()
    return [(report.period, str(report.run.as_of)) for report in Report.objects.order_by("pk")]


def test_it_starts_when_due_and_once(monthly, clock):
    clock("2027-01-31 05:59")
    assert made() == []
    clock("2027-01-31 06:00")
    assert made() == made() == [("2027-01", "2027-01-31")]


def test_after_downtime_one_report_is_made_as_of_that_day(monthly, clock):
    clock("2027-05-12 09:00")
    assert made() == made() == [("2027-04", "2027-05-12")]
    assert f"{Schedule.objects.get().next_run_at:%Y-%m-%d}" == "2027-05-31"


def test_a_second_scheduler_that_read_the_same_date_makes_nothing(monthly, clock):
    clock("2027-01-31 06:00")
    for _ in range(2):
        schedules._start(monthly, monthly.next_run_at)
    assert Report.objects.count() == 1


def test_the_date_does_not_move_on_without_the_report(monthly, clock, monkeypatch):
    clock("2027-01-31 06:00")
    with monkeypatch.context() as patch:
        patch.setattr(schedules, "request_report", lambda *_, **__: 1 / 0)
        assert made() == []
    assert made() == [("2027-01", "2027-01-31")]


def test_moving_the_time_does_not_give_a_period_a_second_report(monthly, owner, clock):
    clock("2027-01-31 07:00")
    made()
    moved = save_schedule(owner, monthly.pk, time=datetime.time(18))
    assert f"{moved.next_run_at:%Y-%m-%d %H}" == "2027-02-28 18"


def test_a_report_that_is_owed_survives_a_change_of_recipients(monthly, owner, clock):
    clock("2027-02-02 07:00")
    save_schedule(owner, monthly.pk, recipients=["roads@example.org"])
    assert made() == [("2027-01", "2027-02-02")]
    assert "roads@example.org" in Change.objects.latest("revision").description


@pytest.mark.parametrize("now", ["2027-01-15 12:00", "2027-02-02 12:00"])
def test_moving_the_date_into_the_past_does_not_skip_the_period(monthly, owner, clock, now):
    clock(now)
    save_schedule(owner, monthly.pk, starts_on=datetime.date(2027, 1, 10))
    assert made() == [("2027-01", now[:10])]


def test_moving_east_does_not_skip_the_period(monthly, owner, clock):
    save_schedule(owner, monthly.pk, time=datetime.time(18))
    clock("2027-01-31 12:00")
    save_schedule(owner, monthly.pk, time_zone="Asia/Seoul")
    assert made() == [("2027-01", "2027-01-31")]


def test_a_current_run_never_steps_back_a_day(monthly, owner, clock):
    """It would leave out that day's readings, and so could clear the flags that they opened."""
    organisation = owner.organisation
    clock("2027-01-20 02:00")
    western = save_schedule(owner, monthly.pk, time_zone="America/New_York")
    assert str(request_report(organisation, schedule=western).run.as_of) == "2027-01-20"
    organisation.time_zone = "America/New_York"
    assert str(request_run(organisation).as_of) == "2027-01-20"
    assert not request_run(organisation, as_of=datetime.date(2027, 1, 19)).current


def test_a_paused_schedule_owes_nothing(monthly, owner, clock):
    save_schedule(owner, monthly.pk, active=False)
    clock("2027-03-02 07:00")
    assert made() == []
    save_schedule(owner, monthly.pk, active=True)
    assert made() == []


def test_a_retired_structure_has_no_report(monthly, owner, clock):
    gone = Structure.objects.create(organisation=owner.organisation, key="Gone", revision=1, retired=True)
    Schedule.objects.update(structure=gone)
    clock("2027-03-02 07:00")
    assert made() == []
    with pytest.raises(InputError, match="Gone is retired"):
        request_report(owner.organisation, schedule=Schedule.objects.get())


def test_it_follows_the_organisations_time_zone(monthly, owner, client, clock):
    client.force_login(owner.user)
    client.post("/settings/", {"action": "save", "time_zone": "Asia/Seoul", "inspection_interval_months": 24})
    clock("2027-01-30 21:00")
    assert made() == [("2027-01", "2027-01-31")]


def test_its_own_time_zone_sets_the_day_and_the_run_is_still_current(monthly, owner, clock):
    save_schedule(owner, monthly.pk, time_zone="Asia/Seoul")
    clock("2027-01-30 21:00")
    assert made() == [("2027-01", "2027-01-31")]
    assert Report.objects.get().run.current


def test_addresses_are_taken_once_and_a_bad_one_is_named():
    assert checked_addresses("a@example.org; b@example.org,\r\na@example.org") == [
        "a@example.org",
        "b@example.org",
    ]
    with pytest.raises(InputError, match="' is not a mail address"):
        checked_addresses(["a@example.org\nBcc: c@example.org"])
