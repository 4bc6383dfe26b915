"""Load factor rating, by the AASHTO Manual for Bridge Evaluation, part 6B."""

from assessment.loads.units import Effect, Factor
from assessment.trace.equation import Clause, equation

LIVE_FACTORS = {"inventory": 2.17, "operating": 1.3}
RESISTANCE_FACTORS = {"flexure": 0.90, "shear": 0.85}


@equation("C", Clause("AASHTO Standard Specifications 8.16.1.2", checked=False))
def capacity(nominal: Effect, phi: Factor = RESISTANCE_FACTORS["flexure"]) -> Effect:
    """Capacity, from the nominal resistance."""
    return phi * nominal
