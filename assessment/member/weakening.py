"""Says how much of a fall in resistance is from lost steel, lost bond and lost concrete."""

from dataclasses import replace

import numpy as np

from assessment.arrays import repeated
from assessment.member.checks.check import Check
from assessment.member.checks.running import run_checks
from assessment.member.properties.damage import Damage
from assessment.member.properties.members import Members
from assessment.messages import Figure, Message, message
from assessment.trace.equation import unrecorded
from assessment.units import Array, Percent

_AMPLE_MM = 1e9


def _resistance(m: Members, mass_loss: Percent, check: Check) -> Array:
    found = np.full(len(m), np.nan)
    for _, rows, outcome in run_checks(m, mass_loss, (check.name,), limits_only=True):
        found[rows] = outcome.values.get(check.resistance, np.nan)
    return found


def _anchored(m: Members) -> Members:
    return replace(m, anchorage=np.full(len(m), _AMPLE_MM))


def _with_and_without_bond(m: Members, mass_loss: Percent, check: Check) -> Array:
    """Gives the resistances as they are anchored, and if they were amply so, in one pass of the checks."""
    anchorage = np.column_stack([m.anchorage, np.full(len(m), _AMPLE_MM)]).ravel()
    both = replace(repeated(m, 2), anchorage=anchorage)
    return _resistance(both, np.repeat(mass_loss, 2), check).reshape(-1, 2).T


def _shares_lost(m: Members, mass_loss: Percent, check: Check) -> Array:
    """Takes away the concrete, then the steel, then the bond. The three shares add up to all that is lost."""
    drawn, nothing = (m.drawn or m).undamaged(), np.zeros(len(m))
    sound_steel = replace(m, damage=Damage.none(len(m)).with_spalling(m.damage.spalling))
    built, whole = _with_and_without_bond(drawn, nothing, check)
    today, bonded = _with_and_without_bond(m, mass_loss, check)
    concrete = np.minimum(_resistance(_anchored(sound_steel), nothing, check) / whole, 1)
    steel = np.minimum(bonded / whole, concrete)
    left = today / built
    shares = np.array([concrete - steel, np.maximum(steel - left, 0), 1 - concrete])
    return shares * (1 - left) / shares.sum(axis=0)


def why_weaker(m: Members, mass_loss: Percent, check: Check) -> list[Message | None]:
    """Gives None for a member whose resistance has fallen by less than a hundredth."""
    with unrecorded(), np.errstate(all="ignore"):
        percents = np.round(100 * _shares_lost(m, mass_loss, check)).T
    return [
        message(
            "weaker",
            "Resistance has fallen by {total} since it was built: {steel} from lost steel, {bond} from "
            "lost bond and {concrete} from lost concrete",
            total=Figure(steel + bond + concrete, "%"),
            steel=Figure(steel, "%"),
            bond=Figure(bond, "%"),
            concrete=Figure(concrete, "%"),
        )
        if steel + bond + concrete >= 1
        else None
        for steel, bond, concrete in (percents + 0).tolist()
    ]
