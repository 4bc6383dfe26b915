"""Defects, local losses and unknowns. The beam has five Ø20 bars at d = 600, and resists 322 kN·m by ACI."""

import math

import pytest

from assessment import assess
from tests.support.beam import AREA, BEAM, DAY, EARLIER, NAMES, SOUND, result, sheet

LOADED = {"design_moment_knm": 250}
PIT_10 = 122.84 / (100 * math.pi)
"""The share of a Ø20 bar that a 10 mm pit takes."""
PATCH = NAMES | {"date": "2022-01-01"}


def resistance(force, depth=600, width=400):
    return pytest.approx(0.9 * force * (depth - force / (1.7 * 30 * width)) / 1e6, rel=1e-4)


@pytest.fixture(scope="module")
def wharf(reference):
    files = reference / "damaged-members.csv", reference / "damaged-inspections.csv"
    return assess(*files, "2026-06-01").results.set_index("member")


def test_the_damaged_members_of_the_wharf(wharf):
    assert wharf.status.to_dict() == {
        "no-cover": "incomplete",
        "bare-pile": "incomplete",
        "slab-17": "fail",
        "pile-90": "fail",
        "pit-and-mass": "fail",
        "no-stirrups-left": "fail",
        "short-hook": "fail",
        "sound-garage": "watch",
    }
    assert wharf.moment_resistance_knm["no-cover"] <= 498
    assert wharf.capacity_retained["slab-17"] == pytest.approx(0.83 * 0.915, abs=0.01)
    assert wharf.flexure_status["pit-and-mass"] == "fail"
    assert wharf.anchorage_utilisation["no-stirrups-left"] == pytest.approx(1.45, abs=0.005)
    assert wharf.ld_code_mm["short-hook"] == pytest.approx(1178, abs=0.5)


def test_the_bare_pile_fails_once_all_its_faces_are_named(reference):
    bare = {
        "structure": "Wharf",
        "member": "bare-pile",
        "date": "2026-06-01",
        "mass_loss_pct": 1,
        "cover_mm": 0,
    }
    found = assess(reference / "damaged-members.csv", [bare | {"face": "all"}], "2026-06-01")
    assert found.results.set_index("member").flexure_status["bare-pile"] == "fail"


def test_a_clean_look_is_evidence_until_anything_says_otherwise():
    clean = {"defect": "none"}
    assert result(clean)[["status", "corrosion_source", "mass_loss_pct"]].tolist() == ["pass", "visual", 0]
    assert "pit a bar" in result(clean, exposure="XS1").notes
    assert result(EARLIER | {"defect": "efflorescence"}, clean).status == "pass"
    assert result(EARLIER | {"mass_loss_pct": 3}, clean).mass_loss_pct > 3
    assert result(EARLIER | {"defect": "rust-stain"}, clean).status == "incomplete"
    assert result(EARLIER | {"defect": "rust-stain"}, clean, repairs=[PATCH]).status == "pass"


@pytest.mark.parametrize("defect", ["rust-stain", "delamination", "spall", "exposed-bar", "rust-crack"])
def test_a_sign_of_corrosion_needs_the_bars_measured_and_then_a_repair(defect):
    seen = {"defect": defect, "face": "side"}
    unmeasured = result(EARLIER | SOUND, seen, **LOADED)
    assert (unmeasured.status, unmeasured.defects) == ("incomplete", defect)
    assert result(seen, {"corrosion_crack_mm": 0}, **LOADED).status == "incomplete"
    assert result(seen, SOUND, **LOADED).status == "watch"
    assert result(EARLIER | seen, SOUND, repairs=[PATCH], **LOADED).status == "pass"
    assert result(seen | {"repaired": "yes"}, SOUND, **LOADED).status == "pass"
    assert result(seen | {"component": "surfacing"}, SOUND, **LOADED).status == "pass"


