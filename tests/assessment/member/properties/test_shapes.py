"""Circles, side bars and groups of bars."""

import math

import numpy as np
import pytest
from shapely import Point, box
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import ElasticPlasticMaterial, GenericMaterial
from structuralcodes.materials.constitutive_laws import UserDefined
from structuralcodes.sections import GenericSection

from assessment import InputError, assess
from tests.support.beam import BEAM, DAY, SOUND, calculator, result, sheet

PIER = {
    "kind": "column",
    "code": "ec2",
    "shape": "circle",
    "diameter_mm": 1200,
    "width_mm": None,
    "height_mm": None,
    "cover_mm": 50,
    "bar": "32",
    "bar_count": 20,
    "fy_mpa": 500,
    "design_moment_knm": 3000,
    "design_axial_kn": -5000,
}


def test_the_pier_of_concreteproperties():
    assert result(SOUND, **PIER).moment_resistance_knm == pytest.approx(4316, rel=0.01)


def peer_moment(outline, bars, stress, axial):
    """Gives the ultimate moment by structuralcodes, under Eurocode 2's block and design steel stress."""
    block = UserDefined(
        [-0.0035, -0.00070001, -0.0007, 0, 1], [-stress, -stress, 0, 0, 0], eps_u=(-0.0035, 1)
    )
    geometry = SurfaceGeometry(outline, GenericMaterial(2400, block), concrete=True)
    steel = ElasticPlasticMaterial(200_000, 500 / 1.15, 7850, eps_su=0.5)
    for centre in bars:
        geometry = add_reinforcement(geometry, centre, 20, steel)
    return (
        abs(GenericSection(geometry).section_calculator.calculate_bending_strength(n=axial * 1e3).m_y) / 1e6
    )


@pytest.mark.parametrize("axial", [0, -2000])
def test_a_circle_agrees_with_structuralcodes(axial):
    angles = [2 * np.pi * (np.arange(12) + turn) / 12 for turn in (0, 0.5)]
    rings = [zip(340 * np.sin(each), 340 * np.cos(each), strict=True) for each in angles]
    peer = min(peer_moment(Point(0, 0).buffer(400, 32), ring, 18, axial) for ring in rings)
    pier = PIER | {"diameter_mm": 800, "bar": "20", "bar_count": 12, "design_axial_kn": axial}
    assert result(SOUND, **pier).moment_resistance_knm == pytest.approx(peer, rel=0.01)


@pytest.mark.parametrize("axial", [0, -1500])
def test_side_bars_agree_with_structuralcodes(axial):
    bars = [(x, y) for y in (-275, 275) for x in (-150, 0, 150)] + [
        (x, y) for y in (-91.67, 91.67) for x in (-150, 150)
    ]
    column = {"code": "ec2", "kind": "column", "fy_mpa": 500, "bar_count": 3, "compression_bar_count": 3}
    found = result(SOUND, **column, side_bar_count=4, design_moment_knm=100, design_axial_kn=axial)
    assert found.moment_resistance_knm == pytest.approx(
        peer_moment(box(-200, -325, 200, 325), bars, 20, axial), rel=0.01
    )


def test_a_heavy_spiral_earns_the_factors_of_its_code():
    steel = 20 * 256 * math.pi
    squash = (25.5 * (360_000 * math.pi - steel) + 400 * steel) / 1e3
    pier = PIER | {"code": "aci", "design_moment_knm": 0, "design_axial_kn": -10_000, "stirrup_bar": "16"}
    for spiral, pitch, share in (("no", 60, 0.8 * 0.65), ("yes", 60, 0.85 * 0.75), ("yes", 300, 0.8 * 0.65)):
        found = result(SOUND, **pier, spiral=spiral, stirrup_spacing_mm=pitch)
        assert found.flexure_utilisation == pytest.approx(10_000 / (share * squash))


def test_a_circle_that_has_lost_its_cover_is_a_smaller_circle():
    bare = result(
        SOUND | {"defect": "spall", "face": "all", "defect_depth_mm": 40, "in_anchorage": "no"}, **PIER
    )
    smaller = result(SOUND, **PIER | {"diameter_mm": 1120, "cover_mm": 10, "anchorage_mm": 9000})
    assert bare.moment_resistance_knm == pytest.approx(smaller.moment_resistance_knm)


