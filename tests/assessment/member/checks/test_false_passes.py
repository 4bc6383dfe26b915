"""Deficient members that a careless reading of the inputs would pass."""

import math

import pytest

from tests.support.beam import AREA, DAY, EARLIER, NAMES, SOUND, result, sheet

# The beam resists 0.9 × 628 kN × (600 − 30.8) = 322 kN·m, and 196 kN·m once it has lost 30 %.
LOADED = {"design_moment_knm": 300}
SLAB = {"kind": "slab", "width_mm": 1000, "height_mm": 200, "cover_mm": 30, "bar": "12", "bar_count": 8}
SLAB |= {"service_moment_knm": 10}
WASTED, UNCRACKED = EARLIER | {"mass_loss_pct": 30}, {"corrosion_crack_mm": 0}
PATCH = NAMES | {"date": "2021-01-01"}


@pytest.mark.parametrize(
    ("readings", "changes", "words"),
    [
        ([WASTED, SOUND], LOADED, "more section loss"),
        ([WASTED, UNCRACKED], LOADED | {"repairs": [PATCH]}, "more section loss"),
        # 4 % in a year, four years ago, against a current of zero from before it began.
        (
            [SOUND | {"date": "2019-01-01", "corrosion_current_ua_cm2": 0}, EARLIER | {"mass_loss_pct": 4}],
            LOADED,
            "faster rate",
        ),
        ([EARLIER | {"crack_width_mm": 1.5}, SOUND | {"crack_width_mm": 0.05}], {}, "wider crack"),
        # The code's 708 mm grows by √(30 / 8) with the core, and by 37.5 / 15 with the cover.
        (
            [EARLIER | {"core_strength_mpa": 8}, SOUND | {"core_strength_mpa": 31}],
            {"anchorage_mm": 1000},
            "weaker core",
        ),
        ([EARLIER | {"cover_mm": 5}, SOUND | {"cover_mm": 40}], {"anchorage_mm": 1000}, "thinner cover"),
        ([SOUND | {"date": "2013-01-01"}], {}, "ten years"),
        ([SOUND | {"corrosion_current_ua_cm2": 5}], {}, "corrosion is fast"),
    ],
)
def test_a_reading_that_does_not_count_cannot_hide_a_failure(readings, changes, words):
    found = result(*readings, **changes)
    assert (found.status, found.corrosion_status) == ("watch", "watch")
    assert words in found.notes


def test_a_thin_cover_reading_earns_no_lever_arm():
    # As drawn the slab resists 51 kN·m.
    assert result(SOUND | {"cover_mm": 6}, **SLAB, design_moment_knm=55).flexure_status == "fail"


def test_a_harmless_or_repaired_reading_raises_nothing():
    assert result(EARLIER | {"mass_loss_pct": 1}, SOUND, **LOADED).status == "pass"
    assert result(WASTED, SOUND, repairs=[PATCH], **LOADED).status == "pass"
    assert result(WASTED, UNCRACKED, repairs=[PATCH | {"kind": "replacement"}], **LOADED).status == "pass"


def test_the_sheet_lists_the_reading_that_casts_doubt():
    listed = {i.label: (i.value, i.origin) for i in sheet(WASTED, SOUND, **LOADED).inputs}
    assert listed["Mass loss, worst on file"] == ("30 %", "Inspection of 2020-01-01")


def test_the_worse_of_a_repair_and_a_reading_on_its_day_counts():
    assert result(UNCRACKED, repairs=[NAMES | {"date": DAY, "mass_loss_pct": 30}]).mass_loss_pct == 30
    replaced = [NAMES | {"date": DAY, "kind": "replacement"}]
    assert result({"residual_diameter_mm": 19}, repairs=replaced).mass_loss_pct == pytest.approx(9.75)


def test_the_deepest_cover_sets_the_lever_arm_and_the_thinnest_the_bond():
    found = result(SOUND | {"cover_mm": 30}, {"cover_mm": 90}, **SLAB, design_moment_knm=45)
    force = 400 * 8 * 36 * math.pi
    assert found.moment_resistance_knm == pytest.approx(0.9 * force * (104 - force / (1.7 * 30_000)) / 1e6)
    assert found.bond_sound_mpa == pytest.approx(0.35 * 30 * 2.5**0.21)
    assert found.status == "fail"


