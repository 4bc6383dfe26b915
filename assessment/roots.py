"""Finds many bracketed roots at once. No row's root depends on the other rows of its batch."""

from collections.abc import Callable

import numpy as np

from assessment.trace.equation import unrecorded
from assessment.units import Array, Mask

MOST_ITERATIONS = 80
_WORTH_DROPPING = 0.7
"""Finished rows are dropped once fewer than this share are still searching."""
_FEW_ROWS = 200
"""So few rows cost no more than one, and are not worth dropping."""
_BALANCED = 1e-11
"""The share of a falling function's scale that counts as zero."""

Rows = Array | slice
Residual = Callable[[Array], Array]


def find_roots(residual_of: Callable[[Rows], Residual], low: Array, high: Array, tolerance: float) -> Array:
    """Where each row's residual is within `tolerance` of zero; NaN if its bracket holds no such place.

    This is the Pegasus form of false position. `residual_of(rows)` gives the function for those rows, so that
    finished ones can be dropped. SciPy's elementwise solver spends longer on bookkeeping than on a section.
    """
    roots = np.full(low.shape, np.nan)
    if not roots.size:
        return roots
    rows = np.arange(low.size)
    residual = residual_of(slice(None))
    kept, kept_value, latest, latest_value = low, residual(low), high, residual(high)
    for end, value in ((kept, kept_value), (latest, latest_value)):
        roots = np.where(np.abs(value) <= tolerance, end, roots)
    searching = np.isnan(roots) & (kept_value * latest_value < 0)
    for _ in range(MOST_ITERATIONS):
        if not (left := np.count_nonzero(searching)):
            break
        if left < _WORTH_DROPPING * len(rows) and len(rows) > _FEW_ROWS:
            rows, kept, kept_value, latest, latest_value, searching = (
                array[searching] for array in (rows, kept, kept_value, latest, latest_value, searching)
            )
            residual = residual_of(rows)
        # Rows that have finished but are not yet dropped may divide by zero; their values are never used.
        with np.errstate(all="ignore"):
            trial = latest - latest_value * (latest - kept) / (latest_value - kept_value)
            value = residual(trial)
            crossed = value * latest_value < 0
            kept_value = np.where(crossed, latest_value, kept_value * latest_value / (latest_value + value))
        kept, latest, latest_value = np.where(crossed, latest, kept), trial, value
        found = searching & (np.abs(value) <= tolerance)
        roots[rows[found]] = trial[found]
        searching &= ~found & ~np.isnan(value)
    return roots


def _root_between(
    falling: Residual, ends: tuple[Array, Array], values: tuple[Array, Array], scale: Array
) -> Array:
    (low, high), (at_low, at_high), trials = ends, values, ends[0].copy()

    def residual_of(rows: Rows) -> Residual:
        def residual(trial: Array) -> Array:
            if trial is low or trial is high:
                return (at_low if trial is low else at_high) / scale
            trials[rows] = trial
            return (falling(trials) / scale)[rows]

        return residual

    roots = find_roots(residual_of, low, high, _BALANCED)
    return np.where(np.isnan(roots), np.where(at_high > 0, high, np.where(at_low > 0, trials, low)), roots)


def falling_root(falling: Residual, low: Array, high: Array) -> Array:
    """Finds where a continuous function that starts positive reaches zero, or else the nearer end."""
    with unrecorded(), np.errstate(all="ignore"):
        at_low, at_high = falling(low), falling(high)
        scale = np.minimum(np.abs(at_low), np.abs(at_high)) + 1e-3 * np.abs(at_low - at_high)
        return _root_between(falling, (low, high), (at_low, at_high), scale)


def falling_root_near(falling: Residual, low: Array, high: Array, guess: Array, slope: Array) -> Array:
    """Does the same from a guess, in far fewer steps if the function falls at least at `slope`."""
    with unrecorded(), np.errstate(all="ignore"):
        near = np.fmin(np.fmax(guess, low), high)
        at_near, scale = falling(near), slope * (near + 1e-4 * high)
        found = np.abs(at_near / scale) <= _BALANCED
        if np.all(found | np.isnan(at_near)):
            return np.where(found, near, low)
        rightwards, step = at_near > 0, np.where(found, 0, at_near / slope)
        far = np.fmin(np.fmax(near + step, low), high)
        at_far = falling(far)
        if (short := (at_near * at_far > 0) & (np.abs(at_far / scale) > _BALANCED)).any():
            far = np.where(short, np.where(rightwards, high, low), far)
            at_far = falling(far)
        ends = np.minimum(near, far), np.maximum(near, far)
        values = np.where(rightwards, at_near, at_far), np.where(rightwards, at_far, at_near)
        return _root_between(falling, ends, values, scale)


def narrow(
    beyond: Callable[[Array], Mask], low: Array, high: Array, steps: int, at_once: int = 1
) -> tuple[Array, Array]:
    """Halves a bracket so many times, where `beyond` says that the place sought lies past a trial.

    It suits a function with steps, such as a check that passes or fails. `beyond` is given a row of trials
    for each bracket: all those that the next `at_once` halvings could need, which is quicker for few rows.
    """
    rows = np.arange(len(low))
    with unrecorded():
        for done in range(0, steps, at_once):
            parts = 2 ** min(at_once, steps - done)
            width = (high - low) / parts
            further = beyond(low[:, None] + np.outer(width, np.arange(1, parts)))
            passed = np.zeros(len(low), int)
            while parts := parts // 2:
                passed += parts * further[rows, passed + parts - 1]
            low, high = low + passed * width, low + (passed + 1) * width
    return low, high


def bisect(falling: Callable[[Array], Array], low: Array, high: Array, steps: int = 40) -> Array:
    """Finds by halving where a function that starts positive reaches zero, or the nearer end."""
    low, high = narrow(lambda trials: falling(trials[:, 0])[:, None] > 0, low, high, steps)
    return (low + high) / 2
