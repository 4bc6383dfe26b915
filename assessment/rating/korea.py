"""Korea's carrying capacity (내하력) and safety grade, by strength design."""

import numpy as np

from assessment.loads.units import Factor
from assessment.trace.equation import Clause, equation
from assessment.units import Array

_GUIDELINE = Clause("Korean guideline for the safety inspection of bridges", checked=False)


@equation("P", _GUIDELINE)
def carrying_capacity(factor: Factor, design_load: Factor, response: Factor = 1.0) -> Factor:
    """Carrying capacity, as a DB class: 기본내하력, or 공용내하력 with a load test's response factor."""
    return response * factor * design_load


def safety_grade(
    safety: Factor,
    tested_rating: Factor = np.nan,
    least_for_a: float = 1.0,
    least_for_c: float = 0.9,
    least_for_d: float = 0.75,
) -> Array:
    """A to E, or blank for an unknown safety factor. B needs a load test: `tested_rating` is Ks × RF."""
    safety = np.asarray(safety)
    grades = {
        "A": safety >= least_for_a,
        "B": (safety >= least_for_c) & (tested_rating > 1),
        "C": safety >= least_for_c,
        "D": safety >= least_for_d,
        "E": safety < least_for_d,
    }
    return np.select(list(grades.values()), list(grades), "")