def test_an_unmeasured_member_is_told_the_loss_at_which_it_fails():
    # 250 kN·m needs 481.9 kN, which is (1 − w)(1 − w / 2) of 628.3 kN at w = 16.45 %.
    notes = result({"defect": "rust-stain"}, **LOADED, anchorage_mm=20_000, service_moment_knm=50).notes
    assert "fail from a mean loss of 16.4 %" in notes or "fail from a mean loss of 16.3 %" in notes


@pytest.mark.parametrize(
    ("spall", "depth", "width"),
    [
        ({"face": "compression"}, 560, 400),
        ({"face": "compression", "defect_depth_mm": 90}, 510, 400),
        ({"face": "side"}, 600, 360),
        ({"face": "all", "in_anchorage": "no"}, 560, 320),
        ({"face": "tension", "defect_length_mm": 100}, 600, 400),
    ],
)
def test_a_spall_removes_concrete_from_its_face(spall, depth, width):
    found = result(SOUND | {"defect": "spall"} | spall, **LOADED)
    assert found.moment_resistance_knm == resistance(400 * AREA, depth, width)
    assert found.status == "watch"


def test_lost_cover_takes_bond_and_a_blank_is_bounded():
    # The code asks for 708 mm of the 1,000 that are provided.
    def status(**spall):
        return result(
            SOUND | {"defect": "spall", "face": "tension"} | spall, anchorage_mm=1000
        ).anchorage_status

    assert status(defect_length_mm=250) == "pass"
    assert status(defect_length_mm=350) == "incomplete"
    assert status(defect_length_mm=350, in_anchorage="yes") == "fail"
    assert status(defect_length_mm=175, defect_count=2, in_anchorage="yes") == "fail"
    assert status(defect_length_mm=350, in_anchorage="no") == "pass"
    assert (status(), status(defect_area_m2=0.02), status(defect_area_m2=0.5)) == (
        "incomplete",
        "pass",
        "incomplete",
    )


def test_a_defect_that_is_seen_again_or_named_twice_counts_once():
    spall = {"defect": "spall", "face": "tension", "defect_length_mm": 200, "notes": "spall with a bare bar"}
    for other, provided in (
        (EARLIER | spall, 2800),
        (spall | {"defect": "exposed-bar"}, 2800),
        (spall | {"defect": "delamination", "notes": ""}, 2600),
        (spall, 2600),
        (EARLIER | spall | {"location": "east end"}, 2600),
    ):
        assert result(SOUND, spall, other).ld_provided_mm == provided


def test_a_blank_face_fails_only_if_every_face_would():
    spall = SOUND | {"defect": "spall", "in_anchorage": "no"}
    found = assess([BEAM | {"design_moment_knm": 310}], [NAMES | {"date": DAY} | spall], DAY)
    assert (found.results.status[0], len(found.flags)) == ("incomplete", 0)
    assert "Record the face" in found.results.notes[0]
    assert result(spall, design_moment_knm=330).status == "fail"


def test_strength_is_the_lesser_of_du_on_the_mean_and_fy_on_the_least_section():
    du, pit = 0.99 * 0.995, {"mass_loss_pct": 1, "pit_depth_mm": 10}
    assert result(pit, **LOADED).moment_resistance_knm == resistance(400 * AREA * (1 - PIT_10))
    one = result(pit | {"bars_affected": 1}, **LOADED)
    assert one.moment_resistance_knm == resistance(400 * AREA * (4 * du + 1 - PIT_10) / 5)
    assert (one.mass_loss_pct, one.least_section_loss_pct) == pytest.approx((1, 100 * PIT_10), rel=1e-3)
    assert one.bond_mpa == result({"mass_loss_pct": 1}).bond_mpa
    two = result(pit | {"bars_affected": 1}, {"residual_diameter_mm": 18, "bars_affected": 2}, **LOADED)
    assert two.moment_resistance_knm == resistance(400 * AREA * (2 * du + 2 * 0.81 + 1 - PIT_10) / 5)


def test_a_later_mild_reading_does_not_hide_a_pit():
    for later in (SOUND, {"pit_depth_mm": 1}, {"corrosion_crack_mm": 0.1}, {"defect": "none"}):
        assert result(EARLIER | {"pit_depth_mm": 10}, later, **LOADED).flexure_status == "fail"


