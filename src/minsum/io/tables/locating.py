"""Where the header lies in a grid: under a title, down its side, or nowhere."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from minsum.io.headers import VAGUE
from minsum.io.limits import MAX_COLUMNS
from minsum.io.table import Grid, Reading, Row
from minsum.io.tables.columns import fields_in
from minsum.io.tables.contents import Look, look_of_cell
from minsum.io.tables.durations import start_and_end

SEARCHED_ROWS = 100


@dataclass(frozen=True)
class Header:
    """A line of a grid that names `score` fields: its row `index`, or that column if `sideways`.

    Where the user gave the `names`, the entries begin after that line.
    """

    score: int
    index: int
    sideways: bool = False
    names: Row | None = None


def top_of(rows: Sequence[Row]) -> list[tuple[int, Row]]:
    """Return the first rows that are not empty, each after its index."""
    return list(islice(((at, row) for at, row in enumerate(rows) if any(row)), SEARCHED_ROWS))


def find_header(rows: Sequence[Row], reading: Reading) -> Header | None:
    """Return the line that names most fields, among them a required one."""
    if not (top := top_of(rows)):
        return None
    best = None
    for index, row in top:
        score = _score(row[:MAX_COLUMNS], reading)
        if score > (best.score if best else 0) and (score > 1 or not _is_a_record(row, reading)):
            best = Header(score, index)
    side = min(next(at for at, cell in enumerate(row) if cell) for _, row in top)
    labels = [row[side] for _, row in top if any(row[side + 1 :])]
    sideways = Header(_score(labels, reading), side, sideways=True)
    if sideways.score == 1 and _is_a_list_of_names(labels, reading):
        return best
    if best is None or best.score < 2:
        return sideways if sideways.score > (best.score if best else 0) else best
    # A row of names from a to z holds a few that look like headers.
    is_by_chance = 3 * best.score < len(rows[best.index]) and sideways.score == len(labels) > 1
    return sideways if is_by_chance else best


def find_start_and_end(rows: Sequence[Row], reading: Reading) -> Header | None:
    """Return a header of jobs that has no durations, but what they follow from."""
    for index, row in top_of(rows) if reading.is_of_jobs else ():
        if start_and_end(row[:MAX_COLUMNS]) and not has_values(row):
            return Header(1 + len(fields_in(row[:MAX_COLUMNS], reading)), index)
    return None


def has_values(row: Row) -> bool:
    """Say whether a line holds a number or a time, as an entry does and a header does not."""
    return any(look_of_cell(cell) is not Look.WORDS for cell in row[:SEARCHED_ROWS] if cell)


def _score(line: Row, reading: Reading) -> int:
    fields = fields_in([c for c in line if len(c) > 1 or c not in reading.known_names], reading)
    return len(fields) if fields.intersection(reading.vocabulary.required) else 0


def _is_a_record(row: Row, reading: Reading) -> bool:
    """Tell `duration,3,4` and a job called "task" from a header."""
    first, *rest = filter(None, row)
    if rest:
        return any(cell[0].isdigit() for cell in rest)
    return first in reading.known_names and first not in reading.vocabulary.required


def _is_a_list_of_names(labels: Row, reading: Reading) -> bool:
    """Tell headers down the side from jobs of which one is called "work" or "p"."""
    if not reading.is_of_jobs or reading.options.columns or sum(map(bool, labels)) < 2:
        return False
    meanings = [(len(label), *m) for label in labels for m in reading.vocabulary.meanings(label)]
    is_unclear = all(rank >= VAGUE or (size == 1 and len(labels) > 2) for size, rank, _ in meanings)
    return is_unclear and all(labels)


def given_header(grid: Grid, names: Row, reading: Reading) -> tuple[Grid, Header]:
    """Put the user's names over the entries, passing over a title, old headers or a count."""
    top, first = top_of(grid.rows), 0
    for index, row in top:
        is_entry = has_values(row) or any(cell in reading.known_names for cell in row)
        if is_entry and not (grid.keyed and index == 0) and not row[0].startswith("#"):
            break
        first = index + 1
        reading.left_out.append(f"row {first}: it stands above the entries")
        reading.note(f"row {first} is passed over, as a title or a header")
    if not (lines := [row for index, row in top if index >= first]) and len(top) > 1:
        raise reading.error("none of its first rows holds a number or a time")
    header = Header(len(names), first - 1, names=names)
    if len(lines) > 1 and not grid.keyed and (count := _count_in(lines[0], lines[1])):
        line = next(index for index, _ in top if index >= first)
        rest = [row for row in grid.rows[line + 1 :] if any(row)]
        is_sideways = len(rest) == len(names) and {len(row) for row in rest} == {count}
        if len(rest) == count or is_sideways:
            reading.note(f"row {line + 1} is read as the number of entries")
            header = replace(header, index=line)
        if is_sideways and len(rest) == count:
            reading.warn("each row is read as one entry, though each column could be one")
        elif is_sideways:
            return replace(grid, rows=rest), Header(len(names), -1, True, names)
    width = max((len(row) for index, row in top if index > header.index), default=len(names))
    if width < len(names):
        cause = f"{reading.option('header')} names {len(names)} columns, and it has {width}"
        raise reading.error(cause)
    return grid, replace(header, names=[*names, *[""] * (width - len(names))])


def _count_in(row: Row, below: Row) -> int | None:
    """Return the number at the start of a line that is shorter than the entries under it."""
    cells = [*filter(None, row)]
    is_count = len(cells) < sum(map(bool, below)) and cells[0].isdecimal() and len(cells[0]) < 9
    return int(cells[0]) if is_count else None
