"""What a vehicle and a code's live load are made of."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from assessment.loads.units import Factor, Length
from assessment.trace.equation import Clause


class Stretch(NamedTuple):
    """The one spacing of a vehicle that varies, from its stated value up to `longest`."""

    spacing: int
    longest: float


@dataclass(frozen=True)
class Vehicle:
    axles: tuple[float, ...]
    """In N, from the front."""
    spacings: tuple[float, ...]
    """In mm."""
    stretch: Stretch | None = None
    drops_relieving_axles: bool = False

    @property
    def weight(self) -> float:
        return sum(self.axles)

    def scaled(self, share: float) -> "Vehicle":
        return replace(self, axles=tuple(share * axle for axle in self.axles))

    def paired(self, gap: float, longest: float = math.inf) -> "Vehicle":
        """Two of the vehicle in file, at their shortest, with a gap from the last axle to the first."""
        stretch = Stretch(len(self.spacings), longest) if longest > gap else None
        return replace(
            self, axles=self.axles * 2, spacings=(*self.spacings, gap, *self.spacings), stretch=stretch
        )


class KnifeEdge(NamedTuple):
    """The point load that goes with a lane load, in N. Hogging takes a second one in another span."""

    moment: float
    shear: float


@dataclass(frozen=True)
class LoadCase:
    """Loads that act together."""

    name: str
    axles: Vehicle | KnifeEdge
    lane: float = 0
    """In N/mm, wherever it adds to the effect."""
    lane_takes_impact: bool = False
    lane_reduction: Callable[[Length], Factor] | None = None
    """The share of the lane load that a span of some length takes."""
    hogging_only: bool = False
    spans_over: float = 0
    """The case applies only in spans longer than this."""


@dataclass(frozen=True)
class LiveLoad:
    """The traffic of one lane. The worst of its cases governs each effect."""

    name: str
    cases: tuple[LoadCase, ...]
    impact: Callable[[Length], Factor]
    """The code's dynamic allowance for a loaded length."""
    weight: float
    """In N: the gross weight that a rating factor multiplies."""
    clause: Clause

    @classmethod
    def of(
        cls, name: str, vehicle: Vehicle, impact: Callable[[Length], Factor], clause: Clause
    ) -> "LiveLoad":
        """One vehicle, alone in its lane."""
        return cls(name, (LoadCase(name, vehicle),), impact, vehicle.weight, clause)
