import datetime

import pytest

from inventory.models import Flag, FlagEvent, Result, Run, Standing
from workers.handlers.upkeep import start_upkeep
from workers.jobs import drain


@pytest.fixture
def skip_days(time_machine):
    def skip(days):
        time_machine.shift(datetime.timedelta(days=days))
        start_upkeep()
        drain()

    return skip


def test_results_are_renewed_after_a_week_and_not_before(portfolio, skip_days):
    skip_days(6)
    assert Run.objects.count() == 1
    skip_days(2)
    assert set(Standing.objects.values_list("run__trigger", "run__as_of")) == {("age", portfolio.today())}


def test_years_of_runs_keep_one_run_a_year_and_every_cited_result(portfolio, skip_days):
    first = Run.objects.get()
    kept = None
    for quarter in range(12):
        skip_days(92)
        if quarter == 1:
            kept = Run.objects.latest("pk")
            Run.objects.filter(pk=kept.pk).update(keep=True)
    whole = [run for run in Run.objects.all() if run.results.count() == 40]
    assert kept in whole
    assert len(whole) <= 4 + 2  # the first of each calendar year touched, the kept one and the latest
    assert first.results.count() == FlagEvent.objects.filter(run=first).values("result").distinct().count()
    for model in (Standing, Flag, FlagEvent):
        assert not model.objects.exclude(result__in=Result.objects.all()).exists()
