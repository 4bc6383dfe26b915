"""United States: ACI 318-19 in SI units, with Frosch's crack width and the limits of ACI 224R."""

from dataclasses import replace

import numpy as np

from assessment.arrays import either, given_or, look_up
from assessment.codes import confinement as shared
from assessment.codes import shear as shear_methods
from assessment.codes.base import Code, Service
from assessment.codes.detailing import Detailing
from assessment.limit import Limit
from assessment.messages import Figure, Notes, message, phrase
from assessment.section.elastic import strain_gradient
from assessment.section.flexure import Block
from assessment.trace.equation import Clause, equation
from assessment.units import STEEL_MODULUS, Array, Mask, Megapascals, Millimetres, Ratio

STRAIGHT = Clause("ACI 318-19, 25.4.2.4")
HOOK = Clause("ACI 318-19, 25.4.3.1")
HOOK_FACTORS = Clause("ACI 318-19, Table 25.4.3.2", checked=False)
FLEXURE = Clause("ACI 318-19, 22.2", checked=False)
COMPRESSION = Clause("ACI 318-19, 25.4.9 and 25.5.5, which Holdfast also takes for AASHTO", checked=False)
MODULUS = Clause(
    "ACI 318-19, 19.2.2.1",
    by_code=(("aashto", phrase("ACI 318-19, 19.2.2.1, which Holdfast also takes for AASHTO")),),
)
TENSILE = Clause(
    "ACI 318-19, R19.2.4",
    checked=False,
    by_code=(("aashto", phrase("ACI 318-19, R19.2.4, which Holdfast also takes for AASHTO")),),
)
LIMIT = Clause("ACI 224R, Table 4.1")
SPACING = Clause("ACI 318-19, 24.3.2", checked=False)

_LIMITS = {
    **dict.fromkeys(("X0", "XC1"), 0.41),
    **dict.fromkeys(("XC2", "XC3", "XC4"), 0.30),
    **dict.fromkeys(("XD1", "XD2", "XD3"), 0.18),
    **dict.fromkeys(("XS1", "XS2", "XS3"), 0.15),
}


@equation("ψ_g", STRAIGHT)
def grade_factor(fy: Megapascals) -> Ratio:
    """Steel grade factor; 552 MPa is Grade 80."""
    return np.where(fy <= 420, 1.0, np.where(fy <= 552, 1.15, 1.3))


@equation("l_d0", STRAIGHT)
def detailed_length(
    bar_diameter: Millimetres,
    fy: Megapascals,
    fc: Megapascals,
    lightweight: Ratio,
    casting: Ratio,
    size: Ratio,
    grade: Ratio,
    confinement: Ratio,
) -> Millimetres:
    """Development length before its minimum."""
    return (
        fy
        * casting
        * size
        * grade
        * bar_diameter
        / (1.1 * lightweight * np.minimum(np.sqrt(fc), 8.3) * confinement)
    )


@equation("ψ_r", HOOK_FACTORS)
def hook_confinement_factor(confined: Mask, spacing: Millimetres, bar_diameter: Millimetres) -> Ratio:
    """Confinement factor of a hook."""
    return np.where((confined | (spacing >= 6 * bar_diameter)) & (bar_diameter <= 36), 1.0, 1.6)


@equation("ψ_o", HOOK_FACTORS)
def hook_location_factor(side_cover: Millimetres, bar_diameter: Millimetres) -> Ratio:
    """Location factor of a hook, which is not taken to lie in a column core."""
    return np.where((side_cover >= 6 * bar_diameter) & (bar_diameter <= 36), 1.0, 1.25)


@equation("ψ_c", HOOK)
def hook_concrete_factor(fc: Megapascals) -> Ratio:
    """Concrete strength factor of a hook."""
    return np.minimum(fc / 105 + 0.6, 1.0)


