"""Excel workbooks, through openpyxl. Importing it loads NumPy, so import this module late."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import filterfalse
from operator import is_
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.read_only import EMPTY_CELL
from openpyxl.utils.escape import unescape

from minsum.core.errors import InputError
from minsum.core.numbers import show
from minsum.io.cells import Numeral, cell_of, seconds_in
from minsum.io.files import too_large
from minsum.io.limits import MAX_BYTES
from minsum.io.table import Grid, Reading, Row

SHEET_ROWS = 1_048_576

_is_absent = partial(is_, EMPTY_CELL)
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def read_workbook(data: bytes, reading: Reading) -> list[Grid]:
    """Return the sheets, with each cell as a spreadsheet shows it."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            if sum(part.file_size for part in package.infolist()) > MAX_BYTES:
                raise too_large(f"{reading.label}, once unpacked,", MAX_BYTES)
            if "[Content_Types].xml" not in package.namelist():
                raise reading.error("it is a zip or .ods file; unpack it, or save it as .xlsx")
        with warnings.catch_warnings(action="ignore"):
            return _sheets(data, reading)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        cause = str(error).partition("\n")[0] or type(error).__name__
        raise reading.error(f"it is not a readable .xlsx workbook ({cause})") from None


def _sheets(data: bytes, reading: Reading) -> list[Grid]:
    def load(results: bool) -> openpyxl.Workbook:
        source = io.BytesIO(data)
        return openpyxl.load_workbook(source, read_only=True, data_only=results, keep_links=False)

    grids, cell_count = [], 0
    for sheet in load(results=False).worksheets:
        if sheet.sheet_state != "visible" and sheet.title != reading.options.sheet:
            continue
        rows: list[Row] = []
        formulas: dict[int, list[int]] = {}
        for index, cells in enumerate(_rows(sheet)):
            cell_count += len(cells)
            reading.check_size(index, cell_count)
            if index >= SHEET_ROWS:
                raise reading.error(f"it has more than the {SHEET_ROWS:,} rows of a sheet")
            row = [""] * len(cells)
            for cell in filterfalse(_is_absent, cells):
                row[cell.column - 1] = _shown(cell.value)
                if cell.data_type == "f":
                    formulas.setdefault(index, []).append(cell.column - 1)
            rows.append(row)
        for index, cells in enumerate(_rows(load(results=True)[sheet.title]) if formulas else ()):
            # A formula without a stored result stays as text, to be refused where it matters.
            known = [at for at in formulas.get(index, ()) if _has_result(cells[at])]
            rows[index] = [
                _shown(cells[at].value) if at in known else text
                for at, text in enumerate(rows[index])
            ]
        grids.append(Grid(rows, sheet=sheet.title))
    return grids


def _rows(sheet: Any) -> Iterable[Sequence[Any]]:
    # The size that a sheet declares is often wrong, and would pad or cut every row.
    sheet.reset_dimensions()
    rows: Iterable[Sequence[Any]] = sheet.iter_rows()
    return rows


def _has_result(cell: Any) -> bool:
    return cell.value is not None or cell.data_type != "n"


def _shown(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return Numeral(f"{value:.15g}")
    if isinstance(value, dt.timedelta) and value >= dt.timedelta():
        minutes, seconds = divmod(seconds_in(value), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{'0' * (seconds < 10)}{show(seconds)}"
    return cell_of(unescape(value) if isinstance(value, str) else value)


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
