"""Shear by AASHTO LRFD, 5.7.3, in SI units and with no prestress. Both editions take these rules."""

from collections.abc import Callable
from typing import Annotated

import numpy as np

from assessment.arrays import either
from assessment.codes.shear import resistance as shared
from assessment.codes.shear.resistance import Resistance
from assessment.codes.shear.web import (
    Web,
    as_counted,
    axial_stress_of,
    half_circle_depth,
    stirrup_strength_of,
)
from assessment.trace.equation import HOLDFAST, Clause, equation, unrecorded
from assessment.units import (
    STEEL_MODULUS,
    Array,
    Mask,
    Megapascals,
    Millimetres,
    NewtonMillimetres,
    Newtons,
    NewtonsPerMillimetre,
    Ratio,
    SquareMillimetres,
)

Degrees = Annotated[Array, "°"]

SHEAR = Clause("AASHTO LRFD, 5.7.3.3")
GENERAL = Clause("AASHTO LRFD, 5.7.3.4.2")
PHI = 0.9
AXIAL_PHI = 0.75


@equation("d_v", Clause("AASHTO LRFD, 5.7.2.8", checked=False))
def shear_depth(depth: Millimetres, height: Millimetres, circular: Mask) -> Millimetres:
    """Effective shear depth.

    The lever arm in bending is not taken, since it grows as the bars corrode.
    """
    return np.where(circular, 0.9 * depth, np.maximum(0.9 * depth, 0.72 * height))


@equation("f_yt", Clause("AASHTO LRFD, 5.7.2.7", checked=False))
def stirrup_yield(fy: Megapascals) -> Megapascals:
    """Yield strength that the stirrups may count on."""
    return np.minimum(fy, 520)


@equation("q_v,min", Clause("AASHTO LRFD, 5.7.2.5"))
def least_stirrups(fc: Megapascals, lightweight: Ratio, width: Millimetres) -> NewtonsPerMillimetre:
    """Strength of the minimum stirrups, for the web as built."""
    return 0.083 * lightweight * np.sqrt(fc) * width


@equation("ε_s", GENERAL)
def steel_strain(
    moment: NewtonMillimetres, shear: Newtons, axial: Newtons, lever: Millimetres, steel: SquareMillimetres
) -> Ratio:
    """Strain of the tension steel."""
    return np.clip(
        (np.maximum(moment / lever, shear) + 0.5 * axial + shear) / (STEEL_MODULUS * steel), 0, 0.006
    )


@equation("ε_s,t", Clause(GENERAL.source, checked=False))
def doubled_strain(strain: Ratio) -> Ratio:
    """Strain where the axial tension alone cracks the section."""
    return np.minimum(2 * strain, 0.006)


@equation("ε_s", HOLDFAST)
def yield_strain(fy: Megapascals) -> Ratio:
    """Strain of the tension steel, taken at yield since the load is not known."""
    return fy / STEEL_MODULUS


@equation("θ", GENERAL)
def strut_angle(strain: Ratio) -> Degrees:
    """Angle of the struts."""
    return 29 + 3500 * strain


@equation("cot θ", GENERAL)
def cotangent(angle: Degrees) -> Ratio:
    """Cotangent of that angle."""
    return 1 / np.tan(angle * np.pi / 180)


@equation("cot θ_a", Clause("AASHTO LRFD, 5.7.3.5", checked=False))
def support_cotangent(shear: Newtons, axial: Newtons, steel: SquareMillimetres) -> Ratio:
    """Cotangent of the struts' angle at an end support, where the moment is the least allowed."""
    return 1 / np.tan(
        (29 + 3500 * np.clip((2 * shear + 0.5 * axial) / (STEEL_MODULUS * steel), 0, 0.006)) * np.pi / 180
    )


@equation("β", GENERAL)
def beta_with_stirrups(strain: Ratio) -> Ratio:
    """Ability of the cracked concrete to carry shear, with at least the minimum stirrups."""
    return 4.8 / (1 + 750 * strain)


@equation("s_xe", GENERAL)
def crack_spacing(lever: Millimetres, aggregate: Millimetres) -> Millimetres:
    """Crack spacing parameter."""
    return np.clip(35 * lever / (aggregate + 16), 305, 2032)


@equation("β", GENERAL)
def beta_without_stirrups(strain: Ratio, spacing: Millimetres) -> Ratio:
    """Ability of the cracked concrete to carry shear, with less than the minimum stirrups."""
    return 4.8 / (1 + 750 * strain) * 1300 / (1000 + spacing)


@equation("V_c", SHEAR)
def concrete_shear(
    beta: Ratio, fc: Megapascals, lightweight: Ratio, width: Millimetres, lever: Millimetres
) -> Newtons:
    """Shear carried by the concrete."""
    return 0.083 * lightweight * beta * np.sqrt(fc) * width * lever


@equation("V_s", SHEAR)
def stirrup_shear(strength: NewtonsPerMillimetre, lever: Millimetres, cot_theta: Ratio) -> Newtons:
    """Shear carried by the stirrups."""
    return strength * lever * cot_theta


