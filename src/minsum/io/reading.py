"""Jobs from a file or from Python data."""

import datetime as dt
from collections.abc import Mapping

from minsum.core.model import Instance, Job
from minsum.io.accepted import JobsSource
from minsum.io.clock import LoadedInstance, clock_of
from minsum.io.headers import JOBS
from minsum.io.jobs import jobs_in
from minsum.io.options import ReadOptions
from minsum.io.sources import label_for, read_table
from minsum.io.table import Reading, in_bulk


def read(
    source: JobsSource,
    *,
    first: int | None = None,
    instance: int | None = None,
    jobs_per_instance: int | None = None,
    columns: Mapping[str, str] | None = None,
    format: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    unit: str | None = None,
    start: str | dt.date | dt.time | None = None,
) -> LoadedInstance:
    """Read jobs from a path ("-" is standard input), an open file, or data in Python.

    A file may be CSV, TSV, Excel, JSON, Standard Workload Format, or in the OR-Library's or
    Geiger's layout, and may be gzipped. Data may be a list of dicts or of `Job`s, a dict of
    columns, a pandas or Polars frame, or a one-machine PyJobShop problem. The result's `notes`
    and `warnings` say how the source was understood. What is unclear raises `InputError`,
    which names the argument that settles it.

    Parameters
    ----------
    first
        Keep only this many jobs.
    instance, jobs_per_instance
        Which instance of an OR-Library file to read, from 1, and how many jobs each has.
    columns
        The header of a field's column, as in `{"duration": "Dauer"}`. "" means none, and a
        name may be joined from columns, as in `{"name": "job+task"}`.
    format
        "csv", "json", "excel", "swf", "orlib" or "geiger", instead of judging by content.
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
    """
    options = ReadOptions(
        first=first,
        instance=instance,
        jobs_per_instance=jobs_per_instance,
        columns=columns,
        format=format,
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        date_order=date_order,
        unit=unit,
        start=None if start is None else str(start),
    )
    return read_with(source, options)


def read_with(source: object, options: ReadOptions) -> LoadedInstance:
    with in_bulk():
        if isinstance(source, list | tuple) and all(isinstance(job, Job) for job in source):
            source = Instance(source)
        if isinstance(source, Instance) and options == ReadOptions(first=options.first):
            return LoadedInstance(source.jobs[: options.first], clock_of(source), {})
        reading = Reading(label_for(source, "jobs"), options, JOBS)
        table = read_table(source, reading)
        if options.instance not in (None, 1) and table.noun != "job":
            raise reading.error(f"there is no instance {options.instance}: it holds only one")
        return jobs_in(table)


def as_instance(jobs: JobsSource) -> Instance:
    """Return an instance as it is, and read anything else."""
    return jobs if isinstance(jobs, Instance) else read(jobs)
