"""What a code finds for a web, and how the anchorage at a support limits it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from assessment.arrays import either
from assessment.codes.shear.web import Web
from assessment.messages import message
from assessment.roots import bisect
from assessment.trace.equation import MECHANICS, Clause, equation
from assessment.units import Array, Mask, Millimetres, NewtonMillimetres, Newtons, Ratio

UNDER_MINIMUM = message("stirrups-under-minimum", "The web has less than the code's minimum of stirrups.")
WIDELY_SPACED = message("stirrups-widely-spaced", "The stirrups are further apart than the code allows.")
NO_CREDIT = message(
    "stirrups-miss-the-crack",
    "The stirrups are further apart than the effective depth, so they earn nothing in shear.",
)
WEB_CRUSHES = message("web-crushes", "Crushing of the web limits the shear resistance.")
ANCHORAGE_GOVERNS = message(
    "anchorage-limits-shear", "The anchorage of the bars at the support limits the shear resistance."
)

BALANCE = Clause("Equilibrium across the diagonal crack at a support")


@dataclass(frozen=True, kw_only=True)
class Resistance:
    nominal: Newtons
    """With no safety factor."""
    design: Newtons
    """Both are within what the anchorage can hold."""
    concrete: Newtons
    stirrups: Newtons
    """The code's own two terms. The Eurocodes' are factored and never added; the others' are nominal."""
    cot_theta: Ratio
    lever: Millimetres
    bar_force: Newtons
    """What the design shear and any axial tension put into the bars at an end support."""
    bar_resistance: Newtons
    """The anchored force with the code's factor, to compare with `bar_force`."""
    notes: dict[str, Mask]
    clause: Clause

    @property
    def angle(self) -> Array:
        """Of the struts to the axis, in degrees."""
        return np.degrees(np.arctan2(1, self.cot_theta))

    def unless(self, blank: Mask) -> "Resistance":
        """The same, with no figure and no note in the rows that lack an input."""
        blank = blank | np.isnan(self.design)
        if not blank.any():
            return self
        figures = {name: value for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        blanked: dict = {name: np.where(blank, np.nan, value) for name, value in figures.items()}
        return replace(self, **blanked, notes={note: rows & ~blank for note, rows in self.notes.items()})


def detailing_notes(web: Web, under_minimum: Mask, greatest_spacing: Millimetres) -> dict[str, Mask]:
    missed = web.has_stirrups & (web.stirrup_spacing > web.depth)
    return {
        UNDER_MINIMUM: under_minimum,
        WIDELY_SPACED: web.has_stirrups & (web.stirrup_spacing > greatest_spacing) & ~missed,
        NO_CREDIT: missed,
    }


@equation("F_V", BALANCE)
def force_left(anchored: Newtons, axial: Newtons, share: float) -> Newtons:
    """Anchored force that the bars' share of an axial tension leaves for shear."""
    return np.maximum(anchored - share * np.maximum(axial, 0), 0)


@equation("V_a", BALANCE)
def anchorage_shear(force: Newtons, stirrups: Newtons, cot_theta: Ratio) -> Newtons:
    """Shear at which the bars reach their anchored force."""
    return np.minimum(force / cot_theta + 0.5 * stirrups, 2 * force / cot_theta)


@equation("V_R,a", BALANCE)
def within_anchorage(web_shear: Newtons, anchorage: Newtons) -> Newtons:
    """Shear resistance of the web and the anchorage together."""
    return np.minimum(web_shear, anchorage)


def limited(web: Web, shear: Newtons, anchorage: Callable[[], Newtons]) -> Newtons:
    """The web's resistance, cut at a support to the shear that the anchorage can hold."""
    return either(np.isinf(web.anchored), lambda: shear, lambda: within_anchorage(shear, anchorage()))


def at_design_shear(web: Web, force: Callable[[], Newtons]) -> Newtons:
    """A force that follows from the design shear, which stays off the sheet where there is none."""
    return either(np.isnan(web.shear), lambda: np.full_like(web.shear, np.nan), force)


@equation("F_t", MECHANICS)
def chord_force(bar_force: Newtons, moment: NewtonMillimetres, lever: Millimetres, factor: float) -> Newtons:
    """Force in the bars where a moment acts with the shear, as at a cut-off."""
    return bar_force + moment / (factor * lever)


def at_capacity(
    method: Callable[[Web], Resistance],
    web: Web,
    *,
    permanent_shear: Newtons | float = 0.0,
    permanent_moment: NewtonMillimetres | float = 0.0,
    nominal: bool = False,
) -> Resistance:
    """The resistance under the load that just reaches it, for a method that depends on the load.

    The part of the web's shear and moment that is not permanent grows in proportion, and the axial force
    stays. With `nominal` the load meets the nominal resistance, as in a test.
    """
    variable = web.shear - permanent_shear
    with np.errstate(divide="ignore", invalid="ignore"):
        arm = np.where(variable > 0, (web.moment - permanent_moment) / variable, np.nan)

    def under(shear: Newtons) -> Resistance:
        moment = np.abs(permanent_moment + arm * np.maximum(shear - permanent_shear, 0))
        return method(replace(web, shear=shear, moment=moment))

    def margin(shear: Newtons) -> Newtons:
        found = under(shear)
        return (found.nominal if nominal else found.design) - shear

    squash_load = web.reference_fck * web.reference_width * web.height
    return under(bisect(margin, np.zeros_like(squash_load), squash_load))
