"""AASHTO LRFD, before and from its 10th edition. Crack width and its limits are those used for ACI."""

import numpy as np

from assessment.arrays import either, given_or
from assessment.codes import confinement as shared
from assessment.codes import shear as shear_methods
from assessment.codes.aci import Aci, block_ratio, spacing_limit
from assessment.codes.base import Service
from assessment.codes.detailing import Detailing
from assessment.corrosion.loss import CHLORIDE_EXPOSURES
from assessment.limit import Limit
from assessment.messages import phrase
from assessment.section.elastic import gross_tension
from assessment.section.flexure import Block
from assessment.trace.equation import Clause, equation
from assessment.units import STEEL_MODULUS, Mask, Megapascals, Millimetres, Ratio, SquareMillimetres

STRAIGHT = Clause("AASHTO LRFD (9th ed.), 5.10.8.2.1")
STRAIGHT_2024 = Clause("AASHTO LRFD (10th ed.), 5.10.8.2.1")
HOOK = Clause("AASHTO LRFD (9th ed.), 5.10.8.2.4")
HOOK_2024 = Clause("AASHTO LRFD (10th ed.), 5.10.8.2.4")
SPACING = Clause("AASHTO LRFD, 5.6.7", checked=False)
FLEXURE = Clause("AASHTO LRFD, 5.6.2", checked=False)

KSI = 6.894757
KIP_PER_INCH = 175.127
"""In N/mm."""


@equation("l_d0", STRAIGHT)
def length(
    bar_diameter: Millimetres,
    fy: Megapascals,
    fc: Megapascals,
    lightweight: Ratio,
    casting: Ratio,
    confinement: Ratio,
) -> Millimetres:
    """Development length before its minimum, with stresses turned into ksi."""
    return (2.4 * bar_diameter * (fy / KSI) * casting) / (
        lightweight * np.sqrt(np.minimum(fc / KSI, 15)) * np.maximum(confinement, 1)
    )


@equation("l_d0", STRAIGHT_2024)
def length_2024(
    bar_diameter: Millimetres,
    fy: Megapascals,
    fc: Megapascals,
    lightweight: Ratio,
    casting: Ratio,
    distance: Millimetres,
) -> Millimetres:
    """Development length before its minimum, with stresses turned into ksi and no credit for stirrups."""
    return (0.17 * bar_diameter * casting * np.clip(bar_diameter / distance, 0.3, 1.0)) * (
        fy / KSI / (1.97 * lightweight * np.minimum(fc / KSI, 15) ** 0.25)
    ) ** 2


@equation("λ_rc", Clause("AASHTO LRFD (9th ed.), 5.10.8.2.4b", checked=False))
def hook_factor(confined: Mask, side_cover: Ratio, bar_diameter: Millimetres) -> Ratio:
    """Factor for ties or side cover around the hook."""
    return np.where(confined & (bar_diameter < 36), 0.8, side_cover)


@equation("l_dh", HOOK)
def hook_length(
    bar_diameter: Millimetres,
    fy: Megapascals,
    fc: Megapascals,
    lightweight: Ratio,
    coating: Ratio,
    confinement: Ratio,
) -> Millimetres:
    """Development length of the sound, hooked bar, with stresses turned into ksi."""
    return np.maximum(
        38
        * bar_diameter
        * (fy / KSI / 60)
        * coating
        * confinement
        / (lightweight * np.sqrt(np.minimum(fc / KSI, 15))),
        np.maximum(8 * bar_diameter, 152.4),
    )


@equation("R_h", HOOK_2024)
def hook_radius(bar_diameter: Millimetres) -> Millimetres:
    """Radius to the centre of the bar in a standard bend."""
    return bar_diameter * (np.where(bar_diameter <= 26, 6, np.where(bar_diameter <= 36, 8, 10)) + 1) / 2


@equation("f_h", HOOK_2024)
def hook_stress(
    bar_diameter: Millimetres, bar_area: SquareMillimetres, radius: Millimetres, fc: Megapascals
) -> Megapascals:
    """Bar stress that bearing inside the hook develops."""
    return (
        bar_diameter
        * radius
        * np.clip(0.85 - fc / KSI / 20, 0.45, 0.65)
        * np.minimum(fc, 15 * KSI)
        / bar_area
    )


@equation("c_tr", HOOK_2024)
def tie_distance(transverse_index: Millimetres, fc: Megapascals) -> Millimetres:
    """Cover that the ties along the hook are worth, from their area for each bar and the modular ratio."""
    return 1.67 * STEEL_MODULUS / (4700 * np.sqrt(fc)) * transverse_index / 40


@equation("λ_rc", HOOK_2024)
def hook_confinement_2024(bar_diameter: Millimetres, distance: Millimetres, ties: Millimetres) -> Ratio:
    """Confinement factor of a hook."""
    return np.clip(bar_diameter * distance / (distance + ties) ** 2, 0.3, 1.0)


@equation("l_dh", HOOK_2024)
def hook_length_2024(
    bar_diameter: Millimetres,
    fy: Megapascals,
    by_hook: Megapascals,
    fc: Megapascals,
    lightweight: Ratio,
    casting: Ratio,
    confinement: Ratio,
    radius: Millimetres,
) -> Millimetres:
    """Development length of the sound, hooked bar, with stresses turned into ksi."""
    return np.maximum(
        (0.17 * bar_diameter * casting * confinement)
        * (np.maximum(fy - by_hook, 0) / KSI / (1.97 * lightweight * np.minimum(fc / KSI, 15) ** 0.25)) ** 2
        + radius
        + bar_diameter / 2,
        np.maximum(8 * bar_diameter, 152.4),
    )


