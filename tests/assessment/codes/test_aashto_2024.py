"""The equations that are new in AASHTO LRFD, 10th edition. Expected values are in inches and ksi."""

import pytest
from pytest import approx

from assessment.codes import aashto

INCH, KSI = 25.4, 6.894757


def test_5_10_8_2_1_development_length():
    """The published case aashto-2024-straight-1 is a No. 3 bar in 7.5 ksi concrete."""
    diameter = 0.375 * INCH
    assert aashto.length_2024(diameter, 60 * KSI, 7.5 * KSI, 1, 1, diameter) == approx(548.4706, rel=1e-5)


@pytest.mark.parametrize(("distance", "factor"), [(0.8, 1), (2, 0.5), (5, 0.3)])
def test_5_10_8_2_1c_the_confinement_factor_is_from_0_3_to_1(distance, factor):
    inches = 0.17 * 60**2 / (1.97**2 * 2) * factor
    assert aashto.length_2024(INCH, 60 * KSI, 4 * KSI, 1, 1, distance * INCH) == approx(inches * INCH)


@pytest.mark.parametrize(("diameter", "bend"), [(1, 6), (1.128, 8), (1.41, 8)])
def test_5_10_8_2_4_the_radius_is_to_the_centre_of_the_bar(diameter, bend):
    assert aashto.hook_radius(diameter * INCH) == approx((bend + 1) * diameter / 2 * INCH)


@pytest.mark.parametrize(("fc", "efficiency"), [(3, 0.65), (6, 0.55), (10, 0.45)])
def test_5_10_8_2_4_stress_that_the_hook_develops(fc, efficiency):
    stress = aashto.hook_stress(INCH, 0.79 * INCH**2, 3.5 * INCH, fc * KSI)
    assert stress == approx(3.5 * efficiency * fc / 0.79 * KSI)


@pytest.mark.parametrize(("ties", "factor"), [(0, 0.5), (0.5, 2 / 2.5**2), (2, 0.3)])
def test_5_10_8_2_4_confinement_by_ties(ties, factor):
    assert aashto.hook_confinement_2024(INCH, 2 * INCH, ties * INCH) == approx(factor)


def test_5_10_8_2_4_hook_length():
    """The case aashto-2024-hook-3 is a No. 8 bar with cb = 1.5 in and no ties."""
    by_hook = 3.5 * 0.65 * 4 / 0.79 * KSI
    length = aashto.hook_length_2024(INCH, 60 * KSI, by_hook, 4 * KSI, 1, 1, 1 / 1.5, 3.5 * INCH)
    assert length == approx(973.3105, rel=1e-4)
