"""The flexure model against bending tests of corroded beams."""

from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from assessment.calc.models.flexure import FLEXURE
from assessment.calc.running import cases_of, outputs_of
from assessment.tables import read_table
from assessment.validation.study import Comparison, Context, Study

_TEXT = """\
`holdfast calc flexure` is the section analysis of the flexure check with no safety factor: the bars' area
falls with the mass loss, their yield strength by Du's 0.5 % for each 1 %, and the concrete crushes at a
strain of 0.003. Nothing in it is fitted to these beams, which Matthews, Palermo & Scott compiled
(Zenodo 8062007).

| Beams | Model | n | Median test/predicted | Tests under 0.85 of the prediction |
|---|---|---|---|---|
{rows}

{plot}

The scatter is mostly between test series, and is as wide among the sound beams: the source mixes cube and
cylinder strengths, and its yield strength is wrong in a few series. The low tests are mostly short beams,
in which shear or anchorage may have governed. The data gives no bar sizes, so no anchorage limit is applied
here; a member's check applies one, and the code's safety factors too."""


def beams(data: Path) -> pd.DataFrame:
    """The tests, with `predicted` and with `area_only`, which leaves the yield strength whole."""
    table = read_table(data / "corroded-beams.csv", FLEXURE.layout)
    cases = cases_of(FLEXURE, table)
    thinned = cases.assign(
        steel_area_mm2=cases.steel_area_mm2 * (1 - cases.mass_loss_pct / 100), mass_loss_pct=0.0
    )
    return cases.assign(
        tested=table.source["tested_moment_knm"].astype(float),
        predicted=outputs_of(FLEXURE, cases)["moment_knm"],
        area_only=outputs_of(FLEXURE, thinned)["moment_knm"],
    )


def _row(name: str, model: str, ratio: pd.Series) -> str:
    return f"| {name} | {model} | {len(ratio)} | {ratio.median():.2f} | {100 * (ratio < 0.85).mean():.1f} % |"


def _plot(tests: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(7, 3.8), layout="constrained")
    axes = figure.subplots()
    axes.scatter(tests.mass_loss_pct, tests.tested / tests.predicted, s=12, alpha=0.6, linewidths=0)
    axes.axhline(1, color="black", linewidth=0.8)
    axes.axhline(0.85, color="firebrick", linewidth=0.8, linestyle="--", label="0.85")
    axes.set(xlabel="Mass loss (%)", ylabel="Test / predicted moment", ylim=(0, None))
    axes.legend()
    return figure


def study(context: Context) -> Study:
    tests = beams(context.data)
    corroded, sound = tests[tests.mass_loss_pct > 0], tests[tests.mass_loss_pct == 0]
    rows = (
        _row("Corroded", "Holdfast", corroded.tested / corroded.predicted),
        _row("Corroded", "Area loss alone", corroded.tested / corroded.area_only),
        _row("Sound", "Holdfast", sound.tested / sound.predicted),
    )
    plot = context.figure(_plot(tests), "corroded-beams", "Test over predicted moment against mass loss")
    return Study(
        "Flexure of corroded beams",
        _TEXT.format(rows="\n".join(rows), plot=plot),
        (
            Comparison.of(
                "Flexure", "Bending tests of corroded beams", corroded.tested, corroded.predicted, "over"
            ),
        ),
        ("Flexure with axial force or flanges has not been compared with tests.",),
    )
