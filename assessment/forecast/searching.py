"""Finds the share of a bar's radius at which each of many samples first fails, in few passes."""

from collections.abc import Callable

import numpy as np

from assessment.roots import Residual
from assessment.units import Array, Ratio

RUNGS = np.array([0, 0.07, 0.25])
"""Every sample is tried at these shares first, so that its checks can share the passes."""
LATEST = 0.02
"""No answer is more than this share beyond a trial that passed. Most are ten times nearer to the truth."""
_LEAST_SCALE = 0.002
_STRIDE, _NEARLY_ALL, _EXTRAPOLATIONS = 4, 0.995, 3
_WORTH_DROPPING = 0.85
_NEWEST_FIRST = np.array([[0, 1, 2], [1, 0, 2], [1, 2, 0], [2, 1, 0]])
"""By the first rung that fails, or none: the two that hold the crossing between them, and then the third."""


def _parabola(trials: Array, values: Array) -> tuple[Ratio, Array]:
    """Gives where the parabola through three trials reaches zero, and whether it is free of turns."""
    (a, b, c), (at_a, at_b, at_c) = trials, values
    slope = (b - a) / (at_b - at_a)
    bend = ((c - b) / (at_c - at_b) - slope) / (at_c - at_a)
    along, up = (a - b) / (c - b), (at_a - at_b) / (at_c - at_b)
    return a - at_a * slope + at_a * at_b * bend, (up**2 < along) & ((1 - up) ** 2 < 1 - along)


def first_crossings(excess_of: Callable[[Array], Residual], at_rungs: Array) -> Ratio:
    """Finds where each row's excess turns positive on the way from 0 to 1; infinite if it never does.

    This is Chandrupatla's method: a parabola is followed where it fits, and the bracket is otherwise halved.
    So the excess may jump, lie flat, or be NaN, which counts as not positive. `at_rungs` holds it by rung and
    row, and `excess_of(rows)` gives the function for those rows. No row's answer depends on the others.
    """
    rung = np.logical_and.accumulate(~(at_rungs > 0)).sum(axis=0)
    found, rows, order = np.zeros(len(rung)), np.arange(len(rung)), _NEWEST_FIRST[rung].T
    low, high = RUNGS[(rung - 1).clip(0)], np.append(RUNGS, np.inf)[rung]
    trials, values, searching = RUNGS[order], at_rungs[order, rows], rung > 0
    excess, step = None, 0
    while True:
        with np.errstate(all="ignore"):
            guess, fits = _parabola(trials, values)
        unbounded = np.isinf(high)
        # A bar that is wholly gone fails every check, which says nothing of the depths before.
        furthest = np.where(low < _NEARLY_ALL, np.minimum(_STRIDE * low, _NEARLY_ALL), 1)
        reach = np.where(unbounded, furthest, high)
        follows = (low < guess) & (guess < reach) & np.where(unbounded, step < _EXTRAPOLATIONS, fits)
        guess = np.where(follows, guess, np.minimum((low + high) / 2, reach))
        slack = LATEST * np.maximum(guess, _LEAST_SCALE)
        settled = (follows & (guess - low < slack) & (step > 0)) | (high - low < slack / 2)
        done = searching & (settled | (low == 1))
        found[rows[done]] = np.where(settled, guess, np.inf)[done]
        searching &= ~done
        if not searching.any():
            return found
        # Only a trial that passes can settle the search, so it is aimed a little short.
        trial = np.where(follows, np.maximum(guess - slack / 2, (low + guess) / 2), guess)
        if excess is None or searching.mean() < _WORTH_DROPPING:
            kept = np.flatnonzero(searching)
            rows, trial, low, high, trials, values, searching = (
                each.take(kept, axis=-1) for each in (rows, trial, low, high, trials, values, searching)
            )
            excess = excess_of(rows)
        value, step = excess(trial), step + 1
        same_side = ((value > 0) == (values[0] > 0)) & np.isfinite(high)
        trials, values = (
            np.vstack([new, np.where(same_side, old[1::-1], old[:2])])
            for new, old in ((trial, trials), (value, values))
        )
        low, high = np.where(value > 0, low, trial), np.where(value > 0, trial, high)
