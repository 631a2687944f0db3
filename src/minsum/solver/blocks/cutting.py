"""Where to cut. Any cut is sound; one where no job is waiting loses next to nothing."""

from collections.abc import Callable

from minsum.core.problem import Problem
from minsum.solver.bounds import exact
from minsum.solver.search.orders import LONG, has_long_jobs

_MOST_JOBS_WHOLE = 150
_FLOAT_TICKS = 2**50
_SPAN_PER_OVERLAP = 50


def suits(problem: Problem) -> bool:
    """Say whether the problem falls apart, and is too large or too finely timed to solve whole."""
    count = len(problem)
    if problem.page is not None or (count <= _MOST_JOBS_WHOLE and exact.suits(problem)):
        return False
    largest = max(map(len, cut(problem, 1)), default=0)
    # The price search works in floats, which only a clock for each block keeps fine enough.
    is_fine = largest < count and max(problem.release) > _FLOAT_TICKS
    # The long jobs' block holds most of the cost, and a block gets only one core.
    return is_fine or 4 * largest < (1 if has_long_jobs(problem) else 3) * count


def cut(problem: Problem, size: int) -> list[list[int]]:
    """Split the jobs, by release, into runs of about `size` where the problem allows it."""
    jobs = sorted(range(len(problem)), key=problem.release.__getitem__)
    pauses = _pauses(problem, jobs)

    def may_cut(first: int, place: int) -> bool:
        # Under a step, late jobs leave the queue, so a cut through it is felt only nearby.
        span = problem.release[jobs[place]] - problem.release[jobs[first]]
        return pauses[place] >= (-(span // _SPAN_PER_OVERLAP) if problem.is_step else 0)

    blocks, first = [], 0
    while first < len(jobs):
        end = first + max(1, size // 2)
        while end < len(jobs) and not may_cut(first, end):
            end += 1
        choices = range(end, min(first + size + size // 2, len(jobs)))
        end = max(choices, key=pauses.__getitem__, default=end)
        blocks.append(jobs[first:end])
        first = end
    return blocks


def _pauses(problem: Problem, jobs: list[int]) -> list[int]:
    """Return how long before each release the earlier jobs can be done; negative if after."""
    pauses, delay = [], _worthwhile_delay(problem)
    free = last_due = reach = 0
    for job in jobs:
        pauses.append(problem.release[job] - max(free, reach))
        reach = max(reach, problem.release[job] + delay(job))
        free = max(free, problem.release[job]) + problem.duration[job]
        if problem.is_step:
            last_due = max(last_due, problem.due[job])
            free = min(free, last_due)
    return pauses


def _worthwhile_delay(problem: Problem) -> Callable[[int], int]:
    """Return how long a long job might wait for a lull. At a cut before that, it would go free."""
    if problem.is_step or not has_long_jobs(problem):
        return lambda _: 0
    count, weights = len(problem), sum(problem.weight)
    span, least = max(problem.release) - min(problem.release), LONG * sum(problem.duration) // count
    slack = (sum(problem.due) - sum(problem.release)) // count

    def delay(job: int) -> int:
        size = problem.duration[job]
        harm = weights * max(0, size - slack) ** 2 // (3 * span)
        return size + harm // problem.weight[job] if size > least else 0

    return delay
