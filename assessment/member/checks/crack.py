"""Are the cracks under service load narrow enough, and do the bars stay elastic?"""

from dataclasses import replace

import numpy as np

from assessment.arrays import either, given_or
from assessment.codes.base import Code, Service
from assessment.corrosion.loss import corroded_diameter
from assessment.cracking import kim_lee
from assessment.inputs.quantity import output
from assessment.limit import Limit
from assessment.member.checks.anchorage import anchorage_of
from assessment.member.checks.blanks import crack_limit_blanks, section_blanks
from assessment.member.checks.check import Blanks, Case, Check, Consequence
from assessment.member.checks.outcome import Outcome
from assessment.member.evidence.condition import Condition
from assessment.member.properties.members import Columns, Members
from assessment.member.properties.remaining import overall_loss, spalled_shape
from assessment.member.thresholds import (
    LEAST_SERVICE_SHARE,
    OWN,
    WIDEST_CALCULATED_CRACK_MM,
    WIDEST_MEASURED_CRACK_MM,
)
from assessment.messages import Notes, Term, message, phrase
from assessment.section.elastic import Cracked, cracked_section, modular_ratio, tie_stress
from assessment.section.shape import Shape
from assessment.trace.equation import HOLDFAST, Clause, equation, stage, unrecorded
from assessment.units import (
    Array,
    Mask,
    Megapascals,
    Millimetres,
    NewtonMillimetres,
    Percent,
    Ratio,
    SquareMillimetres,
)

WATCH_ABOVE = 0.9
_EFFECTIVE = Clause(
    "Kim, Lee & Kim (2006), with the effective area of EN 1992-1-1",
    by_code=(("ec2", "EN 1992-1-1:2004, 7.3.2"), ("kds", "KDS 14 20 30, appendix")),
)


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


@equation("x_h", HOLDFAST)
def axis_as_built(axis: Millimetres, height: Millimetres, spalled: Millimetres) -> Millimetres:
    """Depth of the neutral axis below where the compression face was."""
    return axis + height - spalled


def _tensile_strength(m: Members, code: Code) -> Megapascals:
    normal = code.tensile_strength(m.fck)
    return either(
        m.concrete == "normal",
        lambda: normal,
        lambda: lightweight_tensile(normal, code.lightweight_factor(m)),
    )


def _cracked(m: Members, shape: Shape, steel: SquareMillimetres, n: Ratio) -> Cracked:
    if m.tie.all():
        return Cracked(
            np.zeros(len(m)), tie_stress(m.service_axial, m.service_moment, steel, m.depth, m.height)
        )
    cracked = cracked_section(shape, steel, n, m.service_moment, m.service_axial)
    lowered = (shape.height < m.height) & (cracked.neutral_axis > 0)
    axis = either(
        lowered,
        lambda: axis_as_built(cracked.neutral_axis, m.height, shape.height),
        lambda: cracked.neutral_axis,
    )
    return Cracked(axis, cracked.steel_stress)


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


def _width_by_code(m: Members, code: Code, service: Service) -> Millimetres:
    """A deeper cover can take the bars out of a code's rule for wide spacing, which must earn nothing."""
    drawn = replace(m, face_cover=(m.drawn or m).face_cover)
    if (wider := drawn.face_cover < m.face_cover).any():
        with unrecorded():
            wider &= code.crack_width(drawn, service) > code.crack_width(m, service)
        m = replace(m, face_cover=either(wider, lambda: drawn.face_cover, lambda: m.face_cover))
    return code.crack_width(m, service)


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
    """Holds a width to the code's limit or, for members that have one, the owner's.

    Where the code's limit is only guidance, a wider one of Holdfast's own fails a member.
    """
    owned = ~np.isnan(m.crack_limit)
    limits = [
        (code.crack_clause.source, limit, ~owned & _binding(m, code)),
        (phrase("The owner's limit"), limit, owned),
    ]
    if code.crack_limit_is_guidance:
        widest = WIDEST_MEASURED_CRACK_MM if observed else WIDEST_CALCULATED_CRACK_MM
        limits.append((OWN.source, np.full(len(m), widest), np.ones(len(m), bool)))
    return [
        Limit(name, width, "the limit of {}", most, "mm", _cited(clause, source), applies & rows, observed)
        for clause, most, rows in limits
        if rows.any()
    ]


