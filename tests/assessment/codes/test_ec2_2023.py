"""The equations of EN 1992-1-1:2023, one clause at a time, in mm and MPa."""

import pytest
from pytest import approx

from assessment.codes import ec2_2023


@pytest.mark.parametrize(
    ("diameter", "fck", "diameters"), [(12, 20, 47), (12, 25, 42), (20, 30, 46), (32, 50, 41)]
)
def test_table_11_1_anchorage_lengths(diameter, fck, diameters):
    length = ec2_2023.straight_length(diameter, 500, fck, 1.5 * diameter, False, 1)
    assert length / diameter == approx(diameters, abs=0.5)


@pytest.mark.parametrize(("top_bar", "factor"), [(False, 1), (True, 1.2)])
def test_formula_11_3_anchorage_length(top_bar, factor):
    """The published case ec2-2023-straight-7 has cd = 15."""
    assert ec2_2023.straight_length(20, 460, 30, 15, top_bar, 1) == approx(factor * 1138.362, rel=1e-5)


def test_formula_11_3_bounds_the_terms_for_size_strength_and_cover():
    diameters = 50 * 0.3**0.5 * 0.6 ** (1 / 3) * (1.5 / 3.75) ** 0.5
    assert ec2_2023.straight_length(8, 435 * 1.15, 100, 80, False, 1) == approx(8 * diameters)


@pytest.mark.parametrize(("straight", "hooked"), [(1138, 838), (400, 200)])
def test_11_4_4_a_hook_saves_15_diameters_down_to_10(straight, hooked):
    assert ec2_2023.hook_length(straight, 20) == approx(hooked)


@pytest.mark.parametrize(("straight", "lap"), [(1000, 1200), (200, 300)])
def test_11_5_2_lap_length(straight, lap):
    assert ec2_2023.lap_length(straight, 20) == approx(lap)


@pytest.mark.parametrize(
    ("height", "depth", "diameter", "effective"),
    [(600, 550, 20, 50 + 5 * 20), (600, 530, 12, 10 * 12), (600, 570, 20, 3.5 * 30), (200, 150, 20, 200 / 2)],
)
def test_9_2_3_effective_height(height, depth, diameter, effective):
    assert ec2_2023.effective_height(height, depth, diameter, 50) == approx(effective)


@pytest.mark.parametrize(("in_tension", "factor"), [(False, 0.75), (True, 1)])
def test_9_2_3_factor_for_the_stress_distribution(in_tension, factor):
    assert ec2_2023.flexure_factor(in_tension, 600, 150) == approx(factor)


@pytest.mark.parametrize(("poor_bond", "spacing"), [(False, 60 + 75), (True, 60 + 100)])
def test_9_2_3_mean_crack_spacing(poor_bond, spacing):
    """It is 1.5 × 40 + 0.75 kb × 20 / (7.2 × 0.025)."""
    assert ec2_2023.crack_spacing(40, 20, 0.025, 0.75, poor_bond) == approx(spacing)


@pytest.mark.parametrize(("spacing", "bounded"), [(100, 100), (200, 1.3 * 170 / 1.7)])
def test_9_2_3_the_cracked_depth_bounds_the_spacing(spacing, bounded):
    assert ec2_2023.bounded_spacing(spacing, 200, 30) == approx(bounded)


def test_formula_9_8_crack_width():
    assert ec2_2023.crack_width(1.2, 150, 0.001) == approx(1.7 * 1.2 * 0.15)


@pytest.mark.parametrize(("fck", "eta"), [(30, 1), (80, 0.5 ** (1 / 3))])
def test_5_1_6_design_strength(fck, eta):
    assert ec2_2023.block_stress(fck) == approx(eta * fck / 1.5)


def test_5_1_modulus_and_tensile_strength():
    assert ec2_2023.modulus(56) == approx(9500 * 4)
    assert (ec2_2023.tensile_strength(27), ec2_2023.tensile_strength(64)) == approx((0.3 * 9, 1.1 * 4))
