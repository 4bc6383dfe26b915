"""Each code's dynamic allowance, as a share of the static effect."""

import numpy as np

from assessment.loads.units import FOOT, METRE, Factor, Length
from assessment.trace.equation import Clause, equation


@equation("IM", Clause("AASHTO LRFD 3.6.2.1"))
def lrfd_impact(length: Length) -> Factor:
    """Dynamic load allowance on the axles, which is the same for every span."""
    return 0.33


@equation("I", Clause("AASHTO Standard Specifications 3.8.2"))
def lfr_impact(length: Length) -> Factor:
    """Impact fraction."""
    return np.minimum(50 / (length / FOOT + 125), 0.3)


@equation("i", Clause("Korean Highway Bridge Design Code, impact"))
def korean_impact(length: Length) -> Factor:
    """Impact factor of the DB and DL loads."""
    return np.minimum(15 / (40 + length / METRE), 0.3)


@equation("IM", Clause("KDS 24 12 21"))
def kl510_impact(length: Length) -> Factor:
    """Dynamic load allowance on the KL-510 truck, which is the same for every span."""
    return 0.25


@equation("φ", Clause("EN 1991-2, 4.2.1", checked=False))
def included_impact(length: Length) -> Factor:
    """Dynamic allowance of Load Model 1, whose values already include it."""
    return 0.0
