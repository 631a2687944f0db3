"""Fills the cache of kernels, by running each method of the table on each sample that it suits."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations
from random import Random

from minsum.core.model import Instance, Job
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.workshop.problem import reduce_with_rules
from minsum.solver.agenda import first_incumbent
from minsum.solver.methods import METHODS, Method
from minsum.solver.steps import FEWEST_JOBS_FOR_NEIGHBOURS
from minsum.solver.turn import Phase, Turn
from minsum.toolkit.budget import Budget

WORK_PER_JOB = 12_500
_WITHOUT_OWN_KERNELS = (Phase.AT_ONCE, Phase.SPLIT)
"""The first needs no compiler, and the second hands its parts to the other methods."""


def precompile() -> Iterator[Method]:
    """Yield each method before it runs. A kernel is compiled and cached when it is first called."""
    problems, long = list(_samples()), [_long_queue()]
    for method in METHODS:
        if method.phase not in _WITHOUT_OWN_KERNELS:
            yield method
            for problem in [*filter(method.applies_to, problems)] or filter(
                method.applies_to, long
            ):
                budget = Budget(work=WORK_PER_JOB * len(problem))
                method.run(Turn(first_incumbent(problem), budget))


def _samples() -> Iterator[Problem]:
    """Yield a problem of each kind. A test fails if some kernel is reached by none of them."""
    coarse, fine = _crowded_jobs(longest=12), _crowded_jobs(longest=1_000_000)
    fine.append(Job(duration=10_000_000))  # A long job has methods of its own.
    requests = [replace(job, page=str(job.duration)) for job in coarse]
    for objective in OBJECTIVES.values():
        for jobs in [requests] if objective.is_broadcast else [coarse, fine]:
            yield reduce(Instance(jobs), objective).problem
    with_setups = [replace(job, family=str(job.weight % 3), setup=5) for job in coarse]
    yield reduce_with_rules(Instance(with_setups), OBJECTIVES["tardiness"]).problem
    # Many families have a search of their own.
    apart = [replace(job, family=str(index)) for index, job in enumerate(coarse)]
    setups = {(str(a), str(b)): a * b % 7 for a, b in permutations(range(len(apart)), 2)}
    yield reduce_with_rules(Instance(apart, setups=setups), OBJECTIVES["tardiness"]).problem


def _long_queue() -> Problem:
    """Return a problem for the methods that suit none of the short ones."""
    jobs = _crowded_jobs(longest=6, count=FEWEST_JOBS_FOR_NEIGHBOURS, load=1)
    return reduce(Instance(jobs), OBJECTIVES["flow"]).problem


def _crowded_jobs(longest: int, count: int = 24, load: int = 2) -> list[Job]:
    """Return enough jobs, close enough together, that no quick method settles them."""
    dice, jobs = Random(0), []
    for _ in range(count):
        release, duration = dice.randrange(count * longest // (2 * load)), dice.randint(1, longest)
        due = release + duration + dice.randrange(2 * longest)
        weight = dice.randint(1, 9)
        jobs.append(Job(duration=duration, release_date=release, weight=weight, due_date=due))
    return jobs
