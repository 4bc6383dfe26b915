"""The resistance of a damaged section to bending and axial force."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from assessment.arrays import either
from assessment.codes.base import Code
from assessment.corrosion.bar_capacity import corroded_yield, sampled_yield
from assessment.member.properties.members import Members
from assessment.member.properties.remaining import (
    bonded_length,
    spalled_shape,
    stress_with_local_loss,
)
from assessment.section.flexure import Section, at_failure
from assessment.section.shape import Shape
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
    balance = np.nan_to_num(m.design_moment), section.steel_limit, m.depth
    return either(lopsided & (main > opposite), lambda: opposite, lambda: main), either(
        opposite > main,
        lambda: balanced_opposite(main, opposite, *balance, m.shape.centroid(), m.height),
        lambda: opposite,
    )


@equation("f_y,max", Clause("The code's greatest yield strength", checked=False))
def usable_stress(stress: Megapascals, greatest: Megapascals | float) -> Megapascals:
    """Steel stress that the code lets a resistance count on."""
    return np.minimum(stress, greatest)


def _usable(stress: Megapascals, code: Code) -> Megapascals:
    most = code.greatest_yield
    return either(stress > most, lambda: usable_stress(stress, most), lambda: stress)


@equation("A_c", MECHANICS)
def squashed_concrete(
    gross: SquareMillimetres,
    width: Millimetres,
    above: Millimetres,
    below: Millimetres,
    eccentricity: Millimetres,
) -> SquareMillimetres:
    """Concrete that can carry an axial force which spalling has left off its centre."""
    return np.maximum(
        gross - width * np.maximum(np.maximum(above - below, below - above - 2 * eccentricity), 0), 0
    )


def _concrete_area(m: Members, shape: Shape) -> SquareMillimetres:
    above, below = m.damage.spalling.compression, m.damage.spalling.tension
    return either(
        above != below,
        lambda: squashed_concrete(
            shape.area,
            shape.width,
            above,
            below,
            np.nan_to_num(m.design_moment / np.abs(m.design_axial), posinf=0),
        ),
        lambda: shape.area,
    )


def _faces(m: Members, steel: SquareMillimetres) -> tuple[SquareMillimetres, SquareMillimetres]:
    if m.tie.all():
        half = one_face(steel)
        return half, half
    return steel, either(
        (m.compression_area > 0) & (steel != m.steel_area),
        lambda: corroded_opposite(m.compression_area, steel, m.steel_area),
        lambda: m.compression_area,
    )


@equation(
    "M_Rd", HOLDFAST, solves="The same steps at the drawn depth, which gives less under this compression"
)
def with_drawn_depth(moment: NewtonMillimetres) -> NewtonMillimetres:
    """Design resistance, with no credit for bars that lie deeper than drawn."""
    return moment


class Resistance(NamedTuple):
    moment: NewtonMillimetres
    """At the design axial force."""
    sound_moment: NewtonMillimetres
    """The same with sound bars that are fully anchored."""
    axial: Newtons
    """In the sense of the design force. With none, a tie's is in tension and a column's in compression."""
    opposite: Newtons
    """Of the opposite face's bars, in tension."""
    anchorage_limits: Mask


def _bar_stress(
    m: Members, code: Code, mass_loss: Percent, required: Millimetres
) -> tuple[Megapascals, Mask]:
    """Gives the stress that the bars can reach on their mean section, and whether the anchorage sets it."""
    strength = corroded_yield(m.fy, mass_loss)
    if m.bar_deviate is not None:
        strength = sampled_yield(m.fy, strength, mass_loss, m.bar_deviate)
    unbonded = m.damage.spalling.unbonded
    bonded = either(unbonded > 0, lambda: bonded_length(m.anchorage, unbonded), lambda: m.anchorage)
    # Without a provided length the bars' own strength can still show a failure.
    reached = either(
        np.isnan(bonded), lambda: strength, lambda: developed_stress(m.fy, strength, bonded, required)
    )
    usable = stress_with_local_loss(m, _usable(m.fy, code), _usable(reached, code), mass_loss)
    return code.design_yield(usable), reached < strength


def resistance_of(
    m: Members, code: Code, mass_loss: Percent, steel: SquareMillimetres, required: Millimetres
) -> Resistance:
    """The members are all ties or none."""
    axial = either(m.loaded, lambda: m.design_axial, lambda: np.zeros(len(m)))
    block, shape = code.member_block(m), spalled_shape(m)
    # Neither a spall nor a deep reading at the main bars moves the opposite bars.
    drawn_depth = (m.drawn or m).depth
    raised = drawn_depth - shape.depth
    # The factor grows with steel strain, so taking it from the corroded section would reward corrosion.
    with stage("Flexure with sound bars", "0"):
        sound = Section(
            shape, block, *_faces(m, m.steel_area), code.design_yield(_usable(m.fy, code)), raised
        )
        forces = at_failure(sound, lambda strain: axial / code.strength_factor(strain, m.fy))
        sound_moment, factor = sound.moment(forces), code.strength_factor(forces.strain, m.fy)
    with stage("Flexure today"):
        stress, anchorage_limits = _bar_stress(m, code, mass_loss, required)
        today = Section(shape, block, *_faces(m, steel), stress, raised)
        forces = at_failure(today, lambda _: axial / factor)
        forces.net()  # lets a checker confirm the root
        moment = design_resistance(factor, today.moment(forces), sound_moment)
        with unrecorded():
            pulled, pushed = (code.strength_factor(np.full(len(m), strain), m.fy) for strain in (1.0, -1.0))
            lopsided = (moment == 0) & (code.design_moment(m) == 0)
        in_axis = either(
            (axial > 0) | (m.tie & (axial == 0)),
            lambda: tension_resistance(pulled, today.tension_area, today.opposite_area, stress),
            lambda: either(
                (axial < 0) | m.column,
                lambda: squash_resistance(
                    code.squash_share,
                    pushed,
                    block.stress,
                    _concrete_area(m, shape),
                    *_squashed_areas(m, today, lopsided),
                    stress,
                ),
                lambda: np.full(len(m), np.inf),
            ),
        )
    moment = either(np.abs(axial) > in_axis, lambda: np.zeros(len(m)), lambda: moment)
    if (lifted := (axial < 0) & (m.depth < drawn_depth)).any():
        with unrecorded():
            as_drawn = resistance_of(replace(m, depth=drawn_depth), code, mass_loss, steel, required).moment
        with stage("Flexure today"):
            moment = either(lifted & (as_drawn < moment), lambda: with_drawn_depth(as_drawn), lambda: moment)
    opposite = pulled * today.opposite_area * stress
    return Resistance(moment, factor * sound_moment, in_axis, opposite, anchorage_limits)
