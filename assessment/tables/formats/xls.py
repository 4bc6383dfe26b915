"""Excel 97-2003. Unlike calamine, xlrd shows error cells and number formats."""

import io
from typing import Any

import numpy as np
import xlrd

from assessment.tables.cells import Sheet, error_cell
from assessment.tables.formats.looks import looks_in, merged_down
from assessment.tables.formats.spreadsheet import fill_merged, parse_number_format
from assessment.tables.limits import check_size


def read_xls(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    sheets, earlier = [], 0
    for index, sheet in enumerate(book):
        check_size(sheet.nrows, sheet.ncols, sheet.name, earlier)
        earlier += sheet.nrows * sheet.ncols
        sheets.append(_sheet(sheet, book))
        book.unload_sheet(index)
    return sheets


def _sheet(sheet: xlrd.sheet.Sheet, book: xlrd.Book) -> Sheet:
    cells = np.full((sheet.nrows, sheet.ncols), "", object)
    styles = np.zeros(cells.shape, int)
    for row, values in enumerate(sheet.get_rows()):
        cells[row, : len(values)] = [_value(cell, book) for cell in values]
        styles[row, : len(values)] = [cell.xf_index for cell in values]
    striking = [i for i, style in enumerate(book.xf_list) if book.font_list[style.font_index].struck_out]
    struck = (np.isin(styles, striking) & (cells != "")).any(axis=1)
    merges = [(top, stop - 1, left, right - left) for top, stop, left, right in sheet.merged_cells]

    def looks(column: int) -> dict[int, str]:
        formats = {row: _number_format(style, book) for row, style in enumerate(styles[:, column])}
        return merged_down(looks_in(cells[:, column], formats), column, merges)

    return Sheet(
        sheet.name,
        cells,
        hidden=bool(sheet.visibility),
        merged_widths=fill_merged(cells, merges),
        from_1904=bool(book.datemode),
        looks=looks,
        hidden_rows={row for row, info in sheet.rowinfo_map.items() if info.hidden},
        struck_rows=set(np.flatnonzero(struck).tolist()),
    )


def _number_format(style: int, book: xlrd.Book) -> str:
    found = book.format_map.get(book.xf_list[style].format_key)
    return (found and found.format_str) or ""


def _value(cell: xlrd.sheet.Cell, book: xlrd.Book) -> Any:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.ctype == xlrd.XL_CELL_NUMBER and (
        shown_as := parse_number_format(_number_format(cell.xf_index, book))
    ):
        return shown_as.show(cell.value)
    return cell.value
