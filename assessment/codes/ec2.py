"""EN 1992-1-1:2004, with its recommended values."""

import numpy as np

from assessment.arrays import either, given_or, look_up
from assessment.codes import shear as shear_methods
from assessment.codes.base import Code, Service
from assessment.codes.detailing import Detailing
from assessment.section.flexure import Block
from assessment.trace.equation import Clause, equation
from assessment.units import (
    STEEL_MODULUS,
    Array,
    Mask,
    Megapascals,
    Millimetres,
    NewtonMillimetres,
    Newtons,
    Percent,
    Ratio,
)

ANCHORAGE = Clause("EN 1992-1-1:2004, 8.4.4")
LAP = Clause("EN 1992-1-1:2004, 8.7.3")
MATERIAL = Clause("EN 1992-1-1:2004, Table 3.1")
BLOCK = Clause("EN 1992-1-1:2004, 3.1.7", checked=False)
LIGHTWEIGHT = Clause("EN 1992-1-1:2004, 11.3", checked=False)

LONG_TERM = 0.4
_LIMITS = {
    **dict.fromkeys(("X0", "XC1"), 0.4),
    **dict.fromkeys(("XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3"), 0.3),
}


@equation("E_c", MATERIAL)
def modulus(fck: Megapascals) -> Megapascals:
    """Secant modulus of the concrete."""
    return 22000 * ((fck + 8) / 10) ** 0.3


@equation("f_ctm", MATERIAL)
def tensile_strength(fck: Megapascals) -> Megapascals:
    """Mean tensile strength."""
    return np.where(fck <= 50, 0.3 * fck ** (2 / 3), 2.12 * np.log(1 + (fck + 8) / 10))


@equation(
    "η_l",
    Clause("EN 1992-1-1:2004, eq. 11.1", checked=False),
    solves="0.4 + 0.6 ρ / 2200, for an assumed density ρ of 1800 (sand-lightweight) or 1400 kg/m³",
)
def lightweight_factor(concrete: Array) -> Ratio:
    """Lightweight factor on tensile strength."""
    return look_up({"normal": 1.0, "sand-lightweight": 0.891, "lightweight": 0.782}, concrete)


def lightweight_of(m: Detailing) -> Ratio:
    return either(m.concrete == "normal", lambda: np.ones(len(m)), lambda: lightweight_factor(m.concrete))


@equation("f_ctd", Clause("EN 1992-1-1:2004, 3.1.6 and 8.4.2", checked=False))
def design_tensile_strength(tensile: Megapascals, lightweight: Ratio) -> Megapascals:
    """Design tensile strength, at most that of C60/75."""
    return 0.7 * lightweight * np.minimum(tensile, 4.3547) / 1.5


@equation("f_bd", Clause("EN 1992-1-1:2004, eq. 8.2"))
def design_bond(top_bar: Mask, bar_diameter: Millimetres, tensile: Megapascals) -> Megapascals:
    """Design bond stress."""
    return 2.25 * np.where(top_bar, 0.7, 1.0) * np.minimum(1, (132 - bar_diameter) / 100) * tensile


@equation("l_b,rqd", Clause("EN 1992-1-1:2004, eq. 8.3"))
def basic_length(bar_diameter: Millimetres, fy: Megapascals, bond: Megapascals) -> Millimetres:
    """Basic anchorage length for the design yield stress."""
    return bar_diameter * fy / (4 * 1.15 * bond)


@equation("c_d", Clause("EN 1992-1-1:2004, Figure 8.3", checked=False))
def clear_distance(cover: Millimetres, spacing: Millimetres, bar_diameter: Millimetres) -> Millimetres:
    """Cover or half the clear spacing."""
    return np.minimum(cover, (spacing - bar_diameter) / 2)


@equation("α_2", Clause("EN 1992-1-1:2004, Table 8.2"))
def cover_factor(distance: Millimetres, bar_diameter: Millimetres) -> Ratio:
    """Cover factor; stirrups, welded bars and pressure earn no credit."""
    return np.clip(1 - 0.15 * (distance - bar_diameter) / bar_diameter, 0.7, 1.0)


@equation("α_12", Clause("EN 1992-1-1:2004, Table 8.2"))
def hook_factor(distance: Millimetres, bar_diameter: Millimetres) -> Ratio:
    """Shape and cover factors of a hook."""
    return np.where(distance > 3 * bar_diameter, 0.7, 1.0) * np.clip(
        1 - 0.15 * (distance - 3 * bar_diameter) / bar_diameter, 0.7, 1.0
    )


