"""One-way shear by KDS 14 20 22:2022, with its simple concrete term."""

import numpy as np

from assessment.arrays import either
from assessment.codes.shear import resistance as shared
from assessment.codes.shear.resistance import Resistance
from assessment.codes.shear.web import Web, as_counted, axial_stress_of, stirrup_strength_of
from assessment.trace.equation import Clause, equation, unrecorded
from assessment.units import Megapascals, Millimetres, NewtonMillimetres, Newtons, NewtonsPerMillimetre, Ratio

SHEAR = Clause("KDS 14 20 22, 4.1")
CONCRETE = Clause("KDS 14 20 22, 4.2.1")
STIRRUPS = Clause("KDS 14 20 22, 4.3")
SUPPORT = Clause("KDS 14 20 52, 4.4")
PHI = 0.75


@equation("d_v", CONCRETE)
def circle_depth(diameter: Millimetres) -> Millimetres:
    """Effective depth of a circle in shear."""
    return 0.8 * diameter


@equation("f_yt", STIRRUPS)
def stirrup_yield(fy: Megapascals) -> Megapascals:
    """Yield strength that the stirrups may count on."""
    return np.minimum(fy, 500)


@equation("q_v,min", STIRRUPS)
def least_stirrups(fck: Megapascals, width: Millimetres) -> NewtonsPerMillimetre:
    """Strength of the minimum stirrups, for the web as built."""
    return np.maximum(0.0625 * np.sqrt(fck), 0.35) * width


@equation("v_c", CONCRETE)
def concrete_stress(
    fck: Megapascals, lightweight: Ratio, strength: NewtonsPerMillimetre, least: NewtonsPerMillimetre
) -> Megapascals:
    """Shear stress on the concrete."""
    return lightweight * np.where(strength >= least, np.sqrt(fck), np.minimum(np.sqrt(fck), 8.4)) / 6


@equation("V_c", CONCRETE)
def concrete_shear(
    stress: Megapascals, axial_stress: Megapascals, width: Millimetres, depth: Millimetres
) -> Newtons:
    """Shear carried by the concrete."""
    return (
        np.where(axial_stress > 0, np.maximum(1 - axial_stress / 3.5, 0), 1 - axial_stress / 14)
        * stress
        * width
        * depth
    )


@equation("V_c", Clause("KDS 14 20 22, eq. 4.2-3"))
def detailed_concrete_shear(
    fck: Megapascals,
    lightweight: Ratio,
    ratio: Ratio,
    shear: Newtons,
    moment: NewtonMillimetres,
    width: Millimetres,
    depth: Millimetres,
) -> Newtons:
    """Shear carried by the concrete with no axial force, by the detailed term that a verdict does not use."""
    return (width * depth) * np.minimum(
        0.16 * lightweight * np.minimum(np.sqrt(fck), 8.4)
        + 17.6 * ratio * shear * depth / np.maximum(moment, shear * depth),
        0.29 * lightweight * np.minimum(np.sqrt(fck), 8.4),
    )


@equation("v_s,max", STIRRUPS)
def crushing_stress(fck: Megapascals) -> Megapascals:
    """Greatest shear stress from stirrups, held at its peak beyond 125 MPa."""
    return np.where(fck < 125, 0.2 * (1 - fck / 250) * fck, 12.5)


@equation("V_s", STIRRUPS)
def stirrup_shear(
    strength: NewtonsPerMillimetre, crushing: Megapascals, width: Millimetres, depth: Millimetres
) -> Newtons:
    """Shear carried by the stirrups, up to crushing of the web."""
    return np.minimum(strength, crushing * width) * depth


@equation("V_n", SHEAR)
def nominal_shear(concrete: Newtons, stirrups: Newtons) -> Newtons:
    """Nominal shear resistance."""
    return concrete + stirrups


@equation("φV_n", Clause("KDS 14 20 10, 4.2.3"))
def design_shear(nominal: Newtons) -> Newtons:
    """Design shear resistance of the web."""
    return PHI * nominal


@equation("V_a", SUPPORT)
def anchorage_shear(force: Newtons, stirrups: Newtons) -> Newtons:
    """Design shear at which the bars reach their anchored force."""
    return np.minimum(force + 0.5 * PHI * stirrups, 2 * force)


@equation("F_E", SUPPORT)
def bar_force(shear: Newtons, stirrups: Newtons, axial: Newtons) -> Newtons:
    """Force in the bars at an end support, with half of any axial tension."""
    return shear - 0.5 * np.minimum(PHI * stirrups, shear) + 0.5 * np.maximum(axial, 0)


def resistance(web: Web) -> Resistance:
    web = as_counted(web, lambda: circle_depth(web.height))
    depth = web.depth
    fy = either(web.has_stirrups, lambda: stirrup_yield(web.stirrup_fy), lambda: web.stirrup_fy)
    strength, least = stirrup_strength_of(web, fy), least_stirrups(web.reference_fck, web.reference_width)
    stress = concrete_stress(web.fck, web.lightweight, strength, least)
    concrete = concrete_shear(stress, axial_stress_of(web), web.width, depth)
    stirrups = stirrup_shear(strength, crushing_stress(web.fck), web.width, depth)
    nominal = nominal_shear(concrete, stirrups)
    in_web = design_shear(nominal)
    design = shared.limited(
        web, in_web, lambda: anchorage_shear(shared.force_left(web.anchored, web.axial, 0.5), stirrups)
    )
    with unrecorded():
        force = shared.force_left(web.anchored, web.axial, 0.5)
        nominal = shared.limited(web, nominal, lambda: shared.anchorage_shear(force, stirrups, np.ones(1)))

    exempt = web.slab | (web.height <= 250) | (web.shear <= PHI * concrete / 2)
    # Only the stirrups that the load needs tighten the spacing.
    needed = np.fmin(stirrups, web.shear / PHI - concrete)
    heavy = needed > web.lightweight * np.sqrt(web.fck) * web.width * depth / 3
    spacing = np.minimum(depth / 2, 600) / np.where(heavy, 2, 1)
    return Resistance(
        nominal=nominal,
        design=design,
        concrete=concrete,
        stirrups=stirrups,
        cot_theta=np.ones_like(depth),
        lever=0.9 * depth,
        bar_force=shared.at_design_shear(web, lambda: bar_force(web.shear, stirrups, web.axial)),
        bar_resistance=web.anchored,
        notes=shared.detailing_notes(web, (strength < least) & ~exempt, spacing)
        | {shared.WEB_CRUSHES: stirrups < strength * depth, shared.ANCHORAGE_GOVERNS: design < in_web},
        clause=SHEAR,
    ).unless(web.blank)
