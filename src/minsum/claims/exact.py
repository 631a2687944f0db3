"""The exact optimum of a small instance, by dynamic programming."""

from collections import defaultdict
from collections.abc import Iterator

from minsum.claims.context import implied_objective, plain_instance
from minsum.core.errors import InputError
from minsum.core.numbers import Exact
from minsum.core.objectives import ObjectiveName, objective_for
from minsum.core.problem import Problem, reduce
from minsum.io.accepted import JobsSource

MAX_STATES = 2_000_000

Done = tuple[int, ...]
"""How many jobs of each queue are done."""


def optimum(jobs: JobsSource, *, objective: ObjectiveName | None = None) -> Exact:
    """Return the least cost on one machine of speed 1. Meant for up to about 15 unlike jobs.

    Inside a claim, the objective is the claim's unless another is named.
    """
    instance = plain_instance(jobs)
    reduction = reduce(instance, objective_for(instance, objective or implied_objective(instance)))
    return reduction.in_user_units(least_cost(reduction.problem))


def least_cost(problem: Problem) -> int:
    queues = _queues(problem)
    states = 1
    for queue in queues:
        states *= len(queue) + 1
    if states > MAX_STATES:
        raise InputError(f"{len(problem)} such jobs are too many for the exact optimum")

    # By the number of jobs done: for each progress, the (end, cost) pairs that reach it.
    layers: list[dict[Done, list[tuple[int, int]]]]
    layers = [defaultdict(list) for _ in range(len(problem) + 1)]
    layers[0][(0,) * len(queues)].append((0, 0))
    for count, layer in enumerate(layers[:-1]):
        for progress, reached in layer.items():
            for now, cost in _undominated(reached):
                for at, (queue, done) in enumerate(zip(queues, progress, strict=True)):
                    for served, end, paid in _steps(problem, queue[done:], now):
                        after = (*progress[:at], done + served, *progress[at + 1 :])
                        layers[count + served][after].append((end, cost + paid))
        layer.clear()
    return min(cost for reached in layers[-1].values() for _, cost in reached)


def _queues(problem: Problem) -> list[list[int]]:
    """Group the jobs that some best schedule serves in order of release.

    These are the requests for one page, or jobs that differ only by a shift in time.
    """
    queues: dict[object, list[int]] = {}
    for job in sorted(range(len(problem)), key=problem.release.__getitem__):
        likeness = (
            problem.duration[job],
            problem.weight[job],
            problem.due[job] - problem.release[job],
        )
        queues.setdefault(likeness if problem.page is None else problem.page[job], []).append(job)
    return list(queues.values())


def _undominated(reached: list[tuple[int, int]]) -> list[tuple[int, int]]:
    kept: list[tuple[int, int]] = []
    for end, cost in sorted(reached):
        if not kept or cost < kept[-1][1]:
            kept.append((end, cost))
    return kept


def _steps(problem: Problem, waiting: list[int], now: int) -> Iterator[tuple[int, int, int]]:
    """Yield each way to serve the head of a queue: how many it serves, its end, what they pay."""
    for served in range(1, len(waiting[:1] if problem.page is None else waiting) + 1):
        last = waiting[served - 1]
        end = max(now, problem.release[last]) + problem.duration[last]
        yield served, end, sum(problem.cost(job, end) for job in waiting[:served])
    if waiting and problem.is_step:
        # A job that is given up runs after all the others.
        yield 1, now, problem.weight[waiting[0]]
