"""Plain concrete prisms under axial and eccentric compression."""

from typing import NamedTuple

import numpy as np

from assessment.roots import Residual, Rows, find_roots
from assessment.section.curvature.forces import resultants
from assessment.section.curvature.materials import SLIDING_ANGLE, rising_stress
from assessment.section.curvature.sections import Sections
from assessment.units import Array, Megapascals, Millimetres, Newtons, PerMillimetre, Ratio

TOP_STRAINS = np.concatenate([np.linspace(0.025, 1, 40), np.geomspace(1, 4, 121)[1:]])
"""Over the peak strain."""


class LoadCurve(NamedTuple):
    """A row for each of `TOP_STRAINS` and a column for each prism; NaN where there is no equilibrium."""

    curvature: PerMillimetre
    load: Newtons


def zero_stress_strain(
    fc: Megapascals, modulus: Megapascals, peak_strain: Ratio, length: Millimetres, sliding_rate: Array
) -> Ratio:
    """The mean strain at which eq. 4's line reaches no stress. Under the peak strain, it snaps back."""
    return peak_strain - fc / modulus + np.cos(SLIDING_ANGLE) / (sliding_rate * length)


def axial_stress(
    strain: Ratio, fc: Megapascals, modulus: Megapascals, peak_strain: Ratio, final_strain: Ratio
) -> Megapascals:
    """At an imposed mean strain, given `zero_stress_strain`. A prism that snaps back fails at its peak."""
    rising = rising_stress(np.minimum(strain / peak_strain, 1), modulus * peak_strain / fc)
    span = final_strain - peak_strain
    falling = np.maximum(final_strain - strain, 0) / np.where(span > 0, span, np.inf)
    return fc * np.where(strain <= peak_strain, rising, falling)


def eccentric_curve(prisms: Sections, eccentricity: Millimetres) -> LoadCurve:
    """Load against curvature, driven by the strain of the more compressed face."""
    index = np.tile(np.arange(len(prisms)), TOP_STRAINS.size)
    repeated, relative = prisms[index], np.repeat(TOP_STRAINS, len(prisms))
    top_strain, load_depth = relative * repeated.peak_strain, repeated.centroid - eccentricity[index]

    def residual_of(rows: Rows) -> Residual:
        some = repeated[rows]

        def residual(neutral_depth: Array) -> Array:
            force, about_top = resultants(some, top_strain[rows], top_strain[rows] / neutral_depth)
            return (about_top / force - load_depth[rows]) / some.height

        return residual

    # At the deepest neutral axis nearly the whole section has softened, or its strain is nearly uniform.
    deepest = 0.999 * repeated.height / np.maximum(1 - 1 / relative, 1e-3)
    curvature = top_strain / find_roots(residual_of, 1e-3 * load_depth, deepest, 1e-8)
    load = resultants(repeated, top_strain, curvature)[0]
    return LoadCurve(curvature.reshape(TOP_STRAINS.size, -1), load.reshape(TOP_STRAINS.size, -1))
