"""What an assessment gives: one row of results for each member, and one flag for each failing check."""

from dataclasses import dataclass, field

import pandas as pd

from assessment.inputs.common import MEMBER, STRUCTURE
from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Kind, Layout, Quantity, choice, output, text

STATUSES = ("n/a", "pass", "watch", "incomplete", "fail")
"""From best to worst. A status's position is its severity."""
NOT_APPLICABLE, PASS, WATCH, INCOMPLETE, FAIL = range(len(STATUSES))

CHECKS = {
    "anchorage": "Anchorage",
    "crack": "Crack width",
    "flexure": "Flexure",
    "ductility": "Ductility",
    "restraint": "Restraint cracking",
    "corrosion": "Corrosion evidence",
}
CAUSES = ("as-built", "corrosion", "observed")

_STATUS = dict.fromkeys(STATUSES, ())
_CHECK = dict.fromkeys(CHECKS, ())
_CAUSE = dict.fromkeys(CAUSES, ())

RESULTS = Layout(
    "results",
    (
        STRUCTURE,
        MEMBER,
        choice("status", "Verdict", _STATUS, "The worst check, in the order fail, incomplete, watch, pass."),
        output(
            "utilisation", "Utilisation", help="Demand over capacity of the governing check, at most 999."
        ),
        choice("governing_check", "Governing check", _CHECK, "The check with the highest utilisation."),
        choice("cause", "Cause", _CAUSE, "Why the governing check fails. Blank if none fails."),
        output("mass_loss_pct", "Mass loss", "%", "The mean loss on the assessment date."),
        text(
            "corrosion_source",
            "Corrosion evidence",
            40,
            "The inspection column that gave the loss, `visual`, `repair` or `none`.",
        ),
        Quantity("corrosion_date", "Evidence date", Kind.DATE),
        output("corrosion_rate_mm_year", "Corrosion rate", "mm/year", "Of the bar's radius."),
        text("corrosion_rate_source", "Rate from", 20, "`current`, `trend`, `exposure` or `none`."),
        output("bond_sound_mpa", "Sound bond strength", "MPa"),
        output("bond_mpa", "Bond strength", "MPa"),
        output("bond_retention", "Bond retention"),
        output(
            "ld_bond_mm", "Length from bond", "mm", "Develops fy at the mean corroded bond, with no margin."
        ),
        output("ld_code_mm", "Code length", "mm", "For the sound bar."),
        output("ld_required_mm", "Required length", "mm"),
        output("ld_provided_mm", "Provided length", "mm"),
        output("steel_stress_mpa", "Service steel stress", "MPa"),
        output("crack_expected_mm", "Expected crack width", "mm", "Kim, Lee & Kim (2006)."),
        output("crack_code_mm", "Code crack width", "mm"),
        output("crack_measured_mm", "Measured crack width", "mm"),
        output("crack_limit_mm", "Crack width limit", "mm"),
        output("moment_resistance_knm", "Design resistance", "kN·m", "At the design axial force."),
        output("curvature_ductility", "Curvature ductility", help="Ultimate over yield curvature."),
        output("restraint_crack_mm", "Restraint crack width", "mm"),
        *(choice(f"{check}_status", label, _STATUS) for check, label in CHECKS.items()),
        *(
            output(f"{check}_utilisation", f"{CHECKS[check]} utilisation")
            for check in ("anchorage", "crack", "flexure", "restraint")
        ),
        Quantity(
            "flags",
            "Flags",
            Kind.TEXT,
            help="Each failing check, with its demand, capacity, clause and cause.",
        ),
        Quantity(
            "notes", "Notes", Kind.TEXT, help="Reasons for watch and incomplete, assumptions and range notes."
        ),
        text(
            "unchecked", "Not checked", 300, "What this kind of member needs, and the verdict does not cover."
        ),
        output(
            "capacity_retained",
            "Strength retained",
            help="Today's resistance over the as-built one: in bending or, if less, in axial force.",
        ),
        output("least_section_loss_pct", "Loss at the least section", "%", "Of the worst bar."),
        output("stirrup_loss_pct", "Stirrup loss", "%", "Measured, or from the main bars' penetration."),
        text("defects", "Open defects", 200, "The kinds recorded since the last repair, the worst first."),
    ),
    key=("structure", "member"),
)

FLAGS = Layout(
    "flags",
    (
        choice("check", "Check", _CHECK),
        text("clause", "Clause", 200),
        output("demand", "Demand"),
        output("capacity", "Capacity"),
        text("unit", "Unit", 10),
        output("utilisation", "Utilisation"),
        choice("cause", "Cause", _CAUSE),
        text("reason", "Reason", 300, "One sentence, with the numbers."),
    ),
)


@dataclass(frozen=True)
class Assessment:
    results: pd.DataFrame
    """The columns of RESULTS, in the order and with the index of the members."""
    flags: pd.DataFrame
    """The columns of FLAGS, indexed by the member's index."""
    warnings: list[Problem] = field(default_factory=list)
    """What the reader doubted or left out, where `assess` read the tables."""
