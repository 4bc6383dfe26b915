"""The softening law from measured load-CMOD curves."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from assessment.calc.model import Model
from assessment.fracture import columns, curves
from assessment.fracture.cohesive import Response
from assessment.fracture.inverse import Fit, fit_law
from assessment.fracture.specimen import Specimen, condense
from assessment.inputs.quantity import YES_NO, Quantity, Rule, choice, number, output, text
from assessment.messages import message, phrase

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_TESTS = 50
_MOST_PLOTTED = 8
_UNIT_WEIGHT = 24e-6  # N/mm³

_MODULUS = columns.MODULUS.but(help="Blank: it is fitted too.")
_OUTPUTS = (
    choice("converged", "Converged", YES_NO, "If not, the law is left blank and the notes say why."),
    output("tensile_strength_mpa", "Tensile strength", "MPa", "ft, under the name that a member has for it."),
    *columns.LAW,
    columns.FRACTURE_ENERGY,
    _MODULUS,
    output("peak_load_n", "Peak load", "N", "Of the averaged curve."),
    output("rms_error_pct", "RMS error", "%", "Over the averaged curve, as a share of its peak load."),
    output("tensile_strength_error_pct", "Error of ft", "%", "Standard error from the misfit alone."),
    output("fracture_energy_error_pct", "Error of GF", "%", "Standard error from the misfit alone."),
    text("notes", "Notes", 1000),
)


def _companions(points: pd.DataFrame) -> dict[str, curves.Curve]:
    load = points["load_n"].fillna((points["load_min_n"] + points["load_max_n"]) / 2).to_numpy()
    cmod = points["cmod_mm"].to_numpy()
    return {
        str(name): curves.loading_envelope(cmod[rows], load[rows])
        for name, rows in points.groupby("specimen").indices.items()
    }


def _shortcoming(companions: dict[str, curves.Curve]) -> str:
    for name, curve in companions.items():
        if fault := curves.shortcoming(curve):
            if name:
                return message(
                    "calc.softening_fit.specimen_curve",
                    "the curve of specimen {name} {fault}",
                    name=name,
                    fault=fault,
                )
            return message("calc.softening_fit.curve", "the curve {fault}", fault=fault)
    fault = curves.shortcoming(curves.average(list(companions.values())))
    return fault and message("calc.softening_fit.averaged_curve", "the averaged curve {fault}", fault=fault)


def _cautions(specimen: Specimen, fit: Fit, peak: float) -> list[str]:
    weight = _UNIT_WEIGHT * specimen.height * specimen.length * specimen.thickness
    heavy = specimen.kind == "beam" and weight * abs(1 - specimen.length / (2 * specimen.span)) > 0.02 * peak
    cautions = {
        message(
            "calc.softening_fit.extrapolated",
            "The test ended before the crack was free of stress: wc and GF are extrapolated.",
        ): not fit.complete,
        message(
            "calc.softening_fit.self_weight",
            "The beam's own weight acts like over 2 % of the peak load, and is not modelled.",
        ): heavy,
    }
    return [caution for caution, holds in cautions.items() if holds]


def _compute(points: pd.DataFrame) -> dict[str, Any]:
    first, companions = points.iloc[0], _companions(points)
    given = first[_MODULUS.name]
    result = {quantity.name: np.nan for quantity in _OUTPUTS} | {"converged": "no", _MODULUS.name: given}
    if fault := _shortcoming(companions):
        return result | {
            "notes": message("calc.softening_fit.not_fitted", "Not fitted: {fault}.", fault=fault)
        }

    specimen, curve = columns.specimen_of(first), curves.average(list(companions.values()))
    fit = fit_law(specimen, curve, None if np.isnan(given) else given)
    result |= {"peak_load_n": curve.load.max(), "rms_error_pct": 100 * fit.rms}
    if fit.failure:
        return result | {
            "notes": message(
                "calc.softening_fit.not_converged",
                "Not converged: {failure}. Check the geometry, modulus and units.",
                failure=fit.failure,
            )
        }
    return result | {
        "converged": "yes",
        "tensile_strength_mpa": fit.law.ft,
        **columns.law_columns(fit.law),
        _MODULUS.name: fit.modulus,
        "tensile_strength_error_pct": 100 * fit.strength_error,
        "fracture_energy_error_pct": 100 * fit.energy_error,
        "notes": " ".join(_cautions(specimen, fit, curve.load.max())),
    }


def _draw_test(load_axes: "Axes", law_axes: "Axes", points: pd.DataFrame, result: pd.Series) -> None:
    companions = _companions(points)
    if points["load_min_n"].notna().all():
        bounds = points[["cmod_mm", "load_min_n", "load_max_n"]].to_numpy().T
        load_axes.fill_between(*bounds, color="0.92", label="Envelope")
    for index, curve in enumerate(companions.values()):
        load_axes.plot(*curve, color="0.55", linewidth=1, label=None if index else "Measured")
    outcome = "not converged"
    if not _shortcoming(companions):
        reduced = curves.reduce(curves.average(list(companions.values())))
        load_axes.plot(*reduced, "o", color="black", markersize=4, label="20 points")
    if result["converged"] == "yes":
        law, cmod = columns.law_of(result), np.linspace(0, reduced.cmod[-1], 600)
        response = Response(
            condense(columns.specimen_of(points.iloc[0])), result[_MODULUS.name], law, cmod[-1]
        )
        load_axes.plot(cmod, response.load(cmod), color="C3", label="Fit")
        law_axes.plot([0, law.w1, law.wc], [law.ft, law.f1, 0], color="C3", marker="o", clip_on=False)
        law_axes.set_title(f"ft = {law.ft:.2f} MPa, GF = {law.fracture_energy:.3f} N/mm")
        outcome = f"RMS error {result['rms_error_pct']:.1f} % of peak"
    load_axes.set_title(f"{points['test'].iloc[0][:30] or 'Fit'}: {outcome}", parse_math=False)
    load_axes.set(xlabel="CMOD (mm)", ylabel="Load (N)", xlim=(0, None), ylim=(0, None))
    load_axes.legend()
    law_axes.set(xlabel="Crack opening (mm)", ylabel="Stress (MPa)", xlim=(0, None), ylim=(0, None))


def _plot(cases: pd.DataFrame, outputs: pd.DataFrame) -> "Figure":
    from matplotlib.figure import Figure

    tests = [points for _, points in cases.groupby("test", sort=False)]
    shown = min(len(tests), _MOST_PLOTTED)
    figure = Figure(figsize=(10, 3.6 * shown), layout="constrained")
    for row, axes in enumerate(figure.subplots(shown, 2, squeeze=False, width_ratios=(3, 2))):
        _draw_test(axes[0], axes[1], tests[row], outputs.iloc[row])
    if len(tests) > shown:
        figure.suptitle(f"The first {shown} of {len(tests)} tests")
    return figure


def _constant_in_test(column: str) -> Rule:
    def broken(cases: pd.DataFrame) -> pd.Series:
        return ~cases.duplicated(["test", column]) & cases.duplicated("test")

    return Rule(
        column, broken, phrase("must be the same in every row of a test"), "calc.softening_fit.varies_in_test"
    )


def _load(name: str, label: str, help: str) -> Quantity:
    return number(name, label, "N", -1e7, 1e7, help)


MODELS = (
    Model(
        "softening-fit",
        "Tensile strength and softening law from load-CMOD curves, by inverse analysis.",
        inputs=(
            text("test", "Test", 100, "One law is fitted for each."),
            text("specimen", "Specimen", 100, "Tells the companions of a test apart. They are averaged."),
            columns.CMOD.but(low=-1, help="In recorded order. Unloading loops are left out."),
            _load("load_n", "Load", "The horizontal splitting force on a wedge; the whole load on a beam."),
            _load("load_min_n", "Least load", "Of an envelope of tests, whose middle is fitted."),
            _load("load_max_n", "Greatest load", "Of that envelope."),
            _MODULUS,
            *columns.GEOMETRY,
        ),
        outputs=_OUTPUTS,
        compute=_compute,
        rules=(
            Rule(
                "load_n",
                lambda cases: cases["load_n"].isna() & (cases["load_min_n"] + cases["load_max_n"]).isna(),
                "give either load_n, or both load_min_n and load_max_n",
            ),
            Rule("load_min_n", lambda cases: cases["load_min_n"] > cases["load_max_n"], "exceeds load_max_n"),
            *columns.GEOMETRY_RULES,
            *map(_constant_in_test, (*columns.GEOMETRY_NAMES, _MODULUS.name)),
            columns.at_most(_MOST_TESTS, "tests", ["test"]),
        ),
        group_by=("test",),
        plot=_plot,
    ),
)
