"""Readings that warn of corrosion without measuring it."""

import numpy as np

from assessment.arrays import look_up
from assessment.member.evidence.history import History, Reading
from assessment.units import Array

ACTIVE_MV, PASSIVE_MV = -350, -200
TO_COPPER_SULPHATE = {"": 0.0, "cse": 0.0, "sce": -75.0, "agcl-1m": -80.0, "agcl-sat": -119.0, "she": -316.0}
CHLORIDE_THRESHOLDS = {"chloride_pct_cement": 0.4, "chloride_pct_concrete": 0.05, "chloride_kg_m3": 1.2}
INDICATORS = ("half_cell_mv", "resistivity_kohm_cm", "carbonation_mm", "chloride")


def potentials(history: History) -> Array:
    """Each half-cell reading, against copper sulphate."""
    measured = history.column("half_cell_mv")
    rows = np.flatnonzero(~np.isnan(measured))
    shift = np.zeros(len(measured))
    shift[rows] = look_up(TO_COPPER_SULPHATE, history.column("electrode")[rows])
    return measured + shift


def _chloride_at_bar(history: History, cover: Array) -> Array:
    """For each sample, what it says of the content at the bar or deeper, over the threshold."""
    share = np.fmax.reduce([history.column(name) / limit for name, limit in CHLORIDE_THRESHOLDS.items()])
    rows = np.flatnonzero(~np.isnan(share))
    place = np.unique(history.column("location")[rows].astype(str), return_inverse=True)[1]
    depths = history.column("chloride_depth_mm")
    order = np.lexsort((-share[rows], depths[rows], place, history.day[rows], history.member[rows]))
    rows, place = rows[order], place[order]
    depth, content, bar = depths[rows], share[rows], cover[history.member[rows]]
    keys = (place, history.day[rows], history.member[rows])
    has_deeper = np.logical_and.reduce([key == np.roll(key, -1) for key in keys])
    has_deeper[-1:] = False
    next_depth, next_content = np.roll(depth, -1), np.roll(content, -1)
    between = content + (next_content - content) * (bar - depth) / (next_depth - depth)
    # A profile that stops short of the bar cannot clear it, so its last sample stands in.
    share[rows] = np.where((depth >= bar) | ~has_deeper, content, np.where(next_depth > bar, between, 0))
    return share


def indicators(history: History, cover: Array) -> dict[str, Reading]:
    """The worst of the latest readings. Chloride is that at the bars, as a share of its threshold."""
    readings = (
        history.lowest(potentials(history)),
        history.lowest(history.column("resistivity_kohm_cm")),
        history.highest(history.column("carbonation_mm")),
        history.highest(_chloride_at_bar(history, cover)),
    )
    return dict(zip(INDICATORS, readings, strict=True))
