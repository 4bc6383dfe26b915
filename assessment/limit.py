"""One comparison of demand with capacity, for an array of members."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.formatting import digits_apart
from assessment.messages import Figure, Message, Term, message
from assessment.units import Array, Mask

MOST_UTILISATION = 999.0
_NARROW = 1.02
"""Above this ratio, two figures differ within three digits in any unit."""


@dataclass(frozen=True)
class Limit:
    """A demand that must not exceed a capacity, both in the unit shown to users."""

    name: str
    """Of the demand."""
    demand: Array
    against: str
    """What the capacity is, with `{capacity}` or `{}` for its value and unit."""
    capacity: Array
    unit: str
    clause: str
    applies: Mask | bool = True
    """Where it applies, an unknown demand or capacity makes the check incomplete."""
    observed: bool = False
    of_damage: bool = False
    """It needs no model of the member, and so also holds for a prestressed one."""

    @property
    def _against(self) -> str:
        return self.against.replace("{}", "{capacity}")

    @property
    def sentence(self) -> str:
        against = self._against.format(capacity=f"{{capacity}} {self.unit}")
        return f"{self.name} is {{demand}} {self.unit}, above {against}"

    def exceeded(self, position: int | np.integer) -> Message:
        """Says by how much one member's demand is over its capacity."""
        demand, capacity = float(self.demand[position]), float(self.capacity[position])
        more = digits_apart(demand, capacity)
        narrow = demand < _NARROW * capacity
        most = Figure(capacity, self.unit, more, rival=demand if narrow else None)
        against = Message("capacity", self._against, {"capacity": most})
        return message(
            "exceeded",
            "{name} is {demand}, above {against}",
            name=Term(self.name),
            demand=Figure(demand, self.unit, more, rival=capacity if narrow else None),
            against=against,
        )

    @cached_property
    def utilisation(self) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = np.where((self.demand == 0) & (self.capacity == 0), 0, self.demand / self.capacity)
        return np.where(self.applies, np.minimum(ratio, MOST_UTILISATION), np.nan)
