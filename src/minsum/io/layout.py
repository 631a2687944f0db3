"""Where the table lies in a grid: under a title, on its side, above a total."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest

from minsum.core.errors import InputError
from minsum.io.cells import as_name, quoted
from minsum.io.columns import choose_columns, fields_in
from minsum.io.headers import split_header
from minsum.io.limits import MAX_COLUMNS
from minsum.io.table import Column, Grid, Reading, Row, Table
from minsum.io.units import unit_named

SEARCHED_ROWS = 100

_SUMMABLE = re.compile(r"\d+(\.\d\d?)?", re.ASCII)
_RULE = re.compile(r"[-:=\s]*")
_UNIT_MARK = re.compile(r"[-\N{EN DASH}\N{EM DASH}]*|[(\[]\D*[)\]]")
_TOTAL = re.compile(r"(grand |sub)?(totals?|sum|summe|gesamt|totale|totaal):?", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    """A line of a grid that names `score` fields: its row `index`, or that column if `sideways`."""

    score: int
    index: int
    sideways: bool = False


def find_header(rows: Sequence[Row], reading: Reading) -> Header | None:
    """Return the line that names most fields, among them a required one."""
    filled = ((index, row) for index, row in enumerate(rows) if any(row))
    top = list(islice(filled, SEARCHED_ROWS))
    best = None
    for index, row in top:
        score = _score(row[:MAX_COLUMNS], reading)
        if score > (best.score if best else 0) and (score > 1 or not _is_a_record(row, reading)):
            best = Header(score, index)
    if not top:
        return None
    side = min(next(at for at, cell in enumerate(row) if cell) for _, row in top)
    labels = [row[side] for _, row in top if any(row[side + 1 :])]
    sideways = Header(_score(labels, reading), side, sideways=True)
    if best is None or best.score < 2:
        return sideways if sideways.score > (best.score if best else 0) else best
    # A row of names from a to z holds a few that look like headers.
    is_by_chance = 3 * best.score < len(rows[best.index]) and sideways.score == len(labels) > 1
    return sideways if is_by_chance else best


def _score(line: Row, reading: Reading) -> int:
    fields = fields_in([c for c in line if len(c) > 1 or c not in reading.known_names], reading)
    return len(fields) if fields.intersection(reading.vocabulary.required) else 0


def _is_a_record(row: Row, reading: Reading) -> bool:
    """Tell `duration,3,4` and a job called "task" from a header."""
    first, *rest = filter(None, row)
    if rest:
        return any(cell[0].isdigit() for cell in rest)
    return first in reading.known_names and first not in reading.vocabulary.required


def table_in(grid: Grid, header: Header, reading: Reading) -> Table:
    """Cut the table out of its grid."""
    rows, top, noun = grid.rows, header.index, "item" if grid.keyed else "row"
    if header.sideways:
        rows, top, noun = _turned(rows, top, reading), top, "column"
        reading.note("the table lies on its side: each column is read as one entry")
    headers = list(rows[top])
    if len(headers) > MAX_COLUMNS:
        raise reading.error(f"it has more than the limit of {MAX_COLUMNS:,} columns")
    kept = [index for index in range(top + 1, len(rows)) if any(rows[index])]
    units = [split_header(text)[1] or grid.unit for text in headers]
    if not grid.keyed:
        kept = [
            i
            for i in kept
            if not (rows[i][0][:1] == "#" and _is_comment(rows[i], headers, reading))
        ]
        if kept and _is_decoration(rows[kept[0]], headers):
            below = [unit_named(cell.strip("()[]")) for cell in rows[kept.pop(0)]]
            units = [stated or unit for unit, stated in zip_longest(units, below)]
    if grid.separator and not header.sideways:
        _check_widths(grid, headers, kept, reading)

    body = [rows[index] for index in kept]

    def cells(position: int) -> list[str]:
        return [row[position] if position < len(row) else "" for row in body]

    chosen = choose_columns(headers, cells, reading)
    if body and not grid.keyed and (label := next(filter(_TOTAL.fullmatch, body[-1]), None)):
        durations = cells(chosen["duration"][0]) if "duration" in chosen else []
        if _is_total(label, durations, f"{noun} {kept[-1] + 1}", reading):
            del kept[-1], body[-1]
    kept, body = kept[: reading.options.first], body[: reading.options.first]
    columns = {}
    for field, positions in chosen.items():
        joined = cells(positions[0])
        if len(positions) > 1:
            joined = ["-".join(filter(None, p)) for p in zip(*map(cells, positions), strict=True)]
        title = "+".join(headers[position] for position in positions)
        columns[field] = Column(title, joined, units[positions[0]])
    numbers = kept if grid.keyed else [index + 1 for index in kept]
    has_unused = sum(map(bool, headers)) > sum(map(len, chosen.values()))
    return Table(reading, columns, numbers, noun, grid.separator, has_unused)


def _turned(rows: Sequence[Row], side: int, reading: Reading) -> list[Row]:
    lines = [row for row in rows if any(row[side + 1 :])]
    width = max(map(len, lines))
    reading.check_size(width, width * len(lines))
    return list(zip_longest(*lines, fillvalue=""))


def _is_comment(row: Row, headers: Row, reading: Reading) -> bool:
    is_prose = row[0].startswith("# ") or len(headers) > 1
    return is_prose and not any(row[1:]) and row[0] not in reading.known_names


def _is_decoration(row: Row, headers: Row) -> bool:
    """Tell a row of units, or the rule under a Markdown header, from the first entry."""
    if len(headers) == 1:
        return bool(_UNIT_MARK.fullmatch(row[0])) and unit_named(row[0].strip("()[]")) is not None
    marks = [cell for cell in row if not (_UNIT_MARK.fullmatch(cell) or _RULE.fullmatch(cell))]
    units = [cell for cell in marks if unit_named(cell)]
    has_digits = any(character.isdigit() for cell in marks for character in cell)
    return not marks or (any(len(unit) > 1 or unit == "h" for unit in units) and not has_digits)


def _check_widths(grid: Grid, headers: Row, kept: list[int], reading: Reading) -> None:
    """Refuse a row whose cells have slipped out of their columns."""
    named = max(position for position, text in enumerate(headers) if text) + 1
    is_aligned = grid.separator == " "
    for index in kept:
        row = grid.rows[index]
        if len(row) != len(headers) and (
            is_aligned or (len(row) > len(headers) and any(row[named:]))
        ):
            advice = f"put a value that holds {grid.separator!r} in double quotes"
            raise InputError(
                f"{reading.label}, row {index + 1}: it has {len(row)} cells where the header has "
                f"{len(headers)}; {'separate the cells by commas' if is_aligned else advice}"
            )


def _is_total(label: str, durations: Row, place: str, reading: Reading) -> bool:
    """Tell a row of totals from a last job that happens to be called "Total"."""
    if as_name(label) in reading.known_names:
        return False
    if durations and not reading.known_names and all(map(_SUMMABLE.fullmatch, durations)):
        *above, last = map(float, durations)
        if not math.isclose(last, sum(above), rel_tol=0.01):
            reading.warn(f"{place} is read as a job, since {quoted(label)} is not the sum above it")
            return False
    reading.warn(f"{place} is left out, since it is labelled {quoted(label)}")
    return True
