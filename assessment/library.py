"""The whole assessment in one call."""

import datetime
import os
from dataclasses import replace
from typing import Any

from assessment.inputs.forces import FORCES
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.quantity import Layout
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import STRUCTURES
from assessment.member.gathering import gather
from assessment.member.results import Assessment
from assessment.member.verdict import assess_records
from assessment.messages import message
from assessment.tables import ReadOptions, Table, check_frame, read_table
from assessment.tables.options import NO_OPTIONS
from assessment.tables.schedule_or_survey import schedule_or_survey
from assessment.tables.voices import KEYWORDS


def _table(data: Any, layout: Layout, options: ReadOptions) -> Table:
    if isinstance(data, str | os.PathLike):
        return read_table(data, layout, options, strict=False)
    return check_frame(data, layout, name=layout.name, strict=False)


def assess(
    members: Any,
    inspections: Any = None,
    as_of: datetime.date | str | None = None,
    *,
    repairs: Any = None,
    structures: Any = None,
    bond_model: str = "",
    anchorage_basis: str = "",
    options: ReadOptions = NO_OPTIONS,
    add_members: bool = False,
    sections: Any = None,
    forces: Any = None,
) -> Assessment:
    """Assess members on a date, by default today.

    Each table is a path, a DataFrame, a mapping of columns or a list of records. Raises InputError with
    every problem in them, and returns the reader's warnings with the results. `options` apply to the paths.
    With `add_members`, or a survey as the only table, members that no schedule has are added, undescribed.
    `forces` are those of an analysis program, and need `strength`, `service` and `compression` in `options`.
    """
    settings = {"bond_model": bond_model, "anchorage_basis": anchorage_basis}
    for name, value in settings.items():
        if value and value not in MEMBERS[name].choices:
            cause = message(
                "setting.unknown",
                "{name} is one of {choices}, not {value}",
                name=name,
                choices=list(MEMBERS[name].choices),
                value=repr(value),
            )
            raise InputError([Problem(cause)])
    readings: Table | None
    if inspections is None:
        schedule, readings = schedule_or_survey(lambda layout: _table(members, layout, options))
    else:
        schedule, readings = _table(members, MEMBERS, options), _table(inspections, INSPECTIONS, options)
    mended, parents, further, analysed = (
        None if data is None else _table(data, layout, options)
        for data, layout in (
            (repairs, REPAIRS),
            (structures, STRUCTURES),
            (sections, SECTIONS),
            (forces, FORCES),
        )
    )
    adding = add_members or options.add_members or inspections is None
    try:
        records = gather(schedule, readings, mended, parents, settings, adding, further, analysed, options)
    except InputError as error:
        raise InputError(problem.worded(KEYWORDS) for problem in error.problems) from None
    tables = [
        table for table in (schedule, readings, mended, parents, further, analysed) if table is not None
    ]
    warnings = [warning for table in tables for warning in table.warnings]
    day = datetime.date.fromisoformat(as_of) if isinstance(as_of, str) else as_of
    return replace(assess_records(records, day or datetime.date.today()), warnings=warnings)
