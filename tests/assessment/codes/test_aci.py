"""The equations of ACI 318-19 in its SI edition, one clause at a time, in mm and MPa."""

import numpy as np
import pytest
from pytest import approx

from assessment.codes import aci


def test_25_4_2_4_development_length():
    """The published case aci-straight-5 is 55 in by the inch-pound edition, with cb / db = 1.5."""
    assert aci.detailed_length(25.4, 413.685, 20.684, 1, 1, 1, 1, 1.5) == approx(55 * 25.4, rel=0.01)


def test_25_4_1_4_the_root_of_the_strength_stops_at_8_3():
    length = aci.detailed_length(16, 500, 90, 0.75, 1.3, 0.8, 1.15, 2.5)
    assert length == approx(500 * 1.3 * 0.8 * 1.15 * 16 / (1.1 * 0.75 * 8.3 * 2.5))


@pytest.mark.parametrize(("fy", "factor"), [(420, 1), (500, 1.15), (550, 1.15), (690, 1.3)])
def test_table_25_4_2_5_grade_factor(fy, factor):
    assert aci.grade_factor(fy) == factor


@pytest.mark.parametrize(
    ("diameter", "fy", "length"),
    [(25, 420, 420 * 1.2 * 1.6 * 1.25 * 0.9 * 125 / 115), (25, 80, 8 * 25), (6, 240, 150)],
)
def test_25_4_3_1_hook_length(diameter, fy, length):
    assert aci.hook_length(diameter, fy, 25, 1, 1.2, 1.6, 1.25, 0.9) == approx(length, abs=0.01)


@pytest.mark.parametrize(
    ("confined", "spacing", "diameter", "factor"),
    [(True, 60, 20, 1), (False, 120, 20, 1), (False, 119, 20, 1.6), (True, 300, 43, 1.6)],
)
def test_table_25_4_3_2_hook_confinement(confined, spacing, diameter, factor):
    assert aci.hook_confinement_factor(confined, spacing, diameter) == factor


@pytest.mark.parametrize(("cover", "diameter", "factor"), [(120, 20, 1), (119, 20, 1.25), (300, 43, 1.25)])
def test_table_25_4_3_2_hook_location(cover, diameter, factor):
    assert aci.hook_location_factor(cover, diameter) == factor


@pytest.mark.parametrize(("fc", "factor"), [(21, 0.8), (42, 1), (60, 1)])
def test_table_25_4_3_2_hook_concrete_strength(fc, factor):
    assert aci.hook_concrete_factor(fc) == approx(factor)


@pytest.mark.parametrize(("diameter", "fc", "length"), [(20, 25, 384), (20, 49, 344), (8, 25, 200)])
def test_25_4_9_compression_length(diameter, fc, length):
    """It is the greatest of 0.24 db fy / √f'c, 0.043 db fy and 200."""
    assert aci.compression_length(diameter, 400, fc, 1) == approx(length)


@pytest.mark.parametrize(("fy", "fc", "diameters"), [(420, 25, 29.82), (500, 25, 41), (420, 20, 39.76)])
def test_25_5_5_compression_lap(fy, fc, diameters):
    assert aci.compression_lap(20, fy, fc) == approx(20 * diameters)


@pytest.mark.parametrize(("stress", "cover", "spacing"), [(280, 50, 255), (280, 20, 300), (140, 80, 560)])
def test_24_3_2_greatest_bar_spacing(stress, cover, spacing):
    assert aci.greatest_spacing(stress, cover) == approx(spacing)


def test_frosch_crack_width():
    """A bar 60 from the face and 160 from its neighbour is 100 from the point between them."""
    assert aci.crack_width(200, 1.2, 50, 20, 160) == approx(2 * 0.001 * 1.2 * 100)


def test_224r_table_4_1_crack_limits():
    assert aci.crack_limit(np.array(["XC1", "XC4", "XD3", "XS3"])) == approx([0.41, 0.30, 0.18, 0.15])


@pytest.mark.parametrize(("fc", "beta"), [(21, 0.85), (28, 0.85), (42, 0.75), (55, 0.65)])
def test_22_2_2_4_stress_block(fc, beta):
    assert (aci.block_stress(fc), aci.block_ratio(fc)) == approx((0.85 * fc, beta))


@pytest.mark.parametrize(("strain", "phi"), [(0.001, 0.65), (0.0036, 0.775), (0.0051, 0.9), (0.02, 0.9)])
def test_table_21_2_2_strength_factor(strain, phi):
    assert aci.strength_factor(strain, 420) == approx(phi)


def test_19_2_2_1_modulus():
    assert aci.modulus(25) == approx(23_500)