def test_a_given_spacing_cannot_claim_the_side_cover_as_well():
    # Five bars at 94 mm leave the outer ones' centres 12 mm from the sides.
    # They would need 400 × 20 / (1.1 √30 × 12 / 20) = 2213 mm, which is more than is provided.
    found = result(SOUND, bar_spacing_mm=94, anchorage_mm=2000)
    assert found.ld_code_mm == pytest.approx(400 * 20 / (1.1 * 30**0.5 * 47 / 20))
    assert (found.status, "thin side cover" in found.notes) == ("watch", True)
    assert "thin side cover" not in result(SOUND, bar_spacing_mm=94, anchorage_mm=9000).notes


def test_a_flange_over_top_bars_is_in_tension():
    found = result(SOUND, top_bar="yes", flange_width_mm=2000, flange_thickness_mm=150, **LOADED)
    force = 400 * AREA
    assert found.moment_resistance_knm == pytest.approx(0.9 * force * (600 - force / (1.7 * 30 * 400)) / 1e6)


@pytest.mark.parametrize(("code", "shown"), [("aci", True), ("ec2", False), ("aashto-2024", False)])
def test_the_sheet_shows_ktr_only_where_the_code_uses_it(code, shown):
    sections = sheet(SOUND, code=code, stirrup_bar="10", stirrup_spacing_mm=200).sections
    assert ("K_tr" in {step.symbol for _, steps in sections for step in steps}) == shown


@pytest.mark.parametrize("code", ["kds", "aci", "aashto"])
def test_a_lap_that_the_code_forbids_fails_at_any_length(code):
    found = result(SOUND, code=code, bar="D41", bar_count=3, anchorage_type="lap", anchorage_mm=9000)
    assert (found.anchorage_status, found.cause) == ("fail", "as-built")
    assert found.utilisation == pytest.approx(41.3 / 36)


def test_high_strength_steel_needs_confinement():
    # The bars are 75 mm apart, so cb is 37.5 mm. The stirrups give Ktr = 40 × 157 / (100 × 5) = 12.6 mm.
    stirrups = {"stirrup_bar": "10", "stirrup_spacing_mm": 100}
    assert result(SOUND, code="kds", fy_mpa=600).anchorage_utilisation == pytest.approx(50 / 37.5)
    assert result(SOUND, fy_mpa=600).anchorage_status == "watch"
    assert {result(SOUND, code=code, fy_mpa=600, **stirrups).status for code in ("kds", "aci")} == {"pass"}


def test_flexure_counts_no_more_yield_strength_than_the_code_allows():
    found, force = result(SOUND, code="kds", fy_mpa=700, **LOADED), 600 * AREA
    assert found.moment_resistance_knm == pytest.approx(0.85 * force * (600 - force / (1.7 * 30 * 400)) / 1e6)


EC2_BASIC = 20 * 400 / 1.15 / (4 * 2.25 * 0.7 * 0.3 * 40 ** (2 / 3) / 1.5)


@pytest.mark.parametrize(
    ("code", "detail", "length"),
    [
        ("kds", "hook", 0.043 * 400 * 20),
        ("kds", "lap", 0.072 * 400 * 20),
        ("aci", "hook", 0.043 * 400 * 20),
        ("aci", "lap", 0.071 * 400 * 20),
        ("ec2", "straight", EC2_BASIC),
        ("ec2", "lap", 1.5 * EC2_BASIC),
        ("ec2-2023", "hook", 50 * 20 * (400 / 1.15 / 435) ** 1.5 * (25 / 40 * 1.5 / 2) ** 0.5),
    ],
)
def test_a_column_is_also_held_to_the_length_in_compression(code, detail, length):
    column = {"kind": "column", "code": code, "anchorage_type": detail, "bar_count": 3, "fck_mpa": 40}
    column |= {"lap_class": "A", "hook_side_cover_mm": 150}
    found = [result(SOUND, **column, anchorage_mm=length + more).anchorage_status for more in (-1, 1)]
    assert found == ["watch", "pass"]


def test_a_hook_under_thin_cover_gets_no_credit_for_it_or_for_its_ties():
    hook, basic = {"anchorage_type": "hook", "hook_confined": "yes"}, 0.24 * 20 * 400 / 30**0.5
    assert result(SOUND, code="kds", **hook).ld_code_mm == pytest.approx(basic)
    assert result(SOUND, code="kds", hook_side_cover_mm=80, **hook).ld_code_mm == pytest.approx(0.56 * basic)
    straight = 50 * 20 * (400 / 1.15 / 435) ** 1.5 * (25 / 30 * 1.5) ** 0.5
    found = result(SOUND, code="ec2-2023", hook_side_cover_mm=20, **hook)
    assert found.ld_code_mm == pytest.approx(straight - 300)


