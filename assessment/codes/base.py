"""What a design code provides to the member checks."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from assessment.arrays import either
from assessment.codes.detailing import Detailing
from assessment.codes.shear import Resistance, Web
from assessment.discovery import Registry
from assessment.limit import Limit
from assessment.messages import Notes
from assessment.section.flexure import Block
from assessment.trace.equation import Clause
from assessment.units import Mask, Megapascals, Millimetres, NewtonMillimetres, Ratio, SquareMillimetres


@dataclass(frozen=True)
class Service:
    """A cracked section under service load. Its cracks formed before the bars corroded."""

    built_axis: Millimetres
    built_ratio: Ratio
    """As-built steel area over the effective area in tension."""
    axis: Millimetres
    ratio: Ratio
    steel_area: SquareMillimetres
    steel_stress: Megapascals
    modular_ratio: Ratio
    tensile_strength: Megapascals
    retention: Ratio

    @property
    def in_tension(self) -> Mask:
        return self.built_axis == 0


class Code(ABC):
    name: str
    title: str
    aliases: tuple[str, ...] = ()
    straight_clause: Clause
    hook_clause: Clause
    lap_clause: Clause
    crack_clause: Clause
    flexure_clause: Clause
    squash_share = 1.0
    """Of the squash load, the most that a section may carry."""
    greatest_yield = np.inf
    """In MPa, the most that a resistance may count on."""
    covers_epoxy = True
    crack_limit_is_guidance = False
    circle_block_share = 1.0
    """Of the block's stress, what a section that narrows towards its compression face may count."""
    spiral_squash_share: float | None = None
    spiral_factors: tuple[float, float, float] | None = None
    """The strength factor of a tied column, of a spiral one, and of a section that is ductile."""
    shear: Callable[[Web], Resistance] | None = None
    """None where the code has no rule for shear."""
    shear_without_moment: Callable[[Web], Resistance] | None = None
    """The worst that the resistance can be, where it depends on a moment that is not known."""
    least_support_bars = 0.0
    """In bar diameters, the least anchorage at a support."""

    @abstractmethod
    def straight_length(self, m: Detailing) -> Millimetres: ...

    @abstractmethod
    def hook_length(self, m: Detailing) -> Millimetres: ...

    @abstractmethod
    def lap_length(self, m: Detailing) -> Millimetres: ...

    def compression_length(self, m: Detailing) -> Millimetres:
        """Of the sound bar as it is detailed. A hook anchors nothing in compression."""
        return either(m.lapped, lambda: self.lap_length(m), lambda: self.straight_length(m))

    def forbidden_details(self, m: Detailing) -> list[Limit]:
        """Anchorage that the code does not allow, whatever its length."""
        return []

    def doubtful_details(self, m: Detailing) -> Notes:
        """The same, by rules that have not been checked against the standard."""
        return {}

    def lightweight_factor(self, m: Detailing) -> Ratio:
        """On the tensile strength."""
        return np.ones(len(m))

    @abstractmethod
    def modulus(self, fck: Megapascals) -> Megapascals: ...

    @abstractmethod
    def tensile_strength(self, fck: Megapascals) -> Megapascals: ...

    @abstractmethod
    def crack_width(self, m: Detailing, s: Service) -> Millimetres: ...

    @abstractmethod
    def crack_limit(self, m: Detailing) -> Millimetres: ...

    def crack_control(self, m: Detailing, s: Service) -> list[Limit]:
        """Gives the rules by which the code controls cracks, other than a limit on their width."""
        return []

    @abstractmethod
    def stress_block(self, fck: Megapascals) -> Block: ...

    def member_block(self, m: Detailing) -> Block:
        return self.stress_block(m.fck)

    def design_yield(self, fy: Megapascals) -> Megapascals:
        return fy

    def strength_factor(self, steel_strain: Ratio, fy: Megapascals) -> Ratio:
        return np.ones_like(fy)

    def design_moment(self, m: Detailing) -> NewtonMillimetres:
        return m.design_moment


REGISTRY = Registry(
    "assessment.codes",
    hooks=("CODES",),
    listed=("aashto", "aci", "ec2", "ec2_2023", "kds"),
    helpers=("base", "confinement", "detailing", "shear", "unnamed"),
)


@cache
def all_codes() -> dict[str, Code]:
    return {code.name: code for module in REGISTRY.modules() for code in module.CODES}
