"""Side tables: the setups and the breaks, from a file, from Python or from a further sheet."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from minsum.core.errors import InputError
from minsum.io.headers import Vocabulary
from minsum.io.headings import heading_of
from minsum.io.options import ReadOptions
from minsum.io.sources import label_for, read_grids
from minsum.io.table import Grid, Reading, Row
from minsum.io.tables.sheets import rule_in
from minsum.io.units import unit_named

_SEARCHED_ROWS = 100


@dataclass(frozen=True)
class Side:
    """One side table. Its `reading` has a label of its own, and the jobs' notes and warnings."""

    grid: Grid
    reading: Reading

    def filled(self, below: int = -1) -> Iterator[tuple[int, Row]]:
        """Yield the rows that are neither empty nor a comment, each after its index."""
        for index in range(below + 1, len(self.grid.rows)):
            row = self.grid.rows[index]
            if any(row) and not (row[0].startswith("#") and not any(row[1:])):
                yield index, row

    def top(self) -> list[tuple[int, Row]]:
        return [entry for entry, _ in zip(self.filled(), range(_SEARCHED_ROWS), strict=False)]

    def fields_in(self, row: Row) -> dict[str, int]:
        """Return the position of each field that the row names, by its surest spelling."""
        meanings = self.reading.vocabulary.meanings
        found = sorted((rank, at, f) for at, cell in enumerate(row) for rank, f in meanings(cell))
        fields: dict[str, int] = {}
        for _, position, field in found:
            if position not in fields.values():
                fields.setdefault(field, position)
        return fields

    def unit_above(self, index: int) -> str | None:
        """Return the unit that a title above this row states, or the sheet's name."""
        titles = [cell for row in self.grid.rows[:index] for cell in row if cell]
        stated = (unit_of(text) for text in [*reversed(titles), self.grid.sheet or ""])
        return next(filter(None, stated), self.grid.unit)

    def number(self, index: int) -> int:
        return index + (not self.grid.keyed)

    def error(self, index: int, cause: str) -> InputError:
        return InputError(f"{self.reading.label}, row {self.number(index)}: {cause}")


def unit_of(text: str) -> str | None:
    return unit_named(text.strip("()[]")) or heading_of(text).unit


def cell_at(row: Row, position: int | None) -> str:
    return row[position] if position is not None and position < len(row) else ""


def side_from(source: object, kind: Vocabulary, jobs: Reading) -> Side:
    """Read a file or a value. Of a workbook, take the only sheet or the one named for its kind."""
    reading = _beside(jobs, label_for(source, kind.subject), kind)
    grids = read_grids(source, reading)
    if len(grids) == 1:
        return Side(grids[0], reading)
    grids = [grid for grid in grids if not (grid.marks and grid.marks.is_hidden)]
    titled = [grid for grid in grids if rule_in(grid) == kind.subject]
    if len(found := titled or [grid for grid in grids if any(map(any, grid.rows))]) != 1:
        subject = kind.subject
        raise reading.error(f"name just one sheet {subject.title()!r}, to say which holds them")
    return Side(found[0], replace(reading, label=f"{reading.label}, sheet {found[0].sheet!r}"))


def sheets_of(kind: Vocabulary, jobs: Reading) -> list[Side]:
    """Take the sheets of this kind from the jobs' own workbook."""
    grids = [grid for grid in jobs.sheets if rule_in(grid) == kind.subject]
    jobs.sheets[:] = [grid for grid in jobs.sheets if rule_in(grid) != kind.subject]
    workbook = jobs.label.rpartition(", sheet ")[0] or jobs.label
    return [Side(grid, _beside(jobs, f"{workbook}, sheet {grid.sheet!r}", kind)) for grid in grids]


def _beside(jobs: Reading, label: str, kind: Vocabulary) -> Reading:
    shared = ("encoding", "decimal", "date_order", "unit", "start", "timezone")
    options = ReadOptions(**{name: getattr(jobs.options, name) for name in shared})
    return Reading(label, options, kind, notes=jobs.notes, warnings=jobs.warnings)
