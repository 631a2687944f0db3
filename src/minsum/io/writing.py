"""Jobs and schedules as CSV, TSV, Excel or JSON, in forms that read back exactly."""

import csv
import io
import json
import os
import re
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import PurePath
from typing import Any

from minsum.core.errors import InputError
from minsum.core.model import Instance
from minsum.core.numbers import Exact, exact, show
from minsum.core.objectives import OBJECTIVES
from minsum.core.schedule import Schedule
from minsum.io.cells import as_text
from minsum.io.certificates import json_number
from minsum.io.clock import Clock, LoadedInstance, clock_of
from minsum.io.dates import Moment, local_datetime, write_moment
from minsum.io.details import details_of, setups_of
from minsum.io.files import STANDARD_STREAM, FilePath, write_bytes
from minsum.io.headers import JOBS, SCHEDULE
from minsum.io.numerals import without_noise
from minsum.io.one_file import dump_instance
from minsum.io.options import ReadOptions
from minsum.io.sources import read_table
from minsum.io.table import Reading
from minsum.results import Setting
from minsum.toolkit.placing import starts_and_ends

Value = str | Exact | Moment | None
Columns = dict[str, Sequence[Value]]
Times = dict[str, Sequence[Exact | None]]

_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,10})(\.[0-9]{0,3}[1-9])?")
_NOT_WRITTEN = (".xls", ".xlsm", ".xlsb", ".ods", ".html", ".htm", ".pdf", ".parquet", ".swf")
_DOUBLE_DIGITS = 15


def write_jobs(jobs: Instance, path: FilePath) -> None:
    """Rules that belong to no one job have no place in a table, so they need the one-file form."""
    writer = writer_for(path)
    if jobs.setups is None and not (jobs.breaks or jobs.now) and jobs.current_family is None:
        put(path, writer("jobs", _kept_whole(_job_columns(jobs, clock_of(jobs)))))
    elif writer is _as_json:
        put(path, dump_instance(jobs).encode())
    else:
        lost = "setups, breaks or the state of the machine"
        raise InputError(f"cannot write {path}: a table has no place for {lost}; write .json")


def write_schedule(
    schedule: Schedule, setting: Setting | None, path: FilePath, *, details: bool = False
) -> None:
    writer, clock = writer_for(path), clock_of(setting.instance) if setting else Clock()
    columns = _schedule_columns(schedule, clock)
    if setting and (details or writer is _as_workbook):
        columns = _with_details(columns, schedule, setting)
    elif details:
        raise InputError("this schedule does not know its jobs; for details, write a result")
    put(path, writer("schedule", columns))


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


def _kept_whole(columns: Columns) -> Columns:
    """Say that no row sums up others, if one would be taken for a total when read back."""
    reading, count = Reading("jobs", ReadOptions(), JOBS), len(columns["name"])
    if not count or len(read_table(columns, reading)) == count:
        return columns
    return {**columns, "summary": ["no"] * count}


def _job_columns(jobs: Instance, clock: Clock) -> Columns:
    def stated(field: str) -> list[Any]:
        return [getattr(job, field) for job in jobs]

    points: Times = {"release": stated("release_date"), "due": stated("due_date")}
    if jobs.rules:
        points |= {field: stated(field) for field in ("latest_end", "fixed_start")}
    points = {f: t for f, t in points.items() if f == "release" or t.count(None) < len(t)}
    release, *later = (
        _as_dates(points, clock) or _with_unit(_as_stated(points, clock), clock)
    ).items()
    columns: Columns = {"name": jobs.names, release[0]: release[1]}
    columns |= _with_unit({"duration": stated("duration")}, clock)
    columns |= {"weight": stated("weight"), **dict(later)}
    for field in ("page", "family"):
        if (labels := stated(field)).count(None) < len(jobs):
            columns[field] = labels
    if jobs.rules and any(setups := stated("setup")):
        columns |= _with_unit({"setup": setups}, clock)
    if jobs.rules and any(predecessors := stated("after")):
        columns["after"] = list(map(_listed, predecessors))
    if any(unbroken := stated("unbroken")):
        columns["unbroken"] = ["yes" if each else "no" for each in unbroken]
    return columns


def _listed(names: Sequence[str]) -> str:
    if len(names) > 1 and (odd := [name for name in names if ";" in name]):
        raise InputError(f"a table cannot list {odd[0]!r} among predecessors, as ; parts the list")
    return ";".join(names)


def _schedule_columns(schedule: Schedule, clock: Clock) -> Columns:
    starts, ends = starts_and_ends(schedule)
    points: Times = {"start": starts, "end": ends}
    columns: Columns = {"name": schedule.names, "machine": schedule.machine}
    if clock.origin is None:
        return columns | _as_stated(points, clock)
    if dates := _as_dates(points, clock):
        return columns | dates
    # Dates stop at seconds, so the exact times go beside them. These are what `audit` reads.
    for field, times in points.items():
        columns[f"{field} date"] = [clock.date_at(time or 0, with_seconds=True) for time in times]
    return columns | _with_unit(points, clock)


def _with_details(columns: Columns, schedule: Schedule, setting: Setting) -> Columns:
    """Append what each run means, under headers that no reader takes for the schedule's own."""
    instance, clock = setting.instance, clock_of(setting.instance)
    details = details_of(instance, OBJECTIVES[setting.objective], schedule)
    columns = dict(columns)
    if any(due is not None for due in details.due):
        dues: Times = {"due": details.due}
        columns |= _as_dates(dues, clock) or _as_stated(dues, clock)
        columns |= _with_unit({"late by": details.late_by}, clock)
    columns["cost"] = details.cost
    if any(setups := setups_of(instance, schedule, details)):
        columns |= _with_unit({"setup": setups}, clock)
    own = dict(instance.extra) if isinstance(instance, LoadedInstance) else {}
    if any(job.family is not None for job in instance):
        own = {"family": [job.family or "" for job in instance], **own}
    for header, cells in own.items() if any(job is not None for job in details.job) else ():
        if header.casefold() in map(str.casefold, columns) or SCHEDULE.meanings(header):
            header = f"job's {header}"
        columns[header] = [None if job is None else _own_cell(cells[job]) for job in details.job]
    return columns


def _own_cell(cell: str) -> Value:
    """A number stays one if it is written the same again, so that 007 keeps its zeros."""
    is_number = _PLAIN_NUMBER.fullmatch(cell)
    return exact(cell) if is_number and cell != "-0" else cell or None


def _as_stated(points: Times, clock: Clock) -> Times:
    if not clock.shift:
        return dict(points)
    return {key: [t if t is None else clock.stated(t) for t in points[key]] for key in points}


def _with_unit(times: Times, clock: Clock) -> Columns:
    remark = f" ({clock.unit})" if clock.unit else ""
    return {field + remark: column for field, column in times.items()}


def _as_dates(points: Times, clock: Clock) -> Columns | None:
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
