"""What a verdict does not cover."""

import numpy as np

from assessment.member.checks.catalogue import ALL_CHECKS
from assessment.messages import phrase
from assessment.units import Array, Mask

_NEVER_MADE = {
    phrase("punching"): ("slab",),
    phrase("slenderness"): ("wall", "column"),
    phrase("biaxial bending"): ("column",),
}
"""The checks that Holdfast cannot make, with the kinds of member that need them."""


def unchecked(kind: Array, prestressed: Mask, made: dict[str, Mask]) -> Array:
    """Lists, for each member, the checks that its kind needs and did not get. `made` is by check name.

    A member of no stated kind needs what a beam does.
    """
    kinds, which = np.unique(np.where(kind == "", "beam", kind).astype(str), return_inverse=True)
    missed = {
        **{
            check.label.lower(): np.isin(kinds, check.needed_by)[which] & ~made[check.name]
            for check in ALL_CHECKS
        },
        **{name: np.isin(kinds, needing)[which] for name, needing in _NEVER_MADE.items()},
        phrase("prestress"): prestressed,
    }
    combinations, which = np.unique(
        sum(rows << bit for bit, rows in enumerate(missed.values())), return_inverse=True
    )
    names = [", ".join(name for bit, name in enumerate(missed) if each >> bit & 1) for each in combinations]
    return np.array(names, object)[which]
