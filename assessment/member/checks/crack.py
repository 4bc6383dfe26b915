"""Are the cracks under service load narrow enough, and do the bars stay elastic?"""

import numpy as np

from assessment.arrays import either, given_or
from assessment.codes.base import Code, Service
from assessment.corrosion.loss import corroded_diameter
from assessment.cracking import kim_lee
from assessment.member.limit import Limit
from assessment.member.outcome import Outcome
from assessment.member.state import Members
from assessment.section.elastic import Cracked, cracked_section, modular_ratio, tie_stress
from assessment.trace.equation import HOLDFAST, Clause, equation, stage
from assessment.units import Mask, Megapascals, Millimetres, Percent, Ratio, SquareMillimetres

WATCH_ABOVE = 0.9
_EFFECTIVE = Clause("EN 1992-1-1:2004, 7.3.2; KDS 14 20 30, appendix")


@equation("A_c,eff", _EFFECTIVE)
def effective_area(
    width: Millimetres, height: Millimetres, depth: Millimetres, axis: Millimetres, tie: Mask
) -> SquareMillimetres:
    """Effective area in tension; a tie has two faces."""
    return (
        np.where(tie, 2, 1)
        * width
        * np.minimum(2.5 * (height - depth), np.where(axis == 0, height / 2, (height - axis) / 3))
    )


@equation("ρ", _EFFECTIVE)
def effective_ratio(steel: SquareMillimetres, area: SquareMillimetres) -> Ratio:
    """Effective steel ratio."""
    return steel / area


@equation("τ_peak,c", HOLDFAST)
def corroded_peak_bond(peak: Megapascals, retention: Ratio) -> Megapascals:
    """Peak bond that corrosion leaves."""
    return retention * peak


@equation("f_lctm", HOLDFAST)
def lightweight_tensile(tensile: Megapascals, lightweight: Ratio) -> Megapascals:
    """Mean tensile strength of lightweight concrete."""
    return lightweight * tensile


def _tensile_strength(m: Members, code: Code) -> Megapascals:
    normal = code.tensile_strength(m.fck)
    return either(
        m.concrete == "normal",
        lambda: normal,
        lambda: lightweight_tensile(normal, code.lightweight_factor(m)),
    )


def _cracked(m: Members, steel: SquareMillimetres, n: Ratio) -> Cracked:
    if m.tie.all():
        return Cracked(
            np.zeros(len(m)), tie_stress(m.service_axial, m.service_moment, steel, m.depth, m.height)
        )
    return cracked_section(m.shape, steel, n, m.service_moment, m.service_axial)


def _expected_width(m: Members, s: Service, mass_loss: Percent) -> tuple[Millimetres, Mask]:
    """Kim, Lee & Kim's width, and where their condition for a stabilised pattern does not hold."""
    length = kim_lee.transfer_length(m.bar_diameter, s.built_ratio)
    peak = corroded_peak_bond(kim_lee.peak_bond(m.fck, m.cover, m.bar_diameter), s.retention)
    exponent = kim_lee.slip_exponent(m.fck, m.repeated_load)
    diameter = either(
        m.service_axial < 0, lambda: m.bar_diameter, lambda: corroded_diameter(m.bar_diameter, mass_loss)
    )
    law = length, diameter, s.ratio, s.modular_ratio, peak, exponent
    slip = kim_lee.slip(*law, s.steel_stress)
    kim_lee.slip_balance(slip, *law)  # lets a checker confirm the root
    longest = kim_lee.longest_transfer_length(diameter, s.ratio, s.tensile_strength, peak, slip, exponent)
    return kim_lee.crack_width(s.steel_stress, length, slip, exponent), length >= longest


def width_limit(m: Members, code: Code) -> Millimetres:
    return given_or(m.crack_limit, lambda: code.crack_limit(m))


def width_limits(
    m: Members,
    code: Code,
    name: str,
    width: Millimetres,
    limit: Millimetres,
    source: str = "",
    applies: Mask | bool = True,
    observed: bool = False,
) -> list[Limit]:
    """A width against the code's limit or, for members that have one, the owner's."""
    owned = ~np.isnan(m.crack_limit)
    return [
        Limit(name, width, "the limit of {}", limit, "mm", f"{clause}{source}", applies & rows, observed)
        for clause, rows in ((code.crack_clause.source, ~owned), ("The owner's limit", owned))
        if rows.any()
    ]


def check_crack(
    m: Members, code: Code, mass_loss: Percent, steel: SquareMillimetres, retention: Ratio, limit: Millimetres
) -> Outcome:
    """The members are all columns, all ties, or neither."""
    measured = ~np.isnan(m.measured_crack)
    limits = width_limits(
        m, code, "Measured crack width", m.measured_crack, limit, applies=measured, observed=True
    )
    values = {"crack_measured_mm": m.measured_crack, "crack_limit_mm": limit}
    widest, watch, notes = m.measured_crack, {}, {}

    if not m.column.all():
        n = modular_ratio(code.modulus(m.fck))
        with stage("Cracked section as built", "0"):
            built = _cracked(m, m.steel_area, n)
            area = effective_area(m.width, m.height, m.depth, built.neutral_axis, m.tie)
            built_ratio = effective_ratio(m.steel_area, area)
        with stage("Cracked section today"):
            axis, stress = _cracked(m, steel, n)
            # Under compression the stress barely rises as steel is lost, so a thinner bar's better grip
            # would narrow the crack. It earns no credit.
            gripping = either(m.service_axial < 0, lambda: m.steel_area, lambda: steel)
            ratio = effective_ratio(gripping, area)
            tensile = given_or(m.tensile_strength, lambda: _tensile_strength(m, code))
        service = Service(
            built.neutral_axis, built_ratio, axis, ratio, gripping, stress, n, tensile, retention
        )
        with stage("Expected crack width"):
            expected, unsettled = _expected_width(m, service, mass_loss)
        with stage("Crack width by the code"):
            by_code = code.crack_width(m, service)
        squeezed = -m.service_axial / m.shape.area
        limits += [
            Limit(
                "Service axial stress",
                squeezed,
                "the concrete strength of {}",
                m.fck,
                "MPa",
                HOLDFAST.source,
                squeezed > m.fck,
            ),
            *width_limits(
                m, code, "Expected crack width", expected, limit, "; Kim, Lee & Kim (2006), eq. 21"
            ),
            *width_limits(m, code, "Crack width by the code", by_code, limit),
            Limit("Service steel stress", stress, "the yield strength of {}", m.fy, "MPa", HOLDFAST.source),
        ]
        values |= {"steel_stress_mpa": stress, "crack_expected_mm": expected, "crack_code_mm": by_code}
        widest = np.fmax.reduce([widest, expected, by_code])
        watch = {
            "The expected crack width is for ribbed bars. Plain ones can double it, to above the limit.": (
                m.plain & (2 * expected > limit) & (expected <= limit)
            )
        }
        notes = {
            "Kim, Lee & Kim's eq. 13 does not hold: more cracks may form.": unsettled,
            "The whole section is in tension, and the listed bars are given all of it.": service.in_tension
            & ~m.tie,
        }

    near = (widest > WATCH_ABOVE * limit) & (widest <= limit)
    return Outcome(
        due=measured | ~m.column,
        limits=tuple(limits),
        values=values,
        watch={"The crack width is above 90 % of its limit.": near, **watch},
        notes=notes,
    )
