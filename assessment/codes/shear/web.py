"""The web that resists shear, and the steps that every code takes to read it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from assessment.arrays import either
from assessment.trace.equation import HOLDFAST, MECHANICS, Clause, equation
from assessment.units import (
    Mask,
    Megapascals,
    Millimetres,
    NewtonMillimetres,
    Newtons,
    NewtonsPerMillimetre,
    Ratio,
    SquareMillimetres,
)

ASSUMED_AGGREGATE = 16.0


@dataclass(frozen=True, kw_only=True)
class Web:
    """One section as it is today, in N, mm and MPa. A blank is NaN.

    A code asks for fewer stirrups in a narrower or weaker web, and credits a higher compressive stress. Those
    rules read the values as built, so that damage can never earn anything.
    """

    width: Millimetres
    height: Millimetres
    """Less what the compression face has lost. A circle's width and height both start as its diameter."""
    depth: Millimetres
    """Effective depth. In a circle, the depth of the furthest bar."""
    fck: Megapascals
    steel_area: SquareMillimetres
    """Of the bars in tension. In a circle, of all the bars."""
    built_fy: Megapascals
    """Of the main bars."""
    built_width: Millimetres
    built_depth: Millimetres
    built_fck: Megapascals
    built_area: SquareMillimetres
    """Of the whole section, over which the axial force spreads."""
    stirrup_area: SquareMillimetres
    """Of all the legs of one stirrup; a hoop has two. Zero where there are none."""
    stirrup_spacing: Millimetres
    stirrup_fy: Megapascals
    stirrup_lean: Ratio
    """Cotangent of their angle to the axis, from 0 to 1. Only the Eurocodes credit it."""
    axial: Newtons
    """Tension is positive."""
    shear: Newtons
    moment: NewtonMillimetres
    """The design shear and moment are magnitudes that act together."""
    anchored: Newtons
    """What the bars can hold at an end support, with no safety factor. Infinite at any other section."""
    lightweight: Ratio
    """The code's own factor on the tensile strength."""
    aggregate: Millimetres
    slab: Mask
    """A slab, wall or footing needs no minimum stirrups."""
    circular: Mask

    @classmethod
    def of(cls, **given: Any) -> Self:
        """Take numbers or arrays. By default the web is a sound beam with no stirrups or axial force."""
        width, height = given.get("built_width", given["width"]), given["height"]
        values = {
            "built_width": width,
            "built_depth": given["depth"],
            "built_fck": given["fck"],
            "built_area": np.where(given.get("circular", False), np.pi / 4, 1) * width * height,
            **dict.fromkeys(("stirrup_area", "stirrup_lean", "axial"), 0.0),
            **dict.fromkeys(("built_fy", "stirrup_spacing", "stirrup_fy", "shear", "moment"), np.nan),
            "anchored": np.inf,
            "lightweight": 1.0,
            "aggregate": ASSUMED_AGGREGATE,
            "slab": False,
            "circular": False,
            **given,
        }
        shape = np.broadcast_shapes((1,), *map(np.shape, values.values()))
        arrays = {
            name: np.asanyarray(value, bool if name in ("slab", "circular") else float)
            for name, value in values.items()
        }
        # An array that already fits is kept, so that the sheet still knows its symbol.
        return cls(**{name: a if a.shape == shape else np.full(shape, a) for name, a in arrays.items()})

    @property
    def blank(self) -> Mask:
        """Rows that lack a value which every code needs."""
        section = self.width + self.height + self.depth + self.fck + self.lightweight
        built = self.built_width + self.built_depth + self.built_fck + self.built_area
        detail = self.stirrup_area + self.stirrup_spacing + self.stirrup_fy + self.stirrup_lean
        stirrups = np.where(self.stirrup_area == 0, 0, detail)
        return np.isnan(section + built + stirrups + self.axial + self.anchored)

    @property
    def at_support(self) -> Mask:
        return np.isfinite(self.anchored)

    @property
    def has_stirrups(self) -> Mask:
        return self.stirrup_area > 0

    @property
    def reference_width(self) -> Millimetres:
        """The width that sets the minimum stirrups."""
        return either(self.width > self.built_width, lambda: self.width, lambda: self.built_width)

    @property
    def reference_fck(self) -> Megapascals:
        """The strength that sets the minimum stirrups."""
        return either(self.fck > self.built_fck, lambda: self.fck, lambda: self.built_fck)


