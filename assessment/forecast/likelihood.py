"""How likely a reading is, for a given start and rate of corrosion."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtri

from assessment.units import Array, Years

CURRENT, POTENTIAL = "corrosion_current_ua_cm2", "half_cell_mv"
ERRORS = {
    "mass_loss_pct": (0.15, 0.02),
    "residual_diameter_mm": (0.25, 0.1),
    "pit_depth_mm": (0.4, 0.05),
    "corrosion_crack_mm": (0.6, 0.03),
    CURRENT: (0.7, 0.001),
}
"""The standard deviation of ln(value + floor), and that floor, in mm of radius (a year, for a current)."""
ONLY_CORROSION = ("pit_depth_mm", "corrosion_crack_mm")
"""However small, a reading of these is not the error of measuring a sound bar."""
POTENTIAL_RIGHT = 0.8
_POTENTIAL_SCORE = float(ndtri(POTENTIAL_RIGHT))
_IMPOSSIBLE = -50.0
_STACK = 12
"""The grids of so many readings fit in the processor's cache."""

SINGLE = np.float32
"""Grids and paths are worked in single precision, which is quicker and has digits to spare."""
_STEPS, _FURTHEST = 128, 96
_LOG_SHARES = log_ndtr(-np.arange(-_FURTHEST, _FURTHEST, 1 / _STEPS)).astype(SINGLE)


def _log_share_above(scores: Array) -> Array:
    """Looks up the normal distribution's tail, which would take ten times as long to work out."""
    return _LOG_SHARES.take((scores * _STEPS + (_FURTHEST * _STEPS + 0.5)).astype(np.intp), mode="clip")


class Stack(NamedTuple):
    """Readings of one kind, which are all zero or all not. Each array has a row for each reading."""

    kind: str
    zero: bool
    age: Years
    value: Array
    unseen: Array
    left: Array

    def _errors(self, start: Years, rate: Array) -> Array:
        """Gives the standard errors by which the true value exceeds the reading."""
        error, floor = ERRORS[self.kind]
        read = (self.unseen if self.zero else self.value) + floor
        # Grids are large, so the work is done on their edges or in place.
        if self.kind == CURRENT:
            found = rate * ((start < self.age) / read)
            found += floor / read
        else:
            found = rate * ((self.age - start).clip(0, np.inf) / read)
            found += (self.left + floor) / read
        np.log(found, out=found)
        found *= 1 / error
        return found

    def miss(self, start: Years, rate: Array) -> Array:
        """Gives the standard errors by which the reading is missed."""
        if self.kind == POTENTIAL:
            return np.zeros(start.shape)
        errors = self._errors(start, rate)
        return errors.clip(0, np.inf) if self.zero else abs(errors)

    def log_likelihood(self, start: Years, rate: Array) -> Array:
        if self.kind == POTENTIAL:
            return log_ndtr(np.where(start < self.age, self.value, -self.value) * _POTENTIAL_SCORE)
        found = self._errors(start, rate)
        if self.zero:
            return _log_share_above(found)
        found *= found
        found *= -0.5
        if self.kind in ONLY_CORROSION:
            found += SINGLE(_IMPOSSIBLE) * ((start >= self.age) & (self.left == 0))
        return found


class Observation(NamedTuple):
    kind: str
    age: float
    value: float
    """A penetration; a rate for a current; 1 for an active potential and -1 for a passive one."""
    unseen: float = 0.0
    """The penetration below which this kind of reading shows nothing."""

    def weigh(self, start: Years, rate: Array, left: float) -> tuple[Array, Array]:
        """The log-likelihood, and by how many standard errors the reading is missed."""
        alone = Stack(self.kind, self.value == 0, *np.array([self.age, self.value, self.unseen, left]))
        return alone.log_likelihood(start, rate), alone.miss(start, rate)


Stacked = tuple[Array, list[int], Stack]
"""The member that each reading belongs to, its place among that member's, and the readings."""


def stacks(members: Iterable[tuple[list[Observation], float]]) -> Iterator[Stacked]:
    """Takes each member's readings and the penetration that its last repair left.

    A member's readings come in the same order whatever the others have, so that its sums do too.
    """
    alike = defaultdict(list)
    for owner, (observations, left) in enumerate(members):
        for place, each in enumerate(observations):
            alike[each.kind, each.value == 0].append((owner, place, each.age, each.value, each.unseen, left))
    for (kind, zero), rows in sorted(alike.items()):
        for first in range(0, len(rows), _STACK):
            owners, places, *columns = zip(*rows[first : first + _STACK], strict=True)
            yield (
                np.array(owners),
                list(places),
                Stack(kind, zero, *np.array(columns, SINGLE)[..., None, None]),
            )
