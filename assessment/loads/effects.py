"""Moments and shears at a beam's stations under dead load, floor load and traffic."""

from typing import NamedTuple

import numpy as np

from assessment.loads.influence import NEGLIGIBLE, InfluenceLines
from assessment.loads.placing import place_knife_edge, place_vehicle
from assessment.loads.vehicle import LiveLoad, LoadCase, Vehicle
from assessment.units import Array, Mask, Millimetres, NewtonMillimetres, Newtons, Ratio


class Effects(NamedTuple):
    """A moment and a shear that act together, at each station. Shear is positive at a left support."""

    moment: NewtonMillimetres
    shear: Newtons


class Extreme(NamedTuple):
    """The loading that makes one effect extreme at each station. The other effect is the concurrent one."""

    total: Effects
    """With impact."""
    axles: Effects
    lane: Effects
    """The two parts are without impact."""
    impact: Ratio
    case: Array
    """The name of the load case that governs, or blank where none adds to the effect."""


class Envelope(NamedTuple):
    moment_max: Extreme
    moment_min: Extreme
    shear_max: Extreme
    shear_min: Extreme


def dead_load(lines: InfluenceLines, intensity: Array | float) -> Effects:
    """The effects of a uniform load in N/mm: one value, or one for each span."""
    moment, shear = (lines.areas[:, : len(lines.positions)] * intensity).sum(axis=2)
    return Effects(moment, shear)


def floor_envelope(lines: InfluenceLines, intensity: Array | float) -> Envelope:
    """The worst of every pattern of loaded and empty spans, under a uniform load in N/mm."""
    adverse = lines.areas[0] > NEGLIGIBLE * lines.spans
    lane = (lines.areas * adverse * intensity).sum(axis=2)
    case = np.where(adverse.any(axis=1), "patterned floor load", "")
    return _envelope(lines, np.array([lane, np.zeros_like(lane), lane]), np.zeros(len(case)), case)


def traffic_envelope(lines: InfluenceLines, load: LiveLoad, impact: float | None = None) -> Envelope:
    """The extremes under one lane of traffic. Without `impact`, the allowance is the code's own.

    The allowance has a say in which case governs, so it cannot be changed afterwards.
    """
    rows = len(lines.row_sign)
    allowance = np.broadcast_to(load.impact(_loaded_lengths(lines)) if impact is None else impact, rows)
    worst, governing = np.zeros((3, 2, rows)), np.zeros(rows, int)
    for number, case in enumerate(load.cases, 1):
        applies = _applies(lines, case)
        if applies.any():
            parts = _parts(lines, case, allowance)
            worse = applies & (parts[0, 0] > worst[0, 0])
            worst, governing = np.where(worse, parts, worst), np.where(worse, number, governing)
    names = np.array(["", *(case.name for case in load.cases)])
    return _envelope(lines, worst, allowance, names[governing])


def _loaded_lengths(lines: InfluenceLines) -> Millimetres:
    """For each row, the length that sets the impact. For shear it runs to the farther support."""
    span, offset = lines.stations
    length = lines.spans[span]
    farther = np.maximum(offset, length - offset)
    return np.concatenate([length, lines.hogging_length, farther, farther])


def _applies(lines: InfluenceLines, case: LoadCase) -> Mask:
    applies = lines.spans[lines.row_span] > case.spans_over
    if case.hogging_only:
        return applies & lines.row_is_moment & (lines.row_sign < 0) & np.tile(lines.hogging, 4)
    return applies


def _parts(lines: InfluenceLines, case: LoadCase, impact: Ratio) -> Array:
    """The total, the axles' part and the lane's, each as the effect and its companion in every row."""
    if isinstance(case.axles, Vehicle):
        places, loads = place_vehicle(lines, case.axles)
    else:
        places, loads = place_knife_edge(lines, case.axles)
    axles = np.array([(lines.ordinates(places, companion) * loads).sum(1) for companion in (False, True)])
    lane = np.zeros_like(axles)
    if case.lane:
        share = case.lane_reduction(lines.spans) if case.lane_reduction else 1
        lane = (lines.adverse_areas * case.lane * share).sum(axis=2)
    return np.array([axles * (1 + impact) + lane * (1 + impact * case.lane_takes_impact), axles, lane])


def _envelope(lines: InfluenceLines, parts: Array, impact: Ratio, case: Array) -> Envelope:
    effect, companion = parts[:, 0] * lines.row_sign + 0.0, parts[:, 1]
    moment = np.where(lines.row_is_moment, effect, companion)
    shear = np.where(lines.row_is_moment, companion, effect)
    count, extremes = len(lines.positions), []
    for block in range(4):
        rows = slice(block * count, (block + 1) * count)
        total, axles, lane = map(Effects, moment[:, rows], shear[:, rows])
        extremes.append(Extreme(total, axles, lane, impact[rows], case[rows]))
    return Envelope(*extremes)
