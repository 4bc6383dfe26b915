"""Moment-curvature of reinforced sections."""

from typing import Any

import numpy as np
import pandas as pd

from assessment.calc.model import Model
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Rule, choice, number, output, text
from assessment.messages import message, phrase
from assessment.section.curvature.analysis import Response, analyse, cracked_curve
from assessment.section.curvature.sections import (
    SLIDING_RATE,
    Sections,
    Softening,
    assumed_modulus,
    assumed_peak_strain,
)
from assessment.section.curvature.stiffening import Uncracked, assumed_tensile_strength, stiffened, uncracked
from assessment.units import STEEL_MODULUS, Array

MOST_PLOTTED = 10
STRONGEST_TESTED = 60

CONCRETE = (
    number(
        "fc_mpa", "Concrete strength", "MPa", 5, 150, "Peak stress, with no safety factor.", required=True
    ),
    number("ec_mpa", "Concrete modulus", "MPa", 3000, 80_000, "Initial tangent. Blank: from the strength."),
    number("peak_strain", "Peak strain", "", 0.0005, 0.01, "A ratio, as 0.002. Blank: from the strength."),
    number(
        "sliding_rate", "Sliding rate", "", 0.1, 10, "K / fc for each mm of sliding.", default=SLIDING_RATE
    ),
)
SOFTENING = choice(
    "softening",
    "Softening",
    {"sliding": ("fantilli", "sliding plane"), "mc90": ("ceb", "model code 1990")},
    "The concrete's law past its peak.",
    default="sliding",
)
CONVERGED = text("converged", "Converged", 3, "`no` leaves the numbers blank.")


def concrete_of(cases: pd.DataFrame) -> dict[str, Array]:
    fc = cases["fc_mpa"]
    modulus = cases["ec_mpa"].fillna(assumed_modulus(fc))
    peak_strain = cases["peak_strain"].fillna(assumed_peak_strain(fc, modulus))
    values = {"fc": fc, "modulus": modulus, "peak_strain": peak_strain, "sliding_rate": cases["sliding_rate"]}
    return {name: np.asarray(value, dtype=float) for name, value in values.items()}


def _modulus_ratio(cases: pd.DataFrame) -> Array:
    concrete = concrete_of(cases)
    return concrete["modulus"] * concrete["peak_strain"] / concrete["fc"]


CONCRETE_RULES = (
    Rule(
        "peak_strain",
        lambda cases: _modulus_ratio(cases) <= 1.001,
        phrase("the peak strain must exceed the strength ({fc_mpa}) over the modulus"),
        "calc.moment_curvature.peak_strain_low",
    ),
    Rule(
        "peak_strain",
        lambda cases: _modulus_ratio(cases) > 10,
        phrase("the modulus times the peak strain is over 10 times the strength ({fc_mpa}): check all three"),
        "calc.moment_curvature.peak_strain_high",
    ),
)


def _height(cases: pd.DataFrame) -> pd.Series:
    return cases["height_mm"].fillna(cases["effective_depth_mm"])


def _sections(cases: pd.DataFrame, softening: Softening) -> Sections:
    return Sections.of(
        softening,
        width=cases["width_mm"],
        height=_height(cases),
        depth=cases["effective_depth_mm"],
        overhang=(cases["flange_width_mm"] - cases["width_mm"]).fillna(0),
        flange_thickness=cases["flange_thickness_mm"].fillna(0),
        steel_area=cases["steel_area_mm2"],
        compression_area=cases["compression_steel_area_mm2"],
        compression_depth=cases["compression_depth_mm"].fillna(0),
        fy=cases["fy_mpa"],
        fu=cases["fu_mpa"].fillna(cases["fy_mpa"]),
        hardening_strain=cases["hardening_strain"],
        rupture_strain=cases["rupture_strain"],
        axial=cases["axial_kn"] * 1e3,
        **concrete_of(cases),
    )


def _uncracked(cases: pd.DataFrame, sections: Sections) -> Uncracked:
    """NaN without a height, on which cracking depends."""
    given = cases["tensile_strength_mpa"].to_numpy()
    elastic = uncracked(sections, np.where(np.isnan(given), assumed_tensile_strength(sections.fc), given))
    return Uncracked(*np.where(cases["height_mm"].isna(), np.nan, elastic))