@pytest.mark.parametrize(
    ("changes", "blank"),
    [
        (LOADED | {"kind": "column"}, "design_axial_kn"),
        (LOADED | {"service_axial_kn": 50}, "design_axial_kn"),
        ({"design_axial_kn": -100}, "design_moment_knm"),
    ],
)
def test_a_blank_design_action_is_not_zero_where_the_member_carries_one(changes, blank):
    found = result(SOUND, **changes)
    assert found.flexure_status == "incomplete"
    assert f"{blank} is blank" in found.notes
    assert result(SOUND, **changes, **{blank: 0}).flexure_status == "pass"


def test_lightweight_concrete_is_weaker_in_compression_and_stiffens_less():
    squashed = 0.85 * 20 * (400 * 650 - AREA) + 400 / 1.15 * AREA
    limits = sheet(SOUND, code="ec2", kind="column", concrete="lightweight", design_axial_kn=-9000).checks[2]
    assert limits.comparisons[0].utilisation == pytest.approx(9e6 / squashed)
    beam = {"code": "kds", "service_moment_knm": 200}
    light = result(SOUND, **beam, concrete="lightweight")
    same = result(SOUND, **beam, tensile_strength_mpa=0.75 * 0.3 * 34 ** (2 / 3))
    assert light.crack_code_mm == pytest.approx(same.crack_code_mm)
    assert light.crack_code_mm > result(SOUND, **beam).crack_code_mm


def test_restraint_cracks_with_plain_bars_and_with_a_low_tensile_test():
    ratio = AREA / ((0.5 + 1.2 * 0.15**2) * 400 * 650)
    strain, by_bars = 0.15 * 30 ** (2 / 3) / ratio / 200_000, 20 * (50 / 650) / (2 * ratio)
    low = result(SOUND, restraint="axial", tensile_strength_mpa=1)
    assert low.restraint_crack_mm == pytest.approx(1.38 * (50 + by_bars) * 0.5 * strain)
    plain = result(SOUND, restraint="axial", bar_surface="plain")
    assert plain.restraint_crack_mm == pytest.approx(1.38 * (50 + 2 * by_bars) * 0.75 * strain)


def test_bars_that_a_formula_does_not_cover_need_a_margin():
    coated = {"code": "ec2", "coating": "epoxy"}
    # The code asks for 540 mm.
    assert [result(SOUND, **coated, anchorage_mm=length).status for length in (700, 900)] == ["watch", "pass"]
    beams = [result(SOUND, service_moment_knm=220, bar_surface=surface) for surface in ("ribbed", "plain")]
    assert [beam.crack_status for beam in beams] == ["pass", "watch"]


def test_steel_at_one_face_alone_cannot_carry_a_central_force():
    column = {"kind": "column", "service_moment_knm": None, "design_moment_knm": 0}
    # Counting all ten bars would give 6,230 kN.
    found = sheet(SOUND, **column, code="ec2", bar_count=2, compression_bar_count=8, design_axial_kn=-6000)
    balanced = 4 * 100 * math.pi
    assert found.checks[2].comparisons[0].utilisation == pytest.approx(
        6e6 / (20 * (260_000 - balanced) + 400 / 1.15 * balanced)
    )
    # Counting the bars would give 0.52 × (8.5 × 253,300 + 400 × 6,700) = 2,513 kN.
    found = result(SOUND, **column, bar="D41", fck_mpa=10, anchorage_mm=9000, design_axial_kn=-2400)
    assert found.flexure_status == "fail"


COLUMN = {"kind": "column", "compression_bar_count": 5, "service_moment_knm": None}


@pytest.mark.parametrize(
    ("changes", "check", "ratio"),
    [
        ({"dead_moment_knm": 400}, "flexure", 400 / 321.9),
        ({"dead_moment_knm": 200, "live_moment_knm": 200, "design_moment_knm": 100}, "flexure", 400 / 321.9),
        # 0.75 × 0.66 × √(2 / 3.4) × ∛0.006545 × √30 × 400 × 600 = 93.35 kN.
        ({"dead_shear_kn": 100}, "shear", 100 / 93.35),
        # 0.8 × 0.65 × (25.5 × 256,858 + 400 × 3,142) = 4,059 kN.
        (COLUMN | {"service_axial_kn": -5000}, "flexure", 5000 / 4059),
        (COLUMN | {"service_axial_kn": -5000, "design_axial_kn": -500}, "flexure", 5000 / 4059),
    ],
)
def test_an_unfactored_action_above_the_resistance_fails(changes, check, ratio):
    found = result(SOUND, **changes)
    assert (found.status, found.governing_check) == ("fail", check)
    assert found.utilisation == pytest.approx(ratio, rel=0.001)
    assert "Unfactored" in found["flags"]
    assert sheet(SOUND, **changes).result["status"] == "fail"


