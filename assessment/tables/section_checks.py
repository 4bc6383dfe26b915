"""Checks sections against their members, and readings and repairs against the sections that they name."""

import numpy as np
import pandas as pd

from assessment.inputs.inheritance import as_members
from assessment.inputs.inspections import REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import Problem
from assessment.inputs.sections import IN_SCHEDULE, OWN_SECTION, SECTIONS
from assessment.messages import message
from assessment.tables.schedule_checks import check_readings, member_positions, unknown_members
from assessment.tables.table import Table
from assessment.units import Array, Mask

_KEY = list(MEMBERS.key)
_IN_SECTIONS = {own: name for name, own in IN_SCHEDULE.items()}


def _own_names(members: pd.DataFrame) -> pd.Series:
    return members["section_name"].fillna("").replace("", OWN_SECTION)


def section_faults(sections: pd.DataFrame, parents: pd.DataFrame) -> list[tuple[int, str, str]]:
    """Gives the position, column and cause of each fault that shows once the sections have inherited."""
    rows = MEMBERS.with_implied(as_members(sections, parents))
    faults: list[tuple[int, str, str]] = []
    for rule in MEMBERS.rules:
        with np.errstate(all="ignore"):
            broken = np.flatnonzero(np.asarray(rule.broken(rows), bool))
        column = _IN_SECTIONS.get(rule.column, rule.column)
        faults += [(row, column, rule.cause_for(rows.iloc[row], MEMBERS)) for row in broken.tolist()]
    names = rows["section_name"].to_numpy()
    for row in np.flatnonzero(names == _own_names(parents).to_numpy()).tolist():
        taken = message(
            "section.name_taken", "{name} is the name of the member's own row", name=repr(names[row])
        )
        faults.append((row, "section", taken))
    return faults


def unfit(section: str, cause: str) -> str:
    """Says that a change to a member does not suit a section that inherits from it."""
    return message(
        "section.unfit",
        "its section {section} would be impossible: {cause}",
        section=repr(section),
        cause=cause,
    )


def check_sections(table: Table, members: pd.DataFrame) -> list[Problem]:
    """`members` are whole rows of the schedule."""
    members = members.drop_duplicates(_KEY)
    found = member_positions(table.frame, members)
    problems, known = unknown_members(table, members, found), np.flatnonzero(found >= 0)
    causes: dict[str, dict[int, str]] = {}
    for row, column, cause in section_faults(table.frame.iloc[known], members.iloc[found[known]]):
        causes.setdefault(column, {}).setdefault(int(known[row]), cause)
    for column, by_row in causes.items():
        problems += table.problem(np.isin(np.arange(len(table)), list(by_row)), column, by_row.__getitem__)
    return problems


def check_placed_readings(
    table: Table,
    members: pd.DataFrame,
    sections: pd.DataFrame | None,
    found: Array | None = None,
    among: Mask | None = None,
    any_label: bool = False,
) -> list[Problem]:
    """Checks each reading or repair against the section that it names, or else against its member.

    On a member with no further sections, a reading's `section` is only a label. A repair's cannot be,
    since the repair would then clear the readings of the whole member. `found` is the rows'
    `member_positions`, if they are at hand. Rows that are not `among` those given are held against nothing.
    """
    frame, rows, problems = table.frame, members, []
    if found is None:
        rows = members = members.drop_duplicates(_KEY)
        found = member_positions(frame, members)
    placed = (frame["section"] != "").to_numpy() & (found >= 0) & (True if among is None else among)
    if placed.any():
        rows, owner = _every_section(members, SECTIONS.empty() if sections is None else sections)
        places = pd.MultiIndex.from_arrays([owner, rows["section_name"]])
        place = places.get_indexer(pd.MultiIndex.from_arrays([found, frame["section"]]))
        strict = np.isin(found, owner[len(members) :]) | (table.layout.name == REPAIRS.name)
        member, found = found, np.where(place >= 0, place, found)
        problems = table.problem(
            placed & (place < 0) & strict & (not any_label),
            "section",
            lambda row: message(
                "reading.unknown_section",
                "unknown section {section} of {member}, which has {names}; a blank means all of them",
                section=repr(frame["section"].iloc[row]),
                member=repr(frame["member"].iloc[row]),
                names=[repr(name) for name in rows["section_name"][owner == member[row]]],
            ),
        )
    if among is not None:
        rows, found = (
            rows.reset_index(drop=True).reindex(range(len(rows) + 1)),
            np.where(among, found, len(rows)),
        )
    return check_readings(table, rows, found) + problems


def _every_section(members: pd.DataFrame, sections: pd.DataFrame) -> tuple[pd.DataFrame, Array]:
    """Gives the members' own rows and then their further sections, with the position of each one's member."""
    members, sections = MEMBERS.completed(members), sections.drop_duplicates(list(SECTIONS.key))
    own, owner = _own_names(members).to_numpy(), member_positions(sections, members)
    kept = (owner >= 0) & (sections["section"].to_numpy() != own[owner])
    further = as_members(sections[kept], members.iloc[owner[kept]])
    rows = pd.concat([members.assign(section_name=own), further], ignore_index=True)
    return rows, np.append(np.arange(len(members)), owner[kept])
