"""From a schedule within the tolerance to the exact one that it stands for, under the rules.

Under hard times and breaks a run cannot always give way by starting later. So a pass from the
back finds how late each run may start, and a pass from the front starts it no later than that.
"""

from bisect import bisect_left
from dataclasses import replace

from minsum.auditing.rule_timing import Timer
from minsum.auditing.timetable import Timetable
from minsum.core.schedule import Schedule


def mended(table: Timetable, timer: Timer) -> Schedule | None:
    """Return the mended schedule, or None if some run would move by more than faults add up to.

    Every job runs once. Whether the result keeps the hard times is for the caller to check.
    """
    rules, calendar, slack = timer.rules, timer.rules.calendar, table.slack
    given = dict(zip(table.job, table.schedule.start, strict=True))
    given_end = dict(zip(table.job, table.schedule.end, strict=True))
    order = _order(timer, given)
    latest, last_end = _latest(timer, order, given_end)
    starts: dict[int, int] = {}
    ends: dict[int, int] = {}
    free, family = rules.now, rules.first_family
    for job in order:
        duration, fixed = timer.duration[job], rules.fixed_start[job]
        ready = max([timer.release[job], fixed or 0, *(ends[other] for other in rules.after[job])])
        earliest = timer.earliest_start(job, ready, free, family) if duration else ready
        start = min(given[job], latest[job])
        if fixed is not None or start <= earliest + slack:
            start = earliest
        elif duration and rules.unbroken[job]:
            start = timer.earliest_start(job, start, free, family)
        work = calendar.worked(start)
        if abs(work - calendar.worked(given[job])) > 2 * len(order) * slack:
            return None
        starts[job], ends[job] = start, calendar.end_of(work + duration) if duration else start
        is_exact = calendar.worked(given_end[job]) == work + duration
        may_linger = duration and is_exact and not rules.unbroken[job]
        if may_linger and ends[job] + slack < given_end[job] <= last_end[job]:
            ends[job] = given_end[job]
        if duration:
            free, family = ends[job], rules.family[job]
    return replace(
        table.schedule,
        start=tuple(starts[job] for job in table.job),
        end=tuple(ends[job] for job in table.job),
    )


def _order(timer: Timer, starts: dict[int, int]) -> list[int]:
    """Sort the jobs by start, but each after its predecessors."""
    keys: dict[int, int] = {}
    for job in timer.rules.predecessors_first:
        keys[job] = max([starts[job], *(keys[other] for other in timer.rules.after[job])])
    return sorted(keys, key=keys.__getitem__)


def _latest(
    timer: Timer, order: list[int], given_end: dict[int, int]
) -> tuple[dict[int, int], dict[int, int]]:
    """Return how late each job may start and end, for those after it and to keep its own end."""
    rules, calendar = timer.rules, timer.rules.calendar
    ends = {job: end + timer.slack for job, end in given_end.items()}
    starts: dict[int, int] = {}
    following = None
    for job in reversed(order):
        duration = timer.duration[job]
        if (deadline := rules.latest_end[job]) is not None:
            ends[job] = min(ends[job], deadline)
        if duration and following is not None:
            setup = rules.setup_time(rules.family[job], following)
            set_up_from = calendar.start_of(calendar.worked(starts[following]) - setup)
            ends[job] = min(ends[job], starts[following], set_up_from)
        starts[job] = ends[job]
        if duration:
            work = calendar.worked(ends[job])
            mark = bisect_left(calendar.marks, work) - 1
            while rules.unbroken[job] and mark >= 0 and calendar.marks[mark] > work - duration:
                work, mark = calendar.marks[mark], mark - 1
            starts[job], following = calendar.start_of(work - duration), job
        if (fixed := rules.fixed_start[job]) is not None:
            starts[job] = fixed
        for other in rules.after[job]:
            ends[other] = min(ends[other], starts[job])
    return starts, ends
