"""The plain values that a design code reads. Any object with these arrays will do."""

from dataclasses import dataclass
from typing import Protocol

from assessment.section.shape import Shape
from assessment.units import (
    Array,
    Mask,
    Megapascals,
    Millimetres,
    NewtonMillimetres,
    Newtons,
    Percent,
    SquareMillimetres,
)


@dataclass(frozen=True)
class Detailing(Protocol):
    """Each is one array, in N, mm and MPa, with a value for each section. An unknown is NaN or ""."""

    exposure: Array
    concrete: Array
    width: Millimetres
    height: Millimetres
    depth: Millimetres
    cover: Millimetres
    face_cover: Millimetres
    bar_diameter: Millimetres
    spacing: Millimetres
    transverse_index: Millimetres
    hook_side_cover: Millimetres
    bar_area: SquareMillimetres
    steel_area: SquareMillimetres
    fck: Megapascals
    specified_fck: Megapascals
    fy: Megapascals
    tensile_strength: Megapascals
    tie: Mask
    plain: Mask
    epoxy: Mask
    top_bar: Mask
    hooked: Mask
    lapped: Mask
    lap_class_a: Mask
    hook_confined: Mask
    lapped_share: Percent
    service_moment: NewtonMillimetres
    design_moment: NewtonMillimetres
    service_axial: Newtons
    design_axial: Newtons

    @property
    def shape(self) -> Shape: ...

    def __len__(self) -> int: ...
