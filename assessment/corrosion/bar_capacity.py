"""What corrosion leaves of a bar's strength and elongation.

The fitted constants come from the tensile tests compiled by Matthews et al. (2024), by the method in
`assessment.validation.studies.bar_capacity`.
"""

import numpy as np

from assessment.trace.equation import Clause, equation
from assessment.units import Megapascals, Millimetres, Percent, Ratio

DU_YIELD = Clause("Du, Clark & Chan (2005)")
DU_STRAIN = Clause("Du, Clark & Chan (2005), bars corroded in concrete; Holdfast's floor", checked=False)
FITTED = Clause("Holdfast fit to the tensile tests compiled by Matthews et al. (2024)")

LEAST_STRAIN_SHARE = 0.1
"""Du's line reaches zero at 20 % loss, but bars that have lost more still carry load."""

MEAN_EXPONENT = 1.395
EXPONENT_SCATTER = 0.517
"""Coefficient of variation of the exponent from bar to bar, across studies."""
LOWER_FACTOR = 0.944
LOWER_EXPONENT = 3.217
LOWER_SIZE_EXPONENT = 0.176
REFERENCE_DIAMETER = 16.0
LARGEST_CREDITED_DIAMETER = 20.0
"""Most tests of larger bars come from one study, whose low scatter should not be relied on."""


@equation("f_y,corr", DU_YIELD)
def corroded_yield(fy: Megapascals, mass_loss: Percent) -> Megapascals:
    """Yield strength of the corroded bar, on its reduced mean area."""
    return fy * (1 - 0.005 * mass_loss)


@equation("ε_su,corr", DU_STRAIN)
def corroded_rupture_strain(rupture_strain: Ratio, mass_loss: Percent) -> Ratio:
    """Rupture strain of the corroded bar."""
    return rupture_strain * np.maximum(1 - 0.05 * mass_loss, LEAST_STRAIN_SHARE)


@equation("r_F", FITTED)
def force_retention(bar_diameter: Millimetres, mass_loss: Percent) -> Ratio:
    """Mean share of its yield force that a corroded bar keeps.

    The diameter narrows the scatter but does not move the mean. It is taken so that this and
    `force_retention_lower` can stand in for each other.
    """
    return (1 - mass_loss / 100) ** MEAN_EXPONENT


@equation("r_F,0.05", FITTED)
def force_retention_lower(bar_diameter: Millimetres, mass_loss: Percent) -> Ratio:
    """Share of its yield force that 95 % of corroded bars keep."""
    return (
        LOWER_FACTOR
        * (np.minimum(bar_diameter, LARGEST_CREDITED_DIAMETER) / REFERENCE_DIAMETER) ** LOWER_SIZE_EXPONENT
        * (1 - mass_loss / 100) ** LOWER_EXPONENT
    )


def sampled_force_retention(mass_loss: Percent, deviate: Ratio) -> Ratio:
    """One bar's retention for a standard normal `deviate`: its exponent is lognormal about the mean's."""
    spread = np.sqrt(np.log1p(EXPONENT_SCATTER**2))
    return (1 - mass_loss / 100) ** (MEAN_EXPONENT * np.exp(-spread * deviate - spread**2 / 2))


def sampled_yield(fy: Megapascals, corroded: Megapascals, mass_loss: Percent, deviate: Ratio) -> Megapascals:
    """The `corroded` yield strength, scattered as the tests are about their mean, and never above fy."""
    loss = np.minimum(mass_loss, 99.99)
    return np.minimum(
        fy, corroded * sampled_force_retention(loss, deviate) / (1 - loss / 100) ** MEAN_EXPONENT
    )