@pytest.mark.parametrize(
    "changes",
    [
        {"dead_moment_knm": 300, "dead_shear_kn": 90},
        COLUMN | {"service_axial_kn": -1500, "service_moment_knm": 400},
        COLUMN | {"service_moment_knm": 400},
    ],
)
def test_an_unfactored_action_that_is_resisted_clears_no_check(changes):
    found = result(SOUND, **changes)
    assert (found.status, found.flexure_status, found.shear_status) == ("pass", "n/a", "n/a")
    assert found.unchecked.startswith("flexure, shear")


def test_a_spall_past_the_main_bars_takes_depth_from_the_web():
    def spalled(depth):
        spall = {"defect": "spall", "face": "tension", "defect_depth_mm": depth, "in_anchorage": "no"}
        return result(SOUND | spall, code="kds", design_shear_kn=100)

    for spall, depth in ((40, 600), (250, 400)):
        assert spalled(spall).shear_resistance_kn == pytest.approx(0.75 * math.sqrt(30) / 6 * 0.4 * depth)
    assert "that the models cover" in spalled(550)["flags"]


def test_a_current_from_before_the_loss_cannot_stop_its_growth():
    member = {"exposure": "XS3", "design_moment_knm": 280, "service_moment_knm": 30, "anchorage_mm": 11000}
    loss, passive = {"date": "2015-01-01", "mass_loss_pct": 2}, {"corrosion_current_ua_cm2": 0}
    assert result(passive | {"date": "2000-01-01"}, loss, **member).status == "watch"
    assert result(passive | loss, **member).status == "pass"


def test_a_reading_from_before_a_repaired_spall_does_not_clear_the_bars():
    patched = {"defect": "exposed-bar", "repaired": "yes"}
    assert result(EARLIER | SOUND, patched).status == "watch"
    assert result(EARLIER | patched, SOUND).status == "pass"
    assert result(EARLIER | SOUND, patched | {"defect": "crack"}).status == "pass"


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ({"defect": "shear crack"}, "watch"),
        ({"defect": "사인장 균열"}, "watch"),
        ({"crack_type": "diagonal"}, "watch"),
        ({"crack_type": "전단"}, "watch"),
        ({"defect": "shear crack", "repaired": "yes"}, "pass"),
        ({"defect": "flexural crack"}, "pass"),
        ({"notes": "diagonal crack near the support"}, "watch"),
        ({"defect": "crack", "notes": "no rust, shear crack"}, "watch"),
        ({"defect": "crack", "notes": "no signs of shear or diagonal cracking"}, "pass"),
        ({"defect": "crack", "notes": "휨균열, 전단균열은 없음"}, "pass"),
        ({"defect": "crack", "notes": "beside the shear wall; no diagonal cracks"}, "pass"),
        ({"defect": "crack", "notes": "전단벽 옆, 정밀조사 균열"}, "pass"),
    ],
)
def test_a_fine_shear_crack_is_no_pass(words, status):
    assert result(SOUND, words | {"crack_width_mm": 0.1}).status == status


def test_a_pit_beside_a_mean_loss_of_zero_does_not_stop_growing():
    member = {"exposure": "XS3", "design_moment_knm": 280, "service_moment_knm": 30, "anchorage_mm": 11000}
    weighed = {"date": "2015-01-01", "mass_loss_pct": 0}
    assert result(weighed | {"pit_depth_mm": 3}, **member).status == "watch"
    assert result(weighed, **member).status == "pass"


def test_a_shear_at_the_foot_of_a_column_does_not_excuse_its_lost_strength():
    foot = COLUMN | {"section_role": "support", "design_shear_kn": 20, "anchorage_mm": 11000}
    assert result({"mass_loss_pct": 30}, **foot).flexure_status == "fail"
    assert result(SOUND, **foot).status == "pass"


def test_a_bond_at_the_floor_of_its_model_is_said():
    # With 1.4 diameters of concrete round a bar, 1 − 0.93 erf(0.2 w) is 0.22 for w = 5 and 0.07 for w = 20.
    assert "no longer lengthens" not in result({"mass_loss_pct": 5}).notes
    assert "no longer lengthens" in result({"mass_loss_pct": 20}).notes
