import datetime
from dataclasses import replace
from functools import partial
from math import erfc

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtri

from assessment.bond import empirical
from assessment.bond.models import RETENTION_SPREAD
from assessment.commands.forecast import main
from assessment.forecast.decisions import inspection_list, inspection_order, repair_list
from assessment.forecast.evidence import Evidence, Observation, Readings
from assessment.forecast.measurements import removed_by_potential, removed_by_reading
from assessment.forecast.outlook import forecast_records
from assessment.forecast.plan import UNFUNDED, Budget, averted, plan_repairs, schedule
from assessment.forecast.posterior import draw_paths
from assessment.forecast.priors import Lognormal, Prior
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.member.checks.running import failing_loss, utilisations
from assessment.member.evidence.condition import condition_of
from assessment.member.gathering import gather
from assessment.member.verdict import assess_records
from assessment.tables import read_table
from assessment.validation.studies.forecast import INSPECTED, score, simulate

TODAY = datetime.date(2025, 6, 1)
NAMES = {"structure": "S", "member": "M"}
BEAM = NAMES | {
    "kind": "beam", "code": "aci", "exposure": "XD3", "year_built": 2000, "width_mm": 400, "height_mm": 650,
    "cover_mm": 50, "bar": "20", "bar_count": 5, "fck_mpa": 30, "fy_mpa": 400, "anchorage_mm": 3000,
    "service_moment_knm": 60, "design_moment_knm": 270, "crack_limit_mm": 0.4,
}  # fmt: skip


@pytest.fixture
def records(tmp_path):
    def read(rows, base, layout):
        if not rows:
            return None
        pd.DataFrame([base | row for row in rows]).to_csv(tmp_path / "table.csv", index=False)
        return read_table(tmp_path / "table.csv", layout)

    def make(readings, members=({},), repairs=()):
        dated = NAMES | {"date": "2025-01-01"}
        return gather(
            read(members, BEAM, MEMBERS), read(readings, dated, INSPECTIONS), read(repairs, dated, REPAIRS)
        )

    return make


def outlook(records):
    return forecast_records(records, TODAY, 100).members.iloc[0]


@pytest.mark.parametrize("last", [12, 35])
def test_a_sudden_loss_is_not_averaged_away(records, last):
    history = {"2016": 0, "2018": 0, "2020": 0.7, "2022": 2.1, "2024": 2.5, "2025": last}
    found = records([{"date": f"{year}-06-01", "mass_loss_pct": loss} for year, loss in history.items()])
    forecast = forecast_records(found, TODAY, 30)
    assert last <= forecast.losses[0, 1, 0] < 1.3 * last
    assert "one steady rate" in forecast.members.notes.iloc[0]


def test_without_scatter_the_year_is_that_of_the_first_failing_assessment(records):
    members = [
        {"member": f"M{i}", "code": ("aci", "ec2", "kds")[i % 3], "anchorage_mm": 1200 + 200 * i}
        for i in range(12)
    ]
    found = records([{"member": f"M{i}", "mass_loss_pct": 0.1 + i / 5} for i in range(12)], members)
    table = forecast_records(found, TODAY, 100, scatter=False).table
    table = table[table.year_50 > TODAY.year]
    assert table.year_50.nunique() > 5
    assert (table.year_10 == table.year_90).all()
    for year, rows in table.groupby("year_50"):
        for when, fails in ((year - 1, False), (year, True)):
            results = assess_records(found, datetime.date(when, 12, 31)).results.set_index("member")
            for row in rows.itertuples():
                column = "status" if row.check == "any" else f"{row.check}_status"
                assert (results.loc[row.member, column] == "fail") == fails


@pytest.mark.parametrize("scatter", [True, False])
def test_failing_members_never_look_safe_and_incomplete_ones_say_why(records, scatter):
    found = records(
        [
            {"member": "cracked", "crack_width_mm": 2},
            {"member": "bare", "crack_width_mm": 2},
            {"member": "blank", "mass_loss_pct": 0},
        ],
        [{"member": "cracked"}, {"member": "bare", "bar": None}, {"member": "blank", "fck_mpa": None}],
    )
    cracked, bare, blank = forecast_records(found, TODAY, 5, scatter).members.itertuples()
    assert (cracked.p_2025, cracked.year_90) == (1, 2025)
    assert (bare.p_2030, bare.basis) == (1, "today")
    assert np.isnan(blank.p_2030)
    assert blank.basis == "none"
    assert "fck_mpa is blank" in blank.notes


