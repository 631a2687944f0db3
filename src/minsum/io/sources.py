"""From any source to its table. A file is known by its content, whatever its extension."""

import io
import os
import re
from collections.abc import Sequence
from pathlib import PurePath

from minsum.io import files
from minsum.io.columns import fields_in, listing, no_required_column
from minsum.io.formats import benchmarks, pyjobshop
from minsum.io.formats.delimited import read_delimited
from minsum.io.formats.records import JSON_START, read_json, read_value
from minsum.io.headers import JOBS
from minsum.io.layout import SEARCHED_ROWS, Header, find_header, table_in
from minsum.io.limits import MAX_BYTES
from minsum.io.table import Column, Grid, Reading, Table
from minsum.io.text import decode, tidy

_ZIP_MARK = b"PK\x03\x04"
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)
_BENCHMARKS = {
    "swf": benchmarks.read_swf,
    "orlib": benchmarks.read_orlib,
    "geiger": benchmarks.read_geiger,
}


def label_for(source: object, subject: str) -> str:
    """Return the name by which messages call a source."""
    if isinstance(source, str | os.PathLike):
        return files.label_of(source)
    name = getattr(source, "name", None) if hasattr(source, "read") else None
    return name if isinstance(name, str) else f"the {subject}"


def read_table(source: object, reading: Reading) -> Table:
    content = _content(source, reading)
    if content is None:
        if pyjobshop.is_from_pyjobshop(source):
            source = pyjobshop.problem_records(source, reading)
        return _table([read_value(source, reading)], reading)

    kind = reading.options.format
    if isinstance(content, bytes):
        if content.startswith(_OLD_EXCEL_MARK):
            raise reading.error("it is an old .xls or a locked workbook; save it as .xlsx or .csv")
        if content.startswith(_ZIP_MARK) or kind == "excel":
            from minsum.io.formats.workbook import read_workbook

            return _table(read_workbook(content, reading), reading)
        content = decode(content, reading)
    if not content or content.isspace():
        raise reading.error("it is empty")
    if _MARKUP.match(content):
        raise reading.error("it is HTML or XML; save it as .xlsx or .csv")
    if kind is None and reading.vocabulary is JOBS:
        kind = benchmarks.recognise(content, reading)
    if kind in _BENCHMARKS:
        return _BENCHMARKS[kind](content, reading)
    is_named_json = ".json" in map(str.lower, PurePath(reading.label).suffixes)
    looks_like_json = JSON_START.match(content) or (is_named_json and content.lstrip()[0] in "[{")
    is_json = kind == "json" or (kind is None and looks_like_json)
    return _table([(read_json if is_json else read_delimited)(content, reading)], reading)


def _content(source: object, reading: Reading) -> bytes | str | None:
    """Return what a path or an open file holds, and None for data that is already in Python."""
    if isinstance(source, str | os.PathLike):
        return files.read_bytes(source)
    if isinstance(source, bytes):
        source = io.BytesIO(source)
    if isinstance(source, io.TextIOBase):
        try:
            text = source.read(MAX_BYTES + 1)
        except UnicodeError as error:
            raise reading.error(f"it was opened in the wrong encoding ({error})") from None
        if len(text) > MAX_BYTES:
            raise files.too_large(reading.label, MAX_BYTES)
        return tidy(text)
    if isinstance(source, io.BufferedIOBase | io.RawIOBase):
        return files.read_stream(source, reading.label)
    return None


def _table(grids: Sequence[Grid], reading: Reading) -> Table:
    grid = _choose_sheet(grids, reading)
    if grid.sheet is not None and len(grids) > 1:
        reading.label += f", sheet {grid.sheet!r}"
    header = Header(0, 0) if grid.keyed else find_header(grid.rows, reading)
    if header is not None:
        return table_in(grid, header, reading)
    filled = [(number, row) for number, row in enumerate(grid.rows, start=1) if any(row)]
    if not filled:
        raise reading.error("it is empty")
    if reading.vocabulary is not JOBS and (order := _bare_order(filled, reading)):
        return order
    top = [row for _, row in filled[:SEARCHED_ROWS]]
    if next(filter(None, top[0])) in reading.known_names:
        raise reading.error("it has no header; begin it with one, such as name,start")
    widest = max(top, key=lambda row: (len(fields_in(row, reading)) > 1, sum(map(bool, row))))
    raise reading.error(no_required_column(widest, reading))


def _choose_sheet(grids: Sequence[Grid], reading: Reading) -> Grid:
    if not grids:
        raise reading.error("it has no visible sheet; name one with --sheet")
    titles, asked = [grid.sheet or "" for grid in grids], reading.options.sheet
    if asked is not None and grids[0].sheet is not None:
        for grid in grids:
            if str(grid.sheet).casefold() == str(asked).casefold():
                return grid
        raise reading.error(f"it has no sheet {asked!r}, only {listing(titles)}")
    if len(grids) == 1:
        return grids[0]
    fields = [_fields(grid, reading) for grid in grids]
    suitable = [grid for grid, found in zip(grids, fields, strict=True) if found]
    timed = [grid for grid, found in zip(grids, fields, strict=True) if "start" in found]
    titled = [grid for grid in suitable if str(grid.sheet).lower() == reading.vocabulary.subject]
    filled = [grid for grid in grids if any(map(any, grid.rows))]
    candidates = titled or timed or suitable or filled[:1] or grids[:1]
    if len(candidates) > 1:
        option = "--sheet" if reading.vocabulary is JOBS else "--schedule-sheet"
        choices = listing(grid.sheet or "" for grid in candidates)
        subject = reading.vocabulary.subject
        raise reading.error(f"the sheets {choices} could hold the {subject}; choose with {option}")
    return candidates[0]


def _fields(grid: Grid, reading: Reading) -> set[str]:
    if (header := find_header(grid.rows, reading)) is None:
        return set()
    if header.sideways:
        labels = [cell for row in grid.rows for cell in row[header.index : header.index + 1]]
        return fields_in(labels, reading)
    return fields_in(grid.rows[header.index], reading)


def _bare_order(filled: Sequence[tuple[int, Sequence[str]]], reading: Reading) -> Table | None:
    """Read a schedule that is just names, down a column or along a line."""
    entries = [(number, cell) for number, row in filled for cell in row if cell]
    if len(entries) > len(filled) > 1:
        return None
    if len(entries) == 1 and entries[0][1] not in reading.known_names:
        number, line = entries[0]
        entries = [(number, word) for word in re.split(r"\s*-?>\s*|\s+", line) if word]
    names = Column("name", [name for _, name in entries])
    return Table(reading, {"name": names}, [number for number, _ in entries])
