"""The rating factor that every method shares.

Effects are positive in the sense that is rated, so a dead load that relieves is negative. A live effect
includes its impact and its distribution factor.
"""

import numpy as np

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
