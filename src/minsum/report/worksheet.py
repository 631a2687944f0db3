"""A schedule as a planner sees it: each run with its setup, its pauses and its lateness."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from heapq import nsmallest

from minsum.auditing.findings import Audit
from minsum.core.job import Job
from minsum.core.numbers import Exact, quotient
from minsum.core.objectives import OBJECTIVES
from minsum.core.rules.calendar import Calendar
from minsum.core.schedule import Run, Schedule
from minsum.io.clock import Clock, clock_of
from minsum.io.details import details_of, setups_of
from minsum.io.rules.horizon import covering
from minsum.io.rules.hours import Stretch
from minsum.report.summaries import AnyResult

_MOST_PAUSES = 400
"""A run that spans more breaks is drawn in one piece."""


@dataclass(frozen=True)
class Step:
    """A run, the `number`th to start. `job` is None for a broadcast or an unknown name.

    `work` and `setting_up` are stretches between breaks. A setup is placed as late as it can be.
    `faults` are the kinds of the violations that the run has a part in.
    """

    number: int
    run: Run
    job: Job | None
    late_by: Exact
    setup: Exact
    work: Sequence[Stretch]
    setting_up: Sequence[Stretch]
    faults: Sequence[str]

    @property
    def family(self) -> str | None:
        return self.job.family if self.job else None

    @property
    def due(self) -> Exact | None:
        return self.job.due_date if self.job else None


@dataclass(frozen=True)
class Worksheet:
    """`steps` are the first runs of `schedule`. The counts and `setup_time` are of all."""

    clock: Clock
    schedule: Schedule
    steps: Sequence[Step]
    breaks: Sequence[Stretch]
    late_count: int
    setup_count: int
    setup_time: Exact


def worksheet_of(result: AnyResult, schedule: Schedule, limit: int) -> Worksheet:
    instance = result.instance
    details = details_of(instance, OBJECTIVES[result.objective], schedule)
    setups = setups_of(instance, schedule, details)
    scale = instance.time_scale * schedule.time_scale
    last = quotient(max(schedule.end, default=0), schedule.time_scale)
    calendar = Calendar(
        (int(a * scale), int(b * scale)) for a, b in covering(instance, last).breaks
    )
    faults: dict[int, list[str]] = {}
    if isinstance(result, Audit) and schedule is result.schedule:
        for violation in result.violations:
            for run in violation.at_fault:
                faults.setdefault(run, []).append(violation.kind)

    def step(number: int, run: int) -> Step:
        start, end = (times[run] * instance.time_scale for times in (schedule.start, schedule.end))
        set_up_from = calendar.start_of(calendar.worked(start) - int(setups[run] * scale))
        job = details.job[run]
        return Step(
            number,
            schedule[run],
            None if job is None else instance.jobs[job],
            details.late_by[run] or 0,
            setups[run],
            _between_breaks(calendar, start, end, scale)
            or [(schedule[run].start, schedule[run].end)],
            _between_breaks(calendar, set_up_from, start, scale) if setups[run] else [],
            list(dict.fromkeys(faults.get(run, ()))),
        )

    first = nsmallest(limit, range(len(schedule)), key=schedule.start.__getitem__)
    breaks = zip(calendar.starts, calendar.ends, strict=True)
    return Worksheet(
        clock_of(instance),
        schedule,
        [step(number, run) for number, run in enumerate(first, start=1)],
        [(quotient(start, scale), quotient(end, scale)) for start, end in breaks],
        late_count=sum(map(bool, details.late_by)),
        setup_count=sum(map(bool, setups)),
        setup_time=sum(setups),
    )


def _between_breaks(calendar: Calendar, start: int, end: int, scale: int) -> list[Stretch]:
    inside = slice(bisect_right(calendar.ends, start), bisect_left(calendar.starts, end))
    if inside.stop - inside.start > _MOST_PAUSES:
        inside = slice(0)
    edges = zip([start, *calendar.ends[inside]], [*calendar.starts[inside], end], strict=True)
    return [
        (quotient(first, scale), quotient(last, scale)) for first, last in edges if first < last
    ]
