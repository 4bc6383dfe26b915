"""AASHTO LRFD, before and from its 10th edition. Crack width and its limits are those used for ACI."""

import numpy as np

from assessment.codes import confinement as shared
from assessment.codes.aci import Aci, block_ratio
from assessment.member.state import Members
from assessment.section.flexure import Block
from assessment.trace.equation import Clause, equation
from assessment.units import STEEL_MODULUS, Mask, Megapascals, Millimetres, Ratio

STRAIGHT = Clause("AASHTO LRFD (9th ed.), 5.10.8.2.1")
STRAIGHT_2024 = Clause("AASHTO LRFD (10th ed.), 5.10.8.2.1")
HOOK = Clause("AASHTO LRFD (9th ed.), 5.10.8.2.4")
FLEXURE = Clause("AASHTO LRFD, 5.6.2", checked=False)

KSI = 6.894757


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

    def basic_length(self, m: Members) -> Millimetres:
        factors = shared.lightweight_factor(m.concrete), shared.casting_of(m), shared.confinement_of(m)
        return length(m.bar_diameter, m.fy, m.fck, *factors)

    def hook_length(self, m: Members) -> Millimetres:
        confinement = hook_factor(shared.ties_count(m), shared.side_cover_factor(m, 0.8), m.bar_diameter)
        factors = shared.lightweight_factor(m.concrete), shared.hook_coating_factor(m.epoxy), confinement
        return hook_length(m.bar_diameter, m.fy, m.fck, *factors)

    def stress_block(self, fck: Megapascals) -> Block:
        return Block(block_stress(fck), block_ratio(fck), np.full_like(fck, 0.003))

    def strength_factor(self, steel_strain: Ratio, fy: Megapascals) -> Ratio:
        return strength_factor(steel_strain, fy)


class Aashto2024(Aashto):
    name = "aashto-2024"
    title = "AASHTO LRFD, 10th edition"
    aliases = ("aashto 10", "aashto lrfd 2024")
    straight_clause = STRAIGHT_2024

    def basic_length(self, m: Members) -> Millimetres:
        factors = shared.lightweight_factor(m.concrete), shared.casting_of(m), shared.distance_of(m)
        return length_2024(m.bar_diameter, m.fy, m.fck, *factors)


CODES = (Aashto(), Aashto2024())