def test_a_member_gets_the_same_answer_in_any_batch(records):
    alone = forecast_records(records([{"mass_loss_pct": 2}]), TODAY).table
    readings = [{"member": "A", "pit_depth_mm": 1}, {"mass_loss_pct": 2}]
    both = forecast_records(records(readings, [{"member": "A"}, {}]), TODAY).table
    pd.testing.assert_frame_equal(both[both.member == "M"].reset_index(drop=True), alone)


def test_finding_nothing_and_repairing_both_put_the_year_off(records):
    old, corroded = {"date": "2002-01-01", "mass_loss_pct": 0}, {"mass_loss_pct": 3}
    assert outlook(records([old, {"mass_loss_pct": 0}])).year_50 > outlook(records([old])).year_50
    replaced = records([corroded], repairs=[{"date": "2025-03-01", "kind": "replacement"}])
    assert outlook(replaced).p_2028 < outlook(records([corroded])).p_2028


def test_ingress_readings_set_the_expected_start(records):
    def start(*readings):
        found = records([{"mass_loss_pct": 0}, *readings], [{"exposure": "XC3"}])
        return Readings(condition_of(found, TODAY)).of(0).prior.start.median

    assert start({"carbonation_mm": 25}) == pytest.approx(100, rel=0.01)
    assert start({"chloride_pct_cement": 0.6, "chloride_depth_mm": 50}) == pytest.approx(25, rel=0.01)
    # 3 erfc(x / 40) at 25 years; erfc(0.9062) is 0.2.
    profile = {10: 2.171, 20: 1.4385, 40: 0.4719, 60: 0.1017, 80: 0.014}
    samples = [{"chloride_depth_mm": x, "chloride_pct_cement": c} for x, c in profile.items()]
    assert start(*samples) == pytest.approx(25 * (50 / 40 / 0.9062) ** 2, rel=0.02)


def prior(records, readings, **member):
    return Readings(condition_of(records(readings, [member]), TODAY)).of(0).prior


def at_bar(content):
    return {"chloride_depth_mm": 50, "chloride_pct_cement": content}


def test_the_worst_place_of_a_survey_sets_the_start(records):
    depths = [{"carbonation_mm": depth} for depth in (5, 6, 50, 7)]
    assert prior(records, depths, exposure="XC3").start.median == pytest.approx(25, rel=0.01)
    samples = [at_bar(0.1), {"chloride_depth_mm": 60, "chloride_pct_cement": 0.6}]
    assert prior(records, samples).start.median == pytest.approx(25 * (50 / 60) ** 2, rel=0.01)


def test_more_chloride_never_puts_the_start_off(records):
    def profile(surface):
        return [
            {"chloride_depth_mm": x, "chloride_pct_cement": round(surface * erfc(x / 45) + 0.02, 3)}
            for x in (10, 20, 35, 50, 70)
        ]

    starts = [prior(records, profile(surface)).start.median for surface in (0, 0.3, 0.55, 0.65, 1, 2, 4)]
    assert starts == sorted(starts, reverse=True)


@pytest.mark.parametrize("member", [{"exposure": "XC1"}, {"year_built": 2024}])
def test_a_clean_chloride_sample_makes_nothing_worse(records, member):
    assert prior(records, [at_bar(0.05)], **member) == prior(records, [], **member)


def test_carbonation_does_not_slow_the_corrosion_that_chloride_brings(records):
    rate = prior(records, [at_bar(0.8) | {"carbonation_mm": 80}], exposure="XC1").rate
    # JCSS's field data for chlorides: a mean of 10.3 µm a year, and a CoV of 221 %.
    assert rate.median == pytest.approx(0.0103 / (1 + 2.21**2) ** 0.5)


def test_a_second_cause_does_not_put_off_the_earliest_starts(records):
    def tenth(readings):
        start = prior(records, readings).start
        return start.median * np.exp(ndtri(0.1) * start.spread)

    # At the bars after 25 (50 / 80)² = 9.8 years, just ahead of chloride's 10.6.
    assert tenth([{"carbonation_mm": 80}]) <= tenth([]) * 1.001


@pytest.mark.parametrize("loss", [0, 2])
@pytest.mark.parametrize("exposure", ["XC4", "XD3"])
@pytest.mark.parametrize(
    ("bad", "worse"), [(at_bar(0.6), at_bar(4)), ({"carbonation_mm": 50}, {"carbonation_mm": 150})]
)
def test_worse_ingress_does_not_buy_a_measured_bar_a_slower_rate(records, exposure, loss, bad, worse):
    first, second = (
        outlook(records([{"mass_loss_pct": loss} | each], [{"exposure": exposure}])) for each in (bad, worse)
    )
    assert second.p_2055 >= first.p_2055 - 0.005


