"""Which blank cells keep which checks from being made."""

import numpy as np

from assessment.member.properties.members import Columns, Members, Notes

BLANK = " is blank."
UNDESCRIBED = "The member is undescribed: every column for its size and bars" + BLANK


def blank_inputs(columns: Columns, m: Members) -> dict[str, Notes]:
    """For each check, a sentence for each input that it needs and lacks."""
    basic = {
        "kind": columns["kind"] == "",
        "code": m.code == "",
        "cover_mm": np.isnan(m.cover),
        "bar": np.isnan(m.bar_diameter),
        "fck_mpa": np.isnan(m.fck),
        "fy_mpa": np.isnan(m.fy),
    }
    uncounted = np.isnan(m.steel_area) & ~basic["bar"] & np.isnan(columns["bar_count"])
    section = basic | {
        "width_mm": np.isnan(m.width),
        "height_mm": np.isnan(m.height),
        "bar_count": uncounted,
        "effective_depth_mm": np.isnan(m.depth) & (columns["bar_layers"] > 1),
    }
    limit = {"exposure": (m.exposure == "") & np.isnan(m.crack_limit)}
    service = {
        "service_moment_knm": np.isnan(m.service_moment),
        "service_axial_kn": np.isnan(m.service_axial),
    }
    # A blank action stands for zero, unless the member plainly carries one.
    design = {
        "design_moment_knm": np.isnan(columns["design_moment_knm"]) & (m.service_moment > 0),
        "design_axial_kn": np.isnan(columns["design_axial_kn"]) & (m.tie | m.column | (m.service_axial > 0)),
    }
    unspaced = np.isnan(m.spacing + m.transverse_index)
    needs = {
        "anchorage": basic | {
            "width_mm": unspaced & section["width_mm"],
            "bar_count": unspaced & uncounted,
            "anchorage_mm": np.isnan(m.anchorage),
        },
        "crack": {name: blank & ~m.column for name, blank in (section | service).items()} | limit,
        "flexure": section | design,
        "restraint": section | limit,
    }  # fmt: skip
    # One sentence stands for a dozen.
    undescribed = basic["bar"] & basic["cover_mm"] & section["width_mm"] & section["height_mm"]
    return {
        check: {name + BLANK: blank & ~undescribed for name, blank in need.items()}
        | {UNDESCRIBED: undescribed}
        for check, need in needs.items()
    }
