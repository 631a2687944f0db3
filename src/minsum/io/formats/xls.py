"""Workbooks of Excel 97 to 2003, through xlrd, which sees results and no formulas."""

import datetime as dt
import io
from typing import Any

import xlrd

from minsum.io.cells import Formatted
from minsum.io.formats.spreadsheets import reading_a, shown
from minsum.io.table import Area, Grid, Marks, Reading


def read_xls(data: bytes, reading: Reading) -> list[Grid]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise reading.error("it is locked with a password; save it without one")
    with reading_a(".xls workbook", reading):
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        lengths = [sheet.row_len(row) for sheet in book.sheets() for row in range(sheet.nrows)]
        reading.check_size(len(lengths), sum(lengths))
        return [_grid(sheet, book) for sheet in book.sheets()]


def _grid(sheet: Any, book: Any) -> Grid:
    rows = [[_shown(cell, book) for cell in row] for row in sheet.get_rows()]
    # Only a formula leaves an empty text, and one that was never calculated always does.
    formulas: dict[int, list[int]] = {}
    for index, cells in enumerate(sheet.get_rows()):
        for at, cell in enumerate(cells):
            if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
                formulas.setdefault(at, []).append(index)
    marks = Marks(
        formulas=formulas,
        is_hidden=bool(sheet.visibility),
        hidden_rows={index for index, row in sheet.rowinfo_map.items() if row.hidden},
        hidden_columns={index for index, column in sheet.colinfo_map.items() if column.hidden},
        merged=[Area(range(*area[:2]), range(*area[2:])) for area in sheet.merged_cells],
        has_formats=any(Formatted in map(type, row) for row in rows),
    )
    return Grid(rows, sheet=sheet.name, marks=marks)


def _shown(cell: Any, book: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return shown(cell.value)
    number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
    if cell.ctype == xlrd.XL_CELL_NUMBER or not 0 <= cell.value < 2_900_000:
        return shown(cell.value, number_format)
    if cell.value < 1000 and "y" not in number_format.lower():
        return shown(dt.timedelta(milliseconds=round(cell.value * 86_400_000)))
    return shown(xlrd.xldate_as_datetime(cell.value, book.datemode), number_format)
