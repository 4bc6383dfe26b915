"""Shear by EN 1992-1-1:2004, 6.2, with its recommended values."""

import numpy as np

from assessment.arrays import either
from assessment.codes.shear.truss import Concrete, Truss
from assessment.codes.shear.web import Web, axial_stress_of, steel_ratio
from assessment.trace.equation import Clause, equation
from assessment.units import Megapascals, Millimetres, Newtons, Ratio

PLAIN = Clause("EN 1992-1-1:2004, 6.2.2")
TRUSS = Clause("EN 1992-1-1:2004, 6.2.3")
LIGHTWEIGHT = Clause("EN 1992-1-1:2004, 11.6", checked=False)
CONCRETE_FACTOR = 1.5


@equation("f_ck,v", Clause("EN 1992-1-1:2004, 3.1.2", checked=False))
def credited_strength(fck: Megapascals) -> Megapascals:
    """Concrete strength, at most that of the code's highest class."""
    return np.minimum(fck, 90)


@equation("f_cd", Clause("EN 1992-1-1:2004, 3.1.6"))
def design_strength(fck: Megapascals, factor: float) -> Megapascals:
    """Design strength of the concrete."""
    return fck / factor


@equation("k_d", PLAIN)
def size_factor(depth: Millimetres) -> Ratio:
    """Size effect factor."""
    return np.minimum(1 + np.sqrt(200 / depth), 2)


@equation("v_Rd,c", PLAIN)
def concrete_stress(size: Ratio, ratio: Ratio, fck: Megapascals, factor: float) -> Megapascals:
    """Shear stress resisted without stirrups."""
    return np.maximum(
        0.18 / factor * size * np.cbrt(100 * np.minimum(ratio, 0.02) * fck), 0.035 * size**1.5 * np.sqrt(fck)
    )


@equation("v_lRd,c", LIGHTWEIGHT)
def lightweight_stress(stress: Megapascals, lightweight: Ratio) -> Megapascals:
    """Shear stress resisted by lightweight concrete, by the greater of the code's two reductions."""
    return 0.8 * lightweight * stress


@equation("ν", PLAIN)
def cracked_share(fck: Megapascals) -> Ratio:
    """Strength reduction for concrete cracked in shear."""
    return 0.6 * (1 - fck / 250)


@equation("ν", LIGHTWEIGHT)
def lightweight_share(fck: Megapascals, lightweight: Ratio) -> Ratio:
    """Strength reduction for lightweight concrete cracked in shear."""
    return 0.85 * 0.5 * lightweight * (1 - fck / 250)


@equation("V_Rd,c", PLAIN)
def concrete_shear(
    stress: Megapascals,
    axial_stress: Megapascals,
    fcd: Megapascals,
    share: Ratio,
    width: Millimetres,
    depth: Millimetres,
) -> Newtons:
    """Shear resistance without stirrups."""
    return np.clip(stress + 0.15 * np.minimum(-axial_stress, 0.2 * fcd), 0, 0.5 * share * fcd) * width * depth


@equation("α_cw", TRUSS)
def compression_factor(axial_stress: Megapascals, fcd: Megapascals) -> Ratio:
    """Effect of axial compression on the struts."""
    return np.interp(-axial_stress / fcd, (0, 0.25, 0.5, 1), (1, 1.25, 1.25, 0))


@equation("σ_Rd,max", TRUSS)
def strut_stress(compression: Ratio, share: Ratio, fcd: Megapascals) -> Megapascals:
    """Strength of the struts."""
    return compression * share * fcd


def concrete(web: Web, _: Millimetres, factored: bool) -> Concrete:
    factor, light = CONCRETE_FACTOR if factored else 1.0, web.lightweight < 1
    fck = either(web.fck > 90, lambda: credited_strength(web.fck), lambda: web.fck)
    fcd, axial = design_strength(fck, factor), axial_stress_of(web)
    ratio = steel_ratio(web.steel_area, web.width, web.depth)
    normal = concrete_stress(size_factor(web.depth), ratio, fck, factor)
    stress = either(light, lambda: lightweight_stress(normal, web.lightweight), lambda: normal)
    share = either(light, lambda: lightweight_share(fck, web.lightweight), lambda: cracked_share(fck))
    compression = either(axial < 0, lambda: compression_factor(axial, fcd), lambda: np.ones_like(fcd))
    return Concrete(
        concrete_shear(stress, axial, fcd, share, web.width, web.depth),
        strut_stress(compression, share, fcd),
        np.full_like(fcd, 2.5),
    )


STEPS = Truss(
    concrete,
    clause=Clause("EN 1992-1-1:2004, 6.2"),
    truss=TRUSS,
    support=Clause("EN 1992-1-1:2004, 9.2.1.3 and 9.2.1.4"),
    axial_share=1.0,
)
resistance = STEPS.resistance
