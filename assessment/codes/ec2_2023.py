"""EN 1992-1-1:2023, the second generation of Eurocode 2."""

import numpy as np

from assessment.arrays import either
from assessment.codes import ec2
from assessment.codes import shear as shear_methods
from assessment.codes.base import Code, Service
from assessment.codes.detailing import Detailing
from assessment.section.elastic import strain_gradient
from assessment.section.flexure import Block
from assessment.trace.equation import Clause, equation
from assessment.units import Mask, Megapascals, Millimetres, Ratio, SquareMillimetres

ANCHORAGE = Clause("EN 1992-1-1:2023, 11.4")
LAP = Clause("EN 1992-1-1:2023, 11.5")
CRACK = Clause("EN 1992-1-1:2023, 9.2.3")
MATERIAL = Clause("EN 1992-1-1:2023, 5.1")


@equation("l_d", Clause("EN 1992-1-1:2023, formula 11.3"))
def straight_length(
    bar_diameter: Millimetres,
    fy: Megapascals,
    fck: Megapascals,
    distance: Millimetres,
    top_bar: Mask,
    lightweight: Ratio,
) -> Millimetres:
    """Anchorage length of the sound, straight bar."""
    return bar_diameter * np.maximum(
        (50 * np.where(top_bar, 1.2, 1.0) * (fy / 1.15 / 435) ** 1.5 / lightweight)
        * np.sqrt(np.maximum(25 / fck, 0.3))
        * np.cbrt(np.maximum(bar_diameter / 20, 0.6))
        * np.sqrt(1.5 / np.minimum(distance / bar_diameter, 3.75)),
        10,
    )


@equation("l_dh", ANCHORAGE)
def hook_length(straight: Millimetres, bar_diameter: Millimetres) -> Millimetres:
    """Anchorage length of the sound, hooked bar."""
    return np.maximum(straight - 15 * bar_diameter, 10 * bar_diameter)


@equation("l_lap", LAP)
def lap_length(straight: Millimetres, bar_diameter: Millimetres) -> Millimetres:
    """Lap length of the sound bar."""
    return np.maximum(1.2 * straight, 15 * bar_diameter)


@equation("E_c", MATERIAL)
def modulus(fck: Megapascals) -> Megapascals:
    """Secant modulus of the concrete."""
    return 9500 * np.cbrt(fck + 8)


@equation("f_ctm", MATERIAL)
def tensile_strength(fck: Megapascals) -> Megapascals:
    """Mean tensile strength."""
    return np.where(fck <= 50, 0.3 * fck ** (2 / 3), 1.1 * np.cbrt(fck))


@equation("h_c,23", CRACK)
def effective_height(
    height: Millimetres, depth: Millimetres, bar_diameter: Millimetres, axis: Millimetres
) -> Millimetres:
    """Height of the code's effective area in tension."""
    return np.minimum(
        np.minimum(height - depth + 5 * bar_diameter, np.minimum(10 * bar_diameter, 3.5 * (height - depth))),
        np.minimum(height - axis, height / 2),
    )


@equation("ρ_23", CRACK)
def effective_ratio(steel: SquareMillimetres, width: Millimetres, effective: Millimetres, tie: Mask) -> Ratio:
    """Effective ratio of the as-built bars; a tie has two faces."""
    return steel / (np.where(tie, 2, 1) * width * effective)


@equation("ρ_23,c", CRACK)
def corroded_ratio(ratio: Ratio, corroded: SquareMillimetres, steel: SquareMillimetres) -> Ratio:
    """Effective ratio of the corroded bars."""
    return ratio * corroded / steel


@equation("k_fl", CRACK)
def flexure_factor(in_tension: Mask, height: Millimetres, effective: Millimetres) -> Ratio:
    """Factor for the stress distribution before cracking."""
    return np.where(in_tension, 1.0, np.maximum(0.5, (height - effective) / height))