@equation("l_d", ANCHORAGE)
def straight_length(factor: Ratio, basic: Millimetres, bar_diameter: Millimetres) -> Millimetres:
    """Anchorage length of the sound, straight bar."""
    return np.maximum(factor * basic, np.maximum(10 * bar_diameter, 100))


@equation("l_dh", ANCHORAGE)
def hook_length(factor: Ratio, basic: Millimetres, bar_diameter: Millimetres) -> Millimetres:
    """Anchorage length of the sound, hooked bar."""
    return np.maximum(factor * basic, np.maximum(10 * bar_diameter, 100))


@equation("l_lap", LAP)
def lap_length(factor: Ratio, lapped: Percent, basic: Millimetres, bar_diameter: Millimetres) -> Millimetres:
    """Lap length of the sound bar."""
    return np.maximum(
        factor * np.clip(np.sqrt(lapped / 25), 1.0, 1.5) * basic, np.maximum(15 * bar_diameter, 200)
    )


@equation("l_dc", ANCHORAGE)
def compression_length(basic: Millimetres, bar_diameter: Millimetres) -> Millimetres:
    """Anchorage length in compression, where neither cover nor a hook earns credit."""
    return np.maximum(basic, np.maximum(10 * bar_diameter, 100))


@equation("l_sc", LAP)
def compression_lap(lapped: Percent, basic: Millimetres, bar_diameter: Millimetres) -> Millimetres:
    """Lap length in compression, where cover earns no credit."""
    return np.maximum(np.clip(np.sqrt(lapped / 25), 1.0, 1.5) * basic, np.maximum(15 * bar_diameter, 200))


@equation("s_r,max", Clause("EN 1992-1-1:2004, eqs. 7.11 and 7.14"))
def crack_spacing(
    cover: Millimetres,
    bar_diameter: Millimetres,
    spacing: Millimetres,
    ratio: Ratio,
    height: Millimetres,
    axis: Millimetres,
    plain: Mask,
    in_tension: Mask,
) -> Millimetres:
    """Maximum crack spacing."""
    return np.where(
        spacing > 5 * (cover + bar_diameter / 2),
        1.3 * (height - axis),
        3.4 * cover
        + 0.425 * np.where(plain, 1.6, 0.8) * np.where(in_tension, 1.0, 0.5) * bar_diameter / ratio,
    )


@equation("Δε", Clause("EN 1992-1-1:2004, eq. 7.9"))
def strain_difference(
    stress: Megapascals,
    tensile: Megapascals,
    ratio: Ratio,
    n: Ratio,
    retention: Ratio,
    duration: Ratio | float,
) -> Ratio:
    """Mean steel strain less mean concrete strain, with the stiffening scaled by the bond left."""
    return np.maximum(stress - duration * retention * tensile * (1 / ratio + n), 0.6 * stress) / STEEL_MODULUS


@equation("w_code", Clause("EN 1992-1-1:2004, eq. 7.8"))
def crack_width(spacing: Millimetres, strain: Ratio) -> Millimetres:
    """Characteristic crack width by the code."""
    return spacing * strain


@equation("w_lim", Clause("EN 1992-1-1:2004, Table 7.1N"), solves="0.4 for X0 and XC1, otherwise 0.3")
def crack_limit(exposure: Array) -> Millimetres:
    """Crack width limit; the table omits XD3, which is taken as 0.3."""
    return look_up(_LIMITS, exposure)


@equation("σ_c", BLOCK)
def block_stress(fck: Megapascals) -> Megapascals:
    """Design stress of the equivalent block."""
    return np.interp(fck, (50, 150), (1.0, 0.5)) * fck / 1.5


@equation("β_1", BLOCK)
def block_ratio(fck: Megapascals) -> Ratio:
    """Depth of the block over that of the neutral axis."""
    return np.interp(fck, (50, 90), (0.8, 0.7))


@equation("ε_cu", MATERIAL)
def ultimate_strain(fck: Megapascals) -> Ratio:
    """Crushing strain."""
    return np.where(fck <= 50, 0.0035, 0.0026 + 0.035 * (np.maximum(90 - fck, 0) / 100) ** 4)


@equation("σ_lc", LIGHTWEIGHT)
def lightweight_stress(stress: Megapascals) -> Megapascals:
    """Design stress of the block in lightweight concrete."""
    return 0.85 * stress


@equation("ε_lcu", LIGHTWEIGHT)
def lightweight_strain(strain: Ratio, lightweight: Ratio) -> Ratio:
    """Crushing strain of lightweight concrete."""
    return lightweight * strain


