import datetime

import numpy as np
import pandas as pd
import pytest

from assessment import assess
from assessment.commands.assess import main
from assessment.forecast.outlook import forecast_records
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from assessment.inputs.sections import SECTIONS
from assessment.member.gathering import gather
from assessment.member.sections import expand_sections
from assessment.tables import check_frame
from tests.support.beam import BEAM, DAY, EARLIER, NAMES, SOUND, result
from tests.support.girder import GIRDER, LAP, PIER, STIRRUPS, assessed, dated, girder, records

TODAY = datetime.date.fromisoformat(DAY)
SPAN = NAMES | {"section": "cut", "anchorage_mm": 3000, "service_moment_knm": 100, "design_moment_knm": 200}


def inherited(section, **changes):
    return expand_sections(
        records(SOUND, sections=[NAMES | {"section": "x"} | section], **changes)
    ).members.iloc[1]


def test_each_check_takes_its_worst_section():
    found = girder(SOUND)
    steel, depth = 4 * np.pi * 12.5**2, 650 - 40 - 12.5
    resistance = 0.9 * steel * 400 * (depth - steel * 400 / (0.85 * 30 * 400) / 2) / 1e6
    assert found.moment_resistance_knm == pytest.approx(resistance, rel=1e-3)
    assert found.flexure_utilisation == pytest.approx(300 / resistance, rel=1e-3)
    assert (found.status, found.governing_section, found.unchecked) == ("pass", "pier", "")
    assert girder(SOUND, sections=[LAP]).unchecked == "shear"


def test_a_flag_names_its_section_and_a_check_has_one():
    found = assessed(SOUND, sections=[PIER | {"design_moment_knm": 500}], design_moment_knm=900)
    assert found.flags["check"].tolist() == ["flexure"]
    assert found.flags["reason"].iloc[0].startswith("At mid: ")
    assert "flexure: At pier: " in found.results["flags"].iloc[0]


def test_a_lap_is_lapped_and_a_support_with_a_moment_is_hogging():
    lap = girder(SOUND, sections=[LAP | {"anchorage_mm": 300}])
    assert lap.ld_required_mm == result(SOUND, anchorage_type="lap", **STIRRUPS).ld_required_mm
    assert (lap.status, lap.governing_section) == ("fail", "splice")
    flange = {"flange_width_mm": 2000, "flange_thickness_mm": 200}
    assert girder(SOUND, **flange).moment_resistance_knm == girder(SOUND).moment_resistance_knm
    sagging = girder(SOUND, sections=[PIER | {"bending": "sagging"}], **flange)
    assert sagging.moment_resistance_knm > girder(SOUND).moment_resistance_knm


def test_an_end_support_needs_no_service_moment_and_anchors_its_shear():
    end = NAMES | {"section": "end", "role": "support", "anchorage_mm": 400, "design_shear_kn": 150}
    assert girder(SOUND, sections=[end]).status == "pass"
    assert girder(SOUND, sections=[end | {"anchorage_mm": 100}]).anchorage_status == "fail"


def test_groups_are_inherited_whole_or_not_at_all():
    blank = inherited({}, bar_surface="plain")
    assert (blank.width_mm, blank.bar, blank.stirrup_bar, blank.fy_mpa) == (400, "20", "10", 400)
    assert blank.bar_surface == "plain"
    assert np.isnan([blank.anchorage_mm, blank.design_moment_knm, blank.service_moment_knm]).all()
    assert np.isnan(inherited({"height_mm": 900}).width_mm)
    own_bars = inherited({"bar": "16"})
    assert np.isnan(own_bars.bar_count)
    assert own_bars.stirrup_bar == ""
    spaced = inherited({"stirrup_spacing_mm": 100})
    assert (spaced.bar_count, spaced.stirrup_bar, spaced.stirrup_spacing_mm) == (5, "10", 100)


def test_an_effective_depth_is_not_inherited_by_bars_that_lie_higher():
    assert inherited({}, effective_depth_mm=600).effective_depth_mm == 600
    assert np.isnan(inherited({"bar": "4Ø25 / 4Ø25"}, effective_depth_mm=600).effective_depth_mm)
    assert np.isnan(inherited({"width_mm": 400, "height_mm": 500}, effective_depth_mm=600).effective_depth_mm)


