"""How a check is declared. Result columns, blanks, flags, the sheet and the forecast derive from it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, TypeVar

import numpy as np

from assessment.arrays import take
from assessment.codes.base import Code, all_codes
from assessment.codes.unnamed import Unnamed
from assessment.inputs.quantity import Quantity
from assessment.member.checks.outcome import Outcome
from assessment.member.evidence.condition import Condition
from assessment.member.properties.members import Columns, Members
from assessment.messages import Notes
from assessment.units import Array, Mask, Percent, SquareMillimetres

T = TypeVar("T")
Blanks = dict[str, Mask]
"""By column, the members that need it and leave it blank."""
EVERY_KIND = ("beam", "slab", "wall", "tie", "column")


class Consequence(IntEnum):
    """What failing a check could lead to, from the least grave."""

    NONE = 0
    SERVICEABILITY = 1
    DUCTILE = 2
    """A loss of strength that gives warning."""
    BRITTLE = 3
    """A loss of strength that may give none."""


@dataclass(frozen=True)
class Case:
    """Members at a given mean loss, as a check is given them."""

    members: Members
    mass_loss: Percent
    steel: SquareMillimetres
    limits_only: bool = False
    """Only the utilisation is wanted, so a check may leave out its other results."""
    _found: dict[Callable[..., Any], Any] = field(default_factory=dict, init=False)

    @property
    def code(self) -> Code:
        return all_codes().get(self.members.code[0]) or Unnamed()

    def only(self, rows: Mask) -> "Case":
        return self if rows.all() else take(self, rows)

    def once(self, work: Callable[["Case"], T]) -> T:
        """Does work that several checks need, such as the bond, only for the first that asks."""
        if work not in self._found:
            self._found[work] = work(self)
        return self._found[work]


def _everyone(m: Members) -> Mask:
    return np.ones(len(m), bool)


def _nothing(*_: Any) -> dict[str, Mask]:
    return {}


@dataclass(frozen=True, kw_only=True)
class Check:
    name: str
    """It starts the names of the check's result columns, and is stored with flags and forecasts."""
    label: str
    run: Callable[[Case], Outcome] | None = None
    """None for the one check that weighs the evidence, and not the member at a given loss."""
    heading: str = ""
    """Its first heading on the calculation sheet."""
    applies: Callable[[Members], Mask] = _everyone
    by_code: bool = True
    """It is given only members that share a code, a bond model and a way of carrying load."""
    needs: Callable[[Columns, Members], Blanks] = _nothing
    asks: Callable[[Condition, Array, Outcome], Notes] = _nothing
    """What an inspection left unmeasured, given the positions of the outcome's members."""
    warns: Callable[[Condition], Notes] = _nothing
    """What an inspection found that no figure of the check shows, and that puts a member on watch."""
    outputs: tuple[Quantity, ...] = ()
    failure: str = ""
    """What its failure means, in an owner's words. Blank if it can only put a member on watch."""
    needed_by: tuple[str, ...] = ()
    """The kinds of member that list it as unchecked when they do not get it."""
    resistance: str = ""
    """The output that is its resistance, if a flag is to say why that has fallen."""
    consequence: Consequence = Consequence.BRITTLE
    """Of its failure. It ranks members and flags, and sets how soon to act."""
    remedy: str = ""
    """What to do about its failure, in an owner's words."""
    started_by: str = ""
    """The member's column without which it is left unchecked."""

    @property
    def can_fail(self) -> bool:
        return bool(self.failure)
