"""Dispatch rules: first orders in near-linear time, without Numba."""

from collections.abc import Iterator
from heapq import heappop, heappush

from minsum.core.problem import Problem
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.orders import offer, order_cost


def best_rule(problem: Problem) -> Incumbent:
    """Return an incumbent that holds the cheapest order among the rules that suit the problem."""
    orders = _orders(problem)
    first = next(orders)
    incumbent = Incumbent(problem, first, order_cost(problem, first))
    while incumbent.cost and (order := next(orders, None)):
        offer(incumbent, order)
    return incumbent


def _orders(problem: Problem) -> Iterator[list[int]]:
    jobs = range(len(problem))
    # Two different ratios differ by at least 1 / scale, so these integers sort them exactly.
    scale = max(problem.weight, default=1) ** 2
    ratios = [p * scale // w for p, w in zip(problem.duration, problem.weight, strict=True)]
    by_ratio = sorted(jobs, key=ratios.__getitem__)
    arrivals = sorted(jobs, key=problem.release.__getitem__)
    if problem.is_step:
        yield _drop_the_least_worthy(problem, arrivals, by_ratio)
        yield _by_priority(problem, arrivals, by_ratio)
        return
    yield _by_priority(problem, arrivals, by_ratio)
    if problem.due != problem.release:
        yield _by_priority(problem, arrivals, sorted(jobs, key=problem.due.__getitem__))
        yield _by_modified_due_date(problem, arrivals, ratios)


def by_ranking(problem: Problem, ranking: list[int]) -> list[int]:
    """Whenever the machine is free, run the released job that comes first in the ranking."""
    return _by_priority(problem, sorted(ranking, key=problem.release.__getitem__), ranking)


def _ranks(ranking: list[int]) -> list[int]:
    rank = [0] * len(ranking)
    for place, job in enumerate(ranking):
        rank[job] = place
    return rank


def _by_priority(problem: Problem, arrivals: list[int], ranking: list[int]) -> list[int]:
    release, duration, due, rank = problem.release, problem.duration, problem.due, _ranks(ranking)
    order: list[int] = []
    late: list[int] = []
    waiting: list[int] = []
    now = arrived = 0
    count = len(arrivals)
    for _ in range(count):
        if not waiting:
            now = max(now, release[arrivals[arrived]])
        while arrived < count and release[arrivals[arrived]] <= now:
            heappush(waiting, rank[arrivals[arrived]])
            arrived += 1
        job = ranking[heappop(waiting)]
        if problem.is_step and max(now, release[job]) + duration[job] > due[job]:
            late.append(job)
        else:
            order.append(job)
            now += duration[job]
    return order + late


def _by_modified_due_date(problem: Problem, arrivals: list[int], ratios: list[int]) -> list[int]:
    """Run the best late job or the next to turn late, by max(duration, time left) / weight."""
    release, duration, weight, due = problem.release, problem.duration, problem.weight, problem.due
    order: list[int] = []
    early: list[tuple[int, int]] = []
    late: list[tuple[int, int]] = []
    now = arrived = 0
    for _ in arrivals:
        if not early and not late:
            now = max(now, release[arrivals[arrived]])
        while arrived < len(arrivals) and release[job := arrivals[arrived]] <= now:
            heappush(early, (due[job] - duration[job], job))
            arrived += 1
        while early and early[0][0] <= now:
            job = heappop(early)[1]
            heappush(late, (ratios[job], job))
        queue = early or late
        if early and late:
            soon, overdue = early[0][1], late[0][1]
            if duration[overdue] * weight[soon] <= (due[soon] - now) * weight[overdue]:
                queue = late
        order.append(heappop(queue)[1])
        now += duration[order[-1]]
    return order


def _drop_the_least_worthy(problem: Problem, arrivals: list[int], by_ratio: list[int]) -> list[int]:
    """Moore and Hodgson's rule: take jobs by due date, and on a miss drop the worst ratio so far.

    It is optimal for equal weights and releases. Otherwise the time that a drop frees is a guess,
    so the survivors are dispatched afresh, by due date, ahead of the dropped.
    """
    release, duration, due, rank = problem.release, problem.duration, problem.due, _ranks(by_ratio)
    by_due = sorted(arrivals, key=due.__getitem__)
    is_dropped = [False] * len(problem)
    taken: list[int] = []
    now = 0
    for job in by_due:
        if release[job] > now:
            now, taken = release[job], []
        heappush(taken, -rank[job])
        now += duration[job]
        while now > due[job] and not is_dropped[job]:
            worst = by_ratio[-heappop(taken)]
            is_dropped[worst] = True
            now -= duration[worst]
    return _by_priority(problem, arrivals, sorted(by_due, key=is_dropped.__getitem__))
