"""The equations of KDS 14 20, one clause at a time, in mm and MPa."""

import pytest
from pytest import approx

from assessment.codes import kds

D22 = {"bar_diameter": 22.2, "fy": 400, "fck": 27, "lightweight": 1}
SECTION = {"cover": 40, "bar_diameter": 20, "ratio": 0.025, "height": 600, "axis": 200}


def test_14_20_52_eq_4_1_2_development_length():
    """The published case kds-straight-1 has c = 40 and Ktr = 15."""
    assert kds.detailed_length(**D22, casting=1, size=1, confinement=55 / 22.2) == approx(620.8, abs=0.05)


def test_14_20_52_1_2_3_the_root_of_the_strength_stops_at_8_4():
    length = kds.detailed_length(**D22 | {"fck": 90}, casting=1.3, size=0.8, confinement=2)
    assert length == approx(0.9 * 22.2 * 400 * 1.3 * 0.8 / (8.4 * 2))


@pytest.mark.parametrize(("transverse", "least"), [(0, 50), (4.9, 50), (5, 40)])
def test_14_20_52_4_1_2_5_high_strength_bars_need_cover_or_ties(transverse, least):
    assert kds.least_distance(transverse, 20) == approx(least)


@pytest.mark.parametrize(
    ("changes", "length"), [({}, 410.1), ({"fck": 70, "fy": 240}, 8 * 22.2), ({"bar_diameter": 6}, 150)]
)
def test_14_20_52_4_1_5_hook_length(changes, length):
    """The first is the published case kds-hook-1, and the others are the two floors."""
    assert kds.hook_length(**D22 | changes, coating=1, side_cover=1, ties=1) == approx(length, abs=0.05)


@pytest.mark.parametrize(
    ("confined", "diameter", "fy", "factor"),
    [(True, 34.9, 550, 0.8), (False, 22.2, 400, 1), (True, 38.1, 400, 1), (True, 22.2, 600, 1)],
)
def test_14_20_52_4_1_5_ties_shorten_a_hook_up_to_d35_and_550_mpa(confined, diameter, fy, factor):
    assert kds.hook_tie_factor(confined, diameter, fy) == factor


@pytest.mark.parametrize(("diameter", "fck", "length"), [(20, 25, 400), (20, 49, 344), (8, 25, 200)])
def test_14_20_52_4_1_3_compression_length(diameter, fck, length):
    """It is the greatest of 0.25 db fy / √fck, 0.043 db fy and 200."""
    assert kds.compression_length(diameter, 400, fck, 1) == approx(length)


@pytest.mark.parametrize(
    ("fy", "fck", "diameters"),
    [
        (400, 25, 0.072 * 400),
        (500, 25, 0.13 * 500 - 24),
        (400, 64, 1.4 * 400 / 8 - 52),
        (400, 18, 28.8 * 4 / 3),
    ],
)
def test_14_20_52_4_5_3_compression_lap(fy, fck, diameters):
    assert kds.compression_lap(20, fy, fck, 1) == approx(20 * diameters)


@pytest.mark.parametrize(
    ("spacing", "plain", "in_tension", "length"),
    [(250, False, False, 160), (250, True, False, 240), (250, False, True, 240), (251, False, False, 300)],
)
def test_14_20_30_appendix_crack_spacing(spacing, plain, in_tension, length):
    """It is 2 × 40 + 0.25 k1 k2 × 20 / 0.025 up to a spacing of 250, and 0.75 × (600 − 200) beyond."""
    assert kds.crack_spacing(**SECTION, spacing=spacing, plain=plain, in_tension=in_tension) == approx(length)


@pytest.mark.parametrize(("stress", "effective"), [(250, 250 - 0.4 * 3 * 1.175 / 0.025), (100, 60)])
def test_14_20_30_appendix_strain_difference(stress, effective):
    assert kds.strain_difference(stress, 3, 0.025, 7, 1) == approx(effective / 200_000)


def test_14_20_30_appendix_the_greatest_width_is_1_7_times_the_mean():
    assert kds.crack_width(160, 0.001) == approx(0.272)


def test_14_20_30_appendix_tensile_strength_is_from_the_mean_strength():
    assert kds.tensile_strength(23) == approx(0.3 * 27 ** (2 / 3))


@pytest.mark.parametrize(
    ("dry", "share", "cover", "limit"),
    [(True, 0.006, 40, 0.4), (False, 0.005, 40, 0.3), (False, 0.004, 100, 0.4)],
)
def test_14_20_30_table_4_1_1_allowable_width(dry, share, cover, limit):
    assert kds.crack_limit(dry, share, cover) == approx(limit)


@pytest.mark.parametrize(
    ("fck", "eta", "beta", "strain"),
    [(24, 1, 0.8, 0.0033), (50, 0.97, 0.8, 0.0032), (60, 0.95, 0.76, 0.0031), (90, 0.84, 0.7, 0.0028)],
)
def test_14_20_20_4_1_stress_block(fck, eta, beta, strain):
    block = kds.block_stress(fck), kds.block_ratio(fck), kds.ultimate_strain(fck)
    assert block == approx((eta * 0.85 * fck, beta, strain))


@pytest.mark.parametrize(
    ("strain", "fy", "phi"),
    [(0.002, 400, 0.65), (0.0035, 400, 0.75), (0.005, 400, 0.85), (0.005, 500, 0.65 + 0.2 * 2.5 / 3.75)],
)
def test_14_20_10_4_2_3_strength_factor(strain, fy, phi):
    assert kds.strength_factor(strain, fy) == approx(phi)


@pytest.mark.parametrize(("fck", "mean"), [(23, 27), (50, 55), (70, 76)])
def test_14_20_10_4_3_3_modulus(fck, mean):
    assert kds.modulus(fck) == approx(8500 * mean ** (1 / 3))
