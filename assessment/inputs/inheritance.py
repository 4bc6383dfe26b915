"""What a further section takes from its member's own row."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from assessment.inputs.bar_groups import bar_groups
from assessment.inputs.bars import bar_sizes
from assessment.inputs.frames import frame_from
from assessment.inputs.implied import is_circle
from assessment.inputs.members import MEMBERS
from assessment.inputs.sections import IN_SCHEDULE, SECTIONS
from assessment.units import Mask

OUTLINE = ("width_mm", "height_mm", "flange_width_mm", "flange_thickness_mm", "shape", "diameter_mm")
MAIN_BARS = ("bar", "bar_count", "bar_spacing_mm", "bar_layers", "compression_bar_count", "side_bar_count")
STIRRUPS = ("stirrup_bar", "stirrup_spacing_mm", "stirrup_legs", "spiral")
_EACH_BY_ITSELF = ("cover_mm", "bar_surface", "coating")
CAVEATS = ("cover_inherited", "stirrups_left_out", "bars_from_other_face")
"""Further columns of an inherited row, which mark what its notes must say."""
GREATEST_MOMENT = "greatest_moment_knm"
"""A further column of a lap's row, which bounds its blank design moment."""


def all_blank(frame: pd.DataFrame, names: Iterable[str]) -> Mask:
    return np.logical_and.reduce([MEMBERS[name].blanks_in(frame[name]) for name in names])


def _depth_holds(rows: pd.DataFrame, parents: pd.DataFrame) -> Mask:
    """Marks the sections whose bars lie at least as deep as the member's stated effective depth."""
    groups = bar_groups(rows["bar"])
    inset = np.where(groups.layers > 1, groups.inset, 0)
    deepest = rows["height_mm"] - rows["cover_mm"] - bar_sizes(rows["bar"])[0] / 2 - inset
    layers, own_layers = (MEMBERS.with_implied(each)["bar_layers"].fillna(1) for each in (rows, parents))
    return np.asarray((parents["effective_depth_mm"] <= deepest) & (layers <= own_layers))


def as_members(sections: pd.DataFrame, parents: pd.DataFrame) -> pd.DataFrame:
    """Gives each section as a row of the schedule. `parents` has its member's row in the same position."""
    own = SECTIONS.completed(sections).rename(columns=IN_SCHEDULE).reset_index(drop=True)
    parents = MEMBERS.completed(parents).reset_index(drop=True)
    names = [IN_SCHEDULE.get(name, name) for name in SECTIONS.names if name not in MEMBERS.key]
    rows = frame_from(dict(parents.items()) | {name: own[name] for name in names}, parents.index)

    def inherit(group: Iterable[str], where: Mask | bool) -> None:
        for name in group:
            if (taken := all_blank(own, [name]) & ~all_blank(parents, [name]) & where).any():
                rows[name] = rows[name].mask(taken, parents[name])

    same_outline, same_bars = all_blank(own, OUTLINE), all_blank(own, MAIN_BARS)
    no_stirrups, same_cover = all_blank(own, STIRRUPS), all_blank(own, ["cover_mm"])
    only_spaced = all_blank(own, ["stirrup_bar"]) & ~all_blank(own, ["stirrup_spacing_mm"])
    inherit(OUTLINE, same_outline)
    # A circle counts all its bars, and a rectangle those of one face.
    inherit(MAIN_BARS, same_bars & (is_circle(rows) == is_circle(parents)))
    inherit(STIRRUPS, (same_bars & no_stirrups) | only_spaced)
    inherit(_EACH_BY_ITSELF, True)
    inherit(["effective_depth_mm"], same_outline & ((same_bars & same_cover) | _depth_holds(rows, parents)))

    hogging, own_hogging = (MEMBERS.with_implied(each)["bending"] == "hogging" for each in (rows, parents))
    return rows.assign(
        cover_inherited=same_cover & ~same_outline & parents["cover_mm"].notna(),
        stirrups_left_out=no_stirrups & ~same_bars & ~all_blank(parents, STIRRUPS),
        bars_from_other_face=same_bars & (hogging != own_hogging),
    )