@equation("V_n", SHEAR)
def nominal_shear(
    concrete: Newtons, stirrups: Newtons, fc: Megapascals, width: Millimetres, lever: Millimetres
) -> Newtons:
    """Nominal shear resistance, up to crushing of the web."""
    return np.minimum(concrete + stirrups, 0.25 * fc * width * lever)


@equation("V_Rd", Clause("AASHTO LRFD, 5.5.4.2"))
def design_shear(nominal: Newtons) -> Newtons:
    """Design shear resistance."""
    return PHI * nominal


@equation("F_E", Clause("AASHTO LRFD, 5.7.3.5"))
def bar_force(shear: Newtons, stirrups: Newtons, cot_theta: Ratio, axial: Newtons) -> Newtons:
    """Force in the bars at an end support."""
    return (shear / PHI - 0.5 * np.minimum(stirrups, shear / PHI)) * cot_theta + (
        0.5 / AXIAL_PHI * np.maximum(axial, 0)
    )


Procedure = Callable[[Web, Millimetres, Mask], tuple[Ratio, Ratio, Ratio]]
"""From the web, its shear depth and whether it has the minimum stirrups: β, cot θ and cot θ at a support."""


def _at_strain(web: Web, lever: Millimetres, enough: Mask, strain: Ratio) -> tuple[Ratio, Ratio]:
    beta = either(
        enough,
        lambda: beta_with_stirrups(strain),
        lambda: beta_without_stirrups(strain, crack_spacing(lever, web.aggregate)),
    )
    return beta, cotangent(strut_angle(strain))


def _general(web: Web, lever: Millimetres, enough: Mask) -> tuple[Ratio, Ratio, Ratio]:
    with unrecorded():
        cracked = axial_stress_of(web) > 0.63 * web.lightweight * np.sqrt(web.fck)
    single = steel_strain(web.moment, web.shear, web.axial, lever, web.steel_area)
    strain = either(cracked, lambda: doubled_strain(single), lambda: single)
    beta, cot_theta = _at_strain(web, lever, enough, strain)
    at_support = either(
        web.at_support, lambda: support_cotangent(web.shear, web.axial, web.steel_area), lambda: cot_theta
    )
    return beta, cot_theta, at_support


def _yielding(web: Web, lever: Millimetres, enough: Mask) -> tuple[Ratio, Ratio, Ratio]:
    beta, cot_theta = _at_strain(web, lever, enough, yield_strain(web.built_fy))
    return beta, cot_theta, cot_theta


def _simplified(web: Web, _: Millimetres, enough: Mask) -> tuple[Ratio, Ratio, Ratio]:
    allowed = (web.axial <= 0) & (enough | (web.height < 400))
    return np.where(allowed, 2.0, np.nan), np.ones_like(web.depth), np.ones_like(web.depth)


@np.errstate(divide="ignore", invalid="ignore")
def _resistance(web: Web, procedure: Procedure) -> Resistance:
    web = as_counted(web, lambda: half_circle_depth(web.height, web.depth))
    depth = web.depth
    lever = shear_depth(depth, web.height, web.circular)
    fy = either(web.has_stirrups, lambda: stirrup_yield(web.stirrup_fy), lambda: web.stirrup_fy)
    strength = stirrup_strength_of(web, fy)
    enough = strength >= least_stirrups(web.reference_fck, web.lightweight, web.reference_width)
    beta, cot_theta, cot_support = procedure(web, lever, enough)
    concrete = concrete_shear(beta, web.fck, web.lightweight, web.width, lever)
    stirrups = stirrup_shear(strength, lever, cot_theta)
    in_web = nominal_shear(concrete, stirrups, web.fck, web.width, lever)
    nominal = shared.limited(
        web,
        in_web,
        lambda: shared.anchorage_shear(
            shared.force_left(web.anchored, web.axial, 0.5 / AXIAL_PHI), stirrups, cot_support
        ),
    )

    exempt = web.slab | (web.shear <= PHI * concrete / 2)
    heavy = web.shear / (PHI * web.width * lever) >= 0.125 * web.fck
    spacing = np.minimum(0.8 * lever, 600) / np.where(heavy, 2, 1)
    return Resistance(
        nominal=nominal,
        design=design_shear(nominal),
        concrete=concrete,
        stirrups=stirrups,
        cot_theta=cot_theta,
        lever=lever,
        bar_force=shared.at_design_shear(web, lambda: bar_force(web.shear, stirrups, cot_support, web.axial)),
        bar_resistance=web.anchored,
        notes=shared.detailing_notes(web, ~enough & ~exempt, spacing)
        | {shared.WEB_CRUSHES: in_web < concrete + stirrups, shared.ANCHORAGE_GOVERNS: nominal < in_web},
        clause=SHEAR,
    ).unless(web.blank)


def resistance(web: Web) -> Resistance:
    """The general procedure, under the web's design shear and moment."""
    return _resistance(web, _general)


def at_yield(web: Web) -> Resistance:
    """The general procedure where the load is not known, with the main bars at their yield strain."""
    return _resistance(web, _yielding)


def simplified(web: Web) -> Resistance:
    """The simplified procedure of 5.7.3.4.1, which is blank where the code does not allow it."""
    return _resistance(web, _simplified)