def test_readings_of_single_bars_add_up_to_a_mean():
    each = {"residual_diameter_mm": 19, "bars_affected": 1}
    assert [result(*[each] * count).mass_loss_pct for count in (1, 5, 6)] == pytest.approx([1.95, 9.75, 9.75])


def test_broken_bars_carry_nothing():
    broken = result(SOUND | {"defect": "broken-bar"}, **LOADED)
    assert (broken.status, broken.moment_resistance_knm) == ("watch", resistance(400 * AREA * 0.8))
    assert broken.steel_stress_mpa == pytest.approx(result(SOUND, bar_count=4).steel_stress_mpa)
    three = result(SOUND | {"defect": "broken-bar", "bars_affected": 3}, design_moment_knm=1)
    assert three.flexure_utilisation == pytest.approx(60 / 40)


def test_unmeasured_stirrups_have_the_penetration_of_the_main_bars():
    stirrups = {"stirrup_bar": "10", "stirrup_spacing_mm": 200}
    index = 40 * 2 * 25 * math.pi / (200 * 5)
    for reading, left in (({"mass_loss_pct": 9.75}, 0.81), (SOUND | {"stirrup_loss_pct": 60}, 0.4)):
        found = result(reading, **stirrups)
        assert found.stirrup_loss_pct == pytest.approx(100 - 100 * left)
        assert found.ld_code_mm == pytest.approx(400 * 20 / (1.1 * 30**0.5 * (37.5 + left * index) / 20))


@pytest.mark.parametrize(
    ("loss", "status"), [(3, "n/a"), (4, "incomplete"), (14, "incomplete"), (15, "fail")]
)
def test_with_no_demand_flexure_is_judged_by_the_strength_retained(loss, status):
    found, share = result({"mass_loss_pct": loss}, anchorage_mm=20_000), (1 - loss / 100) * (1 - loss / 200)
    force = 400 * AREA
    assert found.capacity_retained == pytest.approx(
        share * (600 - share * force / 20_400) / (600 - force / 20_400)
    )
    assert (found.flexure_status, found.unchecked) == (status, "flexure, shear")


def test_a_member_that_was_built_short_of_anchorage_has_lost_nothing():
    assert result(SOUND, anchorage_mm=300).capacity_retained == 1


def test_a_column_retains_the_lesser_of_its_bending_and_axial_strength():
    column = {"kind": "column", "compression_bar_count": 5}
    found = result(SOUND | {"defect": "spall", "face": "side", "defect_depth_mm": 100}, **column)
    built, spalled = (25.5 * (width * 650 - 2 * AREA) + 800 * AREA for width in (400, 300))
    assert found.capacity_retained == pytest.approx(spalled / built)


def test_a_loss_beyond_the_models_fails_whatever_is_known():
    assert result({"mass_loss_pct": 41}, design_moment_knm=1, anchorage_mm=20_000).flexure_status == "fail"
    assert assess([NAMES], [NAMES | EARLIER | {"mass_loss_pct": 41}], DAY).results.status[0] == "fail"
    assert result({"mass_loss_pct": 14}, **LOADED, anchorage_mm=20_000).corrosion_status == "watch"


def test_a_blank_that_fails_at_best_fails_and_otherwise_names_its_threshold():
    assert "at least 709 mm" in result(SOUND, anchorage_mm=None).notes
    assert result({"mass_loss_pct": 30}, anchorage_mm=None, bond_model="cabrera").anchorage_status == "fail"
    pulled = result(SOUND, service_moment_knm=None, service_axial_kn=700)
    assert (pulled.crack_status, math.isnan(pulled.steel_stress_mpa)) == ("fail", True)
    notes = result(SOUND, service_moment_knm=None).notes
    moment = float(notes.partition("service moment of up to ")[2].split()[0])
    assert [result(SOUND, service_moment_knm=each).crack_status for each in (moment, moment + 4)] == [
        "watch",
        "fail",
    ]


