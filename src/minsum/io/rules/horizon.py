"""How far working hours are written out, since an instance holds only a finite list of breaks.

The list is part of the jobs' digest. So it depends on nothing but the jobs and the options, and
a change to this file would part stored certificates from their jobs.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import pairwise

from minsum.core.certificate import Certificate
from minsum.core.errors import InputError, Rejected
from minsum.core.job import Job
from minsum.core.model import Instance
from minsum.core.numbers import Exact, quotient
from minsum.core.rules.columns import Changeovers, family_of
from minsum.io.clock import Clock, LoadedInstance
from minsum.io.dates import DAY
from minsum.io.rules.hours import Hours, Stretch, hours_in, joined

MAX_YEARS = 100


def written_out(
    hours: Hours,
    clock: Clock,
    jobs: Sequence[Job],
    setups: Changeovers,
    others: Sequence[Stretch],
    now: Exact,
) -> list[Stretch]:
    """Return so many of the hours' breaks that every order of the jobs ends before the last.

    Once the last job is ready, a machine that starts each job as early as it can is working,
    setting up, or waiting for a stretch that is long enough for an unbroken job. `others` are
    the breaks that do not come from the hours.
    """
    if hours.longest_stretch() is None:
        return []
    ready = max([now, *(max(job.release_date, job.fixed_start or 0) for job in jobs)])
    longest_setup: dict[str, Exact] = {}
    for (_, family), time in setups.items():
        longest_setup[family] = max(longest_setup.get(family, 0), time)
    work = sum(_most_work(job, longest_setup) for job in jobs)
    unbroken = [job.duration for job in jobs if job.unbroken]
    weeks = _days_until(ready + work, clock) // 7 + 2
    while True:
        breaks = _breaks_within(hours, clock, 7 * weeks)
        lengths = _stretches_of_work([(0, ready), *breaks, *others], breaks[-1][0] if breaks else 0)
        if sum(lengths) > work + _most_waiting(unbroken, lengths):
            return breaks
        weeks += 1 + weeks // 4


def covering(instance: Instance, time: Exact) -> Instance:
    """Return the instance with its working hours written out past this time, if they are not."""
    if not isinstance(instance, LoadedInstance) or instance.hours is None:
        return instance
    clock, hours = instance.clock, hours_in(instance.hours)
    if hours.longest_stretch() is None:
        return instance
    further = _breaks_within(hours, clock, _days_until(time, clock) + 8)
    if {pair for pair in further if pair[0] < time}.issubset(instance.breaks):
        return instance
    return LoadedInstance(
        instance.jobs,
        clock,
        instance.headers,
        hours=instance.hours,
        setups=instance.setups,
        breaks=[*instance.breaks, *further],
        now=instance.now,
        current_family=instance.current_family,
    )


def require_within_hours(instance: Instance, certificate: Certificate) -> None:
    """Reject schedules that outrun the list of breaks: the core takes all later time as working."""
    schedules = (result.schedule for each in certificate.sections for result in each.results)
    last = max((quotient(max(it.end, default=0), it.time_scale) for it in schedules), default=0)
    with suppress(InputError):
        if covering(instance, last) is instance:
            return
    raise Rejected("a schedule runs on beyond the working hours that a certificate covers")


def _days_until(time: Exact, clock: Clock) -> int:
    return time * clock.seconds_per_unit // DAY + 1


def _breaks_within(hours: Hours, clock: Clock, days: int) -> list[Stretch]:
    if days > 366 * MAX_YEARS:
        span = f"more than {MAX_YEARS} years from {clock.show_time(0)}"
        raise InputError(f"the plan could take {span}; check the dates and the durations' unit")
    return hours.breaks(clock, days)


def _most_work(job: Job, longest_setup: Mapping[str, Exact]) -> Exact:
    return job.duration and job.duration + job.setup + longest_setup.get(family_of(job), 0)


def _stretches_of_work(breaks: Sequence[Stretch], until: Exact) -> list[Exact]:
    edges = [(0, 0), *joined(breaks)]
    return [start - end for (_, end), (start, _) in pairwise(edges) if end < start <= until]


def _most_waiting(durations: Sequence[Exact], lengths: Sequence[Exact]) -> Exact:
    """Bound the working time that unbroken jobs leave unused, in stretches of these lengths.

    Each leaves less than its duration of one stretch, and then passes over those too short.
    """
    distinct = sorted(set(lengths))

    @cache
    def longest_passage(too_short: int) -> Exact:
        longest: Exact = 0
        passed: Exact = 0
        for length in lengths:
            passed = passed + length if bisect_left(distinct, length) < too_short else 0
            longest = max(longest, passed)
        return longest

    return sum(time + longest_passage(bisect_left(distinct, time)) for time in durations)
