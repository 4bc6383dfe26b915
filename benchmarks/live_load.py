"""A three-span envelope against PyCBA 0.8.0, and the load effects of a bridge's rating, in processor time."""

import time
from collections.abc import Callable

import numpy as np
import pycba

from assessment.loads.catalogue import EMERGENCY_LOADS, LEGAL_LOADS, LIVE_LOADS
from assessment.loads.effects import dead_load, traffic_envelope
from assessment.loads.impact import included_impact
from assessment.loads.influence import InfluenceLines, divide
from assessment.loads.vehicle import LiveLoad, Vehicle
from assessment.trace.equation import HOLDFAST

SPANS, AXLES, SPACINGS = np.array([20.0, 25, 20]), np.array([35.0, 145, 145]), np.array([4.3, 4.3])
STEP = 0.1
PARTS = 100
"""PyCBA's own number of parts to a span."""


def _timed(work: Callable[[], list[float]], repeats: int) -> tuple[float, list[float]]:
    """The mean processor time, and the result."""
    start = time.process_time()
    results = [work() for _ in range(repeats)]
    return (time.process_time() - start) / repeats, results[-1]


def ours() -> list[float]:
    spans = (SPANS * 1e3).tolist()
    truck = LiveLoad.of(
        "truck", Vehicle(tuple(AXLES * 1e3), tuple(SPACINGS * 1e3)), included_impact, HOLDFAST
    )
    found = traffic_envelope(InfluenceLines(spans, divide(spans, PARTS), STEP * 1e3), truck)
    sagging, hogging = found.moment_max.total.moment.max(), found.moment_min.total.moment.min()
    return [sagging / 1e6, hogging / 1e6, found.shear_max.total.shear.max() / 1e3]


def peer() -> list[float]:
    crossings = [
        pycba.BridgeAnalysis(
            pycba.BeamAnalysis(SPANS, 1.0, [-1, 0] * 4), pycba.Vehicle(SPACINGS[::way], AXLES[::way])
        ).run_vehicle(STEP)
        for way in (1, -1)
    ]
    return [
        max(crossing.Mmax.max() for crossing in crossings),
        min(crossing.Mmin.min() for crossing in crossings),
        max(crossing.Vmax.max() for crossing in crossings),
    ]


def bridge(spans: list[float]) -> None:
    loads = [LIVE_LOADS[name] for name in ("HL-93", *LEGAL_LOADS, *EMERGENCY_LOADS)]

    def effects() -> list[float]:
        lines = InfluenceLines(spans, divide(spans))
        moments = [traffic_envelope(lines, load).moment_max.total.moment for load in loads]
        return [moment.max() for moment in (dead_load(lines, 1).moment, *moments)]

    spent, _ = _timed(effects, 20)
    print(
        f"{len(spans)} span(s), dead load and {len(loads)} live loads at tenth points: {spent * 1e3:.1f} ms"
    )


def main() -> None:
    (our_time, found), (peer_time, expected) = _timed(ours, 10), _timed(peer, 1)
    print(f"Holdfast: {our_time * 1e3:.1f} ms, {np.round(found, 1)} kN·m and kN")
    print(f"PyCBA: {peer_time:.2f} s, {np.round(expected, 1)}; {peer_time / our_time:.0f} times as long")
    np.testing.assert_allclose(found, expected, rtol=5e-3)
    bridge([12e3])
    bridge((SPANS * 1e3).tolist())


if __name__ == "__main__":
    main()
