"""Says how much of a fall in resistance is from lost steel, lost bond and lost concrete."""

from dataclasses import replace

import numpy as np

from assessment.arrays import stacked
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


def _states(m: Members) -> list[Members]:
    """Gives the members as built, with only their concrete lost, and as they are.

    The first and the last are also given with an ample anchorage, and the second only so.
    """
    no_levels = np.zeros_like(m.damage.local_loss)
    sound = replace(Damage.none(len(m)), local_loss=no_levels, local_share=no_levels)
    built = replace((m.drawn or m).undamaged(), damage=sound, drawn=m.drawn)
    spalled = replace(m, damage=sound.with_spalling(m.damage.spalling))
    ample = np.full(len(m), _AMPLE_MM)
    return [built, *(replace(state, anchorage=ample) for state in (built, spalled, m)), m]


def _shares_lost(m: Members, mass_loss: Percent, check: Check) -> Array:
    """Takes away the concrete, then the steel, then the bond. The three shares add up to all that is lost."""
    losses = np.concatenate([np.zeros(3 * len(m)), mass_loss, mass_loss])
    built, whole, spalled, bonded, today = _resistance(stacked(_states(m)), losses, check).reshape(5, -1)
    concrete = np.minimum(spalled / whole, 1)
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
