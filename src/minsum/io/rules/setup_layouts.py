"""Where the times lie in a table of changeovers: in a matrix, or in rows of from, to and time."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from minsum.io.cells import listing, quoted
from minsum.io.headings import heading_of
from minsum.io.rules.families import Families
from minsum.io.rules.sides import Side, cell_at, unit_of
from minsum.io.table import Row
from minsum.io.units import unit_named

_FORMS = "write a matrix with the families along its top and its side, or rows of from, to, time"
_TURNED = re.compile(r"to\W+from\b", re.IGNORECASE)


class Entry(NamedTuple):
    """The `cell` that holds the time from one label to another, and where it stands."""

    source: str
    target: str
    cell: str
    row: int
    column: str


def entries_in(side: Side, known: Families) -> tuple[list[Entry], str | None]:
    """Return the table's entries, and the unit that it states."""
    side = _split_at_spaces(side)
    top = side.top()
    for index, row in top:
        fields = side.fields_in(row)
        others = [at for at, cell in enumerate(row) if cell and at not in fields.values()]
        if len(others) == 1:
            fields.setdefault("time", others[0])
        if len(fields) == 3 and not any(map(known.named, row)):
            positions = fields["from"], fields["to"], fields["time"]
            return _listed(side, index, row, positions, known)
    for at, (index, row) in enumerate(top):
        below = [cells for _, cells in top[at + 1 :]]
        if _heads_a_matrix(row, below, known):
            return _matrix(side, index, below, known)
        if _are_triples([row, *below], known):
            if any(map(str.isdigit, row[2][:1])):
                return _listed(side, index - 1, [], (0, 1, 2), known)
            return _listed(side, index, row, (0, 1, 2), known)
        if any(map(known.named, row)) and below:
            return _matrix(side, index, below, known)
    if len(known.names) < 2:
        return [], None
    raise side.reading.error(
        f"it names none of the jobs' families, {listing(known.names)}; {_FORMS}. "
        "A job without a family is one of its own, named as the job"
    )


def _heads_a_matrix(row: Row, below: Sequence[Row], known: Families) -> bool:
    """Tell a matrix of two families, which has three columns too, from rows without a header."""
    side = [cells[0] for cells in below]
    across = set(map(known.named, row[1:])) - {None}
    return len(across) > 1 and len(set(side)) == len(side) and across <= {*map(known.named, side)}


def _are_triples(rows: Sequence[Row], known: Families) -> bool:
    is_narrow = all(len(row) > 2 and row[1] and not any(row[3:]) for row in rows)
    timed = (row for row in rows if is_narrow and any(map(str.isdigit, row[2])))
    return any(known.named(row[0]) and known.named(row[1]) for row in timed)


def _split_at_spaces(side: Side) -> Side:
    """A text without any separator has its cells apart by spaces."""
    if side.grid.separator is None or any(row[1:] for row in side.grid.rows):
        return side
    rows = ["".join(row).split() for row in side.grid.rows]
    return replace(side, grid=replace(side.grid, rows=rows))


def _listed(
    side: Side, top: int, header: Row, positions: Sequence[int], known: Families
) -> tuple[list[Entry], str | None]:
    """Read the rows below `top`. A further column may give each time its own unit."""
    title = cell_at(header, positions[2])
    units = next((at for at, it in enumerate(header) if it.lower() in ("unit", "units")), None)
    is_typed = side.grid.separator is not None or side.grid.sheet is not None
    entries = []
    for index, row in side.filled(top):
        source, target, cell = (cell_at(row, position) for position in positions)
        if cell and known.named(source) and not target:
            raise side.error(index, f"it does not say to which family; {_FORMS}")
        if cell and known.named(target) and not source and is_typed:
            raise side.error(index, "it does not say from which family; write one, or 'start'")
        if target:
            cell = cell and f"{cell} {cell_at(row, units)}".rstrip() if units is not None else cell
            entries.append(Entry(source, target, cell, index, title or "time"))
    unit = _unit_below(side, top, [positions[2]]) or _unit_in(side, [title])
    return [it for it in entries if not _is_unit(it.cell)], unit or side.unit_above(
        top + (not header)
    )


def _matrix(
    side: Side, top: int, below: Sequence[Row], known: Families
) -> tuple[list[Entry], str | None]:
    header = list(side.grid.rows[top])
    if known.named(header[0]) and all(len(row) == len(header) + 1 for row in below):
        header.insert(0, "")  # as R writes a matrix, without a corner
    named = [
        0 if known.named(title) else sum(bool(known.named(cell_at(row, at))) for row in below)
        for at, title in enumerate(header)
    ]
    first = next(at for at, title in enumerate(header) if known.named(title))
    if not any(named):
        raise side.error(top, f"no family stands down the side of this header; {_FORMS}")
    # Families may be numbers, so the times of one that no job has can look like labels too.
    left = named.index(max(named[:first], default=0) or max(named))
    corner = header[: left + 1] if left < first else [header[left]]
    if _TURNED.match(header[left]):
        side.reading.warn(
            f"its rows are read as from and its columns as to, despite {header[left]!r}"
        )
    across = [at for at, to in enumerate(header) if to and at != left and at >= min(left, first)]
    entries = []
    for index, row in side.filled(top):
        if source := cell_at(row, left):
            if any(row[len(header) :]):
                raise side.error(index, "it has more cells than the header has families")
            entries += [Entry(source, header[a], cell_at(row, a), index, header[a]) for a in across]
    unit = _unit_below(side, top, across) or _unit_in(side, corner) or side.unit_above(top)
    return [entry for entry in entries if not _is_unit(entry.cell)], unit


def _is_unit(cell: str) -> bool:
    return unit_named(cell.strip("()[]")) is not None


def _unit_below(side: Side, top: int, positions: Sequence[int]) -> str | None:
    """Return the unit in a row of units under the header."""
    index, row = next(side.filled(top), (top, ()))
    units = {unit_of(cell) for at in positions if _is_unit(cell := cell_at(row, at))}
    if len(units) > 1:
        raise side.error(index, "the columns differ in their units; write all the times in one")
    return units.pop() if units else None


def _unit_in(side: Side, titles: Row) -> str | None:
    unit = next(filter(None, map(unit_of, titles)), None)
    for title in () if unit else titles:
        if remark := heading_of(title).unknown:
            side.reading.warn(
                f"{quoted(remark)} in {quoted(title)} is not a unit that minsum knows"
            )
    return unit
