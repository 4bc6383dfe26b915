"""The one reader of users' tables, and the writers. The command line, the API and the pages all use it."""

from assessment.tables.options import ReadOptions
from assessment.tables.reading import check_frame, read_table
from assessment.tables.schedule_checks import check_readings
from assessment.tables.table import Column, Table
from assessment.tables.write.export import write_table
from assessment.tables.write.marked_copy import marked_copy
from assessment.tables.write.site_workbook import field_workbook

__all__ = [
    "Column",
    "ReadOptions",
    "Table",
    "check_frame",
    "check_readings",
    "field_workbook",
    "marked_copy",
    "read_table",
    "write_table",
]
