"""Korea's load rating (내하율), carrying capacity (내하력) and safety grade, by strength design."""

import numpy as np

from assessment.loads.combinations import factored_permanent
from assessment.loads.units import Effect, Factor
from assessment.rating.factor import rating_factor
from assessment.trace.equation import Clause, equation
from assessment.units import Array

_GUIDELINE = Clause("Korean guideline for the safety inspection of bridges", checked=False)


@equation("L_u", _GUIDELINE)
def factored_live(live: Effect, gamma_live: Factor) -> Effect:
    """Factored effect of the DB or DL load, with its impact."""
    return gamma_live * live


def korean_rating(
    resistance: Effect,
    dead: Effect,
    live: Effect,
    gamma_dead: Factor = 1.3,
    gamma_live: Factor = 2.15,
    gamma_relieving: Factor = 1.0,
) -> Factor:
    """The load rating (내하율), from the factored resistance."""
    permanent = factored_permanent(dead, gamma_dead, gamma_relieving)
    return rating_factor(resistance, permanent, factored_live(live, gamma_live), 1.0)


@equation("K_s", _GUIDELINE)
def response_factor(
    calculated: Effect, measured: Effect, calculated_impact: Factor, measured_impact: Factor
) -> Factor:
    """Response factor, from the deflections or strains of a load test."""
    return calculated / measured * (1 + calculated_impact) / (1 + measured_impact)


@equation("P", _GUIDELINE)
def carrying_capacity(factor: Factor, design_load: Factor, response: Factor = 1.0) -> Factor:
    """Carrying capacity, as a DB class: 기본내하력, or 공용내하력 with a load test's response factor."""
    return response * factor * design_load


@equation("SF", _GUIDELINE)
def safety_factor(resistance: Effect, demand: Effect) -> Factor:
    """Safety factor (안전율) against the factored demand."""
    return np.where(demand <= 0, np.inf, resistance / np.maximum(demand, 1e-12))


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