def _notes(sections: Sections, response: Response, cracking_moment: Array) -> Array:
    converged = response.converged
    notes = {
        message(
            "calc.moment_curvature.no_state",
            "No bending state was found: the section cannot carry its axial force. ",
        ): ~converged,
        message("calc.moment_curvature.no_yield", "The bars do not yield. "): converged
        & np.isnan(response.first_yield.moment),
        message(
            "calc.moment_curvature.fails_at_cracking", "The section fails as it cracks. "
        ): cracking_moment > response.peak.moment,
        message(
            "calc.moment_curvature.sliding_range",
            "The sliding rate was calibrated on concrete of normal strength. ",
        ): (sections.fc > STRONGEST_TESTED) & (sections.softening is Softening.SLIDING),
    }
    return np.strings.strip(sum((np.where(rows, note, "") for note, rows in notes.items()), np.array("")))


def _outputs(cases: pd.DataFrame, softening: Softening) -> pd.DataFrame:
    sections = _sections(cases, softening)
    response = analyse(sections)
    yielding, peak, ultimate = response.first_yield, response.peak, response.ultimate
    cracking = np.where(response.converged, _uncracked(cases, sections).cracking_moment, np.nan)
    columns = {
        "moment_peak_knm": peak.moment / 1e6,
        "curvature_ultimate_per_m": ultimate.curvature * 1e3,
        "curvature_peak_per_m": peak.curvature * 1e3,
        "moment_yield_knm": yielding.moment / 1e6,
        "curvature_yield_per_m": yielding.curvature * 1e3,
        "moment_cracking_knm": cracking / 1e6,
        "ductility": ultimate.curvature / yielding.curvature,
        "neutral_axis_mm": ultimate.top_strain / ultimate.curvature,
        "top_strain": ultimate.top_strain,
        "failure": np.select([response.ruptured, response.converged], ["bar rupture", "crushing"], ""),
        "converged": np.where(response.converged, "yes", "no"),
        "notes": _notes(sections, response, cracking),
    }
    return pd.DataFrame(columns, index=cases.index)


def _compute(cases: pd.DataFrame) -> dict[str, Array]:
    cases = cases.reset_index(drop=True)
    table = pd.concat(_outputs(cases[cases["softening"] == law], law) for law in Softening).sort_index()
    return {name: table[name].to_numpy() for name in table}


def _plot(cases: pd.DataFrame, outputs: pd.DataFrame) -> Any:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    for row in range(min(len(cases), MOST_PLOTTED)):
        case = cases.iloc[[row]]
        sections = _sections(case, Softening(case["softening"].iloc[0]))
        response = analyse(sections)
        curve = stiffened(cracked_curve(sections, response, 121), response, _uncracked(case, sections))
        remark = ", no height: cracked throughout" if case["height_mm"].isna().all() else ""
        label = (
            f"Case {row + 1}, {sections.softening}{remark if response.converged[0] else ', not converged'}"
        )
        (line,) = axes.plot(curve.curvature[0] * 1e3, curve.moment[0] / 1e6, label=label)
        axes.plot(
            response.ultimate.curvature * 1e3, response.ultimate.moment / 1e6, "o", color=line.get_color()
        )
    shown = f"First {MOST_PLOTTED} of {len(cases)} cases. " if len(cases) > MOST_PLOTTED else ""
    axes.set(
        xlabel="Curvature (1/m)", ylabel="Moment (kN·m)", title=f"{shown}Dots mark the ultimate curvature"
    )
    axes.legend(fontsize="small")
    return figure


