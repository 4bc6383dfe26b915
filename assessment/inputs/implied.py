"""The columns of a member that follow from others, such as the count and layers of its groups of bars."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from assessment.inputs.bar_groups import bar_groups
from assessment.inputs.bars import bar_sizes
from assessment.inputs.load_effects import combined_actions
from assessment.units import Array, Mask

_TOP_BAR_MM = 300


def is_circle(columns: Mapping[str, Any]) -> Mask:
    shape = np.asarray(columns["shape"])
    return (shape == "circle") | ((shape == "") & ~np.isnan(np.asarray(columns["diameter_mm"])))


def implied_columns(columns: Mapping[str, Any]) -> dict[str, Array]:
    """Gives only the columns that change. `columns` may be a frame."""
    implied = combined_actions(columns)

    def value(name: str) -> Array:
        return implied[name] if name in implied else np.asarray(columns[name])

    def fill(name: str, rows: Mask, values: Any) -> None:
        if rows.any():
            implied[name] = np.where(rows, values, value(name))

    circle, groups = is_circle(columns), bar_groups(value("bar"))
    fill("kind", circle & (value("kind") == ""), "column")
    for name in ("width_mm", "height_mm"):
        fill(name, circle & np.isnan(value(name)), value("diameter_mm"))
    fill("bar_count", np.isnan(value("bar_count")) & (groups.bars > 0), groups.bars)
    layered = groups.layers > 1
    # So many equal layers would put as many bars at the face.
    fill("bar_layers", layered, groups.bars / groups.outer_bars)
    below = value("height_mm") - value("cover_mm") - bar_sizes(value("bar"))[0]
    depth = below + bar_sizes(value("bar"))[0] / 2 - groups.inset
    fill("effective_depth_mm", layered & np.isnan(value("effective_depth_mm")), depth)
    role, bent = value("section_role"), (value("design_moment_knm") > 0) | (value("service_moment_knm") > 0)
    if (role != "").any():
        spanning = np.isin(value("kind"), ("", "beam", "slab")) & ~circle
        fill("bending", (role == "support") & bent & spanning & (value("bending") == ""), "hogging")
        fill("anchorage_type", (role == "lap") & (value("anchorage_type") == ""), "lap")
    fill("top_bar", (value("top_bar") == "") & (value("bending") == "hogging") & (below > _TOP_BAR_MM), "yes")
    return implied
