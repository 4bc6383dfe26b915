"""Can the corroded section carry its design moment and axial force?"""

from dataclasses import replace

import numpy as np

from assessment.arrays import either, take
from assessment.codes.base import Code
from assessment.inputs.quantity import output
from assessment.limit import Limit
from assessment.member.checks.anchorage import anchorage_of, check_anchorage
from assessment.member.checks.blanks import section_blanks
from assessment.member.checks.check import EVERY_KIND, Blanks, Case, Check, Consequence
from assessment.member.checks.outcome import Outcome
from assessment.member.evidence.condition import Condition
from assessment.member.properties.members import Columns, Members
from assessment.member.properties.remaining import least_section_loss, loss_of_all_bars, steel_left
from assessment.member.properties.resistance import Resistance, resistance_of
from assessment.member.thresholds import (
    GREATEST_LOSS_PCT,
    GREATEST_SPALL_PCT,
    LEAST_STRENGTH,
    OWN,
    SOUND_STRENGTH,
)
from assessment.messages import Column, Figure, Notes, message, phrase
from assessment.trace.equation import HOLDFAST, MECHANICS, equation, stage, unrecorded
from assessment.units import (
    Array,
    Mask,
    Millimetres,
    NewtonMillimetres,
    Newtons,
    Percent,
    Ratio,
    SquareMillimetres,
)


@equation("F_2", MECHANICS)
def opposite_tension(
    axial: Newtons, moment: NewtonMillimetres, depth: Millimetres, centroid: Millimetres, height: Millimetres
) -> Newtons:
    """Tension left for the opposite face, when the force acts between the two faces' bars."""
    return np.maximum(0, axial * (depth - centroid) - moment) / np.maximum(2 * depth - height, 1)


@equation("r_R", HOLDFAST)
def retained_share(today: Array, built: Array) -> Ratio:
    """Share of its as-built resistance that the member retains."""
    return np.where(built > 0, np.minimum(today / built, 1), 1)


@equation("M_Rd,b", HOLDFAST, solves="The steps of flexure, with no axial force")
def moment_alone(moment: NewtonMillimetres) -> NewtonMillimetres:
    """Resistance today in bending alone."""
    return moment


@equation(
    "M_Rd,0", HOLDFAST, solves="The steps of flexure, for the sound member as drawn with no axial force"
)
def built_moment(moment: NewtonMillimetres) -> NewtonMillimetres:
    """Resistance as built in bending alone."""
    return moment


@equation("N_R,0", HOLDFAST, solves="The steps of flexure, for the sound member as drawn with no moment")
def built_axial(axial: Newtons) -> Newtons:
    """Resistance as built to axial force alone."""
    return axial


def _unloaded(
    m: Members, code: Code, mass_loss: Percent, required: Millimetres, again: Mask, known: tuple[Array, Array]
) -> tuple[NewtonMillimetres, Newtons]:
    """Gives the resistances to a moment alone and to an axial force alone. Only some must be found again."""
    moment, axial = (each.copy() for each in known)
    if again.any():
        some, nothing = take(m, again), np.zeros(again.sum())
        some = replace(some, loaded=nothing > 0, design_moment=nothing, design_axial=nothing)
        found = resistance_of(
            some, code, mass_loss[again], steel_left(some, mass_loss[again]), required[again]
        )
        moment[again], axial[again] = found.moment, found.axial
    return moment, axial


def _strength_retained(
    m: Members, code: Code, mass_loss: Percent, required: Millimetres, today: Resistance, wanted: Mask
) -> Ratio:
    drawn, nothing, axial_member = (m.drawn or m).undamaged(), np.zeros(len(m)), m.tie | m.column
    with unrecorded():
        combined = wanted & m.loaded & ((m.design_axial != 0) | axial_member)
        moment, axial = _unloaded(m, code, mass_loss, required, combined, (today.moment, today.axial))
        needed = check_anchorage(drawn, code, drawn.bond_model[0], nothing, limits_only=True).required
        changed = (drawn.fck != m.fck) | (drawn.depth != m.depth) | (drawn.steel_area != m.steel_area)
        changed |= m.damage.spalling.any
        differs = wanted & (changed | combined | axial_member | (drawn.anchorage < needed))
        built = _unloaded(drawn, code, nothing, needed, differs, (today.sound_moment, today.axial))
    with stage("Strength retained"):
        in_bending = retained_share(
            either(combined, lambda: moment_alone(moment), lambda: today.moment), built_moment(built[0])
        )
        shares = either(
            axial_member,
            lambda: np.minimum(in_bending, retained_share(axial, built_axial(built[1]))),
            lambda: in_bending,
        )
    # Two searches for one neutral axis differ in their last digits.
    return np.where(np.isnan(moment + built[0]) | ~wanted, np.nan, shares.round(7))