_INPUTS = (
    MEMBERS["width_mm"].but(required=True),
    MEMBERS["effective_depth_mm"].but(required=True, help="To the centroid of the main bars."),
    MEMBERS["height_mm"].but(help="Needed for an axial force, the cracking moment and tension stiffening."),
    MEMBERS["flange_width_mm"],
    MEMBERS["flange_thickness_mm"],
    number("steel_area_mm2", "Steel area", "mm²", 1, 1e7, "Of the main bars.", required=True),
    number("compression_steel_area_mm2", "Compression steel area", "mm²", 0, 1e7, default=0),
    number("compression_depth_mm", "Compression steel depth", "mm", 5, 20_000, "From the compressed face."),
    number(
        "axial_kn", "Axial force", "kN", -1e6, 1e6, "Tension is positive; at the gross centroid.", default=0
    ),
    *CONCRETE,
    SOFTENING,
    MEMBERS["tensile_strength_mpa"].but(help="In bending. Blank: from the compressive strength."),
    MEMBERS["fy_mpa"].but(required=True, help="With no safety factor."),
    number("fu_mpa", "Ultimate strength", "MPa", 150, 2000, "Of the bars. Blank: they do not harden."),
    number("hardening_strain", "Hardening strain", "", 0, 0.2, "End of the plateau. Blank: no plateau."),
    number("rupture_strain", "Rupture strain", "", 0.0005, 0.4, "A ratio, as 0.05.", required=True),
)
_RULES = (
    *CONCRETE_RULES,
    Rule(
        "effective_depth_mm",
        lambda c: c.effective_depth_mm > c.height_mm,
        phrase("{effective_depth_mm} is more than the height, {height_mm}"),
        "calc.moment_curvature.too_deep",
    ),
    Rule(
        "height_mm",
        lambda c: c.height_mm.isna() & (c.axial_kn.abs() > 0),
        phrase("an axial force needs the height"),
        "calc.moment_curvature.axial_needs_height",
    ),
    Rule(
        "flange_thickness_mm",
        lambda c: c.flange_width_mm.isna() != c.flange_thickness_mm.isna(),
        phrase("a flange needs both its width and its thickness"),
        "calc.moment_curvature.half_a_flange",
    ),
    Rule(
        "flange_width_mm",
        lambda c: c.flange_width_mm < c.width_mm,
        phrase("the flange is narrower than the web"),
        "calc.moment_curvature.narrow_flange",
    ),
    Rule(
        "flange_thickness_mm",
        lambda c: c.flange_thickness_mm > _height(c),
        phrase("it is deeper than the section"),
        "calc.moment_curvature.thick_flange",
    ),
    Rule(
        "steel_area_mm2",
        lambda c: c.steel_area_mm2 > 0.2 * c.flange_width_mm.fillna(c.width_mm) * _height(c),
        phrase("{steel_area_mm2} is more than a fifth of the section"),
        "calc.moment_curvature.too_much_steel",
    ),
    Rule(
        "compression_depth_mm",
        lambda c: (c.compression_steel_area_mm2 > 0) & ~(c.compression_depth_mm < c.effective_depth_mm),
        phrase("compression steel needs a depth, less than the effective depth"),
        "calc.moment_curvature.compression_depth",
    ),
    Rule(
        "fu_mpa",
        lambda c: c.fu_mpa < c.fy_mpa,
        phrase("{fu_mpa} is less than the yield strength"),
        "calc.moment_curvature.ultimate_below_yield",
    ),
    Rule(
        "rupture_strain",
        lambda c: (
            (c.fu_mpa > c.fy_mpa)
            & (c.rupture_strain <= np.fmax(c.hardening_strain, c.fy_mpa / STEEL_MODULUS))
        ),
        phrase(
            "bars that harden must rupture after they yield and start to harden; leave fu_mpa blank otherwise"
        ),
        "calc.moment_curvature.early_rupture",
    ),
)
_OUTPUTS = (
    output("moment_peak_knm", "Peak moment", "kN·m"),
    output("curvature_ultimate_per_m", "Ultimate curvature", "1/m", "The largest reached before failure."),
    output("curvature_peak_per_m", "Curvature at the peak", "1/m"),
    output("moment_yield_knm", "Yield moment", "kN·m", "Blank if the bars do not yield."),
    output("curvature_yield_per_m", "Yield curvature", "1/m"),
    output("moment_cracking_knm", "Cracking moment", "kN·m", "Blank without a height."),
    output("ductility", "Curvature ductility", help="Ultimate over yield curvature."),
    output("neutral_axis_mm", "Neutral axis depth", "mm", "At the ultimate curvature."),
    output("top_strain", "Top strain", help="At the ultimate curvature."),
    text("failure", "Failure", 20, "Crushing or bar rupture."),
    CONVERGED,
    text("notes", "Notes", 300),
)

MODELS = (
    Model(
        "moment-curvature",
        "Peak moment and ultimate curvature of a section, by Fantilli's sliding-plane model.",
        _INPUTS,
        _OUTPUTS,
        _compute,
        _RULES,
        plot=_plot,
    ),
)