def _cited(clause: str, source: str) -> str:
    return message("cited", "{clause}{source}", clause=Term(clause), source=source)


def _binding(m: Members, code: Code) -> Mask:
    return ~np.isnan(m.crack_limit) | m.guidance_binds | (not code.crack_limit_is_guidance)


def width_warnings(m: Members, code: Code, name: str, width: Millimetres, limit: Millimetres) -> Notes:
    near = message("near-limit", "The {width} is above 90 % of its limit.", width=Term(name))
    beyond = message(
        "beyond-guidance",
        "The {width} is above the guidance of ACI 224R, which is not a limit of the code.",
        width=Term(name),
    )
    return {
        near: (width > WATCH_ABOVE * limit) & (width <= limit),
        beyond: (width > limit) & ~_binding(m, code),
    }


@equation("M_s,min", OWN)
def least_service_moment(design_moment: NewtonMillimetres) -> NewtonMillimetres:
    """Least that the blank service moment can be."""
    return LEAST_SERVICE_SHARE * design_moment


def _at_least_service(m: Members) -> Members:
    moment = given_or(m.service_moment, lambda: least_service_moment(np.nan_to_num(m.design_moment)))
    return m if moment is m.service_moment else replace(m, service_moment=moment)


def _only_where_exceeded(limit: Limit, unknown: Mask) -> Limit:
    """At the best that a blank can be, a limit can show a failure and nothing else."""
    return (
        replace(limit, applies=limit.applies & (~unknown | (limit.utilisation > 1)))
        if unknown.any()
        else limit
    )


def _calculated(m: Members) -> Mask:
    """Cracks are calculated in a span, and at a support or lap that is given a moment."""
    bent = ~np.isnan(m.service_moment) | (m.support & (m.design_moment > 0))
    return ~m.column & (bent | ~(m.support | m.lap_only))


def check_crack(
    m: Members, code: Code, mass_loss: Percent, steel: SquareMillimetres, retention: Ratio, limit: Millimetres
) -> Outcome:
    """The members are all columns, all ties, or neither."""
    measured = ~np.isnan(m.measured_crack)
    limits = width_limits(
        m, code, phrase("Measured crack width"), m.measured_crack, limit, applies=measured, observed=True
    )
    values = {"crack_measured_mm": m.measured_crack, "crack_limit_mm": limit}
    calculated_due = _calculated(m)
    widest = m.measured_crack
    watch: Notes = {}
    notes: Notes = {}

    if calculated_due.any():
        blank, m = np.isnan(m.service_moment), _at_least_service(m)
        n = modular_ratio(code.modulus(m.fck))
        with stage("Cracked section as built", "0"):
            # A weak core would shrink the effective area, and so narrow the cracks.
            built_n = either(
                m.fck < m.specified_fck, lambda: modular_ratio(code.modulus(m.specified_fck)), lambda: n
            )
            built = _cracked(m, m.shape, m.steel_area, built_n)
            area = effective_area(m.width, m.height, m.depth, built.neutral_axis, m.tie)
            built_ratio = effective_ratio(m.steel_area, area)
        with stage("Cracked section today"):
            axis, stress = _cracked(m, spalled_shape(m), steel, n)
            # Under compression the stress barely rises as steel is lost, so a thinner bar's better grip
            # would narrow the crack. It earns no credit.
            gripping = either(m.service_axial < 0, lambda: m.steel_area, lambda: steel)
            ratio = effective_ratio(gripping, area)
            tensile = given_or(m.tensile_strength, lambda: _tensile_strength(m, code))
        service = Service(
            built.neutral_axis, built_ratio, axis, ratio, gripping, stress, n, tensile, retention
        )
        with stage(phrase("Expected crack width")):
            expected, unsettled = _expected_width(m, service, mass_loss)
        with stage(phrase("Crack width by the code")):
            by_code, control = _width_by_code(m, code, service), code.crack_control(m, service)
        squeezed = -m.service_axial / m.shape.area
        calculated = [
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
                m, code, phrase("Expected crack width"), expected, limit, "; Kim, Lee & Kim (2006), eq. 21"
            ),
            *width_limits(m, code, phrase("Crack width by the code"), by_code, limit),
            Limit("Service steel stress", stress, "the yield strength of {}", m.fy, "MPa", HOLDFAST.source),
            *control,
        ]
        calculated = [replace(each, applies=each.applies & calculated_due) for each in calculated]
        limits += [_only_where_exceeded(each, blank) for each in calculated]
        stress, expected, by_code = (np.where(blank, np.nan, each) for each in (stress, expected, by_code))
        values |= {"steel_stress_mpa": stress, "crack_expected_mm": expected, "crack_code_mm": by_code}
        widest = np.fmax.reduce([widest, expected, by_code])
        watch = {
            message(
                "plain-bars-crack",
                "The expected crack width is for ribbed bars. Plain ones can double it, to above the limit.",
            ): (m.plain & (2 * expected > limit) & (expected <= limit))
        }
        notes = {
            message(
                "cracks-not-stabilised", "Kim, Lee & Kim's eq. 13 does not hold: more cracks may form."
            ): unsettled & ~blank,
            message(
                "all-in-tension", "The whole section is in tension, and the listed bars are given all of it."
            ): service.in_tension & ~m.tie & calculated_due,
            message(
                "least-service-moment",
                "The blank service moment is taken at its least, a quarter of any design moment.",
            ): blank & calculated_due & np.logical_or.reduce([each.utilisation > 1 for each in calculated]),
        }

    return Outcome(
        due=measured | calculated_due,
        limits=tuple(limits),
        values=values,
        watch=width_warnings(m, code, phrase("crack width"), widest, limit) | watch,
        notes=notes,
        made=~np.isnan(values.get("crack_expected_mm", np.full(len(m), np.nan))),
    )