def test_a_small_loss_after_many_years_at_sea_is_no_safer_than_none(records):
    old = [{"exposure": "XS3", "cover_mm": 25, "year_built": 1965}]
    years = [outlook(records([{"mass_loss_pct": loss}], old)).year_10 for loss in (0, 0.3, 1, 4)]
    assert years == sorted(years, reverse=True)


def test_thin_cover_does_not_buy_a_measured_bar_a_slower_rate(records):
    loss = {"mass_loss_pct": 2}
    assert prior(records, [loss | {"cover_mm": 15}]) == prior(records, [loss])
    assert prior(records, [{"cover_mm": 15}]).start.median < prior(records, []).start.median


@pytest.mark.parametrize("seen", [{"pit_depth_mm": 1.5}, {"corrosion_crack_mm": 0.05}])
def test_a_pit_or_a_corrosion_crack_shows_that_corrosion_has_begun(records, seen):
    forecast = forecast_records(records([seen], [{"exposure": "XC1"}]), TODAY)
    assert (forecast.losses > 0).all()
    assert forecast.members.contradicted[0]


def test_a_less_trusted_reading_of_much_more_loss_is_warned_of(records):
    hidden = outlook(records([{"mass_loss_pct": 0}, {"corrosion_crack_mm": 3}]))
    assert "A corrosion_crack_mm reading contradicts" in hidden.notes
    for agreeing in ({"corrosion_crack_mm": 0.3}, {"corrosion_crack_mm": 0}, {"pit_depth_mm": 3}):
        assert not outlook(records([{"mass_loss_pct": 3} | agreeing])).contradicted


def test_a_member_that_its_assessment_will_fail_before_the_band_is_sent_for_inspection(records):
    # The assessment takes the steep trend at its word, and the forecast takes it for a caliper's error.
    readings = [{"date": "2024-10-01", "mass_loss_pct": 0}, {"residual_diameter_mm": 19.9}]
    found = records(readings, [{"exposure": "XC3"}])
    year = next(
        year
        for year in range(2025, 2036)
        if assess_records(found, datetime.date(year, 12, 31)).results.status.iloc[0] == "fail"
    )
    listed = inspection_list(forecast_records(found, TODAY), 2025).iloc[0]
    assert f"fails the member in {year}, before the 10 % year" in listed.notes
    assert listed.inspect_by == 2025


def test_the_horizon_does_not_change_what_to_inspect_or_when(records):
    found = records([{"mass_loss_pct": 3.5}])
    short, long = (forecast_records(found, TODAY, horizon) for horizon in (1, 50))
    assert 2026 < long.members.year_10[0] < 2032
    assert short.members.inspect_by[0] == long.members.year_10[0] - 2
    pd.testing.assert_frame_equal(inspection_list(short, 2025), inspection_list(long, 2025))
    np.testing.assert_array_equal(short.below, long.below[..., :2])


@pytest.mark.parametrize(
    ("built", "readings", "days"),
    [(2025, [{"mass_loss_pct": 0}], 151), (2026, [], -214)],
    ids=["sound on its first day", "not yet built"],
)
def test_a_stated_year_built_is_not_replaced_by_an_assumed_age(records, built, readings, days):
    found = records(readings, [{"year_built": built}])
    assert Readings(condition_of(found, TODAY)).of(0).age == pytest.approx(days / 365.25)
    assert outlook(found).p_2027 < 0.05


def test_contradicting_readings_are_warned_of(records):
    falling = records([{"date": "2020-01-01", "mass_loss_pct": 15}, {"mass_loss_pct": 0.2}])
    assert "contradict" in outlook(falling).notes
    assert outlook(records([{"mass_loss_pct": 2}])).notes == ""


def test_readings_far_from_the_prior_overrule_it_without_collapse():
    readings = [Observation("mass_loss_pct", age, 0.1 * (age - 10)) for age in range(11, 31)]
    evidence = Evidence(Prior(Lognormal(200, 1), Lognormal(0.002, 0.6)), readings, 30)
    paths = draw_paths(evidence, 1000, np.random.default_rng(0))
    assert np.median(paths.rate) == pytest.approx(0.1, rel=0.05)
    assert np.median(paths.start) == pytest.approx(10, abs=0.3)
    assert 0.02 < np.log(paths.rate).std() < 0.08
    assert paths.warnings


def test_the_band_holds_a_simulated_truth_and_narrows_with_inspections():
    never, often = (score(*simulate(INSPECTED[count], count=300)) for count in (0, 4))
    assert 0.75 <= never.held <= 0.85
    assert 0.75 <= often.held <= 0.85
    assert often.width < never.width


