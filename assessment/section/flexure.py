"""Ultimate moment of a section by strain compatibility, with a rectangular stress block."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from assessment.arrays import either
from assessment.roots import falling_root_near
from assessment.section.shape import Shape
from assessment.trace.equation import MECHANICS, equation, stage, unrecorded
from assessment.units import (
    STEEL_MODULUS,
    Megapascals,
    Millimetres,
    NewtonMillimetres,
    Newtons,
    Ratio,
    SquareMillimetres,
)

_LEAST_EMBEDMENT_MM = 5.0


class Block(NamedTuple):
    stress: Megapascals
    depth_ratio: Ratio
    ultimate_strain: Ratio


@equation("a", MECHANICS)
def block_depth(axis: Millimetres, depth_ratio: Ratio, height: Millimetres) -> Millimetres:
    """Depth of the stress block."""
    return np.minimum(depth_ratio * axis, height)


@equation("F_c", MECHANICS)
def web_force(stress: Megapascals, width: Millimetres, block: Millimetres) -> Newtons:
    """Compression in the web."""
    return stress * width * block


@equation("F_f", MECHANICS)
def flange_force(
    stress: Megapascals,
    width: Millimetres,
    flange_width: Millimetres,
    flange: Millimetres,
    block: Millimetres,
) -> Newtons:
    """Compression in the flange's overhangs."""
    return stress * (flange_width - width) * np.minimum(block, flange)


@equation("ε_t", MECHANICS)
def steel_strain(ultimate_strain: Ratio, depth: Millimetres, axis: Millimetres) -> Ratio:
    """Strain of the tension bars."""
    return ultimate_strain * (depth - axis) / axis


@equation("F_s", MECHANICS)
def tension_force(area: SquareMillimetres, strain: Ratio, limit: Megapascals) -> Newtons:
    """Force in the tension bars."""
    return area * np.clip(STEEL_MODULUS * strain, -limit, limit)


@equation("σ_s2", MECHANICS)
def opposite_stress(
    ultimate_strain: Ratio,
    height: Millimetres,
    depth: Millimetres,
    axis: Millimetres,
    limit: Megapascals,
    raised: Millimetres | float = 0,
) -> Megapascals:
    """Compressive stress in the bars of the opposite face."""
    return np.clip(
        STEEL_MODULUS
        * ultimate_strain
        * (axis - np.where(raised > 0, height - depth - raised, height - depth))
        / axis,
        -limit,
        limit,
    )


@equation("σ_s2,r", MECHANICS)
def raised_stress(under_cover: Megapascals, nearer: Megapascals) -> Megapascals:
    """Compressive stress in those bars, with no credit for lying nearer the face."""
    return np.minimum(nearer, np.maximum(under_cover, 0))


@equation("F_s2", MECHANICS)
def opposite_force(area: SquareMillimetres, stress: Megapascals, concrete: Megapascals) -> Newtons:
    """Compression in those bars, less the concrete that they displace."""
    return area * (stress - np.clip(stress, 0, concrete))


@equation("N_n", MECHANICS)
def net_force(tension: Newtons, web: Newtons, flange: Newtons, opposite: Newtons) -> Newtons:
    """Equilibrium: the forces add up to the axial force."""
    return tension - web - flange - opposite


@equation("M_n", MECHANICS)
def section_moment(
    tension: Newtons,
    web: Newtons,
    flange: Newtons,
    opposite: Newtons,
    block: Millimetres,
    flange_thickness: Millimetres,
    height: Millimetres,
    depth: Millimetres,
    centroid: Millimetres,
    raised: Millimetres | float = 0,
) -> NewtonMillimetres:
    """Moment of the forces about the centroid."""
    return np.maximum(
        0,
        tension * (depth - centroid)
        + web * (centroid - block / 2)
        + flange * (centroid - np.minimum(block, flange_thickness) / 2)
        + opposite * (centroid - np.where(raised > 0, height - depth - raised, height - depth)),
    )


@equation("M_n,b", MECHANICS)
def bared_moment(
    moment: NewtonMillimetres, concrete: Newtons, opposite: Newtons, block: Millimetres, bars: Millimetres
) -> NewtonMillimetres:
    """Moment without the couple that bared bars would make by pulling against the concrete below them."""
    return moment + np.clip(-opposite, 0, concrete) * np.maximum(block / 2 - bars, 0)


