"""From a plan, which may lack times or machines, to a full schedule in integers."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from heapq import heappop, heappush, heapreplace
from math import lcm
from operator import add, sub

from minsum.auditing.rule_timing import Timer
from minsum.core.errors import InputError
from minsum.core.model import Instance
from minsum.core.numbers import MAX_DIGITS, TOO_LARGE, Exact
from minsum.core.schedule import Schedule
from minsum.io.cells import as_name
from minsum.io.schedules import Plan

UNKNOWN = -1

_WHOLE = re.compile(r"-?\d{1,9}(\.0*)?", re.ASCII)
_ZEROS = re.compile(r"0*(\d+)(\.0*)?", re.ASCII)


@dataclass(frozen=True)
class Timetable:
    """A schedule beside what the jobs ask of it. All times are on the schedule's scale.

    Run i is of job `job[i]`, or for broadcast of that request's page, and needs `needed[i]`.
    `arrivals` holds each page's release dates in order, and is None unless for broadcast.
    `timer` holds a workshop's rules, if there are any.
    """

    instance: Instance
    schedule: Schedule
    job: Sequence[int]
    needed: Sequence[int]
    release: Sequence[int]
    arrivals: dict[str, list[int]] | None
    machine_names: dict[int, str]
    slack: int
    timer: Timer | None = None

    def by_start(self) -> list[int]:
        return sorted(range(len(self.job)), key=self.schedule.start.__getitem__)


def lay_out(
    instance: Instance,
    plan: Plan,
    *,
    is_broadcast: bool,
    speed: Fraction,
    machines: int,
    tolerance: Exact,
) -> Timetable:
    scale = _common_scale(plan, instance.time_scale * speed.numerator, tolerance)
    per_unit, per_tick = scale // plan.time_scale, scale // instance.time_scale
    per_work = per_tick // speed.numerator * speed.denominator
    release = [time * per_tick for time in instance.release]

    known, arrivals = instance.position, None
    if is_broadcast:
        known = {page or "": job for job, page in enumerate(instance.page)}
        arrivals = {page: list[int]() for page in known}
        for job in sorted(range(len(instance)), key=release.__getitem__):
            arrivals[instance.page[job] or ""].append(release[job])
    names = tuple(plan.pages if is_broadcast and plan.pages else plan.names)
    jobs = [known.get(name, UNKNOWN) for name in names]
    if UNKNOWN in jobs:
        names = _restored(names, known)
        jobs = [known.get(name, UNKNOWN) for name in names]
    needed = [0 if job == UNKNOWN else instance.duration[job] * per_work for job in jobs]
    lanes, machine_names = _numbered(plan.machines, machines)
    slack = int(tolerance * scale)

    def scaled(times: Sequence[Exact | None] | None, defaults: Iterable[int]) -> list[int]:
        if times is None:
            return list(defaults)
        return [
            default if time is None else time.numerator * (per_unit // time.denominator)
            for time, default in zip(times, defaults, strict=True)
        ]

    # A column of durations is often a copy of the jobs', which says nothing at another speed.
    lengths = scaled(plan.lengths if speed == 1 else None, needed)
    starts = None if plan.starts is None else scaled(plan.starts, lengths)
    timer = None
    if instance.rules:
        rules = instance.rules.retimed(lambda time: time * per_tick)
        timer = Timer(rules, release, [time * per_tick for time in instance.duration], slack)
        stated = [None if end is None else int(end * per_unit) for end in plan.ends or ()] or None
        runs = timer.runs(jobs, starts, stated, lengths)
        starts, ends = [run.start for run in runs], [run.end for run in runs]
        names = tuple(names[run.row] for run in runs)
        jobs, needed = [jobs[run.row] for run in runs], [needed[run.row] for run in runs]
        lanes = lanes and [lanes[run.row] for run in runs]
    else:
        if starts is None and plan.ends is not None:
            starts = list(map(sub, scaled(plan.ends, lengths), lengths))
        elif starts is None:
            ready = [0 if job == UNKNOWN else release[job] for job in jobs]
            starts, lanes = _as_soon_as_possible(names, ready, needed, arrivals, lanes, machines)
        ends = scaled(plan.ends, map(add, starts, lengths))
    if lanes is None:
        lanes = _spread(starts, ends, machines, slack)
    schedule = Schedule(speed, machines, scale, names, tuple(lanes), tuple(starts), tuple(ends))
    return Timetable(
        instance, schedule, jobs, needed, release, arrivals, machine_names, slack, timer
    )


def _common_scale(plan: Plan, least: int, tolerance: Exact) -> int:
    if plan.time_scale < 1:
        raise InputError("a schedule's time scale must be positive")
    common = 1
    for times in (plan.starts, plan.ends, plan.lengths):
        for denominator in {time.denominator for time in times or () if time is not None}:
            if (common := lcm(common, denominator)) >= TOO_LARGE**2:
                limit = f"more than {2 * MAX_DIGITS} digits"
                raise InputError(f"the common denominator of the schedule's times has {limit}")
    return lcm(common * plan.time_scale, least, tolerance.denominator)


def _restored(names: Sequence[str], known: dict[str, int]) -> tuple[str, ...]:
    """Restore names that a spreadsheet has changed, such as 007 to 7, where one job fits."""

    def key(name: str) -> str:
        number = _ZEROS.fullmatch(name := as_name(name.strip().replace("\0", "")))
        return number[1] if number else name

    fitting: dict[str, list[str]] = {}
    for name in known:
        fitting.setdefault(key(name), []).append(name)
    only = {loose: found[0] for loose, found in fitting.items() if len(found) == 1}
    return tuple(name if name in known else only.get(key(name), name) for name in names)


def _numbered(
    labels: Sequence[str] | None, machines: int
) -> tuple[list[int] | None, dict[int, str]]:
    """Number the machines from 0. Labels are names, unless they plainly count from 0 too."""
    if labels is None:
        return None, {}
    distinct = sorted(set(labels), key=lambda label: (len(label), label))
    numbers = {label: index for index, label in enumerate(distinct)}
    if all(map(_WHOLE.fullmatch, distinct)):
        values = {label: int(float(label)) for label in distinct}
        if min(values.values(), default=0) <= 0 or max(values.values()) < machines:
            numbers = values
    return [numbers[label] for label in labels], {n: label for label, n in numbers.items()}


def _as_soon_as_possible(
    names: Sequence[str],
    ready: Sequence[int],
    needed: Sequence[int],
    arrivals: dict[str, list[int]] | None,
    lanes: list[int] | None,
    machines: int,
) -> tuple[list[int], list[int]]:
    """Time an order. Without machines given, each run takes the one that is free first.

    A broadcast waits for a request that it can serve, and a page's last for all of them.
    """
    idle = [(0, machine) for machine in range(min(machines, len(names)))]
    free: dict[int, int] = {}
    last_run = {name: run for run, name in enumerate(names)} if arrivals else {}
    served: dict[str, int] = {}
    starts: list[int] = []
    used: list[int] = []
    for run, name in enumerate(names):
        earliest, requests = ready[run], (arrivals or {}).get(name)
        if requests:
            waiting = len(requests) if last_run[name] == run else served.get(name, 0)
            earliest = requests[min(waiting, len(requests) - 1)]
        machine = lanes[run] if lanes else idle[0][1]
        starts.append(max(earliest, free.get(machine, 0)) if needed[run] else earliest)
        used.append(machine)
        if requests:
            served[name] = max(served.get(name, 0), bisect_right(requests, starts[-1]))
        if needed[run]:
            free[machine] = starts[-1] + needed[run]
            heapreplace(idle, (free[machine], machine))
    return starts, used


def _spread(starts: Sequence[int], ends: Sequence[int], machines: int, slack: int) -> list[int]:
    """Choose machines for timed runs, which avoids every overlap that can be avoided."""
    lanes = [0] * len(starts)
    if machines == 1:
        return lanes
    busy: list[tuple[int, int]] = []
    for run in sorted(range(len(starts)), key=starts.__getitem__):
        if ends[run] > starts[run]:
            is_new = len(busy) < machines and (not busy or busy[0][0] > starts[run] + slack)
            until, lanes[run] = (ends[run], len(busy)) if is_new else heappop(busy)
            heappush(busy, (max(until, ends[run]), lanes[run]))
    return lanes


def tightened(table: Timetable) -> Schedule:
    """Return the exact schedule that one within the tolerance stands for.

    A run that starts too early, or late by at most the tolerance, starts as soon as it can.
    """
    schedule = table.schedule
    starts = list(schedule.start)
    free: dict[int, int] = {}
    for run in table.by_start():
        latest, machine = starts[run] + table.slack, schedule.machine[run]
        earliest = table.release[table.job[run]]
        if table.arrivals is not None:
            requests = table.arrivals[schedule.names[run]]
            arrived = bisect_right(requests, latest)
            earliest = requests[arrived - 1] if arrived else starts[run]
        if table.needed[run]:
            earliest = max(earliest, free.get(machine, earliest))
        if starts[run] <= earliest + table.slack:
            starts[run] = earliest
        if table.needed[run]:
            free[machine] = starts[run] + table.needed[run]
    ends = map(add, starts, table.needed)
    return replace(schedule, start=tuple(starts), end=tuple(ends))