def test_a_checker_can_redo_the_sheet_of_a_pier():
    made = sheet({"mass_loss_pct": 4}, **PIER, design_shear_kn=500, stirrup_bar="12", stirrup_spacing_mm=150)
    steps = [step for _, steps in made.sections for step in steps]
    for step in (step for step in steps if step.numbers):
        assert calculator(step.numbers) == pytest.approx(step.value, rel=0.005, abs=1), step
    assert not any("ACI" in step.clause.source or "KDS" in step.clause.source for step in steps)


def moment(force, depth):
    return pytest.approx(0.9 * force * (depth - force / 20_400) / 1e6, rel=1e-3)


GROUPS = {"bar_count": None, "design_moment_knm": 100, "anchorage_mm": 20_000}


def test_corrosion_takes_a_greater_share_of_a_thin_bar():
    thick, thin = 300 * math.pi, 72 * math.pi
    assert result(SOUND, **GROUPS, bar="3Ø20+2Ø12").moment_resistance_knm == moment(400 * (thick + thin), 600)
    # Both sizes lose 0.5 mm of their radius.
    found, lost = result({"residual_diameter_mm": 19}, **GROUPS, bar="3Ø20+2Ø12"), 1 - (11 / 12) ** 2
    force = 400 * (thick * 0.9025 * (1 - 0.04875) + thin * (1 - lost) * (1 - lost / 2))
    assert found.moment_resistance_knm == moment(force, 600)
    assert found.least_section_loss_pct == pytest.approx(100 * lost)


def test_layers_lower_the_effective_depth_and_the_outer_one_sets_the_spacing():
    found = result(SOUND, **GROUPS, bar="4Ø20 / 2Ø20")
    assert found.moment_resistance_knm == moment(400 * 600 * math.pi, 600 - 45 / 3)
    assert found.ld_code_mm == result(SOUND, bar_count=4).ld_code_mm


def test_hogging_bars_are_top_bars_and_get_no_flange():
    flange = {"flange_width_mm": 2000, "flange_thickness_mm": 150, "design_moment_knm": 100}
    hogging, top = result(SOUND, **flange, bending="hogging"), result(SOUND, **flange, top_bar="yes")
    assert (hogging.moment_resistance_knm, hogging.ld_code_mm) == (top.moment_resistance_knm, top.ld_code_mm)


@pytest.mark.parametrize(
    ("changes", "column"),
    [
        (PIER | {"bar_count": 120}, "bar_count"),
        (PIER | {"bar_count": 2}, "bar_count"),
        (PIER | {"kind": "beam"}, "kind"),
        (PIER | {"width_mm": 900}, "width_mm"),
        (PIER | {"side_bar_count": 4}, "side_bar_count"),
        (PIER | {"bar": "10Ø32 / 10Ø32"}, "bar"),
        ({"shape": "rectangle", "diameter_mm": 500}, "diameter_mm"),
        ({"bar": "3Ø20+2Ø16", "bar_count": 4}, "bar_count"),
        ({"bar": "9Ø32+4Ø25", "bar_count": None}, "bar_count"),
        ({"side_bar_count": 60}, "side_bar_count"),
        ({"side_bar_count": 3}, "side_bar_count"),
        ({"stirrup_bar": "2D10+2D13"}, "stirrup_bar"),
    ],
)
def test_bars_that_cannot_be_built_are_refused(changes, column):
    with pytest.raises(InputError) as refusal:
        assess([BEAM | changes], as_of=DAY)
    assert [problem.column for problem in refusal.value.problems] == [column]


def test_a_deep_cover_does_not_raise_the_resistance_of_a_lightly_reinforced_circle():
    pile = {
        "kind": "column",
        "width_mm": None,
        "height_mm": None,
        "diameter_mm": 900,
        "bar": "D13",
        "bar_count": 12,
    }
    drawn, deep = (result(SOUND | {"cover_mm": cover}, **pile, design_moment_knm=100) for cover in (40, 115))
    assert deep.moment_resistance_knm <= drawn.moment_resistance_knm