def test_an_unmeasured_member_is_forecast_from_the_priors_and_stays_incomplete(records):
    found = records([], [{"member": "old", "year_built": 1960}, {"member": "new", "year_built": 2024}])
    forecast = forecast_records(found, TODAY, 100)
    old, new = forecast.members.itertuples()
    assert set(forecast.table.status) == {"incomplete"}
    assert set(forecast.table.basis) == {"priors"}
    assert "From typical figures" in old.notes
    assert old.p_2025 > 0.5 > new.p_2025
    assert (old.inspect_by, old.measure in ("residual bar diameter", "weighed bar")) == (2025, True)
    # After 66 years, with a start near 10.6 and XD3's median of 0.0257 mm a year: about 1.3 of 10 mm.
    assert forecast.losses[0, 1, 0] == pytest.approx(100 * (1 - 0.87**2), rel=0.1)
    assert forecast_records(found, TODAY, 5, scatter=False).members.p_2030.isna().all()


def test_only_a_known_age_makes_an_early_start_a_contradiction(records):
    dry = {"exposure": "XC1", "cover_mm": 60}
    assert "expected start" in outlook(records([{"mass_loss_pct": 1.5}], [dry | {"year_built": 2005}])).notes
    assert not outlook(records([{"mass_loss_pct": 1.5}], [dry | {"year_built": None}])).contradicted
    slow = records([{"mass_loss_pct": 1.5, "corrosion_current_ua_cm2": 0.1}], [{"exposure": "XS3"}])
    assert "much slower" in outlook(slow).notes


def test_the_models_errors_move_corroded_members_only(records):
    sound = condition_of(records([]), TODAY).members
    for name, check in (("bond_deviate", "anchorage"), ("bar_deviate", "flexure")):
        sound = replace(sound, anchorage=np.array([1200.0 if check == "anchorage" else 9000.0]))
        weak, strong = (replace(sound, **{name: np.array([deviate])}) for deviate in (-2.0, 2.0))
        assert failing_loss(weak, check) < failing_loss(sound, check) < failing_loss(strong, check)
        assert utilisations(weak, np.zeros(1))[check] == utilisations(sound, np.zeros(1))[check]


def test_the_bond_spread_is_that_among_the_regressions():
    names = ("auyeung", "bhargava", "cabrera", "chung", "lee", "maaddawy", "stanish")
    kept = [getattr(empirical, name)(np.array(10.0)) for name in names]
    assert np.log(-np.log(kept)).std(ddof=1) == pytest.approx(RETENTION_SPREAD, abs=0.01)


def test_the_doubt_that_a_reading_removes_follows_from_probability():
    half = np.arange(1000) < 500
    # A reading right 80 % of the time turns an even chance into 0.8 or 0.2.
    assert removed_by_potential(half, half * 1.0) == pytest.approx(1 - 4 * 0.8 * 0.2)
    assert removed_by_reading(50.0 * half, half * 1.0) == pytest.approx(1)
    assert removed_by_reading(np.zeros(1000), half * 1.0) == pytest.approx(0)
    # An error as wide as a normal state halves its variance.
    state = ndtri((np.arange(1000) + 0.5) / 1000)
    assert removed_by_reading(state, 0.5 + 0.1 * state) == pytest.approx(4 * 0.1**2 / 2, rel=0.02)


def test_a_measurement_that_has_been_made_gives_way_to_another(records):
    narrow = [{"exposure": "XC1", "design_moment_knm": 314}]
    assert outlook(records([{"mass_loss_pct": 0}], narrow)).measure == "cover survey"
    assert outlook(records([{"mass_loss_pct": 0, "cover_mm": 50}], narrow)).measure != "cover survey"


def test_the_lists_put_the_most_pressing_first(records):
    losses = {"sound": 0, "bad": 50, "worn": 4, "worst": 70}
    readings = [{"member": name, "mass_loss_pct": loss} for name, loss in losses.items()]
    members = [*({"member": name} for name in (*losses, "unseen")), {"member": "blank", "fy_mpa": None}]
    # Under the full load, it is a near thing whether the sound or the worn one has more doubt to remove.
    members[0]["design_moment_knm"] = 200
    forecast = forecast_records(records(readings, members), TODAY)
    assert [name for name in repair_list(forecast).member if name in losses] == [
        "worst",
        "bad",
        "worn",
        "sound",
    ]
    inspect = inspection_list(forecast, 2025)
    assert list(inspect.member[:3]) == ["blank", "unseen", "worn"]
    assert list(inspect.inspect_by[:2]) == [2025, 2025]
    assert not {"bad", "worst"} & set(inspect.member)


