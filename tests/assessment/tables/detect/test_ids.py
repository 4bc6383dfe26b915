"""Ids that could go to the wrong member, and rows that are no records."""

import io

import pytest
import xlsxwriter
import xlwt
from openpyxl.styles import Font

from assessment.inputs.members import MEMBERS
from assessment.inputs.structures import STRUCTURES
from assessment.tables.formats.looks import look_of
from tests.support.workbooks import archive, saved, workbook

HEADERS = ["structure", "member", "date", "mass_loss_pct"]
ROWS = [HEADERS, *(["A", member, "2024-03-14", 1.25] for member in (1.1, 1.1, 2))]


def xlsx():
    """As in each format, row 3 shows its id as 1.10 and is hidden, and row 4 is struck through."""
    book = workbook(One=ROWS)
    sheet = book["One"]
    sheet["B3"].number_format, sheet["D3"].number_format = "0.00", "0"
    sheet.row_dimensions[3].hidden = True
    sheet["D4"].font = sheet["F2"].font = Font(strike=True)
    return saved(book)


def xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("One")
    styles = {(2, 1): xlwt.easyxf(num_format_str="0.00"), (3, 3): xlwt.easyxf("font: struck_out on")}
    for r, row in enumerate(ROWS):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell, styles.get((r, c), xlwt.easyxf()))
    sheet.row(2).hidden = True
    return saved(book)


def ods():
    xml = '<style:style style:name="s"><style:text-properties style:text-line-through-style="solid"/>'
    xml += '</style:style><table:table table:name="One">'
    for r, row in enumerate(ROWS):
        xml += '<table:table-row table:visibility="collapse">' if r == 2 else "<table:table-row>"
        for c, cell in enumerate(row):
            kind = "string" if isinstance(cell, str) else "float"
            style = ' table:style-name="s"' * ((r, c) == (3, 3))
            xml += f'<table:table-cell office:value-type="{kind}" office:value="{cell}"{style}>'
            xml += f"<text:p>{'1,10' if (r, c) == (2, 1) else cell}</text:p></table:table-cell>"
        xml += "</table:table-row>"
    return archive({"content.xml": f"<a>{xml}</table:table></a>"})


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_an_id_is_read_as_shown_and_a_reading_in_full(values, make):
    assert values(make(), "member", "mass_loss_pct") == [("1.1", 1.25), ("1.10", 1.25), ("2", 1.25)]


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_hidden_and_struck_rows_draw_a_warning(read, make):
    found = [(warning.row, warning.cause.partition(",")[0]) for warning in read(make()).warnings]
    assert found == [(3, "hidden"), (4, "struck through")]


def test_a_run_of_text_that_is_struck_through(read):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for r, row in enumerate(ROWS):
            sheet.write_row(r, 0, row)
        sheet.write_rich_string("B3", book.add_format({"font_strikeout": True}), "G1", " G2")
    assert [(w.row, "struck" in w.cause) for w in read(file.getvalue()).warnings] == [(3, True)]


@pytest.mark.parametrize(
    ("value", "number_format", "look"),
    [
        (2, "0.0", "2.0"), (1.1, "00.00", "01.10"), (12.1, '"B"0.00', "B12.10"), (102, r"0\-00", "1-02"),
        (1234, "#,##0", "1,234"), (1.1, "0.0#", "1.1"), (0.5, "0.00_);(0.00)", "0.50"), (1.1, "General", ""),
    ],
)  # fmt: skip
def test_number_formats(value, number_format, look):
    assert look_of(value, number_format) == look


def test_an_id_that_is_merged_or_stated_above(values):
    book = workbook(One=[["Structure:", 3.1], HEADERS[1:], [1.1, "2024-03-14", 1], [None, "2024-03-14", 2]])
    book["One"]["B1"].number_format = book["One"]["A3"].number_format = "0.00"
    book["One"].merge_cells("A3:A4")
    assert values(saved(book), "structure", "member") == [("3.10", "1.10")] * 2


def test_the_second_part_of_an_id_is_read_as_shown(values):
    book = workbook(One=[["교량명", "부재명", "부재위치", "date"], ["A", "거더", 1.1, "2024-03-14"]])
    book["One"]["C2"].number_format = "0.00"
    assert values(saved(book), "member") == ["거더 1.10"]


@pytest.mark.parametrize(
    "label",
    ["Total", "Grand total: 2", "SUB-TOTAL", "Level 2 Total", "Average", "소계", "합 계", "계", "Summe"],
)
def test_a_row_of_totals_is_no_member(read, label):
    found = read(f"Structure: Depot,\nmember,bar_count\nB1,4\n{label},9\nSumner 1,5\n계단1,2", MEMBERS)
    assert found.frame.member.tolist() == ["B1", "Sumner 1", "계단1"]
    assert [(warning.row, "totals" in warning.cause) for warning in found.warnings] == [(4, True)]


def test_totals_that_describe_a_member_are_refused(read):
    assert [p.row for p in read("structure,member,bar\nA,1,D22\nA,Total,D22", MEMBERS).problems] == [3]


def test_totals_among_structures(values):
    text = "structure,name\nTotal Refinery,Tank\nTotal,1"
    assert values(text, "structure", layout=STRUCTURES) == ["Total Refinery"]


def test_ids_that_differ_in_case_or_spacing(read):
    found = read("structure,member\nA,G1\nA,g 1\nB,g1\nb,G2\nA,1.1\nA,11", MEMBERS)
    assert [(warning.row, warning.column) for warning in found.warnings] == [(3, "member"), (5, "structure")]
    assert "'G1' in row 2" in found.warnings[0].cause
    assert len(found) == 6


@pytest.mark.parametrize(
    ("older", "grade", "cause"),
    [("505", "Poor", "latest"), ("1299", "Poor", "latest"), ("524", "Good", "different")],
)
def test_the_later_edition_of_a_register_record_stands(read, older, grade, cause):
    head = "STATE_CODE_001,STRUCTURE_NUMBER_008,LAT_016,LONG_017,YEAR_027,DECK_058,DATE_OF_INSPECT_090"
    bridge = "39,9900001,38500000,083400000,1983"
    found = read(f"{head}\n{bridge},4,524\n{bridge},8,{older}", STRUCTURES)
    assert found.frame.condition_grade.tolist() == [grade]
    assert [cause in warning.cause for warning in found.warnings] == [True]


def test_korean_editions_are_compared_as_dates(values):
    head = "교량명,교량시작점위도,교량시작점경도,최종안전점검결과,데이터기준일자"
    text = f"{head}\n가교,35.1,127.1,D,2024.10.1\n가교,35.1,127.1,B,2024.9.1"
    assert values(text, "condition_grade", layout=STRUCTURES) == ["D"]
