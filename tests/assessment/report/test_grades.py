"""The expected grades are those of AASHTO's defect tables and of the Korean guideline's bridge table."""

import datetime

import pytest

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.member.records import Records
from assessment.report.grades import suggested_grades
from assessment.tables import check_frame

NAMES = {"structure": "A", "member": "G1"}


def graded(*rows, buildings=()):
    members = check_frame([NAMES | {"bar": "D22"}], MEMBERS).frame
    found = check_frame([NAMES | {"date": "2024-01-01"} | row for row in rows], INSPECTIONS).frame
    grades = suggested_grades(Records.by_name(members, found), datetime.date(2025, 1, 1), buildings)
    return "".join(
        f"{row.condition_state}{row.condition_state_at_worst}{row.korean_grade}{row.korean_grade_at_worst}"
        for row in grades.itertuples()
    )


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ({"defect": "none"}, "11aa"),
        ({"crack_width_mm": 0.09}, "11aa"),
        ({"crack_width_mm": 0.29}, "11bb"),
        ({"crack_width_mm": 0.3}, "22cc"),
        ({"crack_width_mm": 1.27}, "22ee"),
        ({"crack_width_mm": 1.3}, "33ee"),
        ({"defect": "crack"}, "23be"),
        ({"defect": "spall", "defect_depth_mm": 20, "defect_length_mm": 100}, "22bd"),
        ({"defect": "spall", "defect_depth_mm": 30}, "33bd"),
        ({"defect": "spall"}, "23bd"),
        ({"defect": "exposed-bar"}, "23cd"),
        ({"defect": "exposed-bar", "residual_diameter_mm": 20}, "33cd"),
        ({"defect": "broken-bar"}, "44ee"),
        ({"defect": "spall", "repaired": "yes"}, "11aa"),
        ({"defect": "spall", "component": "surfacing"}, ""),
        ({"cover_mm": 40}, ""),
    ],
)
def test_one_finding(row, expected):
    assert graded(row) == expected


def test_a_buildings_cracks_are_graded_more_strictly():
    assert graded({"crack_width_mm": 0.3}, buildings={"A"}) == "22dd"


def test_rows_of_one_survey_line_share_its_area():
    # Two patches of 0.05 m² are each 252 mm across.
    line = {"defect_length_mm": 100, "defect_count": 2}
    spall = line | {"defect": "spall", "defect_depth_mm": 10}
    assert graded(spall, line | {"defect": "efflorescence", "defect_area_m2": 0.1}) == "33bd"
