"""Do the bars control the cracks that restraint opens?"""

import numpy as np

from assessment.arrays import either
from assessment.codes.base import Code
from assessment.cracking import restraint
from assessment.inputs.quantity import output
from assessment.limit import Limit
from assessment.member.checks.blanks import crack_limit_blanks, section_blanks
from assessment.member.checks.check import Check, Consequence
from assessment.member.checks.crack import width_limit, width_limits, width_warnings
from assessment.member.checks.outcome import Outcome
from assessment.member.properties.members import Members
from assessment.member.properties.resistance import one_face
from assessment.messages import Column, message, phrase
from assessment.trace.equation import HOLDFAST, Clause, equation
from assessment.units import Millimetres, SquareMillimetres

_SOURCE = "ENV 1992-1-1, 4.4.2"
_PLAIN = Clause("ENV 1992-1-1, 4.4.2.4", checked=False)


@equation("d_1", HOLDFAST)
def edge_distance(height: Millimetres, depth: Millimetres) -> Millimetres:
    """From the face to the bars' centre."""
    return height - depth


@equation("d_b,p", _PLAIN)
def plain_diameter(bar_diameter: Millimetres) -> Millimetres:
    """Ribbed bar that spaces cracks as the plain one does, whose k1 is 1.6 in place of 0.8."""
    return 2 * bar_diameter


@equation("w_k,p", _PLAIN)
def plain_width(width: Millimetres) -> Millimetres:
    """Width with plain bars, whose mean strain is 0.75 of that at the crack in place of 0.5."""
    return 1.5 * width


def check_restraint(m: Members, code: Code, steel: SquareMillimetres) -> Outcome:
    # Stronger concrete cracks at a greater force, so a weak core or tensile test earns no credit.
    drawn = either(m.specified_fck > m.fck, lambda: m.specified_fck, lambda: m.fck)
    tested = either(
        np.isnan(m.tensile_strength),
        lambda: drawn,
        lambda: restraint.strength_from_tensile(m.recorded_tensile_strength),
    )
    strength = either(tested > drawn, lambda: tested, lambda: drawn)
    opened, stress = restraint.restraint_crack(
        m.restraint == "axial",
        m.width,
        m.height,
        edge_distance(m.height, m.depth),
        either(m.plain, lambda: plain_diameter(m.bar_diameter), lambda: m.bar_diameter),
        either(m.tie, lambda: one_face(steel), lambda: steel),
        restraint.effective_strength(restraint.early_age_factor(m.cement_class, m.height), strength),
    )
    width = either(m.plain, lambda: plain_width(opened), lambda: opened)
    limit = width_limit(m, code)
    return Outcome(
        due=m.restraint != "none",
        limits=(
            *width_limits(m, code, phrase("Restraint crack width"), width, limit, f"; {_SOURCE}"),
            Limit(
                "Steel stress at restraint cracking", stress, "the yield strength of {}", m.fy, "MPa", _SOURCE
            ),
        ),
        values={"restraint_crack_mm": width},
        watch=width_warnings(m, code, phrase("restraint crack"), width, limit),
        notes={
            message(
                "full-strength-restraint",
                "With no {cement}, restraint cracks are taken to form at full strength.",
                cement=Column("cement_class"),
            ): m.cement_class == ""
        },
    )


RESTRAINT = Check(
    name="restraint",
    label="Restraint cracking",
    run=lambda case: check_restraint(case.members, case.code, case.steel),
    heading="Restraint cracking",
    applies=lambda m: m.restraint != "none",
    needs=lambda columns, m: section_blanks(columns, m) | crack_limit_blanks(m),
    outputs=(output("restraint_crack_mm", "Restraint crack width", "mm"),),
    failure=phrase("Restrained shrinkage or cooling opens cracks wider than allowed"),
    consequence=Consequence.SERVICEABILITY,
    remedy=phrase("Look for cracks through the section, and seal those that leak or are over the limit."),
)
