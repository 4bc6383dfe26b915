"""States of equilibrium along a section's loading path.

A `position` on the path drives the analysis. Up to 1 it is the top strain over the peak strain. Beyond, it is
1 plus the softened depth over the height. Curvature snaps back, and in deep sections so does the top strain,
but the softened depth only grows, and at each depth just one curvature is in equilibrium.
"""

from typing import NamedTuple

import numpy as np

from assessment.roots import Residual, Rows, find_roots
from assessment.section.curvature.forces import net_compression, resultants
from assessment.section.curvature.sections import Sections
from assessment.units import Array, Millimetres, NewtonMillimetres, PerMillimetre, Ratio

TOLERANCE = 1e-6
"""The force left out of balance, over the yield force of the bars plus the axial force."""
_EDGE = 1e-9


class State(NamedTuple):
    position: Array
    curvature: PerMillimetre
    moment: NewtonMillimetres
    top_strain: Ratio
    steel_strain: Ratio
    """Of the main bars; tension is positive."""

    @classmethod
    def blank(cls, *shape: int) -> "State":
        return cls(*np.full((len(cls._fields), *shape), np.nan))

    def take(self, index: int | Rows | tuple) -> "State":
        return State(*(values[index] for values in self))

    def put(self, index: Rows | tuple, new: "State") -> None:
        for values, new_values in zip(self, new, strict=True):
            values[index] = new_values


def _pivot(sections: Sections, position: Array) -> tuple[Ratio, Millimetres]:
    """The strain that a position fixes, and the depth at which it does."""
    return np.minimum(position, 1) * sections.peak_strain, np.maximum(position - 1, 0) * sections.height


def _imbalance(sections: Sections, top_strain: Ratio, curvature: PerMillimetre) -> Ratio:
    scale = sections.steel_area * sections.fy + np.abs(sections.axial)
    return (net_compression(sections, top_strain, curvature) + sections.axial) / np.where(
        scale > 0, scale, np.nan
    )


def _state(sections: Sections, position: Array, curvature: PerMillimetre) -> State:
    strain, depth = _pivot(sections, position)
    top_strain = strain + curvature * depth
    force, about_top = resultants(sections, top_strain, curvature)
    moment = force * sections.centroid - about_top
    return State(position, curvature, moment, top_strain, curvature * sections.depth - top_strain)


def state_at(sections: Sections, position: Array, tolerance: float = TOLERANCE) -> State:
    """Equilibrium at a position; NaN where there is none."""
    strain, depth = _pivot(sections, position)
    unit = sections.peak_strain / sections.height

    # The unknown maps every curvature into (0, 1), and the concrete's force is close to linear in it.
    def curvature_of(unknown: Array, rows: Rows) -> Array:
        return unit[rows] * (1 / unknown - 1)

    def residual_of(rows: Rows) -> Residual:
        some = sections[rows]

        def residual(unknown: Array) -> Array:
            curvature = curvature_of(unknown, rows)
            return _imbalance(some, strain[rows] + curvature * depth[rows], curvature)

        return residual

    edge = np.full(len(sections), _EDGE)
    return _state(
        sections, position, curvature_of(find_roots(residual_of, edge, 1 - edge, tolerance), slice(None))
    )


def states_at(sections: Sections, positions: Array, tolerance: float = TOLERANCE) -> State:
    """Equilibrium at several rows of positions, which have a column for each section."""
    repeated = sections[np.tile(np.arange(len(sections)), len(positions))]
    return State(
        *(values.reshape(positions.shape) for values in state_at(repeated, positions.ravel(), tolerance))
    )


def state_at_steel_strain(
    sections: Sections, steel_strain: Ratio, low: Array, high: Array, tolerance: float = TOLERANCE
) -> State:
    """Equilibrium with the main bars at a strain, between two positions. A NaN `low` is the path's start."""

    def profile(some: Sections, position: Array, target: Ratio) -> tuple[Ratio, PerMillimetre]:
        strain, depth = _pivot(some, position)
        curvature = (strain + target) / (some.depth - depth)
        return strain + curvature * depth, curvature

    def residual_of(rows: Rows) -> Residual:
        some, target = sections[rows], steel_strain[rows]
        return lambda position: _imbalance(some, *profile(some, position, target))

    # Only under axial tension can the top fibre start in tension.
    start = np.where(sections.axial > 0, -steel_strain / sections.peak_strain, 0)
    position = find_roots(residual_of, np.where(np.isnan(low), start, low), high, tolerance)
    return _state(sections, position, profile(sections, position, steel_strain)[1])


def unbent_state(sections: Sections) -> State:
    """Under the axial force alone, at no curvature."""
    flat = np.zeros(len(sections))

    def residual_of(rows: Rows) -> Residual:
        some = sections[rows]
        return lambda position: _imbalance(some, position * some.peak_strain, flat[rows])

    low = np.where(sections.axial > 0, -sections.yield_strain / sections.peak_strain, 0)
    return _state(sections, find_roots(residual_of, low, flat + 1, TOLERANCE), flat)
