"""Excel workbooks, through openpyxl. Importing it loads NumPy, so import this module late."""

import io
import re
from collections.abc import Sequence

import openpyxl
from openpyxl.cell import WriteOnlyCell

from minsum.core.errors import InputError

SHEET_ROWS = 1_048_576

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def dump_workbook(title: str, rows: Sequence[Sequence[object]]) -> bytes:
    """Return a workbook of one sheet in which text is never a formula."""
    if len(rows) > SHEET_ROWS:
        raise InputError(f"a workbook holds at most {SHEET_ROWS:,} rows; write a .csv file")
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet(title)
    sheet.freeze_panes = "A2"
    for letter in "ABCDEFGH"[: len(rows[0])]:
        sheet.column_dimensions[letter].width = 20

    def stored(value: object) -> object:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub(lambda bad: f"_x{ord(bad[0]):04X}_", value))
        cell.data_type = "s"
        if value.startswith(tuple("=+-@")):
            cell.quotePrefix = True
        return cell

    for row in rows:
        sheet.append([stored(value) for value in row])
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()
