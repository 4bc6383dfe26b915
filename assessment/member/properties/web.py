"""A member's web as a design code's shear rules take it, with its corroded stirrups and lost concrete."""

import numpy as np

from assessment.arrays import either
from assessment.codes.base import Code
from assessment.codes.shear import Web
from assessment.codes.shear.web import half_of_bars
from assessment.corrosion.web import corroded_stirrup_area, corroded_stirrup_yield, effective_width
from assessment.member.properties.members import Members
from assessment.member.properties.remaining import spalled_shape, stirrup_loss
from assessment.member.properties.resistance import bar_stress
from assessment.trace.equation import HOLDFAST, equation
from assessment.units import Mask, Megapascals, Millimetres, Newtons, Percent, SquareMillimetres


@equation("F_a,max", HOLDFAST)
def anchored_force(steel: SquareMillimetres, stress: Megapascals) -> Newtons:
    """Force that the bars can reach at the support, with no safety factor."""
    return steel * stress


@equation("d_w", HOLDFAST)
def depth_in_concrete(depth: Millimetres, solid_height: Millimetres) -> Millimetres:
    """Depth of the web, where the tension face has spalled past its bars."""
    return np.minimum(depth, solid_height)


def tension_steel(m: Members, steel: SquareMillimetres) -> SquareMillimetres:
    return either(m.circle, lambda: half_of_bars(steel), lambda: steel)


def web_of(
    m: Members,
    code: Code,
    mass_loss: Percent,
    steel: SquareMillimetres,
    required: Millimetres,
    held: Mask | bool = False,
) -> Web:
    """`required` is the length that develops the bars' whole strength. A blank moment counts as none.

    The anchorage limits the shear at end supports, and at any other sections that are marked as `held`.
    """
    drawn, shape, spalling, stirrups = m.drawn or m, spalled_shape(m), m.damage.spalling, m.stirrups
    nothing, present = np.zeros(len(m)), stirrups.area > 0
    loss = either(present, lambda: stirrup_loss(m, mass_loss), lambda: nothing)
    # A circle has already lost its spalled sides from its diameter.
    sides = np.where(m.circle, 0, spalling.side_count)
    whole = either(m.circle, lambda: shape.width, lambda: m.width)
    width = effective_width(
        whole, m.face_cover, stirrups.spacing, loss, sides, spalling.sides / np.maximum(sides, 1)
    )
    bared = shape.solid_height < shape.depth
    depth = either(bared, lambda: depth_in_concrete(shape.depth, shape.solid_height), lambda: shape.depth)
    return Web.of(
        width=width,
        height=either(bared, lambda: shape.height - (shape.depth - depth), lambda: shape.height),
        depth=depth,
        fck=m.fck,
        steel_area=steel,
        built_fy=m.fy,
        built_width=m.width,
        built_depth=drawn.depth,
        built_fck=m.specified_fck,
        built_area=m.shape.area,
        stirrup_area=either(
            loss > 0, lambda: corroded_stirrup_area(stirrups.area, loss), lambda: stirrups.area
        ),
        stirrup_spacing=stirrups.spacing,
        stirrup_fy=either(loss > 0, lambda: corroded_stirrup_yield(stirrups.fy, loss), lambda: stirrups.fy),
        axial=either(np.isnan(m.design_axial), lambda: nothing, lambda: m.design_axial),
        shear=m.design_shear,
        moment=either(np.isnan(m.design_moment), lambda: nothing, lambda: m.design_moment),
        anchored=either(
            m.end_support | held,
            lambda: anchored_force(tension_steel(m, steel), bar_stress(m, code, mass_loss, required)[0]),
            lambda: nothing + np.inf,
        ),
        lightweight=code.lightweight_factor(m),
        slab=m.strip,
        circular=m.circle,
    )
