"""Which sheet of a workbook holds the table, and what to say of the others."""

import re
from collections.abc import Sequence

from minsum.io.cells import listing, quoted
from minsum.io.headers import SCHEDULE
from minsum.io.headings import heading_of
from minsum.io.table import Grid, Reading
from minsum.io.tables.columns import fields_in
from minsum.io.tables.locating import find_header, find_start_and_end, has_values, top_of

_RULE_SHEETS = {
    "setups": "(setup|changeover)(s|times?|matrix|table)?|rüst(zeiten|matrix)",
    "breaks": "(break|(public|bank)?holiday|(planned)?(downtime|maintenance)|shutdown|closure)s?"
    "|feiertage|pausen",
}


def rule_in(grid: Grid) -> str | None:
    """Return "setups" or "breaks" if a sheet's name says that it holds them."""
    key = heading_of(grid.sheet or "").key
    return next((rule for rule, names in _RULE_SHEETS.items() if re.fullmatch(names, key)), None)


def choose_sheet(grids: Sequence[Grid], reading: Reading) -> Grid:
    """Return the sheet to read, and leave the other visible ones in `reading.sheets`."""
    if grids and grids[0].sheet is None:
        return grids[0]
    visible = [grid for grid in grids if not (grid.marks and grid.marks.is_hidden)]
    grid = _best(visible, reading) if reading.options.sheet is None else _asked(grids, reading)
    reading.sheets = [other for other in visible if other is not grid]
    if len(grids) > 1:
        reading.label += f", sheet {grid.sheet!r}"
    shown = {other.sheet for other in (grid, *visible)}
    for other in grids:
        if other.sheet not in shown:
            _tell_of(f"the hidden sheet {other.sheet!r}", bool(_fields(other, reading)), reading)
    return grid


def tell_of_unused_sheets(reading: Reading) -> None:
    for grid in reading.sheets:
        lines = [row for _, row in top_of(grid.rows)]
        is_table = any(sum(map(bool, row)) > 1 and has_values(row) for row in lines[1:])
        if reading.is_of_jobs:
            is_schedule = any(_heads_a_schedule(row) for row in lines[:5])
            matters = (is_table and not is_schedule) or bool(_fields(grid, reading))
        else:
            matters = any(map(_heads_a_schedule, lines[:5]))
        if lines:
            _tell_of(f"the sheet {grid.sheet!r}", matters, reading)
    reading.sheets = []


def _tell_of(title: str, matters: bool, reading: Reading) -> None:
    reading.left_out.append(title)
    if matters and reading.options.sheet is None:
        advice = f"to confirm the choice, name the sheet to read with {reading.option('sheet')}"
        reading.warn(f"{title} holds a table too, and is left out; {advice}")
    else:
        reading.note(f"{title} is left out")


def _heads_a_schedule(row: Sequence[str]) -> bool:
    fields = set(map(SCHEDULE.field_of, row))
    return "name" in fields and not fields.isdisjoint(("start", "end", "position"))


def _asked(grids: Sequence[Grid], reading: Reading) -> Grid:
    asked = str(reading.options.sheet)
    for grid in grids:
        if str(grid.sheet).casefold() == asked.casefold():
            return grid
    titles = listing(grid.sheet or "" for grid in grids)
    raise reading.error(f"it has no sheet {quoted(asked)}, only {titles}")


def _best(grids: Sequence[Grid], reading: Reading) -> Grid:
    if not grids:
        raise reading.error(f"it has no visible sheet; name one with {reading.option('sheet')}")
    if len(grids) == 1:
        return grids[0]
    subject = reading.vocabulary.subject
    fields = [_fields(grid, reading) for grid in grids]
    suitable = [grid for grid, found in zip(grids, fields, strict=True) if found]
    timed = [grid for grid, found in zip(grids, fields, strict=True) if "start" in found]
    titled = [grid for grid in suitable if str(grid.sheet).lower() == subject]
    suitable = [grid for grid in suitable if not rule_in(grid)] or suitable
    spanned = [grid for grid in grids if find_start_and_end(grid.rows, reading)]
    filled = [grid for grid in grids if any(map(any, grid.rows))]
    candidates = titled or timed or suitable or spanned or filled[:1] or grids[:1]
    if len(candidates) > 1:
        choices = listing(grid.sheet or "" for grid in candidates)
        advice = f"choose with {reading.option('sheet')}"
        raise reading.error(f"the sheets {choices} could hold the {subject}; {advice}")
    return candidates[0]


def _fields(grid: Grid, reading: Reading) -> set[str]:
    if (header := find_header(grid.rows, reading)) is None:
        return set()
    if header.sideways:
        labels = [cell for row in grid.rows for cell in row[header.index : header.index + 1]]
        return fields_in(labels, reading)
    return fields_in(grid.rows[header.index], reading)
