"""The design codes' own formulas, one at a time."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from assessment.arrays import take
from assessment.calc.model import Model
from assessment.codes import ec2
from assessment.codes.base import all_codes
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Quantity, Rule, number, output
from assessment.member.checks.anchorage import code_lengths
from assessment.member.checks.crack import effective_area
from assessment.member.properties.geometry import build_members
from assessment.member.properties.members import Members

BAR_DIAMETER = number("bar_diameter_mm", "Bar diameter", "mm", 4, 60, required=True)


def _required(*names: str) -> tuple[Quantity, ...]:
    return tuple(MEMBERS[name].but(required=True, help="") for name in names)


def _members(cases: pd.DataFrame) -> Members:
    schedule = (
        MEMBERS.empty().reindex(cases.index).fillna({q.name: "" for q in MEMBERS.quantities if not q.numeric})
    )
    schedule = schedule.assign(**{name: cases[name] for name in cases if name in schedule})
    unmeasured = np.full(len(cases), np.nan)
    members = build_members(MEMBERS.filled(schedule), unmeasured, unmeasured, unmeasured)
    return replace(
        members, bar_diameter=cases["bar_diameter_mm"].to_numpy(), transverse_index=cases["ktr_mm"].to_numpy()
    )


def _development_length(cases: pd.DataFrame) -> dict[str, Any]:
    members, lengths = _members(cases), np.empty((2, len(cases)))
    for name in set(members.code):
        rows = members.code == name
        lengths[:, rows] = code_lengths(take(members, rows), all_codes()[name])
    return {"ld_code_mm": lengths[1], "ld_straight_mm": lengths[0]}


def _ec2_crack(cases: pd.DataFrame) -> dict[str, Any]:
    c = {name: values.to_numpy() for name, values in cases.items()}
    height, axis, diameter, cover = c["height_mm"], c["neutral_axis_mm"], c["bar_diameter_mm"], c["cover_mm"]
    ratio = c["steel_area_mm2"] / effective_area(
        c["width_mm"], height, c["effective_depth_mm"], axis, np.zeros(len(cases), bool)
    )
    plain, close = c["bar_surface"] == "plain", np.nan_to_num(c["bar_spacing_mm"])
    spacing = ec2.crack_spacing(cover, diameter, close, ratio, height, axis, plain, axis == 0)
    strain = ec2.strain_difference(
        c["steel_stress_mpa"],
        c["tensile_strength_mpa"],
        ratio,
        c["modular_ratio"],
        np.ones(len(cases)),
        c["kt"],
    )
    return {"rho_eff": ratio, "crack_spacing_mm": spacing, "crack_mm": ec2.crack_width(spacing, strain)}


MODELS = (
    Model(
        "development-length",
        "A code's length for a sound straight, hooked or lapped bar",
        (
            BAR_DIAMETER,
            *_required("code", "fck_mpa", "fy_mpa", "cover_mm", "bar_spacing_mm"),
            number("ktr_mm", "Transverse reinforcement index", "mm", 0, 1000, "40 Atr / (s n).", default=0),
            *(
                MEMBERS[name]
                for name in (
                    "top_bar",
                    "anchorage_type",
                    "coating",
                    "bar_surface",
                    "concrete",
                    "lap_class",
                    "lapped_pct",
                    "hook_side_cover_mm",
                    "hook_confined",
                    "tensile_strength_mpa",
                )
            ),
        ),
        (
            output("ld_code_mm", "Length as detailed", "mm"),
            output("ld_straight_mm", "Length if straight", "mm"),
        ),
        _development_length,
        rules=(
            Rule(
                "bar_spacing_mm",
                lambda rows: rows.bar_spacing_mm <= rows.bar_diameter_mm,
                "bars of {bar_diameter_mm:g} mm at {bar_spacing_mm:g} mm would overlap",
            ),
        ),
    ),
    Model(
        "ec2-crack",
        "Crack width of a section of known stress, by EN 1992-1-1:2004, 7.3.4",
        (
            *_required("width_mm", "height_mm", "effective_depth_mm", "cover_mm", "tensile_strength_mpa"),
            BAR_DIAMETER,
            number("steel_area_mm2", "Steel area", "mm²", 1, 1e6, required=True),
            number(
                "neutral_axis_mm", "Neutral axis depth", "mm", 0, 20_000, "0 in pure tension.", required=True
            ),
            number("steel_stress_mpa", "Steel stress", "MPa", 0, 1000, required=True),
            number("modular_ratio", "Modular ratio", "", 1, 50, required=True),
            number("kt", "Load duration factor", "", 0.4, 0.6, "0.6 short-term, 0.4 long-term.", default=0.4),
            MEMBERS["bar_spacing_mm"].but(help="Blank: the bars are closely spaced."),
            MEMBERS["bar_surface"],
        ),
        (
            output("rho_eff", "Effective steel ratio"),
            output("crack_spacing_mm", "Maximum crack spacing", "mm"),
            output("crack_mm", "Crack width", "mm"),
        ),
        _ec2_crack,
        rules=(
            Rule(
                "effective_depth_mm",
                lambda rows: (
                    (rows.effective_depth_mm >= rows.height_mm)
                    | (rows.effective_depth_mm <= rows.neutral_axis_mm)
                ),
                "{effective_depth_mm:g} mm must lie between the neutral axis and the height",
            ),
        ),
    ),
)