@equation("A_sl", HOLDFAST)
def half_of_bars(steel_area: SquareMillimetres) -> SquareMillimetres:
    """Bars on the tension side of a circle."""
    return steel_area / 2


@equation("d_e", Clause("Centroid of half the circle of bars"))
def half_circle_depth(height: Millimetres, depth: Millimetres) -> Millimetres:
    """Effective depth of a circle in shear."""
    return height / 2 + (2 * depth - height) / np.pi


@equation("F_a", MECHANICS)
def held_force(anchored: Newtons, steel_area: SquareMillimetres, fy: Megapascals) -> Newtons:
    """Force that the bars can hold at the support."""
    return np.minimum(anchored, steel_area * fy)


@equation("A_sl,a", HOLDFAST)
def developed_area(anchored: Newtons, fy: Megapascals) -> SquareMillimetres:
    """Tension steel, cut in proportion to its lack of anchorage."""
    return anchored / fy


def as_counted(web: Web, circle_depth: Callable[[], Millimetres]) -> Web:
    """The web with only the main steel that counts in shear, and with the code's depth for a circle."""
    depth = either(web.circular, circle_depth, lambda: web.depth)
    built_depth = either(web.circular, lambda: web.built_depth * depth / web.depth, lambda: web.built_depth)
    steel = either(web.circular, lambda: half_of_bars(web.steel_area), lambda: web.steel_area)
    held = either(web.at_support, lambda: held_force(web.anchored, steel, web.built_fy), lambda: web.anchored)
    developed = either(web.at_support, lambda: developed_area(held, web.built_fy), lambda: steel)
    return replace(web, depth=depth, built_depth=built_depth, steel_area=developed, anchored=held)


@equation("ρ_l", MECHANICS)
def steel_ratio(steel_area: SquareMillimetres, width: Millimetres, depth: Millimetres) -> Ratio:
    """Ratio of the tension steel."""
    return steel_area / (width * depth)


@equation("σ_N", MECHANICS)
def axial_stress(
    axial: Newtons,
    area: SquareMillimetres,
    width: Millimetres,
    depth: Millimetres,
    built_width: Millimetres,
    built_depth: Millimetres,
) -> Megapascals:
    """Mean axial stress, with tension positive.

    Lost concrete raises a tension, but not a compression, which would add to the resistance.
    """
    return np.where(axial > 0, axial / area * (built_width * built_depth) / (width * depth), axial / area)


def axial_stress_of(web: Web) -> Megapascals:
    return either(
        web.axial == 0,
        lambda: np.zeros_like(web.axial),
        lambda: axial_stress(
            web.axial, web.built_area, web.width, web.depth, web.built_width, web.built_depth
        ),
    )


@equation("q_v", HOLDFAST)
def stirrup_strength(
    area: SquareMillimetres, fy: Megapascals, spacing: Millimetres, depth: Millimetres
) -> NewtonsPerMillimetre:
    """Strength of the stirrups along the member, or none if a crack at 45° can pass between two."""
    return np.where(spacing <= depth, area * fy / spacing, 0)


def stirrup_strength_of(web: Web, fy: Megapascals) -> NewtonsPerMillimetre:
    return either(
        web.has_stirrups,
        lambda: stirrup_strength(web.stirrup_area, fy, web.stirrup_spacing, web.depth),
        lambda: np.zeros_like(web.depth),
    )
