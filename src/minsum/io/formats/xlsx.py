"""Excel workbooks, through openpyxl. Importing it loads NumPy, so import this module late."""

import io
import re
import threading
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import filterfalse
from operator import is_
from typing import Any
from zipfile import ZipFile

from openpyxl.cell.read_only import EMPTY_CELL
from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from minsum.io.cells import Formatted
from minsum.io.formats.spreadsheets import open_package, reading_a, shown, sums_up_column
from minsum.io.limits import MAX_COLUMNS
from minsum.io.table import Area, Grid, Marks, Reading

SHEET_ROWS = 1_048_576

_is_absent = partial(is_, EMPTY_CELL)
# Two threads that each save and restore the filters of warnings would leave one's in place.
_ONE_AT_A_TIME = threading.Lock()
_HIDDEN = re.compile(
    rb"""<(?:\w+:)?(row|col)\s([^<>]*?\b(?:hidden=.(?:1|true)|ht=.0(?:\.0)?["'])[^<>]*)>"""
)
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_ATTRIBUTE = re.compile(rb"""\b(r|min|max)=["'](\d+)""")


class _Reader(ExcelReader):
    """Leaves the escapes in shared strings alone, of which openpyxl would undo just one kind."""

    def read_strings(self) -> None:
        manifest: Any = self.package
        if (part := manifest.find(SHARED_STRINGS)) is not None:
            with self.archive.open(part.PartName[1:]) as source:
                self.shared_strings = [*_strings_in(source)]


def _strings_in(source: Any) -> Iterator[str]:
    for _, node in iterparse(source):
        if node.tag == f"{{{SHEET_MAIN_NS}}}si":
            text: Any = Text.from_tree(node)
            yield text.content
            node.clear()


def read_xlsx(data: bytes, reading: Reading) -> list[Grid]:
    """Return the sheets, with each cell as a spreadsheet shows it."""
    with reading_a(".xlsx workbook", reading), open_package(data, reading) as package:
        if "[Content_Types].xml" not in package.namelist():
            raise reading.error("it is a zip file, and no workbook; unpack it")
        with _ONE_AT_A_TIME, warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            return _Workbook(data, package, reading).grids()


class _Workbook:
    def __init__(self, data: bytes, package: ZipFile, reading: Reading) -> None:
        self._data, self._package, self._reading = data, package, reading
        self._cell_count = 0
        settings, styles = (
            package.read(part) if part in package.namelist() else b""
            for part in ("xl/workbook.xml", "xl/styles.xml")
        )
        self._has_strikes = b"strike" in styles
        self._is_uncalculated = bool(re.search(rb"fullCalcOnLoad=.(1|true)", settings))
        self._is_manual = bool(re.search(rb"calcMode=.manual[^>]*calcOnSave=.(0|false)", settings))

    def grids(self) -> list[Grid]:
        return [self._grid(sheet) for sheet in self._load(results=False).worksheets]

    def _load(self, results: bool) -> Any:
        reader = _Reader(
            io.BytesIO(self._data), read_only=True, data_only=results, keep_links=False
        )
        reader.read()
        return reader.wb

    def _grid(self, sheet: Any) -> Grid:
        is_hidden = sheet.sheet_state != "visible"
        is_skimmed = (
            is_hidden and sheet.title.casefold() != str(self._reading.options.sheet).casefold()
        )
        rows: list[list[str]] = []
        struck = set()
        formulas: dict[int, list[int]] = {}
        for index, cells in enumerate(_rows(sheet, 20 if is_skimmed else None)):
            self._cell_count += len(cells)
            self._reading.check_size(index, self._cell_count)
            if index >= SHEET_ROWS:
                raise self._reading.error(f"it has more than the {SHEET_ROWS:,} rows of a sheet")
            row = [""] * len(cells)
            for cell in filterfalse(_is_absent, cells):
                row[cell.column - 1] = _shown(cell)
                if cell.data_type == "f":
                    formulas.setdefault(cell.column - 1, []).append(index)
            rows.append(row)
            if self._has_strikes and _is_struck_out(cells):
                struck.add(index)
        if is_skimmed:
            return Grid(rows, sheet=sheet.title, marks=Marks(is_hidden=True))
        sums = {
            (index, at)
            for at, indices in formulas.items()
            for index in indices
            if sums_up_column(rows[index][at], get_column_letter(at + 1))
        }
        if formulas:
            self._put_results(sheet.title, rows, formulas)
        marks = replace(
            _marks_in(self._package.read(sheet._worksheet_path)),
            is_hidden=is_hidden,
            struck_rows=struck,
            sums=sums,
            formulas=formulas,
            may_be_stale=self._is_manual,
            has_formats=any(Formatted in map(type, row) for row in rows),
        )
        return Grid(rows, sheet=sheet.title, marks=marks)

    def _put_results(
        self, title: str, rows: list[list[str]], formulas: dict[int, list[int]]
    ) -> None:
        """A formula without a stored result stays as text, to be refused where it matters."""
        places: dict[int, list[int]] = {}
        for at, indices in formulas.items():
            for index in indices:
                places.setdefault(index, []).append(at)
        results = {
            (index, at): _shown(cells[at])
            for index, cells in enumerate(_rows(self._load(results=True)[title]))
            for at in places.get(index, ())
            if cells[at].value is not None or cells[at].data_type != "n"
        }
        for at, indices in formulas.items():
            known = [index for index in indices if (index, at) in results]
            # A library that cannot calculate stores 0, and asks the spreadsheet to do it.
            if not self._is_uncalculated or any(not _is_zero(results[i, at]) for i in known):
                for index in known:
                    rows[index][at] = results[index, at]


def _is_struck_out(cells: Sequence[Any]) -> bool:
    """Say whether the row's first value has a line through it, as a cancelled job's does."""
    return next((bool(cell.font.strike) for cell in cells if cell.value is not None), False)


def _is_zero(cell: str) -> bool:
    return bool(cell) and not cell.strip("0:")


def _rows(sheet: Any, most: int | None = None) -> Iterable[Sequence[Any]]:
    # The size that a sheet declares is often wrong, and would pad or cut every row.
    sheet.reset_dimensions()
    rows: Iterable[Sequence[Any]] = sheet.iter_rows(max_row=most)
    return rows


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        return unescape(value).strip()
    if cell.data_type == "f":
        return str(getattr(value, "text", None) or "=")
    return shown(value, cell.number_format if cell.has_style else "", cell.parent.parent.epoch)


def _marks_in(xml: bytes) -> Marks:
    """Find what openpyxl passes over when it reads a sheet row by row."""
    rows: set[int] = set()
    columns: set[int] = set()
    for tag, attributes in _HIDDEN.findall(xml) if b"hidden=" in xml or b' ht="0' in xml else ():
        numbers = {name: int(value) for name, value in _ATTRIBUTE.findall(attributes)}
        if tag == b"row":
            rows.add(numbers.get(b"r", 0) - 1)
        else:
            columns.update(range(numbers[b"min"] - 1, min(numbers[b"max"], MAX_COLUMNS)))
    merged = []
    for reference in _MERGED.findall(xml) if b"mergeCell" in xml else ():
        left, top, right, bottom = (bound or 1 for bound in range_boundaries(reference.decode()))
        merged.append(Area(range(top - 1, bottom), range(left - 1, right)))
    return Marks(hidden_rows=rows, hidden_columns=columns, merged=merged)
