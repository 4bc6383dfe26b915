import datetime
import io
import re
import zipfile

import pandas as pd
import pytest
import xlsxwriter
import xlwt

from assessment.inputs.members import MEMBERS
from tests.support.workbooks import archive, saved, workbook

DAY = datetime.datetime(2020, 3, 14)
HEADERS = ["structure", "member", "date", "mass_loss_pct"]


def xlsx(last=2):
    book = workbook(Survey=[[], HEADERS, ["A", 7, DAY, 0.0035], [None, 101, DAY, last]])
    sheet = book["Survey"]
    sheet["B3"].number_format, sheet["D3"].number_format = "000", "0.00%"
    sheet["XFD1048576"].number_format = "0%"
    sheet.merge_cells("A3:A4")
    return saved(book)


def xls(last=2):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Survey")
    for column, header in enumerate(HEADERS):
        sheet.write(1, column, header)
    sheet.write_merge(2, 3, 0, 0, "A")
    cells = [
        (2, 1, 7, "000"),
        (2, 3, 0.0035, "0.00%"),
        (3, 1, 101, "0"),
        (2, 2, DAY, "d/m/yy"),
        (3, 2, DAY, "d/m/yy"),
    ]
    for row, column, value, form in cells:
        sheet.write(row, column, value, xlwt.easyxf(num_format_str=form))
    (sheet.row(3).set_cell_number if last == 2 else sheet.row(3).set_cell_error)(3, last)
    return saved(book)


def ods(last=2, repeat=1):
    def cell(text, kind="string", more=""):
        return (
            f'<table:table-cell office:value-type="{kind}" {more}><text:p>{text}</text:p></table:table-cell>'
        )

    day = cell("14/03/20", "date", 'office:date-value="2020-03-14"')
    final = cell(2, "float", 'office:value="2"') if last == 2 else cell(last, more='table:formula="of:=1/0"')
    rows = [
        ('<table:table-cell table:number-columns-repeated="16384"/>', 1),
        ("".join(map(cell, HEADERS)), 1),
        (
            cell("A", more='table:number-rows-spanned="2"') + cell("007", "float", 'office:value="7"')
            + day + cell("0.4%", "percentage", 'office:value="0.0035"'), 1,
        ),
        ("<table:covered-table-cell/>" + cell(101, "float", 'office:value="101"') + day + final, repeat),
        ("<table:table-cell/>", 1_048_000),
    ]  # fmt: skip
    xml = "".join(f'<table:table-row table:number-rows-repeated="{n}">{r}</table:table-row>' for r, n in rows)
    return archive({"content.xml": f'<table:table table:name="Survey">{xml}</table:table>'})


def edited(data, pattern, replacement):
    with zipfile.ZipFile(io.BytesIO(data)) as packed:
        parts = {name: packed.read(name) for name in packed.namelist()}
    path = "xl/worksheets/sheet1.xml"
    return archive(parts | {path: re.sub(pattern, replacement, parts[path])})


def reordered(last=2):
    return edited(xlsx(last), rb'<c (r="\w+")([^>/]*)', rb"<c\2 \1")


@pytest.mark.parametrize("make", [xlsx, xls, ods, reordered])
def test_cells_mean_what_they_show(read, values, make):
    assert values(make(), *HEADERS) == [
        ("A", "007", pd.Timestamp(DAY), 0.35),
        ("A", "101", pd.Timestamp(DAY), 2),
    ]
    [problem] = read(make("#DIV/0!")).problems
    assert (problem.sheet, problem.row, problem.column) == ("Survey", 4, "mass_loss_pct")
    assert "#DIV/0!" in problem.cause


def test_a_formula_without_a_result_is_neither_blank_nor_zero(read):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADERS)
        sheet.write_row(1, 0, ["A", "1", "2020-01-01", "=2+3"])
    for data in (xlsx("=2+3"), file.getvalue()):
        assert "no stored result" in read(data).problems[0].cause


def test_one_workbook_serves_both_layouts(read, values):
    data = saved(
        workbook(
            Cover=[["Annual survey"]],
            Schedule=[["structure", "member", "cover_mm", "bar"], ["A", "1", 40, 20]],
            Spring=[[*HEADERS[:3], "cover_mm"], ["A", "1", DAY, 35]],
            Autumn=[["Member", "Structure", "Date", "Cover (cm)"], ["1", "A", DAY, 3]],
        )
    )
    assert values(data, "cover_mm") == [35, 30]
    assert values(data, "cover_mm", sheet="autumn") == [30]
    assert values(data, "cover_mm", "bar", layout=MEMBERS) == [(40, "20")]
    assert [warning.sheet for warning in read(data).warnings] == ["Cover", "Schedule"]


def test_a_sheet_of_readings_without_its_date_is_not_skipped(read):
    book = workbook(
        One=[HEADERS, ["A", 1, DAY, 1]], Two=[["structure", "member", "mass_loss_pct"], ["A", 1, 9]]
    )
    [problem] = read(saved(book)).problems
    assert (problem.sheet, "no column date" in problem.cause) == ("Two", True)


@pytest.mark.parametrize(
    "make",
    [
        lambda: edited(xlsx(), rb'r="D4"', b'r="XFD1048575"'),
        lambda: ods(repeat=10**9),
        lambda: archive({"xl/workbook.xml": b" " * 30_000_000}),
    ],
)
def test_absurd_workbooks_are_refused(read, make):
    assert "limit" in read(make()).problems[0].cause
