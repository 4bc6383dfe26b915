"""The equations of EN 1992-1-1:2004, one clause at a time, in mm and MPa."""

import numpy as np
import pytest
from pytest import approx

from assessment.codes import ec2

SECTION = {"cover": 40, "bar_diameter": 20, "ratio": 0.025, "height": 600, "axis": 200}


@pytest.mark.parametrize(
    ("fck", "tensile", "gigapascals", "strain"),
    [(25, 2.6, 31, 0.0035), (50, 4.1, 37, 0.0035), (70, 4.6, 41, 0.0027), (90, 5.0, 44, 0.0026)],
)
def test_table_3_1_to_its_printed_figures(fck, tensile, gigapascals, strain):
    assert ec2.tensile_strength(fck) == approx(tensile, abs=0.05)
    assert ec2.modulus(fck) == approx(1000 * gigapascals, abs=500)
    assert ec2.ultimate_strain(fck) == approx(strain, abs=0.00005)


@pytest.mark.parametrize(("fck", "eta", "ratio"), [(30, 1, 0.8), (70, 0.9, 0.75), (90, 0.8, 0.7)])
def test_3_1_7_stress_block(fck, eta, ratio):
    assert (ec2.block_stress(fck), ec2.block_ratio(fck)) == approx((eta * fck / 1.5, ratio))


@pytest.mark.parametrize(("moment", "height", "design"), [(0, 300, 20e6), (0, 900, 30e6), (50e6, 900, 50e6)])
def test_6_1_4_least_eccentricity(moment, height, design):
    assert ec2.eccentric_moment(moment, -1e6, height) == approx(design)


def test_table_7_1n_crack_limits():
    assert ec2.crack_limit(np.array(["X0", "XC1", "XC2", "XD2", "XS3"])) == approx([0.4, 0.4, 0.3, 0.3, 0.3])


@pytest.mark.parametrize(("stress", "effective"), [(250, 250 - 0.4 * 3 * 1.175 / 0.025), (100, 60)])
def test_eq_7_9_strain_difference(stress, effective):
    assert ec2.strain_difference(stress, 3, 0.025, 7, 1, 0.4) == approx(effective / 200_000)


@pytest.mark.parametrize(
    ("spacing", "plain", "in_tension", "length"),
    [(250, False, False, 272), (250, True, False, 408), (250, False, True, 408), (251, False, False, 520)],
)
def test_eqs_7_11_and_7_14_crack_spacing(spacing, plain, in_tension, length):
    """It is 3.4 × 40 + 0.425 k1 k2 × 20 / 0.025 up to a spacing of 250, and 1.3 × (600 − 200) beyond."""
    assert ec2.crack_spacing(**SECTION, spacing=spacing, plain=plain, in_tension=in_tension) == approx(length)


def test_8_4_2_the_tensile_strength_for_bond_stops_at_that_of_c60():
    assert ec2.design_tensile_strength(3, 1) == approx(1.4)
    assert ec2.design_tensile_strength(5, 1) == approx(0.7 * 2.12 * np.log(7.8) / 1.5, rel=1e-4)


@pytest.mark.parametrize(
    ("top_bar", "diameter", "bond"), [(False, 32, 2.7), (True, 32, 1.89), (False, 40, 2.484)]
)
def test_eq_8_2_design_bond(top_bar, diameter, bond):
    assert ec2.design_bond(top_bar, diameter, 1.2) == approx(bond)


def test_eq_8_3_basic_length():
    assert ec2.basic_length(20, 460, 2.5) == approx(20 / 4 * 400 / 2.5)


@pytest.mark.parametrize(
    ("distance", "straight", "hooked"), [(15, 1, 1), (40, 0.85, 1), (60, 0.7, 1), (80, 0.7, 0.7 * 0.85)]
)
def test_table_8_2_factors_for_shape_and_cover(distance, straight, hooked):
    assert (ec2.cover_factor(distance, 20), ec2.hook_factor(distance, 20)) == approx((straight, hooked))


def test_8_4_4_anchorage_length():
    """The published case ec2-straight-7 is a 12 mm bar in C25 under 35 mm of cover."""
    bond = ec2.design_bond(False, 12, ec2.design_tensile_strength(ec2.tensile_strength(25), 1))
    length = ec2.straight_length(ec2.cover_factor(35, 12), ec2.basic_length(12, 500, bond), 12)
    assert length == approx(345, abs=0.5)


@pytest.mark.parametrize(("diameter", "least"), [(8, 100), (20, 200)])
def test_eq_8_6_least_anchorage(diameter, least):
    assert ec2.straight_length(0.7, 100, diameter) == least


@pytest.mark.parametrize(
    ("lapped", "basic", "length"), [(20, 800, 800), (50, 800, 800 * 2**0.5), (100, 800, 1200), (20, 100, 300)]
)
def test_8_7_3_lap_length(lapped, basic, length):
    assert ec2.lap_length(1, lapped, basic, 20) == approx(length)
