"""The variable-angle truss that both editions of Eurocode 2 use."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from assessment.arrays import either
from assessment.codes.shear import resistance as shared
from assessment.codes.shear.resistance import Resistance
from assessment.codes.shear.web import Web, as_counted, half_circle_depth, stirrup_strength_of
from assessment.trace.equation import HOLDFAST, Clause, equation, unrecorded
from assessment.units import (
    Megapascals,
    Millimetres,
    Newtons,
    NewtonsPerMillimetre,
    Ratio,
    SquareMillimetres,
)

STEEL_FACTOR = 1.15


@dataclass(frozen=True)
class Concrete:
    """What an edition allows the concrete of a web."""

    shear: Newtons
    """Without stirrups."""
    strut_stress: Megapascals
    flattest: Ratio
    """The greatest cot θ."""


@equation("b_w,e", HOLDFAST)
def circle_width(diameter: Millimetres) -> Millimetres:
    """Mean width of a circle."""
    return np.pi / 4 * diameter


@equation("A_sw,e", HOLDFAST)
def hoop_area(area: SquareMillimetres) -> SquareMillimetres:
    """Area of a hoop's two legs, resolved in the direction of the shear."""
    return np.pi / 4 * area


def as_rectangle(web: Web) -> Web:
    web = as_counted(web, lambda: half_circle_depth(web.height, web.depth))
    return replace(
        web,
        width=either(web.circular, lambda: circle_width(web.width), lambda: web.width),
        built_width=either(web.circular, lambda: np.pi / 4 * web.built_width, lambda: web.built_width),
        stirrup_area=either(web.circular, lambda: hoop_area(web.stirrup_area), lambda: web.stirrup_area),
    )


def _lever(depth: Millimetres) -> Millimetres:
    """Lever arm."""
    return 0.9 * depth


def _stirrup_yield(fy: Megapascals, factor: float) -> Megapascals:
    """Design yield strength of the stirrups."""
    return np.minimum(fy, 600) / factor


def _anchored(force: Newtons, factor: float) -> Newtons:
    """Design force that the bars can hold at the support."""
    return force / factor


def _upright(strength: NewtonsPerMillimetre, lean: Ratio) -> NewtonsPerMillimetre:
    """Strength of inclined stirrups across the member."""
    return strength / np.sqrt(1 + lean**2)


def _balanced(
    stress: Megapascals, width: Millimetres, strength: NewtonsPerMillimetre, flattest: Ratio
) -> Ratio:
    """Strut angle at which the stirrups and the struts give most."""
    return np.clip(np.sqrt(np.maximum(stress * width / strength - 1, 0)), 1, flattest)


def _steepened(
    cot_theta: Ratio, force: Newtons, strength: NewtonsPerMillimetre, lever: Millimetres, lean: Ratio
) -> Ratio:
    """Strut angle at which the stirrups, the struts and the anchorage give most."""
    return np.clip(np.sqrt(2 * force / (strength * lever) + lean**2), 1, cot_theta)


def _stirrups(strength: NewtonsPerMillimetre, lever: Millimetres, cot_theta: Ratio, lean: Ratio) -> Newtons:
    """Shear at which the stirrups yield."""
    return strength * lever * (cot_theta + lean)


def _struts(
    stress: Megapascals, width: Millimetres, lever: Millimetres, cot_theta: Ratio, lean: Ratio
) -> Newtons:
    """Shear at which the struts crush."""
    return stress * width * lever * (cot_theta + lean) / (1 + cot_theta**2)


def _truss(stirrups: Newtons, struts: Newtons) -> Newtons:
    """Shear resistance of the truss."""
    return np.minimum(stirrups, struts)


def _shift(lever: Millimetres, cot_theta: Ratio, lean: Ratio) -> Millimetres:
    """Shift of the force in the bars."""
    return lever * (cot_theta - lean) / 2


def _anchorage(force: Newtons, lever: Millimetres, shift: Millimetres) -> Newtons:
    """Shear at which the bars reach their anchored force."""
    return np.where(force > 0, force * lever / shift, 0)


def _concrete_held(concrete: Newtons, force: Newtons, lever: Millimetres, depth: Millimetres) -> Newtons:
    """Shear resistance without stirrups, within the anchorage, for a shift of one effective depth."""
    return np.minimum(concrete, force * lever / depth)


def _greater(concrete: Newtons, truss: Newtons) -> Newtons:
    """Design shear resistance, by the concrete alone or by the truss."""
    return np.maximum(concrete, truss)


def _bar_force(
    shear: Newtons, shift: Millimetres, lever: Millimetres, axial: Newtons, share: float
) -> Newtons:
    """Force in the bars at an end support."""
    return shear * shift / lever + share * np.maximum(axial, 0)


