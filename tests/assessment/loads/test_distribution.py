from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from assessment.loads.distribution import eurocode, slabs
from assessment.loads.distribution.deck import Deck, OutOfRangeError
from assessment.loads.distribution.lever import KL510_TRAFFIC, LRFD_TRAFFIC, lever_rule
from assessment.loads.distribution.lrfd import lrfd_shares
from assessment.loads.distribution.wheel_lines import korean_shares, lfr_shares
from assessment.loads.units import FOOT, INCH
from assessment.validation.studies.live_load import example_factors

DECK = Deck(5, 8 * FOOT, 7 * INCH, 16 * INCH, 43 * INCH, kerb_offset=2 * FOOT)
SPAN = 50 * FOOT
RATIO = (16 * 36**3 / 12 + 16 * 36 * 21.5**2) / (600 * 7**3)
MOMENT = 0.075 + (8 / 9.5) ** 0.6 * (8 / 50) ** 0.2 * RATIO**0.1
SHEAR = 0.2 + 8 / 12 - (8 / 35) ** 2


def test_factors_match_the_fhwa_example(reference):
    expected = pd.read_csv(reference / "distribution-factors.csv").set_index("quantity").expected
    assert example_factors() == pytest.approx(expected.to_dict(), rel=0.0025)


def test_each_girder_takes_the_worse_of_one_lane_and_several():
    assert lrfd_shares(DECK, 2, SPAN) == pytest.approx((MOMENT, SHEAR))
    assert lrfd_shares(DECK, 2, SPAN, one_lane=True).shear == pytest.approx(0.36 + 8 / 25)
    for girder in (0, 4):
        assert lrfd_shares(DECK, girder, SPAN) == pytest.approx((1.2 * (1 + 2 / 8) / 2,) * 2)
    assert lrfd_shares(DECK, 2, np.array([SPAN, SPAN])).moment == pytest.approx([MOMENT] * 2)


def test_skew_eases_the_moment_from_30_degrees_and_raises_the_shear():
    eased = MOMENT * (1 - 0.25 * RATIO**0.25 * 0.4)
    assert lrfd_shares(replace(DECK, skew=45), 1, SPAN) == pytest.approx(
        (eased, SHEAR * (1 + 0.2 / RATIO**0.3))
    )
    assert lrfd_shares(replace(DECK, skew=29), 1, SPAN).moment == pytest.approx(MOMENT)


def test_three_girders_take_the_lever_rule_in_shear():
    # Wheels at 6 ft on one side, on the girder, and at 4 ft on the other; the last is past the next girder.
    deck = replace(DECK, girder_count=3, kerb_offset=4 * FOOT)
    assert lrfd_shares(deck, 1, SPAN) == pytest.approx((MOMENT, (2 / 8 + 1 + 4 / 8) / 2))


def test_diaphragms_set_a_least_share_for_the_exterior_girder():
    deck = replace(DECK, kerb_offset=0, diaphragms=True)
    assert lrfd_shares(deck, 0, SPAN).shear == pytest.approx(2 / 5 + 16 * (11 - 1) / 640)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"spacing": 900}, "girder spacing is 900 mm, but must be 1066 to 4900 mm"),
        ({"girder_count": 2}, "number of girders is 2, but must be at least 3"),
        ({"slab_thickness": 100}, "slab thickness"),
        ({"height": 250}, "stiffness"),
        ({"skew": 65}, "skew is 65 degrees"),
        ({"kerb_offset": 2000}, "kerb offset"),
        ({"kerb_offset": np.nan}, "kerb offset is not given"),
    ],
)
def test_a_deck_outside_the_formulas_is_refused(change, words):
    with pytest.raises(OutOfRangeError, match=words):
        lrfd_shares(replace(DECK, **change), 0, SPAN)


def test_a_short_span_is_refused():
    with pytest.raises(OutOfRangeError, match=r"span is 5000 mm.*your own analysis"):
        lrfd_shares(DECK, 1, np.array([SPAN, 5000]))


def test_wheel_lines_follow_the_spacing_until_the_lever_rule_takes_over():
    assert lfr_shares(DECK, 1).moment == pytest.approx(8 / 6 / 2)
    assert lfr_shares(replace(DECK, spacing=4 * FOOT, kerb_offset=0), 1).moment == pytest.approx(4 / 6.5 / 2)
    assert lfr_shares(replace(DECK, spacing=12 * FOOT), 2).moment == pytest.approx((6 + 12 + 8 + 2) / 24)
    assert lfr_shares(replace(DECK, kerb_offset=4 * FOOT), 0).moment == pytest.approx((10 + 4) / 16)
    assert korean_shares(replace(DECK, spacing=2000), 1).moment == pytest.approx(2 / 1.8 / 2)


def test_two_girders_share_the_trucks_by_statics():
    deck = replace(DECK, girder_count=2, spacing=6000, kerb_offset=600)
    assert lever_rule(deck, 1, KL510_TRAFFIC) == pytest.approx(0.9 * (6 + 4.2 + 3 + 1.2) / 12)
    assert lever_rule(deck, 0, LRFD_TRAFFIC, 1) == pytest.approx(1.2 * (6600 - 5 * FOOT) / 6000)


def test_a_roadway_of_18_ft_takes_two_trucks():
    deck = replace(DECK, girder_count=2, spacing=18 * FOOT, kerb_offset=0)
    assert lfr_shares(deck, 0).moment == pytest.approx((16 + 10 + 8 + 2) / 36)


def test_load_model_1_is_shared_lane_by_lane():
    lanes = [eurocode.notional_lanes(width) for width in (5000, 5600, 11000)]
    assert lanes == [(1, 3000), (2, 2800), (3, 3000)]
    deck = replace(DECK, girder_count=2, spacing=6000, kerb_offset=500)
    assert eurocode.tandem_share(deck, 0) == pytest.approx((300 * 5 / 6 + 200 * 2 / 6) / 300)
    whole = 6.5**2 / 12
    assert eurocode.distributed_share(deck, 1) == pytest.approx((2.5 * whole + 6.5 * 2.5) / 27, rel=1e-4)
    # One wheel of lane 1 is on the girder, and one of lane 2 is 1 m from it.
    deck = replace(DECK, girder_count=7, spacing=2000)
    assert eurocode.tandem_share(deck, 3) == pytest.approx((150 + 100 / 2) / 300)
    with pytest.raises(OutOfRangeError, match="roadway"):
        eurocode.notional_lanes(2500)


def test_slab_strips():
    assert slabs.lrfd_strip(20 * FOOT, 20 * FOOT, 16 * FOOT) == pytest.approx(110 * INCH)
    assert slabs.lrfd_strip(80 * FOOT, 26 * FOOT, 24 * FOOT) / INCH == pytest.approx(84 + 1.44 * 1560**0.5)
    assert slabs.lrfd_strip(60 * FOOT, 12 * FOOT, 11 * FOOT) == pytest.approx(12 * FOOT)
    assert slabs.slab_skew(np.array([0, 45])) == pytest.approx([1, 0.8])
    assert slabs.edge_strip(128 * INCH, 18 * INCH) == pytest.approx(62 * INCH)
    assert slabs.lfr_strip(np.array([20, 60]) * FOOT) / FOOT == pytest.approx([10.4, 14])
    assert slabs.korean_strip(np.array([10e3, 20e3])) == pytest.approx([3600, 4200])
    with pytest.raises(OutOfRangeError, match="deck width"):
        slabs.lrfd_strip(8000, 6000, 7000)
