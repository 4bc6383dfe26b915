import numpy as np
import pandas as pd
import pytest

from assessment.loads.catalogue import LIVE_LOADS
from assessment.loads.effects import traffic_envelope
from assessment.loads.impact import included_impact
from assessment.loads.influence import InfluenceLines, Stations, divide
from assessment.loads.parsing import parse_vehicle
from assessment.loads.units import FOOT, KIP
from assessment.loads.vehicle import LiveLoad
from assessment.trace.equation import HOLDFAST


def own(axles, spacings):
    return LiveLoad.of("own", parse_vehicle(axles, spacings), included_impact, HOLDFAST)


def simple_span(load, span, length_unit, force_unit, impact=0):
    spans = [span * length_unit]
    found = traffic_envelope(InfluenceLines(spans, divide(spans, 200)), load, impact)
    moments = found.moment_max.total.moment / (force_unit * length_unit)
    shear = found.shear_max.total.shear[0] / force_unit
    return {"greatest moment": moments.max(), "midspan moment": moments[100], "end shear": shear}


def test_every_vehicle_on_simple_spans_matches_statics(reference):
    names = {
        "HS20": "HS20 truck",
        "H20": "H20 truck",
        "HL93 tandem": "HL-93 tandem",
        "LM1 tandem, lane 1": "LM1 tandem",
    }
    for row in pd.read_csv(reference / "live-load-derived.csv").itertuples():
        units = (FOOT, KIP) if row.units == "kip, ft" else (1e3, 1e3)
        found = simple_span(LIVE_LOADS[names.get(row.load, row.load)], row.span, *units)
        expected = [row.expected_greatest_moment, row.expected_midspan_moment, row.expected_end_shear]
        assert list(found.values()) == pytest.approx(expected, rel=5e-4), row


def test_simple_spans_match_published_values(reference):
    loads = {
        "H20, worse of truck and lane": LIVE_LOADS["H20"],
        "HL93 tandem": LIVE_LOADS["HL-93 tandem"],
        "two 27 kip axles at 4.5 ft (P-15 group)": own("27 27 kip", "4.5 ft"),
    }
    for row in pd.read_csv(reference / "live-load-published.csv").itertuples():
        load = loads.get(row.load) or LIVE_LOADS[row.load.split(",")[0]]
        found = simple_span(load, row.span_ft, FOOT, KIP, 0.33 if "33 %" in row.load else 0)[row.quantity]
        # Where the book misses the governing load, statics gives the value.
        expected = row.expected if row.agrees == "yes" else row.recomputed
        assert found == pytest.approx(expected, rel=row.tolerance_pct / 100), row


@pytest.mark.parametrize("name", ["HL-93", "HL-93 with two tandems"])
def test_two_spans_match_the_fhwa_example(reference, name):
    rows = pd.read_csv(reference / "live-load-continuous.csv").query("spans == '110 110'")
    stations = Stations(np.zeros(len(rows), int), rows.x.to_numpy(float) * FOOT)
    found = traffic_envelope(InfluenceLines([110 * FOOT] * 2, stations), LIVE_LOADS[name])
    sagging = rows.quantity == "greatest moment"
    moments = np.where(sagging, found.moment_max.total.moment, found.moment_min.total.moment)
    expected, tolerance = (rows.recomputed, 0.001) if name == "HL-93" else (rows.expected, 0.015)
    assert moments * 0.796 / (KIP * FOOT) == pytest.approx(expected.to_numpy(), rel=tolerance)


def test_a_truck_matches_the_recorded_runs_of_pycba(reference):
    for row in pd.read_csv(reference / "live-load-continuous.csv").query("basis == 'peer run'").itertuples():
        spans = [1e3 * float(span) for span in row.spans.split()]
        found = traffic_envelope(InfluenceLines(spans, divide(spans, 100)), own("35 145 145 kN", "4.3 4.3 m"))
        value = {
            "greatest moment": found.moment_max.total.moment.max() / 1e6,
            "least moment": found.moment_min.total.moment.min() / 1e6,
            "greatest shear": found.shear_max.total.shear.max() / 1e3,
        }[row.quantity]
        assert value == pytest.approx(row.expected, rel=row.tolerance_pct / 100)
