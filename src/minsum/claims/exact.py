"""The exact optimum of a small instance, by dynamic programming."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from math import prod

from minsum.claims.context import implied_objective
from minsum.core.errors import InputError
from minsum.core.numbers import Exact
from minsum.core.objectives import ObjectiveName, objective_for
from minsum.core.problem import Problem
from minsum.core.witnesses.subsets import Subsets
from minsum.core.workshop.problem import Workshop, reduce_with_rules
from minsum.io.accepted import JobsSource
from minsum.io.reading import as_instance
from minsum.results import Infeasible
from minsum.toolkit.own_work import certificate_for

MAX_STATES = 2_000_000

Done = tuple[int, ...]
"""How many jobs of each queue are done."""


def optimum(jobs: JobsSource, *, objective: ObjectiveName | None = None) -> Exact:
    """Return the least cost on one machine of speed 1. Meant for up to about 15 unlike jobs.

    Inside a claim, the objective is the claim's unless another is named. If no schedule keeps the
    workshop's rules it raises `Infeasible`, and a claim that lets that pass skips the case.
    """
    instance = as_instance(jobs)
    chosen = objective_for(instance, objective or implied_objective(instance))
    reduction = reduce_with_rules(instance, chosen)
    problem = reduction.problem
    cost = _least_under_rules(problem) if isinstance(problem, Workshop) else _least_cost(problem)
    if cost is None:
        raise Infeasible(certificate_for(reduction, (), refutation=Subsets(1)), instance)
    return reduction.in_user_units(cost)


def _require_few(states: int, problem: Problem) -> None:
    if states > MAX_STATES:
        raise InputError(f"{len(problem)} such jobs are too many for the exact optimum")


def _least_under_rules(workshop: Workshop) -> int | None:
    """Try every order. This prunes by no bound, so that it can judge the witnesses that do."""
    rules, jobs = workshop.rules, range(len(workshop))
    _require_few(2 ** len(jobs) * rules.families, workshop)
    # For the jobs done and the last family: the (end, cost) pairs that reach them.
    layer: dict[tuple[frozenset[int], int], list[tuple[int, int]]]
    layer = {(frozenset(), rules.first_family): [(0, 0)]}
    for _ in jobs:
        before, layer = layer, defaultdict(list)
        for (done, family), reached in before.items():
            may_run = [job for job in jobs if job not in done and done.issuperset(rules.after[job])]
            for (free, cost), job in product(_undominated(reached), may_run):
                if (end := workshop.end(free, family, job)) is not None:
                    left = (rules.family[job], end) if workshop.duration[job] else (family, free)
                    layer[done | {job}, left[0]].append((left[1], cost + workshop.cost(job, end)))
    return min((cost for reached in layer.values() for _, cost in reached), default=None)


def _least_cost(problem: Problem) -> int:
    queues = _queues(problem)
    _require_few(prod(len(queue) + 1 for queue in queues), problem)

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
