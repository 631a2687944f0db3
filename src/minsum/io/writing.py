"""Jobs and schedules as CSV, TSV, Excel or JSON, in forms that read back exactly."""

import csv
import io
import json
import os
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import PurePath

from minsum.core.errors import InputError
from minsum.core.model import Instance
from minsum.core.numbers import Exact, show
from minsum.core.schedule import Schedule
from minsum.io.cells import as_text
from minsum.io.certificates import json_number
from minsum.io.clock import Clock, clock_of
from minsum.io.dates import Moment, local_datetime, write_moment
from minsum.io.files import STANDARD_STREAM, FilePath, write_bytes
from minsum.io.numerals import without_noise
from minsum.results import Setting
from minsum.toolkit.placing import starts_and_ends

Value = str | Exact | Moment | None
Columns = dict[str, Sequence[Value]]

_NOT_WRITTEN = (".xls", ".xlsm", ".xlsb", ".ods", ".html", ".htm", ".pdf", ".parquet", ".swf")
_DOUBLE_DIGITS = 15


def write_jobs(jobs: Instance, path: FilePath) -> None:
    put(path, writer_for(path)("jobs", _job_columns(jobs, clock_of(jobs))))


def write_schedule(schedule: Schedule, setting: Setting | None, path: FilePath) -> None:
    clock = Clock() if setting is None else clock_of(setting.instance)
    put(path, writer_for(path)("schedule", _schedule_columns(schedule, clock)))


def put(path: FilePath, content: bytes) -> None:
    """Write to a file, or for "-" to standard output."""
    if path != STANDARD_STREAM:
        write_bytes(path, content)
    elif hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        sys.stdout.buffer.write(content)
    else:  # A notebook's output takes only text.
        sys.stdout.write(content.decode("utf-8-sig"))


def suffix_of(path: FilePath) -> str:
    return PurePath(os.fspath(path).lower().removesuffix(".gz")).suffix


def writer_for(path: FilePath) -> Callable[[str, Columns], bytes]:
    suffix = suffix_of(path)
    if suffix in _NOT_WRITTEN:
        raise InputError(f"cannot write {path}: a table is written as .csv, .tsv, .xlsx or .json")
    if suffix == ".xlsx":
        return _as_workbook
    if suffix == ".json":
        return _as_json
    return lambda _, columns: _as_delimited(columns, "\t" if suffix == ".tsv" else ",")


def _job_columns(jobs: Instance, clock: Clock) -> Columns:
    points: dict[str, Sequence[Exact | None]] = {"release": [job.release_date for job in jobs]}
    if any(due is not None for due in jobs.due):
        points["due"] = [job.due_date for job in jobs]
    release, *due = (_as_dates(points, clock) or _with_unit(points, clock)).items()
    columns: Columns = {"name": jobs.names, release[0]: release[1]}
    columns |= _with_unit({"duration": [job.duration for job in jobs]}, clock)
    columns |= {"weight": [job.weight for job in jobs], **dict(due)}
    if any(page is not None for page in jobs.page):
        columns["page"] = jobs.page
    return columns


def _schedule_columns(schedule: Schedule, clock: Clock) -> Columns:
    starts, ends = starts_and_ends(schedule)
    points: dict[str, Sequence[Exact | None]] = {"start": starts, "end": ends}
    columns: Columns = {"name": schedule.names, "machine": schedule.machine}
    if clock.origin is None:
        return {**columns, **points}
    if dates := _as_dates(points, clock):
        return columns | dates
    # Dates stop at seconds, so the exact times go beside them. These are what `audit` reads.
    for field, times in points.items():
        columns[f"{field} date"] = [clock.date_at(time or 0, with_seconds=True) for time in times]
    return columns | _with_unit(points, clock)


def _with_unit(times: dict[str, Sequence[Exact | None]], clock: Clock) -> Columns:
    remark = f" ({clock.unit})" if clock.unit else ""
    return {field + remark: column for field, column in times.items()}


def _as_dates(points: dict[str, Sequence[Exact | None]], clock: Clock) -> Columns | None:
    """Return the times as dates, if dates state them all exactly."""
    if clock.origin is None:
        return None
    columns: Columns = {}
    for field, times in points.items():
        columns[field] = moments = [None if t is None else clock.moment_at(t) for t in times]
        for moment in filter(None, moments):
            if moment.seconds.denominator > 1 or not write_moment(moment, with_seconds=False):
                return None
    return columns


def _text(value: Value) -> str:
    if type(value) is int:
        return str(value)
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, Moment):
        return write_moment(value, with_seconds=True) or ""
    text = show(value)
    # A last zero tells the reader that this is exact, and not the noise of a double.
    return text if without_noise(text) == text else f"{text}0"


def _as_delimited(columns: Columns, separator: str) -> bytes:
    content = io.StringIO()
    # With "\r" among the line ends, a name that holds one is quoted.
    has_return = any("\r" in v for column in columns.values() for v in column if type(v) is str)
    writer = csv.writer(content, delimiter=separator, lineterminator="\r\n" if has_return else "\n")
    writer.writerow(columns)
    cells = ([as_text(v) if type(v) is str else _text(v) for v in c] for c in columns.values())
    writer.writerows(zip(*cells, strict=True))
    text = content.getvalue()
    # Without a byte-order mark, Excel takes UTF-8 for the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace")


def _as_json(title: str, columns: Columns) -> bytes:
    def stored(value: Value) -> object:
        if isinstance(value, int):
            return json_number(value)
        return None if value is None else _text(value)

    records = (
        json.dumps(dict(zip(columns, map(stored, row), strict=True)))
        for row in zip(*columns.values(), strict=True)
    )
    return (f'{{"{title}": [\n' + ",\n".join(records) + "\n]}\n").encode()


def _as_workbook(title: str, columns: Columns) -> bytes:
    from minsum.io.formats.workbook import dump_workbook

    def stored(value: Value) -> object:
        """Return a number or a date where a workbook holds it exactly, and else text."""
        if isinstance(value, Moment) and value.has_date and value.zone is None:
            if (local := local_datetime(value)) and local.year > 1900:
                return local
        elif isinstance(value, int | Fraction):
            text = show(value)
            if "/" not in text and len(text.replace(".", "")) <= _DOUBLE_DIGITS:
                return value if isinstance(value, int) else float(text)
        return None if value is None else _text(value)

    rows = zip(*(map(stored, column) for column in columns.values()), strict=True)
    return dump_workbook(title, [tuple(columns), *rows])
