"""What one check finds, for an array of members."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from assessment.limit import Limit
from assessment.member.status import FAIL, INCOMPLETE, NOT_APPLICABLE, PASS, WATCH
from assessment.messages import Notes
from assessment.units import Array, Mask


@dataclass(frozen=True)
class Outcome:
    due: Mask
    limits: tuple[Limit, ...] = ()
    values: dict[str, Array] = field(default_factory=dict)
    """Result columns."""
    incomplete: Notes = field(default_factory=dict)
    watch: Notes = field(default_factory=dict)
    notes: Notes = field(default_factory=dict)
    undecided: Mask | bool = False
    """A limit is exceeded at the worst that an unknown could be, but not at the best."""
    made: Mask | None = None
    """The members that got the whole check, if they are not simply those with a utilisation."""

    @property
    def fails(self) -> Mask:
        return (self.utilisation > 1) & ~np.asarray(self.undecided)

    def _anywhere(self, masks: Iterable[Mask]) -> Mask:
        return np.logical_or.reduce([np.zeros_like(self.due), *masks]) & self.due

    @cached_property
    def utilisation(self) -> Array:
        """Of the governing limit, among those that could be computed."""
        ratios = [np.full(self.due.shape, np.nan), *(limit.utilisation for limit in self.limits)]
        return np.where(self.due, np.fmax.reduce(ratios), np.nan)

    @property
    def status(self) -> Array:
        """The severity of each member's status."""
        unknown = (limit.applies & np.isnan(limit.utilisation) for limit in self.limits)
        return np.select(
            [
                self.fails,
                self._anywhere([*unknown, *self.incomplete.values()]),
                self._anywhere(self.watch.values()),
                self.due,
            ],
            [FAIL, INCOMPLETE, WATCH, PASS],
            NOT_APPLICABLE,
        )
