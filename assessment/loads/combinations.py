"""Unit weights, and the factor on a permanent load. An effect is positive in the sense that is checked."""

import numpy as np

from assessment.loads.units import Effect, Factor
from assessment.trace.equation import Clause, equation

UNIT_WEIGHTS = {"us": 23.56e-6, "kds": 24.5e-6, "eurocode": 25e-6}
"""Of reinforced concrete, in N/mm³."""


@equation("D_u", Clause("AASHTO LRFD Table 3.4.1-2; EN 1990, 6.4.3; ASCE 7, 2.3", checked=False))
def factored_permanent(effect: Effect, adverse: Factor, relieving: Factor) -> Effect:
    """Factored effect of a permanent load, which takes its lesser factor where it relieves."""
    return np.where(effect >= 0, adverse, relieving) * effect
