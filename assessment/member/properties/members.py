"""Members as arrays in N, mm and MPa, with measurements in place of the drawing's values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from assessment.member.properties.damage import Damage
from assessment.member.properties.reinforcement import Bars, Stirrups
from assessment.member.properties.unfactored import Unfactored
from assessment.member.thresholds import EXPOSED_COVER_MM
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
_BLANK: Any = None
"""The default of a field that is then filled with blanks."""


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

    bars: Bars = _BLANK
    stirrups: Stirrups = _BLANK
    circle: Mask = _BLANK
    """Its width and height are its diameter, and its steel area is that of all its bars."""
    strip: Mask = _BLANK
    """A slab or a wall."""
    prestressed: Mask = _BLANK
    support: Mask = _BLANK
    lap_only: Mask = _BLANK
    """These two are the roles of a further section. Any other is checked as a span."""
    design_shear: Newtons = _BLANK
    bond_named: Mask = _BLANK
    """The owner named the bond model, so it is used as it is."""
    guidance_binds: Mask = _BLANK
    """The owner holds the members to the crack widths that their code gives only as guidance."""
    damage: Damage = _BLANK
    drawn: "Members | None" = None
    """The same members with no measurement or added bar in place of the drawing's values, if any has one."""
    moment_blank: Mask = _BLANK
    """No design moment was given, though beside an axial force it stands for zero in flexure."""
    greatest_moment: NewtonMillimetres = _BLANK
    """At a lap, the greatest design moment of its member, which its own cannot exceed."""
    unfactored: Unfactored | None = None
    """None unless some member has such actions."""

    def __post_init__(self) -> None:
        marks = ("circle", "strip", "prestressed", "support", "lap_only", "bond_named", "guidance_binds")
        blanks: dict[str, Callable[[int], Any]] = {
            **dict.fromkeys((*marks, "moment_blank"), lambda count: np.zeros(count, bool)),
            "bars": Bars.of_one_size,
            "stirrups": Stirrups.none,
            **dict.fromkeys(("design_shear", "greatest_moment"), lambda count: np.full(count, np.nan)),
            "damage": Damage.none,
        }
        for name, blank in blanks.items():
            if getattr(self, name) is _BLANK:
                object.__setattr__(self, name, blank(len(self)))

    @property
    def bar_count(self) -> Ratio:
        """Counts mixed bars as so many of the largest size."""
        return self.steel_area / self.bar_area

    @property
    def in_rows(self) -> Mask:
        """Marks the sections that have bars between their two faces."""
        return self.circle | (self.bars.side_count > 0)

    @property
    def end_support(self) -> Mask:
        """Marks the supports that carry shear and no moment."""
        return (
            self.support
            & ~np.isnan(self.design_shear)
            & ~(self.design_moment > 0)
            & ~(self.service_moment > 0)
        )

    def undamaged(self) -> "Members":
        """Gives the members with sound steel and concrete, at their measured cover and strength."""
        exposed = self.cover < EXPOSED_COVER_MM
        cover = np.where(exposed, (self.drawn or self).cover, self.cover)
        return replace(self, damage=Damage.none(len(self)), cover=cover)

    @property
    def shape(self) -> Shape:
        return Shape(
            self.width, self.height, self.depth, self.flange_width, self.flange_thickness, circle=self.circle
        )

    def __len__(self) -> int:
        return len(self.width)
