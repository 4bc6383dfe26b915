"""Actions that are on file with no load factor, and that no design action covers.

A member must resist them whatever its design actions are, so they can show a failure and nothing else.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from assessment.inputs.load_effects import effects_of
from assessment.units import Array, Mask, NewtonMillimetres, Newtons


@dataclass(frozen=True)
class Unfactored:
    moment: NewtonMillimetres
    """NaN where the design actions cover it and its axial force."""
    axial: Newtons
    shear: Newtons
    """NaN where the design shear covers it."""


def _sum_of_parts(columns: Mapping[str, Array], action: str) -> Array:
    return np.nansum(effects_of(columns, action), axis=0).clip(min=0)


def unfactored_of(columns: Mapping[str, Array], column: Mask) -> Unfactored | None:
    """Only a column's service actions count here, since the check of cracks holds the others' to yield."""
    design_moment, design_axial, design_shear, service_axial = (
        np.nan_to_num(columns[name])
        for name in ("design_moment_knm", "design_axial_kn", "design_shear_kn", "service_axial_kn")
    )
    parts, shear = _sum_of_parts(columns, "moment_knm"), _sum_of_parts(columns, "shear_kn")
    # Beside a factored axial force alone, a service moment makes the check ask for the design moment.
    paired = (service_axial != 0) | ~np.isnan(columns["design_moment_knm"])
    moment = np.where(column & paired, np.fmax(parts, columns["service_moment_knm"]), parts)
    axial = np.where(service_axial != 0, service_axial, design_axial)
    # With no axial force on file, a column's resistance to a moment is not known.
    bent = np.where(
        column,
        (axial != 0) & ((moment > design_moment) | (abs(axial) > abs(design_axial))),
        moment > design_moment,
    )
    sheared = shear > design_shear
    if not (bent.any() or sheared.any()):
        return None
    return Unfactored(
        np.where(bent, 1e6 * moment, np.nan), 1e3 * axial, np.where(sheared, 1e3 * shear, np.nan)
    )
