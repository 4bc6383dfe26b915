"""One-way shear by ACI 318-19, 22.5, in SI units."""

import numpy as np

from assessment.arrays import either
from assessment.codes.shear import resistance as shared
from assessment.codes.shear.resistance import Resistance
from assessment.codes.shear.web import (
    Web,
    as_counted,
    axial_stress_of,
    steel_ratio,
    stirrup_strength_of,
)
from assessment.trace.equation import Clause, equation
from assessment.units import Megapascals, Millimetres, Newtons, NewtonsPerMillimetre, Ratio

SHEAR = Clause("ACI 318-19, 22.5")
PHI = 0.75


@equation("d_v", Clause("ACI 318-19, 22.5.2.2", checked=False))
def circle_depth(diameter: Millimetres) -> Millimetres:
    """Effective depth of a circle in shear."""
    return 0.8 * diameter


@equation("f_yt", Clause("ACI 318-19, 22.5.3.3"))
def stirrup_yield(fy: Megapascals) -> Megapascals:
    """Yield strength that the stirrups may count on."""
    return np.minimum(fy, 420)


@equation("q_v,min", Clause("ACI 318-19, 9.6.3.4"))
def least_stirrups(fc: Megapascals, width: Millimetres) -> NewtonsPerMillimetre:
    """Strength of the minimum stirrups, for the web as built."""
    return np.maximum(0.062 * np.sqrt(fc), 0.35) * width


@equation("v_c", Clause("ACI 318-19, Table 22.5.5.1 (a) and (b)"))
def stress_with_stirrups(fc: Megapascals, ratio: Ratio, lightweight: Ratio) -> Megapascals:
    """Shear stress on the concrete, with at least the minimum stirrups."""
    return np.maximum(0.17, 0.66 * np.cbrt(ratio)) * lightweight * np.sqrt(fc)


@equation("λ_s", Clause("ACI 318-19, 22.5.5.1.3", checked=False))
def size_factor(depth: Millimetres) -> Ratio:
    """Size effect factor."""
    return np.minimum(np.sqrt(2 / (1 + 0.004 * depth)), 1)


@equation("v_c", Clause("ACI 318-19, Table 22.5.5.1 (c) and 22.5.3.1", checked=False))
def stress_without_stirrups(fc: Megapascals, ratio: Ratio, lightweight: Ratio, size: Ratio) -> Megapascals:
    """Shear stress on the concrete, with less than the minimum stirrups."""
    return 0.66 * size * lightweight * np.cbrt(ratio) * np.minimum(np.sqrt(fc), 8.3)


@equation("V_c", Clause("ACI 318-19, 22.5.5.1"))
def concrete_shear(
    stress: Megapascals,
    axial_stress: Megapascals,
    fc: Megapascals,
    lightweight: Ratio,
    width: Millimetres,
    depth: Millimetres,
) -> Newtons:
    """Shear carried by the concrete."""
    return (
        np.clip(stress + np.minimum(-axial_stress / 6, 0.05 * fc), 0, 0.42 * lightweight * np.sqrt(fc))
        * width
        * depth
    )


@equation("V_s", Clause("ACI 318-19, 22.5.8.5.3 and 22.5.1.2"))
def stirrup_shear(
    strength: NewtonsPerMillimetre, fc: Megapascals, width: Millimetres, depth: Millimetres
) -> Newtons:
    """Shear carried by the stirrups, up to crushing of the web."""
    return np.minimum(strength, 0.66 * np.sqrt(fc) * width) * depth


@equation("V_n", Clause("ACI 318-19, 22.5.1.1"))
def nominal_shear(concrete: Newtons, stirrups: Newtons) -> Newtons:
    """Nominal shear resistance."""
    return concrete + stirrups


@equation("V_Rd", Clause("ACI 318-19, Table 21.2.1"))
def design_shear(nominal: Newtons) -> Newtons:
    """Design shear resistance."""
    return PHI * nominal


@equation("F_E", shared.BALANCE)
def bar_force(shear: Newtons, stirrups: Newtons, axial: Newtons) -> Newtons:
    """Force in the bars at an end support, across a crack at 45°."""
    return shear / PHI - 0.5 * np.minimum(stirrups, shear / PHI) + 0.5 / PHI * np.maximum(axial, 0)


def resistance(web: Web) -> Resistance:
    web = as_counted(web, lambda: circle_depth(web.height))
    depth = web.depth
    fy = either(web.has_stirrups, lambda: stirrup_yield(web.stirrup_fy), lambda: web.stirrup_fy)
    strength = stirrup_strength_of(web, fy)
    enough = strength >= least_stirrups(web.reference_fck, web.reference_width)
    materials = web.fck, steel_ratio(web.steel_area, web.width, depth), web.lightweight
    stress = either(
        enough,
        lambda: stress_with_stirrups(*materials),
        lambda: stress_without_stirrups(*materials, size_factor(depth)),
    )
    concrete = concrete_shear(stress, axial_stress_of(web), web.fck, web.lightweight, web.width, depth)
    stirrups = stirrup_shear(strength, web.fck, web.width, depth)
    in_web, cot_theta = nominal_shear(concrete, stirrups), np.ones_like(depth)
    nominal = shared.limited(
        web,
        in_web,
        lambda: shared.anchorage_shear(
            shared.force_left(web.anchored, web.axial, 0.5 / PHI), stirrups, cot_theta
        ),
    )

    root_force = np.sqrt(web.fck) * web.width * depth
    exempt = web.slab | (web.height <= 250) | (web.shear <= PHI * 0.083 * web.lightweight * root_force)
    # Only the stirrups that the load needs tighten the spacing.
    needed = np.fmin(stirrups, web.shear / PHI - concrete)
    spacing = np.minimum(depth / 2, 600) / np.where(needed > 0.33 * root_force, 2, 1)
    return Resistance(
        nominal=nominal,
        design=design_shear(nominal),
        concrete=concrete,
        stirrups=stirrups,
        cot_theta=cot_theta,
        lever=0.9 * depth,
        bar_force=shared.at_design_shear(web, lambda: bar_force(web.shear, stirrups, web.axial)),
        bar_resistance=web.anchored,
        notes=shared.detailing_notes(web, ~enough & ~exempt, spacing)
        | {shared.WEB_CRUSHES: stirrups < strength * depth, shared.ANCHORAGE_GOVERNS: nominal < in_web},
        clause=SHEAR,
    ).unless(web.blank)
