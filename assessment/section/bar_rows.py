"""Ultimate moment of a section whose bars lie in many rows: a circle, or a rectangle with side bars."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from assessment.arrays import either
from assessment.roots import falling_root
from assessment.section.flexure import Block, block_depth, flange_force, steel_strain, web_force
from assessment.section.shape import Shape
from assessment.trace.equation import MECHANICS, equation, is_recording, stage
from assessment.units import (
    STEEL_MODULUS,
    Array,
    Megapascals,
    Millimetres,
    NewtonMillimetres,
    Newtons,
    Ratio,
    SquareMillimetres,
)

MOST_ROWS = 24
"""More bars than fit these rows are lumped into them, which moves a resistance by under a thousandth."""


class BarRows(NamedTuple):
    """Each is by row and section, from the tension face up. A section with fewer rows has empty ones."""

    bars: Array
    depth: Millimetres


def ring(bars: Array, centre: Millimetres, radius: Millimetres, turned: Array) -> BarRows:
    """Spaces bars evenly round a circle, with one at the tension face or, if `turned`, two beside it."""
    places = np.clip(np.nan_to_num(bars), 1, 2 * MOST_ROWS)
    steps = np.arange(int(places.max(initial=1)) // 2 + 1)[:, None] + np.where(turned, 0.5, 0)
    on_axis, beyond = (steps == 0) | (2 * steps == places), 2 * steps > places
    return BarRows(
        np.where(beyond, 0, np.where(on_axis, 1, 2)) * bars / places,
        centre + radius * np.cos(2 * np.pi * steps / places),
    )


def between_faces(main: Array, side: Array, opposite: Array, depth: Millimetres, top: Millimetres) -> BarRows:
    """Spaces pairs of side bars evenly between the bars of the two faces."""
    pairs = np.clip(np.ceil(side / 2), 1, MOST_ROWS)
    steps = np.arange(1, int(pairs.max(initial=1)) + 1)[:, None]
    return BarRows(
        np.vstack([main, np.where(steps <= pairs, side / pairs, 0), opposite]),
        np.vstack([depth, depth - (depth - top) * np.minimum(steps / (pairs + 1), 1), top]),
    )


@equation("θ", MECHANICS)
def segment_angle(block: Millimetres, diameter: Millimetres) -> Ratio:
    """Half the angle of the compressed segment, in radians."""
    return np.arccos(1 - 2 * block / diameter)


@equation("F_c", MECHANICS)
def segment_force(stress: Megapascals, diameter: Millimetres, angle: Ratio) -> Newtons:
    """Compression in the segment."""
    return stress * diameter**2 / 4 * (angle - np.sin(angle) * np.cos(angle))


@equation("M_c", MECHANICS)
def segment_moment(
    stress: Megapascals, diameter: Millimetres, angle: Ratio, force: Newtons, centroid: Millimetres
) -> NewtonMillimetres:
    """Moment of that compression about the axial force."""
    return stress * diameter**3 / 12 * np.sin(angle) ** 3 + force * (centroid - diameter / 2)


@equation("M_c", MECHANICS)
def block_moment(
    web: Newtons, flange: Newtons, block: Millimetres, flange_thickness: Millimetres, centroid: Millimetres
) -> NewtonMillimetres:
    """Moment of the concrete's compression about the axial force."""
    return web * (centroid - block / 2) + flange * (centroid - np.minimum(block, flange_thickness) / 2)


@equation("σ_s", MECHANICS)
def row_stress(
    ultimate_strain: Ratio, depth: Millimetres, axis: Millimetres, limit: Megapascals
) -> Megapascals:
    """Stress in a row of bars at this depth, with tension positive."""
    return np.clip(STEEL_MODULUS * ultimate_strain * (np.maximum(depth, 5) - axis) / axis, -limit, limit)


@equation("F_s", MECHANICS)
def row_force(
    bars: Ratio, bar_area: SquareMillimetres, stress: Megapascals, concrete: Megapascals
) -> Newtons:
    """Force in that row, less any concrete that it displaces."""
    return bars * bar_area * (stress + np.clip(-stress, 0, concrete))


@equation("N_n", MECHANICS, solves="The rows' forces, less the concrete's")
def net_force(net: Newtons) -> Newtons:
    """Equilibrium: the forces add up to the axial force."""
    return net


@equation("M_n", MECHANICS, solves="M_c, plus each row's force times its depth below y_g")
def total_moment(moment: NewtonMillimetres) -> NewtonMillimetres:
    """Moment of the forces about the centroid."""
    return np.maximum(moment, 0)


@dataclass(frozen=True)
class RowSection:
    """The sections are all circles, or none."""

    shape: Shape
    block: Block
    rows: BarRows
    bar_area: SquareMillimetres
    steel_limit: Megapascals

    def _concrete(self, axis: Millimetres) -> tuple[Newtons, NewtonMillimetres]:
        shape, stress, centroid = self.shape, self.block.stress, self.shape.centroid()
        block = block_depth(axis, self.block.depth_ratio, shape.solid_height)
        if np.any(shape.circle):
            angle = segment_angle(block, shape.solid_height)
            force = segment_force(stress, shape.solid_height, angle)
            return force, segment_moment(stress, shape.solid_height, angle, force, centroid)
        web = web_force(stress, shape.width, block)
        flange = either(
            shape.flanged,
            lambda: flange_force(stress, shape.width, shape.flange_width, shape.flange_thickness, block),
            lambda: np.zeros_like(axis),
        )
        return web + flange, block_moment(web, flange, block, shape.flange_thickness, centroid)

    def _bars(self, axis: Millimetres, rows: BarRows) -> Newtons:
        stress = row_stress(self.block.ultimate_strain, rows.depth, axis, self.steel_limit)
        return row_force(rows.bars, self.bar_area, stress, self.block.stress)

    def _row_by_row(self, axis: Millimetres) -> Newtons:
        """Gives the same forces as `_bars`, as one step of the calculation sheet each."""
        forces = np.zeros(self.rows.bars.shape)
        for number in np.flatnonzero(self.rows.bars.any(axis=1)):
            with stage(None, str(number + 1)):
                forces[number] = self._bars(axis, BarRows(self.rows.bars[number], self.rows.depth[number]))
        return forces

    def strain(self, axis: Millimetres) -> Ratio:
        return steel_strain(self.block.ultimate_strain, self.rows.depth[0], axis)

    def imbalance(self, axis: Millimetres, axial: Callable[[Ratio], Newtons]) -> Newtons:
        return self._bars(axis, self.rows).sum(axis=0) - self._concrete(axis)[0] - axial(self.strain(axis))

    def at_failure(self, axial: Callable[[Ratio], Newtons]) -> tuple[NewtonMillimetres, Ratio]:
        """Gives the moment, and the strain of the furthest bars. `axial` is the force for such a strain."""
        axis = ultimate_axis(self, axial)
        concrete, moment = self._concrete(axis)
        bars = self._row_by_row(axis) if is_recording() else self._bars(axis, self.rows)
        net_force(bars.sum(axis=0) - concrete)  # lets a checker confirm the root
        levers = self.rows.depth - self.shape.centroid()
        return total_moment(moment + (bars * levers).sum(axis=0)), self.strain(axis)


@equation("c_u", MECHANICS, solves="The depth at which the forces below balance the axial force")
def ultimate_axis(section: RowSection, axial: Callable[[Ratio], Newtons]) -> Millimetres:
    """Neutral axis at failure."""
    height = section.shape.height
    return falling_root(lambda axis: section.imbalance(axis, axial), 1e-9 * height, 16 * height)