@equation("l_dh", HOOK)
def hook_length(
    bar_diameter: Millimetres,
    fy: Megapascals,
    fc: Megapascals,
    lightweight: Ratio,
    coating: Ratio,
    confinement: Ratio,
    location: Ratio,
    strength: Ratio,
) -> Millimetres:
    """Development length of the sound, hooked bar."""
    return np.maximum(
        (fy * coating * confinement * location * strength * bar_diameter**1.5)
        / (23 * lightweight * np.minimum(np.sqrt(fc), 8.3)),
        np.maximum(8 * bar_diameter, 150),
    )


@equation("l_dc", COMPRESSION)
def compression_length(
    bar_diameter: Millimetres, fy: Megapascals, fc: Megapascals, lightweight: Ratio
) -> Millimetres:
    """Development length in compression."""
    return np.maximum(
        bar_diameter * fy * np.maximum(0.24 / (lightweight * np.minimum(np.sqrt(fc), 8.3)), 0.043), 200
    )


@equation("l_sc", COMPRESSION)
def compression_lap(bar_diameter: Millimetres, fy: Megapascals, fc: Megapascals) -> Millimetres:
    """Lap length in compression."""
    return np.where(fc < 21, 4 / 3, 1.0) * np.maximum(
        bar_diameter * np.where(fy <= 420, 0.071 * fy, 0.13 * fy - 24), 300
    )


@equation("E_c", MODULUS)
def modulus(fc: Megapascals) -> Megapascals:
    """Concrete modulus."""
    return 4700 * np.sqrt(fc)


@equation("f_ctm", TENSILE)
def tensile_strength(fc: Megapascals) -> Megapascals:
    """Mean splitting tensile strength."""
    return 0.56 * np.sqrt(fc)


@equation("w_code", Clause("Frosch (1999)"))
def crack_width(
    stress: Megapascals, gradient: Ratio, cover: Millimetres, bar_diameter: Millimetres, spacing: Millimetres
) -> Millimetres:
    """Maximum crack width by the formula behind the code's spacing rule."""
    return (
        2 * stress / STEEL_MODULUS * gradient * np.sqrt((cover + bar_diameter / 2) ** 2 + (spacing / 2) ** 2)
    )


@equation("w_lim", LIMIT, solves="0.41 in dry air, 0.30 in moist air, 0.18 with de-icers, 0.15 by the sea")
def crack_limit(exposure: Array) -> Millimetres:
    """Tolerable crack width."""
    return look_up(_LIMITS, exposure)


@equation("s_max", SPACING)
def greatest_spacing(stress: Megapascals, cover: Millimetres) -> Millimetres:
    """Greatest bar spacing that controls cracks, with the sustained load as the service load."""
    return np.maximum(
        np.minimum(380 * 280 / np.maximum(stress, 1) - 2.5 * cover, 300 * 280 / np.maximum(stress, 1)), 0
    )


def spacing_limit(m: Detailing, greatest: Millimetres, clause: Clause, applies: Mask | bool = True) -> Limit:
    return Limit(
        "Bar spacing", m.spacing, "the {} that controls cracks", greatest, "mm", clause.source, applies
    )


@equation("σ_c", FLEXURE)
def block_stress(fc: Megapascals) -> Megapascals:
    """Stress of the equivalent block."""
    return 0.85 * fc


@equation("β_1", replace(FLEXURE, by_code=(("aashto", "AASHTO LRFD, 5.6.2.2"),)))
def block_ratio(fc: Megapascals) -> Ratio:
    """Depth of the block over that of the neutral axis."""
    return np.where(fc >= 55, 0.65, np.minimum(0.85, 0.85 - 0.05 * (fc - 28) / 7))


@equation("φ", Clause("ACI 318-19, Table 21.2.2", checked=False))
def strength_factor(strain: Ratio, fy: Megapascals) -> Ratio:
    """Strength reduction factor."""
    return 0.65 + 0.25 * np.clip((strain - fy / STEEL_MODULUS) / 0.003, 0, 1)


