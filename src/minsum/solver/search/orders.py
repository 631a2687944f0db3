"""What an order of the jobs costs, in exact arithmetic."""

from collections.abc import Iterable, Sequence

from minsum.core.problem import Problem
from minsum.solver.incumbent import Incumbent

LONG = 4
"""A job is long if it takes over this many mean durations."""


def has_long_jobs(problem: Problem, factor: int = LONG) -> bool:
    """Say whether some job takes over `factor` times the mean, and could hold up a later one."""
    is_staggered = min(problem.release, default=0) < max(problem.release, default=0)
    return is_staggered and max(problem.duration) * len(problem) > factor * sum(problem.duration)


def queue_length(problem: Problem, order: Iterable[int]) -> float:
    """Return about how many jobs are waiting or running while the machine works."""
    work = sum(problem.duration)
    ends = sum(problem.due) if problem.is_step else sum(_starts(problem, order)) + work
    return min(ends - sum(problem.release), len(problem) * work) / work


def order_cost(problem: Problem, order: Iterable[int]) -> int:
    """Return the cost of running every job in this order, each as early as it can."""
    release, duration, weight, due = problem.release, problem.duration, problem.weight, problem.due
    now = total = 0
    for job in order:
        now = max(now, release[job]) + duration[job]
        if now > due[job]:
            total += weight[job] if problem.is_step else weight[job] * (now - due[job])
    return total


def restricted(order: Iterable[int], jobs: Sequence[int]) -> list[int]:
    """Return the order of these jobs alone, each numbered by its place in `jobs`."""
    number = {job: index for index, job in enumerate(jobs)}
    return [number[job] for job in order if job in number]


def split_on_time(problem: Problem, order: Iterable[int]) -> tuple[list[int], list[int]]:
    """Return the jobs that are on time when the others give up their turn, and those others."""
    on_time, late = [], []
    now = 0
    for job in order:
        end = max(now, problem.release[job]) + problem.duration[job]
        if end <= problem.due[job]:
            on_time.append(job)
            now = end
        else:
            late.append(job)
    return on_time, late


def offer(incumbent: Incumbent, order: list[int]) -> None:
    """Offer an order of all the jobs at its exact cost. Under a step, late jobs go last."""
    if incumbent.problem.is_step:
        on_time, late = split_on_time(incumbent.problem, order)
        order = on_time + late
    incumbent.offer_order(order, order_cost(incumbent.problem, order))


def splice(problem: Problem, first: Sequence[int], second: Sequence[int]) -> list[int]:
    """Return an order no worse than either, of the cheaper parts of their two schedules.

    Time falls into stretches wherever neither schedule is in the middle of a job. Stretches that
    share a job form a part, which holds the same jobs in both.
    """
    duration, jobs = problem.duration, range(len(problem))
    starts = _starts(problem, first), _starts(problem, second)
    leader = list(jobs)

    def part_of(job: int) -> int:
        while leader[job] != job:
            leader[job] = leader[leader[job]]
            job = leader[job]
        return job

    busy_until = previous = 0
    for start, job in sorted(
        [*zip(starts[0], jobs, strict=True), *zip(starts[1], jobs, strict=True)]
    ):
        if start < busy_until:
            leader[part_of(job)] = part_of(previous)
        busy_until, previous = max(busy_until, start + duration[job]), job
    parts, excess = [part_of(job) for job in jobs], [0] * len(problem)
    for job, one, other in zip(jobs, *starts, strict=True):
        size = duration[job]
        excess[parts[job]] += problem.cost(job, one + size) - problem.cost(job, other + size)
    return sorted(jobs, key=lambda job: starts[excess[parts[job]] > 0][job])


def _starts(problem: Problem, order: Iterable[int]) -> list[int]:
    starts, now = [0] * len(problem), 0
    for job in order:
        starts[job] = max(now, problem.release[job])
        now = starts[job] + problem.duration[job]
    return starts
