"""The steps from a source to its fields: a reading, grids of cells, and a table."""

import gc
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

from minsum.core.errors import InputError
from minsum.io.cells import quoted
from minsum.io.headers import Vocabulary
from minsum.io.limits import MAX_CELLS, MAX_ROWS
from minsum.io.options import ReadOptions

Row = Sequence[str]
Value = TypeVar("Value")


@dataclass
class Reading:
    """One source being read, and what the user should hear about it.

    `known_names` are the names that a schedule is expected to hold.
    """

    label: str
    options: ReadOptions
    vocabulary: Vocabulary
    known_names: Collection[str] = ()
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        self.notes.append(f"{self.label}: {text}")

    def warn(self, text: str) -> None:
        self.warnings.append(f"{self.label}: {text}")

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.label}: {cause}")

    def check_size(self, rows: int, cells: int = 0) -> None:
        if rows > MAX_ROWS:
            raise self.error(f"it has more than the limit of {MAX_ROWS:,} rows")
        if cells > MAX_CELLS:
            raise self.error(f"it has more than the limit of {MAX_CELLS:,} cells")


@dataclass(frozen=True)
class Grid:
    """Cells as they lie in a source, with the header somewhere among them.

    A `keyed` grid was made from records: row 0 holds their keys, and no row is decoration.
    `separator` is set for delimited text, `sheet` for a workbook, and `unit` where the source
    states one for all its times.
    """

    rows: Sequence[Row]
    keyed: bool = False
    separator: str | None = None
    sheet: str | None = None
    unit: str | None = None


@dataclass(frozen=True)
class Column:
    header: str
    cells: Sequence[str]
    unit: str | None = None


@dataclass(frozen=True)
class Table:
    """The columns that were recognised, by field. Entry i is `noun` `numbers[i]` of the source."""

    reading: Reading
    columns: Mapping[str, Column]
    numbers: Sequence[int]
    noun: str = "row"
    separator: str | None = None
    has_unused_columns: bool = False

    def __len__(self) -> int:
        return len(self.numbers)

    def place(self, index: int) -> str:
        return f"{self.noun} {self.numbers[index]}"

    def error(self, field: str, index: int, cause: str) -> InputError:
        """Return an error that names the file, row and column."""
        across = "row" if self.noun == "column" else "column"
        header = quoted(self.columns[field].header or field)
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