@equation("f_yd", Clause("EN 1992-1-1, partial factor for steel"))
def design_yield(fy: Megapascals) -> Megapascals:
    """Design steel stress."""
    return fy / 1.15


@equation("M_Ed", Clause("EN 1992-1-1:2004, 6.1(4)", checked=False))
def eccentric_moment(moment: NewtonMillimetres, axial: Newtons, height: Millimetres) -> NewtonMillimetres:
    """Design moment, at least that of the minimum eccentricity."""
    return np.maximum(moment, -axial * np.maximum(height / 30, 20))


class Ec2(Code):
    name = "ec2"
    title = "EN 1992-1-1:2004"
    aliases: tuple[str, ...] = (
        "eurocode",
        "eurocode 2",
        "en 1992",
        "en 1992-1-1",
        "en 1992-1-1:2004",
        "ec2-2004",
    )
    straight_clause = ANCHORAGE
    hook_clause = ANCHORAGE
    lap_clause = LAP
    crack_clause = Clause("EN 1992-1-1:2004, 7.3")
    flexure_clause = Clause("EN 1992-1-1:2004, 6.1")
    greatest_yield = 600.0
    covers_epoxy = False
    circle_block_share = 0.9
    least_support_bars = 10.0
    shear = staticmethod(shear_methods.ec2.resistance)

    def _basic_length(self, m: Detailing) -> Millimetres:
        tensile = given_or(m.tensile_strength, lambda: tensile_strength(m.fck))
        bond = design_bond(m.top_bar, m.bar_diameter, design_tensile_strength(tensile, lightweight_of(m)))
        return basic_length(m.bar_diameter, m.fy, bond)

    def straight_length(self, m: Detailing) -> Millimetres:
        factor = cover_factor(clear_distance(m.cover, m.spacing, m.bar_diameter), m.bar_diameter)
        return straight_length(factor, self._basic_length(m), m.bar_diameter)

    def hook_length(self, m: Detailing) -> Millimetres:
        distance = clear_distance(given_or(m.hook_side_cover, lambda: m.cover), m.spacing, m.bar_diameter)
        return hook_length(hook_factor(distance, m.bar_diameter), self._basic_length(m), m.bar_diameter)

    def lap_length(self, m: Detailing) -> Millimetres:
        factor = cover_factor(clear_distance(m.cover, m.spacing, m.bar_diameter), m.bar_diameter)
        return lap_length(factor, m.lapped_share, self._basic_length(m), m.bar_diameter)

    def compression_length(self, m: Detailing) -> Millimetres:
        bar = self._basic_length(m), m.bar_diameter
        return either(
            m.lapped, lambda: compression_lap(m.lapped_share, *bar), lambda: compression_length(*bar)
        )

    def lightweight_factor(self, m: Detailing) -> Ratio:
        return lightweight_of(m)

    def modulus(self, fck: Megapascals) -> Megapascals:
        return modulus(fck)

    def tensile_strength(self, fck: Megapascals) -> Megapascals:
        return tensile_strength(fck)

    def crack_width(self, m: Detailing, s: Service) -> Millimetres:
        spacing = crack_spacing(
            m.face_cover,
            m.bar_diameter,
            m.spacing,
            s.built_ratio,
            m.height,
            s.built_axis,
            m.plain,
            s.in_tension,
        )
        strain = strain_difference(
            s.steel_stress, s.tensile_strength, s.ratio, s.modular_ratio, s.retention, LONG_TERM
        )
        return crack_width(spacing, strain)

    def crack_limit(self, m: Detailing) -> Millimetres:
        return crack_limit(m.exposure)

    def stress_block(self, fck: Megapascals) -> Block:
        return Block(block_stress(fck), block_ratio(fck), ultimate_strain(fck))

    def member_block(self, m: Detailing) -> Block:
        (stress, ratio, strain), light = self.stress_block(m.fck), m.concrete != "normal"
        return Block(
            either(light, lambda: lightweight_stress(stress), lambda: stress),
            ratio,
            either(light, lambda: lightweight_strain(strain, lightweight_of(m)), lambda: strain),
        )

    def design_yield(self, fy: Megapascals) -> Megapascals:
        return design_yield(fy)

    def design_moment(self, m: Detailing) -> NewtonMillimetres:
        return either(
            m.design_axial < 0,
            lambda: eccentric_moment(m.design_moment, m.design_axial, m.height),
            lambda: m.design_moment,
        )


CODES = (Ec2(),)
