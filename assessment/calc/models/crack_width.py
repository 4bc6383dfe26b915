"""Crack width by Kim, Lee & Kim, and the formulas that they compare with."""

from typing import Any

import numpy as np
import pandas as pd

from assessment.calc.case_notes import NOTES, join_notes
from assessment.calc.model import Model
from assessment.calc.models.bond import DIAMETER
from assessment.cracking import comparison, kim_lee
from assessment.inputs.common import COVER
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Rule, choice, number, output, text
from assessment.messages import message
from assessment.units import Array

_BAR = (DIAMETER, number("steel_stress_mpa", "Steel stress", "MPa", 0, 1000, "At the crack.", required=True))
_TIE = (
    MEMBERS["fck_mpa"].but(required=True),
    *_BAR,
    number("rho_eff", "Effective steel ratio", "", 0.0001, 0.3, "A fraction, not a percent.", required=True),
    number("modular_ratio", "Modular ratio", "", 2, 50, "Es over Ec.", required=True),
    MEMBERS["tensile_strength_mpa"].but(help="Blank: 1.4 (fck/10)^(2/3)."),
)
_COVER = COVER.but(required=True)
_WIDTH = output("crack_mm", "Crack width", "mm", "The largest.")


def _tie(cases: pd.DataFrame) -> tuple[Array, ...]:
    fck, *others, tensile = (cases[quantity.name].to_numpy() for quantity in _TIE)
    return fck, *others, np.where(np.isnan(tensile), comparison.mc1990_tensile_strength(fck), tensile)


def _kim_lee(cases: pd.DataFrame) -> dict[str, Any]:
    fck, diameter, stress, rho, modular_ratio, tensile = _tie(cases)
    bond = kim_lee.peak_bond(fck, cases.cover_mm.to_numpy(), diameter) * cases.bond_retention.to_numpy()
    exponent = kim_lee.slip_exponent(fck, (cases.repeated_load == "yes").to_numpy())
    length = kim_lee.transfer_length(diameter, rho)
    lengths = np.stack([length, length * kim_lee.MEAN_SPACING_RATIO])
    slips = kim_lee.slip(lengths, diameter, rho, modular_ratio, bond, exponent, stress)
    width, mean_width = kim_lee.crack_width(stress, lengths, slips, exponent)
    with np.errstate(divide="ignore"):
        longest = kim_lee.longest_transfer_length(diameter, rho, tensile, bond, slips[0], exponent)
    notes = {
        kim_lee.SPACING_NOTE: length >= longest,
        message(
            "calc.crack_width.not_stabilised",
            "The stress is too low for stabilised cracking, which the model assumes.",
        ): (stress <= comparison.cracking_stress(tensile, rho, modular_ratio)),
        message(
            "calc.crack_width.slip_past_peak",
            "The slip is past the 1 mm peak of the bond law: the width is underestimated.",
        ): slips[0] > 1,
    }
    return {
        "crack_spacing_mm": 2 * length,
        "slip_mm": slips[0],
        "crack_mm": width,
        "mean_crack_mm": mean_width,
        "notes": join_notes(notes, len(cases)),
    }


def _mc1990(cases: pd.DataFrame) -> dict[str, Any]:
    _, diameter, stress, rho, modular_ratio, tensile = _tie(cases)
    long_term, shrinkage = (cases.duration == "long").to_numpy(), cases.shrinkage_strain.to_numpy()
    length, width = comparison.mc1990_crack(
        stress, diameter, rho, modular_ratio, tensile, long_term, shrinkage
    )
    stabilised = stress > comparison.cracking_stress(tensile, rho, modular_ratio)
    stage = np.where(stabilised, "stabilised", "single cracks")
    return {"slip_length_mm": length, "crack_mm": width, "crack_stage": stage}


def _centre_cover(cases: pd.DataFrame) -> pd.Series:
    return cases.cover_mm + cases.bar_diameter_mm / 2


def _effective_depth(cases: pd.DataFrame) -> pd.Series:
    return cases.effective_depth_mm.fillna(cases.height_mm - _centre_cover(cases))


def _gergely_lutz(cases: pd.DataFrame) -> dict[str, Any]:
    depth = _effective_depth(cases)
    gradient = ((cases.height_mm - cases.neutral_axis_mm) / (depth - cases.neutral_axis_mm)).to_numpy()
    area = (2 * (cases.height_mm - depth) * cases.width_mm / cases.bar_count).to_numpy()
    stress, centre_cover = cases.steel_stress_mpa.to_numpy(), _centre_cover(cases).to_numpy()
    width = comparison.gergely_lutz(stress, gradient, centre_cover, area)
    return {"strain_gradient": gradient, "area_per_bar_mm2": area, "crack_mm": width}


MODELS = (
    Model(
        "kim-lee",
        "Expected crack width from bond and slip, by Kim, Lee & Kim (2006).",
        (
            *_TIE,
            _COVER,
            MEMBERS["repeated_load"],
            number("bond_retention", "Bond retention", "", 0, 1, "Scales the peak bond.", default=1),
        ),
        (
            output("crack_spacing_mm", "Crack spacing", "mm", "The largest."),
            output("slip_mm", "Slip at the crack", "mm"),
            _WIDTH,
            output("mean_crack_mm", "Mean crack width", "mm", "At two thirds of the spacing."),
            NOTES,
        ),
        _kim_lee,
    ),
    Model(
        "mc1990-crack",
        "Characteristic crack width by CEB-FIP Model Code 1990 (not checked against the standard).",
        (
            *_TIE,
            choice(
                "duration",
                "Load duration",
                {"long": ("long-term", "sustained", "repeated"), "short": ("short-term",)},
                default="long",
            ),
            number("shrinkage_strain", "Shrinkage strain", "", 0, 0.002, "As a magnitude.", default=0),
        ),
        (output("slip_length_mm", "Slip length", "mm"), _WIDTH, text("crack_stage", "Stage of cracking", 20)),
        _mc1990,
    ),
    Model(
        "gergely-lutz",
        "Crack width at the tension face of a beam or slab, by Gergely & Lutz (1968).",
        (
            *_BAR,
            _COVER,
            *(MEMBERS[name].but(required=True) for name in ("width_mm", "height_mm", "bar_count")),
            number("neutral_axis_mm", "Neutral axis depth", "mm", 0, 20_000, "Cracked.", required=True),
            MEMBERS["effective_depth_mm"],
        ),
        (
            output("strain_gradient", "Strain at the face over that at the bars"),
            output("area_per_bar_mm2", "Concrete in tension for each bar", "mm²"),
            _WIDTH,
        ),
        _gergely_lutz,
        rules=(
            Rule(
                "neutral_axis_mm",
                lambda rows: rows.neutral_axis_mm >= _effective_depth(rows),
                "the neutral axis must lie above the bars",
            ),
            Rule(
                "effective_depth_mm",
                lambda rows: rows.effective_depth_mm > rows.height_mm - rows.cover_mm,
                "the effective depth puts the bars in the cover or outside the section",
            ),
        ),
    ),
)
