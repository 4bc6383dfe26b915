"""Korea: KDS 14 20 52 (anchorage), 14 20 30 (cracks), 14 20 20 and 14 20 10 (flexure)."""

import numpy as np

from assessment.arrays import either, look_up
from assessment.codes import confinement as shared
from assessment.codes import shear as shear_methods
from assessment.codes.base import Code, Service
from assessment.codes.detailing import Detailing
from assessment.limit import Limit
from assessment.messages import phrase
from assessment.section.flexure import Block
from assessment.trace.equation import Clause, equation
from assessment.units import STEEL_MODULUS, Array, Mask, Megapascals, Millimetres, Ratio

STRAIGHT = Clause("KDS 14 20 52, 4.1.2")
HOOK = Clause("KDS 14 20 52, 4.1.5")
CRACK = Clause("KDS 14 20 30, appendix")
FLEXURE = Clause("KDS 14 20 20, 4.1")

_GRADES = (40, 50, 60, 70, 80, 90)
_COVER_SHARE = {
    **dict.fromkeys(("X0", "XC1"), 0.006),
    **dict.fromkeys(("XC2", "XC3", "XC4"), 0.005),
    **dict.fromkeys(("XD1", "XD2", "XD3", "XS1", "XS2"), 0.004),
    "XS3": 0.0035,
}


@equation("λ", STRAIGHT, solves="1 for normal-weight concrete, 0.85 sand-lightweight, 0.75 all-lightweight")
def lightweight_factor(concrete: Array) -> Ratio:
    """Lightweight factor."""
    return look_up({"normal": 1.0, "sand-lightweight": 0.85, "lightweight": 0.75}, concrete)


@equation("l_d0", Clause("KDS 14 20 52, eq. 4.1-2"))
def detailed_length(
    bar_diameter: Millimetres,
    fy: Megapascals,
    fck: Megapascals,
    lightweight: Ratio,
    casting: Ratio,
    size: Ratio,
    confinement: Ratio,
) -> Millimetres:
    """Development length before its minimum."""
    return (
        0.9 * bar_diameter * fy * casting * size / (lightweight * np.minimum(np.sqrt(fck), 8.4) * confinement)
    )


@equation("k_t", HOOK)
def hook_tie_factor(confined: Mask, bar_diameter: Millimetres, fy: Megapascals) -> Ratio:
    """Factor for ties around the hook."""
    return np.where(confined & (bar_diameter < 36) & (fy <= 550), 0.8, 1.0)


@equation("l_dh", HOOK)
def hook_length(
    bar_diameter: Millimetres,
    fy: Megapascals,
    fck: Megapascals,
    lightweight: Ratio,
    coating: Ratio,
    side_cover: Ratio,
    ties: Ratio,
) -> Millimetres:
    """Development length of the sound, hooked bar."""
    return np.maximum(
        0.24
        * coating
        * side_cover
        * ties
        * bar_diameter
        * fy
        / (lightweight * np.minimum(np.sqrt(fck), 8.4)),
        np.maximum(8 * bar_diameter, 150),
    )


@equation("l_dc", Clause("KDS 14 20 52, 4.1.3"))
def compression_length(
    bar_diameter: Millimetres, fy: Megapascals, fck: Megapascals, lightweight: Ratio
) -> Millimetres:
    """Development length in compression."""
    return np.maximum(
        bar_diameter * fy * np.maximum(0.25 / (lightweight * np.minimum(np.sqrt(fck), 8.4)), 0.043), 200
    )


@equation("l_sc", Clause("KDS 14 20 52, 4.5.3"))
def compression_lap(
    bar_diameter: Millimetres, fy: Megapascals, fck: Megapascals, lightweight: Ratio
) -> Millimetres:
    """Lap length in compression."""
    return np.where(fck < 21, 4 / 3, 1.0) * np.maximum(
        bar_diameter
        * np.minimum(
            1.4 * fy / (lightweight * np.minimum(np.sqrt(fck), 8.4)) - 52,
            np.where(fy <= 400, 0.072 * fy, 0.13 * fy - 24),
        ),
        300,
    )


@equation("c_b,min", Clause("KDS 14 20 52, 4.1.2(5)"))
def least_distance(transverse: Millimetres, bar_diameter: Millimetres) -> Millimetres:
    """Least splitting distance where the yield strength is above 550 MPa."""
    return np.where(transverse >= 0.25 * bar_diameter, 2.25 * bar_diameter - transverse, 2.5 * bar_diameter)


@equation("E_c", Clause("KDS 14 20 10, 4.3.3"))
def modulus(fck: Megapascals) -> Megapascals:
    """Concrete modulus, from the mean strength."""
    return 8500 * np.cbrt(fck + np.clip(fck / 10, 4, 6))


@equation("f_ctm", CRACK)
def tensile_strength(fck: Megapascals) -> Megapascals:
    """Mean tensile strength, from the mean compressive strength."""
    return 0.3 * (fck + np.clip(fck / 10, 4, 6)) ** (2 / 3)


@equation("l_s", CRACK)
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
    """Mean crack spacing."""
    return np.where(
        spacing > 5 * (cover + bar_diameter / 2),
        0.75 * (height - axis),
        2 * cover + 0.25 * np.where(plain, 1.6, 0.8) * np.where(in_tension, 1.0, 0.5) * bar_diameter / ratio,
    )


