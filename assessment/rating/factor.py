"""The rating factor that every method shares, and the plain one for Eurocode bridges and for floors.

Effects are positive in the sense that is rated, so a dead load that relieves is negative. A live effect
includes its impact and its distribution factor.
"""

import numpy as np

from assessment.loads.combinations import factored_permanent
from assessment.loads.units import Effect, Factor, Weight
from assessment.trace.equation import Clause, equation

_LEAST_EFFECT = 1e-12


@equation("RF", Clause("AASHTO MBE eq. 6A.4.2.1-1 and 6B.4.1-1"))
def rating_factor(capacity: Effect, permanent: Effect, live: Effect, gamma_live: Factor) -> Factor:
    """Rating factor.

    It is 0 where the factored permanent load alone is too much, and otherwise infinite with no live load.
    """
    return np.where(
        (live <= 0) & (capacity >= permanent),
        np.inf,
        np.maximum(capacity - permanent, 0) / np.maximum(gamma_live * live, _LEAST_EFFECT),
    )


@equation("W_safe", Clause("AASHTO MBE eq. 6A.4.4.4-1"))
def safe_load(factor: Factor, weight: Weight) -> Weight:
    """Safe load of the rating vehicle."""
    return factor * weight


def eurocode_rating(
    resistance: Effect,
    dead: Effect,
    live: Effect,
    gamma_dead: Factor = 1.35,
    gamma_live: Factor = 1.35,
    gamma_relieving: Factor = 1.0,
) -> Factor:
    """The factor on a bridge's traffic that uses up the design resistance. A floor's `gamma_live` is 1.5."""
    return rating_factor(resistance, factored_permanent(dead, gamma_dead, gamma_relieving), live, gamma_live)


def floor_rating(
    resistance: Effect,
    dead: Effect,
    live: Effect,
    gamma_dead: Factor = 1.2,
    gamma_live: Factor = 1.6,
    gamma_relieving: Factor = 0.9,
    gamma_dead_alone: Factor = 1.4,
) -> Factor:
    """The factor on a floor's live load under ASCE 7 or KDS. It is 0 if the dead load alone fails."""
    factor = rating_factor(
        resistance, factored_permanent(dead, gamma_dead, gamma_relieving), live, gamma_live
    )
    return np.where(gamma_dead_alone * dead > resistance, 0.0, factor)
