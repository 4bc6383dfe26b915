"""Can the corroded section carry its design moment and axial force?"""

import numpy as np

from assessment.arrays import either
from assessment.codes.base import Code
from assessment.corrosion.bar_capacity import corroded_yield, sampled_yield
from assessment.member.limit import Limit
from assessment.member.outcome import Outcome
from assessment.member.state import Members
from assessment.section.flexure import Section, at_failure
from assessment.trace.equation import HOLDFAST, MECHANICS, Clause, equation, stage, unrecorded
from assessment.units import (
    Mask,
    Megapascals,
    Millimetres,
    NewtonMillimetres,
    Newtons,
    Percent,
    Ratio,
    SquareMillimetres,
)


@equation("f_s,max", HOLDFAST)
def developed_stress(
    fy: Megapascals, corroded: Megapascals, provided: Millimetres, required: Millimetres
) -> Megapascals:
    """Stress that the bars can reach: their own strength, or what the anchorage develops."""
    return np.minimum(corroded, fy * provided / required)


@equation("A_half", HOLDFAST)
def one_face(steel: SquareMillimetres) -> SquareMillimetres:
    """Steel at each face of a tie."""
    return steel / 2


@equation("A_s2,c", HOLDFAST)
def corroded_opposite(
    opposite: SquareMillimetres, corroded: SquareMillimetres, steel: SquareMillimetres
) -> SquareMillimetres:
    """Steel at the opposite face, taken to have corroded as much."""
    return opposite * corroded / steel


@equation("M_Rd", HOLDFAST)
def design_resistance(
    factor: Ratio, corroded: NewtonMillimetres, built: NewtonMillimetres
) -> NewtonMillimetres:
    """Design resistance, never above the as-built one, and with the as-built strength factor."""
    return factor * np.minimum(corroded, built)


@equation("N_Rt", MECHANICS)
def tension_resistance(
    factor: Ratio, main: SquareMillimetres, opposite: SquareMillimetres, stress: Megapascals
) -> Newtons:
    """Design resistance in pure tension."""
    return factor * (main + opposite) * stress


@equation("N_Rc", MECHANICS)
def squash_resistance(
    share: float,
    factor: Ratio,
    concrete: Megapascals,
    gross: SquareMillimetres,
    main: SquareMillimetres,
    opposite: SquareMillimetres,
    stress: Megapascals,
) -> Newtons:
    """Design resistance in pure compression, with the steel strain held to 0.002."""
    return (
        share * factor * (concrete * (gross - main - opposite) + (main + opposite) * np.minimum(stress, 400))
    )


@equation("A_s2,N", MECHANICS)
def balanced_opposite(
    main: SquareMillimetres,
    opposite: SquareMillimetres,
    moment: NewtonMillimetres,
    stress: Megapascals,
    depth: Millimetres,
    centroid: Millimetres,
    height: Millimetres,
) -> SquareMillimetres:
    """Opposite steel whose compression the main bars and the design moment can balance."""
    return np.minimum(
        opposite, main + moment / (np.maximum(stress, 1) * np.maximum(centroid - height + depth, 1))
    )


def _squashed_areas(
    m: Members, section: Section, lopsided: Mask
) -> tuple[SquareMillimetres, SquareMillimetres]:
    """The force acts at the centroid, so one face's excess of steel cannot all be counted.

    An excess of main bars shows as a lower moment resistance, which misses it only if the moment and
    the resistance are both zero (`lopsided`).
    """
    main, opposite = section.tension_area, section.opposite_area
    balance = m.design_moment, section.steel_limit, m.depth
    return either(lopsided & (main > opposite), lambda: opposite, lambda: main), either(
        opposite > main,
        lambda: balanced_opposite(main, opposite, *balance, m.shape.centroid(), m.height),
        lambda: opposite,
    )


@equation("F_2", MECHANICS)
def opposite_tension(
    axial: Newtons, moment: NewtonMillimetres, depth: Millimetres, centroid: Millimetres, height: Millimetres
) -> Newtons:
    """Tension left for the opposite face, when the force acts between the two faces' bars."""
    return np.maximum(0, axial * (depth - centroid) - moment) / np.maximum(2 * depth - height, 1)