@equation("s_r,m", CRACK)
def crack_spacing(
    cover: Millimetres, bar_diameter: Millimetres, ratio: Ratio, flexure: Ratio, poor_bond: Mask
) -> Millimetres:
    """Mean crack spacing."""
    return 1.5 * cover + flexure * np.where(poor_bond, 1.2, 0.9) * bar_diameter / (7.2 * ratio)


@equation("s_r,cal", CRACK)
def bounded_spacing(spacing: Millimetres, height: Millimetres, axis: Millimetres) -> Millimetres:
    """Mean crack spacing, which in bending the depth of the crack bounds."""
    return np.minimum(spacing, 1.3 * (height - axis) / 1.7)


@equation("w_code", Clause("EN 1992-1-1:2023, formula 9.8, with kw = 1.7", checked=False))
def crack_width(gradient: Ratio, spacing: Millimetres, strain: Ratio) -> Millimetres:
    """Calculated crack width by the code."""
    return 1.7 * gradient * spacing * strain


@equation("σ_c", Clause("EN 1992-1-1:2023, 5.1.6", checked=False))
def block_stress(fck: Megapascals) -> Megapascals:
    """Design stress of the equivalent block."""
    return np.minimum(np.cbrt(40 / fck), 1) * fck / 1.5


class Ec2SecondGeneration(ec2.Ec2):
    name = "ec2-2023"
    title = "EN 1992-1-1:2023"
    aliases = ("ec2:2023", "en 1992-1-1:2023")
    straight_clause = ANCHORAGE
    hook_clause = ANCHORAGE
    lap_clause = LAP
    crack_clause = CRACK
    flexure_clause = Clause("EN 1992-1-1:2023, 8.1")
    greatest_yield = 700.0
    shear = staticmethod(shear_methods.ec2_2023.resistance)
    shear_without_moment = staticmethod(shear_methods.ec2_2023.under_great_moment)
    compression_length = Code.compression_length

    def _length(self, m: Detailing, cover: Millimetres) -> Millimetres:
        distance = ec2.clear_distance(cover, m.spacing, m.bar_diameter)
        return straight_length(m.bar_diameter, m.fy, m.fck, distance, m.top_bar, ec2.lightweight_of(m))

    def straight_length(self, m: Detailing) -> Millimetres:
        return self._length(m, m.cover)

    def hook_length(self, m: Detailing) -> Millimetres:
        cover = either(m.hook_side_cover < m.cover, lambda: m.hook_side_cover, lambda: m.cover)
        return hook_length(self._length(m, cover), m.bar_diameter)

    def lap_length(self, m: Detailing) -> Millimetres:
        return lap_length(self.straight_length(m), m.bar_diameter)

    def modulus(self, fck: Megapascals) -> Megapascals:
        return modulus(fck)

    def tensile_strength(self, fck: Megapascals) -> Megapascals:
        return tensile_strength(fck)

    def crack_width(self, m: Detailing, s: Service) -> Millimetres:
        effective = effective_height(m.height, m.depth, m.bar_diameter, s.built_axis)
        built = effective_ratio(m.steel_area, m.width, effective, m.tie)
        flexure = flexure_factor(s.in_tension, m.height, effective)
        free = crack_spacing(m.face_cover, m.bar_diameter, built, flexure, m.top_bar | m.plain)
        spacing = either(s.in_tension, lambda: free, lambda: bounded_spacing(free, m.height, s.built_axis))
        ratio = corroded_ratio(built, s.steel_area, m.steel_area)
        strain = ec2.strain_difference(
            s.steel_stress, s.tensile_strength, ratio, s.modular_ratio, s.retention, ec2.LONG_TERM
        )
        return crack_width(strain_gradient(s.in_tension, m.height, m.depth, s.built_axis), spacing, strain)

    def stress_block(self, fck: Megapascals) -> Block:
        return Block(block_stress(fck), np.full_like(fck, 0.8), np.full_like(fck, 0.0035))


CODES = (Ec2SecondGeneration(),)
