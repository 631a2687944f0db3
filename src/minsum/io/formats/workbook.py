"""Writing Excel workbooks, through openpyxl. It loads NumPy, so import this module late."""

import datetime as dt
import io
import re
from collections.abc import Sequence

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils import get_column_letter

from minsum.core.errors import InputError

SHEET_ROWS, SHEET_COLUMNS, CELL_LENGTH = 1_048_576, 16_384, 32_767

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_WIDE, _NARROW = 20, 12


def dump_workbook(title: str, rows: Sequence[Sequence[object]]) -> bytes:
    """Return a workbook of one sheet in which text is never a formula, and never cut short."""
    if len(rows) > SHEET_ROWS or len(rows[0]) > SHEET_COLUMNS:
        most = f"{SHEET_ROWS:,} rows and {SHEET_COLUMNS:,} columns"
        raise InputError(f"a workbook holds at most {most}; write a .csv file")
    # All text is checked first, since a sheet that is given up leaves a temporary file.
    escaped = [[_escaped(v) if isinstance(v, str) else v for v in row] for row in rows]
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet(title)
    sheet.freeze_panes = "A2"
    for number, column in enumerate(zip(*rows[:100], strict=True), 1):
        is_wide = any(isinstance(value, str | dt.datetime) for value in column[1:])
        sheet.column_dimensions[get_column_letter(number)].width = _WIDE if is_wide else _NARROW

    def stored(value: object) -> object:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, value)
        cell.data_type = "s"
        if value.startswith(tuple("=+-@")):
            cell.quotePrefix = True
        return cell

    for row in escaped:
        sheet.append([stored(value) for value in row])
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _escaped(text: str) -> str:
    escaped = _NOT_IN_XML.sub(lambda bad: f"_x{ord(bad[0]):04X}_", text)
    if len(escaped.encode("utf-16-le")) > 2 * CELL_LENGTH:
        raise InputError(
            f"the text that begins {text[:30]!r} is longer than the {CELL_LENGTH:,} characters "
            "that a workbook's cell holds; write a .csv file"
        )
    return escaped
