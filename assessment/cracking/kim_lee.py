"""Crack width from bond and slip at stabilised cracking: Kim, Lee & Kim (2006).

The characteristic slip s1 is 1 mm, so it drops out of the formulas.
"""

import numpy as np

from assessment.messages import message
from assessment.trace.equation import Clause, equation
from assessment.units import STEEL_MODULUS, Mask, Megapascals, Millimetres, Ratio

_PAPER = "Kim, Lee & Kim (2006)"
_NEWTON_STEPS = 4
_TINY = 1e-30

MEAN_SPACING_RATIO = 2 / 3
SPACING_NOTE = message(
    "cracks-may-be-closer",
    "Bond could crack the concrete between the cracks (Kim, Lee & Kim, eq. 13): they may "
    "be closer and finer than expected.",
)


@equation("l_t", Clause(f"{_PAPER}, eq. 10"))
def transfer_length(bar_diameter: Millimetres, rho: Ratio) -> Millimetres:
    """Transfer length: half the largest crack spacing."""
    return bar_diameter / (7.2 * rho)


@equation("τ_peak", Clause(f"{_PAPER}, 3.1.2"))
def peak_bond(fck: Megapascals, cover: Millimetres, bar_diameter: Millimetres) -> Megapascals:
    """Peak of the bond-slip law."""
    return fck * np.interp(cover / bar_diameter, (1, 5), (0.225, 0.45))


@equation("a", Clause(f"{_PAPER}, 3.1.2"))
def slip_exponent(fck: Megapascals, repeated: Mask) -> Ratio:
    """Exponent of the bond-slip law."""
    return np.where((fck >= 65) | repeated, 0.3, 0.4)


@equation("s_0", Clause(f"{_PAPER}, eq. 17"), solves="the slip at which eq. 17 balances the steel stress")
def slip(
    transfer_length: Millimetres,
    bar_diameter: Millimetres,
    rho: Ratio,
    modular_ratio: Ratio,
    peak_bond: Megapascals,
    exponent: Ratio,
    steel_stress: Megapascals,
) -> Millimetres:
    """Slip at the crack.

    As a share u of the slip with no bond, eq. 17 reads c u^a + u = 1. Its logarithm is convex and nearly
    straight in log u, so Newton's method, started above the root, stays in the domain and needs few steps.
    """
    stress = np.maximum(steel_stress, 0)
    compliance = transfer_length / STEEL_MODULUS
    grip = (1 + modular_ratio * rho) * 4 * peak_bond * transfer_length / (1 + exponent)
    scale = np.clip(stress, _TINY, 1 / _TINY)
    c = grip * (compliance * scale) ** exponent / (scale * np.maximum(bar_diameter, _TINY))
    c = np.clip(c, _TINY, 1 / _TINY)
    log_share = np.minimum(-np.log(c) / exponent, 0)
    for _ in range(_NEWTON_STEPS):
        bonded, share = c * np.exp(exponent * log_share), np.exp(log_share)
        total = bonded + share
        log_share = log_share - np.log(total) * total / (exponent * bonded + share)
    return stress * compliance * np.exp(log_share)


@equation("f_s,check", Clause(f"{_PAPER}, eq. 17"))
def slip_balance(
    slip: Millimetres,
    transfer_length: Millimetres,
    bar_diameter: Millimetres,
    rho: Ratio,
    modular_ratio: Ratio,
    peak_bond: Megapascals,
    exponent: Ratio,
) -> Megapascals:
    """Steel stress that this slip balances.

    The printed equation has lost the exponent on its first slip.
    """
    return (1 + modular_ratio * rho) * 4 / bar_diameter * peak_bond * transfer_length * slip**exponent / (
        1 + exponent
    ) + STEEL_MODULUS * slip / transfer_length


@equation("w_exp", Clause(f"{_PAPER}, eq. 21"))
def crack_width(
    steel_stress: Megapascals, transfer_length: Millimetres, slip: Millimetres, exponent: Ratio
) -> Millimetres:
    """Expected crack width."""
    return (
        2
        / (2 + exponent)
        * (np.maximum(steel_stress, 0) * transfer_length / STEEL_MODULUS + (1 + exponent) * slip)
    )


@equation("l_t,max", Clause(f"{_PAPER}, eq. 13"))
def longest_transfer_length(
    bar_diameter: Millimetres,
    rho: Ratio,
    tensile_strength: Megapascals,
    peak_bond: Megapascals,
    slip: Millimetres,
    exponent: Ratio,
) -> Millimetres:
    """Longest transfer length at which bond does not crack the concrete again.

    With no bond stress there is no limit, and the result is infinite.
    """
    return (1 + exponent) * bar_diameter * tensile_strength / (4 * rho * peak_bond * slip**exponent)
