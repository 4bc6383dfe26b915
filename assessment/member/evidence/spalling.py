"""The concrete and the bond that spalls, delaminations and exposed bars take away.

A blank face or position has bounds, and is not guessed. A member is assessed at the worst of them, and
fails only if it also fails at each of the best.
"""

from typing import NamedTuple

import numpy as np

from assessment.member.evidence.defects import Defects, distinct_total
from assessment.member.properties.damage import Spalling
from assessment.member.thresholds import NARROWEST_DEFECT_MM
from assessment.trace.equation import bind
from assessment.units import Array, Mask, Millimetres

_SINGLE_FACES = ("tension", "compression", "side")


class SpallBounds(NamedTuple):
    worst: Spalling
    best: tuple[Spalling, ...]
    """One for each face that a blank could stand for. Empty if nothing is unknown."""
    unknown: dict[str, Mask]
    """By inspection column, the members whose bounds it would narrow."""
    unmeasured_length: Mask
    """A defect of any length may lie on the anchorage."""


def spall_bounds(defects: Defects, cover: Millimetres) -> SpallBounds:
    """`cover` is the drawn one, which is the depth of a defect that states none."""
    history, rows = defects.history, np.flatnonzero(defects.lost_concrete)
    if not len(rows):
        return SpallBounds(Spalling.none(history.count), (), {}, np.zeros(history.count, bool))
    member = history.member[rows]
    face, placed, depth, length, area, count = (
        history.column(name)[rows]
        for name in (
            "face", "in_anchorage", "defect_depth_mm", "defect_length_mm", "defect_area_m2",
            "defect_count",
        )
    )  # fmt: skip
    depth = np.where(np.isnan(depth), np.nan_to_num(cover[member]), depth)
    count = np.nan_to_num(count, nan=1)
    stated = length * count
    longest = np.where(np.isnan(stated), area * 1e6 / NARROWEST_DEFECT_MM, stated)
    surely_placed, maybe_placed = placed == "yes", placed != "no"

    def deepest(among: Mask) -> Millimetres:
        found = np.zeros(history.count)
        np.maximum.at(found, member[among], depth[among])
        return found

    def having(among: Mask) -> Mask:
        return np.bincount(member[among], minlength=history.count) > 0

    def total(among: Mask, amounts: Array) -> Array:
        return distinct_total(history, rows[among], np.nan_to_num(amounts[among]))

    def lost(faces: Array, anchored: Mask, lengths: Millimetres, both_sides: Mask | bool) -> Spalling:
        on = {name: (faces == name) | (faces == "all") for name in _SINGLE_FACES}
        other_side = np.where(both_sides, deepest(on["side"]), deepest(faces == "all"))
        return Spalling(
            deepest(on["compression"]),
            deepest(on["tension"]),
            bind(deepest(on["side"]) + other_side, "t_sides"),
            bind(total(on["tension"] & anchored, lengths), "l_sp"),
            1.0 * having(on["side"]) + (other_side > 0),
            1.0 * having((on["tension"] | on["side"]) & anchored),
        )

    blank = face == ""
    several_sides = total(face == "side", count) > 1
    may_unbond = np.isin(face, ("", "tension", "all")) & maybe_placed
    worst = lost(np.where(blank, "all", face), maybe_placed, longest, several_sides)
    best = tuple(lost(np.where(blank, name, face), surely_placed, stated, False) for name in _SINGLE_FACES)
    unknown = {
        "face": having(blank) | several_sides,
        "in_anchorage": having((face != "compression") & maybe_placed & ~surely_placed),
        "defect_length_mm": having(may_unbond & np.isnan(stated) & (longest > 0)),
    }
    return SpallBounds(worst, best, unknown, having(may_unbond & np.isnan(longest)))
