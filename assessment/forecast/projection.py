"""What an assessment on a later date will say, if nothing more is recorded."""

import numpy as np

from assessment.arrays import repeated
from assessment.corrosion.loss import loss_from_penetration, penetration
from assessment.member.checks.running import worst_utilisation
from assessment.member.evidence.condition import Condition
from assessment.units import Array, Years


def first_failures(condition: Condition, ends: Years) -> Array:
    """For each member that does not fail today, the position of the first of `ends` at which it does.

    Infinite if there is none.
    """
    m, corrosion, times = condition.members, condition.corrosion, np.append(0, ends)
    later = repeated(m, len(times))
    depth = penetration(corrosion.mass_loss, m.bar_diameter)[:, None] + np.outer(corrosion.rate, times)
    found = worst_utilisation(later, loss_from_penetration(depth.ravel(), later.bar_diameter))
    fails = (found > 1).reshape(depth.shape)
    return np.where(fails.any(axis=1) & ~fails[:, 0], fails.argmax(axis=1) - 1, np.inf)
