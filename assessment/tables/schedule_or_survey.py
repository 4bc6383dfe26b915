"""Tells a survey that is given with no schedule from a schedule."""

from collections.abc import Callable

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Layout
from assessment.tables.columns.unknown import READINGS
from assessment.tables.reading import check_frame
from assessment.tables.table import Table

_OF_A_DESIGN = {"bar", "bar_count", "height_mm", "fck_mpa", "fy_mpa"}
_OF_A_SURVEY = {"defect", *READINGS} - {"cover_mm"}


def schedule_or_survey(read: Callable[[Layout], Table]) -> tuple[Table, Table | None]:
    """The members and the inspections of the only table that is given. A survey's schedule is empty."""
    schedule = read(MEMBERS)
    if not _OF_A_DESIGN & set(schedule.present):
        survey = read(INSPECTIONS)
        if _OF_A_SURVEY & set(survey.present):
            return check_frame([], MEMBERS), survey
    return schedule, None
