from dataclasses import replace
from itertools import product

import numpy as np
import pycba
import pytest

from assessment.loads.catalogue import LIVE_LOADS
from assessment.loads.effects import dead_load, floor_envelope, traffic_envelope
from assessment.loads.influence import InfluenceLines, Stations, divide
from assessment.loads.placing import place_vehicle
from assessment.loads.units import FOOT, KIP

UNEVEN = [9e3, 16e3, 6e3, 12e3]


def tenths(*spans):
    return InfluenceLines(spans, divide(spans))


def solved(loads):
    """PyCBA's moments and shears at the tenth points. It pads each span's results with a zero at each end."""
    beam = pycba.BeamAnalysis(UNEVEN, 1.0, [-1, 0] * (len(UNEVEN) + 1), loads)
    beam.analyze(10)
    spans = beam.beam_results.vRes
    return np.array([np.concatenate([getattr(span, name)[1:-1] for span in spans]) for name in "MV"])


def point_loads(places, loads):
    supports = np.cumsum([0, *UNEVEN])
    spans = np.searchsorted(supports, places)
    return [
        [span, 2, load, place - supports[span - 1]]
        for span, place, load in zip(spans, places, loads, strict=True)
        if 0 < span <= len(UNEVEN)
    ]


def test_dead_load_matches_pycba():
    loads = np.array([10, 20, 5, 12.0])
    expected = solved([[span, 1, load] for span, load in enumerate(loads, 1)])
    assert np.array(dead_load(tenths(*UNEVEN), loads)) == pytest.approx(expected, rel=1e-6, abs=1)


def test_floor_load_is_the_worst_of_every_pattern():
    patterns = np.array(
        [solved([[span, 1, load] for span, load in enumerate(on, 1)]) for on in product([0, 7], repeat=4)]
    )
    found = floor_envelope(tenths(*UNEVEN), 7)
    assert found.moment_max.total.moment == pytest.approx(patterns[:, 0].max(0), rel=1e-6, abs=1)
    assert found.moment_min.total.moment == pytest.approx(patterns[:, 0].min(0), rel=1e-6, abs=1)
    for extreme, worst in ((found.shear_max, np.argmax), (found.shear_min, np.argmin)):
        acting = patterns[worst(patterns[:, 1], axis=0), :, np.arange(44)].T
        assert np.array(extreme.total) == pytest.approx(acting, rel=1e-6, abs=1)


@pytest.mark.parametrize("name", ["HL-93 truck", "Type 3S2"])
def test_the_concurrent_moment_is_that_of_the_same_axles(name):
    lines, load = tenths(*UNEVEN), LIVE_LOADS[name]
    places, loads = place_vehicle(lines, load.cases[0].axles)
    found = traffic_envelope(lines, load, impact=0)
    for station in (2, 10, 11, 17, 25, 40):
        for block, extreme, side in ((2, found.shear_max, 1e-3), (3, found.shear_min, -1e-3)):
            row = 44 * block + station
            expected = solved(point_loads(places[row] + side, loads[row]))[:, station]
            assert np.array(extreme.total)[:, station] == pytest.approx(expected, rel=1e-4, abs=500)


def swept(lines, vehicle):
    """Each row's greatest effect, over every place, direction and spacing on a grid."""
    choices, length = [vehicle.spacings], lines.supports[-1]
    if vehicle.stretch:
        index, longest = vehicle.stretch
        shortest = vehicle.spacings[index]
        gaps = np.linspace(shortest, min(longest, shortest + length / 2), 10)
        choices = [(*vehicle.spacings[:index], gap, *vehicle.spacings[index + 1 :]) for gap in gaps]
    effects = []
    for spacings, way in product(choices, (1, -1)):
        offsets = np.cumsum([0, *spacings[::way]])
        places = np.linspace(-offsets[-1], length, 200)[:, None] + offsets
        ordinates = lines.ordinates(np.broadcast_to(places, (len(lines.row_sign), *places.shape)))
        ordinates = np.maximum(ordinates, 0) if vehicle.drops_relieving_axles else ordinates
        effects.append((ordinates @ vehicle.axles[::way]).max(axis=1))
    return np.max(effects, axis=0)


@pytest.mark.parametrize("spans", [UNEVEN, [30e3, 38e3, 30e3], [5e3, 5e3], [14e3]])
@pytest.mark.parametrize(("name", "case"), [("HL-93", 0), ("HL-93", 2), ("DB-24", 0), ("Type 3-3", 0)])
def test_no_place_or_spacing_is_worse_than_the_one_found(spans, name, case):
    lines, vehicle = InfluenceLines(spans, divide(spans, 4)), LIVE_LOADS[name].cases[case].axles
    places, loads = place_vehicle(lines, vehicle)
    found, expected = (lines.ordinates(places) * loads).sum(axis=1), swept(lines, vehicle)
    assert np.all(found >= 0.999 * expected - 1e-3)
    spacings = abs(np.diff(places, axis=1))
    longest = np.array(vehicle.spacings)
    if vehicle.stretch:
        longest[vehicle.stretch.spacing] = vehicle.stretch.longest
    assert np.all((spacings > np.array(vehicle.spacings) - 1e-6) & (spacings < longest + 1e-6))


