"""Fits to measured chloride profiles and carbonation depths."""

from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from assessment.calc.case_notes import NOTES
from assessment.calc.model import Model
from assessment.corrosion.carbonation import age_at_depth, fit_depths
from assessment.corrosion.chloride import SKIN, ChlorideFit, chloride_at, fit_profile, no_fit
from assessment.inputs.common import COVER
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.quantity import integer, number, output, text
from assessment.messages import Term, message, phrase

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CORE = ["bridge", "member", "core"]
_PLOTTED_CORES = 24
_LOOSE_LOG_ERROR = np.log(2)
_AGE = number("age_years", "Age", "years", 0, 500, "Time of exposure when sampled.", required=True)
_POINTS = integer("points", "Points used", 0, 1_000_000)
_NOTES = NOTES.but(help="Why there is no fit, or why it is doubtful.")


def _fit_core(core: pd.DataFrame) -> ChlorideFit:
    if core.age_years.nunique() > 1:
        return ChlorideFit(
            0, no_fit(phrase("mixed ages"), Term(phrase("the samples of one core must have one age")))
        )
    return fit_profile(core.depth_mm.to_numpy(), core.chloride_kg_m3.to_numpy(), core.age_years.iloc[0])


def _chloride(core: pd.DataFrame) -> dict[str, Any]:
    fit = _fit_core(core)
    loose = message(
        "calc.ingress.loose_fit",
        "loose fit: the diffusion coefficient is uncertain by more than a factor of 2",
    )
    return {
        "diffusion_mm2_year": fit.diffusion,
        "surface_kg_m3": fit.surface,
        "initial_kg_m3": fit.initial,
        "log_diffusion_error": fit.log_diffusion_error,
        "surface_error_kg_m3": fit.surface_error,
        "rms_error_kg_m3": fit.rms_error,
        "points": fit.points,
        "notes": loose if fit.log_diffusion_error > _LOOSE_LOG_ERROR else fit.reason,
    }


def _plot_cores(cases: pd.DataFrame, _: pd.DataFrame) -> "Figure":
    from matplotlib.figure import Figure

    cores = cases.groupby(_CORE, sort=False)
    shown = min(cores.ngroups, _PLOTTED_CORES)
    columns = min(shown, 4)
    rows = -(-shown // columns)
    figure = Figure(figsize=(3.5 + 2 * columns, 1.8 + 1.9 * rows), layout="constrained")
    for index, (_key, core) in enumerate(islice(cores, shown), 1):
        axes, fit, skin = figure.add_subplot(rows, columns, index), _fit_core(core), core.depth_mm <= SKIN
        depth = np.linspace(0, core.depth_mm.max(), 200)
        axes.plot(depth, chloride_at(depth, core.age_years.iloc[0], fit.diffusion, fit.surface, fit.initial))
        axes.plot(core.depth_mm[~skin], core.chloride_kg_m3[~skin], "ko", markersize=4)
        axes.plot(core.depth_mm[skin], core.chloride_kg_m3[skin], "x", color="0.5")
        outcome = f"D = {fit.diffusion:.3g} mm²/year" if fit.fitted else fit.short_reason
        axes.set_title(f"{core.core.iloc[0][:20]}: {outcome}", fontsize=9, parse_math=False)
    figure.suptitle(f"{shown} of {cores.ngroups} cores (× marks the skin, left out)")
    figure.supxlabel("Depth (mm)")
    figure.supylabel("Chloride (kg/m³)")
    return figure


def _carbonation(readings: pd.DataFrame) -> dict[str, Any]:
    fit = fit_depths(readings.carbonation_mm.to_numpy(), readings.age_years.to_numpy())
    age = float(age_at_depth(readings.cover_mm.min(), fit.coefficient))
    note = (
        message("calc.ingress.no_carbonation", "no carbonation was found")
        if fit.coefficient == 0
        else fit.reason
    )
    if age > readings.age_years[readings.carbonation_mm >= readings.cover_mm.min()].min():
        note = message(
            "calc.ingress.at_the_bars",
            "at the bars already: a reading is as deep as the least cover, earlier than the fit has it",
        )
    return {
        "carbonation_coefficient": fit.coefficient,
        "coefficient_error": fit.coefficient_error,
        "age_at_bars_years": age if np.isfinite(age) else np.nan,
        "points": fit.points,
        "notes": note,
    }


MODELS = (
    Model(
        "chloride-fit",
        "Fick's law fitted to each core's chloride profile, leaving out the skin.",
        (
            text("bridge", "Bridge", 200, "Tells apart cores of one name.", aliases=("structure",)),
            text("member", "Member", 200, "Tells apart cores of one name in a structure."),
            text("core", "Core", 200, required=True),
            _AGE,
            number("depth_mm", "Depth", "mm", 0, 1000, "To the middle of the slice.", required=True),
            INSPECTIONS["chloride_kg_m3"].but(required=True),
        ),
        (
            output("diffusion_mm2_year", "Apparent diffusion coefficient", "mm²/year"),
            output("surface_kg_m3", "Surface content", "kg/m³"),
            output("initial_kg_m3", "Initial content", "kg/m³"),
            output("log_diffusion_error", "Standard error of ln D"),
            output("surface_error_kg_m3", "Standard error of the surface content", "kg/m³"),
            output("rms_error_kg_m3", "RMS misfit", "kg/m³"),
            _POINTS,
            _NOTES,
        ),
        _chloride,
        group_by=tuple(_CORE),
        plot=_plot_cores,
    ),
    Model(
        "carbonation-fit",
        "Carbonation depth fitted to the root of time, for each member.",
        (
            text("structure", "Structure", 200, aliases=("bridge",)),
            text("member", "Member", 200, "Rows with the same names are fitted together.", aliases=("core",)),
            _AGE,
            INSPECTIONS["carbonation_mm"].but(required=True),
            COVER.but(help="The least one gives the age at which the front reaches the bars."),
        ),
        (
            output("carbonation_coefficient", "Carbonation coefficient", help="In mm per root year."),
            output("coefficient_error", "Its standard error", help="Blank for one reading."),
            output("age_at_bars_years", "Age when the front reaches the bars", "years"),
            _POINTS,
            _NOTES,
        ),
        _carbonation,
        group_by=("structure", "member"),
    ),
)