class Forces(NamedTuple):
    tension: Newtons
    web: Newtons
    flange: Newtons
    opposite: Newtons
    block: Millimetres
    strain: Ratio

    def net(self) -> Newtons:
        return net_force(*self[:4])


@dataclass(frozen=True)
class Section:
    shape: Shape
    block: Block
    tension_area: SquareMillimetres
    opposite_area: SquareMillimetres
    """At the other face, as far from it as the tension bars are from theirs."""
    steel_limit: Megapascals
    raised: Millimetres | float = 0
    """How much nearer to the face the opposite bars are, where it has spalled or the main bars lie deep."""

    def _opposite_stress(self, axis: Millimetres) -> Megapascals:
        """Bars that lie nearer the face count there only in tension, since in compression it would help."""
        section = self.block.ultimate_strain, self.shape.height, self.shape.depth, axis, self.steel_limit
        stress = opposite_stress(*section)

        def where_they_lie() -> Megapascals:
            # A bar that a spall has bared still stretches with the concrete that is left beside it.
            deepest = self.shape.height - self.shape.depth - _LEAST_EMBEDMENT_MM
            with stage(None, "t"):
                nearer = opposite_stress(*section, np.minimum(self.raised, deepest))
            return raised_stress(stress, nearer)

        return either(np.asarray(self.raised) > 0, where_they_lie, lambda: stress)

    def forces(self, axis: Millimetres) -> Forces:
        shape, (stress, ratio, ultimate) = self.shape, self.block
        block = block_depth(axis, ratio, shape.solid_height)
        strain = steel_strain(ultimate, shape.depth, axis)
        nothing = np.zeros_like(axis)
        return Forces(
            tension_force(self.tension_area, strain, self.steel_limit),
            web_force(stress, shape.width, block),
            either(
                shape.flanged,
                lambda: flange_force(stress, shape.width, shape.flange_width, shape.flange_thickness, block),
                lambda: nothing,
            ),
            either(
                self.opposite_area > 0,
                lambda: opposite_force(self.opposite_area, self._opposite_stress(axis), stress),
                lambda: nothing,
            ),
            block,
            strain,
        )

    def axis_at_yield(self, axial: Newtons) -> Millimetres:
        """Guesses the neutral axis. It is right for most beams, whose bars yield and are all at one face."""
        shape, (stress, ratio, _) = self.shape, self.block
        area = ((self.tension_area - self.opposite_area) * self.steel_limit - axial) / stress
        overhangs = (shape.flange_width - shape.width) * shape.flange_thickness
        axis = np.maximum(area / shape.flange_width, (area - overhangs) / shape.width) / ratio
        return np.where(self.opposite_area > 0, np.maximum(axis, shape.height - shape.depth), axis)

    def moment(self, forces: Forces) -> NewtonMillimetres:
        shape = self.shape
        moment = section_moment(
            *forces[:5],
            shape.flange_thickness,
            shape.height,
            shape.depth,
            shape.centroid(),
            np.where(forces.opposite < 0, self.raised, 0),
        )
        bars = shape.height - shape.depth - self.raised
        return either(
            (forces.opposite < 0) & (bars < _LEAST_EMBEDMENT_MM) & (moment > 0),
            lambda: bared_moment(moment, forces.web + forces.flange, forces.opposite, forces.block, bars),
            lambda: moment,
        )


@equation("c_u", MECHANICS, solves="The depth at which the forces below balance the axial force")
def ultimate_axis(section: Section, axial: Callable[[Ratio], Newtons]) -> Millimetres:
    """Neutral axis at failure."""

    def imbalance(axis: Millimetres) -> Newtons:
        forces = section.forces(axis)
        return forces.net() - axial(forces.strain)

    height, (stress, depth_ratio, _) = section.shape.height, section.block
    with unrecorded():
        guess = section.axis_at_yield(axial(np.ones_like(height)))
    slope = stress * depth_ratio * section.shape.width
    return falling_root_near(imbalance, 1e-9 * height, 16 * height, guess, slope)


def at_failure(section: Section, axial: Callable[[Ratio], Newtons]) -> Forces:
    """The forces when the concrete crushes.

    `axial` gives the nominal axial force (tension positive) for a steel strain, since a code's strength
    factor, which turns the design force into the nominal one, can depend on that strain.
    """
    return section.forces(ultimate_axis(section, axial))
