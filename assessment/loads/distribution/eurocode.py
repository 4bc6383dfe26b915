"""Notional lanes, and a girder's part of Load Model 1 by the lever rule."""

from typing import NamedTuple

import numpy as np

from assessment.loads.catalogue import LM1_AXLES, LM1_LANE_WIDTH, LM1_PRESSURES
from assessment.loads.distribution.deck import Deck, Limit, require
from assessment.loads.units import Factor
from assessment.trace.equation import Clause, equation
from assessment.units import Array

_CLAUSE = Clause("EN 1991-2, 4.2.3 and 4.3.2, with the lever rule", checked=False)
_WHEELS = np.array([-1000.0, 1000.0])


class Lanes(NamedTuple):
    number: int
    width: float


def notional_lanes(roadway: float) -> Lanes:
    """The lanes of EN 1991-2, Table 4.1. Raises OutOfRangeError for a roadway narrower than one."""
    require("Load Model 1", Limit("roadway width", roadway, LM1_LANE_WIDTH, np.inf))
    if 5400 <= roadway < 6000:
        return Lanes(2, roadway / 2)
    return Lanes(int(roadway // LM1_LANE_WIDTH), LM1_LANE_WIDTH)


def _lane_centres(deck: Deck, girder: int) -> Array:
    """Trial places for the lanes, side by side, by trial and lane. Only three lanes carry a tandem."""
    require(
        "the lever rule",
        Limit("number of girders", deck.girder_count, 2, np.inf, ""),
        Limit("girder spacing", deck.spacing, 300, np.inf),
        Limit("skew", deck.skew, 0, 60, "degrees"),
    )
    number, width = notional_lanes(deck.roadway)
    trials = []
    for loaded in range(1, min(number, 3) + 1):
        centres = width * np.arange(loaded)
        ends = (width / 2, deck.roadway - width / 2 - centres[-1])
        on_girder = deck.position(girder) - (centres[:, None] + np.append(_WHEELS, 0))
        starts = np.clip(np.append(on_girder, ends), *ends)
        trials.append(np.pad(starts[:, None] + centres, ((0, 0), (0, 3 - loaded)), constant_values=np.nan))
    return np.concatenate(trials)


@equation("g_TS", _CLAUSE, solves="the greatest reaction to the tandems, over the load of lane 1's")
def tandem_share(deck: Deck, girder: int, alphas: tuple[float, float, float] = (1, 1, 1)) -> Factor:
    """Factor on the axle part of LM1's effects, with the national factors of lanes 1 to 3."""
    wheels = _lane_centres(deck, girder)[..., None] + _WHEELS
    reactions = np.nan_to_num(deck.reaction(girder, wheels).mean(axis=2))
    axles = np.multiply(LM1_AXLES, alphas)
    return (np.sort(reactions, axis=1) @ np.sort(axles)).max() / LM1_AXLES[0]


@equation("g_UDL", _CLAUSE, solves="the greatest reaction to the distributed load, over that on lane 1")
def distributed_share(deck: Deck, girder: int, alphas: tuple[float, float] = (1, 1)) -> Factor:
    """Factor on the lane part of LM1's effects, with the national factors of lane 1 and of the rest."""
    centres = _lane_centres(deck, girder)
    centres, width = centres[~np.isnan(centres)], notional_lanes(deck.roadway).width
    strips = (np.arange(1000) + 0.5) / 1000
    whole = deck.roadway * deck.reaction(girder, deck.roadway * strips).mean()
    lane = width * deck.reaction(girder, centres[:, None] + width * (strips - 0.5)).mean(axis=1)
    first, rest = np.multiply(LM1_PRESSURES, alphas)
    return (first * lane + rest * (whole - lane)).max() / (LM1_PRESSURES[0] * LM1_LANE_WIDTH)
