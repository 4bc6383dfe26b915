"""A circle, a rectangle, or a flanged section with its flange, if any, in compression."""

from dataclasses import dataclass

import numpy as np

from assessment.arrays import either
from assessment.trace.equation import MECHANICS, equation
from assessment.units import Mask, Millimetres, SquareMillimetres


@dataclass(frozen=True)
class Shape:
    width: Millimetres
    height: Millimetres
    depth: Millimetres
    flange_width: Millimetres
    """Equal to `width` where there is no flange."""
    flange_thickness: Millimetres
    """Zero where there is no flange."""
    load_depth: Millimetres | None = None
    """Where an axial force acts, if spalling has left that off the centroid."""
    lost_below: Millimetres | None = None
    """The concrete that the tension face has lost, which `height` still includes."""
    circle: Mask | bool = False
    """A circle's diameter is its solid height."""

    @property
    def solid_height(self) -> Millimetres:
        return self.height if self.lost_below is None else np.maximum(self.height - self.lost_below, 1)

    @property
    def flanged(self) -> Mask:
        return self.flange_thickness > 0

    @property
    def area(self) -> SquareMillimetres:
        sided = self.width * self.solid_height + (self.flange_width - self.width) * self.flange_thickness
        return np.where(self.circle, np.pi / 4 * self.solid_height**2, sided)

    def centroid(self) -> Millimetres:
        if self.load_depth is not None:
            return self.load_depth
        return either(
            self.flanged,
            lambda: flanged_centroid(self.width, self.height, self.flange_width, self.flange_thickness),
            lambda: rectangle_centroid(self.height),
        )

    @classmethod
    def rectangle(cls, width: Millimetres, height: Millimetres, depth: Millimetres) -> "Shape":
        return cls(width, height, depth, width, np.zeros_like(width))


@equation("y_g", MECHANICS)
def rectangle_centroid(height: Millimetres) -> Millimetres:
    """Depth of the gross centroid, where an axial force acts."""
    return height / 2


@equation("y_g", MECHANICS)
def flanged_centroid(
    width: Millimetres, height: Millimetres, flange_width: Millimetres, flange: Millimetres
) -> Millimetres:
    """Depth of the gross centroid, where an axial force acts."""
    return (width * height**2 + (flange_width - width) * flange**2) / (
        2 * (width * height + (flange_width - width) * flange)
    )
