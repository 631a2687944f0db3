"""Text with separators: CSV, TSV, and tables aligned with spaces or bars."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice, pairwise, repeat

from minsum.core.errors import InputError
from minsum.io.cells import from_text
from minsum.io.numerals import is_number
from minsum.io.table import Grid, Reading, Row
from minsum.io.tables.locating import SEARCHED_ROWS, Header, find_header, find_start_and_end

_SEPARATORS = ("\t", ";", ",", "|", " ")
_DECLARATION = re.compile(r'\s*"?sep=(.)"?[^\r\n]*', re.IGNORECASE)
_GAP = re.compile(r"\s{2,}")
_DASHES = re.compile(r" *-+( +-+)+")
# What a database's client prints around a table.
_BOXES = re.compile(r"^(\+?-+\+[-+]*|\(\d+ rows?\)|\d+ rows? in set.*)(?=\r?$)", re.MULTILINE)
_SAMPLE = 2**17


def read_delimited(text: str, reading: Reading) -> Grid:
    if declared := _DECLARATION.match(text):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = _sniff(text.lstrip()[:_SAMPLE], reading)
    if separator == "|":
        text = _BOXES.sub("", text)
    reading.check_size(max(text.count("\n"), text.count("\r")) - 1, text.count(separator))
    rows: list[Row] = []
    try:
        rows.extend(_split(text, separator))
    except csv.Error as error:
        cause = f"a quotation mark is never closed, or a cell is too long ({error})"
        raise InputError(f"{reading.label}, row {len(rows) + 1}: {cause}") from None
    return Grid(rows, separator=separator)


def _split(text: str, separator: str) -> Iterator[Row]:
    if separator != " " and _is_bare(text, separator):
        bare = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
        yield from map(str.split, bare.split("\n"), repeat(separator))
        return
    lines = io.StringIO(text, newline="")
    if separator == " ":
        yield from _aligned([line.rstrip() for line in lines])
        return
    # An open quote would swallow the rest of the file, and with it the line added here.
    end = "\0"
    rows = csv.reader(chain(lines, [end]), delimiter=separator, skipinitialspace=True)
    for row in rows:
        if row and row[-1].endswith(end):
            if row != [end]:
                raise csv.Error("the file ends inside it")
        else:
            yield [from_text(cell.strip()) for cell in row]


def _is_bare(text: str, separator: str) -> bool:
    """Say whether no cell has quotes or spaces around it, which makes reading twice as fast."""
    edges = [pair for edge in (separator, "\n", "\r") for pair in (f" {edge}", f"{edge} ")]
    others = ['"', "'", *{"\t"} - {separator}]
    is_padded = " " in text and (text != text.strip(" ") or any(edge in text for edge in edges))
    return text.isascii() and not is_padded and not any(mark in text for mark in others)


def _aligned(lines: list[str]) -> Iterator[Row]:
    """Split at wide gaps where that gives every line as many cells, so names may hold spaces."""
    if starts := _ruled_columns(lines):
        return ([line[a:b].strip() for a, b in pairwise([*starts, None])] for line in lines)
    lines = [line.lstrip() for line in lines]
    widths = {len(_GAP.findall(line)) for line in lines if line}
    by_gaps = len(widths) == 1 and 0 not in widths
    return (_GAP.split(line) if by_gaps else line.split() for line in lines)


def _ruled_columns(lines: list[str]) -> list[int]:
    """Return where columns start, if dashes under the header mark them and some cells are empty."""
    if len(lines) < 2 or not _DASHES.fullmatch(lines[1]):
        return []
    starts = [dashes.start() for dashes in re.finditer("-+", lines[1])][1:]
    is_kept = all(not line[start - 1 : start].strip() for line in lines for start in starts)
    is_ragged = any(len(line.split()) != len(starts) + 1 for line in lines if line)
    return [0, *starts] if is_kept and is_ragged else []


def _sniff(sample: str, reading: Reading) -> str:
    """Return the separator under which the header names most fields."""

    def merit(separator: str) -> tuple[int, int, int]:
        rows: list[Row] = []
        # The sample may end inside a quoted cell; the rows before it are enough.
        with suppress(csv.Error):
            rows.extend(islice(_split(sample, separator), 2 * SEARCHED_ROWS))
        split = sum(len(row) > 1 for row in rows)
        if names := reading.options.header:
            return (
                sum(len(row) >= max(len(names), 2) for row in rows),
                0,
                split - (separator == " "),
            )
        header = find_header(rows, reading) or find_start_and_end(rows, reading)
        if header is not None and separator != " ":
            return 1, header.score, header.sideways or len(rows[header.index]) > 1
        if header is not None and header.score > 1 and not _is_cut_through(rows, header):
            return 1, header.score, 0
        if separator == " ":
            # Spaces are a last resort, for numbers without a header.
            lines = [row for row in rows if row][1:]
            are_numbers = bool(lines) and all(row[1:] and is_number(row[-1]) for row in lines)
            return 0, 0, are_numbers and reading.is_of_jobs
        return 0, 0, 2 * split

    return max(_SEPARATORS, key=merit)


def _is_cut_through(rows: list[Row], header: Header) -> bool:
    """Say whether spaces have split a header such as `job,Std hours` in the wrong places."""
    if header.sideways:
        return False
    line, *below = rows[header.index : header.index + 2]
    return bool(re.search("[,;|]", "".join(line))) and any(len(row) != len(line) for row in below)