def test_shear_at_a_quarter_span_comes_with_its_moment_and_its_parts():
    spans = [80 * FOOT]
    found = traffic_envelope(InfluenceLines(spans, divide(spans, 4)), LIVE_LOADS["HL-93"]).shear_max
    axles, lane = (32 * 60 + 32 * 46 + 8 * 32) / 80, 0.64 * 60**2 / 160
    assert [found.axles.shear[1] / KIP, found.lane.shear[1] / KIP] == pytest.approx([axles, lane])
    assert found.total.shear[1] / KIP == pytest.approx(1.33 * axles + lane)
    assert found.total.moment[1] / (KIP * FOOT) == pytest.approx(20 * (1.33 * axles + lane))
    assert found.case.tolist() == ["truck and lane"] * 3 + ["tandem and lane", ""]


def test_only_notional_trucks_drop_the_axles_that_relieve():
    # An axle at the middle of three 20 ft spans has an ordinate of 3.5 ft, and the other spans relieve.
    lines = InfluenceLines([20 * FOOT] * 3, Stations(np.array([1]), np.array([10 * FOOT])))
    truck = LIVE_LOADS["H20 truck"].cases[0].axles
    notional, real = (
        (lines.ordinates(places) * loads)[0].sum() / (KIP * FOOT)
        for places, loads in (
            place_vehicle(lines, replace(truck, drops_relieving_axles=drops)) for drops in (True, False)
        )
    )
    assert notional == pytest.approx(32 * 3.5)
    assert real == pytest.approx(32 * 3.5 - 8 * 20 * 0.8 * (1 - 0.8**2) / 10)


def test_a_lane_load_takes_two_knife_edges_for_hogging_and_impact_on_all():
    found = traffic_envelope(tenths(30e3, 30e3), LIVE_LOADS["DL-24"])
    static = 12.7 * 30**2 / 8 + 2 * 108 * 30 / (6 * 3**0.5)
    assert found.moment_min.total.moment[10:12] / 1e6 == pytest.approx(-static * (1 + 15 / 70), rel=1e-4)
    assert found.shear_min.total.shear[10] / 1e3 == pytest.approx(-(12.7 * 30 * 5 / 8 + 156) * (1 + 15 / 70))


@pytest.mark.parametrize(
    ("name", "span", "expected"),
    [
        ("KL-510", 20, 1.25 * 1662.6 * 0.75 + 12.7 * 50),
        ("KL-510", 10, 1.25 * 627.6),
        ("KL-510", 80, 1.25 * 0.75 * (510 * 20 - 887.4) + 12.7 * 0.75**0.1 * 800),
        ("LM1", 20, 2820 + 27 * 50),
        ("DB/DL-24", 20, 1656 * 1.25),
        ("DB/DL-24", 80, (12.7 * 800 + 108 * 20) * 1.125),
        ("HS20", 30.48, 1520 * (1 + 50 / 225) * KIP * FOOT / 1e6),
        ("Legal lane", 60, 0),
        ("Legal lane", 91.44, (1.33 * 0.75 * 5340 + 0.2 * 300**2 / 8) * KIP * FOOT / 1e6),
    ],
)
def test_midspan_moment_with_the_codes_own_impact(name, span, expected):
    found = traffic_envelope(tenths(span * 1e3), LIVE_LOADS[name])
    assert found.moment_max.total.moment[5] / 1e6 == pytest.approx(expected)


def test_pairs_of_trucks_act_only_between_the_points_of_contraflexure():
    found = traffic_envelope(tenths(20e3, 20e3), LIVE_LOADS["Legal lane"])
    assert np.flatnonzero(found.moment_min.total.moment).tolist() == [8, 9, 10, 11, 12, 13]
    assert not found.shear_max.total.shear.any()


def test_extra_stations_fall_in_order_and_hogging_takes_the_mean_span():
    spans = [10e3, 20e3, 40e3]
    lines = InfluenceLines(spans, divide(spans, 1, [(1, 15e3), (1, 2e3), (0, 0)]))
    assert lines.positions.tolist() == [0, 10e3, 10e3, 12e3, 25e3, 30e3, 30e3, 70e3]
    assert lines.hogging_length.tolist() == [15e3] * 4 + [30e3] * 4


@pytest.mark.parametrize(
    ("spans", "span", "offset"), [([0], 0, 0), ([np.nan], 0, 0), ([5], 1, 0), ([5], 0, 6), ([5], 0, np.nan)]
)
def test_an_impossible_beam_is_refused(spans, span, offset):
    with pytest.raises(ValueError, match="span"):
        InfluenceLines(spans, Stations(np.array([span]), np.array([offset])))
