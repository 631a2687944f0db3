"""Which walks may be set aside because the first best order does not look like them.

The first best order is the cheapest one that comes first by job numbers, as in a dictionary, with
every job started as soon as it can be. Under a step, only its on-time jobs run. Swapping two
neighbours in it so that they end no later delays nothing after them. So that cannot make them
cheaper, nor equally cheap with the lower job number in front.
"""

from minsum.core.problem import Problem


def run_end(free: int, release: int, duration: int) -> int:
    """Return when a job ends if it starts as soon as it and the machine are ready."""
    return max(free, release) + duration


def improves(later_by: int, dearer_by: int, first_job: int, old_first_job: int) -> bool:
    """Say whether a swap shows that the old order was not the first best one."""
    return later_by <= 0 and (dearer_by < 0 or (dearer_by == 0 and first_job < old_first_job))


def is_ruled_out(problem: Problem, free: int, first: int, second: int) -> bool:
    """Say whether the first best order cannot run these two in a row once free at this time."""
    end, cost = _outcome(problem, free, first, second)
    swapped_end, swapped_cost = _outcome(problem, free, second, first)
    return first == second or improves(swapped_end - end, swapped_cost - cost, second, first)


def _outcome(problem: Problem, free: int, first: int, second: int) -> tuple[int, int]:
    middle = run_end(free, problem.release[first], problem.duration[first])
    end = run_end(middle, problem.release[second], problem.duration[second])
    return end, problem.cost(first, middle) + problem.cost(second, end)


def end_range(problem: Problem) -> tuple[int, int]:
    """Return the earliest and the latest time at which the first best order can end."""
    earliest = 0
    for release, duration in sorted(zip(problem.release, problem.duration, strict=True)):
        earliest = run_end(earliest, release, duration)
    latest = max(problem.release, default=0) + sum(problem.duration)
    return (0, min(latest, max(problem.due, default=0))) if problem.is_step else (earliest, latest)
