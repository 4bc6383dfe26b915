"""Residual bond of corroded bars by the table of fib Model Code 2010, at the safe end of each range."""

import numpy as np

from assessment.messages import Figure, message
from assessment.trace.equation import HOLDFAST, MECHANICS, Clause, equation
from assessment.units import Mask, Millimetres, Percent, Ratio

CLAUSE = Clause("fib Model Code 2010, 6.1.7.1", checked=False)

PENETRATIONS = (0.0, 0.05, 0.10, 0.25)
RIBBED = (1.0, 0.50, 0.40, 0.25)
PLAIN = (1.0, 0.70, 0.50, 0.30)
RIBBED_WITH_LINKS = (1.0, 0.95, 0.70, 0.60)
PLAIN_WITH_LINKS = (1.0, 0.95, 0.95, 0.90)


@equation("x_corr", MECHANICS)
def penetration(bar_diameter: Millimetres, mass_loss: Percent) -> Millimetres:
    """Uniform loss of radius."""
    return bar_diameter / 2 * (1 - np.sqrt(1 - mass_loss / 100))


@equation("R_table", CLAUSE)
def tabulated_retention(penetration: Millimetres, plain: Mask, links: Mask) -> Ratio:
    """Bond retention within the table."""
    return np.where(
        links,
        np.where(
            plain,
            np.interp(penetration, PENETRATIONS, PLAIN_WITH_LINKS),
            np.interp(penetration, PENETRATIONS, RIBBED_WITH_LINKS),
        ),
        np.where(
            plain, np.interp(penetration, PENETRATIONS, PLAIN), np.interp(penetration, PENETRATIONS, RIBBED)
        ),
    )


@equation("ΔR", CLAUSE)
def last_drop(plain: Mask, links: Mask) -> Ratio:
    """Retention lost between the table's last two rows."""
    return np.where(links, np.where(plain, 0.05, 0.10), np.where(plain, 0.20, 0.15))


@equation("R", HOLDFAST)
def extended_retention(tabulated: Ratio, last_drop: Ratio, penetration: Millimetres) -> Ratio:
    """Bond retention, falling on past the table's last row.

    Holding the last value would favour the member. The floor is Han & Lee's residual friction.
    """
    return np.maximum(tabulated - last_drop * np.maximum(penetration - 0.25, 0) / 0.15, 0.07)


def retention(penetration: Millimetres, plain: Mask, links: Mask) -> Ratio:
    tabulated = tabulated_retention(penetration, plain, links)
    return extended_retention(tabulated, last_drop(plain, links), penetration)


def range_notes(penetration: Millimetres) -> dict[str, Mask]:
    beyond = message(
        "beyond-bond-table",
        "Penetration is beyond the {deepest} of the Model Code 2010 bond table: its last slope is continued.",
        deepest=Figure(0.25, "mm"),
    )
    return {beyond: penetration > PENETRATIONS[-1]}
