"""The entries of a table under their headers, before any column has a meaning."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter

from minsum.io.cells import Formatted, quoted
from minsum.io.headings import Heading, heading_of
from minsum.io.table import Marks, Reading, Row
from minsum.io.tables.contents import Look, look_of, sample_of
from minsum.io.units import unit_named


@dataclass
class Body:
    """`indices` says where each of `rows` lies in its grid, counted from 0.

    A `continued` column holds a smaller unit of the amount to its left.
    """

    reading: Reading
    headers: list[str]
    headings: list[Heading]
    rows: list[Row]
    indices: Sequence[int]
    noun: str
    marks: Marks
    continued: Collection[int] = ()
    _cells: dict[int, list[str]] = field(default_factory=dict)
    _looks: dict[int, Look] = field(default_factory=dict)

    def cells(self, position: int) -> list[str]:
        if position not in self._cells:
            try:
                cells = list(map(itemgetter(position), self.rows))
            except IndexError:
                cells = [row[position] if position < len(row) else "" for row in self.rows]
            self._cells[position] = cells
        return self._cells[position]

    def look(self, position: int) -> Look:
        if position not in self._looks:
            self._looks[position] = look_of(self.cells(position))
        return self._looks[position]

    def heading(self, position: int) -> Heading:
        """Return what the header says, and what the number format of all the cells adds."""
        heading = self.headings[position]
        if unit_named(self.headers[position]) and self.look(position) is not Look.NUMBERS:
            # Under "hours", cells such as 1:30 bring their own unit.
            heading = replace(heading, unit=None)
        if not self.marks.has_formats:
            return heading
        sample = sample_of(self.cells(position))
        remarks = {cell.remark if isinstance(cell, Formatted) else "" for cell in sample}
        if len(remarks) != 1:
            return heading
        return heading.over(heading_of(f"{self.headers[position]} ({remarks.pop()})"))

    def title(self, position: int) -> str:
        """Return how messages call a column."""
        header = self.headers[position]
        return quoted(header) if header else f"{position + 1} (untitled)"

    def number(self, entry: int) -> int:
        return self.indices[entry] + (self.noun != "item")

    def numbers(self) -> Sequence[int]:
        if isinstance(self.indices, range) and self.indices:
            return range(self.number(0), self.number(-1) + 1)
        return [*map(self.number, range(len(self.indices)))]

    def places(self, entries: Sequence[int]) -> str:
        more = f" and {len(entries) - 1} more" if entries[1:] else ""
        return f"{self.noun} {self.number(entries[0])}{more}"

    def leave_out(self, entries: Collection[int], reason: str) -> None:
        """Drop entries, and tell the user."""
        if not entries:
            return
        ordered = sorted(entries)
        self.reading.left_out += [f"{self.places([entry])}: {reason}" for entry in ordered]
        verb = "are" if ordered[1:] else "is"
        self.reading.warn(f"{self.places(ordered)} {verb} left out: {reason}")
        self.keep(sorted(set(range(len(self.rows))).difference(entries)))

    def keep(self, entries: Sequence[int]) -> None:
        self.rows = [self.rows[entry] for entry in entries]
        self.indices = [self.indices[entry] for entry in entries]
        self._cells, self._looks = {}, {}

    def erase(self, positions: Collection[int]) -> None:
        """Empty these columns, and drop the entries that had nothing else."""
        for position in positions:
            self.headers[position], self.headings[position] = "", Heading()
        self.rows = [
            ["" if at in positions else c for at, c in enumerate(row)] for row in self.rows
        ]
        self.keep([entry for entry, row in enumerate(self.rows) if any(row)])

    def put(self, entries: Sequence[int], position: int, cell: str) -> None:
        for entry in entries:
            row = [*self.rows[entry], *[""] * (position + 1 - len(self.rows[entry]))]
            row[position] = self.cells(position)[entry] = cell
            self.rows[entry] = row
