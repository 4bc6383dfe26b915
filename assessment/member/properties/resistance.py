"""The resistance of a damaged section to bending and axial force."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from assessment.arrays import either
from assessment.codes.base import Code
from assessment.corrosion.bar_capacity import corroded_yield, sampled_yield
from assessment.member.properties.members import Members
from assessment.member.properties.remaining import (
    bonded_length,
    overall_loss,
    spalled_shape,
    stirrup_loss,
    stress_with_local_loss,
)
from assessment.member.thresholds import HOOK_TIES_LEFT
from assessment.section.bar_rows import BarRows, RowSection, between_faces, ring
from assessment.section.flexure import Block, Section, at_failure
from assessment.section.shape import Shape
from assessment.trace.equation import HOLDFAST, MECHANICS, Clause, equation, shared_clause, stage, unrecorded
from assessment.units import (
    Array,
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
    """Steel in each half of a tie or a circle."""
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
    share: Ratio | float,
    factor: Ratio,
    concrete: Megapascals,
    gross: SquareMillimetres,
    main: SquareMillimetres,
    opposite: SquareMillimetres,
    stress: Megapascals,
) -> Newtons:
    """Design resistance in pure compression, with the steel strain held to 0.002."""
    return (share * factor) * (
        concrete * np.maximum(gross - main - opposite, 0) + (main + opposite) * np.minimum(stress, 400)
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
    m: Members, steel: SquareMillimetres, stress: Megapascals, lopsided: Mask
) -> tuple[SquareMillimetres, SquareMillimetres]:
    """The force acts at the centroid, so one face's excess of steel cannot all be counted.

    An excess of main bars shows as a lower moment resistance, which misses it only if the moment and
    the resistance are both zero (`lopsided`).
    """
    main, opposite = _halves(m, steel)
    balance = np.nan_to_num(m.design_moment), stress, m.depth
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
    if (m.tie | m.circle).all():
        half = one_face(steel)
        return half, half
    return steel, either(
        (m.compression_area > 0) & (steel != m.steel_area),
        lambda: corroded_opposite(m.compression_area, steel, m.steel_area),
        lambda: m.compression_area,
    )


@equation("A_half", HOLDFAST)
def with_side_bars(
    face: SquareMillimetres, side_bars: Ratio, bar_area: SquareMillimetres
) -> SquareMillimetres:
    """Steel in one half of the section, with half of the side bars."""
    return face + side_bars * bar_area / 2


@equation("A_b,c", HOLDFAST)
def area_of_each(steel: SquareMillimetres, bars: Ratio) -> SquareMillimetres:
    """Area that each bar has left."""
    return steel / bars


def _halves(m: Members, steel: SquareMillimetres) -> tuple[SquareMillimetres, SquareMillimetres]:
    main, opposite = _faces(m, steel)
    if not m.bars.side_count.any():
        return main, opposite
    sides = m.bars.side_count, area_of_each(steel, m.bar_count)
    with stage(None, "2"):
        opposite = with_side_bars(opposite, *sides)
    return with_side_bars(main, *sides), opposite


@equation("σ_c,o", Clause("EN 1992-1-1:2004, 3.1.7(3)", checked=False))
def narrowed_stress(stress: Megapascals, share: float) -> Megapascals:
    """Stress of the block in a section that narrows towards its compression face."""
    return share * stress


@equation("φ_sp", shared_clause(aci="ACI 318-19, Table 21.2.2", kds="KDS 14 20 10, 4.2.3"))
def spiral_factor(factor: Ratio, tied: float, spiral: float, ductile: float) -> Ratio:
    """Strength factor of a column with a spiral."""
    return spiral + (factor - tied) * (ductile - spiral) / (ductile - tied)


def _strength_factor(m: Members, code: Code, strain: Ratio, spiral: Mask) -> Ratio:
    factor, factors = code.strength_factor(strain, m.fy), code.spiral_factors
    return either(spiral, lambda: spiral_factor(factor, *factors), lambda: factor) if factors else factor


def _circle(m: Members, shape: Shape, bars: Array, turned: Mask) -> BarRows:
    """Broken bars are taken to be those nearest the tension face."""
    radius = m.depth - m.height / 2
    rows = ring(np.round(m.bar_count), shape.depth - radius, radius, turned)
    missing = np.minimum(rows.bars.cumsum(axis=0), np.round(m.bar_count) - bars)
    return rows._replace(bars=rows.bars - np.diff(missing, axis=0, prepend=0))


def _at_failure(
    m: Members,
    code: Code,
    block: Block,
    shape: Shape,
    steel: SquareMillimetres,
    stress: Megapascals,
    axial: Callable[[Ratio], Newtons],
    broken: Array | float = 0,
) -> tuple[NewtonMillimetres, Ratio]:
    """Gives the nominal moment at which the concrete crushes, and the strain of the furthest bars."""
    # Neither a spall nor a deep reading at the main bars moves the opposite bars.
    raised = (m.drawn or m).depth - shape.depth
    if m.circle.all():
        if code.circle_block_share < 1:
            block = block._replace(stress=narrowed_stress(block.stress, code.circle_block_share))
        bars = np.round(m.bar_count) - np.round(broken)
        area = area_of_each(steel, np.maximum(bars, 1))

        def with_ring(turned: Mask) -> tuple[NewtonMillimetres, Ratio]:
            return RowSection(shape, block, _circle(m, shape, bars, turned), area, stress).at_failure(axial)

        with unrecorded():
            square, turned = (with_ring(np.full(len(m), each))[0] for each in (False, True))
        return with_ring(turned < square)
    if m.in_rows.all():
        counts = m.bar_count, m.bars.side_count, m.compression_area / m.bar_area
        rows = between_faces(*counts, shape.depth, shape.height - shape.depth - raised)
        return RowSection(shape, block, rows, area_of_each(steel, m.bar_count), stress).at_failure(axial)
    section = Section(shape, block, *_faces(m, steel), stress, raised)
    forces = at_failure(section, axial)
    forces.net()  # lets a checker confirm the root
    return section.moment(forces), forces.strain


@equation("M_Rd", HOLDFAST, solves="The same steps at the drawn depth, which gives less")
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


def bar_stress(m: Members, code: Code, mass_loss: Percent, required: Millimetres) -> tuple[Megapascals, Mask]:
    """Gives the unfactored stress that the bars can reach, and whether the anchorage sets it."""
    mean = overall_loss(m, mass_loss)
    strength = corroded_yield(m.fy, mean)
    if m.bar_deviate is not None:
        strength = sampled_yield(m.fy, strength, mean, m.bar_deviate)
    unbonded = m.damage.spalling.unbonded
    bonded = either(unbonded > 0, lambda: bonded_length(m.anchorage, unbonded), lambda: m.anchorage)
    # Without a provided length the bars' own strength can still show a failure.
    reached = either(
        np.isnan(bonded), lambda: strength, lambda: developed_stress(m.fy, strength, bonded, required)
    )
    usable = stress_with_local_loss(m, _usable(m.fy, code), _usable(reached, code), mass_loss)
    return usable, reached < strength


def resistance_of(
    m: Members, code: Code, mass_loss: Percent, steel: SquareMillimetres, required: Millimetres
) -> Resistance:
    """The members are all ties or none, and all of one shape and arrangement of bars."""
    axial = either(m.loaded, lambda: m.design_axial, lambda: np.zeros(len(m)))
    block, shape, drawn_depth = code.member_block(m), spalled_shape(m), (m.drawn or m).depth
    with unrecorded():
        spiral = m.stirrups.spiral & ~(stirrup_loss(m, mass_loss) > 100 * (1 - HOOK_TIES_LEFT))

    def nominal_axial(strain: Ratio) -> Newtons:
        return axial / _strength_factor(m, code, strain, spiral)

    # The factor grows with steel strain, so taking it from the corroded section would reward corrosion.
    with stage("Flexure with sound bars", "0"):
        sound_stress = code.design_yield(_usable(m.fy, code))
        sound_moment, strain = _at_failure(m, code, block, shape, m.steel_area, sound_stress, nominal_axial)
        factor = _strength_factor(m, code, strain, spiral)
    with stage("Flexure today"):
        stress, anchorage_limits = bar_stress(m, code, mass_loss, required)
        stress, broken = code.design_yield(stress), m.damage.broken_bars
        nominal, _ = _at_failure(m, code, block, shape, steel, stress, lambda _: axial / factor, broken)
        moment = design_resistance(factor, nominal, sound_moment)
        with unrecorded():
            pulled, pushed = (
                _strength_factor(m, code, np.full(len(m), each), spiral) for each in (1.0, -1.0)
            )
            lopsided = (moment == 0) & (code.design_moment(m) == 0)
            opposite = pulled * _halves(m, steel)[1] * stress
        squash_share = np.where(spiral, code.spiral_squash_share or code.squash_share, code.squash_share)

        def squashed() -> Newtons:
            areas = _concrete_area(m, shape), *_squashed_areas(m, steel, stress, lopsided)
            return squash_resistance(squash_share, pushed, block.stress, *areas, stress)

        in_axis = either(
            (axial > 0) | (m.tie & (axial == 0)),
            lambda: tension_resistance(pulled, *_halves(m, steel), stress),
            lambda: either((axial < 0) | m.column, squashed, lambda: np.full(len(m), np.inf)),
        )
    moment = either(np.abs(axial) > in_axis, lambda: np.zeros(len(m)), lambda: moment)
    if (lifted := ((axial < 0) | m.circle) & (m.depth < drawn_depth)).any():
        with unrecorded():
            as_drawn = resistance_of(replace(m, depth=drawn_depth), code, mass_loss, steel, required).moment
        with stage("Flexure today"):
            moment = either(lifted & (as_drawn < moment), lambda: with_drawn_depth(as_drawn), lambda: moment)
    return Resistance(moment, factor * sound_moment, in_axis, opposite, anchorage_limits)
