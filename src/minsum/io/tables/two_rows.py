"""Headers that take two rows: a group above its columns, or units below."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from minsum.io.headings import Heading, heading_of, remark_of, remarks_in
from minsum.io.table import Grid, Reading, Row
from minsum.io.tables.locating import has_values
from minsum.io.units import unit_named

_RULE = re.compile(r"[-:=\s]*")
_UNIT_MARK = re.compile(r"[-\N{EN DASH}\N{EM DASH}]*|[(\[]\D*[)\]]")


@dataclass
class Headers:
    """The header of each column, and the rows of the grid from `first` to `last` that they take.

    `remarks` has what a row of units adds, and `continued` the columns that hold a smaller unit
    of the amount to their left, as minutes do after hours.
    """

    texts: list[str]
    first: int
    last: int
    remarks: list[Heading] = field(default_factory=list)
    continued: set[int] = field(default_factory=set)


def headers_at(grid: Grid, top: int, reading: Reading) -> Headers:
    rows = grid.rows
    headers = Headers(list(rows[top]), top, top)
    below = _next_filled(rows, top)
    if below == top + 1 and _is_second_row(grid, below, reading):
        headers = Headers(_combined(grid, top, reading, is_upper_sure=True), top, below)
        below = _next_filled(rows, below)
    elif top > 0 and _is_first_row(grid, top - 1, reading):
        headers = Headers(_combined(grid, top - 1, reading, is_upper_sure=False), top - 1, top)
    if (
        below is not None
        and _is_decoration(rows[below], headers.texts)
        and reading.known_names.isdisjoint(rows[below][:2])
    ):
        headers.last = below
        _add_units(headers, rows[below])
    return headers


def _next_filled(rows: Sequence[Row], index: int) -> int | None:
    later = range(index + 1, len(rows))
    return next((at for at in later if any(rows[at]) and not rows[at][0].startswith("# ")), None)


def _is_decoration(row: Row, headers: Row) -> bool:
    """Tell a row of units, or the rule under a Markdown header, from the first entry."""
    if len(headers) == 1 and len(row) == 1:
        return bool(_UNIT_MARK.fullmatch(row[0])) and unit_named(row[0].strip("()[]")) is not None
    marks = [cell for cell in row if not (_UNIT_MARK.fullmatch(cell) or _RULE.fullmatch(cell))]
    units = [cell for cell in marks if remark_of(cell).unit]
    has_digits = any(character.isdigit() for cell in marks for character in cell)
    return not marks or (any(len(unit) > 1 or unit == "h" for unit in units) and not has_digits)


def _add_units(headers: Headers, row: Row) -> None:
    texts = headers.texts
    texts += [""] * (len(row) - len(texts))
    marks = [cell.strip("()[]") for cell in row]
    headers.remarks = [Heading() if _RULE.fullmatch(m) else remark_of(m) for m in marks]
    units = [remark.unit for remark in headers.remarks]
    for at in range(1, len(row)):
        is_grouped = texts[at - 1] and texts[at] in ("", texts[at - 1])
        if is_grouped and units[at] and units[at - 1] not in (None, units[at]):
            texts[at] = texts[at - 1]
            headers.continued.add(at)
        elif is_grouped and {marks[at - 1].lower(), marks[at].lower()} == {"date", "time"}:
            texts[at - 1 : at + 1] = [f"{texts[at - 1]} {mark}" for mark in marks[at - 1 : at + 1]]
    for at in sorted({*headers.continued, *(at - 1 for at in headers.continued)}):
        texts[at] += f" ({marks[at]})"


def _is_second_row(grid: Grid, index: int, reading: Reading) -> bool:
    upper, lower = grid.rows[index - 1], grid.rows[index]
    if (
        has_values(lower)
        or _is_decoration(lower, upper)
        or not reading.known_names.isdisjoint(lower)
    ):
        return False
    pairs = [(above, cell) for above, cell in zip_longest(_spread(grid, index - 1), lower) if cell]
    field_of = reading.vocabulary.field_of
    named = [
        field_of(cell) or field_of(f"{above} {cell}") for above, cell in pairs if len(cell) > 1
    ]
    return any(field not in (None, "name") for field in named) and index + 1 < len(grid.rows)


def _is_first_row(grid: Grid, index: int, reading: Reading) -> bool:
    """Tell a row of groups from a title."""
    upper, lower = grid.rows[index], grid.rows[index + 1]
    filled = [at for at, cell in enumerate(upper) if cell]
    if not filled or has_values(upper) or upper[filled[0]].startswith("#"):
        return False
    return len(filled) > 1 or filled[0] > next(at for at, cell in enumerate(lower) if cell)


def _spread(grid: Grid, index: int) -> list[str]:
    """Return a row in which each group stands over all its columns, and no further."""
    row = [*grid.rows[index], *[""] * (len(grid.rows[index + 1]) - len(grid.rows[index]))]
    merged = [
        area.columns for area in (grid.marks.merged if grid.marks else ()) if index in area.rows
    ]
    for at in range(1, len(row)):
        # Text has no merged cells, so there a group reaches to the next one.
        if not row[at] and (not merged or any(at in span and at - 1 in span for span in merged)):
            row[at] = row[at - 1]
    return row


def _combined(grid: Grid, index: int, reading: Reading, *, is_upper_sure: bool) -> list[str]:
    """Join two rows. An upper row that may be a mere title only adds what is plain."""
    field_of, texts = reading.vocabulary.field_of, list[str]()
    for own, group, cell in zip_longest(
        grid.rows[index], _spread(grid, index), grid.rows[index + 1], fillvalue=""
    ):
        whole, above = f"{group} {cell}".strip(), heading_of(group)
        is_vague = heading_of(cell).key in ("time", "date")
        qualifies = (is_vague and own) or (field_of(group) and not field_of(cell))
        if not cell:
            # An untitled first column holds the names, whatever title stands over it.
            texts.append(own if is_upper_sure or any(texts) or field_of(own) else "")
        elif (
            is_upper_sure and field_of(group) and field_of(f"{cell} {group}") and not field_of(cell)
        ):
            texts.append(f"{cell} {group}")
        elif (field_of(whole) and len(cell) > 1) or (is_upper_sure and qualifies):
            texts.append(whole)
        elif (unit := unit_named(group.strip("()[]"))) and own:
            texts.append(cell if heading_of(cell).unit else f"{cell} ({unit})")
        elif above.unit and not heading_of(cell).unit and field_of(cell) not in ("name", "weight"):
            texts.append(f"{cell} {remarks_in(group) or f'({above.unit})'}")
        else:
            texts.append(cell)
    return texts
