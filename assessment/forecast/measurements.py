"""How much of the doubt about a member each kind of measurement is expected to remove.

Doubt is 4p(1 - p), for the probability p of being below code soon. Averaged over the readings that might be
found, a measurement lowers it by four times the variance of the p that those readings would lead to.
"""

from collections.abc import Collection

import numpy as np

from assessment.forecast.evidence import CURRENT, ERRORS, POTENTIAL_RIGHT, Evidence
from assessment.forecast.posterior import Paths
from assessment.forecast.priors import SPREAD_BY_READING
from assessment.forecast.resistance import COVER_SCORES, STRENGTH_SCORES
from assessment.messages import phrase
from assessment.units import Array, Mask

MEASUREMENTS = (
    phrase("cover survey"),
    phrase("half-cell potential"),
    phrase("corrosion crack width"),
    phrase("corrosion current"),
    phrase("chloride profile and carbonation depth"),
    phrase("cores"),
    phrase("residual bar diameter"),
    phrase("weighed bar"),
)
"""From the least invasive to the most."""
COVER, HALF_CELL, CRACK, RATE, INGRESS, CORES, DIAMETER, WEIGHED = MEASUREMENTS
GOOD_ENOUGH = 0.8
"""A less invasive measurement is preferred if it does this share of the best one's work."""

_STEP, _WIDEST = 0.25, 60
_BELL = np.exp(-(np.arange(-5, 5 + _STEP, _STEP) ** 2) / 2)


def _removed(weights: Array, below: Array) -> float:
    """For each possible reading: how likely it is, and how likely together with being below code."""
    total = weights.sum()
    # A reading that cannot occur has no weight, and so adds nothing.
    surprise = below - weights * (below.sum() / total)
    return float(4 * surprise @ (surprise / np.maximum(weights, 1e-300)) / total)


def removed_by_reading(signal: Array, chance: Array) -> float:
    """Equally likely states each have a `chance`, and read as `signal` plus a standard normal error."""
    cells = (np.minimum(signal - signal.min(), _WIDEST) * (1 / _STEP) + 0.5).astype(np.intp)
    weights, below = np.bincount(cells).astype(float), np.bincount(cells, chance)
    return _removed(np.correlate(weights, _BELL, "full"), np.correlate(below, _BELL, "full"))


def removed_by_potential(active: Mask, chance: Array) -> float:
    says_active = np.where(active, POTENTIAL_RIGHT, 1 - POTENTIAL_RIGHT)
    readings = np.array([says_active, 1 - says_active])
    return _removed(readings.sum(axis=1), readings @ chance)


def _narrowing(scores: Array, ratio: float, chance: Array) -> float:
    """By the reading that would divide the spread of these scores by `ratio`."""
    return removed_by_reading(scores * np.sqrt(ratio**2 - 1), chance) if ratio > 1 else 0.0


def doubt_removed(
    by_sample: Array, by_path: Array, evidence: Evidence, paths: Paths, wait: float, narrowings: Array
) -> dict[str, float]:
    """By each measurement, taken in `wait` years. The chance of being below code is by sample and by path.

    `narrowings` are the factors by which a survey would narrow the spreads of cover and strength.
    """
    if by_sample.max() == 0 or by_sample.min() == 1:
        return dict.fromkeys(MEASUREMENTS, 0.0)
    age, start = evidence.age + wait, evidence.prior.start
    depth, active = paths.depth(age, evidence.left), paths.start < age

    def reading(kind: str, true: Array) -> float:
        error, floor = ERRORS[kind]
        return removed_by_reading(np.log(true + floor) / error, by_path)

    return {
        COVER: _narrowing(COVER_SCORES, narrowings[0], by_sample),
        HALF_CELL: removed_by_potential(active, by_path),
        CRACK: reading("corrosion_crack_mm", np.maximum(depth, evidence.cracking)),
        RATE: reading(CURRENT, paths.rate * active),
        INGRESS: _narrowing(
            start.score(np.maximum(paths.start, 0.01)), start.spread / SPREAD_BY_READING, by_path
        ),
        CORES: _narrowing(STRENGTH_SCORES, narrowings[1], by_sample),
        DIAMETER: reading("residual_diameter_mm", depth),
        WEIGHED: reading("mass_loss_pct", depth),
    }


def choose(removed: dict[str, float], among: Collection[str]) -> str:
    best = max(removed[name] for name in among)
    return next(name for name in MEASUREMENTS if name in among and removed[name] >= GOOD_ENOUGH * best)
