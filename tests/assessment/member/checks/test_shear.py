"""Shear as a member's check. The beam is 400 by 650, with d = 600 and five Ø20 bars, by ACI."""

import math

import pytest

from assessment import assess
from assessment.inputs.members import MEMBERS
from tests.support.beam import BEAM, DAY, NAMES, SOUND, result

LINKS = {"stirrup_bar": "10", "stirrup_spacing_mm": 200, "design_shear_kn": 250, "design_moment_knm": 150}
LEGS = 2 * 25 * math.pi


def aci(width=400, area=LEGS, fy=400, depth=600):
    return pytest.approx(0.75 * (0.17 * 30**0.5 * width * depth + area * fy * depth / 200) / 1e3)


def test_shear_is_due_with_a_design_shear_and_otherwise_unchecked():
    found = result(SOUND, **LINKS)
    assert (found.shear_resistance_kn, found.shear_status, found.unchecked) == (aci(), "pass", "")
    assert result(SOUND, **LINKS, stirrup_fy_mpa=240).shear_resistance_kn == aci(fy=240)
    assert result(SOUND)[["shear_status", "unchecked"]].tolist() == ["n/a", "flexure, shear"]
    assert result(SOUND, **LINKS, kind="slab").unchecked == "punching"


def test_corroded_stirrups_lose_area_and_strength_and_take_the_web_with_them():
    found = result(SOUND | {"stirrup_loss_pct": 40}, **LINKS)
    # Higgins: with 40 mm of cover and stirrups at 200, the web keeps 400 − 80 + 200 / 5.5.
    assert found.shear_resistance_kn == aci(320 + 200 / 5.5, 0.6 * LEGS, 320)
    assert (found.status, found.governing_check, found.cause) == ("fail", "shear", "corrosion")
    assert "from lost steel, 0 % from lost bond and 0 % from lost concrete" in found["flags"]


def test_a_spalled_web_is_narrower_or_shallower():
    spall = SOUND | {"defect": "spall"}
    assert result(spall | {"face": "side"}, **LINKS).shear_resistance_kn == aci(width=360)
    assert result(spall | {"face": "compression"}, **LINKS).shear_resistance_kn == aci(depth=560)


def test_every_code_checks_shear_with_and_without_stirrups_and_tension_lowers_it():
    cases = [{}, {"stirrup_bar": None}, {"stirrup_bar": None, "design_axial_kn": 200}]
    members = [
        BEAM | LINKS | case | {"code": code, "member": f"{code} {number}"}
        for code in MEMBERS["code"].choices
        for number, case in enumerate(cases)
    ]
    tied, bare, pulled = assess(members, as_of=DAY).results.shear_resistance_kn.to_numpy().reshape(-1, 3).T
    assert (tied > bare).all() and (bare >= pulled).all() and (pulled > 0).all()
    # Only the second Eurocode's least resistance takes no account of the force.
    assert (bare > pulled).sum() == 5


def test_aashto_bounds_a_blank_moment():
    # With the bars at yield the web resists 375 kN, and with no moment about 470.
    def status(shear):
        return result(
            SOUND, **LINKS | {"design_moment_knm": None, "design_shear_kn": shear}, code="aashto", bar="32"
        )

    assert [status(shear).shear_status for shear in (200, 420, 600)] == ["pass", "incomplete", "fail"]


def test_a_prestressed_member_is_inspected_and_never_passes():
    found = result(SOUND, **LINKS | {"design_moment_knm": 5000}, prestressed="yes")
    assert (found.status, math.isnan(found.moment_resistance_knm)) == ("incomplete", True)
    assert "prestress is not checked" in found.notes
    assert "prestress" in found.unchecked
    assert result(SOUND | {"crack_width_mm": 1}, prestressed="yes").status == "fail"
    bare = assess([NAMES | {"prestressed": "yes"}], as_of=DAY).results.iloc[0]
    assert "prestress is not checked" in bare.notes


def shear_results(*members, readings=(SOUND,)):
    rows = [BEAM | LINKS | member | {"member": str(number)} for number, member in enumerate(members)]
    read = [NAMES | {"member": row["member"], "date": DAY} | each for row in rows for each in readings]
    return assess(rows, read, DAY).results


def test_a_moment_at_a_support_does_not_excuse_its_bars_from_holding_the_shear():
    few = {
        "section_role": "support",
        "bar": "12",
        "bar_count": 2,
        "service_moment_knm": 2,
        "design_moment_knm": 5,
    }
    found = shear_results(
        *(few | {"code": code, "stirrup_spacing_mm": 100} for code in MEMBERS["code"].choices)
    )
    assert (found.shear_status == "fail").all()
    # Across a crack at 45°, the shear is at most twice the force that two Ø12 bars hold.
    by_aci = found.shear_resistance_kn[list(MEMBERS["code"].choices).index("aci")]
    assert by_aci == pytest.approx(0.75 * 2 * 72 * math.pi * 400 / 1e3)


def test_a_short_anchorage_lowers_the_shear_resistance_at_a_support_with_a_moment():
    found = shear_results(*({"section_role": "support", "anchorage_mm": length} for length in (3000, 150)))
    held = 500 * math.pi * 400 * 150 / found.ld_code_mm[1]
    assert found.shear_resistance_kn.tolist() == [
        aci(),
        pytest.approx(0.75 * (held + LEGS * 400 * 3 / 2) / 1e3),
    ]


def test_only_half_the_bars_of_a_circle_hold_its_shear():
    pile = dict.fromkeys(
        ("kind", "width_mm", "height_mm", "design_moment_knm", "service_moment_knm", "stirrup_bar")
    )
    pile |= {
        "diameter_mm": 1000,
        "bar_count": 8,
        "section_role": "support",
        "anchorage_mm": 160,
        "code": "kds",
    }
    found = shear_results(pile).iloc[0]
    assert found.shear_resistance_kn == pytest.approx(400 * math.pi * 400 * 160 / found.ld_code_mm / 1e3)
    assert (found.anchorage_status, found.unchecked) == ("fail", "flexure, slenderness, biaxial bending")


def test_an_axial_force_does_not_make_a_blank_moment_zero_in_shear():
    blank = {"design_moment_knm": None, "service_moment_knm": None, "kind": "column"}
    pulled = {"code": "aashto", "bar": "32", "design_shear_kn": 420, "design_axial_kn": 1}
    # The second Eurocode gives this web 141 kN, and over twice that under the compression with no moment.
    pushed = {"code": "ec2-2023", "stirrup_bar": None, "design_shear_kn": 200, "design_axial_kn": -1500}
    found = shear_results(blank | pulled, blank | pushed, blank | pushed | {"design_moment_knm": 0})
    assert found.shear_status.tolist() == ["incomplete", "incomplete", "pass"]


def test_an_old_reading_of_the_stirrups_does_not_hide_later_corrosion():
    def stirrups(**old):
        return result(
            {"date": "2010-01-01"} | old, {"mass_loss_pct": 19, "corrosion_current_ua_cm2": 0.1}, **LINKS
        )

    # The Ø20 bars have lost 1 mm of their radius, which leaves a Ø10 stirrup 8 mm thick, or 7 if it was 9.
    assert stirrups(stirrup_loss_pct=0).stirrup_loss_pct == pytest.approx(36)
    assert stirrups(stirrup_loss_pct=19, mass_loss_pct=0).stirrup_loss_pct == pytest.approx(51)