def _run(case: Case) -> Outcome:
    m, code, retention = case.members, case.code, anchorage_of(case).retention
    mean = overall_loss(m, case.mass_loss)
    m = replace(
        m, bar_diameter=either(m.bars.mixed, lambda: m.bars.equivalent_diameter, lambda: m.bar_diameter)
    )
    return check_crack(m, code, mean, case.steel, retention, width_limit(m, code))


def _needs(columns: Columns, m: Members) -> Blanks:
    service = {
        "service_moment_knm": np.isnan(m.service_moment),
        "service_axial_kn": np.isnan(m.service_axial),
    }
    calculated = {
        name: blank & _calculated(m) for name, blank in (section_blanks(columns, m) | service).items()
    }
    return calculated | crack_limit_blanks(m)


def _asks(condition: Condition, rows: Array, outcome: Outcome) -> Notes:
    ask = message("measure-crack", "A crack was recorded with no width: measure it.")
    return {ask: condition.defects.crack_unmeasured[rows]}


def _warns(condition: Condition) -> Notes:
    said = message(
        "shear-crack",
        "A crack is described as a shear or diagonal one, which a small width does not clear: have an "
        "engineer judge it.",
    )
    return {said: condition.defects.shear_cracked}


CRACK = Check(
    name="crack",
    label="Crack width",
    run=_run,
    heading="Crack width limit and modular ratio",
    needs=_needs,
    asks=_asks,
    warns=_warns,
    outputs=(
        output("steel_stress_mpa", "Service steel stress", "MPa"),
        output("crack_expected_mm", phrase("Expected crack width"), "mm", "Kim, Lee & Kim (2006)."),
        output("crack_code_mm", "Code crack width", "mm"),
        output("crack_measured_mm", phrase("Measured crack width"), "mm"),
        output("crack_limit_mm", "Crack width limit", "mm"),
    ),
    failure=phrase("Cracks are, or are expected to be, wider than allowed"),
    consequence=Consequence.SERVICEABILITY,
    remedy=phrase("Measure the cracks, find their cause, and seal those that are over the limit."),
    needed_by=("beam", "slab", "wall", "tie"),
)
