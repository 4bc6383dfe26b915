"""The cracked elastic section under service load: concrete carries no tension."""

from typing import NamedTuple

import numpy as np

from assessment.arrays import either
from assessment.roots import falling_root
from assessment.section.shape import Shape
from assessment.trace.equation import MECHANICS, equation
from assessment.units import (
    STEEL_MODULUS,
    CubicMillimetres,
    Mask,
    Megapascals,
    Millimetres,
    NewtonMillimetres,
    Newtons,
    QuarticMillimetres,
    Ratio,
    SquareMillimetres,
)


class Cracked(NamedTuple):
    neutral_axis: Millimetres
    """Zero where the whole section is in tension."""
    steel_stress: Megapascals


@equation("n", MECHANICS)
def modular_ratio(concrete_modulus: Megapascals) -> Ratio:
    """Modular ratio."""
    return STEEL_MODULUS / concrete_modulus


@equation("x", MECHANICS)
def rectangle_neutral_axis(
    width: Millimetres, depth: Millimetres, steel: SquareMillimetres, n: Ratio
) -> Millimetres:
    """Depth of the neutral axis."""
    return n * steel / width * (np.sqrt(1 + 2 * width * depth / (n * steel)) - 1)


@equation("f_s", MECHANICS)
def rectangle_stress(
    moment: NewtonMillimetres, steel: SquareMillimetres, depth: Millimetres, axis: Millimetres
) -> Megapascals:
    """Steel stress."""
    return moment / (steel * (depth - axis / 3))


@equation("M_t", MECHANICS)
def moment_about_steel(
    moment: NewtonMillimetres, axial: Newtons, depth: Millimetres, centroid: Millimetres
) -> NewtonMillimetres:
    """Moment about the tension bars; zero once the whole section is in tension."""
    return np.maximum(0, moment - axial * (depth - centroid))


@equation("S", MECHANICS)
def first_moment(
    axis: Millimetres, width: Millimetres, flange_width: Millimetres, flange: Millimetres
) -> CubicMillimetres:
    """First moment of the compressed concrete about the neutral axis."""
    return (flange_width * axis**2 - (flange_width - width) * np.maximum(axis - flange, 0) ** 2) / 2


@equation("I", MECHANICS)
def second_moment(
    axis: Millimetres, width: Millimetres, flange_width: Millimetres, flange: Millimetres
) -> QuarticMillimetres:
    """Second moment of the compressed concrete about the neutral axis."""
    return (flange_width * axis**3 - (flange_width - width) * np.maximum(axis - flange, 0) ** 3) / 3


def _moments(shape: Shape, axis: Millimetres) -> tuple[CubicMillimetres, QuarticMillimetres]:
    sizes = shape.width, shape.flange_width, shape.flange_thickness
    return first_moment(axis, *sizes), second_moment(axis, *sizes)


@equation("x", MECHANICS, solves="The root, between 0 and d, of M_t (n A_s (d − x) − S) = N (I + S (d − x))")
def neutral_axis(
    shape: Shape, steel: SquareMillimetres, n: Ratio, moment: NewtonMillimetres, axial: Newtons
) -> Millimetres:
    """Depth of the neutral axis."""
    # With no load at all, any moment gives the axis of pure bending.
    moment = np.where((moment == 0) & (axial == 0), 1.0, moment)

    sizes, pure_bending = (shape.width, shape.flange_width, shape.flange_thickness), not np.any(axial)

    def imbalance(axis: Millimetres) -> NewtonMillimetres:
        first, below = first_moment(axis, *sizes), shape.depth - axis
        bending = moment * (n * steel * below - first)
        return bending if pure_bending else bending - axial * (second_moment(axis, *sizes) + first * below)

    axis = falling_root(imbalance, np.zeros_like(shape.depth), shape.depth)
    return np.where(np.isnan(moment + steel + n), np.nan, np.where((moment == 0) & (axial > 0), 0, axis))


@equation("f_s", MECHANICS)
def general_stress(
    moment: NewtonMillimetres,
    axial: Newtons,
    steel: SquareMillimetres,
    depth: Millimetres,
    axis: Millimetres,
    first: CubicMillimetres,
    second: QuarticMillimetres,
) -> Megapascals:
    """Steel stress; zero if the bars are in compression."""
    return np.maximum(0, np.where(axis == 0, axial, axial + moment / (depth - axis + second / first)) / steel)


@equation("f_s", MECHANICS)
def tie_stress(
    axial: Newtons,
    moment: NewtonMillimetres,
    steel: SquareMillimetres,
    depth: Millimetres,
    height: Millimetres,
) -> Megapascals:
    """Steel stress in a tie, whose two faces share any moment as a couple."""
    return np.where(moment > 0, axial + 2 * moment / np.maximum(2 * depth - height, depth / 2), axial) / steel


def cracked_section(
    shape: Shape, steel: SquareMillimetres, n: Ratio, moment: NewtonMillimetres, axial: Newtons
) -> Cracked:
    """Axial force is positive in tension, and acts at the gross centroid. Only the tension bars count."""
    general = shape.flanged | (axial != 0)
    about_steel = either(
        axial != 0, lambda: moment_about_steel(moment, axial, shape.depth, shape.centroid()), lambda: moment
    )
    axis = either(
        general,
        lambda: neutral_axis(shape, steel, n, about_steel, axial),
        lambda: rectangle_neutral_axis(shape.width, shape.depth, steel, n),
    )
    with np.errstate(invalid="ignore"):
        stress = either(
            general,
            lambda: general_stress(about_steel, axial, steel, shape.depth, axis, *_moments(shape, axis)),
            lambda: rectangle_stress(moment, steel, shape.depth, axis),
        )
    return Cracked(axis, stress)


@equation("β_s", MECHANICS)
def strain_gradient(in_tension: Mask, height: Millimetres, depth: Millimetres, axis: Millimetres) -> Ratio:
    """Strain at the face over strain at the bars."""
    return np.where(in_tension, 1.0, (height - axis) / np.maximum(depth - axis, 1))


@equation("I_g", MECHANICS)
def gross_inertia(
    width: Millimetres,
    height: Millimetres,
    flange_width: Millimetres,
    flange: Millimetres,
    centroid: Millimetres,
) -> QuarticMillimetres:
    """Second moment of the uncracked section."""
    return (
        width * (centroid**3 + (height - centroid) ** 3)
        + (flange_width - width) * (centroid**3 - (centroid - flange) ** 3)
    ) / 3


@equation("f_t", MECHANICS)
def face_tension(
    moment: NewtonMillimetres,
    axial: Newtons,
    height: Millimetres,
    centroid: Millimetres,
    inertia: QuarticMillimetres,
    area: SquareMillimetres,
) -> Megapascals:
    """Stress at the tension face of the uncracked section."""
    return moment * (height - centroid) / inertia + axial / area


def gross_tension(shape: Shape, moment: NewtonMillimetres, axial: Newtons) -> Megapascals:
    centroid = shape.centroid()
    inertia = gross_inertia(shape.width, shape.height, shape.flange_width, shape.flange_thickness, centroid)
    return face_tension(moment, axial, shape.height, centroid, inertia, shape.area)
