"""Mass loss from each kind of measurement, and its growth with time."""

import numpy as np

from assessment.arrays import either, look_up
from assessment.trace.equation import HOLDFAST, Clause, equation
from assessment.units import Array, Millimetres, MillimetresPerYear, Percent, Ratio, SquareMillimetres, Years

SOURCES = ("mass_loss_pct", "residual_diameter_mm", "pit_depth_mm", "corrosion_crack_mm")
"""The inspection columns that measure section loss, the most trusted first."""

EXPOSURE_RATES = {
    "X0": 0.0, "XC1": 0.001, "XC2": 0.004, "XC3": 0.002, "XC4": 0.005, "XD1": 0.004,
    "XD2": 0.030, "XD3": 0.030, "XS1": 0.030, "XS2": 0.010, "XS3": 0.070,
}  # fmt: skip
CHLORIDE_EXPOSURES = ("XD1", "XD2", "XD3", "XS1", "XS2", "XS3")

_CIRCLE = Clause("Geometry of a round bar")
_PIT = Clause("Val & Melchers (1997), hemispherical pit")
_VIDAL = Clause("Vidal, Castel & François (2004)", checked=False)
_JCSS = Clause("JCSS Probabilistic Model Code, environmental attack")


@equation("w_i", _CIRCLE)
def loss_from_diameter(residual_diameter: Millimetres, bar_diameter: Millimetres) -> Percent:
    """Mass loss from the residual diameter."""
    return 100 * np.maximum(0, 1 - (residual_diameter / bar_diameter) ** 2)


@equation("q", _PIT)
def relative_pit_depth(pit_depth: Millimetres, bar_diameter: Millimetres) -> Ratio:
    """Pit depth as a share of the bar."""
    return np.minimum(pit_depth / bar_diameter, 1)


@equation("w_i", _PIT)
def loss_from_pit(depth: Ratio) -> Percent:
    """Section lost to the pit: the overlap of two circles, with angles in radians."""
    return 100 * (
        2 * depth**2 + 4 / np.pi * ((0.5 - depth**2) * np.arcsin(depth) - 0.5 * depth * np.sqrt(1 - depth**2))
    )


@equation("w_cr", _VIDAL)
def loss_at_cracking(cover: Millimetres, bar_diameter: Millimetres) -> Percent:
    """Mass loss at which the cover first cracks, with a pitting factor of 8."""
    return 100 * (
        1 - (1 - np.minimum(1, 8 * (7.53 + 9.32 * cover / bar_diameter) / (1000 * bar_diameter))) ** 2
    )


@equation("w_i", _VIDAL)
def loss_from_crack(crack: Millimetres, at_cracking: Percent, bar_area: SquareMillimetres) -> Percent:
    """Mass loss from the width of a corrosion crack."""
    return np.where(crack > 0, np.minimum(100, at_cracking + 100 * crack / (0.0575 * bar_area)), 0)


def measured_loss(
    source: Array, reading: Array, bar_diameter: Millimetres, bar_area: SquareMillimetres, cover: Millimetres
) -> Percent:
    """`source` is each reading's position in SOURCES."""

    def from_surface() -> Percent:
        return either(
            source == 2,
            lambda: loss_from_pit(relative_pit_depth(reading, bar_diameter)),
            lambda: loss_from_crack(reading, loss_at_cracking(cover, bar_diameter), bar_area),
        )

    return either(
        source == 0,
        lambda: reading,
        lambda: either(source == 1, lambda: loss_from_diameter(reading, bar_diameter), from_surface),
    )


@equation("p_i", _CIRCLE)
def penetration(mass_loss: Percent, bar_diameter: Millimetres) -> Millimetres:
    """Penetration: the radius lost."""
    return bar_diameter / 2 * (1 - np.sqrt(np.maximum(0, 1 - mass_loss / 100)))


@equation("v", Clause("Faraday's law"))
def rate_from_current(current: Array) -> MillimetresPerYear:
    """Corrosion rate from the measured current in µA/cm²."""
    return 0.0116 * current


@equation("v", _JCSS, solves="Mean of the exposure class")
def rate_from_exposure(exposure: Array) -> MillimetresPerYear:
    """Corrosion rate."""
    return look_up(EXPOSURE_RATES, exposure)


@equation("p", HOLDFAST)
def carried_forward(measured: Millimetres, rate: MillimetresPerYear, elapsed: Years) -> Millimetres:
    """Penetration on the assessment date."""
    return measured + rate * elapsed


@equation("w", _CIRCLE)
def loss_from_penetration(depth: Millimetres, bar_diameter: Millimetres) -> Percent:
    """Mass loss on the assessment date."""
    return 100 * (1 - np.maximum(0, 1 - 2 * depth / bar_diameter) ** 2)


@equation("A_s,c", HOLDFAST)
def corroded_area(steel_area: SquareMillimetres, mass_loss: Percent) -> SquareMillimetres:
    """Steel area left; a trace of a vanished bar is kept so that results stay finite."""
    return steel_area * np.maximum(1 - mass_loss / 100, 0.0001)


@equation("d_b,c", HOLDFAST)
def corroded_diameter(bar_diameter: Millimetres, mass_loss: Percent) -> Millimetres:
    """Bar diameter left."""
    return bar_diameter * np.sqrt(np.maximum(1 - mass_loss / 100, 0.0001))
