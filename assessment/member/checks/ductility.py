"""Would the section give warning before it fails?"""

import numpy as np

from assessment.corrosion.bar_capacity import corroded_rupture_strain, corroded_yield
from assessment.inputs.quantity import output
from assessment.member.checks.check import Check
from assessment.member.checks.outcome import Outcome
from assessment.member.properties.members import Members
from assessment.messages import message
from assessment.section.curvature.ductility import Ductility, ductility
from assessment.trace.equation import stage
from assessment.units import Array, Mask, Percent, SquareMillimetres

LEAST_DUCTILITY = 2.0
RUPTURE_STRAIN = 0.05
"""Of a sound bar: the least for class B steel in EN 1992-1-1."""


def bends(m: Members) -> Mask:
    """Ties, and members under heavy compression, are not designed to yield in bending.

    The analysis has no circle.
    """
    return (
        m.loaded
        & ~m.tie
        & ~m.circle
        & ~(-m.design_axial > 0.1 * np.fmax(m.fck, m.specified_fck) * m.shape.area)
    )


def curve_arguments(m: Members, mass_loss: Percent, steel: SquareMillimetres) -> tuple[Array, ...]:
    """What `ductility` and `member_curve` take."""
    fy, rupture = (
        corroded_yield(m.fy, mass_loss),
        corroded_rupture_strain(np.full(len(m), RUPTURE_STRAIN), mass_loss),
    )
    return (
        m.width,
        m.height,
        m.depth,
        m.flange_width,
        m.flange_thickness,
        steel,
        m.fck,
        fy,
        rupture,
        m.design_axial,
    )


def _built_and_today(m: Members, mass_loss: Percent, steel: SquareMillimetres) -> tuple[Ductility, Ductility]:
    if len(m) == 1:
        # It may be on a calculation sheet, which shows each state under its own heading.
        with stage("Ductility as built", "0"):
            built = ductility(*curve_arguments(m, np.zeros(1), m.steel_area))
        with stage("Ductility today"):
            return built, ductility(*curve_arguments(m, mass_loss, steel))
    changed = np.flatnonzero((mass_loss != 0) | (steel != m.steel_area))
    states = curve_arguments(m, np.zeros(len(m)), m.steel_area), curve_arguments(m, mass_loss, steel)
    solved = ductility(
        *(np.append(sound, corroded[changed]) for sound, corroded in zip(*states, strict=True))
    )
    today = np.arange(len(m))
    today[changed] = len(m) + np.arange(len(changed))
    return Ductility(*(v[: len(m)] for v in solved)), Ductility(*(v[today] for v in solved))


def check_ductility(m: Members, mass_loss: Percent, steel: SquareMillimetres) -> Outcome:
    built, today = _built_and_today(m, mass_loss, steel)
    # Losing steel makes a heavily reinforced section more ductile, which earns no credit.
    ratio = np.fmin(built.ratio, today.ratio)
    known = ~np.isnan(m.depth + m.width + m.fck + m.fy + steel)
    return Outcome(
        due=m.loaded,
        values={"curvature_ductility": np.where(known, ratio, np.nan)},
        incomplete={
            message("ductility-unchecked", "Ductility is not checked without the inputs of flexure."): ~known
        },
        watch={
            message(
                "little-elongation", "Mass loss of 18 % or more leaves the bars little elongation."
            ): mass_loss >= 18,
            message(
                "low-ductility", "Curvature ductility is below 2: failure would give little warning."
            ): known & (ratio < LEAST_DUCTILITY),
            message("no-equilibrium", "The moment-curvature analysis found no equilibrium."): known
            & ~(built.converged & today.converged),
        },
    )


DUCTILITY = Check(
    name="ductility",
    label="Ductility",
    run=lambda case: check_ductility(case.members, case.mass_loss, case.steel),
    applies=bends,
    # No code enters it, and its solver costs much the same for few members as for many.
    by_code=False,
    outputs=(output("curvature_ductility", "Curvature ductility", help="Ultimate over yield curvature."),),
)