def test_a_repair_takes_its_own_year_or_an_earlier_one_before_a_later():
    due, costs = np.array([0, 0, 0, 3, 3, 3, 3]), np.array([0.1, 0.2, 0.3, 0.3, 0.3, 0.3, 0.4])
    assert schedule(due, costs, 0.3, 6).tolist() == [0, 0, 1, 3, 2, 4, UNFUNDED]


def test_a_plan_averts_the_failure_from_its_year_on_less_the_relapse():
    below, relapse = np.array([[0.5, 0.75, 1], [1, 1, 1]]), np.array([[0, 0.25, 0.5], [0, 0, 0]])
    assert averted(np.array([1, UNFUNDED]), below, relapse).tolist() == [0, 0.75, 0.75]


def test_the_plan_keeps_to_the_budget_and_takes_the_worst_first(records):
    losses = {"bad": 50, "worst": 70, "slab": 60}
    members = [{"member": "bad"}, {"member": "worst"}, {"member": "slab", "kind": "slab"}]
    found = records([{"member": name, "mass_loss_pct": loss} for name, loss in losses.items()], members)
    plan, planned = plan_repairs(forecast_records(found, TODAY), Budget(100, 70, {"slab": 101}))
    assert planned.sort_index().planned_year.tolist() == [2026, 2025, pd.NA]
    assert (len(plan), plan.cost.tolist()[:3]) == (30, [70, 70, 0])
    assert set(plan.below_code_doing_nothing) == {3}
    assert plan.below_code_with_plan[:2].tolist() == pytest.approx([2, 1], abs=0.01)
    assert plan.below_code_with_plan.iloc[-1] > 1.1


def test_processes_change_nothing(records, monkeypatch):
    monkeypatch.setattr("assessment.forecast.outlook._CHUNK", 1)
    found = records([{"mass_loss_pct": 2}], [{"member": "A"}, {}])
    pd.testing.assert_frame_equal(*(forecast_records(found, TODAY, processes=n).members for n in (1, 2)))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--plan p.csv", "needs --budget"),
        ("--budget 5 --cost slab=1", "kinds with no cost"),
        ("--budget nan --cost 1", "not an amount"),
        ("--budget 1,000 --cost 1", "not an amount"),
        ("--budget 5 --cost arch=1", "not one of beam"),
        ("--budget 5 --cost 1 --cost 2", "twice"),
    ],
)
def test_a_bad_budget_is_refused(flags, cause, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["members.csv", *flags.split()])
    assert cause in capsys.readouterr().err


def test_two_outputs_of_one_name_are_refused(reference, tmp_path, capsys):
    out = tmp_path / "out.csv"
    assert main([str(reference / "members.csv"), f"--out={out}", f"--to-repair={out}"]) == 2
    assert "two outputs have this name" in capsys.readouterr().err
    assert not out.exists()


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_the_command_writes_the_forecast_the_lists_and_the_plan(reference, tmp_path, suffix):
    outputs = {name: tmp_path / f"{name}.{suffix}" for name in ("out", "to-repair", "to-inspect", "plan")}
    files = [str(reference / name) for name in ("members.csv", "inspections.csv")]
    assert (
        main(
            [
                *files,
                "--as-of=2026-12-01",
                "--budget=50",
                "--cost=20",
                *(f"--{name}={path}" for name, path in outputs.items()),
            ]
        )
        == 0
    )
    read = {"csv": pd.read_csv, "xlsx": partial(pd.read_excel, engine="openpyxl"), "json": pd.read_json}[
        suffix
    ]
    table = read(outputs["out"])
    assert (table.check == "any").sum() == len(pd.read_csv(files[0]))
    assert (table.p_2026[table.status == "fail"] == 1).all()
    assert read(outputs["to-repair"]).status[0] == "fail"
    assert read(outputs["to-repair"]).planned_year[:3].tolist() == [2026, 2026, 2027]
    assert read(outputs["plan"]).cost[0] == 40
    assert "measure" in read(outputs["to-inspect"])


def test_a_contradiction_on_a_member_far_from_failing_does_not_jump_the_queue():
    members = pd.DataFrame(
        {"contradicted": [True, False, True], "chance": [0.01, 0.5, 0.3], "doubt_removed": [0, 0.4, 0.1]}
    ).assign(basis="readings", status="pass", doubt=lambda rows: 4 * rows.chance * (1 - rows.chance))
    assert inspection_order(members).argsort().tolist() == [2, 1, 0]
