"""Writers that save rows of cells in each format that Holdfast reads."""

import csv
import datetime
import io
import zipfile
from typing import NamedTuple

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def archive(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in parts.items():
            packed.writestr(name, content)
    return file.getvalue()


DAY, LATER = datetime.date(2024, 3, 14), datetime.date(2024, 4, 5)


class Shown(NamedTuple):
    value: float
    form: str
    text: str


def as_csv(rows):
    csv.writer(file := io.StringIO()).writerows([getattr(cell, "text", cell) for cell in row] for row in rows)
    return file.getvalue().encode()


def as_xlsx(rows):
    book = openpyxl.Workbook()
    if any(DAY in row for row in rows):
        book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    for r, row in enumerate(rows, 1):
        for c, cell in enumerate(row, 1):
            written = book.active.cell(r, c, getattr(cell, "value", cell))
            if isinstance(cell, Shown):
                written.number_format = cell.form
    book.save(file := io.BytesIO())
    return file.getvalue()


def as_xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            form = "d/m/yy" if isinstance(cell, datetime.date) else getattr(cell, "form", "General")
            sheet.write(r, c, getattr(cell, "value", cell), xlwt.easyxf(num_format_str=form))
    book.save(file := io.BytesIO())
    return file.getvalue()


def as_ods(rows):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet")
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for cell in row:
            if isinstance(cell, datetime.date):
                kind = {"valuetype": "date", "datevalue": cell.isoformat()}
            elif isinstance(cell, str):
                kind = {"valuetype": "string"}
            else:
                percent = "%" in getattr(cell, "form", "")
                kind = {
                    "valuetype": "percentage" if percent else "float",
                    "value": getattr(cell, "value", cell),
                }
            line.addElement(written := table.TableCell(**kind))
            written.addElement(text.P(text=str(getattr(cell, "text", cell))))
    book.spreadsheet.addElement(sheet)
    book.write(file := io.BytesIO())
    return file.getvalue()


WRITERS = (as_csv, as_xlsx, as_xls, as_ods)
formats = pytest.mark.parametrize("saved", WRITERS)
