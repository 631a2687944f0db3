"""Broadcast orders: what they cost, and dispatch rules.

An order lists broadcasts, each by a request that it waits for; see `minsum.toolkit.placing`.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from heapq import heappop, heappush
from itertools import chain

from minsum.core.problem import Problem
from minsum.solver.incumbent import Incumbent

Broadcast = tuple[int, list[int]]
"""A start, and the requests that are served, in order of release."""

_MAX_PAGES_SCANNED = 3_000_000


def broadcasts(problem: Problem, order: Iterable[int]) -> Iterator[Broadcast]:
    """Yield the broadcasts of an order, but none for nobody. Requests that it misses come last."""
    release, page = problem.release, problem.page or ()
    queues: dict[int, deque[int]] = {}
    for job in (arrivals := _arrivals(problem)):
        queues.setdefault(page[job], deque()).append(job)
    now = 0
    for job in chain(order, arrivals):
        start, queue, served = max(now, release[job]), queues[page[job]], []
        while queue and release[queue[0]] <= start:
            served.append(queue.popleft())
        if served:
            start = max(now, release[served[-1]])
            yield start, served
            now = start + problem.duration[job]


def priced(problem: Problem, order: Iterable[int]) -> tuple[list[int], int]:
    """Return an order that serves every request as this one does, and its exact cost.

    Each broadcast is named by its latest request, so that it serves the same ones at any speed.
    """
    leaders, cost = [], 0
    for start, served in broadcasts(problem, order):
        leaders.append(served[-1])
        end = start + problem.duration[served[-1]]
        cost += sum(problem.cost(job, end) for job in served)
    return leaders, cost


def first_come(problem: Problem) -> Incumbent:
    """Always send the page of the oldest waiting request."""
    return Incumbent(problem, *priced(problem, _by_rank(problem, lambda size, weight: 0)))


def longest_wait_first(problem: Problem) -> Incumbent:
    """Always send the page whose requests have waited longest, in weighted total."""
    release, weight, page = problem.release, problem.weight, problem.page or ()
    arrivals = deque(_arrivals(problem))
    waiting: dict[int, tuple[int, int, int]] = {}
    order, now = [], 0
    while arrivals or waiting:
        now = now if waiting else max(now, release[arrivals[0]])
        while arrivals and release[arrivals[0]] <= now:
            job = arrivals.popleft()
            total, since, _ = waiting.get(page[job], (0, 0, job))
            waiting[page[job]] = total + weight[job], since + weight[job] * release[job], job
        _, leader = min((since - total * now, job) for total, since, job in waiting.values())
        del waiting[page[leader]]
        order.append(leader)
        now += problem.duration[leader]
    return Incumbent(problem, *priced(problem, order))


def densest_first(problem: Problem, held_until: Sequence[int]) -> Incumbent:
    """Always send the page with the most waiting weight for its size.

    A request counts as waiting only once it is no longer held.
    """
    # Two different ratios differ by at least 1 / scale, so these integers sort them exactly.
    scale = max(problem.duration, default=1) ** 2
    held = replace(problem, release=tuple(held_until))
    order = _by_rank(held, lambda size, weight: -(weight * scale // size))
    leaders = (
        max(served, key=problem.release.__getitem__) for _, served in broadcasts(held, order)
    )
    return Incumbent(problem, *priced(problem, leaders))


def best_rule(problem: Problem) -> Incumbent:
    """Return an incumbent that holds the cheapest order among the rules."""
    rules = [densest_first(problem, problem.release), first_come(problem)]
    if len(problem) * len(set(problem.page or ())) <= _MAX_PAGES_SCANNED:
        rules.append(longest_wait_first(problem))
    return min(rules, key=lambda rule: rule.cost)


def _arrivals(problem: Problem) -> list[int]:
    return sorted(range(len(problem)), key=problem.release.__getitem__)


def _by_rank(problem: Problem, rank: Callable[[int, int], int]) -> Iterator[int]:
    """Send the page of least rank(size, waiting weight), and among those the oldest request's."""
    release, duration, page = problem.release, problem.duration, problem.page or ()
    arrivals = deque(_arrivals(problem))
    waiting: dict[int, tuple[int, int]] = {}
    heap: list[tuple[int, int, int]] = []
    now = 0
    while arrivals or waiting:
        now = now if waiting else max(now, release[arrivals[0]])
        while arrivals and release[arrivals[0]] <= now:
            job = arrivals.popleft()
            weight, oldest = waiting.get(page[job], (0, job))
            waiting[page[job]] = weight + problem.weight[job], oldest
            rank_now = rank(duration[job], weight + problem.weight[job])
            heappush(heap, (rank_now, release[oldest], oldest))
        oldest = heappop(heap)[2]
        if page[oldest] in waiting and waiting[page[oldest]][1] == oldest:
            del waiting[page[oldest]]
            yield oldest
            now += duration[oldest]
