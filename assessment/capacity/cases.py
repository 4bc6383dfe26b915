"""Every live load on every section that is to be rated."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from assessment.drawings.generation import Described
from assessment.drawings.loadings import DESIGN, INVENTORY, OPERATING, Loading
from assessment.inputs.load_effects import load_factors
from assessment.member.evidence.condition import Condition
from assessment.member.rating import Live
from assessment.messages import phrase
from assessment.rating import lfr, lrfr
from assessment.units import Array

AS_ENTERED = phrase("Live load as entered")
_OPERATING = {"lrfr": lrfr.LIVE_FACTORS["operating"], "lfr": lfr.LIVE_FACTORS["operating"]}


class Cases(NamedTuple):
    live: Live
    loading: Array
    """For each live load, its position in `loadings`."""
    loadings: list[Loading]
    owners: list[Described | None]
    """For each loading, its description, or None for members that were entered by hand."""


def _entered(method: str, factor: float) -> list[Loading]:
    if method not in _OPERATING:
        return [Loading(AS_ENTERED, DESIGN, factor, None)]
    return [
        Loading(AS_ENTERED, INVENTORY, factor, None),
        Loading(AS_ENTERED, OPERATING, _OPERATING[method], None),
    ]


def cases_of(condition: Condition, described: Sequence[Described]) -> Cases:
    """The design load is always that in a section's own columns.

    Where an engineer has changed it, every other vehicle's effect changes in proportion. A section that no
    description knows is rated for the design load alone.
    """
    columns, factors = condition.columns, load_factors(condition.columns)
    own = np.array([columns["live_moment_knm"], columns["live_shear_kn"]])
    by_member = {(one.drawing.row["structure"], name): one for one in described for name in one.members}
    loadings: list[Loading] = []
    owners: list[Described | None] = []
    starts: dict[object, int] = {}
    sections, numbers, effects = [np.empty(0, int)], [np.empty(0, int)], [np.empty((2, 0))]
    for row in np.flatnonzero(~np.isnan(own).all(axis=0)).tolist():
        member, one = (
            columns["member"][row],
            by_member.get((columns["structure"][row], columns["member"][row])),
        )
        key = id(one) if one else (factors.method[row], factors.live[row])
        theirs = one.loadings if one else _entered(factors.method[row], factors.live[row])
        if key not in starts:
            starts[key] = len(loadings)
            loadings += theirs
            owners += [one] * len(theirs)
        found = one.live.get((member, columns["section_name"][row])) if one else None
        if found is None:
            found = np.ones((2, sum(each.vehicle == theirs[0].vehicle for each in theirs)))
        sections.append(np.full(found.shape[1], row))
        numbers.append(starts[key] + np.arange(found.shape[1]))
        effects.append(found)
    section, loading, effect = (
        np.concatenate(sections),
        np.concatenate(numbers),
        np.concatenate(effects, axis=1),
    )
    first = np.diff(section, prepend=-1) > 0
    design = effect[:, first][:, np.cumsum(first) - 1]
    with np.errstate(all="ignore"):
        effect = own[:, section] * np.where(design > 0, effect / design, 1)
    factor = np.where(first, factors.live[section], np.array([each.factor for each in loadings])[loading])
    return Cases(Live(section, 1e6 * factor * effect[0], 1e3 * factor * effect[1]), loading, loadings, owners)
