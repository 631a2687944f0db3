"""What a good order suggests about multipliers, and what a walk suggests about orders."""

from collections.abc import Sequence

import numpy as np

from minsum.core.problem import Problem
from minsum.core.witnesses.exchanges import run_end
from minsum.solver.bounds.exact.kernels import Reals

_KINSHIP = 15
"""How much more freely the shared price moves than one multiplier alone."""
_NEIGHBOURHOOD = 50
"""How many mean durations apart two jobs can run and still pay much the same for machine time."""


def end_times(problem: Problem, order: Sequence[int]) -> list[int]:
    """Return when each job ends, last if it runs twice. Under a step, a late job takes no time."""
    ends, free = [0] * len(problem), 0
    for job in order:
        ends[job] = run_end(free, problem.release[job], problem.duration[job])
        if problem.is_step and ends[job] > problem.due[job]:
            ends[job] = problem.due[job]
        else:
            free = ends[job]
    return ends


def first_multipliers(problem: Problem, order: Sequence[int]) -> Reals:
    """Return each job's cost plus the delay that it causes the late jobs right behind it."""
    if problem.is_step:
        rate = sum(problem.weight) / sum(problem.duration)
        pairs = zip(problem.weight, problem.duration, strict=True)
        return np.array([min(weight, rate * duration) for weight, duration in pairs], np.float64)
    ends, multipliers = end_times(problem, order), np.zeros(len(problem))
    behind = next_start = 0
    for job in reversed(order):
        if ends[job] < next_start:
            behind = 0
        weight = problem.weight[job] if ends[job] > problem.due[job] else 0
        delay = problem.duration[job] * (behind + weight / 2)
        multipliers[job] = problem.cost(job, ends[job]) + delay
        behind, next_start = behind + weight, ends[job] - problem.duration[job]
    return multipliers


def metric(problem: Problem, order: Sequence[int]) -> Reals:
    """Return how multipliers move together: as a price of time that neighbours share.

    Stepping along it takes several times fewer probes than moving each multiplier alone.
    """
    duration = np.array(problem.duration, np.float64)
    middle = (np.array(end_times(problem, order)) - duration / 2) / duration.mean()
    size = duration / duration.mean()
    nearness = np.exp(-np.abs(middle[:, None] - middle) / _NEIGHBOURHOOD)
    together: Reals = np.diag(size) + _KINSHIP * size[:, None] * nearness * size
    return together


def order_like(problem: Problem, walk: Sequence[int], order: Sequence[int]) -> list[int]:
    """Return the walk without repeats, with each job that it omits where `order` has it."""
    walked, usual = end_times(problem, walk), end_times(problem, order)
    if problem.is_step:
        usual = [max(problem.due) + 1] * len(problem)
    return sorted(order, key=lambda job: walked[job] or usual[job])
