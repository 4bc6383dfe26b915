"""Each clause against tests/reference/shear.csv, structuralcodes or arithmetic."""

import numpy as np
import pandas as pd
import pytest
from structuralcodes.codes import ec2_2004 as peer

from assessment.codes.shear import SHEAR_METHODS, Web, aashto, aci, ec2, ec2_2023, kds
from assessment.codes.shear import resistance as shared
from assessment.codes.shear.resistance import at_capacity, chord_force
from tests.support.paths import ROOT
from tests.support.webs import beam

CASES = pd.read_csv(ROOT / "tests/reference/shear.csv", index_col="case")


def other(case):
    pairs = (pair.split("=") for pair in str(case.other).split(";") if "=" in pair)
    return {name: float(value) for name, value in pairs}


def lean(case):
    return 1.0 if case.alpha_deg == 45 else 0.0


def cot(case):
    return 1 / np.tan(np.radians(case.theta_deg))


def web_of(case, **changes):
    depth = case.depth_mm if pd.notna(case.depth_mm) else case.lever_mm / 0.9
    filled = case.fillna({"height_mm": depth / 0.9, "steel_mm2": 0, "stirrup_mm2": 0, "axial_kn": 0})
    values = {
        "width": case.width_mm,
        "height": filled.height_mm,
        "depth": depth,
        "fck": case.fck_mpa,
        "steel_area": filled.steel_mm2,
        "stirrup_area": filled.stirrup_mm2,
        "stirrup_spacing": case.spacing_mm,
        "stirrup_fy": case.fyw_mpa,
        "stirrup_lean": lean(case),
        "axial": filled.axial_kn * 1e3,
        "shear": case.shear_kn * 1e3,
        "moment": other(case).get("Mu_knm", np.nan) * 1e6,
    }
    return Web.of(**values | changes)


def found(case, **changes):
    return SHEAR_METHODS[case.code](web_of(case, **changes))


def ec2_struts(case):
    stress = ec2.concrete(web_of(case), case.lever_mm, True).strut_stress
    return ec2.STEPS.struts(stress, case.width_mm, case.lever_mm, cot(case), lean(case)) / 1e3


def ec2_chord(case):
    return found(case, shear=found(case).design).bar_force / 1e3


def ec2_2023_stress(case):
    given = other(case)
    return ec2_2023.concrete_stress(
        given["rho_l"], case.fck_mpa, given["ddg"], case.depth_mm, 1, given["gamma_v"]
    )


def ec2_2023_least(case):
    given = other(case)
    rough = ec2_2023.roughness(given["D_lower"], case.fck_mpa, 1)
    return ec2_2023.least_stress(case.fck_mpa, given["fyd"], rough, case.depth_mm, given["gamma_v"], 1)


def ec2_2023_axial(case):
    shear = case.shear_kn
    return ec2_2023.axial_factor(case.axial_kn, shear, shear * other(case)["a_cs"], case.depth_mm)


def aashto_stirrups(case):
    return (
        aashto.stirrup_shear(case.stirrup_mm2 * case.fyw_mpa / case.spacing_mm, case.lever_mm, cot(case))
        / 1e3
    )


def aashto_crushing(case):
    web = aashto.nominal_shear(np.inf, 0, case.fck_mpa, case.width_mm, case.lever_mm)
    return web / 1e3 + other(case)["Vp_kn"]


def aashto_chord(case):
    web, result = web_of(case), found(case)
    return chord_force(result.bar_force, web.moment, result.lever, aashto.PHI) / 1e3


def kds_detailed(case):
    web = web_of(case)
    ratio = case.steel_mm2 / (case.width_mm * case.depth_mm)
    return kds.detailed_concrete_shear(web.fck, 1, ratio, web.shear, web.moment, web.width, web.depth) / 1e3


QUANTITIES = {
    "Vc, eq. 4.2-3": kds_detailed,
    "VRd,c": lambda case: found(case).design / 1e3,
    "VRd,s": lambda case: found(case).stirrups / 1e3,
    "VRd,max": ec2_struts,
    "VRd": lambda case: found(case).design / 1e3,
    "best theta": lambda case: found(case).angle,
    "extra chord force dFtd at VEd = VRd,s": ec2_chord,
    "tau_Rd,c": ec2_2023_stress,
    "tau_Rdc,min": ec2_2023_least,
    "k_vp": ec2_2023_axial,
    "phi Vc": lambda case: aci.PHI * found(case).concrete / 1e3,
    "phi Vn": lambda case: found(case).design / 1e3,
    "phi Vn,max": lambda case: found(case, stirrup_area=1e4).design / 1e3,
    "Vs": aashto_stirrups,
    "Vn,max": aashto_crushing,
    "beta": lambda case: aashto.beta_with_stirrups(other(case)["eps_s"]),
    "theta": lambda case: aashto.strut_angle(other(case)["eps_s"]),
    "beta without stirrups": lambda case: aashto.beta_without_stirrups(
        other(case)["eps_s"], aashto.crack_spacing(case.lever_mm, other(case)["ag"])
    ),
    "Vc": lambda case: (
        aashto.concrete_shear(other(case)["beta"], case.fck_mpa, 1, case.width_mm, case.lever_mm) / 1e3
    ),
    "phi Vn, general procedure": lambda case: found(case).design / 1e3,
    "force the bars must develop, 5.7.3.5": aashto_chord,
    "phi Vn, simplified": lambda case: aashto.simplified(web_of(case)).design / 1e3,
}


@pytest.mark.parametrize("name", CASES.index)
def test_reference_case(name):
    case = CASES.loc[name]
    assert QUANTITIES[case.quantity](case) == pytest.approx(case.expected, rel=case.tolerance_pct / 100)


