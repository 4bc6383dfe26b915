"""Curvature ductility of members, from the few points that it needs.

A schedule gives only strengths, so the concrete's modulus and peak strain follow from fc, and the bars do not
harden. Compression bars are left out, which lowers the ductility.
"""

from typing import NamedTuple

import numpy as np

from assessment.section.curvature.analysis import Curve, analyse, cracked_curve
from assessment.section.curvature.path import COARSE, Path, first_yield, follow
from assessment.section.curvature.sections import Sections
from assessment.section.curvature.states import state_at_steel_strain
from assessment.section.curvature.stiffening import assumed_tensile_strength, stiffened, uncracked
from assessment.trace.equation import MECHANICS, Clause, equation
from assessment.units import (
    Array,
    Mask,
    Megapascals,
    Millimetres,
    Newtons,
    PerMillimetre,
    Ratio,
    SquareMillimetres,
)

FANTILLI = Clause("Fantilli, Ferretti, Iori & Vallini (2002), eqs. 6, 7, 14 and 16")
CHART_POINTS = 91
BATCH = 32_768
"""Sections solved together: enough to spread the solver's overhead, in bounded memory."""


class Ductility(NamedTuple):
    """NaN where a section has not converged: it has no steel left, or cannot carry its axial force."""

    yield_curvature: PerMillimetre
    ultimate_curvature: PerMillimetre
    ratio: Ratio
    converged: Mask


def member_sections(*member: Array) -> Sections:
    width, height, depth, flange_width, flange_thickness, steel_area, fc, fy, rupture_strain, axial = member
    return Sections.of(
        width=width,
        height=height,
        depth=depth,
        overhang=flange_width - width,
        flange_thickness=flange_thickness,
        steel_area=steel_area,
        fc=fc,
        fy=fy,
        rupture_strain=rupture_strain,
        axial=axial,
    )


def _yield(sections: Sections, path: Path) -> PerMillimetre:
    ones = np.ones(len(sections))
    curvature = state_at_steel_strain(
        sections, sections.yield_strain, np.nan * ones, ones, COARSE.tolerance
    ).curvature
    rows = np.flatnonzero(np.isnan(curvature))
    late, path = sections[rows], path.of(rows)
    notional = (path.ultimate.top_strain + late.yield_strain) / late.depth
    yielding = first_yield(late, path, COARSE.tolerance).curvature
    curvature[rows] = np.where(np.isnan(yielding), notional, yielding)
    return curvature


def _curvatures(*member: Array) -> tuple[PerMillimetre, PerMillimetre]:
    """At first yield and ultimate, from one pass along each section's path."""
    sections, shape = member_sections(*member), np.broadcast(*member).shape
    at_yield, ultimate = np.empty(len(sections)), np.empty(len(sections))
    for start in range(0, len(sections), BATCH):
        rows = slice(start, start + BATCH)
        some = sections[rows]
        path = follow(some, COARSE)
        at_yield[rows], ultimate[rows] = _yield(some, path), path.ultimate.curvature
    return at_yield.reshape(shape), ultimate.reshape(shape)


@equation(
    "κ_y",
    FANTILLI,
    solves="the curvature at which the bars yield; if they never do, that which would take them to yield",
)
def yield_curvature(
    width: Millimetres,
    height: Millimetres,
    depth: Millimetres,
    flange_width: Millimetres,
    flange_thickness: Millimetres,
    steel_area: SquareMillimetres,
    fc: Megapascals,
    fy: Megapascals,
    rupture_strain: Ratio,
    axial: Newtons,
) -> PerMillimetre:
    """Curvature at first yield."""
    member = (width, height, depth, flange_width, flange_thickness, steel_area, fc, fy, rupture_strain, axial)
    return _curvatures(*member)[0]


@equation(
    "κ_u",
    FANTILLI,
    solves="the largest curvature before the bars rupture or the moment falls to 95 % of its peak",
)
def ultimate_curvature(
    width: Millimetres,
    height: Millimetres,
    depth: Millimetres,
    flange_width: Millimetres,
    flange_thickness: Millimetres,
    steel_area: SquareMillimetres,
    fc: Megapascals,
    fy: Megapascals,
    rupture_strain: Ratio,
    axial: Newtons,
) -> PerMillimetre:
    """Ultimate curvature."""
    member = (width, height, depth, flange_width, flange_thickness, steel_area, fc, fy, rupture_strain, axial)
    return _curvatures(*member)[1]


@equation("μ_κ", MECHANICS)
def ductility_ratio(ultimate_curvature: PerMillimetre, yield_curvature: PerMillimetre) -> Ratio:
    """Curvature ductility."""
    return ultimate_curvature / yield_curvature


def ductility(
    width: Millimetres,
    height: Millimetres,
    depth: Millimetres,
    flange_width: Millimetres,
    flange_thickness: Millimetres,
    steel_area: SquareMillimetres,
    fc: Megapascals,
    fy: Megapascals,
    rupture_strain: Ratio,
    axial: Newtons,
) -> Ductility:
    """With no flange, give the web's width and no thickness. Axial tension is positive."""
    member = (width, height, depth, flange_width, flange_thickness, steel_area, fc, fy, rupture_strain, axial)
    # One section may be on a calculation sheet, where each curvature is a step.
    alone = np.broadcast(*member).size == 1
    at_yield, ultimate = (
        (yield_curvature(*member), ultimate_curvature(*member)) if alone else _curvatures(*member)
    )
    converged = ~np.isnan(at_yield + ultimate)
    # In place, because the calculation sheet knows each result by its identity.
    at_yield[~converged] = ultimate[~converged] = np.nan
    return Ductility(at_yield, ultimate, ductility_ratio(ultimate, at_yield), converged)


def member_curve(
    width: Millimetres,
    height: Millimetres,
    depth: Millimetres,
    flange_width: Millimetres,
    flange_thickness: Millimetres,
    steel_area: SquareMillimetres,
    fc: Megapascals,
    fy: Megapascals,
    rupture_strain: Ratio,
    axial: Newtons,
) -> Curve:
    """Points for a chart, tension stiffening included, along a last axis added to the arguments' shape."""
    member = (width, height, depth, flange_width, flange_thickness, steel_area, fc, fy, rupture_strain, axial)
    sections = member_sections(*member)
    response = analyse(sections)
    elastic = uncracked(sections, assumed_tensile_strength(sections.fc))
    curve = stiffened(cracked_curve(sections, response, CHART_POINTS), response, elastic)
    return Curve(*(values.reshape(*np.broadcast(*member).shape, CHART_POINTS) for values in curve))
