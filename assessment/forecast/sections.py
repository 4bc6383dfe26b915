"""A member fails when its first section does, so its forecast is folded from those of its sections."""

from typing import Any, NamedTuple

import numpy as np

from assessment.forecast.simulation import DECISION_YEARS, Simulation
from assessment.member.folding import greatest_rows, severities
from assessment.member.status import STATUSES
from assessment.units import Array, Mask, Millimetres, Percent


class Outlooks(NamedTuple):
    """What a batch's forecast holds for each row, before it is put into tables."""

    status: Array
    known: Mask
    below: Array
    losses: Percent
    relapse: Array
    facts: list[dict[str, Any]]


def fold_outlooks(
    sections: Outlooks, starts: Array, depths: Millimetres, simulation: Simulation | None
) -> Outlooks:
    """`starts` are the positions of each member's first section. With no simulation nothing is scattered."""
    if len(starts) == len(sections.status):
        return sections
    counts = np.diff(starts, append=len(sections.status))
    member = np.repeat(np.arange(len(starts)), counts)
    status = np.array(STATUSES, object)[np.maximum.reduceat(severities(sections.status), starts)]
    blind = np.logical_or.reduceat(~sections.known & (sections.status != "n/a"), starts)
    known = (status == "fail") | (np.logical_or.reduceat(sections.known, starts) & ~blind)
    below = np.fmax.reduceat(np.where(sections.known[..., None], sections.below, np.nan), starts)
    first = greatest_rows(member, np.nan_to_num(sections.below[:, 0].sum(axis=1), nan=-1))
    facts = [dict(sections.facts[row]) for row in first]
    simulated = ~np.isnan(sections.below[:, 0, 0])
    for each in np.flatnonzero((counts > 1) & known[:, 0]):
        rows = starts[each] + np.flatnonzero(simulated[starts[each] :][: counts[each]])
        if simulation is None or not len(rows):
            continue
        below[each] = np.fmax(below[each], simulation.of_first(rows, depths))
        chance = max(facts[each]["chance"], below[each, 0, DECISION_YEARS - 1])
        facts[each] |= {
            "chance": chance,
            "doubt": 4 * chance * (1 - chance),
            "wait": min(sections.facts[row]["wait"] for row in rows),
        }
    return Outlooks(
        status, known, below, sections.losses[first], np.fmax.reduceat(sections.relapse, starts), facts
    )
