"""The dead and live effects at the stations of one line of girders, in kN and kN·m."""

from typing import NamedTuple

import numpy as np

from assessment.drawings.drawing import Drawing
from assessment.drawings.loadings import PERMIT, Loading, live_floor_load
from assessment.drawings.shares import Share, share_of
from assessment.drawings.stations import Station
from assessment.loads.effects import Envelope, Extreme, dead_load, floor_envelope, traffic_envelope
from assessment.loads.influence import InfluenceLines, Stations
from assessment.loads.vehicle import LiveLoad, Vehicle
from assessment.units import Array

SAGGING, HOGGING, UPWARD, DOWNWARD = range(4)
"""The senses of an effect: two of moment, and two of shear."""
_SIGNS = np.array([1, -1, 1, -1])[:, None]
_UNITS = np.array([1e6, 1e6, 1e3, 1e3])[:, None]


class LineEffects(NamedTuple):
    """By sense and station. Each is positive in its own sense."""

    dead: Array
    surfacing: Array
    live: Array
    """By loading first, with impact and distribution."""
    share: Share | None
    """Of the design load."""


def _heaviest_axle(load: LiveLoad) -> float:
    return max(
        max(case.axles.axles) if isinstance(case.axles, Vehicle) else case.axles.shear for case in load.cases
    )


class _Beam:
    """One simple span, or all the continuous ones. Each station stands twice: for moment, then for shear."""

    def __init__(self, drawing: Drawing, stations: list[Station], loadings: list[Loading]) -> None:
        self.drawing, self.loadings, self.count = drawing, loadings, len(stations)
        span, _, offset, sheared, critical = map(np.array, zip(*stations, strict=True))
        spans = drawing.spans[span[0] : span[-1] + 1]
        self.lines = InfluenceLines(spans, Stations(np.tile(span - span[0], 2), np.append(offset, sheared)))
        self.lengths = np.array(drawing.spans)[span]
        on_left = sheared < self.lengths / 2
        self.end_ordinates = critical * np.array(
            [on_left * (1 - sheared / self.lengths), ~on_left * sheared / self.lengths]
        )
        distinct = {(each.load, each.impact) for each in loadings}
        self.envelopes = {key: self._envelope(*key) for key in distinct}

    def _envelope(self, load: LiveLoad | None, impact: float | None) -> Envelope:
        if load:
            return traffic_envelope(self.lines, load, impact)
        return floor_envelope(
            self.lines, live_floor_load(self.drawing).pressure * self.drawing.tributary_width(False)
        )

    def _by_sense(self, extremes: list[Extreme], part: str) -> Array:
        moments = [getattr(each, part).moment[: self.count] for each in extremes[:UPWARD]]
        return _SIGNS * [*moments, *(getattr(each, part).shear[self.count :] for each in extremes[UPWARD:])]

    def uniform(self, intensity: float) -> Array:
        moment, shear = dead_load(self.lines, intensity)
        return _SIGNS * np.repeat([moment[: self.count], shear[self.count :]], 2, axis=0) / _UNITS

    def share(self, girder: int, truck: bool = False) -> Share:
        return share_of(self.drawing, girder, self.lengths, self.lines.hogging_length[: self.count], truck)

    def live(self, loading: Loading, share: Share | None) -> Array:
        extremes = list(self.envelopes[loading.load, loading.impact])
        effects = self._by_sense(extremes, "total")
        if share is None or loading.load is None:
            return effects / _UNITS
        lanes = np.array(
            np.broadcast_arrays(share.sagging, share.hogging, share.shear, share.shear, self.lengths)[:4]
        )
        effects = effects * lanes
        if share.lane is not None:
            effects += self._by_sense(extremes, "lane") * (share.lane - lanes)
        impact = np.array([each.impact[self.count :] for each in extremes[UPWARD:]])
        extra = np.maximum(share.end_wheel - lanes[UPWARD:], 0) * _heaviest_axle(loading.load) * (1 + impact)
        effects[UPWARD:] += extra * self.end_ordinates
        return effects / _UNITS

    def of_girder(self, girder: int) -> LineEffects:
        drawing = self.drawing
        share = self.share(girder) if drawing.is_bridge else None
        live = [
            self.live(each, self.share(girder, True) if each.level == PERMIT else share)
            for each in self.loadings
        ]
        dead = self.uniform(drawing.dead_load(drawing.is_exterior(girder)))
        return LineEffects(dead, self.uniform(drawing.value("surfacing_kn_m", 0.0)), np.array(live), share)


class Analysis:
    """Analyses each beam of a description once, for all its girders."""

    def __init__(self, drawing: Drawing, stations: list[Station], loadings: list[Loading]) -> None:
        self.drawing = drawing
        if drawing.continuous:
            self.beams = [_Beam(drawing, stations, loadings)]
            return
        beams: dict[float, _Beam] = {}
        for span, length in enumerate(drawing.spans):
            if length not in beams:
                beams[length] = _Beam(drawing, [each for each in stations if each.span == span], loadings)
        self.beams = [beams[length] for length in drawing.spans]

    def of_girder(self, girder: int) -> LineEffects:
        *effects, shares = zip(*(beam.of_girder(girder) for beam in self.beams), strict=True)
        dead, surfacing, live = (np.concatenate(parts, axis=-1) for parts in effects)
        greatest = shares[0] and Share(*(max(np.max(each[part]) for each in shares) for part in range(3)))
        return LineEffects(dead, surfacing, live, greatest)
