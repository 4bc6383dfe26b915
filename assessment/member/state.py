"""Members as arrays in N, mm and MPa, with measurements in place of the drawing's values."""

from collections.abc import Mapping
from dataclasses import dataclass

from assessment.section.shape import Shape
from assessment.units import (
    Array,
    Mask,
    Megapascals,
    Millimetres,
    NewtonMillimetres,
    Newtons,
    Percent,
    Ratio,
    SquareMillimetres,
)

Columns = Mapping[str, Array]
"""The columns of a checked table, with their defaults filled in."""
Notes = dict[str, Mask]
"""Sentences, each with the members that it is true of."""


@dataclass(frozen=True)
class Members:
    """A value that is unknown is NaN, or "" for a word."""

    code: Array
    exposure: Array
    bond_model: Array
    retained_basis: Mask
    tie: Mask
    column: Mask

    width: Millimetres
    height: Millimetres
    depth: Millimetres
    flange_width: Millimetres
    flange_thickness: Millimetres
    cover: Millimetres
    """The least, to any face. It governs bond and durability."""
    face_cover: Millimetres
    """The greatest at the tension face. It governs the lever arm and the width of cracks."""

    bar_diameter: Millimetres
    bar_area: SquareMillimetres
    steel_area: SquareMillimetres
    compression_area: SquareMillimetres
    spacing: Millimetres
    transverse_index: Millimetres
    plain: Mask
    epoxy: Mask
    top_bar: Mask

    fck: Megapascals
    specified_fck: Megapascals
    fy: Megapascals
    tensile_strength: Megapascals
    recorded_tensile_strength: Megapascals
    concrete: Array

    anchorage: Millimetres
    hooked: Mask
    lapped: Mask
    lap_class_a: Mask
    lapped_share: Percent
    hook_side_cover: Millimetres
    hook_confined: Mask

    service_moment: NewtonMillimetres
    service_axial: Newtons
    repeated_load: Mask
    design_moment: NewtonMillimetres
    design_axial: Newtons
    loaded: Mask
    """A design moment or axial force was given."""
    restraint: Array
    cement_class: Array
    crack_limit: Millimetres
    measured_crack: Millimetres

    bond_deviate: Ratio | None = None
    """Standard normal errors of the bond and bar models, which only a forecast samples."""
    bar_deviate: Ratio | None = None

    @property
    def shape(self) -> Shape:
        return Shape(self.width, self.height, self.depth, self.flange_width, self.flange_thickness)

    def __len__(self) -> int:
        return len(self.width)