def _design_limits(m: Members, code: Code, today: Resistance) -> tuple[list[Limit], Mask]:
    """Also marks the members whose tension loads an opposite face that has no bars."""
    axial, loaded = m.design_axial, m.loaded
    with stage("Flexure today"):
        demand = code.design_moment(m) / 1e6
        shared = either(
            (axial > 0) & ~m.tie & ~m.circle,
            lambda: opposite_tension(axial, m.design_moment, m.depth, m.shape.centroid(), m.height),
            lambda: np.zeros(len(m)),
        )
    against, clause = phrase("the resistance of {}"), code.flexure_clause.source
    force, opposite = np.abs(axial) / 1e3, today.opposite / 1e3
    limits = [
        Limit("Design axial force", force, against, today.axial / 1e3, "kN", clause, loaded & (axial != 0)),
        Limit("Design moment", demand, against, today.moment / 1e6, "kN·m", clause, loaded),
        Limit(
            "Tension at the opposite face",
            shared / 1e3,
            against,
            opposite,
            "kN",
            clause,
            (shared > 0) & (opposite > 0),
        ),
    ]
    return limits, (shared > 0) & (opposite == 0)


def _unfactored_limits(
    m: Members, code: Code, mass_loss: Percent, steel: SquareMillimetres, required: Millimetres
) -> list[Limit]:
    """Each applies only where it is exceeded."""
    if m.unfactored is None or not (rows := ~np.isnan(m.unfactored.moment)).any():
        return []
    moment, axial = m.unfactored.moment, m.unfactored.axial
    loaded = take(replace(m, loaded=rows, design_moment=moment, design_axial=axial), rows)
    in_bending, in_axis = np.full((2, len(m)), np.nan)
    with unrecorded():
        found = resistance_of(loaded, code, mass_loss[rows], steel[rows], required[rows])
    in_bending[rows], in_axis[rows] = found.moment, found.axial
    against, clause = phrase("the resistance of {}"), code.flexure_clause.source
    force = abs(axial)
    crushed, bent = force > in_axis, moment > in_bending
    return [
        Limit("Unfactored axial force", force / 1e3, against, in_axis / 1e3, "kN", clause, crushed),
        Limit("Unfactored moment", moment / 1e6, against, in_bending / 1e6, "kN·m", clause, bent),
    ]


def _undemanded(m: Members, today: Resistance) -> Mask:
    """Marks the sections that need some strength, and have no demand to say how much.

    A beam's end support has one in its shear. A lap needs none if it resists its member's greatest moment.
    """
    only_sheared = m.end_support & ~m.column & ~m.tie
    return ~m.loaded & ~only_sheared & ~(today.moment >= m.greatest_moment)


def _spalled_share(m: Members) -> Percent:
    spalling = m.damage.spalling
    from_depth = spalling.compression + np.maximum(spalling.tension - (m.height - m.depth), 0)
    return 100 * np.maximum(spalling.sides / m.width, from_depth / m.depth)


def beyond_models(m: Members, mass_loss: Percent) -> Mask:
    """Marks the sections whose damage fails whatever the demand."""
    return (loss_of_all_bars(m, mass_loss) > GREATEST_LOSS_PCT) | (_spalled_share(m) > GREATEST_SPALL_PCT)


def _damage_limits(m: Members, mass_loss: Percent, retained: Ratio, undemanded: Mask) -> list[Limit]:
    """Gives the limits that hold with no demand to compare a resistance with."""
    lost, most = loss_of_all_bars(m, mass_loss), np.full(len(m), GREATEST_LOSS_PCT)
    least = np.full(len(m), 100 * LEAST_STRENGTH)
    spalled, deepest = _spalled_share(m), np.full(len(m), GREATEST_SPALL_PCT)
    return [
        Limit(
            "Share of the section that has spalled",
            spalled,
            "the {} that the models cover",
            deepest,
            "%",
            OWN.source,
            spalled > deepest,
            of_damage=True,
        ),
        Limit(
            "Loss of the bars",
            lost,
            "the {} that the models cover",
            most,
            "%",
            OWN.source,
            lost > most,
            of_damage=True,
        ),
        Limit(
            "With no design action, the strength needed",
            least,
            "the {} that is left",
            100 * retained,
            "%",
            OWN.source,
            undemanded & (retained < SOUND_STRENGTH),
        ),
    ]


