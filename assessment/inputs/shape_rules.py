"""Circles, side bars and groups of bars that no real member has."""

import numpy as np
import pandas as pd

from assessment.inputs.bar_groups import bar_groups
from assessment.inputs.bars import bar_sizes
from assessment.inputs.implied import is_circle
from assessment.inputs.quantity import Rule
from assessment.messages import phrase
from assessment.units import Mask

_NOT_IN_A_CIRCLE = ("flange_width_mm", "compression_bar_count", "side_bar_count")


def _crowded_ring(rows: pd.DataFrame) -> Mask:
    bar = bar_sizes(rows.bar)[0]
    ring = rows.diameter_mm - 2 * rows.cover_mm.fillna(0) - bar
    return is_circle(rows) & (rows.bar_count >= 4) & (ring * np.sin(np.pi / rows.bar_count) <= bar)


def _crowded_sides(rows: pd.DataFrame) -> Mask:
    filled = (rows.side_bar_count / 2 + 2) * bar_sizes(rows.bar)[0] + 2 * rows.cover_mm.fillna(0)
    return (rows.side_bar_count > 0) & (filled >= rows.height_mm)


def _other_layers(rows: pd.DataFrame) -> Mask:
    return is_circle(rows) & ((rows.bar_layers > 1) | (bar_groups(rows.bar).thin_share > 0))


def _given_in_a_circle(name: str) -> Rule:
    return Rule(
        name,
        lambda rows: is_circle(rows) & (rows[name] > 0),
        phrase("a circle has no flange, and all its bars are in its count"),
        "rule.not_in_a_circle",
    )


def _beside_a_diameter(name: str) -> Rule:
    return Rule(
        name,
        lambda rows: is_circle(rows) & ((rows[name] - rows.diameter_mm).abs() > 0),
        phrase("a circle of {diameter_mm} has no other width or height"),
        "rule.circle_with_sides",
    )


GROUP_RULES = (
    Rule(
        "bar_count",
        lambda rows: (rows.bar_count - bar_groups(rows.bar).bars).abs() > 0,
        phrase("{bar} is not {bar_count} bars; leave the count blank"),
        "rule.count_of_groups",
    ),
    Rule(
        "stirrup_bar",
        lambda rows: bar_groups(rows.stirrup_bar).bars > 0,
        phrase("a stirrup is one size, such as D10, and not {stirrup_bar}; its legs have their own column"),
        "rule.stirrup_groups",
    ),
)
SHAPE_RULES = (
    Rule(
        "kind",
        lambda rows: is_circle(rows) & ~rows.kind.isin(("", "column", "ancillary")),
        phrase("only a column can be a circle, and this is a {kind}"),
        "rule.round_beam",
    ),
    Rule(
        "diameter_mm",
        lambda rows: (rows["shape"] == "rectangle") & rows.diameter_mm.notna(),
        phrase("a rectangle has a width and a height, and no diameter"),
        "rule.rectangle_with_diameter",
    ),
    *map(_beside_a_diameter, ("width_mm", "height_mm")),
    *map(_given_in_a_circle, _NOT_IN_A_CIRCLE),
    Rule(
        "bar",
        _other_layers,
        phrase("a circle's bars are of one size, in one ring; give the outer ring of the smaller size"),
        "rule.several_rings",
    ),
    Rule(
        "bar_count",
        lambda rows: is_circle(rows) & (rows.bar_count < 4),
        phrase("a circle needs four bars or more; count all of them, and not {bar_count}"),
        "rule.few_bars_in_a_ring",
    ),
    Rule(
        "bar_count",
        _crowded_ring,
        phrase("{bar_count} bars of {bar} cannot fit round a circle of {diameter_mm}"),
        "rule.crowded_ring",
    ),
    Rule(
        "side_bar_count",
        lambda rows: (rows.side_bar_count % 2 == 1) | ((rows.side_bar_count > 0) & (rows.kind == "tie")),
        phrase("side bars come in pairs, one at each side, and a tie has them all in its count"),
        "rule.odd_side_bars",
    ),
    Rule(
        "side_bar_count",
        _crowded_sides,
        phrase("{side_bar_count} side bars of {bar} cannot fit a height of {height_mm}"),
        "rule.crowded_sides",
    ),
    *GROUP_RULES,
)
