"""Which walks may be set aside because no first best order looks like them.

The first best order is the cheapest one that comes first by job numbers, as in a dictionary, with
every job started as soon as it can be. Under a step, only its on-time jobs run. Rearranging some
of its consecutive jobs so that they end no later delays nothing after them. So that cannot make
them cheaper, nor equally cheap with a lower job number in front.
"""

from collections.abc import Sequence
from typing import TypeVar

from minsum.core.objectives import job_cost
from minsum.core.problem import Problem

Item = TypeVar("Item")


def run_end(free: int, release: int, duration: int) -> int:
    """Return when a job ends if it starts as soon as it and the machine are ready."""
    return max(free, release) + duration


def improves(later_by: int, dearer_by: int, first_job: int, old_first_job: int) -> bool:
    """Say whether a rearrangement shows that the old order was not the first best one."""
    return later_by <= 0 and (dearer_by < 0 or (dearer_by == 0 and first_job < old_first_job))


def rearrangements(jobs: Sequence[Item]) -> list[list[Item]]:
    """Exchange the two outer jobs, or move one of them to the other end."""
    first, *middle, last = jobs
    moves = [[last, first, *middle], [*middle, last, first]] if middle else []
    return [*moves, [last, *middle, first]]


def is_ruled_out(problem: Problem, free: int, jobs: Sequence[int]) -> bool:
    """Say whether the first best order cannot run these jobs in a row once free at this time."""
    end, cost = _outcome(problem, free, jobs)
    for other in rearrangements(jobs):
        other_end, other_cost = _outcome(problem, free, other)
        if improves(other_end - end, other_cost - cost, other[0], jobs[0]):
            return True
    return jobs[0] == jobs[-1]


def _outcome(problem: Problem, free: int, jobs: Sequence[int]) -> tuple[int, int]:
    cost = 0
    for job in jobs:
        free = run_end(free, problem.release[job], problem.duration[job])
        cost += job_cost(problem.is_step, problem.weight[job], problem.due[job], free)
    return free, cost


def end_range(problem: Problem) -> tuple[int, int]:
    """Return the earliest and the latest time at which the first best order can end."""
    earliest = 0
    for release, duration in sorted(zip(problem.release, problem.duration, strict=True)):
        earliest = run_end(earliest, release, duration)
    latest = max(problem.release, default=0) + sum(problem.duration)
    return (0, min(latest, max(problem.due, default=0))) if problem.is_step else (earliest, latest)
