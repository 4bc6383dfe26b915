"""What a verdict does not cover."""

from collections import Counter

import numpy as np
import pandas as pd

from assessment.member.checks.catalogue import ALL_CHECKS
from assessment.messages import each_in, message, phrase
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


def count_unchecked(results: pd.DataFrame) -> Counter[str]:
    """Counts the members that pass or are on watch, by each check that they need and did not get."""
    lists = results.loc[results["status"].isin(("pass", "watch")), "unchecked"].tolist()
    return Counter(name for names in lists for name in names.split(", ") if name)


def unchecked_summary(counts: Counter[str]) -> str:
    checks = each_in(counts.most_common())
    return checks and message(
        "report.coverage", "Not checked in members that pass or are on watch: {checks}.", checks=checks
    )