@equation("Δε", CRACK)
def strain_difference(
    stress: Megapascals, tensile: Megapascals, ratio: Ratio, n: Ratio, retention: Ratio
) -> Ratio:
    """Mean steel strain less mean concrete strain, with the stiffening scaled by the bond left."""
    return (
        np.maximum(stress - 0.4 * retention * tensile * (1 + n * ratio) / ratio, 0.6 * stress) / STEEL_MODULUS
    )


@equation("w_code", CRACK)
def crack_width(spacing: Millimetres, strain: Ratio) -> Millimetres:
    """Maximum crack width by the code."""
    return 1.7 * spacing * strain


@equation("k_a", CRACK, solves="0.006 dry, 0.005 humid, 0.004 corrosive, 0.0035 highly corrosive")
def cover_share(exposure: Array) -> Ratio:
    """Allowable width per millimetre of cover."""
    return look_up(_COVER_SHARE, exposure)


@equation("w_lim", Clause("KDS 14 20 30, appendix Table 4.1-1"))
def crack_limit(dry: Mask, share: Ratio, cover: Millimetres) -> Millimetres:
    """Allowable crack width."""
    return np.maximum(np.where(dry, 0.4, 0.3), share * cover)


@equation("σ_c", FLEXURE)
def block_stress(fck: Megapascals) -> Megapascals:
    """Stress of the equivalent block."""
    return 0.85 * fck * np.interp(fck, _GRADES, (1.0, 0.97, 0.95, 0.91, 0.87, 0.84))


@equation("β_1", FLEXURE)
def block_ratio(fck: Megapascals) -> Ratio:
    """Depth of the block over that of the neutral axis."""
    return np.interp(fck, _GRADES, (0.8, 0.8, 0.76, 0.74, 0.72, 0.7))


@equation("ε_cu", FLEXURE)
def ultimate_strain(fck: Megapascals) -> Ratio:
    """Crushing strain."""
    return np.interp(fck, (40, 90), (0.0033, 0.0028))


@equation("φ", Clause("KDS 14 20 10, 4.2.3"))
def strength_factor(strain: Ratio, fy: Megapascals) -> Ratio:
    """Strength reduction factor."""
    return 0.65 + 0.2 * np.clip(
        (strain - fy / STEEL_MODULUS)
        / np.where(fy > 400, 1.5 * fy / STEEL_MODULUS, 0.005 - fy / STEEL_MODULUS),
        0,
        1,
    )


class Kds(Code):
    name = "kds"
    title = "KDS 14 20"
    aliases = ("kci", "kds 14 20")
    straight_clause = STRAIGHT
    hook_clause = HOOK
    lap_clause = Clause("KDS 14 20 52, 4.5.2")
    crack_clause = CRACK
    flexure_clause = FLEXURE
    squash_share = 0.8
    greatest_yield = 600.0
    spiral_squash_share = 0.85
    spiral_factors = (0.65, 0.7, 0.85)
    shear = staticmethod(shear_methods.kds.resistance)

    def _length(self, m: Detailing) -> Millimetres:
        factors = shared.casting_of(m), shared.size_factor(m.bar_diameter), shared.confinement_of(m)
        return detailed_length(m.bar_diameter, m.fy, m.fck, lightweight_factor(m.concrete), *factors)

    def straight_length(self, m: Detailing) -> Millimetres:
        return shared.at_least(self._length(m), 300)

    def hook_length(self, m: Detailing) -> Millimetres:
        factors = (
            lightweight_factor(m.concrete),
            shared.hook_coating_factor(m.epoxy),
            shared.side_cover_factor(m, 0.7),
            hook_tie_factor(shared.ties_count(m), m.bar_diameter, m.fy),
        )
        return hook_length(m.bar_diameter, m.fy, m.fck, *factors)

    def lap_length(self, m: Detailing) -> Millimetres:
        return shared.lap_length(m.lap_class_a, self._length(m), 300)

    def compression_length(self, m: Detailing) -> Millimetres:
        bar = m.bar_diameter, m.fy, m.fck, lightweight_factor(m.concrete)
        return either(m.lapped, lambda: compression_lap(*bar), lambda: compression_length(*bar))

    def forbidden_details(self, m: Detailing) -> list[Limit]:
        limits = [shared.largest_lap(m, self.lap_clause)]
        if (strong := (m.fy > 550) & ~m.hooked).any():
            least, found = least_distance(m.transverse_index, m.bar_diameter), shared.distance_of(m)
            name, clause = phrase("Splitting distance needed by steel above 550 MPa"), f"{STRAIGHT.source}(5)"
            limits.append(
                Limit(name, least, "the {} provided", found, "mm", clause, strong & (least > found))
            )
        return limits

    def lightweight_factor(self, m: Detailing) -> Ratio:
        return lightweight_factor(m.concrete)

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
        strain = strain_difference(s.steel_stress, s.tensile_strength, s.ratio, s.modular_ratio, s.retention)
        return crack_width(spacing, strain)

    def crack_limit(self, m: Detailing) -> Millimetres:
        return crack_limit((m.exposure == "X0") | (m.exposure == "XC1"), cover_share(m.exposure), m.cover)

    def stress_block(self, fck: Megapascals) -> Block:
        return Block(block_stress(fck), block_ratio(fck), ultimate_strain(fck))

    def strength_factor(self, steel_strain: Ratio, fy: Megapascals) -> Ratio:
        return strength_factor(steel_strain, fy)


CODES = (Kds(),)
