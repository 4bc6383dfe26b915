import inspect

import numpy as np
import pandas as pd
import pytest

from assessment.inputs.load_effects import load_factors
from assessment.loads import combinations, impact
from assessment.loads.catalogue import LIVE_LOADS
from assessment.loads.distribution import lrfd, slabs
from assessment.loads.distribution.deck import Deck
from assessment.loads.effects import dead_load, traffic_envelope
from assessment.loads.influence import InfluenceLines, divide
from assessment.loads.units import FOOT, INCH, KIP, US_TON
from assessment.rating import factor, korea, lfr, lrfr
from assessment.trace.equation import recording
from assessment.trace.steps import steps_of

KIP_FOOT = KIP * FOOT


def midspan(span):
    """The moment of a unit dead load, and a function that gives a live load's."""
    lines = InfluenceLines([span], divide([span], 2))
    return (
        dead_load(lines, 1).moment[1],
        lambda name: traffic_envelope(lines, LIVE_LOADS[name]).moment_max.total.moment[1],
    )


def nominal_moment(steel, fy, depth, fc, width):
    return steel * fy * (depth - steel * fy / (1.7 * fc * width))


def assert_matches(reference, case, found):
    expected = pd.read_csv(reference / "rating.csv").query("case == @case").expected.tolist()
    assert [float(value) for value in found] == pytest.approx(expected, rel=0.005)


def test_a_t_beam_is_rated_from_end_to_end(reference):
    span, deck = 26 * FOOT, Deck(4, 6.52 * FOOT, 6 * INCH, 15 * INCH, 30 * INCH, FOOT)
    shares, (dead, live) = lrfd.lrfd_shares(deck, 1, span), midspan(span)
    nominal, legal = nominal_moment(6.89, 33, 26.61, 3, 78) / 12, lrfr.legal_load_factor(1850)

    def rated(name, gamma):
        dc, dw = (load * KIP / FOOT * dead for load in (1.002, 0.33))
        capacity = lrfr.capacity(0.9 * nominal * KIP_FOOT)
        return lrfr.lrfr_rating(
            capacity, dc, dw, shares.moment * live(name), gamma, gamma_dw=lrfr.MEASURED_SURFACING_FACTOR
        )

    found = [
        lrfd.longitudinal_stiffness(deck.web_width, deck.height, deck.slab_thickness) / INCH**4,
        lrfd.lrfd_shares(deck, 1, span, one_lane=True).moment,
        *shares,
        nominal,
        shares.moment * live("HL-93") / KIP_FOOT,
        *(rated("HL-93", lrfr.LIVE_FACTORS[level]) for level in ("inventory", "operating")),
        legal,
        *(rated(name, legal) for name in ("Type 3", "Type 3S2", "Type 3-3", "SU4", "SU7")),
        lrfr.posting_load(rated("SU7", legal), LIVE_LOADS["SU7"].weight) / US_TON,
        rated("EV3", lrfr.LIVE_FACTORS["emergency"]),
    ]
    assert_matches(reference, "T-beam, interior", found)


def test_a_slab_is_rated_from_end_to_end(reference):
    span, width = 21.5 * FOOT, 43 * FOOT
    strip, (dead, live) = slabs.lrfd_strip(span, width, 40 * FOOT), midspan(span)
    nominal, moment = nominal_moment(1.58, 40, 12, 3, 12) / 12, live("HL-93") / strip / KIP
    dc, dw = (load * dead / FOOT**2 for load in (0.211, 0.042))
    ratings = [
        lrfr.lrfr_rating(0.9 * nominal, dc, dw, moment, gamma, gamma_dw=1.25) for gamma in (1.75, 1.35)
    ]
    found = [slabs.strip_one_lane(span, width) / INCH, strip / INCH, nominal, moment, *ratings]
    assert_matches(reference, "slab, interior strip", found)


