"""The table of one member's sections by their checks."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.formatting import utilisation_words
from assessment.member.results import CHECKS
from assessment.messages import Figure, Term, message, phrase

_ROLES = {
    "": phrase("span"),
    "span": phrase("span"),
    "support": phrase("support"),
    "lap": phrase("lap"),
    "anchorage": phrase("anchorage only"),
}


class SectionRow(NamedTuple):
    name: str
    place: str
    """Its role, and its position if it has one."""
    status: str
    checks: list[tuple[str, str]]
    """The status and the utilisation of each of the table's checks."""


class SectionTable(NamedTuple):
    checks: list[str]
    """The labels of the checks that are due at any section."""
    rows: list[SectionRow]


def _place(role: str, position: float) -> str:
    if np.isnan(position):
        return message("section.role", "{role}", role=Term(_ROLES[role]))
    at = Figure(float(position), "mm", spec=",.0f")
    return message("section.place", "{role} at {position}", role=Term(_ROLES[role]), position=at)


def section_table(sections: pd.DataFrame, results: pd.DataFrame) -> SectionTable:
    """`sections` are one member's rows from `expand_sections`, and `results` has a row for each."""
    due = [check for check in CHECKS if (results[f"{check}_status"] != "n/a").any()]
    rows = []
    for section, result in zip(sections.to_dict("records"), results.to_dict("records"), strict=True):
        found = ((result[f"{check}_status"], result.get(f"{check}_utilisation")) for check in due)
        checks = [(status, utilisation_words(ratio, status)) for status, ratio in found]
        place = _place(section["section_role"], section["section_position_mm"])
        rows.append(SectionRow(section["section_name"], place, result["status"], checks))
    return SectionTable([CHECKS[check] for check in due], rows)
