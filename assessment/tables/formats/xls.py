"""Excel 97-2003. Unlike calamine, xlrd shows error cells and number formats."""

import io
from typing import Any

import numpy as np
import xlrd

from assessment.tables.cells import Sheet, error_cell
from assessment.tables.formats.spreadsheet import dressing_of, fill_merged
from assessment.tables.limits import check_size


def read_xls(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    sheets, earlier = [], 0
    for index, sheet in enumerate(book):
        check_size(sheet.nrows, sheet.ncols, sheet.name, earlier)
        earlier += sheet.nrows * sheet.ncols
        cells = np.full((sheet.nrows, sheet.ncols), "", object)
        for row, values in enumerate(sheet.get_rows()):
            cells[row, : len(values)] = [_value(cell, book) for cell in values]
        merges = ((top, stop - 1, left, right - left) for top, stop, left, right in sheet.merged_cells)
        widths = fill_merged(cells, merges)
        hidden, late = bool(sheet.visibility), bool(book.datemode)
        sheets.append(Sheet(sheet.name, cells, hidden=hidden, merged_widths=widths, from_1904=late))
        book.unload_sheet(index)
    return sheets


def _value(cell: xlrd.sheet.Cell, book: xlrd.Book) -> Any:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        if number_format and (dressing := dressing_of(number_format.format_str or "")):
            return dressing.show(cell.value)
    return cell.value