def check_flexure(
    m: Members,
    code: Code,
    mass_loss: Percent,
    steel: SquareMillimetres,
    required: Millimetres,
    limits_only: bool = False,
) -> Outcome:
    """The members share a bond model, and are all ties or none. `limits_only` may leave out other results."""
    today = resistance_of(m, code, mass_loss, steel, required)
    retained = np.full(len(m), np.nan)
    if (wanted := ~(m.loaded & limits_only)).any():
        retained = _strength_retained(m, code, mass_loss, required, today, wanted)
    design_limits, bare_face = _design_limits(m, code, today)
    undemanded = _undemanded(m, today)
    other_limits = _damage_limits(m, mass_loss, retained, undemanded)
    other_limits += _unfactored_limits(m, code, mass_loss, steel, required)
    weakened = undemanded & (retained >= LEAST_STRENGTH) & (retained < SOUND_STRENGTH)
    no_demand = message(
        "no-demand",
        "The member retains {share} of its strength: give its design actions to learn if that is enough.",
        share=Figure(np.floor(100 * retained), "%"),
    )
    return Outcome(
        due=m.loaded | np.any([np.asarray(limit.applies) for limit in other_limits], axis=0),
        limits=(*design_limits, *other_limits),
        values={
            "moment_resistance_knm": today.moment / 1e6,
            "capacity_retained": retained,
            "least_section_loss_pct": least_section_loss(m, mass_loss),
        },
        incomplete={
            message(
                "flexure-fully-anchored", "Flexure is checked as if the bars were fully anchored."
            ): np.isnan(m.anchorage),
            message(
                "opposite-face-bare",
                "The design tension also loads the opposite face: give {bars}.",
                bars=Column("compression_bar_count"),
            ): bare_face,
            no_demand: weakened,
        },
        notes={
            message(
                "anchorage-limits-flexure", "Anchorage limits the steel stress in flexure."
            ): today.anchorage_limits,
            message(
                "yield-capped", "The yield strength is above the most that the code counts in flexure."
            ): m.fy > code.greatest_yield,
        },
        made=m.loaded & ~np.isnan(today.moment),
    )


def _run(case: Case) -> Outcome:
    required = anchorage_of(case).required
    return check_flexure(case.members, case.code, case.mass_loss, case.steel, required, case.limits_only)


def _needs(columns: Columns, m: Members) -> Blanks:
    # A blank action stands for zero, unless the member plainly carries one.
    return section_blanks(columns, m) | {
        "design_moment_knm": np.isnan(columns["design_moment_knm"]) & (m.service_moment > 0),
        "design_axial_kn": np.isnan(columns["design_axial_kn"]) & (m.tie | m.column | (m.service_axial > 0)),
    }


def _asks(condition: Condition, rows: Array, outcome: Outcome) -> Notes:
    ask = message("flexure-with-bond", "Flexure is checked as if the lost cover left the anchorage its bond.")
    return {ask: condition.spalls.unmeasured_length[rows] & outcome.due}


FLEXURE = Check(
    name="flexure",
    label="Flexure",
    run=_run,
    heading="Stress block",
    needs=_needs,
    asks=_asks,
    outputs=(
        output("moment_resistance_knm", "Design resistance", "kN·m", "At the design axial force."),
        output(
            "capacity_retained",
            "Strength retained",
            help="Today's resistance over the as-built one: in bending or, if less, in axial force.",
        ),
        output("least_section_loss_pct", "Loss at the least section", "%", "Of the worst bar."),
    ),
    failure=phrase("The section is too weak for its design load, or has lost too much strength"),
    consequence=Consequence.DUCTILE,
    remedy=phrase(
        "Confirm the loads and the steel that is left. Then add bars or restore the section, or reduce the "
        "load."
    ),
    started_by="design_moment_knm",
    needed_by=EVERY_KIND,
    resistance="moment_resistance_knm",
)
