"""The mean busy time bound, which needs no numbers beyond the jobs themselves.

A job that runs without a break ends half its duration after the mean of its moments on the
machine, and pays at least its weight times (end - due). Even with preemption, the weighted sum
of those means is least when the machine always serves the released job with the most weight
per tick. With equal releases nothing is preempted, and for flow time the bound is the optimum.
"""

from dataclasses import dataclass
from heapq import heappop, heappush

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness


@dataclass(frozen=True)
class BusyTime(Witness):
    kind = "busy-time"

    def derive(self, problem: Problem, meter: Meter) -> int:
        if problem.is_step:
            raise Rejected("mean busy times say nothing about the weight of late jobs")
        meter.spend(20 * len(problem))
        scale, total = len(problem) + 1, 0
        for job, moment in enumerate(_moments(problem)):
            size, weight = problem.duration[job], problem.weight[job] * scale
            total += weight * (moment + size * size) // (2 * size) - weight * problem.due[job]
        return -(-total // scale)


def densest_first(problem: Problem) -> list[int]:
    """Order the jobs by weight per tick. Unequal ratios differ by 1 / `scale` or more."""
    scale = max(problem.duration, default=1) ** 2
    keys = [-(w * scale // size) for w, size in zip(problem.weight, problem.duration, strict=True)]
    return sorted(range(len(problem)), key=keys.__getitem__)


def _moments(problem: Problem) -> list[int]:
    """Return twice the integral of time over each job's runs in the best preemptive schedule."""
    jobs = densest_first(problem)
    releases = [problem.release[job] for job in jobs]
    arrivals = sorted(range(len(jobs)), key=releases.__getitem__, reverse=True)
    left, moments = list(problem.duration), [0] * len(jobs)
    waiting: list[int] = []
    now = 0
    while arrivals or waiting:
        if not waiting:
            now = releases[arrivals[-1]]
        while arrivals and releases[arrivals[-1]] == now:
            heappush(waiting, arrivals.pop())
        job = jobs[waiting[0]]
        end = min(now + left[job], releases[arrivals[-1]]) if arrivals else now + left[job]
        moments[job] += end * end - now * now
        left[job] -= end - now
        if left[job] == 0:
            heappop(waiting)
        now = end
    return moments
