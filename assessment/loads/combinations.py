"""Combinations of gravity loads. An effect is positive in the sense that is checked."""

import numpy as np

from assessment.loads.units import Effect, Factor
from assessment.trace.equation import Clause, equation

UNIT_WEIGHTS = {"us": 23.56e-6, "kds": 24.5e-6, "eurocode": 25e-6}
"""Of reinforced concrete, in N/mm³."""


@equation("D_u", Clause("AASHTO LRFD Table 3.4.1-2; EN 1990, 6.4.3; ASCE 7, 2.3", checked=False))
def factored_permanent(effect: Effect, adverse: Factor, relieving: Factor) -> Effect:
    """Factored effect of a permanent load, which takes its lesser factor where it relieves."""
    return np.where(effect >= 0, adverse, relieving) * effect


@equation("U", Clause("ASCE 7, 2.3; KDS 41 12 00, 1.7"))
def building_strength(dead: Effect, live: Effect, roof: Effect = 0.0) -> Effect:
    """Strength combination of dead, floor and roof or snow load."""
    return np.maximum(
        1.4 * dead,
        np.where(dead >= 0, 1.2, 0.9) * dead + np.maximum(1.6 * live + 0.5 * roof, live + 1.6 * roof),
    )


@equation("E_d", Clause("EN 1990, eq. 6.10"))
def eurocode_strength(dead: Effect, live: Effect, gamma_g: Factor = 1.35, gamma_q: Factor = 1.5) -> Effect:
    """Fundamental combination with one variable load."""
    return np.where(dead >= 0, gamma_g, 1.0) * dead + gamma_q * live


@equation("E_d", Clause("EN 1990, Table A2.4(B)", checked=False))
def eurocode_bridge_strength(
    dead: Effect, traffic: Effect, gamma_g: Factor = 1.35, gamma_q: Factor = 1.35
) -> Effect:
    """Fundamental combination of a road bridge."""
    return np.where(dead >= 0, gamma_g, 1.0) * dead + gamma_q * traffic


@equation("U", Clause("AASHTO LRFD Table 3.4.1-1"))
def lrfd_strength(dc: Effect, dw: Effect, live: Effect, gamma_live: Factor = 1.75) -> Effect:
    """Strength I combination, with impact in the live load."""
    return np.where(dc >= 0, 1.25, 0.9) * dc + np.where(dw >= 0, 1.5, 0.65) * dw + gamma_live * live


@equation("U", Clause("KDS 24 12 11"))
def kl510_strength(dc: Effect, dw: Effect, live: Effect, gamma_live: Factor = 1.8) -> Effect:
    """Ultimate I combination, with impact in the live load."""
    return np.where(dc >= 0, 1.25, 0.9) * dc + np.where(dw >= 0, 1.5, 0.65) * dw + gamma_live * live


@equation("U", Clause("Korean Highway Bridge Design Code, strength design"))
def korean_bridge_strength(
    dead: Effect, live: Effect, gamma_dead: Factor = 1.3, gamma_live: Factor = 2.15
) -> Effect:
    """Strength combination with the DB or DL load and its impact."""
    return np.where(dead >= 0, gamma_dead, 1.0) * dead + gamma_live * live


@equation("S", Clause("EN 1990, eq. 6.14 to 6.16; ASCE 7, Appendix CC", checked=False))
def service(dead: Effect, live: Effect, share: Factor = 1.0) -> Effect:
    """Service combination, with the share of the live load that is taken to act."""
    return dead + share * live
