"""The extreme moments and shear of a simple or continuous beam under one lane of traffic."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from assessment.calc.model import Model
from assessment.inputs.quantity import Rule, choice, output, text
from assessment.loads.catalogue import LIVE_LOADS
from assessment.loads.effects import traffic_envelope
from assessment.loads.impact import included_impact
from assessment.loads.influence import InfluenceLines, divide
from assessment.loads.parsing import parse_axles, parse_spans, parse_vehicle
from assessment.loads.vehicle import LiveLoad
from assessment.trace.equation import Clause

_PARTS_PER_SPAN = 100
_OUTPUTS = (
    output("moment_max_knm", "Greatest sagging moment", "kN·m"),
    output("moment_min_knm", "Greatest hogging moment", "kN·m", "Negative, or zero for a simple span."),
    output("shear_max_kn", "Greatest shear", "kN", "Of either sign."),
)


def _load(name: str, axles: str, spacings: str) -> LiveLoad:
    if name:
        return LIVE_LOADS[name]
    vehicle = parse_vehicle(axles, spacings, "kN", "m")
    return LiveLoad.of("own vehicle", vehicle, included_impact, Clause("The owner's vehicle"))


def _extremes(lines: InfluenceLines, load: LiveLoad) -> tuple[float, float, float]:
    found = traffic_envelope(lines, load, impact=0)
    shear = max(found.shear_max.total.shear.max(), -found.shear_min.total.shear.min())
    return found.moment_max.total.moment.max() / 1e6, found.moment_min.total.moment.min() / 1e6, shear / 1e3


def _compute(cases: pd.DataFrame) -> dict[str, Any]:
    results = np.empty((len(cases), len(_OUTPUTS)))
    loads = list(map(_load, cases.vehicle, cases.axles_kn, cases.spacings_m))
    for written, rows in cases.groupby("spans_m").indices.items():
        spans = parse_spans(written, "m")
        lines = InfluenceLines(spans, divide(spans, _PARTS_PER_SPAN))
        extremes = {load: _extremes(lines, load) for load in {loads[row] for row in rows}}
        results[rows] = [extremes[loads[row]] for row in rows]
    return {quantity.name: values for quantity, values in zip(_OUTPUTS, results.T, strict=True)}


def _refused(parse: Callable[..., object], *arguments: str) -> bool:
    try:
        parse(*arguments)
    except ValueError:
        return True
    return False


def _bad_spans(rows: pd.DataFrame) -> pd.Series:
    return rows.spans_m.map(lambda spans: bool(spans) and _refused(parse_spans, spans, "m")).astype(bool)


def _bad_axles(rows: pd.DataFrame) -> pd.Series:
    return rows.axles_kn.map(lambda axles: bool(axles) and _refused(parse_axles, axles, "kN")).astype(bool)


def _bad_spacings(rows: pd.DataFrame) -> pd.Series:
    refused = [
        _refused(parse_vehicle, axles, spacings, "kN", "m") if axles else bool(spacings)
        for axles, spacings in zip(rows.axles_kn, rows.spacings_m, strict=True)
    ]
    return ~_bad_axles(rows) & np.array(refused, dtype=bool)


MODELS = (
    Model(
        "live-load",
        "Extreme moments and shear of a simple or continuous beam under one lane, with no impact",
        (
            choice("vehicle", "Vehicle", dict.fromkeys(LIVE_LOADS, ()), "Blank for a vehicle of your own."),
            text("spans_m", "Spans in m", 200, "Continuous over the piers, as in 20 25 20.", required=True),
            text(
                "axles_kn", "Axle loads in kN", 300, "Of your own vehicle, from the front, as in 35 145 145."
            ),
            text("spacings_m", "Spacings in m", 300, "One may be a range, as in 4.3 4.3-9."),
        ),
        _OUTPUTS,
        _compute,
        rules=(
            Rule(
                "vehicle",
                lambda rows: (rows.vehicle == "") == (rows.axles_kn == ""),
                "give either a vehicle's name or axles_kn, and not both",
            ),
            Rule(
                "spans_m",
                _bad_spans,
                "{spans_m!r} is not a list of 1 to 12 spans of 0.5 to 300 m, written like 20 25.5 20",
            ),
            Rule(
                "axles_kn",
                _bad_axles,
                "{axles_kn!r} is not a list of 1 to 30 axle loads of 1 to 2000 kN, written like 35 145 145",
            ),
            Rule(
                "spacings_m",
                _bad_spacings,
                "{spacings_m!r} is not a list of spacings of 0.3 to 60 m, one fewer than axles_kn and with "
                "at most one range, written like 4.3 4.3-9",
            ),
        ),
    ),
)
