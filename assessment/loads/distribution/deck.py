"""The cross-section of a girder deck, and the refusal of a formula outside its range."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from assessment.inputs.problems import in_turn
from assessment.loads.units import Factor, Length
from assessment.messages import Figure, Message, Term, message, phrase
from assessment.units import Millimetres


class OutOfRangeError(ValueError):
    """A code's rule does not cover the deck, so the engineer must give the factor."""


class Limit(NamedTuple):
    name: str
    value: Length
    low: float
    high: float
    unit: str = "mm"


def _fault(limit: Limit, value: float) -> Message:
    name = Term(limit.name)
    found = Term(phrase("not given")) if np.isnan(value) else Figure(value, limit.unit, spec="g")
    if np.isinf(limit.high):
        least = Figure(limit.low, limit.unit, spec="g")
        return message(
            "loads.below_limit",
            "the {name} is {found}, but must be at least {least}",
            name=name,
            found=found,
            least=least,
        )
    least, most = (
        Figure(limit.low, limit.unit, spec="g", unit_said=False),
        Figure(limit.high, limit.unit, spec="g"),
    )
    return message(
        "loads.outside_limits",
        "the {name} is {found}, but must be {least} to {most}",
        name=name,
        found=found,
        least=least,
        most=most,
    )


def require(rule: str, *limits: Limit) -> None:
    """Raises OutOfRangeError, naming every value that is missing or outside its limits."""
    faults = []
    for limit in limits:
        values = np.atleast_1d(limit.value)
        outside = values[~((values >= limit.low) & (values <= limit.high))]
        if outside.size:
            faults.append(_fault(limit, float(outside[0])))
    if faults:
        raise OutOfRangeError(
            message(
                "loads.deck_out_of_range",
                "This deck is outside the range of {rule}: {faults}. Give a distribution factor from "
                "your own analysis.",
                rule=Term(rule),
                faults=in_turn(faults),
            )
        )


class Shares(NamedTuple):
    """Lanes per girder, with the allowance for several loaded lanes in them."""

    moment: Factor
    shear: Factor


@dataclass(frozen=True)
class Deck:
    """Equal T-beams at equal spacing, in mm. Girders are counted from 0, from the left."""

    girder_count: int
    spacing: float
    slab_thickness: float
    web_width: float
    height: float
    """With the slab."""
    kerb_offset: float
    """From the exterior web's centre to the kerb's face, positive outwards."""
    skew: float = 0
    """In degrees."""
    diaphragms: bool = False

    @property
    def roadway(self) -> float:
        return (self.girder_count - 1) * self.spacing + 2 * self.kerb_offset

    def is_exterior(self, girder: int) -> bool:
        if not 0 <= girder < self.girder_count:
            raise ValueError(
                message(
                    "loads.no_such_girder",
                    "the girders are numbered 0 to {girder_count}, not {girder}",
                    girder_count=self.girder_count - 1,
                    girder=girder,
                )
            )
        return girder in (0, self.girder_count - 1)

    def position(self, girder: int) -> float:
        """From the left kerb."""
        return self.kerb_offset + girder * self.spacing

    def reaction(self, girder: int, places: Millimetres) -> Millimetres:
        """A girder's share of a load at each place, with the deck hinged over the interior girders.

        Uplift from a load on an overhang is not counted.
        """
        distance = (places - self.position(girder)) / self.spacing
        if not self.is_exterior(girder):
            return np.maximum(1 - abs(distance), 0)
        return np.maximum(1 - distance if girder == 0 else 1 + distance, 0)