def test_a_section_with_no_evidence_is_incomplete():
    found = girder(SOUND | {"section": "mid"})
    assert found.status == "incomplete"
    assert "At splice, pier: No inspection has measured" in found.notes


@pytest.mark.parametrize(
    "worse", [{"mass_loss_pct": 30}, {"residual_diameter_mm": 17}, {"crack_width_mm": 0.6}]
)
def test_sound_readings_at_sections_do_not_hide_a_worse_general_one(worse):
    sound = [SOUND | {"section": name, "crack_width_mm": 0} for name in ("mid", "pier", "splice")]
    assert girder(worse | EARLIER, *sound).utilisation == girder(worse | EARLIER).utilisation


def test_a_label_on_a_member_with_one_section_counts_and_clears_no_other():
    found = result({"mass_loss_pct": 30, "section": "midspan"} | EARLIER, SOUND | {"section": "end"})
    assert found.mass_loss_pct > 30


def test_a_repair_restarts_only_its_section():
    lost = {"mass_loss_pct": 45, "section": "pier"} | EARLIER
    for section, status in (("pier", "pass"), ("mid", "fail"), ("", "pass")):
        assert girder(SOUND | EARLIER, lost, repairs=[SOUND | {"section": section}]).status == status


def test_lost_cover_at_a_lap_lies_in_its_anchorage():
    spall = SOUND | {"section": "splice", "defect": "spall", "face": "tension", "defect_length_mm": 1200}
    assert girder(SOUND, spall).anchorage_status == "fail"
    assert girder(SOUND, spall | {"in_anchorage": "no"}).anchorage_status == "pass"


@pytest.mark.parametrize("anchorage", [None, 3000])
def test_a_row_with_no_actions_only_describes_its_sections(anchorage):
    member = BEAM | {"service_moment_knm": None, "anchorage_mm": anchorage}
    found = assess([member], dated([SOUND]), DAY, sections=[SPAN]).results.iloc[0]
    assert (found.status, found.governing_section) == ("pass", "cut")


def test_members_keep_their_order_among_others():
    members = [BEAM | {"member": "A"}, GIRDER, BEAM | {"member": "Z", "anchorage_mm": 100}]
    found = assess(members, dated([SOUND]), DAY, sections=[PIER, LAP])
    assert found.results["status"].tolist() == ["incomplete", "pass", "fail"]
    assert found.flags.index.tolist() == [2]


@pytest.mark.parametrize(
    ("changes", "column", "cause"),
    [
        ({"sections": [PIER | {"member": "Q"}]}, "member", "unknown member"),
        ({"sections": [PIER | {"position_mm": 13000}]}, "position_mm", "beyond the end"),
        ({"sections": [PIER | {"bar_count": 14}]}, "bar_count", "cannot fit a width of 400"),
        ({"sections": [PIER | {"section": "mid"}]}, "section", "own row"),
        ({"sections": [LAP | {"anchorage_type": "hook"}]}, "anchorage_type", "lapped"),
        ({"sections": [PIER, PIER]}, "section", "duplicate"),
        ({"repairs": [{"section": "peir"}]}, "section", "unknown section 'peir'"),
        ({"repairs": [{"section": "end"}], "sections": []}, "section", "unknown section 'end'"),
    ],
)
def test_bad_input_names_its_place(changes, column, cause):
    with pytest.raises(InputError) as refusal:
        girder(SOUND, **changes)
    (problem,) = refusal.value.problems
    assert (problem.column, bool(problem.row)) == (column, True)
    assert cause in problem.cause


def test_the_command_reads_sections_and_refuses_a_reading_on_an_unknown_one(tmp_path, capsys):
    def run(reading):
        for name, rows in (("m", [GIRDER]), ("i", dated([reading])), ("s", [PIER, LAP])):
            pd.DataFrame(rows).to_csv(tmp_path / f"{name}.csv", index=False)
        members, inspections, sections, out = (str(tmp_path / f"{name}.csv") for name in "miso")
        return main(
            [
                members,
                inspections,
                "--sections",
                sections,
                "--out",
                out,
                "--as-of",
                DAY,
                "--report",
                f"{out}.pdf",
            ]
        )

    assert run(SOUND) == 0
    assert pd.read_csv(tmp_path / "o.csv")["governing_section"].tolist() == ["pier"]
    assert run(SOUND | {"section": "abutment"}) == 2
    assert "row 2, column section: unknown section" in " ".join(capsys.readouterr().err.split())


