"""Bond of a corroded ribbed bar: the simplified model of Han & Lee (2024)."""

import numpy as np

from assessment.arrays import erf
from assessment.messages import Figure, message
from assessment.trace.equation import Clause, equation
from assessment.units import Mask, Megapascals, Millimetres, Percent, Ratio

RETENTION_CLAUSE = Clause("Han & Lee (2024), eq. 15 and Table 2")

COVER_RATIOS = (1.5, 4.0, 7.0)
THRESHOLDS = (0.0, 5.0, 10.0)
DECAY_RATES = (0.20, 0.08, 0.04)


@equation("r", Clause("Han & Lee (2024), eq. 14"))
def cover_ratio(cover: Millimetres, bar_diameter: Millimetres) -> Ratio:
    """Cover in bar diameters."""
    return cover / bar_diameter


@equation("τ_0", Clause("Han & Lee (2024), eq. 14"))
def sound_bond(fc: Megapascals, cover_ratio: Ratio) -> Megapascals:
    """Mean bond strength of the sound bar.

    The caps keep the regression from being extrapolated to the member's advantage.
    """
    return 0.35 * np.minimum(fc, 60) * np.minimum(cover_ratio, 7) ** 0.21


@equation("w_1", Clause("Han & Lee (2024), Table 2"))
def threshold(cover_ratio: Ratio) -> Percent:
    """Mass loss up to which the bond is whole."""
    return np.interp(cover_ratio, COVER_RATIOS, THRESHOLDS)


@equation("k", Clause("Han & Lee (2024), Table 2"))
def decay_rate(cover_ratio: Ratio) -> Ratio:
    """Rate of bond loss."""
    return np.interp(cover_ratio, COVER_RATIOS, DECAY_RATES)


@equation("R", RETENTION_CLAUSE)
def stepped_retention(mass_loss: Percent, threshold: Percent, decay_rate: Ratio) -> Ratio:
    """Bond retention.

    It drops in a step at the threshold, as the paper prints it.
    """
    return np.where(mass_loss <= threshold, 1.0, 1 - 0.93 * erf(decay_rate * mass_loss))


def retention(cover_ratio: Ratio, mass_loss: Percent) -> Ratio:
    """The share of the sound bond that is left, as three steps of the calculation sheet."""
    return stepped_retention(mass_loss, threshold(cover_ratio), decay_rate(cover_ratio))


@equation("τ_max", Clause("Han & Lee (2024), eq. 15"))
def corroded_bond(sound_bond: Megapascals, retention: Ratio) -> Megapascals:
    """Mean bond strength of the corroded bar."""
    return sound_bond * retention


@equation("l_d,bond", Clause("Han & Lee (2024), eq. 16"))
def development_length(bar_diameter: Millimetres, stress: Megapascals, bond: Megapascals) -> Millimetres:
    """Length over which uniform bond develops the bar stress."""
    return bar_diameter * stress / (4 * bond)


def range_notes(
    fc: Megapascals, bar_diameter: Millimetres, cover_ratio: Ratio, mass_loss: Percent
) -> dict[str, Mask]:
    """Each way of lying outside the paper's parametric study, and the rows that do."""
    return {
        message(
            "weak-for-bond-model",
            "Concrete strength is below the {least} of Han & Lee's range.",
            least=Figure(20, "MPa"),
        ): fc < 20,
        message(
            "strong-for-bond-model", "Concrete strength is capped at {most} for bond.", most=Figure(60, "MPa")
        ): fc > 60,
        message(
            "bar-outside-bond-model",
            "Bar diameter is outside the {smallest} to {largest} of Han & Lee's range.",
            smallest=Figure(10, "mm", unit_said=False),
            largest=Figure(41, "mm"),
        ): (bar_diameter < 10) | (bar_diameter > 41),
        message(
            "thin-for-bond-model",
            "Cover is below the 1.3 bar diameters of Han & Lee's range. "
            "For bond, half the clear spacing of the bars counts as the cover where it is less.",
        ): cover_ratio < 1.3,
        message("thick-for-bond-model", "Cover is capped at 7 bar diameters for bond."): cover_ratio > 7,
        message("loss-beyond-bond-model", "Mass loss is above the 40 % of Han & Lee's range."): mass_loss
        > 40,
        message(
            "bond-overrated",
            "Above {strength}, Han & Lee's equation 14 gives more sound bond than pull-out tests do. "
            "The code's length does not depend on it.",
            strength=Figure(40, "MPa"),
        ): fc > 40,
    }
