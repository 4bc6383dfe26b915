import datetime
from importlib import import_module

import pandas as pd
import pytest
from django.apps import apps

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from assessment.inputs.structures import STRUCTURES
from assessment.tables import check_frame, read_table
from inventory.models import Flag, Inspection, Job, Member, Run, Standing, Tally
from inventory.models.results import COUNTED
from inventory.records.assets import retire_members, save_members, save_structures
from inventory.records.changes import changing, save_settings
from inventory.records.entries import save_entries
from inventory.records.loading import load_records
from inventory.runs.requesting import request_run
from workers.handlers import runs
from workers.jobs import claim, drain, perform

G6 = {"structure": "Bridge 1", "member": "G6"}
"""Sound, with a code length of 916 mm and 1520 mm provided."""


def edit_member(organisation, **values):
    with changing(organisation, None, "Edit") as edit:
        save_members(edit, check_frame([G6 | values], MEMBERS))
    return edit


def g6():
    return Member.objects.get(structure__key="Bridge 1", key="G6")


def test_a_past_run_gives_the_reference_results_and_leaves_todays_flags(portfolio, reference, settings):
    settings.CHUNK_SIZE = 7
    flags, standings = (
        list(Flag.objects.order_by("pk").values()),
        list(Standing.objects.order_by("pk").values()),
    )
    run = request_run(portfolio, as_of=datetime.date(2026, 12, 1))
    drain()
    run.refresh_from_db()
    assert (run.state, run.assessed) == ("done", 40)
    for expected in pd.read_csv(reference / "expected-results.csv").to_dict("records"):
        result = run.results.get(
            member__structure__key=expected.pop("structure"), member__key=expected.pop("member")
        )
        for name, value in expected.items():
            assert getattr(result, name) == (value if "status" in name else pytest.approx(value, rel=1e-4))
    if not run.current:
        assert list(Flag.objects.order_by("pk").values()) == flags
        assert list(Standing.objects.order_by("pk").values()) == standings


def test_one_flag_opens_stays_through_incomplete_clears_and_reopens(portfolio):
    states = []
    for length in (500, 600, None, 1520, 500):
        edit_member(portfolio, anchorage_mm=length)
        drain()
        flag = Flag.objects.get(member=g6())
        states.append((flag.state, flag.capacity))
    assert states == [("open", 500), ("open", 600), ("open", 600), ("cleared", 600), ("open", 500)]
    assert [event.kind for event in flag.events.order_by("pk")] == ["opened", "cleared", "opened"]
    assert (flag.demand, flag.cause) == (pytest.approx(916.039, rel=1e-5), "as-built")


def test_an_older_run_that_ends_last_keeps_its_own_inputs_and_does_not_replace_the_newer(portfolio):
    older = request_run(portfolio)
    held = claim()
    edit_member(portfolio, anchorage_mm=500)
    drain()
    perform(held)
    drain()
    assert older.results.get(member=g6()).ld_provided_mm == 1520
    assert g6().standing.result.status == "fail"
    assert Flag.objects.get(member=g6()).state == "open"


def test_a_job_whose_lease_was_taken_over_stores_nothing(portfolio):
    run = request_run(portfolio)
    perform(claim())
    slow = claim()
    Job.objects.update(available_at=slow.available_at - datetime.timedelta(hours=1))
    drain()
    perform(slow)
    run.refresh_from_db()
    assert (run.state, run.members_done, run.results.count()) == ("done", 40, 40)


def test_a_member_that_raises_is_incomplete_and_the_rest_finish(portfolio, monkeypatch):
    broken, assess = g6().pk, runs.assess_records
    monkeypatch.setattr(
        runs,
        "assess_records",
        lambda records, day: 1 / 0 if broken in records.members.index else assess(records, day),
    )
    incomplete = Standing.objects.filter(result__status="incomplete").count()
    run = request_run(portfolio)
    drain()
    run.refresh_from_db()
    assert (run.state, run.assessed, run.incomplete) == ("done", 40, incomplete + 1)
    assert "ZeroDivisionError" in g6().standing.result.notes


def test_a_correction_supersedes_and_the_old_revision_still_loads(portfolio):
    old, revision = g6().inspections.get(), portfolio.revision
    with changing(portfolio, None, "Correction") as edit:
        save_entries(edit, check_frame([G6 | {"date": old.date, "mass_loss_pct": 30}], INSPECTIONS), old)
    drain()
    assert g6().standing.result.status == "fail"
    assert load_records(portfolio.pk, [g6().pk], revision).inspections["mass_loss_pct"].tolist() == [0]


def test_the_same_tables_twice_store_nothing_twice(portfolio, reference):
    with changing(portfolio, None, "Again") as edit:
        save_members(edit, read_table(reference / "members.csv", MEMBERS))
        save_entries(edit, read_table(reference / "inspections.csv", INSPECTIONS))
    assert (edit.run, Inspection.objects.count(), Member.history.count()) == (None, 40, 40)


def test_a_value_that_is_impossible_beside_the_stored_ones_is_refused(portfolio):
    with pytest.raises(InputError, match="cannot fit a width of 600"):
        edit_member(portfolio, bar_count=40)
    assert g6().bar_count == 4


def test_members_inherit_from_structure_and_organisation(portfolio):
    edit_member(portfolio, exposure="")
    with changing(portfolio, None, "Defaults") as edit:
        save_structures(edit, check_frame([{"structure": "Bridge 1", "exposure": "XS1"}], STRUCTURES))
        save_settings(edit, anchorage_basis="retained")
    drain()
    assert g6().standing.result.crack_limit_mm == 0.15
    flags = Flag.objects.filter(member__structure__key="Bridge 1", member__key="G2")
    assert "anchorage" in flags.values_list("check_name", flat=True)


def test_a_retired_member_leaves_the_tally_and_its_flags_clear(portfolio):
    with changing(portfolio, None, "Retire") as edit:
        retire_members(edit, Member.objects.filter(structure__key="Bridge 1", key="G5"))
    drain()
    assert Tally.objects.get(structure__key="Bridge 1").assessed == 9
    assert not Flag.objects.filter(member__retired=True, state="open").exists()


def test_a_run_that_an_upgrade_interrupts_counts_the_members_stored_before_it(portfolio, settings):
    settings.CHUNK_SIZE = 30
    run = request_run(portfolio)
    perform(claim())
    perform(claim())
    # Release 0.3.0 counted nothing until a run ended.
    Run.objects.filter(pk=run.pk).update(**dict.fromkeys(COUNTED, 0))
    import_module("inventory.migrations.0024_sums_without_results").count_unfinished_runs(apps, None)
    drain()
    run.refresh_from_db()
    assert run.assessed == 40
    for name, status in COUNTED.items():
        assert getattr(run, name) == run.results.filter(status=status).count()
