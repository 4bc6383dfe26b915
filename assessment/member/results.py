"""What an assessment gives: one row of results for each member, and one flag for each failing check."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from assessment.inputs.common import MEMBER, STRUCTURE
from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Kind, Layout, Quantity, choice, output, text
from assessment.member.checks.catalogue import ALL_CHECKS, FAILABLE
from assessment.member.status import STATUSES

CHECKS = {check.name: check.label for check in ALL_CHECKS}
CAUSES = ("as-built", "corrosion", "observed")

_STATUS = dict.fromkeys(STATUSES, ())
_CHECK = dict.fromkeys(CHECKS, ())
_CAUSE = dict.fromkeys(CAUSES, ())

STATUS_COLUMNS = tuple(choice(f"{check}_status", label, _STATUS) for check, label in CHECKS.items())
UTILISATION_COLUMNS = tuple(
    output(f"{check}_utilisation", f"{CHECKS[check]} utilisation") for check in FAILABLE
)

_RELEASED_ORDER = """
    structure member status utilisation governing_check cause mass_loss_pct corrosion_source corrosion_date
    corrosion_rate_mm_year corrosion_rate_source bond_sound_mpa bond_mpa bond_retention ld_bond_mm ld_code_mm
    ld_required_mm ld_provided_mm steel_stress_mpa crack_expected_mm crack_code_mm crack_measured_mm
    crack_limit_mm moment_resistance_knm curvature_ductility restraint_crack_mm anchorage_status crack_status
    flexure_status ductility_status restraint_status corrosion_status anchorage_utilisation crack_utilisation
    flexure_utilisation restraint_utilisation flags notes
""".split()  # noqa: SIM905


def _released_first(*quantities: Quantity) -> tuple[Quantity, ...]:
    """Keeps the columns of release 0.3.0 in their places, for scripts that read them by position."""
    places = {name: place for place, name in enumerate(_RELEASED_ORDER)}
    return tuple(sorted(quantities, key=lambda quantity: places.get(quantity.name, len(places))))


RESULTS = Layout(
    "results",
    _released_first(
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
        *(quantity for check in ALL_CHECKS for quantity in check.outputs),
        *STATUS_COLUMNS,
        *UTILISATION_COLUMNS,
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
        text("defects", "Open defects", 200, "The kinds recorded since the last repair, the worst first."),
        text("governing_section", "Governing section", 100, "Where the governing check is at its worst."),
        output(
            "rating_factor",
            "Rating factor",
            help="The least factor on the design live load, where the dead and live effects are given apart. "
            "Blank if it would clear damage that has not been measured.",
        ),
    ),
    key=("structure", "member"),
)

MESSAGES = Quantity("messages", "Messages", Kind.TEXT)
"""It is stored beside a result, and is not one of its public columns."""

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
        text("reason", "Reason", 300, "With the numbers, and why a resistance has fallen."),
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
    messages: pd.Series | None = None
    """Each member's flags and notes as data, in the JSON that `assessment.member.remarks` reads."""

    @property
    def explained(self) -> pd.DataFrame:
        """Gives the results with their messages as one more column."""
        return self.results.assign(**{MESSAGES.name: "" if self.messages is None else self.messages})

    @classmethod
    def joined(cls, parts: Sequence["Assessment"]) -> "Assessment":
        if len(parts) == 1:
            return parts[0]
        results, flags = (pd.concat(getattr(part, name) for part in parts) for name in ("results", "flags"))
        return cls(results, flags, messages=pd.concat(part.explained[MESSAGES.name] for part in parts))
