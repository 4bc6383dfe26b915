"""Reads one row of inspections, or a survey with no date."""

import io

from assessment.inputs.inspections import INSPECTIONS
from assessment.tables import ReadOptions, check_frame, read_table

VISIT = {"structure": "A", "member": "B1", "date": "2026-03-14"}
DATED = {"date": "2026-03-14"}


def rows(**cells):
    return check_frame([VISIT | cells], INSPECTIONS)


def survey(text, **options):
    options = ReadOptions(values=DATED, **options)
    return read_table(io.BytesIO(text.encode()), INSPECTIONS, options, name="survey.csv")
