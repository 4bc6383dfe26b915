from django.core.management import call_command

from inventory.models import Member, Organisation, Snapshot, Standing
from inventory.models.ratings import Rating
from inventory.models.reports import Schedule


def test_the_demo_is_labelled_synthetic_has_every_verdict_and_is_made_once(
    db, capsys, monkeypatch, no_charts
):
    monkeypatch.setattr("config.management.commands.demo.migrate", lambda: None)
    # Each point of the trend is a whole assessment. The walk through the demo's pages makes them all.
    monkeypatch.setattr("inventory.demo.loading.YEARS", 2)
    for _ in range(2):
        call_command("demo")
    assert "synthetic" in Organisation.objects.get().name
    assert "Password: " in capsys.readouterr().out
    assert Standing.objects.count() == Member.objects.count()
    assert set(Standing.objects.values_list("result__status", flat=True)) == {
        "fail",
        "incomplete",
        "watch",
        "pass",
    }
    assert sorted(str(each.date) for each in Snapshot.objects.all()) == ["2026-06-20", "2026-12-19"]
    assert Schedule.objects.get().reports.count() == 1
    assert list(Rating.objects.values_list("basis", flat=True)) == ["inspected"] * 2
