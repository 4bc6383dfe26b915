"""Restraint cracking, solved for whichever of width, steel and bar is blank."""

import numpy as np
import pandas as pd

from assessment.calc.case_notes import join_notes
from assessment.calc.model import Model
from assessment.cracking import restraint
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Rule, choice, number, output, text
from assessment.messages import message
from assessment.units import Array

_CRACK = number("crack_mm", "Crack width", "mm", 0.01, 3, "Blank: it is found.")
_STEEL = number("steel_area_mm2", "Steel area", "mm²", 1, 1e8, "At one face. Blank: it is found.")
_BAR = number("bar_diameter_mm", "Bar diameter", "mm", 2, 80, "Blank: the largest is found.")
_STRENGTH = number(
    "fc_eff_mpa", "Strength at cracking", "MPa", 1, 150, "Compressive. Blank: from fck and the cement class."
)
_UNKNOWNS = [_CRACK.name, _STEEL.name, _BAR.name]
# So that a width which was itself rounded for a table does not count as exceeded.
_ROUNDING = 1.0001


def _compute(cases: pd.DataFrame) -> dict[str, Array]:
    width, height, edge = cases[["width_mm", "height_mm", "edge_distance_mm"]].to_numpy(float).T
    section = (cases["mode"].to_numpy() == "axial", width, height, edge)
    crack, steel, bar = cases[_UNKNOWNS].to_numpy(float).T
    factor = restraint.early_age_factor(cases["cement_class"].to_numpy(), height)
    early = restraint.effective_strength(factor, cases["fck_mpa"].to_numpy())
    strength = np.where(cases["fc_eff_mpa"].isna(), early, cases["fc_eff_mpa"])

    steel = np.where(np.isnan(steel), restraint.required_steel(*section, bar, crack, strength), steel)
    bar = np.where(np.isnan(bar), restraint.largest_bar(*section, steel, crack, strength), bar)
    found = restraint.restraint_crack(*section, bar, steel, strength)
    fy = cases["fy_mpa"].to_numpy()
    notes = {
        message("calc.restraint.yields", "The steel yields, so the width does not hold."): found.steel_stress
        > fy,
        message("calc.restraint.no_bar_fits", "No bar is fine enough: add steel."): bar == 0,
        message("calc.restraint.too_wide", "This steel gives a wider crack than crack_mm."): (bar > 0)
        & (found.width > crack * _ROUNDING),
    }
    return {
        "crack_mm": np.where(np.isnan(crack), found.width, crack),
        "steel_area_mm2": steel,
        "bar_diameter_mm": bar,
        "fc_eff_mpa": strength,
        "steel_stress_mpa": found.steel_stress,
        "steel_area_at_yield_mm2": steel * found.steel_stress / fy,
        "notes": join_notes(notes, len(cases)),
    }


MODELS = (
    Model(
        "restraint",
        "Restraint cracking by Eurocode 2 (1992): crack width, required steel or largest bar.",
        inputs=(
            choice("mode", "Restraint", {"axial": ("tension",), "bending": ("flexural",)}, required=True),
            MEMBERS["width_mm"].but(required=True),
            MEMBERS["height_mm"].but(required=True),
            number("edge_distance_mm", "Edge distance", "mm", 2, 1000, "Face to bar centre.", required=True),
            _BAR,
            _STEEL,
            _CRACK,
            _STRENGTH,
            MEMBERS["fck_mpa"],
            MEMBERS["cement_class"],
            MEMBERS["fy_mpa"].but(help="Blank: the stress is not compared with yield."),
        ),
        outputs=(
            _CRACK,
            _STEEL,
            _BAR,
            _STRENGTH,
            output("steel_stress_mpa", "Steel stress", "MPa", "Just after the first crack. Never capped."),
            output("steel_area_at_yield_mm2", "Least steel area", "mm²", "Below it the first crack yields."),
            text("notes", "Notes", 200, "Where the steel yields or cannot hold the width."),
        ),
        compute=_compute,
        rules=(
            Rule(
                "crack_mm",
                lambda cases: cases[_UNKNOWNS].isna().sum(axis=1) > 1,
                "give at least two of crack_mm, steel_area_mm2 and bar_diameter_mm",
            ),
            Rule(
                "fc_eff_mpa",
                lambda cases: cases["fc_eff_mpa"].isna() & cases["fck_mpa"].isna(),
                "give either fc_eff_mpa or fck_mpa",
            ),
            Rule(
                "edge_distance_mm",
                lambda cases: cases["edge_distance_mm"] > cases["height_mm"] / 2,
                "{edge_distance_mm:g} mm is more than half the height of {height_mm:g} mm",
            ),
            Rule(
                "steel_area_mm2",
                lambda cases: cases["steel_area_mm2"] > 0.1 * cases["width_mm"] * cases["height_mm"],
                "{steel_area_mm2:g} mm² at one face is more than a tenth of the section",
            ),
        ),
    ),
)
