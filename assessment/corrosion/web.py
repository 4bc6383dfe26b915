"""What corrosion leaves of the stirrups, and of the web that they enclose."""

import numpy as np

from assessment.arrays import either
from assessment.corrosion.bar_capacity import DU_YIELD
from assessment.trace.equation import HOLDFAST, Clause, equation
from assessment.units import Array, Megapascals, Millimetres, Percent, SquareMillimetres

HIGGINS = Clause("Higgins et al., effective width of a web with corroded stirrups", checked=False)

CRACKING_LOSS = 10.0
"""Beyond this loss from the stirrups, in percent, the cover over them is taken to have cracked away."""


@equation("w_v", HOLDFAST)
def stirrup_loss(penetration: Millimetres, stirrup_diameter: Millimetres) -> Percent:
    """Loss from stirrups that were not measured, at the penetration of the main bars."""
    return 100 * (1 - np.maximum(0, 1 - 2 * penetration / stirrup_diameter) ** 2)


@equation("A_v,c", HOLDFAST)
def corroded_stirrup_area(area: SquareMillimetres, loss: Percent) -> SquareMillimetres:
    """Stirrup area left at the least section."""
    return area * (1 - loss / 100)


@equation("f_yt,corr", DU_YIELD)
def corroded_stirrup_yield(fy: Megapascals, loss: Percent) -> Megapascals:
    """Yield strength of the corroded stirrups."""
    return fy * (1 - 0.005 * loss)


@equation("Δb_rust", HIGGINS)
def cracked_side(cover: Millimetres, spacing: Millimetres) -> Millimetres:
    """Mean width that each side loses to cracks along its stirrups."""
    return np.where(spacing <= 5.5 * cover, cover - spacing / 11, 2.75 * cover**2 / spacing)


@equation("Δb_spall", HOLDFAST)
def spalled_side(cover: Millimetres, spall_depth: Millimetres) -> Millimetres:
    """Width that a spalled side loses, which is at least its whole cover."""
    return np.maximum(cover, spall_depth)


@equation("b_w,eff", HOLDFAST)
def width_left(width: Millimetres, sides: Array, spalled: Millimetres, cracked: Millimetres) -> Millimetres:
    """Effective width of the web, in which each side loses its cover once.

    A trace of a vanished web is kept so that results stay finite.
    """
    return np.maximum(width - sides * spalled - (2 - sides) * cracked, 0.001)


def effective_width(
    built_width: Millimetres,
    cover: Millimetres,
    stirrup_spacing: Millimetres,
    stirrup_loss: Percent,
    spalled_sides: Array,
    spall_depth: Millimetres,
) -> Millimetres:
    """The width that resists shear, with none, one or both of its sides spalled.

    `cover` is to the main bars, so it includes the stirrup. A web without stirrups has a loss of zero.
    """
    nothing = np.zeros_like(built_width)
    rusted = either(
        stirrup_loss > CRACKING_LOSS, lambda: cracked_side(cover, stirrup_spacing), lambda: nothing
    )
    cracked = either(np.isnan(stirrup_loss), lambda: nothing + np.nan, lambda: rusted)
    spalled = either(spalled_sides == 0, lambda: nothing, lambda: spalled_side(cover, spall_depth))
    return either(
        (cracked == 0) & (spalled_sides == 0),
        lambda: built_width,
        lambda: width_left(built_width, spalled_sides, spalled, cracked),
    )
