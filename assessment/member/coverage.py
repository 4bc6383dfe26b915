"""What a verdict does not cover."""

import numpy as np

from assessment.units import Array, Mask

_NEEDS = {
    "anchorage": ("", "beam", "slab", "wall", "tie", "column"),
    "crack width": ("", "beam", "slab", "wall", "tie"),
    "flexure": ("", "beam", "slab", "wall", "tie", "column"),
    "shear": ("", "beam", "slab", "wall", "column"),
    "punching": ("slab",),
    "slenderness": ("wall", "column"),
    "biaxial bending": ("column",),
}
"""The kinds of member that need each check, whether or not Holdfast can make it."""


def unchecked(kind: Array, made: dict[str, Mask]) -> Array:
    """Lists, for each member, the checks that its kind needs and that were not `made`."""
    kinds, which = np.unique(kind.astype(str), return_inverse=True)
    combination = np.zeros(len(kind), int)
    for bit, (check, needing) in enumerate(_NEEDS.items()):
        combination |= (np.isin(kinds, needing)[which] & ~made.get(check, np.False_)) << bit
    distinct, which = np.unique(combination, return_inverse=True)
    names = [", ".join(check for bit, check in enumerate(_NEEDS) if each >> bit & 1) for each in distinct]
    return np.array(names, object)[which]
