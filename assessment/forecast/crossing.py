"""Crosses paths of corrosion with samples of the depth at which a member fails. Each pair is a history.

Every array has a row for each member.
"""

from typing import NamedTuple

import numpy as np

from assessment.forecast.likelihood import SINGLE
from assessment.units import Array, Mask, Millimetres, MillimetresPerYear, Years

_HANDS = 8


class Hands(NamedTuple):
    """Paths dealt into hands. Samples are dealt likewise, and crossed with the paths of their own hand."""

    delay: Years
    """Until corrosion begins."""
    slowness: Array

    @classmethod
    def of(cls, delay: Years, rate: MillimetresPerYear) -> "Hands":
        dealt = (each.reshape(len(each), 1, -1, _HANDS).swapaxes(2, 3) for each in (delay, 1 / rate))
        return cls(*(np.ascontiguousarray(each, SINGLE) for each in dealt))

    def only(self, members: Mask) -> "Hands":
        return Hands(self.delay[members], self.slowness[members])

    def waits(self, to_go: Millimetres) -> Years:
        """Gives the years until corrosion has gone so much deeper, by member, sample, hand and path."""
        to_go = to_go.astype(SINGLE).reshape(len(to_go), -1, _HANDS)
        waits = to_go[..., None] * self.slowness
        waits += self.delay
        waits[to_go <= 0] = 0
        return waits


def shares_ended(waits: Years, first: float, count: int) -> Array:
    """Of the waits that have ended after `first` years, and after each further year."""
    years = waits.reshape(len(waits), -1) - SINGLE(first)
    np.ceil(years.clip(0, count, out=years), out=years)
    ended = np.array([np.bincount(each, minlength=count + 1) for each in years.astype(np.int32)])
    return ended[:, :count].cumsum(axis=1) / years.shape[1]


def shares_marked(histories: Mask) -> tuple[Array, Array]:
    """Gives the share of each sample's histories that are marked, and that of each path's."""
    by_sample, by_path = (histories.sum(axis, np.int16) / histories.shape[axis] for axis in (3, 1))
    return by_sample.reshape(len(histories), -1), by_path.swapaxes(1, 2).reshape(len(histories), -1)
