"""The steps from a source to its fields: a reading, grids of cells, and a table."""

import gc
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence, Set
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from minsum.core.errors import InputError
from minsum.io.cells import quoted
from minsum.io.headers import RULE_FIELDS, Vocabulary
from minsum.io.headings import Heading
from minsum.io.limits import MAX_CELLS, MAX_ROWS
from minsum.io.options import ReadOptions
from minsum.toolkit.arguments import argument

Row = Sequence[str]
Value = TypeVar("Value")

_SCHEDULE_FLAGS = {
    "columns": "schedule_column",
    "sheet": "schedule_sheet",
    "header": "schedule_header",
}


class Area(NamedTuple):
    """Cells that are merged into one. Rows and columns count from 0."""

    rows: range
    columns: range


@dataclass(frozen=True)
class Marks:
    """What a spreadsheet knows of a sheet besides its values.

    `sums` has the row and column of each formula that sums up cells of its own column, and
    `formulas` has, for each column, the rows that hold any formula.
    """

    is_hidden: bool = False
    hidden_rows: Collection[int] = ()
    struck_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()
    merged: Sequence[Area] = ()
    sums: Collection[tuple[int, int]] = ()
    formulas: Mapping[int, Sequence[int]] = field(default_factory=dict)
    may_be_stale: bool = False
    has_formats: bool = False


@dataclass(frozen=True)
class Grid:
    """Cells as they lie in a source, with the header somewhere among them.

    A `keyed` grid was made from records: row 0 holds their keys, and no row is decoration.
    `separator` is set for delimited text, `sheet` and `marks` for a workbook, and `unit` where
    the source states one for all its times.
    """

    rows: Sequence[Row]
    keyed: bool = False
    separator: str | None = None
    sheet: str | None = None
    unit: str | None = None
    marks: Marks | None = None


@dataclass
class Reading:
    """One source being read, and what the user should hear about it.

    `known_names` are the names that a schedule is expected to hold, and `known_headers` the
    headers that it may repeat from its jobs. `sheets` are the visible sheets of a workbook that
    nothing has used yet, and `brought` the rules that a format holds beside its jobs.
    `ignored_rules` names what the option `ignore_rules` left out.
    """

    label: str
    options: ReadOptions
    vocabulary: Vocabulary
    known_names: Set[str] = frozenset()
    known_headers: Collection[str] = ()
    may_have_dates: bool = True
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    ignored_rules: list[str] = field(default_factory=list)
    sheets: list[Grid] = field(default_factory=list)
    brought: dict[str, Any] = field(default_factory=dict)

    @property
    def is_of_jobs(self) -> bool:
        return self.vocabulary.subject == "jobs"

    def note(self, text: str) -> None:
        self.notes.append(f"{self.label}: {text}")

    def warn(self, text: str) -> None:
        self.warnings.append(f"{self.label}: {text}")

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.label}: {cause}")

    def option(self, name: str, value: object = None) -> str:
        """Return a reading option as the user would type it."""
        if self.vocabulary.subject == "schedule":
            return argument(name, value, of="read_schedule", flag=_SCHEDULE_FLAGS.get(name, ""))
        return argument(name, value, of="read")

    def column_option(self, field: str, header: str = "HEADER") -> str:
        return self.option("columns", {field: header})

    def check_size(self, rows: int, cells: int = 0) -> None:
        if rows > MAX_ROWS:
            raise self.error(f"it has more than the limit of {MAX_ROWS:,} rows")
        if cells > MAX_CELLS:
            raise self.error(f"it has more than the limit of {MAX_CELLS:,} cells")

    def check_strictly(self) -> None:
        if self.options.strict and self.warnings:
            cause = f"with {self.option('strict', True)}, a warning is an error"
            raise InputError("\n  ".join([f"{cause}:", *self.warnings]))


@dataclass(frozen=True)
class Column:
    """`heading` is what the source says of the cells, in the header or elsewhere."""

    header: str
    cells: Sequence[str]
    unit: str | None = None
    heading: Heading = field(default_factory=Heading)


@dataclass(frozen=True)
class Table:
    """The columns that were recognised, by field, and the `extra` ones by header.

    Entry i is `noun` `numbers[i]` of the source.
    """

    reading: Reading
    columns: Mapping[str, Column]
    numbers: Sequence[int]
    noun: str = "row"
    separator: str | None = None
    extra: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.numbers)

    def place(self, index: int) -> str:
        return f"{self.noun} {self.numbers[index]}"

    def places(self, indices: Sequence[int]) -> str:
        return self.place(indices[0]) + (f" and {len(indices) - 1} more" if indices[1:] else "")

    def error(self, field: str, index: int, cause: str) -> InputError:
        """Return an error that names the file, row and column."""
        across = "row" if self.noun == "column" else "column"
        header = quoted(self.columns[field].header or field)
        if field in RULE_FIELDS:
            cause += f"; to ignore the {across}, pass {self.reading.column_option(field, '')}"
        return InputError(f"{self.reading.label}, {self.place(index)}, {across} {header}: {cause}")

    def parse(self, field: str, parse_cell: Callable[[str], Value]) -> list[Value | None]:
        """Parse each distinct cell of a column once. An empty cell gives None."""
        cells = self.columns[field].cells
        values: dict[str, Value | None] = dict.fromkeys(cells)
        for cell in filter(None, values):
            try:
                values[cell] = parse_cell(cell)
            except InputError as error:
                raise self.error(field, cells.index(cell), str(error)) from None
        return [values[cell] for cell in cells]


@contextmanager
def in_bulk() -> Iterator[None]:
    """Pause the cycle collector, which would scan millions of new rows again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
