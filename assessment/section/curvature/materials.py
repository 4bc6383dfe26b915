"""Stress-strain laws. Compression is positive."""

import numpy as np

from assessment.section.curvature.sections import Sections
from assessment.units import STEEL_MODULUS, Megapascals, Millimetres, Ratio

SLIDING_ANGLE = np.radians(17.5)


def crushing_depth(sections: Sections) -> Millimetres:
    """The softened depth at which the logarithm of eq. 14 fails: the zone has crushed and carries nothing."""
    return sections.modulus * np.sin(SLIDING_ANGLE) / (sections.sliding_rate * sections.fc)


def rising_stress(relative_strain: Ratio, modulus_ratio: Ratio) -> Ratio:
    """Stress over fc at a strain over the peak strain. Model Code 1990; the paper's eq. 16 misprints it."""
    return relative_strain * (modulus_ratio - relative_strain) / (1 + (modulus_ratio - 2) * relative_strain)


def mc90_half_strength_strain(modulus_ratio: Ratio) -> Ratio:
    """Strain over the peak strain where the same curve has fallen to half of fc."""
    middle = (modulus_ratio / 2 + 1) / 2
    return middle + np.sqrt(middle**2 - 0.5)


def mc90_stress(relative_strain: Ratio, modulus_ratio: Ratio) -> Ratio:
    """Model Code 1990's whole curve: past half of fc, a tail that leaves it at the same slope."""
    limit, excess = mc90_half_strength_strain(modulus_ratio), modulus_ratio - 2
    slope = 4 * (limit**2 * excess + 2 * limit - modulus_ratio) / (limit * excess + 1) ** 2
    beyond = np.maximum(relative_strain, limit)
    tail = 1 / ((slope / limit - 2 / limit**2) * beyond**2 + (4 / limit - slope) * beyond)
    return np.where(
        relative_strain > limit, tail, rising_stress(np.minimum(relative_strain, limit), modulus_ratio)
    )


def steel_stress(sections: Sections, strain: Ratio) -> Megapascals:
    """Elastic, a plateau, then linear hardening. Past rupture, which ends the analysis, it stays at fu."""
    size = np.abs(strain)
    stress = np.minimum(STEEL_MODULUS * size, sections.fy)
    if (gain := sections.fu - sections.fy).any():
        span = sections.rupture_strain - sections.hardening_strain
        hardened = np.clip((size - sections.hardening_strain) / np.where(span > 0, span, np.inf), 0, 1)
        stress = stress + gain * hardened
    return np.copysign(stress, strain)
