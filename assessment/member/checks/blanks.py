"""The blank cells that several checks share, and what a member is told of its blanks."""

import numpy as np

from assessment.member.properties.members import Columns, Members
from assessment.messages import Column, Notes, message
from assessment.units import Mask


def material_blanks(columns: Columns, m: Members) -> dict[str, Mask]:
    return {
        "kind": columns["kind"] == "",
        "code": m.code == "",
        "cover_mm": np.isnan(m.cover),
        "bar": np.isnan(m.bar_diameter),
        "fck_mpa": np.isnan(m.fck),
        "fy_mpa": np.isnan(m.fy),
    }


def section_blanks(columns: Columns, m: Members) -> dict[str, Mask]:
    return material_blanks(columns, m) | {
        "width_mm": np.isnan(m.width) & ~m.circle,
        "height_mm": np.isnan(m.height) & ~m.circle,
        "diameter_mm": np.isnan(columns["diameter_mm"]) & m.circle,
        "bar_count": np.isnan(m.steel_area) & ~np.isnan(m.bar_diameter) & np.isnan(columns["bar_count"]),
        "effective_depth_mm": np.isnan(m.depth) & (columns["bar_layers"] > 1),
    }


def crack_limit_blanks(m: Members) -> dict[str, Mask]:
    return {"exposure": (m.exposure == "") & np.isnan(m.crack_limit)}


def blank_notes(blanks: dict[str, Mask], m: Members) -> Notes:
    """Gives a message for each blank. For a member with no size or bars, one message stands for a dozen."""
    if not blanks:
        return {}
    undescribed = np.isnan([m.bar_diameter, m.cover, m.width, m.height]).all(axis=0)
    notes: Notes = {
        message("blank", "{column} is blank.", column=Column(name)): blank & ~undescribed & ~m.prestressed
        for name, blank in blanks.items()
    }
    whole = message("undescribed", "The member is undescribed: every column for its size and bars is blank.")
    return notes | {whole: undescribed & ~m.prestressed}


BLANK_IDS = ("blank", "undescribed")
