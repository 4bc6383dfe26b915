"""Sets the thick-walled cylinder beside the simplified equations that its authors drew from it."""

import numpy as np
from matplotlib.figure import Figure

from assessment.bond import cylinder, han_lee
from assessment.bond.cylinder import DEFAULTS, Assumptions
from assessment.units import Array
from assessment.validation.study import Comparison, Context, Study

CUBE = 150.0
DIAMETERS = np.array([10.0, 16, 22, 25, 30, 35, 41])[:, None]
STRENGTHS = np.array([20.0, 40, 60])[:, None, None]
LOSSES = np.linspace(0.5, 40, 80)
VARIANTS = {
    "Equations 1 to 13 alone": Assumptions(residual_friction=0),
    "With residual friction (the default)": DEFAULTS,
    "And half the tension across the cracks": Assumptions(cracked_cover_share=0.5),
    "And all the tension across the cracks": Assumptions(cracked_cover_share=1),
}


def _retention(diameter: Array, cover: Array, fc: Array, loss: Array, assumed: Assumptions) -> Array:
    found = cylinder.analyse(diameter, cover, fc, loss, assumed)
    return found.bond / found.sound_bond


def _plot() -> Figure:
    figure = Figure(figsize=(9, 4), layout="constrained")
    loss = 40 * np.linspace(0, 1, 500) ** 2
    for axes, ratio in zip(figure.subplots(1, 3, sharey=True), np.array([1.5, 4, 7]), strict=True):
        diameter = CUBE / (2 * ratio + 1)
        axes.plot(loss, han_lee.retention(ratio, loss), "k", linewidth=2, label="Equation 15")
        for label, assumed in VARIANTS.items():
            curve = _retention(diameter, ratio * diameter, np.array(40.0), loss, assumed)
            axes.plot(loss, curve, "-" if assumed is DEFAULTS else "--", label=label)
        axes.set(title=f"Cover {ratio:g} diameters", xlabel="Mass loss (%)")
    figure.axes[0].set_ylabel("Corroded over sound bond")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def study(context: Context) -> Study:
    cover = (CUBE - DIAMETERS) / 2
    simplified = han_lee.retention(cover / DIAMETERS, LOSSES)
    rows = []
    for label, assumed in VARIANTS.items():
        gap = _retention(DIAMETERS, cover, STRENGTHS, LOSSES, assumed) - simplified
        rms = np.sqrt(np.mean(gap**2))
        rows.append(f"| {label} | {gap.mean():+.3f} | {rms:.3f} | {gap.min():+.2f} | {gap.max():+.2f} |")
    table = "\n".join(rows)
    text = f"""\
The loss of bond is checked against its paper's equations, and not yet against bond tests. Han & Lee (2024)
drew equations 14 and 15 from their thick-walled cylinder, but do not give all its assumptions. The table
gives the retention of the cylinder as rebuilt here, less that of equation 15, for the paper's bars (10 to
41 mm) and strengths (20 to 60 MPa) in a {CUBE:g} mm cube, up to 40 % mass loss.

| Cylinder | Mean | RMS | Least | Greatest |
|---|---|---|---|---|
{table}

{context.figure(_plot(), "bond-cylinder", "The cylinder and equation 15, in concrete of 40 MPa")}

The curves rise, drop and level off, as the paper describes. The paper's lie mostly above equation 15; the
default here lies below it once the cover has cracked through. Under thin cover no variant closes the gap:
equation 9 cracks it through at a fraction of 1 % loss, and equation 10 leaves no tension soon after. The
level tail is borrowed from equation 15, so agreement there is no evidence. Counting the tension across the
cracks removes most of the mean gap, but uses that tension twice and far exceeds equation 15 under deep
cover, so it is not the default.
"""
    sound = Comparison.of(
        "Sound bond, cylinder",
        "Han & Lee's equation 14 (not tests)",
        han_lee.sound_bond(STRENGTHS, cover / DIAMETERS),
        cylinder.sound_bond(DIAMETERS, cover, STRENGTHS),
        "over",
    )
    untested = "The loss of bond with corrosion has not been compared with bond tests of corroded bars."
    return Study("Bond of corroded bars", text, (sound,), (untested,))
