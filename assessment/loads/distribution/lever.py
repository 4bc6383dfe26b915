"""The lever rule: trucks side by side, on a deck that is hinged over its girders."""

from typing import NamedTuple

import numpy as np

from assessment.loads.distribution.deck import Deck, Limit, require
from assessment.loads.units import FOOT, Factor
from assessment.trace.equation import Clause, equation


class Traffic(NamedTuple):
    """How a code places trucks across the roadway, in mm."""

    gauge: float
    to_kerb: float
    between_trucks: float
    presence: tuple[float, ...]
    """The factors for one loaded lane, two, and so on. The last holds for any more."""

    def presence_of(self, lanes: int) -> float:
        return self.presence[min(lanes, len(self.presence)) - 1]


LRFD_TRAFFIC = Traffic(6 * FOOT, 2 * FOOT, 4 * FOOT, (1.2, 1.0, 0.85, 0.65))
LFR_TRAFFIC = LRFD_TRAFFIC._replace(presence=(1.0, 1.0, 0.9, 0.75))
DB_TRAFFIC = Traffic(1800, 300, 1200, (1.0, 1.0, 0.9, 0.75))
KL510_TRAFFIC = Traffic(1800, 600, 1200, (1.0, 0.9, 0.8, 0.7, 0.65))


def design_lanes(roadway: float) -> int:
    """Whole lanes of 3.6 m, but two from a width of 18 ft, as a rating takes them."""
    return max(int(roadway // 3600), 2 if roadway >= 18 * FOOT else 1)


@equation(
    "g_lever",
    Clause("Lever rule, AASHTO LRFD C4.6.2.2.1"),
    solves="the girder's greatest reaction as the trucks move across the deck, times the presence factor",
)
def lever_rule(deck: Deck, girder: int, traffic: Traffic, most_lanes: int | None = None) -> Factor:
    """Lanes per girder by the lever rule."""
    require(
        "the lever rule",
        Limit("number of girders", deck.girder_count, 2, np.inf, ""),
        Limit("girder spacing", deck.spacing, 300, np.inf),
        Limit("roadway width", deck.roadway, traffic.gauge + 2 * traffic.to_kerb, np.inf),
    )
    shares, room = [], deck.roadway - 2 * traffic.to_kerb - traffic.gauge
    for lanes in range(1, (most_lanes or design_lanes(deck.roadway)) + 1):
        # On a narrow roadway the trucks close up, and keep their distance from the kerbs.
        spread = min((lanes - 1) * (traffic.gauge + traffic.between_trucks), room)
        trucks = np.linspace(0, spread, lanes)
        wheels = np.concatenate([trucks, trucks + traffic.gauge])
        ends = (traffic.to_kerb, traffic.to_kerb + room - spread)
        # The reaction is greatest with a wheel on the girder, or with the trucks against a kerb.
        starts = np.clip(np.append(deck.position(girder) - wheels, ends), *ends)
        reaction = deck.reaction(girder, starts[:, None] + wheels).sum(axis=1).max() / 2
        shares.append(traffic.presence_of(lanes) * reaction)
    return max(shares)