@equation("s_max", SPACING)
def greatest_spacing(
    stress: Megapascals, height: Millimetres, edge: Millimetres, chlorides: Mask
) -> Millimetres:
    """Greatest bar spacing that controls cracks, with the sustained load as the service load."""
    return np.maximum(
        700
        * KIP_PER_INCH
        * np.where(chlorides, 0.75, 1.0)
        / ((1 + edge / (0.7 * (height - edge))) * np.maximum(stress, 1))
        - 2 * edge,
        0,
    )


@equation("d_c", SPACING)
def edge_distance(cover: Millimetres, bar_diameter: Millimetres) -> Millimetres:
    """From the tension face to the centre of the nearest bars."""
    return cover + bar_diameter / 2


@equation("f_cr", SPACING)
def controlled_tension(fc: Megapascals, lightweight: Ratio) -> Megapascals:
    """Tension in the gross section from which the rule applies: 80 % of the modulus of rupture."""
    return 0.8 * 0.24 * lightweight * np.sqrt(fc * KSI)


@equation("σ_c", FLEXURE)
def block_stress(fc: Megapascals) -> Megapascals:
    """Stress of the equivalent block."""
    return np.clip(0.85 - 0.02 * (fc / KSI - 10), 0.75, 0.85) * fc


@equation("φ", Clause("AASHTO LRFD, 5.5.4.2", checked=False))
def strength_factor(strain: Ratio, fy: Megapascals) -> Ratio:
    """Resistance factor."""
    return 0.75 + 0.15 * np.clip(
        (strain - fy / STEEL_MODULUS) / (np.interp(fy, (517, 690), (0.005, 0.008)) - fy / STEEL_MODULUS), 0, 1
    )


class Aashto(Aci):
    name = "aashto"
    title = "AASHTO LRFD, 9th edition"
    aliases: tuple[str, ...] = ("aashto lrfd", "aashto-2020")
    straight_clause = STRAIGHT
    hook_clause = HOOK
    lap_clause = Clause("AASHTO LRFD, 5.10.8.4.3", checked=False)
    flexure_clause = FLEXURE
    least_length = 304.8
    spiral_factors = None
    shear = staticmethod(shear_methods.aashto.resistance)
    shear_without_moment = staticmethod(shear_methods.aashto.at_yield)

    def basic_length(self, m: Detailing) -> Millimetres:
        factors = shared.lightweight_factor(m.concrete), shared.casting_of(m), shared.confinement_of(m)
        return length(m.bar_diameter, m.fy, m.fck, *factors)

    def hook_length(self, m: Detailing) -> Millimetres:
        confinement = hook_factor(shared.ties_count(m), shared.side_cover_factor(m, 0.8), m.bar_diameter)
        factors = shared.lightweight_factor(m.concrete), shared.hook_coating_factor(m.epoxy), confinement
        return hook_length(m.bar_diameter, m.fy, m.fck, *factors)

    def crack_control(self, m: Detailing, s: Service) -> list[Limit]:
        tension = gross_tension(m.shape, m.service_moment, m.service_axial)
        cracked = tension > controlled_tension(m.fck, self.lightweight_factor(m))
        edge, chlorides = edge_distance(m.face_cover, m.bar_diameter), np.isin(m.exposure, CHLORIDE_EXPOSURES)
        stress = (
            phrase("Service steel stress"),
            s.steel_stress,
            phrase("the {} that is 0.6 of yield"),
            0.6 * m.fy,
            "MPa",
        )
        return [
            spacing_limit(m, greatest_spacing(s.steel_stress, m.height, edge, chlorides), SPACING, cracked),
            Limit(*stress, SPACING.source, cracked),
        ]

    def stress_block(self, fck: Megapascals) -> Block:
        return Block(block_stress(fck), block_ratio(fck), np.full_like(fck, 0.003))

    def strength_factor(self, steel_strain: Ratio, fy: Megapascals) -> Ratio:
        return strength_factor(steel_strain, fy)


class Aashto2024(Aashto):
    name = "aashto-2024"
    title = "AASHTO LRFD, 10th edition"
    aliases = ("aashto 10", "aashto lrfd 2024")
    straight_clause = STRAIGHT_2024
    hook_clause = HOOK_2024

    def basic_length(self, m: Detailing) -> Millimetres:
        factors = shared.lightweight_factor(m.concrete), shared.casting_of(m), shared.distance_of(m)
        return length_2024(m.bar_diameter, m.fy, m.fck, *factors)

    def hook_length(self, m: Detailing) -> Millimetres:
        radius = hook_radius(m.bar_diameter)
        area = given_or(m.bar_area, lambda: np.pi * m.bar_diameter**2 / 4)
        cover = either(m.hook_side_cover < m.cover, lambda: m.hook_side_cover, lambda: m.cover)
        ties = either(
            m.hook_confined & (np.fmax(m.hook_side_cover, m.cover) >= 63.5) & (m.transverse_index > 0),
            # A weak core would raise the modular ratio, which earns no credit.
            lambda: tie_distance(m.transverse_index, np.fmax(m.fck, m.specified_fck)),
            lambda: np.zeros(len(m)),
        )
        factors = (
            shared.lightweight_factor(m.concrete),
            shared.casting_factor(m.top_bar, shared.hook_coating_factor(m.epoxy)),
            hook_confinement_2024(
                m.bar_diameter, shared.splitting_distance(cover, m.bar_diameter, m.spacing), ties
            ),
        )
        by_hook = hook_stress(m.bar_diameter, area, radius, m.fck)
        return hook_length_2024(m.bar_diameter, m.fy, by_hook, m.fck, *factors, radius)


CODES = (Aashto(), Aashto2024())
