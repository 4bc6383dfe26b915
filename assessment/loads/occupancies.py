"""The live load on a floor, by code and use."""

from typing import NamedTuple

from assessment.loads.units import KILOPASCAL, PSF
from assessment.messages import message
from assessment.trace.equation import Clause


class FloorLoad(NamedTuple):
    pressure: float
    """In MPa, with no reduction for area and no allowance for partitions."""
    sustained_share: float
    """The share that counts for crack width."""
    clause: Clause


class _Use(NamedTuple):
    us_psf: float
    kds_kpa: float
    eurocode_kpa: float
    psi_2: float


OCCUPANCIES = {
    "home": _Use(40, 2.0, 2.0, 0.3),
    "office": _Use(50, 2.5, 3.0, 0.3),
    "classroom": _Use(40, 3.0, 3.0, 0.6),
    "assembly": _Use(100, 5.0, 5.0, 0.6),
    "shop": _Use(75, 4.0, 5.0, 0.6),
    "ground-floor shop": _Use(100, 5.0, 5.0, 0.6),
    "car park": _Use(40, 3.0, 2.5, 0.6),
    "light storage": _Use(125, 6.0, 7.5, 0.8),
    "heavy storage": _Use(250, 12.0, 7.5, 0.8),
}


def floor_load(family: str, occupancy: str) -> FloorLoad:
    """The load under the codes of a family: us, kds or eurocode.

    KDS leaves the sustained share to the owner, so it takes the Eurocode's.
    """
    if occupancy not in OCCUPANCIES:
        raise ValueError(
            message(
                "loads.unknown_occupancy",
                "there is no floor load for {occupancy}; use one of {occupancies}",
                occupancy=repr(occupancy),
                occupancies=list(OCCUPANCIES),
            )
        )
    use = OCCUPANCIES[occupancy]
    match family:
        case "us":
            return FloorLoad(use.us_psf * PSF, 0.5, Clause("ASCE 7, Table 4.3-1", checked=False))
        case "kds":
            clause = Clause("KDS 41 12 00, 3.2", checked=occupancy != "assembly")
            return FloorLoad(use.kds_kpa * KILOPASCAL, use.psi_2, clause)
        case "eurocode":
            clause = Clause("EN 1991-1-1, 6.3; EN 1990, Table A1.1", checked=False)
            return FloorLoad(use.eurocode_kpa * KILOPASCAL, use.psi_2, clause)
    raise ValueError(
        message(
            "loads.unknown_family",
            "there are no floor loads for the codes {family}; use us, kds or eurocode",
            family=repr(family),
        )
    )
