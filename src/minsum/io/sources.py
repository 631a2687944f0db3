"""From any source to its table. A file is known by its content, whatever its extension."""

import io
import os
import re
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

from minsum.core.errors import InputError
from minsum.io import files
from minsum.io.formats import benchmarks, cicirello, pyjobshop
from minsum.io.formats.delimited import read_delimited
from minsum.io.formats.records import JSON_START, read_json, read_value
from minsum.io.limits import MAX_BYTES
from minsum.io.table import Column, Grid, Reading, Row, Table
from minsum.io.tables.asked import no_required_column
from minsum.io.tables.columns import fields_in
from minsum.io.tables.layout import table_in
from minsum.io.tables.locating import (
    Header,
    find_header,
    find_start_and_end,
    given_header,
    has_values,
    top_of,
)
from minsum.io.tables.sheets import choose_sheet
from minsum.io.text import decode, tidy

_BINARY_MARKS = {
    "ods": rb"PK\x03\x04.{0,200}opendocument\.spreadsheet",
    "xlsx": rb"PK\x03\x04",
    "xls": rb"\xd0\xcf\x11\xe0",
    "parquet": rb"PAR1[\x00-\x1f]",
}
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)
_BENCHMARKS = {
    "swf": benchmarks.read_swf,
    "orlib": benchmarks.read_orlib,
    "geiger": benchmarks.read_geiger,
    "cicirello": cicirello.read_cicirello,
}


class Text(str):
    """What a file holds, where a plain `str` would be its path."""

    __slots__ = ()


def label_for(source: object, subject: str) -> str:
    """Return the name by which messages call a source."""
    if isinstance(source, str | os.PathLike):
        return files.label_of(source)
    name = getattr(source, "name", None) if hasattr(source, "read") else None
    return name if isinstance(name, str) else f"the {subject}"


def opened(source: object, reading: Reading) -> object:
    """Return a file's `Text`, or its bytes if it is binary. Data in Python stays as it is."""
    content = source if isinstance(source, Text) else _content(source, reading)
    if isinstance(content, bytes):
        if _binary_format(content, reading):
            return content
        content = decode(content, reading)
    if content is None:
        return source
    if not content or content.isspace():
        raise reading.error("it is empty")
    if _MARKUP.match(content):
        raise reading.error("it is HTML or XML; save it as .xlsx or .csv")
    return content if isinstance(content, Text) else Text(content)


def read_table(source: object, reading: Reading) -> Table:
    content = opened(source, reading)
    if isinstance(content, Text):
        kind = reading.options.format
        if kind is None and reading.is_of_jobs and reading.options.header is None:
            kind = cicirello.recognise(content) or benchmarks.recognise(content, reading)
        if kind in _BENCHMARKS:
            return _BENCHMARKS[kind](content, reading)
    elif pyjobshop.is_from_pyjobshop(content):
        content = pyjobshop.problem_records(content, reading)
    return table_from(choose_sheet(read_grids(content, reading), reading), reading)


def read_grids(source: object, reading: Reading) -> list[Grid]:
    """Return the cells of a file or of data in Python: a grid for each sheet, or just one."""
    content = opened(source, reading)
    if isinstance(content, bytes):
        return _read_binary(content, reading)
    if not isinstance(content, Text):
        return [read_value(content, reading)]
    kind = reading.options.format
    is_named_json = ".json" in map(str.lower, PurePath(reading.label).suffixes)
    looks_like_json = JSON_START.match(content) or (is_named_json and content.lstrip()[0] in "[{")
    is_json = kind == "json" or (kind is None and looks_like_json)
    return [(read_json if is_json else read_delimited)(content, reading)]


def _read_binary(data: bytes, reading: Reading) -> list[Grid]:
    """Each format's library is loaded only when it is needed."""
    match _binary_format(data, reading):
        case "ods":
            from minsum.io.formats.ods import read_ods as read
        case "xls":
            from minsum.io.formats.xls import read_xls as read
        case "parquet":
            from minsum.io.formats.parquet import read_parquet as read
        case _:
            from minsum.io.formats.xlsx import read_xlsx as read
    return read(data, reading)


