"""Ratings of whole structures, against arithmetic and the reference bridges."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from assessment import assess
from assessment.capacity.outlook import outlooks
from assessment.capacity.ratings import Ratings
from assessment.capacity.summary import Summary, summaries
from assessment.capacity.wording import headline, outlook_words
from assessment.commands import rate
from assessment.member.verdict import assess_records
from assessment.rating.cores import in_situ_strength
from assessment.report.portfolio import portfolio_report
from tests.support import girder
from tests.support.beam import SOUND
from tests.support.documents import pages_of
from tests.support.drawings import BRIDGE, FLOOR, TODAY, TOP_BARS, analysed, rated

STEEL_FORCE = 8 * np.pi * 16**2 * 276
NOMINAL = STEEL_FORCE * (975 - STEEL_FORCE / (0.85 * 21 * 2000) / 2) / 1e6
SECTION_AREA = 2 * 0.18 + 0.45 * 0.9
INVENTORY = ("S1-G2", "HL-93", "inventory")
BEAM = {
    "structure": "B", "member": "G", "code": "aashto", "exposure": "XC3", "width_mm": 2000, "height_mm": 1080,
    "effective_depth_mm": 975, "cover_mm": 50, "bar": "Ø32", "bar_count": 8, "fck_mpa": 21, "fy_mpa": 276,
    "anchorage_mm": 3000, "dead_moment_knm": 300, "surfacing_moment_knm": 50, "live_moment_knm": 500,
    "kind": "beam",
}  # fmt: skip


def factor(table, *key):
    return table.loc[key, "rating_factor"]


def summary_of(description, *readings):
    records, described = analysed(description, *readings)
    ratings = Ratings.of(records, described, TODAY)
    return summaries(ratings, described, outlooks(ratings))[0]


def test_the_command_matches_the_reference_bridges(reference, tmp_path, capsys):
    out, report = tmp_path / "ratings.csv", tmp_path / "ratings.pdf"
    assert rate.main([str(reference / "bridges.csv"), "--out", str(out), "--report", str(report)]) == 0
    expected, found = pd.read_csv(reference / "expected-ratings.csv"), pd.read_csv(out)
    key = list(expected.columns[:-1])
    assert list(found.columns[:6]) == list(expected.columns)
    assert not found.duplicated(key).any()
    matched = expected[key].merge(found, on=key)
    assert matched["rating_factor"].tolist() == pytest.approx(expected["rating_factor"].tolist(), 0.002)
    assert set(found["basis"]) == {"as-built"}
    assert "As built" in capsys.readouterr().out
    assert "licensed engineer" in " ".join(pages_of(report.read_bytes())[0].split())


def test_the_command_refuses_bad_input_with_its_place(reference, tmp_path, capsys):
    bridges = tmp_path / "bridges.csv"
    bridges.write_text((reference / "bridges.csv").read_text("utf-8").replace(",14,", ",14 x,"), "utf-8")
    assert rate.main([str(bridges), "--out", str(tmp_path / "out.csv")]) == 2
    assert "bridges.csv, row 5, column spans_m" in capsys.readouterr().err
    assert not (tmp_path / "out.csv").exists()


def test_the_command_does_not_ignore_forces_beside_descriptions(reference, capsys):
    assert rate.main([str(reference / "bridges.csv"), "--forces", "forces.csv"]) == 2
    assert "forces.csv: descriptions generate their own forces" in capsys.readouterr().err


def test_lfr_by_hand():
    truck = 142.34 * 0.45 * (6.05 + 6.05 - 4.267) + 35.59 * 0.55 * (4.95 - 4.267)
    dead, live = (23.56 * SECTION_AREA + 7.5) * 4.95 * 6.05 / 2, 1.3 * truck * 2000 / 1828.8 / 2
    table = rated(BRIDGE | {"rated_by": "lfr"})
    for level, gamma in (("inventory", 2.17), ("operating", 1.3)):
        expected = (0.9 * NOMINAL - 1.3 * dead) / (gamma * live)
        assert factor(table, "S1-G2", "HS20", level, "flexure") == pytest.approx(expected, 0.002)


def test_an_axle_at_the_support_takes_the_lever_rule_under_lfr():
    """At 2 m, a wheel on the girder has neighbours 4 ft and 6 ft away."""
    by_lever, by_spacing = (1 + (1 - 1219.2 / 2000) + (1 - 1828.8 / 2000)) / 2, 2000 / 1828.8 / 2
    first, second, third = (1 - (0.7776 + 4.267 * axle) / 11 for axle in range(3))
    expected = 1.3 * (by_lever * 142.34 * first + by_spacing * (142.34 * second + 35.59 * third))
    sections = analysed(BRIDGE | {"rated_by": "lfr"})[0].sections.set_index(["member", "section"])
    assert sections.loc[("S1-G3", "0.0L"), "live_shear_kn"] == pytest.approx(expected, 0.002)


def test_korean_rating_and_grade_by_hand():
    dead = (24.5 * SECTION_AREA + 7.5) * 4.95 * 6.05 / 2
    live = (192 * 0.45 * (6.05 + 1.85) + 48 * 0.55 * 0.75) * (1 + 15 / 51) * 2 / 1.8 / 2
    row = rated(BRIDGE | {"code": "kds"}).loc["S1-G2", "DB-24", "design", "flexure"]
    assert row["rating_factor"] == pytest.approx((0.85 * NOMINAL - 1.3 * dead) / (2.15 * live), 0.01)
    assert row["carrying_capacity"] == pytest.approx(24 * row["rating_factor"])
    assert row["safety_factor"] == pytest.approx(0.85 * NOMINAL / (1.3 * dead + 2.15 * live), 0.01)
    assert row["safety_grade"] == "D"


def test_a_eurocode_floor_by_hand():
    force = 1000 / 150 * np.pi * 36 * 500 / 1.15
    resistance = force * (154 - force / (20 * 1000) / 2) / 1e6
    expected = (resistance - 1.35 * 6 * 2) / (1.5 * 3 * 2)
    assert factor(rated(FLOOR), "S1-G1", "Floor load", "design", "flexure") == pytest.approx(expected, 0.002)


def test_a_eurocode_slab_bridge_by_hand():
    slab = FLOOR | {"deck": "slab", "deck_width_m": 9, "spans_m": "8", "height_mm": 550, "bar": "Ø25"}
    tandem, lane = 300 * (2 + 1.4) / 3, 9 * 8**2 / 8
    assert analysed(slab)[0].members.loc[0, "live_moment_knm"] == pytest.approx(tandem + lane, 1e-4)


def test_a_weak_bridge_is_posted():
    row = rated(BRIDGE | {"bar_count": 6}).loc["S1-G2", "SU7", "legal", "flexure"]
    assert 0.3 < row["rating_factor"] < 1
    assert row["live_load_factor"] == pytest.approx(1.30 + 0.15 * 500 / 4000)
    assert row["posting_load_tonnes"] == pytest.approx(
        77.5 * 0.45359 * (row["rating_factor"] - 0.3) / 0.7, 1e-4
    )


def test_every_factor_is_a_setting():
    own = {
        "dead_load_factor": 1.1, "surfacing_load_factor": 1.2, "condition_factor": 0.9, "system_factor": 0.95,
        "moment_distribution": 0.5, "shear_distribution": 0.5, "axles_kn": "400", "vehicle_name": "Crane",
        "vehicle_load_factor": 1.15, "legal_impact_pct": 10,
    }  # fmt: skip
    dead = (1.1 * (23.56 * SECTION_AREA + 3) + 1.2 * 4.5) * 11**2 / 8
    expected = (0.9 * 0.95 * 0.9 * NOMINAL - dead) / (1.15 * 0.5 * 1.1 * 400 * 11 / 4)
    assert factor(rated(BRIDGE | own), "S1-G2", "Crane", "permit", "flexure") == pytest.approx(expected, 1e-3)


@pytest.mark.parametrize("code", ["aashto", "aci", "kds", "ec2", "ec2-2023"])
def test_the_rated_load_just_uses_up_the_resistance_of_the_verdict(code):
    bridge = (
        BRIDGE | TOP_BARS | {"code": code, "spans_m": "11 14", "support_anchorage_mm": 500, "girder_count": 4}
    )
    records, _ = analysed(bridge, {"mass_loss_pct": 6})
    records = records.only([1])
    found = assess_records(records, TODAY).results.iloc[0]["rating_factor"]
    for frame in (records.members, records.sections):
        frame[["live_moment_knm", "live_shear_kn"]] *= found
    result = assess_records(records, TODAY).results.iloc[0]
    assert result[["flexure_utilisation", "shear_utilisation"]].max() == pytest.approx(1, abs=0.002)


def test_more_loss_never_rates_higher_and_spares_other_girders():
    bridge = BRIDGE | {"support_anchorage_mm": 700}
    tables = [rated(bridge, {"mass_loss_pct": loss}) for loss in (0, 4, 10, 25)]
    factors = np.array([table.loc["S1-G2", "rating_factor"] for table in tables])
    assert (np.diff(factors, axis=0) < 0).all()
    assert tables[-1].loc["S1-G2", "as_built_factor"].tolist() == pytest.approx(factors[0].tolist())
    assert set(tables[-1].loc["S1-G3", "basis"]) == {"as-built"}
    assert set(tables[-1].loc["S1-G2", "basis"]) == {"inspected"}


def test_a_reading_at_one_section_lowers_that_section():
    row = rated(BRIDGE, {"mass_loss_pct": 30, "section": "0.3L"}).loc[(*INVENTORY, "flexure")]
    assert row["section"] == "0.3L"


def test_damage_that_is_not_measured_shows_no_clean_rating():
    strong, stain = BRIDGE | {"fy_mpa": 400}, {"defect": "rust-stain", "section": "0.1L"}
    rows = rated(strong, stain).loc["S1-G2"]
    assert set(rows["basis"]) == {"incomplete"}
    assert rows["rating_factor"].isna().all()
    assert (rows["provisional_factor"] > 1).all()
    assert rows["notes"].str.contains("Measure the bars' loss.*left blank").all()
    assert np.isnan(assess_records(analysed(strong, stain)[0], TODAY).results.loc[1, "rating_factor"])
    summary = summary_of(strong, stain)
    assert {row["status"] for row in summary.vehicles} == {"incomplete"}
    assert summary.governing["rating_factor"] is None
    assert "not settled" in headline(summary)


def test_a_spall_of_no_length_asks_for_it():
    row = rated(BRIDGE, {"defect": "spall", "mass_loss_pct": 10}).loc[(*INVENTORY, "shear")]
    assert "defect_length_mm" in row["notes"]
    assert "Measure the bars" not in row["notes"]


def test_a_spall_of_no_length_neither_clears_a_truck_nor_closes_the_bridge():
    spall = {"defect": "spall", "face": "tension", "mass_loss_pct": 10}
    records, described = analysed(BRIDGE | {"girder_count": 4}, spall)
    (summary,) = summaries(Ratings.of(records, described, TODAY), described, {})
    assert {vehicle["status"] for vehicle in summary.vehicles} == {"incomplete"}
    assert "at any weight" not in str(summary.vehicles)
    assert "measuring the damage may lower it" in str(summary.vehicles)


@pytest.mark.parametrize(
    ("readings", "words"),
    [
        ([{"mass_loss_pct": 0}], ""),
        ([{"section": "0.1L", "mass_loss_pct": 20}], "taken as sound there"),
        ([{"date": "2020-01-01", "mass_loss_pct": 39}, {"mass_loss_pct": 0}], "worst that is on file"),
    ],
)
def test_a_truck_is_cleared_only_on_the_whole_evidence(readings, words):
    others = [{"member": f"S1-G{number}", "mass_loss_pct": 0} for number in (1, 3, 4)]
    records, described = analysed(BRIDGE | {"fy_mpa": 400, "girder_count": 4}, *others, *readings)
    (summary,) = summaries(Ratings.of(records, described, TODAY), described, {})
    assert (summary.vehicles[0]["status"], summary.partial) == (("watch", True) if words else ("pass", False))
    assert words in " ".join(summary.remarks)


def test_a_lap_with_no_actions_leaves_its_member_partly_rated():
    notes = Ratings.of(
        girder.records(SOUND, sections=[girder.LAP], dead_moment_knm=50, live_moment_knm=50), [], TODAY
    ).table["notes"]
    assert "Some sections of the member are not rated" in notes[0]


def test_a_blank_anchorage_in_the_span_is_not_rated_as_whole():
    end = girder.LAP | {"role": "support", "dead_shear_kn": 20, "live_shear_kn": 20}
    records = girder.records(SOUND, sections=[end], anchorage_mm=None, dead_moment_knm=50, live_moment_knm=50)
    notes = Ratings.of(records, [], TODAY).table.set_index("check")["notes"]
    assert "Some sections of the member are not rated" in notes["anchorage"]


def test_a_loss_beyond_the_models_clears_no_truck():
    strong = BRIDGE | {"fy_mpa": 500, "bar_count": 12}
    rows = rated(strong, {"mass_loss_pct": 45, "stirrup_loss_pct": 0}).loc["S1-G2"]
    assert (rows["rating_factor"] == 0).all()
    assert rows["notes"].str.contains("beyond what the models cover").all()


@pytest.mark.parametrize("damage", [{"defect": "broken-bar"}, {"stirrup_loss_pct": 50}])
def test_a_damaged_member_is_not_said_to_be_as_built(damage):
    summary = summary_of(BRIDGE | {"girder_count": 4}, damage)
    assert (summary.basis, summary.governing["basis"]) == ("inspected", "inspected")
    assert "taken as sound" in summary.governing["notes"]
    assert "pass" not in {row["status"] for row in summary.vehicles}


@pytest.mark.parametrize("section", ["0.8L", "0.8L top"])
def test_lost_stirrups_count_at_either_face_of_a_station(section):
    bridge = BRIDGE | TOP_BARS | {"spans_m": "14 14", "girder_count": 4}
    row = rated(bridge, {"stirrup_loss_pct": 100, "section": section}).loc[(*INVENTORY, "shear")]
    assert row["section"] == section


def test_every_factor_carries_the_strengths_and_continuity_that_were_assumed():
    table = rated(BRIDGE | {"spans_m": "11 11", "fy_mpa": ""})
    assert table["assumed"].str.contains("simply supported.*Yield strength is assumed").all()
    assert set(rated(BRIDGE)["assumed"]) == {""}


def test_a_check_that_cannot_be_rated_is_said():
    row = rated(BRIDGE | {"support_anchorage_mm": ""}).loc[(*INVENTORY, "anchorage")]
    assert row["basis"] == "not rated"
    assert "Anchorage is not rated" in row["notes"]


def test_a_member_entered_by_hand_is_rated_and_checked():
    result = assess(
        [BEAM], [{"structure": "B", "member": "G", "date": TODAY, "mass_loss_pct": 0}], TODAY
    ).results.iloc[0]
    assert result["rating_factor"] == pytest.approx(
        (0.9 * NOMINAL - 1.25 * 300 - 1.5 * 50) / (1.75 * 500), 1e-4
    )
    assert result["flexure_utilisation"] == pytest.approx((375 + 75 + 875) / (0.9 * NOMINAL), 1e-4)


def test_a_member_that_rates_under_one_is_no_pass():
    poor = BEAM | {"condition_factor": 0.85, "service_moment_knm": 100}
    result = assess(
        [poor], [{"structure": "B", "member": "G", "date": TODAY, "mass_loss_pct": 0}], TODAY
    ).results.iloc[0]
    assert result["flexure_status"] == "pass"
    assert result["status"] == "watch"
    assert "The rating factor is under 1." in result["notes"]


def test_the_command_rates_a_schedule_and_says_what_it_cannot(tmp_path):
    members, out = tmp_path / "members.csv", tmp_path / "out.csv"
    pd.DataFrame([BEAM, BEAM | {"member": "H", "live_moment_knm": None}]).to_csv(members, index=False)
    assert rate.main([str(members), "--out", str(out)]) == 0
    found = pd.read_csv(out).query("level != 'operating'")
    assert found["basis"].tolist() == ["as-built", "not rated", "not rated", "not rated"]
    assert found["member"].tolist() == ["G", "G", "G", "H"]


def test_the_outlook_starts_from_today_and_finds_the_year_of_a_posting():
    readings = [{"member": f"S1-G{number}", "mass_loss_pct": 5} for number in range(1, 7)]
    summary = summary_of(BRIDGE | {"exposure": "de-icing salt", "fy_mpa": 280, "year_built": 2000}, *readings)
    outlook = summary.outlook
    assert [series[0] for series in outlook["design"]] == pytest.approx(
        [summary.governing["factor"]] * 3, 1e-3
    )
    assert TODAY.year < outlook["year_10"] < outlook["year_50"]
    likely = outlook["years"], outlook["deciding"][1]
    assert np.interp(outlook["year_50"], *likely) < 1 <= np.interp(outlook["year_50"] - 1, *likely)
    assert f"becomes likely in {outlook['year_50']}" in outlook_words(summary)
    assert Summary.from_json(json.loads(json.dumps(summary.to_json(), allow_nan=False))) == summary


def test_strength_from_cores():
    cores = [26, 27, 28, 29, 30, 30, 31, 33]
    assert in_situ_strength(cores, "en-13791").strength == pytest.approx(29.25 - 2.00 * 2.34, abs=0.03)
    assert in_situ_strength([19, *[40] * 29], "en-13791").strength == 19 + 3
    variation = np.std(cores, ddof=1) / 29.25
    expected = 0.9 * 29.25 * (1 - 1.28 * np.sqrt((1.10 * variation) ** 2 / 8 + 0.0015))
    assert in_situ_strength(cores, "aci").strength == pytest.approx(expected)
    with pytest.raises(ValueError, match="at least 8 cores"):
        in_situ_strength(cores[:7], "en-13791")


def test_the_assessment_report_lists_each_structures_lowest_factor():
    records, _ = analysed(BRIDGE | {"girder_count": 4})
    text = " ".join(" ".join(pages_of(portfolio_report(assess_records(records, TODAY), TODAY))).split())
    assert re.search(r"Load ratings, lowest first .* Bridge 9 \S* ?0\.97 S1-G2 4 0", text)
