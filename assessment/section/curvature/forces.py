"""The resultants of a plane strain profile. Compression is positive, and concrete takes no tension."""

from collections.abc import Callable
from functools import reduce
from itertools import pairwise

import numpy as np

from assessment.section.curvature.materials import (
    crushing_depth,
    mc90_half_strength_strain,
    mc90_stress,
    rising_stress,
    steel_stress,
)
from assessment.section.curvature.sections import Sections, Softening
from assessment.units import Array, Millimetres, NewtonMillimetres, Newtons, PerMillimetre, Ratio

LEAST_CURVATURE = 1e-18
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_NODES, _WEIGHTS = (_NODES[:, None] + 1) / 2, _WEIGHTS[:, None] / 2
_CRUSHING_BAND = 1e-3
"""The zone lets go over this last share of the crushing depth: at a jump there would be no equilibrium."""
_MC90_BANDS = (0, 1, 2, 5, 17, 65, np.inf)
"""Edges of the bands of integration past the peak, in units of the strain that halves the stress."""
_AT_ONCE = 8192
"""Sections whose intermediate arrays stay in the processor's cache."""

Block = list[Array]
"""The integral over depth of stress over fc and then, if it is asked for, its first moment about the top."""


def _within(values: Array, low: float, high: Array | float) -> Array:
    """`np.clip` without its overhead, which counts in the solver's last few rows."""
    return np.minimum(np.maximum(values, low), high)


def _integrate(
    stress: Callable[[Array], Array], upper: Millimetres, lower: Millimetres, moment: bool
) -> Block:
    thickness = lower - upper
    depths = upper + _NODES * thickness
    parts = _WEIGHTS * stress(depths)
    force = parts.sum(axis=0) * thickness
    return [force, (parts * depths).sum(axis=0) * thickness] if moment else [force]


def _sliding_block(
    sections: Sections, curvature: Array, softened: Array, bottom: Array, moment: bool
) -> Block:
    """Equation 14, floored at zero and integrated exactly from the top down to `bottom`.

    At a height z above the foot of the softened zone it reads
    stress / fc = 1 - loss (crushing ln(1 + z / margin) - z).
    """
    crushing = crushing_depth(sections)
    intact = _within((1 - softened / crushing) / _CRUSHING_BAND, 0, 1)
    softened = np.minimum(softened, (1 - _CRUSHING_BAND) * crushing)
    margin = crushing - softened
    loss = sections.modulus * curvature / sections.fc

    # Newton's method on the logarithm climbs to the height of zero stress from below, so it cannot overshoot.
    # That height need not be exact, as the stress around it is nil.
    at_top, reach = np.log(crushing / margin), 1 / loss
    logarithm = np.minimum(reach / np.maximum(softened, 1e-9), at_top)
    height = margin * np.expm1(logarithm)
    for _ in range(2):
        step = (reach - crushing * logarithm + height) / np.maximum(softened - height, 1e-9)
        logarithm = np.minimum(logarithm + step, at_top)
        height = margin * np.expm1(logarithm)

    def up_to(z: Array, log: Array) -> Block:
        force = z - loss * (crushing * ((margin + z) * log - z) - z * z / 2)
        if not moment:
            return [force]
        lost_moment = crushing * ((z * z - margin * margin) * log - z * (z / 2 - margin)) / 2 - z * z * z / 3
        return [force, force * softened - (z * z / 2 - loss * lost_moment)]

    block = up_to(height, logarithm)
    if (softened > bottom).any():
        cut = _within(softened - bottom, 0, height)
        block = [
            whole - below for whole, below in zip(block, up_to(cut, np.log1p(cut / margin)), strict=True)
        ]
    return [intact * integral for integral in block]


def _block(
    sections: Sections, top_strain: Ratio, curvature: PerMillimetre, bottom: Millimetres, moment: bool
) -> Block:
    """The concrete of a strip of unit width that reaches from the top down to `bottom`."""
    ratio = sections.modulus * sections.peak_strain / sections.fc
    top, gradient = top_strain / sections.peak_strain, curvature / sections.peak_strain

    def depth_of(relative_strain: Array | float) -> Array:
        return _within((top - relative_strain) / gradient, 0, bottom)

    def rising(depth: Array) -> Array:
        return rising_stress(_within(top - gradient * depth, 0, 1), ratio)

    def falling(depth: Array) -> Array:
        return mc90_stress(np.maximum(top - gradient * depth, 1), ratio)

    blocks = [_integrate(rising, depth_of(1), depth_of(0), moment)]
    if sections.softening is Softening.MC90:
        unit = mc90_half_strength_strain(ratio) - 1
        edges = [depth_of(1 + band * unit) for band in _MC90_BANDS]
        blocks += [_integrate(falling, upper, lower, moment) for lower, upper in pairwise(edges)]
    elif (top > 1).any():
        softened = _within((top - 1) / gradient, 0, sections.height)
        blocks.append(_sliding_block(sections, curvature, softened, bottom, moment))
    return [reduce(np.add, integrals) for integrals in zip(*blocks, strict=True)]


def _sums(sections: Sections, top_strain: Ratio, curvature: PerMillimetre, moment: bool) -> Block:
    if len(sections) > _AT_ONCE:
        pieces = (slice(start, start + _AT_ONCE) for start in range(0, len(sections), _AT_ONCE))
        found = [_sums(sections[rows], top_strain[rows], curvature[rows], moment) for rows in pieces]
        return [np.concatenate(parts) for parts in zip(*found, strict=True)]
    curvature = np.maximum(curvature, LEAST_CURVATURE)
    block = _block(sections, top_strain, curvature, sections.height, moment)
    sums = [sections.width * sections.fc * integral for integral in block]
    if sections.overhang.any():
        # Unless the compression reaches below it, the flange has the web's stresses.
        rows = np.flatnonzero(
            (sections.overhang != 0) & ~(top_strain < curvature * sections.flange_thickness)
        )
        if rows.size:
            deep = sections[rows]
            flange = _block(deep, top_strain[rows], curvature[rows], deep.flange_thickness, moment)
            for integral, of_flange in zip(block, flange, strict=True):
                integral[rows] = of_flange
        for total, integral in zip(sums, block, strict=True):
            total += sections.overhang * sections.fc * integral
    for area, depth in (
        (sections.steel_area, sections.depth),
        (sections.compression_area, sections.compression_depth),
    ):
        if area.any():
            bars = area * steel_stress(sections, top_strain - curvature * depth)
            sums[0] += bars
            if moment:
                sums[1] += bars * depth
    return sums


def net_compression(sections: Sections, top_strain: Ratio, curvature: PerMillimetre) -> Newtons:
    """All that the search for equilibrium needs."""
    return _sums(sections, top_strain, curvature, moment=False)[0]


def resultants(
    sections: Sections, top_strain: Ratio, curvature: PerMillimetre
) -> tuple[Newtons, NewtonMillimetres]:
    """The net compression, and its first moment about the top face."""
    force, moment = _sums(sections, top_strain, curvature, moment=True)
    return force, moment
