"""The bond strength of sound bars against pull-out and beam tests."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from assessment.bond import cylinder, han_lee
from assessment.validation.study import Comparison, Context, Study

BANDS = {"Up to 30": 30, "30 to 40": 40, "40 to 50": 50, "Over 50": np.inf}
MODELS = {"han_lee": "Equation 14", "cylinder": "Cylinder", "root": "2.5 √fc"}

_TEXT = """\
The pull-out tests are Cakiroglu's compilation of {series} studies, and the beam tests are from Mahmoudian
et al. (doi 10.1016/j.istruc.2025.108587). Plain bars and bars that broke are left out. Nothing is fitted.
Han & Lee's equation 14 and their cylinder are set beside 2.5 √fc, the pull-out strength of fib Model Code
2010 (recalled). Each cell is the median of test over predicted, and the share of tests that fall under the
prediction.

| Tests | fc (MPa) | n | {models} |
|---|---|---|---|---|---|
{rows}

{plot}

**Equation 14 overrates concrete stronger than about 40 MPa.** It grows in proportion to the compressive
strength, whereas bond ends when the concrete splits or shears, and those strengths grow more slowly. The
square root shows no such drift. All three are mean strengths, so about half of the tests should fall under
them. The length that a bar needs is never less than its design code's, which does not rest on equation 14.

Most pull-out specimens have recycled aggregate, and neither source says whether its strengths are of cubes
or of cylinders. A cover of 50 mm in the beam tests may stand for one that was not reported."""


def bond_tests(data: Path) -> pd.DataFrame:
    """Ribbed bars that failed in bond, with each model's strength."""
    pulled = pd.read_csv(data / "bond-pullout.csv")
    pulled = pulled[
        (pulled.bar_surface == "ribbed") & ~pulled.failure_mode.isin(["bar broken", "rebar rupture"])
    ]
    beams = pd.read_csv(data / "bond-beam.csv")
    tests = pd.concat([pulled.assign(kind="Pull-out"), beams.assign(kind="Beam")], ignore_index=True)
    diameter, cover, fc = (tests[name].to_numpy(float) for name in ("bar_diameter_mm", "cover_mm", "fc_mpa"))
    return tests.assign(
        band=pd.cut(fc, [0, *BANDS.values()], labels=list(BANDS)),
        han_lee=han_lee.sound_bond(fc, cover / diameter),
        cylinder=cylinder.sound_bond(diameter, cover, fc),
        root=2.5 * np.sqrt(fc),
    )


def _row(kind: str, band: str, tests: pd.DataFrame) -> str:
    ratios = (tests.tested_bond_mpa / tests[model] for model in MODELS)
    cells = " | ".join(f"{ratio.median():.2f}, {100 * (ratio < 1).mean():.0f} %" for ratio in ratios)
    return f"| {kind} | {band} | {len(tests)} | {cells} |"


def _plot(tests: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(7, 3.8), layout="constrained")
    axes = figure.subplots()
    for kind, rows in tests.groupby("kind", sort=False):
        axes.scatter(
            rows.fc_mpa, rows.tested_bond_mpa / rows.han_lee, s=12, alpha=0.6, linewidths=0, label=kind
        )
    axes.axhline(1, color="black", linewidth=0.8)
    axes.set(xlabel="Concrete strength (MPa)", ylabel="Test / equation 14", ylim=(0, None))
    axes.legend()
    return figure


def study(context: Context) -> Study:
    tests = bond_tests(context.data)
    kinds = dict(list(tests.groupby("kind", sort=False)))
    rows = (
        _row(kind, band, group)
        for kind, of_kind in kinds.items()
        for band, group in of_kind.groupby("band", observed=True)
    )
    text = _TEXT.format(
        series=kinds["Pull-out"].series.nunique(),
        models=" | ".join(MODELS.values()),
        rows="\n".join(rows),
        plot=context.figure(_plot(tests), "bond-sound", "Test over equation 14 against concrete strength"),
    )
    comparisons = tuple(
        Comparison.of("Sound bond, equation 14", f"{kind} tests", rows.tested_bond_mpa, rows.han_lee, "over")
        for kind, rows in kinds.items()
    )
    return Study("Bond of sound bars", text, comparisons)
