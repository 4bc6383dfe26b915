"""Joins the tables that a user gives into the engine's records, or refuses them with every problem."""

from collections.abc import Mapping
from functools import partial

import pandas as pd

from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import INHERITED
from assessment.member.records import Records
from assessment.messages import message
from assessment.tables import Table, check_frame
from assessment.tables.forces.sections import load_cases
from assessment.tables.lookalikes import lookalikes
from assessment.tables.options import NO_OPTIONS, ReadOptions
from assessment.tables.section_checks import check_placed_readings, check_sections
from assessment.tables.surveys.matching import match_members, unlisted_members


def inherit(members: pd.DataFrame, parent: pd.DataFrame | Mapping[str, object]) -> pd.DataFrame:
    """Fill the members' blanks from their structures (a frame with the same index) or from settings."""
    filled = {}
    for q in INHERITED:
        if q.name in parent:
            own = members[q.name]
            if (blank := q.blanks_in(own)).any() and not q.blanks_in(parent[q.name]).all():
                filled[q.name] = own.mask(blank, parent[q.name])
    return members.assign(**filled)


def _with_unlisted(schedule: pd.DataFrame, inspections: Table) -> pd.DataFrame:
    added = unlisted_members(inspections, schedule)
    if added.empty:
        return schedule
    cause = message(
        "members.added", "members that no schedule describes are added ({count:,})", count=len(added)
    )
    inspections.warnings.append(Problem(cause, inspections.file))
    for name in ("structure", "member"):
        inspections.warnings += lookalikes(inspections, name, schedule)
    return pd.concat([schedule, check_frame(added, MEMBERS).frame], ignore_index=True)


def _unread(members: Table, inspections: Table | None) -> list[Problem]:
    """The schedule's columns of readings that the inspections do not have too."""
    read = {(column.header, column.samples) for column in inspections.columns} if inspections else set()
    shared = {column.header for column in members.columns if (column.header, column.samples) in read}
    return [problem for problem in members.unread_readings if problem.column not in shared]


def gather(
    members: Table,
    inspections: Table | None = None,
    repairs: Table | None = None,
    structures: Table | None = None,
    settings: Mapping[str, object] | None = None,
    add_members: bool = False,
    sections: Table | None = None,
    forces: Table | None = None,
    options: ReadOptions = NO_OPTIONS,
) -> Records:
    """The tables may hold problems of their own, which are listed with those found here.

    The inspections and repairs take the schedule's own ids, and gain a warning where they do.
    """
    schedule = members.frame
    if inspections is not None:
        match_members(inspections, schedule)
        schedule = _with_unlisted(schedule, inspections) if add_members else schedule
    for table in (repairs, sections):
        if table is not None:
            match_members(table, schedule)
    if structures is not None and not structures.problems:
        parents = (
            structures.frame.set_index("structure").reindex(schedule["structure"]).set_axis(schedule.index)
        )
        schedule = inherit(schedule, parents.fillna({q.name: "" for q in INHERITED if not q.numeric}))
    schedule = inherit(schedule, settings or {})

    problems = [*(structures.problems if structures is not None else ()), *members.problems]
    problems += _unread(members, inspections)
    further = SECTIONS.empty() if sections is None else sections.frame
    placed = partial(check_placed_readings, sections=further)
    for table, check in ((sections, check_sections), (inspections, placed), (repairs, placed)):
        if table is not None:
            # Against a schedule that could not be read, every member would be unknown.
            crossed = check(table, schedule) if len(schedule) or not members.problems else []
            problems += sorted(
                [*table.problems, *crossed], key=lambda problem: (problem.sheet, problem.row or 0)
            )
    if forces is not None and problems:
        problems += forces.problems
    elif forces is not None:
        cases = load_cases(forces, schedule, further, options)
        problems, forces.warnings = cases.problems, cases.warnings
        further = pd.concat([further, cases.frame], ignore_index=True)
        further = further.drop_duplicates(list(SECTIONS.key), keep="last")
    if problems:
        raise InputError(problems)
    readings, mended = (None if table is None else table.frame for table in (inspections, repairs))
    return Records.by_name(schedule, readings, mended, further)
