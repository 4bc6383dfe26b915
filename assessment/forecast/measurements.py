"""How much of the doubt about a member each kind of measurement is expected to remove.

Doubt is 4p(1 - p), for the probability p of being below code soon. Averaged over the readings that might be
found, a measurement lowers it by four times the variance of the p that those readings would lead to.
"""

from collections.abc import Collection, Sequence

import numpy as np

from assessment.forecast.evidence import Evidence
from assessment.forecast.likelihood import CURRENT, ERRORS, POTENTIAL_RIGHT, SINGLE
from assessment.forecast.posterior import Paths, together
from assessment.forecast.priors import SPREAD_BY_READING, Lognormals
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


def _removed(weights: Array, below: Array, counts: Array) -> Array:
    """For each possible reading: how likely it is, and how likely together with being below code.

    The members follow each other, and `counts` are the numbers of their readings.
    """
    firsts = counts.cumsum() - counts
    total = np.add.reduceat(weights, firsts)
    surprise = below - weights * np.repeat(np.add.reduceat(below, firsts) / total, counts)
    # A reading that cannot occur has no weight, and so adds nothing.
    return 4 * np.add.reduceat(surprise**2 / np.maximum(weights, 1e-300), firsts) / total


def removed_by_reading(signal: Array, chance: Array) -> Array:
    """Equally likely states each have a `chance`, and read as `signal` plus a standard normal error.

    The states lie along the last axis, and any other is of members.
    """
    signals = np.atleast_2d(signal)
    cells = ((signals - signals.min(axis=1, keepdims=True)).clip(0, _WIDEST) / _STEP + 0.5).astype(np.intp)
    # The members' cells are laid end to end, with room between them for the error.
    counts = cells.max(axis=1) + len(_BELL)
    cells += (counts.cumsum() - counts + len(_BELL) // 2)[:, None]
    weights, below = (
        np.correlate(np.bincount(cells.ravel(), each, counts.sum()).astype(float), _BELL, "same")
        for each in (None, chance.ravel())
    )
    return _removed(weights, below, counts).reshape(signal.shape[:-1])[()]


def removed_by_potential(active: Mask, chance: Array) -> Array:
    """The states lie along the last axis, and any other is of members."""
    says_active = np.array([[POTENTIAL_RIGHT, 1 - POTENTIAL_RIGHT], [1 - POTENTIAL_RIGHT, POTENTIAL_RIGHT]])
    weights, below = (
        np.outer(when_active, says_active[0]) + np.outer(in_all - when_active, says_active[1])
        for when_active, in_all in (
            (active.sum(axis=-1), active.shape[-1]),
            ((active * chance).sum(axis=-1), chance.sum(axis=-1)),
        )
    )
    return _removed(weights.ravel(), below.ravel(), np.full(len(weights), 2)).reshape(active.shape[:-1])[()]


def _narrowing(scores: Array, ratio: Array, chance: Array) -> Array:
    """By the reading that would divide the spread of these scores by `ratio`."""
    return removed_by_reading(scores * np.sqrt(np.maximum(ratio**2 - 1, 0)), chance) * (ratio[:, 0] > 1)


def doubts_removed(
    by_sample: Array,
    by_path: Array,
    evidences: Sequence[Evidence],
    paths: Paths,
    waits: Array,
    narrowings: Array,
) -> list[dict[str, float]]:
    """By each measurement, taken after `waits` years. Each array has a row for each member.

    The chance of being below code is by sample and by path. `narrowings` are the factors by which a survey
    would narrow the spreads of cover and strength.
    """
    age, left, cracking = np.array(
        [(each.age + wait, each.left, each.cracking) for each, wait in zip(evidences, waits, strict=True)],
        SINGLE,
    ).T[..., None]
    start = Lognormals.of([each.prior.start for each in evidences])
    depth, active = paths.depth(age, left), paths.start < age

    def reading(kind: str, true: Array) -> Array:
        error, floor = ERRORS[kind]
        return removed_by_reading(np.log(true + floor) / error, by_path)

    removed = {
        COVER: _narrowing(COVER_SCORES, narrowings[:, :1], by_sample),
        HALF_CELL: removed_by_potential(active, by_path),
        CRACK: reading("corrosion_crack_mm", np.maximum(depth, cracking)),
        RATE: reading(CURRENT, paths.rate * active),
        INGRESS: _narrowing(
            start.score(paths.start.clip(0.01, np.inf)), start.spread / SPREAD_BY_READING, by_path
        ),
        CORES: _narrowing(STRENGTH_SCORES, narrowings[:, 1:], by_sample),
        DIAMETER: reading("residual_diameter_mm", depth),
        WEIGHED: reading("mass_loss_pct", depth),
    }
    certain = (by_sample.max(axis=1) == 0) | (by_sample.min(axis=1) == 1)
    return [
        dict(zip(removed, row, strict=True)) for row in np.where(certain, 0, [*removed.values()]).T.tolist()
    ]


def doubt_removed(
    by_sample: Array, by_path: Array, evidence: Evidence, paths: Paths, wait: float, narrowings: Array
) -> dict[str, float]:
    """Does so for one member."""
    return doubts_removed(
        by_sample[None],
        by_path[None],
        [evidence],
        together([paths]),
        np.array([wait]),
        np.array([narrowings]),
    )[0]


def choose(removed: dict[str, float], among: Collection[str]) -> str:
    best = max(removed[name] for name in among)
    return next(name for name in MEASUREMENTS if name in among and removed[name] >= GOOD_ENOUGH * best)