@pytest.mark.parametrize(
    ("span", "girders", "spacing", "height", "bars", "depth", "fc", "added", "surfacing", "expected"),
    [
        (11e3, 6, 2000, 1080, 8, 975, 21, 3, 4.5, 0.970883),
        (9.5e3, 5, 2000, 960, 10, 855, 21, 1.5, 2, 1.54583),
        (9.5e3, 6, 1800, 860, 10, 755, 24, 1.5, 2, 1.5034),
        (14e3, 5, 1800, 1300, 8, 1195, 24, 3, 2, 0.814084),
    ],
)
def test_inventory_ratings_of_whole_bridges(
    span, girders, spacing, height, bars, depth, fc, added, surfacing, expected
):
    share = lrfd.lrfd_shares(Deck(girders, spacing, 180, 450, height, 300), 1, span).moment
    weight = combinations.UNIT_WEIGHTS["us"] * (spacing * 180 + 450 * (height - 180))
    resistance = 0.9 * nominal_moment(bars * np.pi * 16**2, 276, depth, fc, spacing)
    lines = InfluenceLines([span], divide([span], 100))
    live = share * traffic_envelope(lines, LIVE_LOADS["HL-93"]).moment_max.total.moment
    dc, dw = dead_load(lines, weight + added).moment, dead_load(lines, surfacing).moment
    assert lrfr.lrfr_rating(resistance, dc, dw, live).min() == pytest.approx(expected, rel=0.002)


def test_a_rating_is_never_kind_to_an_overloaded_or_unknown_section():
    capacity, dead, live = np.array(
        [[50, 100, 10], [50, 100, 0], [0, 0, 0], [np.nan, 0, 0], [9, 1, np.nan]]
    ).T
    found = factor.rating_factor(capacity, dead, live, 1.75)
    assert found == pytest.approx([0, 0, np.inf, np.nan, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("method", "adding", "relieving", "live"),
    [
        ("lrfr", 155, -103, 1.75),
        ("lfr", 156, -120, 2.17),
        ("korean", 156, -120, 2.15),
        ("kl-510", 155, -103, 1.8),
        ("eurocode-bridge", 162, -120, 1.35),
        ("eurocode-floor", 162, -120, 1.5),
        ("floor", 144, -108, 1.6),
    ],
)
def test_each_method_applies_its_own_factors(method, adding, relieving, live):
    dead, factors = np.array([100, -100]), load_factors({"code": [""], "rated_by": [method]})
    assert factors.permanent(dead, dead / 5) == pytest.approx([adding, relieving])
    assert factors.live == live


def test_a_permanent_load_that_relieves_takes_its_lesser_factor():
    dead = np.array([100, -100])
    assert lrfr.lrfr_rating(500, dead, dead / 5, 100) == pytest.approx([345 / 175, 603 / 175])


def test_the_factors_of_lrfr():
    traffic = np.array([100, 3000, 9000, np.nan])
    assert lrfr.legal_load_factor(traffic) == pytest.approx([1.3, 1.375, 1.45, 1.45])
    assert lrfr.routine_permit_factor(traffic, 100 * KIP, 40 * FOOT) == pytest.approx([1.2, 1.3, 1.35, 1.35])
    assert lrfr.routine_permit_factor(1000, np.array([60, 150]) * KIP, 40 * FOOT) == pytest.approx(
        [1.35, 1.2]
    )
    assert lrfr.condition_factor(np.array([7, 6, 5, 4, np.nan])).tolist() == [1, 1, 0.95, 0.85, 0.85]
    girders, feet = np.array([[2, 9], [3, 6], [3, 7], [4, 4], [5, 4]]).T
    assert lrfr.system_factor(girders, feet * FOOT).tolist() == [0.85, 0.85, 1, 0.95, 1]
    assert lrfr.capacity(100, 0.85, 0.85) == pytest.approx(85)
    assert lrfr.posting_load(np.array([0.29, 0.65, 1.2]), 40) == pytest.approx([0, 20, 40])
    assert factor.safe_load(0.65, 40) == pytest.approx(26)


def test_korean_grades_need_a_load_test_for_b():
    safety = np.array([1, 0.95, 0.9, 0.75, 0.74, np.nan])
    assert korea.safety_grade(safety).tolist() == ["A", "C", "C", "D", "E", ""]
    assert korea.safety_grade(safety, 1.1).tolist() == ["A", "B", "B", "D", "E", ""]
    assert korea.carrying_capacity(0.8, 24, 1.3) == pytest.approx(1.3 * 0.8 * 24)


@pytest.mark.parametrize("module", [combinations, impact, lrfd, slabs, factor, korea, lfr, lrfr])
def test_every_formula_prints_on_a_sheet(module):
    formulas = [formula for formula in vars(module).values() if hasattr(formula, "__wrapped__")]
    for formula in formulas:
        names = inspect.signature(formula).parameters
        if "deck" not in names:
            with recording() as calls:
                result = formula(*(np.array([20.0 + index]) for index in range(len(names))))
            (step,) = steps_of(calls, {})
            assert step.value == np.squeeze(result)
            assert step.numbers or step.method
    assert formulas
