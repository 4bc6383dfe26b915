"""What has been lost besides the bars' mean section: pits, broken bars, stirrups and concrete."""

from dataclasses import dataclass, replace

import numpy as np

from assessment.units import Array, Mask, Millimetres, Percent, Ratio


@dataclass(frozen=True)
class Spalling:
    """The depth of concrete that each face has lost, and the length of bar that has lost its bond."""

    compression: Millimetres
    tension: Millimetres
    sides: Millimetres
    """Both sides together."""
    unbonded: Millimetres
    side_count: Array
    uncovered: Array
    """1 where the anchorage lies under cover that has spalled or delaminated, and otherwise 0."""

    @classmethod
    def none(cls, count: int) -> "Spalling":
        return cls(*np.zeros((6, count)))

    @property
    def any(self) -> Mask:
        return self.compression + self.tension + self.sides > 0


@dataclass(frozen=True)
class Damage:
    """The losses are today's. At a greater mean loss they are deeper by the same penetration."""

    mean_loss: Percent
    local_loss: Percent
    """By member and level, the worst first: the loss at the least section of some of the bars."""
    local_share: Ratio
    """By member and level: the share of the unbroken bars that have that loss."""
    broken_bars: Array
    stirrup_loss: Percent
    """NaN where it has not been measured."""
    spalling: Spalling

    @classmethod
    def none(cls, count: int) -> "Damage":
        nothing, no_levels = np.zeros(count), np.zeros((count, 0))
        return cls(nothing, no_levels, no_levels, nothing, np.full(count, np.nan), Spalling.none(count))

    def with_spalling(self, spalling: Spalling) -> "Damage":
        return replace(self, spalling=spalling)
