import math

import pytest

from assessment import InputError, assess
from tests.support.beam import AREA, BEAM, DAY, EARLIER, NAMES, SOUND, result


def loss_at(penetration):
    return 100 * (1 - (1 - penetration / 10) ** 2)


@pytest.mark.parametrize(
    ("readings", "loss"),
    [
        ([{"residual_diameter_mm": 19}], 9.75),
        ([{"pit_depth_mm": 10}], 100 * 122.84 / (100 * math.pi)),
        ([{"corrosion_crack_mm": 0.5}], 4.85),
        ([{"mass_loss_pct": 2}, {"mass_loss_pct": 3}, {"pit_depth_mm": 10}], 3),
        ([EARLIER | {"mass_loss_pct": 9}, SOUND], 0),
        ([{"mass_loss_pct": 1}, {"date": "2025-01-01", "mass_loss_pct": 30}], 1),
        ([EARLIER | {"residual_diameter_mm": 19}], loss_at(0.5 + 4 * 0.005)),
        ([EARLIER | SOUND | {"corrosion_current_ua_cm2": 2}], loss_at(4 * 0.0232)),
        (
            [{"date": "2016-01-01", "residual_diameter_mm": 19.6}, EARLIER | {"residual_diameter_mm": 19}],
            loss_at(0.8),
        ),
    ],
)
def test_corrosion_from_each_kind_of_evidence(readings, loss):
    assert result(*readings).mass_loss_pct == pytest.approx(loss, rel=0.003)


def test_no_evidence_is_never_a_pass_and_a_repair_restarts_the_history():
    old, repair = EARLIER | {"mass_loss_pct": 85}, NAMES | {"date": "2022-01-01"}
    assert (result().status, result({"half_cell_mv": -100}).status, result(old).status) == (
        "incomplete",
        "incomplete",
        "fail",
    )
    assert result(old, repairs=[repair]).status == "incomplete"
    assert result(old, repairs=[repair | {"kind": "replacement"}]).status == "pass"


@pytest.mark.parametrize(
    "reading",
    [
        {"half_cell_mv": -300, "electrode": "sce"},
        {"resistivity_kohm_cm": 5},
        {"carbonation_mm": 41},
        {"corrosion_crack_mm": 3},
        {"chloride_depth_mm": 45, "chloride_kg_m3": 2},
    ],
)
def test_indirect_readings_raise_watch(reading):
    assert (result(SOUND).status, result(SOUND | reading).status) == ("pass", "watch")


def test_a_core_lowers_the_strength_and_raises_it_only_when_adopted():
    def bond(core, **changes):
        return (
            result(SOUND | {"core_strength_mpa": core}, **changes).bond_sound_mpa
            / result(SOUND).bond_sound_mpa
        )

    assert [bond(12), bond(45), bond(45, adopt_core="yes")] == pytest.approx([0.4, 1, 1.5])


def test_a_measured_crack_fails_as_observed_even_on_a_column():
    for kind in ("beam", "column"):
        found = result(SOUND | {"crack_width_mm": 0.6}, kind=kind)
        assert (found.status, found.cause, found.utilisation) == (
            "fail",
            "observed",
            pytest.approx(0.6 / 0.41),
        )
    assert "not checked" in found.notes


def test_steel_stress_of_a_tie_and_of_a_flanged_beam():
    tie = result(SOUND, kind="tie", service_axial_kn=200, service_moment_knm=None)
    assert tie.steel_stress_mpa == pytest.approx(200e3 / AREA)
    steel = AREA * 200_000 / (4700 * 30**0.5)
    axis = steel / 1200 * ((1 + 2 * 1200 * 600 / steel) ** 0.5 - 1)
    flanged = result(SOUND, flange_width_mm=1200, flange_thickness_mm=150)
    assert flanged.steel_stress_mpa == pytest.approx(100e6 / AREA / (600 - axis / 3))


def test_flexure_by_the_stress_block_and_limited_by_anchorage():
    def resistance(force):
        return 0.9 * force * (600 - force / (1.7 * 30 * 400)) / 1e6

    assert result(SOUND, design_moment_knm=200).moment_resistance_knm == pytest.approx(resistance(400 * AREA))
    short = result(SOUND, design_moment_knm=200, anchorage_mm=300)
    assert short.moment_resistance_knm == pytest.approx(resistance(400 * AREA * 300 / short.ld_code_mm))
    squashed = 0.8 * 0.65 * (25.5 * (400 * 650 - AREA) + 400 * AREA) / 1e3
    assert result(SOUND, kind="column", design_axial_kn=-1.1 * squashed).flexure_utilisation == pytest.approx(
        1.1
    )


@pytest.mark.parametrize("name", [name for name in BEAM if name not in NAMES])
def test_a_blank_that_a_check_needs_is_incomplete(name):
    found = result(SOUND, **{name: None})
    assert found.status == "incomplete"
    assert f"{name} is blank" in found.notes


def test_every_impossible_value_is_listed_at_once():
    faults = [
        ("cover_mm", -5),
        ("cover_mm", 700),
        ("fck_mpa", 4000),
        ("fy_mpa", math.inf),
        ("bar", "D23"),
        ("bar_count", 30),
    ]
    members = [BEAM, *(BEAM | {"member": f"B{row}", name: value} for row, (name, value) in enumerate(faults))]
    inspections = [NAMES | SOUND | {"date": "2999-01-01"}, NAMES | SOUND | {"date": DAY, "member": "X"}]
    with pytest.raises(InputError) as refusal:
        assess(members, inspections)
    expected = {("members", row, name) for row, (name, _) in enumerate(faults, 2)}
    assert {(p.file, p.row, p.column) for p in refusal.value.problems} == expected | {
        ("inspections", 1, "date"),
        ("inspections", 2, "member"),
    }


def test_tension_between_the_faces_needs_the_opposite_bars():
    assert result(SOUND, design_axial_kn=450).flexure_status == "incomplete"
    one_bar = result(SOUND, design_axial_kn=450, compression_bar_count=1)
    assert one_bar.flexure_utilisation == pytest.approx(225e3 / (0.9 * 400 * AREA / 5))


def test_a_recorded_tensile_strength_does_not_hide_a_weak_core():
    weak = SOUND | {"core_strength_mpa": 12}
    recorded = result(weak, code="ec2", tensile_strength_mpa=0.3 * 30 ** (2 / 3))
    assert recorded.ld_code_mm == pytest.approx(result(weak, code="ec2").ld_code_mm)


def test_a_deeper_cover_lifts_layered_bars():
    lifted = result(SOUND | {"cover_mm": 75}, bar_layers=2, effective_depth_mm=560)
    assert lifted.steel_stress_mpa == pytest.approx(
        result(SOUND, bar_layers=2, effective_depth_mm=525).steel_stress_mpa
    )


def test_a_crushing_service_force_fails():
    assert result(SOUND, kind="wall", service_axial_kn=-2 * 30 * 400 * 0.65).utilisation == pytest.approx(2)
