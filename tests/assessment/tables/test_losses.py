"""Files whose readings could be lost or misread with no refusal."""

import datetime
import io

import openpyxl
import pandas as pd
import pytest
import xlwt

from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.tables import write_table
from tests.support.workbooks import archive, saved, workbook

HEAD, ROW = "structure,member,date,", "A,G1,2024-03-14,"
IDS, VISIT = HEAD.split(",")[:3], ROW.split(",")[:3]
FIRST = [[*IDS, "mass_loss_pct"], [*VISIT, 20]]


@pytest.mark.parametrize(
    ("text", "row"),
    [
        (f"{ROW}25\n{HEAD}mass_loss_pct\nZ,G1,2024-03-14,1", 1),
        (f"{HEAD}mass_loss_pct\n{ROW}25\n\n{HEAD}cover_mm,crack_width_mm\n{ROW}40,0.1", 2),
        (f"member,mass_loss_pct\nG1,25\n\n{HEAD}cover_mm\n{ROW}40", 2),
    ],
)
def test_data_above_the_headers_is_no_title(read, text, row):
    assert [(p.row, "looks like data" in p.cause) for p in read(text).problems] == [(row, True)]


def test_a_title_may_hold_numbers_and_dates(read):
    found = read(f"Printed,by Kim,2024-04-01\nJob:,7,Sheet:,2\nJob,7,Sheet,2\n{HEAD}cover_mm\n{ROW}40")
    assert (found.problems, [warning.row for warning in found.warnings]) == ([], [3])


@pytest.mark.parametrize(
    ("rows", "cause"),
    [([["Bridge B"], ["member", "mass_loss_pct"], ["G1", 30]], "no column"), ([[*VISIT, 30]], "no headers")],
)
def test_a_sheet_of_readings_is_not_skipped(read, rows, cause):
    problem = read(saved(workbook(One=FIRST, Two=rows))).problems[0]
    assert (problem.sheet, cause in problem.cause) == ("Two", True)


def test_readings_beside_columns_of_the_schedule(values):
    book = workbook(
        One=FIRST,
        Members=[[*IDS, "width_mm", "mass_loss_pct"], [*VISIT, 400, 30]],
        Covers=[[*IDS, "Type", "Bar", "cover_mm"], [*VISIT, "beam", "D22", 10]],
    )
    assert values(saved(book), "mass_loss_pct", "cover_mm") == [(20, None), (30, None), (None, 10)]


def test_a_schedules_cover_is_no_reading(values):
    book = workbook(One=FIRST, Design=[["Structure: A"], ["member", "width_mm", "cover_mm"], ["G1", 400, 50]])
    assert values(saved(book), "cover_mm", values={"date": "2024-03-14"}) == [None]


@pytest.mark.parametrize("name", ["Repairs", "Repair log 2025", "보수이력"])
def test_repairs_and_readings_do_not_pass_for_each_other(values, name):
    content = saved(workbook(One=FIRST, **{name: [FIRST[0], ["A", "G1", "2025-01-01", 0]]}))
    assert values(content, "mass_loss_pct") == [20]
    assert values(content, "mass_loss_pct", layout=REPAIRS) == [0]


def test_hidden_rows_and_columns_are_read(values):
    book = workbook(One=[*FIRST, [*VISIT, 30]])
    book["One"].row_dimensions[3].hidden = book["One"].column_dimensions["D"].hidden = True
    assert values(saved(book), "mass_loss_pct") == [20, 30]


@pytest.mark.parametrize(
    ("header", "name", "layout"),
    [
        ("Crack width at midspan (mm)", "crack_width_mm", INSPECTIONS),
        ("Cover at soffit (mm)", "cover_mm", INSPECTIONS),
        ("Corrosion rate at soffit (µA/cm²)", "corrosion_current_ua_cm2", INSPECTIONS),
        ("주철근 단면 손실(%)", "mass_loss_pct", INSPECTIONS),
        ("Ultimate moment (kNm)", "design_moment_knm", MEMBERS),
    ],
)
def test_an_unknown_header_that_suggests_a_quantity(read, values, header, name, layout):
    head, row = (HEAD, ROW) if layout is INSPECTIONS else ("structure,member,", "A,G1,")
    text = f"{head}cover_mm,{header}\n{row}40,2"
    [problem] = read(text, layout).problems
    assert f'--column "{header}={name}"' in problem.cause
    assert values(text, "cover_mm", layout=layout, columns={header: ""}) == [40]


