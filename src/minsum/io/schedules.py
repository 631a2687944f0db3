"""Schedules as others write them: runs with times, or just the names in order."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from minsum.core.model import Instance
from minsum.core.numbers import Exact, exact, quotient
from minsum.core.schedule import Run, Schedule
from minsum.io.cells import as_names, quoted
from minsum.io.clock import LoadedInstance, clock_of
from minsum.io.dates import DAY, Moment
from minsum.io.formats import pyjobshop
from minsum.io.headers import JOBS, SCHEDULE
from minsum.io.headings import heading_of
from minsum.io.numerals import Numerals
from minsum.io.options import ReadOptions
from minsum.io.sources import label_for, read_table
from minsum.io.table import Reading, Table, in_bulk
from minsum.io.tables.sheets import tell_of_unused_sheets
from minsum.io.times import Times, Values
from minsum.toolkit.arguments import argument

_TIMES = ("start", "end", "duration")


@dataclass(frozen=True, repr=False)
class Plan:
    """A schedule as it was given, not yet judged. A column that it lacks is None.

    Times are on the jobs' clock, multiplied by `time_scale`.
    """

    names: Sequence[str]
    pages: Sequence[str] | None = None
    starts: Sequence[Exact] | None = None
    ends: Sequence[Exact | None] | None = None
    lengths: Sequence[Exact | None] | None = None
    machines: Sequence[str] | None = None
    time_scale: int = 1
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def read_schedule(source: object, jobs: Instance, **options: Any) -> Plan:
    """Read a schedule for these jobs, to pass to `audit`. The options are those of `read`."""
    return read_schedule_with(source, jobs, ReadOptions(**options))


def read_schedule_with(source: object, jobs: Instance, options: ReadOptions) -> Plan:
    if isinstance(source, Schedule):
        machines = [str(machine) for machine in source.machine]
        return Plan(source.names, None, source.start, source.end, None, machines, source.time_scale)
    if isinstance(source, list | tuple) and source and all(isinstance(r, Run) for r in source):
        return Plan(
            [run.name for run in source],
            starts=[exact(run.start) for run in source],
            ends=[exact(run.end) for run in source],
            machines=[str(run.machine) for run in source],
        )
    with in_bulk():
        known = {*jobs.names, *filter(None, jobs.page)}
        headers = jobs.headers if isinstance(jobs, LoadedInstance) else {}
        like_jobs = SCHEDULE.knowing({f: headers[f] for f in SCHEDULE.required if f in headers})
        own = [part for header in headers.values() for part in (header, *re.split("[+*]", header))]
        reading = Reading(label_for(source, "schedule"), options, like_jobs, known, own)
        reading.may_have_dates = clock_of(jobs).origin is not None
        if pyjobshop.is_from_pyjobshop(source):
            source = pyjobshop.solution_records(source, jobs.names, reading)
        plan = _plan_in(read_table(source, reading), jobs)
    tell_of_unused_sheets(reading)
    reading.check_strictly()
    return replace(plan, notes=tuple(reading.notes), warnings=tuple(reading.warnings))


def divided(options: ReadOptions, **own: Any) -> tuple[ReadOptions, ReadOptions]:
    """Share reading options out between jobs and their schedule, which has its `own` as well."""
    columns = dict(options.columns or {})
    moved = {
        f: text for f, text in columns.items() if SCHEDULE.meanings(f) and not JOBS.meanings(f)
    }
    kept = {field: text for field, text in columns.items() if field not in moved}
    own["columns"] = moved | own.get("columns", {})
    shared = ("encoding", "decimal", "date_order", "unit", "timezone", "strict")
    for_schedule = ReadOptions(**{name: getattr(options, name) for name in shared}, **own)
    return replace(options, columns=kept), for_schedule


def _plan_in(table: Table, jobs: Instance) -> Plan:
    reading, clock = table.reading, clock_of(jobs)
    # Noise stays in: an overlap must not be rounded away. The audit has a tolerance for it.
    numerals = Numerals(table, (*_TIMES, "position"), remove_noise=False)
    times = Times(
        table, _TIMES[:2] if {"start", "end"} <= table.columns.keys() else _TIMES, numerals
    )
    bare_unit = reading.options.unit if clock.origin else clock.unit
    values: Values = {}
    for field, column in [*times.values.items()]:
        if any(time is not None for time in column):
            counts = bool(bare_unit or table.columns[field].unit)
            values[field] = times.on(clock, field, bare_unit, counts=counts)
    _tell_of_zones(table, jobs)
    if "end" in values and "end" in times.holding(Moment):
        _include_last_days(table, times, values, jobs)

    labels = {
        field: as_names(table.columns[field].cells)
        for field in ("name", "page", "machine")
        if field in table.columns and any(table.columns[field].cells)
    }
    named_by = "name" if "name" in labels or "page" not in table.columns else "page"
    timed_by = "start" if "start" in values else "end"
    for field in (named_by, timed_by, "machine"):
        if (field == named_by or field in labels or field in values) and not all(
            cells := table.columns[field].cells
        ):
            raise table.error(field, cells.index(""), f"it is empty, and every run needs a {field}")
    starts = [time or 0 for time in values["start"]] if "start" in values else None
    plan = Plan(
        labels.get(named_by, []),
        labels.get("page"),
        starts,
        values.get("end"),
        values.get("duration"),
        labels.get("machine"),
    )
    if starts is None and plan.ends is None and len(table):
        plan = _in_order(plan, table, numerals)
        reading.note("read as an order, in which each job starts as soon as it can")
    return plan


def _include_last_days(table: Table, times: Times, values: Values, jobs: Instance) -> None:
    """A project plan's finish is the last day of work. Read it so if the lengths agree."""
    if not all(isinstance(end, Moment) and end.is_whole_day for end in times.values["end"]):
        return
    day, ends = quotient(DAY, clock_of(jobs).seconds_per_unit), values["end"]
    names = as_names(table.columns["name"].cells) if "name" in table.columns else []
    lacking = Counter(
        jobs.jobs[jobs.position[name]].duration - (end - start)
        for name, start, end in zip(names, values.get("start", ()), ends, strict=False)
        if name in jobs.position and start is not None and end is not None
    )
    if lacking[day] > lacking[0]:
        table.reading.note(
            "an end without a time is read as the end of that day, as the lengths say"
        )
        values["end"] = [end if end is None else end + day for end in ends]


def _tell_of_zones(table: Table, jobs: Instance) -> None:
    """Warn of a zone in a header that cannot be applied, since the jobs' dates have none."""
    origin = clock_of(jobs).origin
    of_jobs = {heading_of(header).zone for header in getattr(jobs, "headers", {}).values()}
    for column in table.columns.values() if origin and origin.zone is None else ():
        if column.heading.zone and column.heading.zone not in of_jobs:
            option = argument("timezone", of="read")
            table.reading.warn(
                f"the zone in {quoted(column.header)} is ignored, as the jobs have none; "
                f"give theirs with {option}"
            )


def _in_order(plan: Plan, table: Table, numerals: Numerals) -> Plan:
    """Sort a plan without times by its column of positions, if it has one."""
    if "position" not in table.columns:
        return Plan(plan.names, plan.pages, machines=plan.machines)
    positions = table.parse("position", numerals.read)
    if None in positions:
        raise table.error("position", positions.index(None), "it is empty")
    order = sorted(range(len(table)), key=lambda run: positions[run] or 0)
    pages, machines = (
        None if column is None else [column[run] for run in order]
        for column in (plan.pages, plan.machines)
    )
    return Plan([plan.names[run] for run in order], pages, machines=machines)