class Truss:
    """The steps of one edition, each under that edition's clause."""

    def __init__(
        self,
        concrete: Callable[[Web, Millimetres, bool], Concrete],
        *,
        clause: Clause,
        truss: Clause,
        support: Clause,
        axial_share: float,
    ) -> None:
        """`concrete` takes the web, its lever arm and whether to apply the partial factors."""
        self.concrete, self.clause, self.axial_share = concrete, clause, axial_share
        recalled = replace(truss, checked=False)
        self.lever = equation("z", recalled)(_lever)
        self.stirrup_yield = equation("f_ywd", recalled)(_stirrup_yield)
        self.upright = equation("q_v,α", truss)(_upright)
        self.balanced = equation("cot θ", truss)(_balanced)
        self.stirrups = equation("V_Rd,s", truss)(_stirrups)
        self.struts = equation("V_Rd,max", truss)(_struts)
        self.truss = equation("V_Rd,t", truss)(_truss)
        self.anchored = equation("F_Rd", support)(_anchored)
        self.steepened = equation("cot θ_a", support)(_steepened)
        self.shift = equation("a_l", support)(_shift)
        self.anchorage = equation("V_a", support)(_anchorage)
        self.concrete_held = equation("V_Rd,c,a", replace(support, checked=False))(_concrete_held)
        self.bar_force = equation("F_E", support)(_bar_force)
        self.greater = equation("V_Rd", replace(clause, checked=False))(_greater)

    @np.errstate(divide="ignore", invalid="ignore")
    def resistance(self, web: Web) -> Resistance:
        web = as_rectangle(web)
        found = self._solve(web, factored=True)
        with unrecorded():
            nominal = self._solve(web, factored=False).design
            # Where the concrete alone holds, lost anchorage shows only against the same web without it.
            free = either(
                web.at_support,
                lambda: (
                    self._solve(replace(web, anchored=np.full_like(nominal, np.inf)), factored=True).design
                ),
                lambda: found.design,
            )
            provided = stirrup_strength_of(web, web.stirrup_fy)
        under_minimum = ~web.slab & (provided < 0.08 * np.sqrt(web.reference_fck) * web.reference_width)
        notes = shared.detailing_notes(web, under_minimum, 0.75 * web.depth * (1 + web.stirrup_lean))
        notes |= found.notes | {shared.ANCHORAGE_GOVERNS: found.design < free}
        return replace(found, nominal=nominal, notes=notes).unless(web.blank)

    def _solve(self, web: Web, *, factored: bool) -> Resistance:
        factor, lean = STEEL_FACTOR if factored else 1.0, web.stirrup_lean
        lever, zero = self.lever(web.depth), np.zeros_like(web.depth)
        concrete = self.concrete(web, lever, factored)
        anchored = either(web.at_support, lambda: self.anchored(web.anchored, factor), lambda: web.anchored)
        force = either(
            web.at_support, lambda: shared.force_left(anchored, web.axial, self.axial_share), lambda: anchored
        )
        alone = either(
            web.at_support,
            lambda: self.concrete_held(concrete.shear, force, lever, web.depth),
            lambda: concrete.shear,
        )

        fy = either(web.has_stirrups, lambda: self.stirrup_yield(web.stirrup_fy, factor), lambda: zero)
        along = stirrup_strength_of(web, fy)
        strength = either(lean == 0, lambda: along, lambda: self.upright(along, lean))
        acting = strength > 0
        cot_theta, shift, stirrups, struts, truss = zero + 1, web.depth, zero, zero, zero
        if acting.any():
            best = self.balanced(concrete.strut_stress, web.width, strength, concrete.flattest)
            chosen = either(
                web.at_support, lambda: self.steepened(best, force, strength, lever, lean), lambda: best
            )
            cot_theta = either(acting, lambda: chosen, lambda: zero + 1)
            stirrups = self.stirrups(strength, lever, cot_theta, lean)
            struts = self.struts(concrete.strut_stress, web.width, lever, cot_theta, lean)
            shift = self.shift(lever, cot_theta, lean)
            truss = shared.limited(
                web, self.truss(stirrups, struts), lambda: self.anchorage(force, lever, shift)
            )
        design = self.greater(alone, truss)
        by_truss = truss > alone
        governing_shift = either(by_truss, lambda: shift, lambda: web.depth)
        return Resistance(
            nominal=design,
            design=design,
            concrete=concrete.shear,
            stirrups=stirrups,
            cot_theta=cot_theta,
            lever=lever,
            bar_force=shared.at_design_shear(
                web, lambda: self.bar_force(web.shear, governing_shift, lever, web.axial, self.axial_share)
            ),
            bar_resistance=anchored,
            notes={shared.WEB_CRUSHES: by_truss & np.isclose(struts, design)},
            clause=self.clause,
        )