@pytest.mark.parametrize(
    "header", ["Design cover (mm)", "Crack length (m)", "Corrosion grade", "Humidity (%)"]
)
def test_other_unknown_headers_only_warn(read, header):
    found = read(f"{HEAD}crack_width_mm,{header}\n{ROW}0.2,2")
    assert (found.problems, [warning.column for warning in found.warnings]) == ([], [header])


def test_a_second_column_under_one_header(read, values):
    text = f"{HEAD}Crack width (mm),\n{ROW}0.1,0.6"
    assert '--column "(column E)="' in read(text).problems[0].cause
    assert values(text, "crack_width_mm", columns={"(column E)": ""}) == [0.1]


def test_a_spacing_beside_the_stirrups(read, values):
    text = "structure,member,Stirrup,Spacing (cm)\nA,1,D10,20"
    assert "stirrup_spacing_mm" in read(text, MEMBERS).problems[0].cause
    columns = {"Spacing (cm)": "stirrup_spacing_mm"}
    assert values(text, "stirrup_spacing_mm", layout=MEMBERS, columns=columns) == [200]


@pytest.mark.parametrize(("bar", "cover"), [("Bar #", "cover_mm"), ("Bar size", "cover_in")])
def test_a_bare_bar_number_in_an_american_schedule(read, values, bar, cover):
    text = f"structure,member,{bar},{cover}\nA,1,8,2\nA,2,#9,2"
    assert f'--unit "{bar}=#"' in read(text, MEMBERS).problems[0].cause
    assert values(text, "bar", layout=MEMBERS, units={bar: "#"}) == ["#8", "#9"]
    assert values(text, "bar", layout=MEMBERS, units={bar: "mm"}) == ["8", "#9"]
    assert values(text.replace(bar, "Bar (mm)"), "bar", layout=MEMBERS) == ["8", "#9"]


def test_more_ways_to_write_a_unit(values):
    text = "structure,member,Cover in cm,Width (in m),Mu (k-ft)\nA,1,4,0.4,100"
    [row] = values(text, "cover_mm", "width_mm", "design_moment_knm", layout=MEMBERS)
    assert row == pytest.approx((40, 400, 100 * 4.4482216 * 0.3048))


def test_a_fraction_of_a_unit_is_not_that_unit(read):
    found = read(f"{HEAD}Deckung (1/10 mm)\n{ROW}250", columns={"Deckung (1/10 mm)": "cover_mm"})
    assert "has no unit" in found.problems[0].cause


@pytest.mark.parametrize("cell", ["0.3mm↑", "0.3 mm+", "0.3 mm <", "0.3 mm-"])
def test_a_sign_after_the_unit_is_not_dropped(read, cell):
    assert [problem.row for problem in read(f"{HEAD}crack_width_mm\n{ROW}{cell}").problems] == [2]


def test_a_section_under_another_label(values):
    text = "Structure: A\nmember,cover_mm\nG1,40\nBridge: B\nDate: 2024-05-05\nBridge,20"
    assert values(text, "structure", "member", "date", values={"date": "2024-01-01"}) == [
        ("A", "G1", pd.Timestamp("2024-01-01")), ("B", "Bridge", pd.Timestamp("2024-05-05")),
    ]  # fmt: skip


def test_two_dates_above_the_table(read, values):
    text = "Structure: A\nDate: 2020-01-01\nApproved,Date: 2024-01-01\nmember,cover_mm\nG1,40"
    assert '--value "date=' in read(text).problems[0].cause
    assert values(text, "date", values={"date": "2020-01-01"}) == [pd.Timestamp("2020-01-01")]


def test_a_label_is_not_the_name_of_a_structure(read):
    found = read("Structure,Inspector\nA,Kim\nmember,bar,cover_mm\n1,D22,40", MEMBERS)
    assert "no column structure" in found.problems[0].cause


def test_a_statement_that_is_not_applied_is_warned_about(read):
    [warning] = read("Coating: epoxy\nstructure,member,bar\nA,1,D22", MEMBERS).warnings
    assert (warning.row, '--value "coating=' in warning.cause) == (1, True)


def test_other_cells_merged_beside_the_structure(read, values):
    text = f"{HEAD}cover_mm\n{ROW}40\n,G2,,30\nB,G1,2024-03-15,20\n,G2,,10"
    assert [date.day for date in values(text, "date")] == [14, 14, 15, 15]
    assert [p.row for p in read(text.replace(",G2,,30", ",G2,2024-03-16,30")).problems] == [5]
    found = read("structure,member,top_bar\nA,1,yes\n,2,\n,3,", MEMBERS)
    assert [warning.column for warning in found.warnings] == ["structure", "top_bar"]


