"""What an order of a workshop's jobs comes to, in exact arithmetic."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from heapq import heapify, heappop, heappush
from typing import NamedTuple, cast

from minsum.core.problem import Reduction
from minsum.core.schedule import Schedule
from minsum.core.workshop.problem import Workshop
from minsum.solver.incumbent import Incumbent
from minsum.toolkit.links import successors_of


class Merit(NamedTuple):
    """Of two orders the one with less of these is better, the cost first."""

    cost: int
    changeover: int
    finish: int


def workshop_of(incumbent: Incumbent) -> Workshop:
    return cast(Workshop, incumbent.problem)


def offer(incumbent: Incumbent, jobs: Iterable[int]) -> None:
    """Offer the order that is nearest to this one, if it keeps the hard times."""
    workshop = workshop_of(incumbent)
    order = completed(workshop, jobs)
    if merit := merit_of(workshop, order):
        incumbent.offer_order(order, merit.cost, merit[1:])


def merit_of(workshop: Workshop, order: Sequence[int]) -> Merit | None:
    cost = changeover = finish = count = 0
    for job, setup, end in timed(workshop, order):
        cost, changeover = cost + workshop.cost(job, end), changeover + setup
        finish, count = end if workshop.duration[job] else finish, count + 1
    return Merit(cost, changeover, finish) if count == len(workshop) else None


def timed(workshop: Workshop, order: Iterable[int]) -> Iterator[tuple[int, int, int]]:
    """Yield each job with its setup and its end, up to the first that misses a hard time."""
    rules = workshop.rules
    free, family = 0, rules.first_family
    for job in order:
        if (end := workshop.end(free, family, job)) is None:
            return
        yield job, rules.setup_time(family, job) if workshop.duration[job] else 0, end
        if workshop.duration[job]:
            free, family = end, rules.family[job]


def completed(workshop: Workshop, jobs: Iterable[int]) -> list[int]:
    """Return all jobs, each after its predecessors and otherwise as given, the missing ones last.

    A job of zero duration comes as early as it may, since it takes nothing from the others.
    """
    after, count = workshop.rules.after, len(workshop)
    rank = {job: at for at, job in enumerate(dict.fromkeys([*jobs, *range(count)]))}
    keys = [(rank[job] if workshop.duration[job] else -1, job) for job in range(count)]
    waits, successors = [len(before) for before in after], successors_of(after)
    heapify(free := [key for key in keys if not waits[key[1]]])
    order = []
    while free:
        order.append(job := heappop(free)[1])
        for other in successors[job]:
            waits[other] -= 1
            if not waits[other]:
                heappush(free, keys[other])
    return order


def schedule_of(reduction: Reduction, order: Sequence[int]) -> Schedule:
    """Return the runs of a feasible order. One that could start in a break starts after it."""
    workshop, instance = cast(Workshop, reduction.problem), reduction.instance
    calendar, runs = workshop.rules.calendar, []
    for job, _, end in timed(workshop, order):
        start, duration = workshop.rules.fixed_start[job], workshop.duration[job]
        if start is None:
            start = calendar.start_of(calendar.worked(end) - duration) if duration else end
        runs.append((start * reduction.tick, end * reduction.tick, instance.names[job]))
    runs.sort(key=lambda run: run[:2])
    return Schedule(
        speed=Fraction(1),
        machines=1,
        time_scale=instance.time_scale,
        names=tuple(name for _, _, name in runs),
        machine=(0,) * len(runs),
        start=tuple(start for start, _, _ in runs),
        end=tuple(end for _, end, _ in runs),
    )
