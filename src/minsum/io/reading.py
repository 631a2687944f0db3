"""Jobs from a file or from Python data."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from minsum.core.model import Instance, Job
from minsum.core.numbers import Number
from minsum.io.accepted import JobsSource
from minsum.io.clock import LoadedInstance, clock_of, objective_of, warnings_of
from minsum.io.headers import JOBS, JOBS_WITHOUT_RULES
from minsum.io.jobs import jobs_in
from minsum.io.options import ReadOptions
from minsum.io.provenance import provenance_of
from minsum.io.rules.workshop import OPTIONS, StatedRules
from minsum.io.sources import label_for, opened, read_table
from minsum.io.table import Reading, in_bulk
from minsum.io.timeline import now_on

_ONE_FILE_MARK = "minsum-instance"


def read(
    source: JobsSource,
    *,
    first: int | None = None,
    instance: int | None = None,
    jobs_per_instance: int | None = None,
    columns: Mapping[str, str] | None = None,
    header: Sequence[str] | None = None,
    map: Mapping[str, Mapping[Any, Number]] | None = None,
    format: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    unit: str | None = None,
    start: str | dt.date | dt.time | None = None,
    due_time: str | dt.time | None = None,
    timezone: str | dt.tzinfo | None = None,
    strict: bool = False,
    setups: object = None,
    current_family: str | None = None,
    hours: str | None = None,
    breaks: object = None,
    now: Number | dt.date | dt.time | None = None,
) -> LoadedInstance:
    """Read jobs from a path ("-" is standard input), an open file, or data in Python.

    A file may be CSV, TSV, a workbook, Parquet, JSON or in the layout of a published benchmark,
    and may be gzipped. Data may be a list of dicts or of `Job`s, a dict of columns, a pandas or
    Polars frame, or a one-machine PyJobShop problem. The result's `notes` and `warnings` say how
    the source was understood. What is unclear raises `InputError`, which names the argument
    that settles it.

    Parameters
    ----------
    first
        Keep only this many jobs.
    instance, jobs_per_instance
        Which instance of an OR-Library file to read, from 1, and how many jobs each has.
    columns
        The header of a field's column, as in `{"duration": "Dauer"}`. "" means none.
        Columns may be combined: `{"duration": "pieces*minutes each", "due": "date+time"}`.
    header
        The names of the columns, for a table that has no header.
    map
        What words or ranks stand for, as in `{"weight": {"rush": 10, "normal": 1}}`.
    format
        "csv", "json", "excel", "parquet", "swf", "orlib", "geiger" or "cicirello". The content
        tells by default.
    sheet
        The sheet of a workbook.
    encoding
        The encoding of a text without a byte-order mark.
    decimal
        The decimal mark, "." or ",".
    date_order
        "dmy", "mdy" or "ymd".
    unit
        The unit of bare numbers and of the results, such as "min".
    start
        The date that numbers count from, and the release of the jobs that have none.
    due_time
        The time of a due date that has none; "24:00" is the end of the day.
    timezone
        The zone of dates that have none, such as "Europe/Paris".
    strict
        Raise `InputError` where there would be a warning.
    setups, current_family
        The changeover times, as a file, a table or `{(from, to): time}`, and the family that the
        machine is set up for at first.
    hours, breaks
        The working hours, such as "Mon-Fri 08:00-16:30", and further times when the machine
        stands, as a file, a table or pairs of a start and an end.
    now
        The time from which the machine is free.
    """
    options = ReadOptions(
        first=first,
        instance=instance,
        jobs_per_instance=jobs_per_instance,
        columns=columns,
        header=header,
        map=map,
        format=format,
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        date_order=date_order,
        unit=unit,
        start=_text(start),
        due_time=_text(due_time),
        timezone=_text(timezone),
        strict=strict,
        setups=setups,
        current_family=current_family,
        hours=hours,
        breaks=breaks,
        now=_text(now),
    )
    return read_with(source, options)


def _text(value: object) -> str | None:
    return None if value is None else str(value)


def read_with(source: object, options: ReadOptions) -> LoadedInstance:
    vocabulary = JOBS_WITHOUT_RULES if options.ignore_rules else JOBS
    reading = Reading(label_for(source, "jobs"), options, vocabulary)
    with in_bulk():
        jobs = _jobs(source, reading)
    reading.check_strictly()
    jobs.provenance = provenance_of(source, options, jobs.clock)
    return jobs


def _jobs(source: object, reading: Reading) -> LoadedInstance:
    options = reading.options
    on_tables = options.stated() - {"first", "strict", "ignore_rules", *OPTIONS}
    if isinstance(source, list | tuple) and all(isinstance(job, Job) for job in source):
        source = Instance(source)
    if isinstance(source, Instance):
        has_own_rules = source.setups is not None or source.breaks or source.now
        if not on_tables or has_own_rules:
            return _amended(source, on_tables, reading)
    source = opened(source, reading)
    if _may_be_one_file(source):
        from minsum.io.one_file import instance_in  # pydantic takes long to load

        if (stored := instance_in(source, reading)) is not None:
            return _amended(stored, on_tables - {"format", "encoding"}, reading)
    table = read_table(source, reading)
    if options.instance not in (None, 1) and table.noun != "job":
        raise reading.error(f"there is no instance {options.instance}: it holds only one")
    return jobs_in(table)


def _may_be_one_file(content: object) -> bool:
    text = content.get("format") if isinstance(content, Mapping) else content
    return isinstance(text, str) and _ONE_FILE_MARK in text


def _amended(instance: Instance, on_tables: set[str], reading: Reading) -> LoadedInstance:
    """Return a whole instance, cut short or with other rules if the options say so."""
    if on_tables:
        raise reading.error(
            f"it is a whole instance, to which {reading.option(min(on_tables))} does not apply"
        )
    reading.warnings += warnings_of(instance)
    clock, jobs = clock_of(instance), instance.jobs[: reading.options.first]
    rules: dict[str, Any] = {name: getattr(instance, name, None) for name in OPTIONS}
    workshop = StatedRules(reading)
    if reading.options.ignore_rules:
        if instance.rules is not None:
            reading.warn("it states rules of the workshop, which are ignored here")
            reading.ignored_rules.append("its rules")
        jobs, rules = tuple(map(_without_rules, jobs)), workshop.rules(jobs, clock, None)
    elif reading.options.stated().intersection(OPTIONS):
        now = now_on(clock, reading)
        rules = workshop.rules(jobs, clock, instance.now if now is None else now, instance)
    rules["objective"] = objective_of(instance, None)
    headers, extra = getattr(instance, "headers", {}), getattr(instance, "extra", {})
    extra = {header: cells[: len(jobs)] for header, cells in extra.items()}
    rest: dict[str, Any] = {"extra": extra, "ignored_rules": reading.ignored_rules}
    return LoadedInstance(jobs, clock, headers, reading.notes, reading.warnings, **rest | rules)


def _without_rules(job: Job) -> Job:
    return replace(
        job, family=None, setup=0, after=(), latest_end=None, fixed_start=None, unbroken=False
    )


def as_instance(jobs: JobsSource) -> Instance:
    """Return an instance as it is, and read anything else."""
    return jobs if isinstance(jobs, Instance) else read(jobs)


def as_instance_without_rules(jobs: JobsSource) -> Instance:
    """Return the jobs for a method that knows no rules. Its `warnings` name those left out."""
    if isinstance(jobs, Instance) and jobs.rules is None:
        return jobs
    return read_with(jobs, ReadOptions(ignore_rules=True))