class Aci(Code):
    name = "aci"
    title = "ACI 318-19 with ACI 224R"
    aliases: tuple[str, ...] = ("aci 318", "aci 318-19")
    straight_clause = STRAIGHT
    hook_clause = HOOK
    lap_clause = Clause("ACI 318-19, 25.5.2")
    crack_clause = LIMIT
    flexure_clause = FLEXURE
    squash_share = 0.8
    greatest_yield = 690.0
    least_length = 300.0
    crack_limit_is_guidance = True
    spiral_squash_share = 0.85
    spiral_factors: tuple[float, float, float] | None = (0.65, 0.75, 0.9)
    shear = staticmethod(shear_methods.aci.resistance)

    def basic_length(self, m: Detailing) -> Millimetres:
        factors = (
            shared.lightweight_factor(m.concrete),
            shared.casting_of(m),
            shared.size_factor(m.bar_diameter),
            grade_factor(m.fy),
            shared.confinement_of(m),
        )
        return detailed_length(m.bar_diameter, m.fy, m.fck, *factors)

    def straight_length(self, m: Detailing) -> Millimetres:
        return shared.at_least(self.basic_length(m), self.least_length)

    def hook_length(self, m: Detailing) -> Millimetres:
        factors = (
            shared.lightweight_factor(m.concrete),
            shared.hook_coating_factor(m.epoxy),
            hook_confinement_factor(m.hook_confined, m.spacing, m.bar_diameter),
            hook_location_factor(given_or(m.hook_side_cover, lambda: m.cover), m.bar_diameter),
            hook_concrete_factor(m.fck),
        )
        return hook_length(m.bar_diameter, m.fy, m.fck, *factors)

    def lap_length(self, m: Detailing) -> Millimetres:
        return shared.lap_length(m.lap_class_a, self.basic_length(m), self.least_length)

    def compression_length(self, m: Detailing) -> Millimetres:
        bar = m.bar_diameter, m.fy, m.fck
        return either(
            m.lapped,
            lambda: compression_lap(*bar),
            lambda: compression_length(*bar, self.lightweight_factor(m)),
        )

    def forbidden_details(self, m: Detailing) -> list[Limit]:
        return [shared.largest_lap(m, self.lap_clause)]

    def doubtful_details(self, m: Detailing) -> Notes:
        bare = (m.fy >= 550) & ~m.hooked & (m.spacing < 150) & (m.transverse_index < m.bar_diameter / 2)
        return {
            message(
                "strong-bars-unconfined",
                "Bars of {strength} or more, closer than {spacing}, need stirrups with Ktr of half a bar.",
                strength=Figure(550, "MPa"),
                spacing=Figure(150, "mm"),
            ): bare
        }

    def lightweight_factor(self, m: Detailing) -> Ratio:
        return shared.lightweight_factor(m.concrete)

    def modulus(self, fck: Megapascals) -> Megapascals:
        return modulus(fck)

    def tensile_strength(self, fck: Megapascals) -> Megapascals:
        return tensile_strength(fck)

    def crack_width(self, m: Detailing, s: Service) -> Millimetres:
        gradient = strain_gradient(s.in_tension, m.height, m.depth, s.axis)
        return crack_width(s.steel_stress, gradient, m.face_cover, m.bar_diameter, m.spacing)

    def crack_limit(self, m: Detailing) -> Millimetres:
        return crack_limit(m.exposure)

    def crack_control(self, m: Detailing, s: Service) -> list[Limit]:
        return [spacing_limit(m, greatest_spacing(s.steel_stress, m.face_cover), SPACING)]

    def stress_block(self, fck: Megapascals) -> Block:
        return Block(block_stress(fck), block_ratio(fck), np.full_like(fck, 0.003))

    def strength_factor(self, steel_strain: Ratio, fy: Megapascals) -> Ratio:
        return strength_factor(steel_strain, fy)


CODES = (Aci(),)
