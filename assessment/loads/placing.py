"""Finds where a vehicle's axles do the most harm, for every row of some influence lines.

A peak lies either where an axle is on the station, or on a smooth part of the lines. The first kind are all
tried. The second, which only continuous beams have, are located by stepping the vehicle across. Every place
that is tried is then evaluated exactly.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from assessment.loads.influence import NEGLIGIBLE, InfluenceLines
from assessment.loads.vehicle import KnifeEdge, Vehicle
from assessment.units import Array, Millimetres, Newtons


class Placement(NamedTuple):
    """Point loads, by row and axle. An axle that is left off has no load."""

    places: Millimetres
    loads: Newtons


class _Trials(NamedTuple):
    places: Millimetres
    """By row, trial and axle."""
    effects: Array
    """By row and trial."""


def _crossing(sampled: Array, loads: Array, shifts: Array, stretches: int) -> Array:
    """The effects as the axles step across, with the steps split into equal stretches."""
    steps = sampled.shape[-1]
    width = math.ceil((steps + shifts[-1]) / stretches)
    effects = np.zeros((*sampled.shape[:2], stretches * width), np.float32)
    for load, start in zip(loads.tolist(), shifts[-1] - shifts, strict=True):
        effects[..., start : start + steps] += load * sampled
    return effects.reshape(*sampled.shape[:2], stretches, width)


def _stepped_peaks(lines: InfluenceLines, loads: Array, offsets: Array, drop: bool) -> Millimetres:
    """For each row, the best place for the leftmost axle in each of a few stretches of the crossing."""
    shifts, stretches = np.rint(offsets / lines.step).astype(int), 2 * len(lines.spans) + 1
    if drop:
        highs = _crossing(np.maximum(lines.sampled, 0), loads, shifts, stretches)
        lows = _crossing(np.minimum(lines.sampled, 0), loads, shifts, stretches)
    else:
        highs = lows = _crossing(lines.sampled, loads, shifts, stretches)
    within = np.stack([highs.argmax(axis=-1), lows.argmin(axis=-1)], axis=1).reshape(-1, stretches)
    best = within + highs.shape[-1] * np.arange(stretches)
    # Rounding moved the axles, so the place is corrected by the shift of their resultant.
    rounding = loads @ (offsets - shifts * lines.step) / loads.sum()
    return (best - shifts[-1]) * lines.step - rounding


def _rigid_trials(lines: InfluenceLines, loads: Array, spacings: Array, drop: bool) -> _Trials:
    offsets = np.concatenate([[0], np.cumsum(spacings)])
    places = lines.row_position[:, None, None] + (offsets - offsets[:, None])
    if len(lines.spans) > 1:
        stepped = _stepped_peaks(lines, loads, offsets, drop)[..., None] + offsets
        places = np.concatenate([places, stepped], axis=1)
    ordinates = lines.ordinates(places)
    return _Trials(places, (np.maximum(ordinates, 0) if drop else ordinates) @ loads)


def _best_pair(left: _Trials, right: _Trials, shortest: float, longest: float) -> _Trials:
    """Two groups of axles, each at a peak of its own, with the gap between them in its range."""
    gap = right.places[:, None, :, 0] - left.places[:, :, None, -1]
    together = left.effects[:, :, None] + right.effects[:, None, :]
    effects = np.where((gap >= shortest) & (gap <= longest), together, -np.inf).reshape(len(gap), -1)
    rows, best = np.arange(len(gap)), effects.argmax(axis=1)
    first, second = np.unravel_index(best, gap.shape[1:])
    places = np.concatenate([left.places[rows, first], right.places[rows, second]], axis=1)
    return _Trials(places[:, None], effects[rows, best][:, None])


def _trials(lines: InfluenceLines, vehicle: Vehicle, direction: int) -> Iterator[_Trials]:
    loads, spacings = np.array(vehicle.axles)[::direction], np.array(vehicle.spacings)[::direction]
    drop = vehicle.drops_relieving_axles
    yield _rigid_trials(lines, loads, spacings, drop)
    if not vehicle.stretch:
        return
    gap, longest = vehicle.stretch
    if direction < 0:
        gap = len(spacings) - 1 - gap
    if math.isfinite(longest):
        yield _rigid_trials(lines, loads, np.where(np.arange(len(spacings)) == gap, longest, spacings), drop)
    if len(lines.spans) > 1:
        left = _rigid_trials(lines, loads[: gap + 1], spacings[:gap], drop)
        right = _rigid_trials(lines, loads[gap + 1 :], spacings[gap + 1 :], drop)
        yield _best_pair(left, right, spacings[gap], longest)


def place_vehicle(lines: InfluenceLines, vehicle: Vehicle) -> Placement:
    """The worst of both directions and of every spacing. A vehicle that can only relieve stays off."""
    trials = [
        _Trials(trial.places[..., ::direction], trial.effects)
        for direction in (1, -1)
        for trial in _trials(lines, vehicle, direction)
    ]
    effects = np.concatenate([trial.effects for trial in trials], axis=1)
    rows, best = np.arange(len(effects)), effects.argmax(axis=1)
    places = np.concatenate([trial.places for trial in trials], axis=1)[rows, best]
    acts = effects[rows, best][:, None] > NEGLIGIBLE * vehicle.weight
    if vehicle.drops_relieving_axles:
        acts = acts & (lines.ordinates(places) > NEGLIGIBLE)
    return Placement(places, acts * np.array(vehicle.axles))


def place_knife_edge(lines: InfluenceLines, knife_edge: KnifeEdge) -> Placement:
    """One load on the highest ordinate and, for hogging, another on the highest of any other span."""
    ordinates = lines.ordinates(lines.span_peaks)
    rank = (-ordinates).argsort(axis=1).argsort(axis=1)
    count = np.where(lines.row_is_moment & (lines.row_sign < 0), 2, 1)
    load = np.where(lines.row_is_moment, knife_edge.moment, knife_edge.shear)
    acts = (rank < count[:, None]) & (ordinates > NEGLIGIBLE)
    return Placement(lines.span_peaks, acts * load[:, None])
