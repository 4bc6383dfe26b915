"""Load factor rating, by the AASHTO Manual for Bridge Evaluation, part 6B."""

from assessment.loads.combinations import factored_permanent
from assessment.loads.units import Effect, Factor
from assessment.rating.factor import rating_factor
from assessment.trace.equation import Clause, equation

LIVE_FACTORS = {"inventory": 2.17, "operating": 1.3}
RESISTANCE_FACTORS = {"flexure": 0.90, "shear": 0.85}


@equation("C", Clause("AASHTO Standard Specifications 8.16.1.2", checked=False))
def capacity(nominal: Effect, phi: Factor = RESISTANCE_FACTORS["flexure"]) -> Effect:
    """Capacity, from the nominal resistance."""
    return phi * nominal


def lfr_rating(
    capacity: Effect,
    dead: Effect,
    live: Effect,
    gamma_live: Factor = LIVE_FACTORS["inventory"],
    gamma_dead: Factor = 1.3,
    gamma_relieving: Factor = 1.0,
) -> Factor:
    """The rating factor. The manual calls `gamma_dead` A1 and `gamma_live` A2."""
    return rating_factor(capacity, factored_permanent(dead, gamma_dead, gamma_relieving), live, gamma_live)