@pytest.mark.parametrize("axial", [-3000e3, -500e3, 0, 300e3, 2000e3])
@pytest.mark.parametrize(("depth", "steel"), [(150, 100), (600, 2000), (600, 9000)])
def test_ec2_6_2_2_without_stirrups(depth, steel, axial):
    web = beam(stirrup_area=0, depth=depth, steel_area=steel, axial=axial)
    expected = peer.VRdc(24, depth, steel, 400, -axial, 400 * 660, 16)
    assert ec2.resistance(web).design == pytest.approx(expected)


@pytest.mark.parametrize("axial", [0, -500e3, -1500e3, -3000e3])
@pytest.mark.parametrize("area", [142.66, 400, 1500])
def test_ec2_6_2_3_takes_the_best_angle(area, axial):
    best = max(
        min(peer.VRds(area, 200, 540, theta, 400), peer.VRdmax(400, 540, 24, theta, -axial, 400 * 660, 16))
        for theta in np.linspace(21.801, 45, 1000)
    )
    assert ec2.resistance(beam(stirrup_area=area, axial=axial)).design == pytest.approx(best, rel=1e-3)


@pytest.mark.parametrize("anchored", [150e3, 300e3, 450e3, 800e3])
def test_ec2_9_2_1_4_chooses_the_angle_with_the_anchorage(anchored):
    best = max(
        min(peer.VRds(142.66, 200, 540, theta, 400), 2 * (anchored / 1.15 - 20e3) * np.tan(np.radians(theta)))
        for theta in np.linspace(21.801, 45, 3000)
    )
    result = ec2.resistance(beam(anchored=anchored, axial=20e3))
    assert result.design == pytest.approx(best, rel=1e-3)
    assert result.notes[shared.ANCHORAGE_GOVERNS] == (anchored < 800e3)


def test_ec2_nominal_resistance_has_no_partial_factor():
    assert ec2.resistance(beam()).nominal == pytest.approx(142.66 / 200 * 540 * 400 * 2.5)


def test_ec2_2023_8_2_2_acts_over_the_lever_arm():
    stress = 0.66 / 1.4 * (100 * 2026.8 / 240_000 * 24 * 32 / 600) ** (1 / 3)
    least = 11 / 1.4 * (24 * 32 / (500 / 1.15 * 600)) ** 0.5
    results = ec2_2023.resistance(beam(stirrup_area=0, built_fy=500, steel_area=[2026.8, 100]))
    assert results.design == pytest.approx(np.array([stress, least]) * 400 * 540)


def test_ec2_2023_8_2_3_steepens_the_struts_in_tension():
    assert ec2_2023.resistance(beam(axial=1000e3)).cot_theta == pytest.approx(2.5 - 0.1 * 1000 / 250)


def test_ec2_2023_8_2_3_struts_crush_at_half_the_design_strength():
    assert ec2_2023.resistance(beam(stirrup_area=3000)).design == pytest.approx(0.5 * 16 * 400 * 540 / 2)


def test_aci_22_5_5_1_takes_b_where_it_is_greater():
    assert aci.resistance(beam(steel_area=6480)).concrete == pytest.approx(0.66 * 0.3 * 24**0.5 * 240_000)


def test_aci_22_5_5_1_steps_down_under_the_minimum_stirrups():
    results = aci.resistance(beam(steel_area=2400, stirrup_area=[70.1, 69.9]))
    assert results.concrete / (24**0.5 * 240_000) == pytest.approx([0.17, 0.109], abs=1e-3)
    assert results.notes[shared.UNDER_MINIMUM].tolist() == [False, True]


def test_kds_4_2_1_caps_the_root_without_the_minimum_stirrups():
    results = kds.resistance(beam(fck=100, stirrup_area=[0, 142.66]))
    assert results.concrete == pytest.approx(np.array([8.4, 10]) / 6 * 240_000)


def test_kds_4_3_caps_the_stirrups():
    result = kds.resistance(beam(stirrup_area=3000))
    assert result.stirrups == pytest.approx(0.2 * (1 - 24 / 250) * 24 * 240_000)
    assert result.notes[shared.WEB_CRUSHES]


def test_kds_4_2_1_reads_a_circle_as_its_diameter_by_eight_tenths():
    pier = beam(circular=True, width=1000, height=1000, depth=930)
    assert kds.resistance(pier).nominal == pytest.approx((24**0.5 / 6 * 1000 + 142.66 * 2) * 800)


def test_aashto_5_7_2_8_takes_a_circle_to_half_its_bars():
    pier = beam(circular=True, width=1000, height=1000, depth=930)
    assert aashto.resistance(pier).lever == pytest.approx(0.9 * (500 + 860 / np.pi))


def test_aashto_5_7_3_4_1_is_not_allowed_in_tension_or_in_a_deep_web_without_stirrups():
    assert np.isnan(aashto.simplified(beam(axial=[1e3, 0], stirrup_area=[142.66, 0])).design).all()


def test_aashto_at_capacity_resists_the_load_that_it_is_rated_for():
    shear = at_capacity(aashto.resistance, beam(), permanent_shear=100e3, permanent_moment=50e6).design
    strain = ((50e6 + 1000 * (shear - 100e3)) / 540 + shear) / (200e3 * 2026.8)
    concrete = 0.083 * 4.8 / (1 + 750 * strain) * 24**0.5 * 400
    stirrups = 142.66 * 2 / np.tan(np.radians(29 + 3500 * strain))
    assert shear == pytest.approx(0.9 * (concrete + stirrups) * 540)
