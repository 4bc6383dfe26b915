"""Load and resistance factor rating, by the AASHTO Manual for Bridge Evaluation, part 6A."""

import numpy as np

from assessment.loads.combinations import factored_permanent
from assessment.loads.units import FOOT, KIP, US_TON, Effect, Factor, Length, Weight
from assessment.rating.factor import rating_factor
from assessment.trace.equation import Clause, equation

LIVE_FACTORS = {
    "inventory": 1.75,
    "operating": 1.35,
    "emergency": 1.30,
    "escorted permit": 1.10,
    "single-trip permit": 1.20,
    "multiple-trip permit": 1.40,
}
"""The three special permits go with the one-lane distribution factor, divided by 1.2."""
MEASURED_SURFACING_FACTOR = 1.25
CLOSING_LOAD = 3 * US_TON
"""A bridge that cannot carry this is closed. The value is recalled."""

_PERMIT_ADTTS = (100, 1000, 5000)


@equation("φ_c", Clause("AASHTO MBE Tables 6A.4.2.3-1 and C6A.4.2.3-1", checked=False))
def condition_factor(
    condition: Factor, good: Factor = 1.0, fair: Factor = 0.95, poor: Factor = 0.85
) -> Factor:
    """Condition factor, from the superstructure's NBI rating of 0 to 9. An unknown one counts as poor."""
    return np.where(condition >= 6, good, np.where(condition >= 5, fair, poor))


@equation("φ_s", Clause("AASHTO MBE Table 6A.4.2.4-1"))
def system_factor(girder_count: Factor, spacing: Length) -> Factor:
    """System factor of a girder bridge in flexure. Slabs, and all members in shear, take 1."""
    return np.where(
        (girder_count <= 2) | ((girder_count == 3) & (spacing <= 6 * FOOT)),
        0.85,
        np.where((girder_count == 4) & (spacing <= 4 * FOOT), 0.95, 1.0),
    )


@equation("C", Clause("AASHTO MBE eq. 6A.4.2.1-2 and -3"))
def capacity(resistance: Effect, phi_c: Factor = 1.0, phi_s: Factor = 1.0, least: Factor = 0.85) -> Effect:
    """Capacity, from the factored resistance φ Rn."""
    return np.maximum(phi_c * phi_s, least) * resistance


@equation("γ_LL", Clause("AASHTO MBE Table 6A.4.4.2.3a-1"))
def legal_load_factor(adtt: Factor, light: Factor = 1.30, heavy: Factor = 1.45) -> Factor:
    """Load factor of the legal trucks, from the trucks a day in one direction. Unknown traffic is heavy."""
    return np.where(adtt < 5000, light + (heavy - light) * np.maximum(adtt - 1000, 0) / 4000, heavy)


@equation(
    "γ_LL",
    Clause("AASHTO MBE Table 6A.4.5.4.2a-1"),
    solves="the table's factor for the weight per length, interpolated on the trucks a day",
)
def routine_permit_factor(adtt: Factor, weight: Weight, length: Length) -> Factor:
    """Load factor of a routine permit, whose length runs from its first axle to its last."""
    traffic, kips, feet = np.nan_to_num(adtt, nan=_PERMIT_ADTTS[-1]), weight / KIP, length / FOOT
    light, medium, heavy = (
        np.interp(traffic, _PERMIT_ADTTS, factors)
        for factors in ((1.30, 1.35, 1.40), (1.20, 1.25, 1.35), (1.15, 1.20, 1.30))
    )
    return np.where(kips > 3 * feet, heavy, np.where(kips >= 2 * feet, medium, light))


def lrfr_rating(
    capacity: Effect,
    dc: Effect,
    dw: Effect,
    live: Effect,
    gamma_live: Factor = LIVE_FACTORS["inventory"],
    gamma_dc: Factor = 1.25,
    gamma_dw: Factor = 1.50,
    gamma_dc_relieving: Factor = 0.90,
    gamma_dw_relieving: Factor = 0.65,
) -> Factor:
    """The rating factor under the structure's weight `dc` and the surfacing's `dw`."""
    structure = factored_permanent(dc, gamma_dc, gamma_dc_relieving)
    surfacing = factored_permanent(dw, gamma_dw, gamma_dw_relieving)
    return rating_factor(capacity, structure + surfacing, live, gamma_live)


@equation("W_post", Clause("AASHTO MBE eq. 6A.8.3-1"))
def posting_load(factor: Factor, weight: Weight, barred_below: Factor = 0.3) -> Weight:
    """Posting load: the whole weight if no posting is needed, and 0 if the vehicle is barred."""
    return weight * np.clip((factor - barred_below) / (1 - barred_below), 0, 1)
