"""The equations of AASHTO LRFD, 9th edition, one clause at a time. Expected values are in inches and ksi."""

import pytest
from pytest import approx

from assessment.codes import aashto

INCH, KSI = 25.4, 6.894757


def test_5_10_8_2_1_development_length():
    """The published case aashto-straight-1 is a No. 3 bar in 7.5 ksi concrete."""
    assert aashto.length(0.375 * INCH, 60 * KSI, 7.5 * KSI, 1, 1, 1) == approx(500.8375, rel=1e-5)


@pytest.mark.parametrize(("confinement", "inches"), [(2.5, 0.4 * 72), (0.8, 72)])
def test_5_10_8_2_1c_confinement_never_lengthens_a_bar(confinement, inches):
    assert aashto.length(INCH, 60 * KSI, 4 * KSI, 1, 1, confinement) == approx(inches * INCH)


@pytest.mark.parametrize(
    ("diameter", "fy", "fc", "inches"), [(0.625, 60, 4, 11.875), (1, 40, 15, 8), (0.375, 60, 9, 6)]
)
def test_5_10_8_2_4a_hook_length(diameter, fy, fc, inches):
    """The first is the case aashto-hook-1, and the others are the two floors."""
    assert aashto.hook_length(diameter * INCH, fy * KSI, fc * KSI, 1, 1, 1) == approx(inches * INCH)


@pytest.mark.parametrize(
    ("confined", "diameter", "factor"), [(True, 35.8, 0.8), (True, 43, 1), (False, 25, 1)]
)
def test_5_10_8_2_4b_ties_shorten_a_hook_up_to_no_11(confined, diameter, factor):
    assert aashto.hook_factor(confined, 1, diameter) == factor


@pytest.mark.parametrize(("chlorides", "exposure"), [(False, 1), (True, 0.75)])
def test_5_6_7_greatest_bar_spacing(chlorides, exposure):
    inches = 700 * exposure / ((1 + 2 / (0.7 * 22)) * 36) - 2 * 2
    assert aashto.greatest_spacing(36 * KSI, 24 * INCH, 2 * INCH, chlorides) == approx(
        inches * INCH, rel=1e-5
    )


def test_5_6_7_applies_above_80_percent_of_the_modulus_of_rupture():
    assert aashto.controlled_tension(4 * KSI, 1) == approx(0.8 * 0.48 * KSI)


@pytest.mark.parametrize(("fc", "alpha"), [(4, 0.85), (12, 0.81), (16, 0.75)])
def test_5_6_2_2_stress_block(fc, alpha):
    assert aashto.block_stress(fc * KSI) == approx(alpha * fc * KSI)


@pytest.mark.parametrize(("strain", "phi"), [(0.002, 0.75), (0.0035, 0.825), (0.005, 0.9)])
def test_5_5_4_2_resistance_factor(strain, phi):
    assert aashto.strength_factor(strain, 400) == approx(phi)
