"""One survey, laid out and typed in the ways that people do, and saved in each format."""

import datetime

import pandas as pd
import pytest

from assessment.inputs.problems import without_advice
from assessment.messages import render
from assessment.tables.voices import PARAMETERS
from tests.support.workbooks import DAY, LATER, WRITERS, Shown, as_csv, formats

COLUMNS = ("structure", "member", "date", "cover_mm", "half_cell_mv")
HEAD = list(COLUMNS)
ROWS = [["A", "007", DAY, 38.1, -1250], ["A", "G2", DAY, 50.8, -210], ["B", "G2", LATER, 25.4, -355]]


def column(position, header, *cells):
    rows = zip([HEAD, *ROWS], [header, *cells], strict=True)
    return [[*row[:position], cell, *row[position + 1 :]] for row, cell in rows]


UNITS = ["", "", "", "(in)", "V"]
SAME = {
    "title, units and a second page": [
        ["Survey 2024"], [], [" STRUCTURE", "Member ID", "Inspection  date", "Cover", "Potential"], UNITS,
        ["A", "007", DAY, 1.5, -1.25], ["", " "], ["A", "G2", DAY, 2, -0.21],
        [" STRUCTURE", "Member ID", "Inspection  date", "Cover", "Potential"], UNITS,
        ["B", "G2", LATER, 1, -0.355],
    ],
    "Korean": [["구조물명", "부재", "점검일", "피복 두께(㎜)", "자연전위\n(mV)"], *ROWS],
    "a section for each structure": [
        ["Structure:", "A", "Inspector:", "", "Date:", DAY], ["member", *HEAD[3:]],
        ["007", 38.1, -1250], ["G2", 50.8, -210], ["G3"], [],
        ["Structure: B"], ["Date", LATER], ["member", *HEAD[3:]], ["G2", 25.4, -355],
    ],
    "merged names": [*column(0, "structure", "A", "", "B"), ["", "G9"]],
    "an id with a number format": column(1, "member", Shown(7, "000", "007"), "G2 ", "G2"),
    "serials": column(2, "date", 45365, 45365.5, "45387"),
    "written dates": column(2, "date", "2024.03.14", "14 Mar 2024", "2024년 4월 5일"),
    "more dates": column(2, "date", 20240314, "2024. 3. 14.", "April 5th, 2024"),
    "day first": column(2, "date", "14/03/2024", "14.3.2024", "05/04/2024"),
    "month first": column(2, "date", "3/14/2024", "03-14-2024 10:30 AM", "4/5/2024"),
    "units in cells": column(3, "cover", "3.81 cm", '2"', Shown(1, '0" in"', "1 in")),
    "decimal commas": column(3, "Cover [cm]", "3,81", "5,080", "2,54"),
    "thousands": column(4, "half_cell_mv", Shown(-1250, "#,##0", "-1 250"), "−210", "-355 mV"),
    "no signs": column(4, "Half-cell potential (-mV)", 1250, 210, 355),
}  # fmt: skip
REFUSED = {
    "--date-order": column(2, "date", "03/04/2024", "03/04/2024", "05/04/2024"),
    '--unit "Cover=UNIT"': column(3, "Cover", 38, 50, 25),
    '--column "Cover (mm)="': column(3, "Cover (mm)", 38, "#DIV/0!", 25),
    "negates": column(4, "Potential (-mV)", -1250, 210, 355),
    "one sign": column(4, "half_cell_mv", "-350~400", -210, -355),
    "no other column holds a reading": [[*HEAD[:3], "Riss (mm)"], ["A", "G1", DAY, 0.4]],
    "a chloride content": [[*HEAD, "Cl outer (kg/m3) 1st slice mm"], [*ROWS[0], 3.5]],
}


@formats
@pytest.mark.parametrize("form", SAME)
def test_each_form_reads_as_the_clean_file(values, saved, form):
    expected = [(*row[:2], pd.Timestamp(row[2]), *row[3:]) for row in ROWS]
    assert values(saved(SAME[form]), *COLUMNS) == expected


@formats
@pytest.mark.parametrize("cause", REFUSED)
def test_what_is_ambiguous_is_refused(read, saved, cause):
    (problem,) = read(saved(REFUSED[cause])).problems
    assert cause in problem.cause


@formats
def test_percentages_bounds_and_blanks(values, saved):
    cells = [Shown(0.035, "0.0%", "3.5%"), 3.5, "<0.1", "n/a", "-"]
    rows = [[*HEAD[:3], "Mass loss (%)"], *(["A", "G1", DAY, cell] for cell in cells)]
    assert values(saved(rows), "mass_loss_pct") == [3.5, 3.5, 0.1, None, None]


@pytest.mark.parametrize("saved", WRITERS[1:])
def test_dates_that_a_spreadsheet_half_converted(read, saved):
    # 05/04/2024 was opened month first.
    content = saved(column(2, "date", "14/03/2024", "14/03/2024", datetime.date(2024, 5, 4)))
    assert [(p.row, "swapped" in p.cause) for p in read(content).problems] == [(4, True)]
    assert read(content, date_order="dmy").problems == []


@pytest.mark.parametrize(("cells", "word"), [((-0.35, -0.2, 0), "volts"), ((350, 200, 90), "minus signs")])
def test_potentials_that_look_wrong_get_a_warning(read, cells, word):
    table = read(as_csv(column(4, "half_cell_mv", *cells)), electrode="cse")
    assert [word in warning.cause for warning in table.warnings] == [True]


@pytest.mark.parametrize("name", ["北京大桥", "长江二桥", "东莞高架桥", "混凝土裂缝"])
def test_chinese_does_not_pass_for_korean(read, values, name):
    content = f"structure,member,date\n{name},G1,2024-01-01".encode("gbk")
    assert "--encoding" in read(content).problems[0].cause
    assert values(content, "structure", encoding="gbk") == [name]


@pytest.mark.parametrize("name", ["한강교", "갈뫼교", "균열 및 박리", "꽃샘교"])
def test_korean_needs_no_option(read, name):
    found = read(f"structure,member,date\n{name},G1,2024-01-01".encode("cp949"))
    assert (found.problems, found.warnings, found.frame.structure[0]) == ([], [], name)


def test_advice_is_reworded_where_there_is_no_command_line(read):
    (problem,) = read(
        'structure,member,date,"Cover; mean"\nA,1,2024-01-01,4', columns={"Cover; mean": "cover"}
    ).problems
    assert 'or give units={"Cover; mean": "UNIT"} with' in render(problem.cause, PARAMETERS)
    assert without_advice(problem.cause) == "'4' has no unit; put one in the header, as in cover_mm"
