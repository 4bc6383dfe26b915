"""What a member's main bars and stirrups are, beyond one size and its area."""

from dataclasses import dataclass

import numpy as np

from assessment.units import Array, Mask, Megapascals, Millimetres, Ratio, SquareMillimetres


@dataclass(frozen=True)
class Bars:
    side_count: Array
    thin_diameter: Millimetres
    thin_share: Ratio
    """The share of the main bars' area that is in thinner bars. Zero where they are all of one size."""
    equivalent_diameter: Millimetres
    """Of mixed bars, for the spacing of cracks."""

    @classmethod
    def of_one_size(cls, count: int) -> "Bars":
        nothing, unknown = np.zeros(count), np.full(count, np.nan)
        return cls(nothing, unknown, nothing, unknown)

    @property
    def mixed(self) -> Mask:
        return self.thin_share > 0


@dataclass(frozen=True)
class Stirrups:
    diameter: Millimetres
    area: SquareMillimetres
    """Of all the legs of one, as built. Zero where there are none."""
    spacing: Millimetres
    fy: Megapascals
    spiral: Mask
    """A spiral that is heavy enough to earn the code's factors."""

    @classmethod
    def none(cls, count: int) -> "Stirrups":
        unknown = np.full(count, np.nan)
        return cls(unknown, np.zeros(count), unknown, unknown, np.zeros(count, bool))