@equation("f_y,max", Clause("The code's greatest yield strength", checked=False))
def usable_stress(stress: Megapascals, greatest: Megapascals | float) -> Megapascals:
    """Steel stress that the code lets a resistance count on."""
    return np.minimum(stress, greatest)


def _steel_limit(stress: Megapascals, code: Code) -> Megapascals:
    most = code.greatest_yield
    return code.design_yield(either(stress > most, lambda: usable_stress(stress, most), lambda: stress))


def _faces(m: Members, steel: SquareMillimetres) -> tuple[SquareMillimetres, SquareMillimetres]:
    if m.tie.all():
        half = one_face(steel)
        return half, half
    return steel, either(
        (m.compression_area > 0) & (steel != m.steel_area),
        lambda: corroded_opposite(m.compression_area, steel, m.steel_area),
        lambda: m.compression_area,
    )


def check_flexure(
    m: Members, code: Code, mass_loss: Percent, steel: SquareMillimetres, required: Millimetres
) -> Outcome:
    """The members all have a design action, and are all ties or none."""
    axial, block = m.design_axial, code.member_block(m)
    # The factor grows with steel strain, so taking it from the corroded section would reward corrosion.
    with stage("Flexure as built", "0"):
        built = Section(m.shape, block, *_faces(m, m.steel_area), _steel_limit(m.fy, code))
        forces = at_failure(built, lambda strain: axial / code.strength_factor(strain, m.fy))
        built_moment, factor = built.moment(forces), code.strength_factor(forces.strain, m.fy)
    with stage("Flexure today"):
        strength = corroded_yield(m.fy, mass_loss)
        if m.bar_deviate is not None:
            strength = sampled_yield(m.fy, strength, mass_loss, m.bar_deviate)
        # Without a provided length the bars' own strength can still show a failure.
        reached = either(
            np.isnan(m.anchorage),
            lambda: strength,
            lambda: developed_stress(m.fy, strength, m.anchorage, required),
        )
        today = Section(m.shape, block, *_faces(m, steel), _steel_limit(reached, code))
        forces = at_failure(today, lambda _: axial / factor)
        forces.net()  # lets a checker confirm the root
        resistance = design_resistance(factor, today.moment(forces), built_moment)
        areas = today.tension_area, today.opposite_area
        with unrecorded():
            pulled, pushed = (code.strength_factor(np.full(len(m), strain), m.fy) for strain in (1.0, -1.0))
        demand = code.design_moment(m) / 1e6
        axial_resistance = either(
            axial > 0,
            lambda: tension_resistance(pulled, *areas, today.steel_limit),
            lambda: either(
                axial < 0,
                lambda: squash_resistance(
                    code.squash_share,
                    pushed,
                    block.stress,
                    m.shape.area,
                    *_squashed_areas(m, today, (resistance == 0) & (demand == 0)),
                    today.steel_limit,
                ),
                lambda: np.full(len(m), np.inf),
            ),
        )
        shared = either(
            (axial > 0) & ~m.tie,
            lambda: opposite_tension(axial, m.design_moment, m.depth, m.shape.centroid(), m.height),
            lambda: np.zeros(len(m)),
        )
    opposite = pulled * today.opposite_area * today.steel_limit / 1e3
    force, axial_resistance = np.abs(axial) / 1e3, axial_resistance / 1e3
    overloaded = force > axial_resistance
    resistance = np.where(overloaded, 0, resistance) / 1e6
    against, clause = "the resistance of {}", code.flexure_clause.source
    return Outcome(
        due=m.loaded,
        limits=(
            Limit("Design axial force", force, against, axial_resistance, "kN", clause, axial != 0),
            Limit("Design moment", demand, against, resistance, "kN·m", clause),
            Limit(
                "Tension at the opposite face",
                shared / 1e3,
                against,
                opposite,
                "kN",
                clause,
                (shared > 0) & (opposite > 0),
            ),
        ),
        values={"moment_resistance_knm": resistance},
        incomplete={
            "Flexure is checked as if the bars were fully anchored.": np.isnan(m.anchorage),
            "The design tension also loads the opposite face: give compression_bar_count.": (shared > 0)
            & (opposite == 0),
        },
        notes={
            "Anchorage limits the steel stress in flexure.": reached < strength,
            "The yield strength is above the most that the code counts in flexure.": m.fy
            > code.greatest_yield,
        },
    )
