"""Distribution to T-beams by the older US and Korean codes, which divide the spacing by a constant."""

from typing import NamedTuple

import numpy as np

from assessment.loads.distribution.deck import Deck, Limit, Shares, require
from assessment.loads.distribution.lever import DB_TRAFFIC, LFR_TRAFFIC, Traffic, design_lanes, lever_rule
from assessment.loads.units import FOOT, Factor, Length
from assessment.trace.equation import Clause, equation


class _Divisor(NamedTuple):
    length: float
    widest_spacing: float


@equation("g", Clause("AASHTO Standard Specifications Table 3.23.1, and its Korean form", checked=False))
def spacing_share(spacing: Length, divisor: Length) -> Factor:
    """Lanes per girder, at two wheel lines to a lane."""
    return spacing / divisor / 2


def _shares(deck: Deck, girder: int, traffic: Traffic, one_lane: _Divisor, several: _Divisor) -> Shares:
    require(
        "the wheel-line rule",
        Limit("number of girders", deck.girder_count, 2, np.inf, ""),
        Limit("girder spacing", deck.spacing, 300, np.inf),
        Limit("roadway width", deck.roadway, 0, np.inf),
        Limit("skew", deck.skew, 0, 60, "degrees"),
    )
    divisor = one_lane if design_lanes(deck.roadway) == 1 else several
    if deck.spacing > divisor.widest_spacing:
        share = lever_rule(deck, girder, traffic)
    elif deck.is_exterior(girder):
        share = np.maximum(lever_rule(deck, girder, traffic), spacing_share(deck.spacing, divisor.length))
    else:
        share = spacing_share(deck.spacing, divisor.length)
    return Shares(share, share)


def lfr_shares(deck: Deck, girder: int) -> Shares:
    """A girder's shares for a load factor rating. Raises OutOfRangeError."""
    return _shares(deck, girder, LFR_TRAFFIC, _Divisor(6.5 * FOOT, 6 * FOOT), _Divisor(6 * FOOT, 10 * FOOT))


def korean_shares(deck: Deck, girder: int) -> Shares:
    """A girder's shares of the DB and DL loads. Raises OutOfRangeError."""
    return _shares(deck, girder, DB_TRAFFIC, _Divisor(1950, 1800), _Divisor(1800, 3000))