def test_a_ditto_mark_is_no_structure(read):
    assert "ditto" in read("structure,member\nA,1\n〃,2", MEMBERS).problems[0].cause


def test_an_id_written_as_a_formula(values):
    assert values('structure,member\nA,="007"\nA,"=""008"""', "member", layout=MEMBERS) == ["007", "008"]
    write_table(pd.DataFrame({"structure": ["A"], "member": ['="007"']}), file := io.BytesIO(), "csv")
    assert values(file.getvalue(), "member", layout=MEMBERS) == ['="007"']


def test_a_title_in_brackets_is_no_json(values):
    assert values(f"[2026년 정기점검]\n{HEAD}cover_mm\n{ROW}40", "cover_mm") == [40]


def test_a_bare_serial_where_days_count_from_1904(read):
    rows = [IDS, ["A", "G1", (datetime.date(2024, 3, 14) - datetime.date(1904, 1, 1)).days]]
    new, old = workbook(One=rows), xlwt.Workbook()
    new.epoch, old.dates_1904, sheet = openpyxl.utils.datetime.CALENDAR_MAC_1904, True, old.add_sheet("One")
    xml = '<table:null-date table:date-value="1904-01-01"/><table:table table:name="One">'
    for r, row in enumerate(rows):
        xml += "<table:table-row>"
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
            kind = "string" if isinstance(cell, str) else "float"
            xml += f'<table:table-cell office:value-type="{kind}" office:value="{cell}">'
            xml += f"<text:p>{cell}</text:p></table:table-cell>"
        xml += "</table:table-row>"
    for content in (saved(new), saved(old), archive({"content.xml": f"<a>{xml}</table:table></a>"})):
        assert ["1904" in problem.cause for problem in read(content).problems] == [True]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Děčín", "cp1250"), ("Łazienkowski", "cp1250"), ("Győr", "cp1250"), ("Brücke", "mac_roman")],
)
def test_other_code_pages_do_not_pass_for_western(read, values, name, encoding):
    content = f"{HEAD}cover_mm\n{name},1,2024-01-01,4".encode(encoding)
    assert [f"--encoding {encoding}" in warning.cause for warning in read(content).warnings] == [True]
    assert values(content, "structure", encoding=encoding) == [name]


def test_western_text_that_reads_alike_needs_no_warning(read):
    content = f"{HEAD}notes\nSüdbrücke Cézanne,1,2024-01-01,Ø20 at 5 °C; 2 kg/m³; 1½ in; 3 µA/cm²"
    assert read(content.encode("cp1252")).warnings == []


def test_a_cell_that_lost_its_percent_format(read):
    book = workbook(One=[FIRST[0], [*VISIT, 0.03], [*VISIT, 0.12]])
    book["One"]["D2"].number_format = "0%"
    found = read(saved(book))
    assert found.frame.mass_loss_pct.tolist() == [3, 0.12]
    assert [(warning.row, "12%" in warning.cause) for warning in found.warnings] == [(3, True)]


def test_a_row_with_a_reading_is_no_statement(read):
    found = read("Structure: A\nDate: 2024-03-14\nItem,cover_mm\nMember: G1,40")
    assert "no column member" in found.problems[0].cause


def test_a_signature_dates_no_reading(read):
    [problem] = read("structure,member,cover_mm\nA,G1,40\nDate: 2024-04-01").problems
    assert '--value "date=' in problem.cause


def test_defects_in_a_schedule_are_not_left_out(read):
    text = "structure,member,width_mm,Defect\nA,G1,400,exposed rebar\n"
    assert [problem.column for problem in read(text, MEMBERS).problems] == ["Defect"]
    assert read(text, MEMBERS, columns={"Defect": ""}).problems == []


def test_defects_on_the_sheet_of_members_are_read(values):
    book = workbook(One=FIRST, Members=[[*IDS, "width_mm", "defect"], [*VISIT, 400, "spall"]])
    assert values(saved(book), "defect") == ["", "spall"]


def test_a_range_of_stirrup_loss_is_taken_at_its_worse_end(values):
    assert values(f"{HEAD}Stirrup loss (%)\n{ROW}10~20", "stirrup_loss_pct") == [20]


def test_a_bound_turns_with_the_sign_of_its_header(read, values):
    head = f"{HEAD}Half-cell (-mV)\n{ROW}"
    assert values(f"{head}<350", "half_cell_mv") == [-350]
    assert "safe side" in read(f"{head}>350").problems[0].cause
