"""Shear by EN 1992-1-1:2023, 8.2, with no credit for a short span or for struts flatter than cot θ = 2.5."""

from dataclasses import replace

import numpy as np

from assessment.arrays import either
from assessment.codes.shear.resistance import Resistance
from assessment.codes.shear.truss import STEEL_FACTOR, Concrete, Truss
from assessment.codes.shear.web import Web, steel_ratio
from assessment.trace.equation import HOLDFAST, Clause, equation
from assessment.units import Megapascals, Millimetres, NewtonMillimetres, Newtons, Ratio

GENERAL = Clause("EN 1992-1-1:2023, 8.2.1")
PLAIN = Clause("EN 1992-1-1:2023, 8.2.2")
TRUSS = Clause("EN 1992-1-1:2023, 8.2.3")
FACTORS = (1.4, 1.5, STEEL_FACTOR)
"""Partial factors for shear without stirrups, for concrete and for steel."""


@equation("f_ck,v", Clause("EN 1992-1-1:2023, 5.1.3", checked=False))
def credited_strength(fck: Megapascals) -> Megapascals:
    """Concrete strength, at most that of the code's highest class."""
    return np.minimum(fck, 100)


@equation("d_dg", GENERAL)
def roughness(aggregate: Millimetres, fck: Megapascals, lightweight: Ratio) -> Millimetres:
    """Roughness of the crack, which passes through lightweight aggregate."""
    return np.where(lightweight < 1, 16, np.minimum(16 + aggregate * np.minimum(60 / fck, 1) ** 2, 40))


@equation("k_vp", PLAIN)
def axial_factor(axial: Newtons, shear: Newtons, moment: NewtonMillimetres, depth: Millimetres) -> Ratio:
    """Effect of the axial force."""
    return np.maximum(1 + axial * depth / (3 * np.maximum(moment, shear * depth)), 0.1)


@equation("τ_Rd,c", Clause(PLAIN.source, checked=False))
def concrete_stress(
    ratio: Ratio, fck: Megapascals, roughness: Millimetres, depth: Millimetres, axial: Ratio, factor: float
) -> Megapascals:
    """Shear stress resisted without stirrups."""
    return 0.66 / factor * np.cbrt(100 * ratio * fck * roughness / (axial * depth))


@equation("τ_Rdc,min", Clause(GENERAL.source, checked=False))
def least_stress(
    fck: Megapascals,
    fy: Megapascals,
    roughness: Millimetres,
    depth: Millimetres,
    factor: float,
    steel_factor: float,
) -> Megapascals:
    """Least shear stress resisted, with the yield strength of the bars as built."""
    return 11 / factor * np.sqrt(fck * roughness / (fy / steel_factor * depth))


@equation("V_Rd,c", PLAIN)
def concrete_shear(
    stress: Megapascals, least: Megapascals, width: Millimetres, lever: Millimetres
) -> Newtons:
    """Shear resistance without stirrups."""
    return np.maximum(stress, least) * width * lever


@equation("σ_Rd,max", Clause(TRUSS.source, checked=False))
def strut_stress(fck: Megapascals, factor: float) -> Megapascals:
    """Strength of the struts."""
    return 0.5 * np.minimum(np.cbrt(40 / fck), 1) * fck / factor


@equation("σ_lRd,max", HOLDFAST)
def lightweight_struts(stress: Megapascals, lightweight: Ratio) -> Megapascals:
    """Strength of struts of lightweight concrete, reduced as in the 2004 edition."""
    return 0.85 * lightweight * stress


@equation("cot θ_min", TRUSS)
def flattest_in_tension(axial: Newtons, shear: Newtons) -> Ratio:
    """Flattest strut under axial tension."""
    return np.maximum(2.5 - 0.1 * axial / shear, 1)


def concrete(web: Web, lever: Millimetres, factored: bool) -> Concrete:
    shear_factor, concrete_factor, steel_factor = FACTORS if factored else (1.0, 1.0, 1.0)
    fck = either(web.fck > 100, lambda: credited_strength(web.fck), lambda: web.fck)
    rough = roughness(web.aggregate, web.reference_fck, web.lightweight)
    axial = either(
        web.axial == 0,
        lambda: np.ones_like(fck),
        lambda: axial_factor(web.axial, web.shear, web.moment, web.depth),
    )
    ratio = steel_ratio(web.steel_area, web.width, web.depth)
    stress = concrete_stress(ratio, fck, rough, web.depth, axial, shear_factor)
    least = least_stress(fck, web.built_fy, rough, web.depth, shear_factor, steel_factor)
    struts = strut_stress(fck, concrete_factor)
    return Concrete(
        concrete_shear(stress, least, web.width, lever),
        either(web.lightweight < 1, lambda: lightweight_struts(struts, web.lightweight), lambda: struts),
        either(
            web.axial > 0, lambda: flattest_in_tension(web.axial, web.shear), lambda: np.full_like(fck, 2.5)
        ),
    )


STEPS = Truss(concrete, clause=Clause("EN 1992-1-1:2023, 8.2"), truss=TRUSS, support=TRUSS, axial_share=0.5)
resistance = STEPS.resistance


def under_great_moment(web: Web) -> Resistance:
    """What an axial compression adds to the concrete's share falls to nothing as the moment grows."""
    return resistance(replace(web, axial=np.maximum(web.axial, 0)))
