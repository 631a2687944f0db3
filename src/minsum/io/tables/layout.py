"""Cutting a table out of its grid."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, zip_longest

from minsum.core.errors import InputError
from minsum.io.headings import Heading, heading_of
from minsum.io.limits import MAX_COLUMNS
from minsum.io.table import Grid, Marks, Reading, Row, Table
from minsum.io.tables import extent
from minsum.io.tables.body import Body
from minsum.io.tables.columns import choose_columns, name_by_slurm_id
from minsum.io.tables.fields import table_of
from minsum.io.tables.leftovers import tell_of_columns
from minsum.io.tables.locating import Header
from minsum.io.tables.summaries import leave_out_summaries
from minsum.io.tables.two_rows import Headers, headers_at
from minsum.io.tables.unit_columns import heed_measures, unit_columns


def table_in(grid: Grid, header: Header, reading: Reading) -> Table:
    body = _body(grid, header, reading)
    heed_measures(body)
    chosen = choose_columns(body)
    extent.leave_out_section_titles(body, chosen)
    leave_out_summaries(body, chosen)
    name_by_slurm_id(body, chosen)
    extent.fill_merged(body, chosen)
    if (first := reading.options.first) is not None and first < len(body.rows):
        rest = body.places(range(first, len(body.rows)))
        reading.left_out.append(f"{rest}: only the first {first} are asked for")
        body.keep(range(first))
    units = unit_columns(body, chosen)
    ignored = tell_of_columns(body, chosen, units.values())
    extent.tell_of_marks(body, chosen)
    extra = {body.headers[at]: body.cells(at) for at in ignored if body.headers[at]}
    table = table_of(body, chosen, units, grid.separator)
    columns = {f: replace(c, unit=c.unit or grid.unit) for f, c in table.columns.items()}
    return replace(table, columns=columns, extra=extra)


def _body(grid: Grid, header: Header, reading: Reading) -> Body:
    noun = "item" if grid.keyed else "row"
    if header.sideways:
        grid, noun = _turned(grid, header.index, reading), "column"
        reading.note("the table lies on its side: each column is read as one entry")
    rows, top = grid.rows, header.index
    if len(rows[top] if header.names is None else header.names) > MAX_COLUMNS:
        raise reading.error(f"it has more than the limit of {MAX_COLUMNS:,} columns")
    if header.names is not None or grid.keyed:
        headers = Headers(list(header.names or rows[top]), top, top)
    else:
        headers = headers_at(grid, top, reading)
    headings = [heading_of(text) for text in headers.texts]
    for position, remark in enumerate(headers.remarks):
        headings[position] = remark.over(headings[position])
    start = headers.last + 1
    entries = list(rows[start:])
    kept: Sequence[int] = range(start, len(rows))
    if not all(map(any, entries)):
        entries, kept = list(filter(any, entries)), list(compress(kept, map(any, entries)))
    marks = grid.marks or Marks()
    body = Body(reading, headers.texts, headings, entries, kept, noun, marks, headers.continued)
    if not grid.keyed and headers.texts and "#" in "".join(body.cells(0)):
        _drop_comments(body)
    if noun == "row" and header.names is None:
        extent.tell_of_rows_above(rows[: headers.first], reading)
        extent.cut_below(body, rows[top])
    if noun == "row":
        widths = set(map(len, body.rows))
        if grid.separator and widths - {len(body.headers)}:
            _check_widths(body, grid.separator)
        # Cells beyond the last header are columns too, if untitled ones.
        beyond = min(max(widths, default=0), MAX_COLUMNS) - len(body.headers)
        body.headers += [""] * beyond
        body.headings += [Heading()] * beyond
        extent.cut_beside(body)
    return body


def _turned(grid: Grid, side: int, reading: Reading) -> Grid:
    lines: Sequence[Row] = [row for row in grid.rows if any(row[side + 1 :])]
    width = max(map(len, lines))
    reading.check_size(width, width * len(lines))
    marks = grid.marks
    if marks:
        if (
            marks.hidden_rows
            or marks.hidden_columns
            or any(a.columns.start > side for a in marks.merged)
        ):
            reading.warn("the sheet has hidden or merged cells, which are read as if they were not")
        marks = Marks(has_formats=marks.has_formats)
    return replace(grid, rows=list(zip_longest(*lines, fillvalue="")), marks=marks)


def _drop_comments(body: Body) -> None:
    def is_comment(row: Row) -> bool:
        is_prose = row[0].startswith("# ") or (row[0].startswith("#") and len(body.headers) > 1)
        return is_prose and not any(row[1:]) and row[0] not in body.reading.known_names

    if comments := [entry for entry, row in enumerate(body.rows) if is_comment(row)]:
        body.reading.left_out += [f"{body.places([entry])}: a comment" for entry in comments]
        body.keep(sorted(set(range(len(body.rows))).difference(comments)))


def _check_widths(body: Body, separator: str) -> None:
    """Refuse a row whose cells have slipped out of their columns."""
    width = len(body.headers)
    named = max(position for position, text in enumerate(body.headers) if text) + 1
    is_aligned = separator == " "
    for entry, row in enumerate(body.rows):
        if len(row) != width and (is_aligned or (len(row) > width and any(row[named:]))):
            advice = f"put a value that holds {separator!r} in double quotes"
            raise InputError(
                f"{body.reading.label}, {body.places([entry])}: it has {len(row)} cells where the "
                f"header has {width}; {'separate the cells by commas' if is_aligned else advice}"
            )