def _binary_format(data: bytes, reading: Reading) -> str | None:
    marked = (kind for kind, mark in _BINARY_MARKS.items() if re.match(mark, data, re.DOTALL))
    return next(marked, {"excel": "xlsx", "parquet": "parquet"}.get(reading.options.format or ""))


def _content(source: Any, reading: Reading) -> bytes | str | None:
    """Return what a path or an open file holds, and None for data that is already in Python."""
    if isinstance(source, str | os.PathLike):
        return files.read_bytes(source)
    if isinstance(source, bytes):
        source = io.BytesIO(source)
    # A temporary file, among others, only wraps a stream. A frame may have a column "read".
    if not callable(getattr(source, "read", None)):
        return None
    try:
        if isinstance(source.read(0), bytes):
            return files.read_stream(source, reading.label)
        text: str = source.read(MAX_BYTES + 1)
    except UnicodeError as error:
        raise reading.error(f"it was opened in the wrong encoding ({error})") from None
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise reading.error(f"it is not open for reading ({error})") from None
    if len(text) > MAX_BYTES:
        raise files.too_large(reading.label, MAX_BYTES)
    return tidy(text)


def table_from(grid: Grid, reading: Reading) -> Table:
    if not (top := top_of(grid.rows)):
        raise reading.error("it is empty")
    if reading.options.header is not None:
        return table_in(*given_header(grid, reading.options.header, reading), reading)
    header = Header(0, 0) if grid.keyed else find_header(grid.rows, reading)
    if header := header or find_start_and_end(grid.rows, reading):
        return table_in(grid, header, reading)
    if not reading.is_of_jobs and (order := _bare_order(grid.rows, reading)):
        return order
    lines = [row for _, row in top]
    first = next((row for row in lines if sum(map(bool, row)) > 1), lines[0])
    if next(filter(None, lines[0])) in reading.known_names or _is_an_entry(first, lines):
        raise reading.error(_no_header(lines, reading))
    widest = max(lines, key=lambda row: (len(fields_in(row, reading)) > 1, sum(map(bool, row))))
    if reading.is_of_jobs and not has_values(widest):
        # The cells may show which column the user should point to.
        return table_in(grid, Header(0, top[lines.index(widest)][0]), reading)
    raise reading.error(no_required_column(widest, reading))


def _is_an_entry(row: Row, lines: Sequence[Row]) -> bool:
    return has_values(row) and all(has_values(line) for line in lines[lines.index(row) :][:5])


def _no_header(lines: Sequence[Row], reading: Reading) -> str:
    last = lines[-1]
    if not reading.is_of_jobs:
        example = ["name", "start", "end"][: len(last)]
    else:
        is_named = not has_values(last[:1])
        count = (
            len(lines) - 1 if lines[0][0] == str(len(last)) and len(lines[0]) == 1 else len(last)
        )
        numbers = [["duration"], ["duration", "due"], ["release", "duration", "due"]]
        example = ["name"] * is_named + numbers[max(0, min(count - is_named, 3) - 1)]
    option = reading.option("header", example)
    return f"it has no header row; add one, or name its columns in their order, as in {option}"


def _bare_order(rows: Sequence[Row], reading: Reading) -> Table | None:
    """Read a schedule that is just names, down a column or along a line."""
    entries = [(number, cell) for number, row in enumerate(rows, start=1) for cell in row if cell]
    if len(entries) > len({number for number, _ in entries}) > 1:
        return None
    if len(entries) == 1 and entries[0][1] not in reading.known_names:
        number, line = entries[0]
        entries = [(number, word) for word in re.split(r"\s*-?>\s*|\s+", line) if word]
    names = Column("name", [name for _, name in entries])
    return Table(reading, {"name": names}, [number for number, _ in entries])
