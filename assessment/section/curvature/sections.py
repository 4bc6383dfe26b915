"""A batch of sections with their materials."""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from assessment.roots import Rows
from assessment.units import STEEL_MODULUS, Array, Megapascals, Millimetres, Newtons, Ratio, SquareMillimetres

SLIDING_RATE = 1.0
"""K / fc, per mm of sliding: the paper's value for concrete of normal strength."""
LEAST_MODULUS_RATIO = 1.1


class Softening(StrEnum):
    SLIDING = "sliding"
    MC90 = "mc90"


def assumed_modulus(fc: Megapascals) -> Megapascals:
    """The initial modulus of EN 1992-1-1:2004, 3.1.5: 1.05 Ecm."""
    return 1.05 * 22_000 * (fc / 10) ** 0.3


def assumed_peak_strain(fc: Megapascals, modulus: Megapascals) -> Ratio:
    """EN 1992-1-1:2004, table 3.1, raised where the rising branch could not otherwise reach fc."""
    return np.maximum(np.minimum(0.0007 * fc**0.31, 0.0028), LEAST_MODULUS_RATIO * fc / modulus)


@dataclass(frozen=True)
class Sections:
    """One value of each array for each section. Depths run down from the compressed face."""

    width: Millimetres
    height: Millimetres
    depth: Millimetres
    overhang: Millimetres
    """The flange's width less the web's."""
    flange_thickness: Millimetres
    steel_area: SquareMillimetres
    compression_area: SquareMillimetres
    compression_depth: Millimetres
    fc: Megapascals
    modulus: Megapascals
    peak_strain: Ratio
    sliding_rate: Array
    fy: Megapascals
    fu: Megapascals
    hardening_strain: Ratio
    rupture_strain: Ratio
    axial: Newtons
    """Tension is positive. It acts at the centroid of the gross section, about which moments are taken."""
    softening: Softening

    @classmethod
    def of(cls, softening: Softening = Softening.SLIDING, **given: ArrayLike) -> "Sections":
        """Broadcast and flatten the fields given.

        Left out, there is no flange, compression steel, axial force or hardening, and the concrete's modulus
        and peak strain follow from its strength.
        """
        values = {name: np.asarray(value, dtype=float) for name, value in given.items()}
        for name in ("overhang", "flange_thickness", "compression_area", "compression_depth", "axial"):
            values.setdefault(name, np.zeros(()))
        values.setdefault("sliding_rate", np.asarray(SLIDING_RATE))
        values.setdefault("modulus", assumed_modulus(values["fc"]))
        values.setdefault("peak_strain", assumed_peak_strain(values["fc"], values["modulus"]))
        values.setdefault("fu", values["fy"])
        values["hardening_strain"] = np.fmax(values.get("hardening_strain", 0), values["fy"] / STEEL_MODULUS)
        flat = (array.ravel() for array in np.broadcast_arrays(*values.values()))
        return cls(softening=softening, **dict(zip(values, flat, strict=True)))

    def __len__(self) -> int:
        return self.width.size

    def __getitem__(self, rows: Rows) -> "Sections":
        return replace(
            self, **{name: value[rows] for name, value in vars(self).items() if name != "softening"}
        )

    @property
    def area(self) -> SquareMillimetres:
        return self.width * self.height + self.overhang * self.flange_thickness

    @property
    def centroid(self) -> Millimetres:
        return (self.width * self.height**2 + self.overhang * self.flange_thickness**2) / (2 * self.area)

    @property
    def yield_strain(self) -> Ratio:
        return self.fy / STEEL_MODULUS
