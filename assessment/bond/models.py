"""The bond models that a member can be assessed with.

Each retention lies in [0, 1], is 1 for a sound bar and never rises with mass loss.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from assessment.bond import cylinder, empirical, han_lee, mc2010
from assessment.messages import message, phrase
from assessment.trace.equation import Clause, unrecorded
from assessment.units import Mask, Megapascals, Millimetres, Percent, Ratio

RETENTION_SPREAD = 0.33
"""Assumed: the standard deviation of ln(-ln R) among the seven regressions at 10 % mass loss."""
_RESIDUAL_FRICTION = 0.07


@dataclass(frozen=True)
class BondCase:
    bar_diameter: Millimetres
    cover: Millimetres
    cover_ratio: Ratio
    fc: Megapascals
    mass_loss: Percent
    plain: Mask
    links: Mask


@dataclass(frozen=True)
class BondModel:
    label: str
    clause: Clause
    retention: Callable[[BondCase], Ratio]
    notes: Callable[[BondCase], dict[str, Mask]]
    """Each way of lying outside the model's range, and the rows that do."""
    floor: float = 0.0
    """The retention that it keeps, however great the loss."""


def _ribbed_only(case: BondCase) -> dict[str, Mask]:
    return {
        message("ribbed-bond-model", "The bond model is for ribbed bars, and these are plain."): case.plain
    }


def _han_lee_notes(case: BondCase) -> dict[str, Mask]:
    outside = han_lee.range_notes(case.fc, case.bar_diameter, case.cover_ratio, case.mass_loss)
    return outside | _ribbed_only(case)


def _mc2010_retention(case: BondCase) -> Ratio:
    return mc2010.retention(mc2010.penetration(case.bar_diameter, case.mass_loss), case.plain, case.links)


def _mc2010_notes(case: BondCase) -> dict[str, Mask]:
    with unrecorded():
        return mc2010.range_notes(mc2010.penetration(case.bar_diameter, case.mass_loss))


def _regression(label: str, clause: Clause, retention: Callable[[Percent], Ratio]) -> BondModel:
    def notes(case: BondCase) -> dict[str, Mask]:
        with unrecorded():
            spent = retention(case.mass_loss) == 0
        return {
            message("no-bond-left", "The bond model's line has reached zero: no bond is left."): spent
        } | _ribbed_only(case)

    return BondModel(label, clause, lambda case: retention(case.mass_loss), notes)


BOND_MODELS: dict[str, BondModel] = {
    "han-lee": BondModel(
        "Han & Lee (2024)",
        han_lee.RETENTION_CLAUSE,
        lambda case: han_lee.retention(case.cover_ratio, case.mass_loss),
        _han_lee_notes,
        _RESIDUAL_FRICTION,
    ),
    "cylinder": BondModel(
        phrase("Thick-walled cylinder"),
        cylinder.CLAUSE,
        lambda case: cylinder.retention(case.bar_diameter, case.cover, case.fc, case.mass_loss),
        _han_lee_notes,
        _RESIDUAL_FRICTION,
    ),
    "mc2010": BondModel(
        "fib Model Code 2010", mc2010.CLAUSE, _mc2010_retention, _mc2010_notes, _RESIDUAL_FRICTION
    ),
    "auyeung": _regression("Auyeung et al. (2000)", empirical.AUYEUNG, empirical.auyeung),
    "bhargava": _regression("Bhargava et al. (2007)", empirical.BHARGAVA, empirical.bhargava),
    "cabrera": _regression("Cabrera (1996)", empirical.CABRERA, empirical.cabrera),
    "chung": _regression("Chung et al. (2008)", empirical.CHUNG, empirical.chung),
    "lee": _regression("Lee et al. (2002)", empirical.LEE, empirical.lee),
    "maaddawy": _regression("Maaddawy et al. (2005)", empirical.MAADDAWY, empirical.maaddawy),
    "stanish": _regression("Stanish et al. (1999)", empirical.STANISH, empirical.stanish),
}


def sampled_retention(retention: Ratio, deviate: Ratio) -> Ratio:
    """For a standard normal `deviate`. As a power, it leaves a sound bar alone and never rises with loss."""
    return retention ** np.exp(-RETENTION_SPREAD * deviate)