def test_a_crack_with_no_width_must_be_measured_and_a_narrower_one_hides_nothing():
    assert result(SOUND, {"defect": "crack"}).crack_status == "incomplete"
    assert result(SOUND, {"defect": "crack"}, kind="column").crack_status == "incomplete"
    wide, narrow = ({"defect": "crack", "crack_width_mm": width} for width in (0.8, 0.1))
    assert result(SOUND, EARLIER | wide, narrow).crack_status == "fail"
    assert result(SOUND, wide | {"repaired": "yes"}).crack_status == "pass"


def test_a_check_does_not_pass_because_a_patch_hid_the_bars():
    found = result(EARLIER | {"mass_loss_pct": 30}, repairs=[PATCH], **LOADED)
    assert (found.flexure_status, "before the repair" in found.notes) == ("incomplete", True)
    assert result(EARLIER | {"mass_loss_pct": 1}, repairs=[PATCH], **LOADED).flexure_status == "pass"


def test_a_patch_ends_a_reading_of_no_cover():
    assert result(EARLIER | {"cover_mm": 0}, SOUND, repairs=[PATCH]).ld_code_mm == result(SOUND).ld_code_mm


def test_an_ancillary_member_keeps_its_defects_and_is_not_checked():
    found = result({"defect": "spall", "crack_width_mm": 5, "component": "surfacing"}, kind="ancillary")
    assert found[["status", "defects", "unchecked", "flags"]].tolist() == ["n/a", "spall", "", ""]


def test_the_sheet_traces_the_damage():
    spall = {"defect": "spall", "face": "compression", "defect_depth_mm": 50, "location": "midspan"}
    made = sheet({"mass_loss_pct": 1, "pit_depth_mm": 10, "bars_affected": 2}, spall, **LOADED)
    inputs = {each.label: each for each in made.inputs}
    assert inputs["Open defect"].value == "spall, face compression, defect depth 50 mm"
    assert inputs["Open defect"].origin == "Inspection of 2024-01-01 (midspan)"
    assert inputs["Pit depth, least section"].value == "10 mm, on 2 of the bars"
    steps = {step.symbol: step.value for _, steps in made.sections for step in steps}
    assert (steps["d_sp"], steps["f_s,least"]) == pytest.approx((550, 400 * (1 - PIT_10) / 0.99), rel=1e-4)


def test_a_shallow_pit_does_not_hide_a_wide_rust_crack():
    crack = {"defect": "rust-crack", "corrosion_crack_mm": 4}
    assert result(crack, {"pit_depth_mm": 2}).mass_loss_pct == result(crack).mass_loss_pct


def test_a_loss_from_before_a_sign_of_corrosion_is_a_lower_bound():
    stain = {"date": "2022-01-01", "defect": "rust-stain"}
    assert result(EARLIER | {"mass_loss_pct": 25}, stain, {"mass_loss_pct": 2}).mass_loss_pct > 25


def test_a_patch_and_a_clean_look_do_not_restore_broken_bars():
    broken = EARLIER | {"defect": "broken-bar", "bars_affected": 3}
    assert result(broken, {"defect": "none"}, repairs=[PATCH], **LOADED).status == "watch"
    assert result(broken, repairs=[PATCH | SOUND], **LOADED).status == "pass"


def test_one_measured_crack_says_nothing_of_another():
    unmeasured, measured = {"defect": "crack"}, {"defect": "crack", "crack_width_mm": 0.1}
    assert result(SOUND, unmeasured, measured).crack_status == "incomplete"
    assert result(SOUND, EARLIER | unmeasured, measured | {"location": "east"}).crack_status == "incomplete"
    assert result(SOUND, EARLIER | unmeasured, measured).crack_status == "pass"


def test_a_flange_does_not_carry_a_beam_that_has_lost_its_web():
    gone = SOUND | {"defect": "spall", "face": "side", "defect_depth_mm": 350}
    assert result(gone, flange_width_mm=1500, flange_thickness_mm=200, **LOADED).flexure_status == "fail"
