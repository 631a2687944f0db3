"""OpenDocument spreadsheets. Calamine reads the values; what it passes over is looked up here."""

import datetime as dt
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from minsum.io.cells import Numeral
from minsum.io.formats.spreadsheets import (
    open_package,
    reading_a,
    shown,
    sums_up_column,
    telling,
    with_remark,
)
from minsum.io.limits import MAX_COLUMNS
from minsum.io.table import Area, Grid, Marks, Reading

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"

Place = tuple[int, int]


@dataclass
class _Sheet:
    """What a sheet holds besides values. `uncalculated` has the formulas without a result."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[Area] = field(default_factory=list)
    sums: set[Place] = field(default_factory=set)
    formulas: dict[int, list[int]] = field(default_factory=dict)
    uncalculated: dict[Place, str] = field(default_factory=dict)
    remarks: dict[Place, str] = field(default_factory=dict)
    height: int = 0
    width: int = 0


def read_ods(data: bytes, reading: Reading) -> list[Grid]:
    with reading_a(".ods workbook", reading), open_package(data, reading) as package:
        # Looking first also measures the sheets, before their repeats are written out.
        with package.open("content.xml") as content:
            sheets = dict(_sheets_in(content, reading))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = []
        for about in book.sheets_metadata:
            values = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
            rows = [[shown(value, _format_of(value)) for value in row] for row in values]
            is_hidden = about.visible != SheetVisibleEnum.Visible
            grids.append(_grid(about.name, rows, sheets[about.name], is_hidden))
        return grids


def _format_of(value: object) -> str:
    return "h" if isinstance(value, dt.datetime) else ""


def _grid(title: str, rows: list[list[str]], sheet: _Sheet, is_hidden: bool) -> Grid:
    rows += [[] for _ in range(sheet.height - len(rows))]
    for row in rows:
        row += [""] * (sheet.width - len(row))
    for (index, at), formula in sheet.uncalculated.items():
        rows[index][at] = formula
    for (index, at), remark in sheet.remarks.items():
        if isinstance(rows[index][at], Numeral):
            rows[index][at] = with_remark(rows[index][at], remark)
    marks = Marks(
        is_hidden=is_hidden,
        hidden_rows=sheet.hidden_rows,
        hidden_columns=sheet.hidden_columns,
        merged=sheet.merged,
        sums=sheet.sums,
        formulas=sheet.formulas,
        has_formats=bool(sheet.remarks),
    )
    return Grid(rows, sheet=title, marks=marks)


def _sheets_in(content: IO[bytes], reading: Reading) -> Iterator[tuple[str, _Sheet]]:
    sheet, row, column, earlier_cells = _Sheet(), 0, 0, 0
    for _, node in iterparse(content):
        is_hidden = node.get(f"{_TABLE}visibility", "visible") != "visible"
        if node.tag == f"{_TABLE}table-column":
            start, column = column, column + _count(node, "columns-repeated")
            sheet.hidden_columns.update(range(start, min(column, MAX_COLUMNS)) if is_hidden else ())
        elif node.tag == f"{_TABLE}table-row":
            start, row = row, row + _count(node, "rows-repeated")
            if cells := [*_filled_cells(node)]:
                sheet.height, sheet.width = row, max(sheet.width, cells[-1][1].stop)
                reading.check_size(row, earlier_cells + row * sheet.width)
                sheet.hidden_rows.update(range(start, row) if is_hidden else ())
                for cell, columns in cells:
                    _look_at(cell, Area(range(start, row), columns), sheet)
            node.clear()
        elif node.tag == f"{_TABLE}table":
            yield node.get(f"{_TABLE}name", ""), sheet
            earlier_cells += sheet.height * sheet.width
            sheet, row, column = _Sheet(), 0, 0


def _count(node: Element, what: str) -> int:
    return max(1, int(node.get(f"{_TABLE}number-{what}", 1)))


def _filled_cells(row: Element) -> Iterator[tuple[Element, range]]:
    end = 0
    for cell in row:
        start, end = end, end + _count(cell, "columns-repeated")
        if len(cell) or cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula"):
            yield cell, range(start, end)


def _look_at(cell: Element, area: Area, sheet: _Sheet) -> None:
    top, left = area.rows.start, area.columns.start
    height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
    if height * width > 1:
        sheet.merged.append(Area(range(top, top + height), range(left, left + width)))
    if formula := cell.get(f"{_TABLE}formula"):
        formula = "=" + re.sub(r"[\[\]]|(?<=[\[:])\.", "", formula.partition("=")[2])
        sheet.formulas.setdefault(left, []).append(top)
        if sums_up_column(formula, _letters(left)):
            sheet.sums.add((top, left))
        if not cell.get(f"{_OFFICE}value-type"):
            sheet.uncalculated[top, left] = formula
    if cell.get(f"{_OFFICE}value") and (
        remark := telling(re.sub(r"^\W?[-\d.,\s]+", "", "".join(cell.itertext())))
    ):
        sheet.remarks |= {(row, column): remark for row in area.rows for column in area.columns}


def _letters(column: int) -> str:
    rest, last = divmod(column, 26)
    return (_letters(rest - 1) if rest else "") + chr(ord("A") + last)
