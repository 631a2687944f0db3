"""What an order of the jobs costs, in exact arithmetic."""

from collections.abc import Iterable, Sequence

from minsum.core.problem import Problem
from minsum.solver.incumbent import Incumbent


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
    """Return an order no worse than either, of the cheaper stretches between their meeting points.

    The two meet where they have run the same jobs and are free at the same time.
    """
    release, duration = problem.release, problem.duration
    place = {job: at for at, job in enumerate(first)}
    spliced: list[int] = []
    first_end = second_end = excess = farthest = 0
    for at, (one, other) in enumerate(zip(first, second, strict=True)):
        first_end = max(first_end, release[one]) + duration[one]
        second_end = max(second_end, release[other]) + duration[other]
        excess += problem.cost(one, first_end) - problem.cost(other, second_end)
        farthest = max(farthest, place[other])
        if farthest == at and (first_end == second_end or at + 1 == len(first)):
            spliced += (second if excess > 0 else first)[len(spliced) : at + 1]
            excess = 0
    return spliced
