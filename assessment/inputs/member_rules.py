"""Combinations of values that no real member has."""

import numpy as np
import pandas as pd

from assessment.inputs.bar_groups import bar_groups
from assessment.inputs.bars import bar_sizes
from assessment.inputs.implied import is_circle
from assessment.inputs.quantity import Rule
from assessment.messages import phrase
from assessment.units import Array

STRIPS = ("slab", "wall")


def bars_in_a_row(kind: Array, count: Array, layers: Array) -> Array:
    """A tie of four bars or more has half of them at each of two faces."""
    per_layer = count / np.where((kind == "tie") & (count >= 4), 2, 1) / layers
    return np.where(np.isin(kind, STRIPS), per_layer, np.ceil(np.round(per_layer, 9)))


def _diameter(rows: pd.DataFrame) -> Array:
    return bar_sizes(rows.bar)[0]


def _in_a_row(rows: pd.DataFrame) -> Array:
    return bars_in_a_row(
        rows.kind.to_numpy(), rows.bar_count.to_numpy(), rows.bar_layers.fillna(1).to_numpy()
    )


def _too_many_bars(rows: pd.DataFrame) -> Array:
    sides = np.where(rows.kind.isin(STRIPS), 0, 2 * rows.cover_mm.fillna(0))
    groups = bar_groups(rows.bar)
    filled = np.where(
        (groups.layers > 1) & (rows.kind != "tie"), groups.fullest_layer, _in_a_row(rows) * _diameter(rows)
    )
    return (filled + sides >= rows.width_mm) & ~is_circle(rows)


def _too_far_apart(rows: pd.DataFrame) -> Array:
    return ((_in_a_row(rows) - 1) * rows.bar_spacing_mm + _diameter(rows) > rows.width_mm) & ~is_circle(rows)


def _too_deep(rows: pd.DataFrame) -> Array:
    # Drawings round d, and often measure it to a nominal bar.
    deepest = rows.height_mm - rows.cover_mm.fillna(0) - np.nan_to_num(_diameter(rows)) / 2
    return (rows.effective_depth_mm > deepest + 5) | (rows.effective_depth_mm >= rows.height_mm)


MEMBER_RULES = (
    Rule(
        "cover_mm",
        lambda rows: rows.cover_mm + np.nan_to_num(_diameter(rows)) >= rows.height_mm,
        phrase("a cover of {cover_mm} puts the bar outside a section {height_mm} deep"),
        "rule.cover_too_deep",
    ),
    Rule(
        "bar_count",
        _too_many_bars,
        phrase(
            "{bar_count} bars of {bar} cannot fit a width of {width_mm}; count the tension face "
            "only, and give {bar_layers_column} if there are several"
        ),
        "rule.too_many_bars",
    ),
    Rule(
        "bar_count",
        lambda rows: (rows.bar_count % 1 > 0) & ~rows.kind.isin(("", *STRIPS)),
        phrase("a {kind} cannot have {bar_count} bars"),
        "rule.fractional_bars",
    ),
    Rule(
        "bar_spacing_mm",
        lambda rows: rows.bar_spacing_mm <= _diameter(rows),
        phrase("bars of {bar} at {bar_spacing_mm} would overlap"),
        "rule.bars_overlap",
    ),
    Rule(
        "bar_spacing_mm",
        _too_far_apart,
        phrase("{bar_count} bars at {bar_spacing_mm} cannot fit a width of {width_mm}"),
        "rule.bars_too_far_apart",
    ),
    Rule(
        "effective_depth_mm",
        _too_deep,
        phrase(
            "{effective_depth_mm} is deeper than the bars can lie under their cover in a section "
            "of {height_mm}"
        ),
        "rule.depth_too_great",
    ),
    Rule(
        "effective_depth_mm",
        # Even one central layer of bars lies near half the depth.
        lambda rows: rows.effective_depth_mm < 0.3 * rows.height_mm,
        phrase(
            "an effective depth of {effective_depth_mm} is far too small for a section "
            "{height_mm} deep; the height is that of the cross-section, not of the storey"
        ),
        "rule.depth_too_small",
    ),
    Rule(
        "flange_width_mm",
        lambda rows: rows.flange_width_mm < rows.width_mm,
        phrase("a flange of {flange_width_mm} is narrower than its web of {width_mm}"),
        "rule.narrow_flange",
    ),
    Rule(
        "flange_thickness_mm",
        lambda rows: rows.flange_thickness_mm >= rows.height_mm,
        phrase("a flange of {flange_thickness_mm} fills a section {height_mm} deep"),
        "rule.thick_flange",
    ),
    Rule(
        "service_axial_kn",
        lambda rows: (rows.kind == "tie") & (rows.service_axial_kn < 0),
        phrase("a tie is in tension, which is positive, not {service_axial_kn}"),
        "rule.tie_in_compression",
    ),
    Rule(
        "section_position_mm",
        lambda rows: rows.section_position_mm > rows.length_mm,
        phrase("a section at {section_position_mm} is beyond the end of a member {length_mm} long"),
        "rule.section_beyond_end",
    ),
    Rule(
        "anchorage_type",
        lambda rows: (rows.section_role == "lap") & (rows.anchorage_type != "lap"),
        phrase("the bars of a lap section are lapped, so its anchorage cannot be {anchorage_type}"),
        "rule.lap_not_lapped",
    ),
)
