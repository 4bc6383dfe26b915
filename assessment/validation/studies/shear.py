"""Each code's shear resistance against tests of beams with corroded stirrups."""

from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from assessment.calc.models.shear import SHEAR
from assessment.calc.running import cases_of, outputs_of
from assessment.corrosion.web import CRACKING_LOSS
from assessment.tables.reading import check_frame
from assessment.validation.study import Comparison, Context, Study

CODES = {"aci": "ACI", "kds": "KDS", "aashto": "AASHTO", "ec2": "EC2 2004", "ec2-2023": "EC2 2023"}
ASSUMED_COVER = 30
SLENDER = 2.5

_TEXT = """\
`holdfast calc shear` gives each code's [nominal resistance](methods/shear.md) for {count} beams that Fu &
Feng compiled (2021, doi 10.1016/j.jobe.2020.102118). Nothing is fitted to them, but the treatment of
corrosion was chosen with them in view. They give no cover, so {cover} mm to the main bars is assumed. A
beam is slender if its shear span is at least {slender} effective depths. Each cell is the median of test
over predicted, and the number of tests that fall under the prediction.

| Beams | n | {codes} |
|---|---|{rules}
{rows}

{plot}

The last two rows show what the treatment of corrosion is worth. Deep beams carry load by arching, which
earns no credit here. In {missed} of the slender corroded beams the stirrups are further apart than the
effective depth and earn nothing, which gives the highest ratios. The Eurocodes' truss has no concrete
term, so it suffers most when corrosion is ignored. Of all {count} tests, {under_design} fall under the
design resistance of at least one code.
They are all deep beams of one series, whose sound beams fall under it too.

The beams are small, with a median height of {height:g} mm, and come from few series. The source does not
say whether its strengths are of cubes or of cylinders."""


def ratios(tests: pd.DataFrame, resistance: str = "shear_kn") -> pd.DataFrame:
    """Test over predicted, with a column for each code."""
    inputs = tests.drop(columns=["series", "tested_shear_kn"]).assign(cover_mm=ASSUMED_COVER)
    found = {}
    for code in CODES:
        cases = cases_of(SHEAR, check_frame(inputs.assign(code=code), SHEAR.layout))
        found[code] = tests.tested_shear_kn / outputs_of(SHEAR, cases)[resistance].to_numpy()
    return pd.DataFrame(found)


def beams(data: Path) -> pd.DataFrame:
    return pd.read_csv(data / "corroded-beam-shear.csv")


def is_corroded(tests: pd.DataFrame) -> pd.Series:
    return (tests.bar_loss_pct > 0) | (tests.stirrup_loss_pct > 0)


def slender_corroded(tests: pd.DataFrame) -> pd.DataFrame:
    return tests[is_corroded(tests) & (tests.shear_span_ratio >= SLENDER)]


def _row(name: str, found: pd.DataFrame) -> str:
    cells = " | ".join(f"{found[code].median():.2f}, {(found[code] < 1).sum()}" for code in CODES)
    return f"| {name} | {len(found)} | {cells} |"


def _plot(tests: pd.DataFrame, found: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    slender = tests.shear_span_ratio >= SLENDER
    for axes, code in zip(figure.subplots(1, 2, sharey=True), ("aci", "ec2"), strict=True):
        for label, rows, marker in (("Slender", slender, "o"), ("Deep", ~slender, "x")):
            axes.scatter(tests.stirrup_loss_pct[rows], found[code][rows], s=14, marker=marker, label=label)
        axes.axhline(1, color="black", linewidth=0.8)
        axes.set(title=CODES[code], xlabel="Stirrup loss (%)")
    figure.axes[0].set(ylabel="Test / nominal shear", ylim=(0, None))
    figure.axes[1].legend()
    return figure


def study(context: Context) -> Study:
    tests = beams(context.data)
    found, slender = ratios(tests), slender_corroded(tests)
    heavy = slender[slender.stirrup_loss_pct > CRACKING_LOSS]
    rows = (
        _row("Sound", found[~is_corroded(tests)]),
        _row("Deep, corroded", found[is_corroded(tests) & (tests.shear_span_ratio < SLENDER)]),
        _row("Slender, corroded", found.loc[slender.index]),
        _row(f"Slender, over {CRACKING_LOSS:g} % stirrup loss", found.loc[heavy.index]),
        _row("The same, corrosion ignored", ratios(heavy.assign(bar_loss_pct=0, stirrup_loss_pct=0))),
    )
    design = ratios(tests, "shear_resistance_kn")
    text = _TEXT.format(
        count=len(tests),
        cover=ASSUMED_COVER,
        slender=SLENDER,
        codes=" | ".join(CODES.values()),
        rules="---|" * len(CODES),
        rows="\n".join(rows),
        plot=context.figure(_plot(tests, found), "shear", "Test over nominal shear against stirrup loss"),
        missed=(slender.stirrup_spacing_mm > slender.effective_depth_mm).sum(),
        under_design=(design < 1).any(axis=1).sum(),
        height=tests.height_mm.median(),
    )
    tested = slender.tested_shear_kn
    comparisons = tuple(
        Comparison.of(
            f"Shear, {title}", "Slender corroded beams", tested, tested / found[code][slender.index], "over"
        )
        for code, title in CODES.items()
    )
    untested = (
        "Shear without stirrups, with axial force, in a circle, with a spalled web or limited by anchorage "
        "has not been compared with tests."
    )
    return Study("Shear of corroded beams", text, comparisons, (untested,))
