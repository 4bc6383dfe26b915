"""The tension-softening law by age, and the load-CMOD curve that a law gives."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from assessment import messages
from assessment.calc.case_notes import join_notes
from assessment.calc.model import Model
from assessment.fracture import columns, softening
from assessment.fracture.cohesive import PathLostError, Response, is_resolved
from assessment.fracture.specimen import condense
from assessment.inputs.quantity import Rule, number, output, text
from assessment.messages import message
from assessment.units import Array

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LAW_OUTPUTS = (*columns.LAW, columns.FRACTURE_ENERGY)
_CURVE_KEY = [*columns.GEOMETRY_NAMES, columns.MODULUS.name, *(quantity.name for quantity in columns.LAW)]
_MOST_CURVES = 200
_MOST_PLOTTED = 10


def _laws(cases: pd.DataFrame) -> dict[str, Array]:
    fc28, age = cases["fc28_mpa"].to_numpy(), cases["age_days"].to_numpy()
    strength = softening.strength_at_age(fc28, age)
    model_code = softening.model_code_1990(strength, cases["aggregate_size_mm"].to_numpy())
    weakest, *_, strongest = softening.MIX_STRENGTHS
    notes = {
        message(
            "calc.softening.untested_mix",
            "The tested mixes are {weakest} to {strongest}.",
            weakest=messages.Figure(weakest, "MPa", spec="g", unit_said=False),
            strongest=messages.Figure(strongest, "MPa", spec="g"),
        ): (fc28 < weakest) | (fc28 > strongest),
        message("calc.softening.untested_age", "The tested ages are 1 to 28 days."): (age < 1) | (age > 28),
    }
    return {
        "fc_mpa": strength,
        **columns.law_columns(softening.kwon(fc28, age)),
        **columns.law_columns(model_code, "mc1990_"),
        "notes": join_notes(notes, len(cases)),
    }


def _plot_laws(cases: pd.DataFrame, outputs: pd.DataFrame) -> "Figure":
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for row in range(min(len(cases), _MOST_PLOTTED)):
        label = "{fc28_mpa:g} MPa, day {age_days:g}".format_map(cases.iloc[row])
        for prefix, name, style in (("", label, "-"), ("mc1990_", None, ":")):
            ft, f1, w1, wc = (outputs.iloc[row][prefix + quantity.name] for quantity in columns.LAW)
            axes.plot([0, w1, wc], [ft, f1, 0], color=f"C{row}", label=name, linestyle=style)
    axes.set(xlabel="Crack opening (mm)", ylabel="Stress (MPa)", xlim=(0, None), ylim=(0, None))
    axes.set_title("Kwon et al. (solid) and Model Code 1990 (dotted)")
    axes.legend(title=f"First {_MOST_PLOTTED} rows" if len(cases) > _MOST_PLOTTED else None)
    return figure


def _curves(cases: pd.DataFrame) -> list[Array]:
    """The rows of each distinct specimen and law."""
    return sorted(map(np.asarray, cases.groupby(_CURVE_KEY).indices.values()), key=lambda rows: rows[0])


def _loads(cases: pd.DataFrame) -> dict[str, Array]:
    cmod = cases["cmod_mm"].to_numpy()
    load, notes = np.full(cmod.size, np.nan), np.full(cmod.size, "", dtype=object)
    for rows in _curves(cases):
        first = cases.iloc[rows[0]]
        ligament, law = condense(columns.specimen_of(first)), columns.law_of(first)
        modulus = first[columns.MODULUS.name]
        try:
            load[rows] = Response(ligament, modulus, law, cmod[rows].max()).load(cmod[rows])
        except PathLostError:
            notes[rows] = message(
                "calc.softening.not_converged", "Not converged: the crack could not be followed."
            )
            continue
        if not is_resolved(ligament, modulus, law):
            notes[rows] = message(
                "calc.softening.too_brittle",
                "The law is too brittle for the mesh, so the load is unreliable.",
            )
    return {"model_load_n": load, "notes": notes}


def _plot_loads(cases: pd.DataFrame, outputs: pd.DataFrame) -> "Figure":
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    cmod, load = cases["cmod_mm"].to_numpy(), outputs["model_load_n"].to_numpy()
    for rows in _curves(cases):
        rising = rows[cmod[rows].argsort()]
        axes.plot(cmod[rising], load[rising], marker=".")
    axes.set(xlabel="CMOD (mm)", ylabel="Load (N)", xlim=(0, None), ylim=(0, None))
    return figure


MODELS = (
    Model(
        "softening",
        "Bilinear tension-softening law by age: Kwon et al. (2010), beside Model Code 1990.",
        inputs=(
            number("fc28_mpa", "28-day strength", "MPa", 5, 150, "Mean, on cylinders.", required=True),
            number("age_days", "Age", "days", 0.25, 100_000, required=True),
            number("aggregate_size_mm", "Aggregate size", "mm", 8, 32, "For Model Code 1990.", default=19),
        ),
        outputs=(
            output("fc_mpa", "Strength at that age", "MPa"),
            *_LAW_OUTPUTS,
            *(q.but(name=f"mc1990_{q.name}", label=f"{q.label}, Model Code 1990") for q in _LAW_OUTPUTS),
            text("notes", "Notes", 200, "Where the case lies outside the tests."),
        ),
        compute=_laws,
        plot=_plot_laws,
    ),
    Model(
        "softening-load",
        "Load at a CMOD of a wedge-splitting specimen or a notched beam, for a given softening law.",
        inputs=(
            *(quantity.but(required=True) for quantity in (columns.CMOD, *columns.LAW, columns.MODULUS)),
            *columns.GEOMETRY,
        ),
        outputs=(
            output("model_load_n", "Load", "N", "The splitting force on a wedge; the whole load on a beam."),
            text("notes", "Notes", 200, "Why a load is missing or unreliable."),
        ),
        compute=_loads,
        rules=(
            *columns.GEOMETRY_RULES,
            Rule("f1_mpa", lambda cases: cases["f1_mpa"] >= cases["ft_mpa"], "must be less than ft_mpa"),
            Rule("w1_mm", lambda cases: cases["w1_mm"] >= cases["wc_mm"], "must be less than wc_mm"),
            columns.at_most(_MOST_CURVES, "different specimens or laws", _CURVE_KEY),
        ),
        plot=_plot_loads,
    ),
)