@pytest.mark.parametrize("scatter", [True, False])
def test_a_member_fails_when_its_first_section_does(scatter):
    def below(*sections, **changes):
        found = records({"mass_loss_pct": 6}, sections=sections, exposure="XD3", year_built=1990, **changes)
        return forecast_records(found, TODAY, 40, scatter).below[0, 0]

    weak = {"design_moment_knm": 270}
    assert below(**weak)[-1] > 0.2
    assert below(SPAN | weak) == pytest.approx(below(**weak))
    short = LAP | {"anchorage_mm": 900}
    assert (below(short, **weak) >= np.maximum(below(**weak), below(short))).all()


def test_one_workbook_holds_the_schedule_and_its_sections(tmp_path):
    book = tmp_path / "girder.xlsx"
    with pd.ExcelWriter(book) as writer:
        for name, rows in (("Members", [GIRDER]), ("Checks", [PIER, LAP]), ("Survey", dated([SOUND]))):
            pd.DataFrame(rows).to_excel(writer, sheet_name=name, index=False)
    assert assess(book, book, DAY, sections=book).results["governing_section"].tolist() == ["pier"]


def test_a_schedule_keeps_its_own_columns_of_length_and_role():
    found = assess([BEAM | {"Length": "6.5", "Role": "edge"}], dated([SOUND]), DAY)
    assert found.results["status"].tolist() == ["pass"]


def test_a_support_that_bends_in_service_is_not_anchored_for_its_shear_alone():
    support = PIER | {"design_moment_knm": None, "anchorage_mm": 500, "design_shear_kn": 100}
    assert girder(SOUND, sections=[support]).anchorage_status == "fail"
    assert girder(SOUND, sections=[support | {"service_moment_knm": None}]).anchorage_status == "pass"


def test_the_strength_retained_counts_an_end_support():
    end = NAMES | {"section": "end", "role": "support", "anchorage_mm": 6000, "design_shear_kn": 100}
    found = girder(SOUND, {"section": "end", "mass_loss_pct": 12}, sections=[end])
    force = 0.88 * 0.94
    assert found.capacity_retained == pytest.approx(force * (600 - 30.8 * force) / (600 - 30.8), rel=1e-3)
    assert found.flexure_status == "pass"


def test_flexure_at_a_support_does_not_cover_the_span():
    assert girder(SOUND, design_moment_knm=None).unchecked == "flexure"


def test_a_forecast_has_one_row_for_each_member_and_none_where_a_section_is_unknown():
    members = [GIRDER | {"member": name, "year_built": 1990} for name in "ABC"]
    sections = [PIER | {"member": "A"}, LAP | {"member": "C", "anchorage_mm": None}]
    readings = dated([{"member": name, "mass_loss_pct": 2} for name in "ABC"])
    tables = check_frame(members, MEMBERS), check_frame(readings, INSPECTIONS)
    found = forecast_records(gather(*tables, sections=check_frame(sections, SECTIONS)), TODAY, 20).members
    assert found[["member", "basis"]].to_numpy().tolist() == [
        ["A", "readings"],
        ["B", "readings"],
        ["C", "none"],
    ]
    assert "At splice: " in found["notes"][2]


def test_a_lap_that_resists_the_greatest_moment_of_its_member_needs_no_moment_of_its_own():
    def flexure(moment):
        lap, thinned = LAP | {"anchorage_mm": 9000}, {"section": "splice", "mass_loss_pct": 20}
        return girder(SOUND, thinned, sections=[lap], design_moment_knm=moment).flexure_status

    # The span resists 328 kN·m. The lap keeps 0.8 of its steel at 0.9 of its strength, and resists 239.
    assert [flexure(230), flexure(250)] == ["pass", "fail"]


def test_a_rectangle_does_not_take_all_the_bars_of_a_circle_at_one_face():
    circle = {"kind": "column", "width_mm": None, "height_mm": None, "diameter_mm": 1200, "bar_count": 20}
    assert np.isnan(inherited({"width_mm": 1200, "height_mm": 1200}, **circle).bar_count)
    assert inherited({"diameter_mm": 1000}, **circle).bar_count == 20


def test_an_inner_layer_that_does_not_fit_is_refused():
    with pytest.raises(InputError, match="cannot fit a width"):
        result(SOUND, bar="2Ø25 / 14Ø25", bar_count=None)
