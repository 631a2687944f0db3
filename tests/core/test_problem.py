"""The reduction to small integers keeps the optimum, and keeps what witnesses rely on."""

from random import Random

import pytest

from forgery import random_jobs
from minsum import Instance, Job
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from oracle import optimum


def reduced_optimum(problem):
    pages = problem.page or [None] * len(problem)
    columns = zip(
        problem.release, problem.duration, problem.weight, problem.due, pages, strict=True
    )
    jobs = [
        Job(release_date=r, duration=p, weight=w, due_date=d, page=g) for r, p, w, d, g in columns
    ]
    name = "broadcast" if problem.page else "throughput" if problem.is_step else "tardiness"
    return optimum(Instance(jobs), name)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_reduced_problem_has_the_same_optimum(objective):
    """Zeros, hopeless jobs, missing due dates and units are all set aside correctly."""
    random = Random(objective)
    for _ in range(60):
        instance = random_jobs(random, objective)
        reduction = reduce(instance, OBJECTIVES[objective])
        problem = reduction.problem
        assert reduction.in_user_units(reduced_optimum(problem)) == optimum(instance, objective)
        for job, original in enumerate(reduction.jobs):
            release, duration = problem.release[job], problem.duration[job]
            assert min(duration, problem.weight[job]) >= 1
            assert 0 <= release <= problem.due[job] - duration * problem.is_step
            assert reduction.origin + release * reduction.tick == instance.release[original]


def test_units_and_origin_are_divided_out():
    """Epoch seconds in whole minutes cost a witness no more than small numbers do."""
    jobs = Instance(
        Job(release_date=10**9 + 60 * start, duration=60 * size, weight=weight)
        for start, size, weight in ((0, 2, 10), (1, 3, 15))
    )
    reduction = reduce(jobs, OBJECTIVES["flow"])
    assert reduction.problem == Problem((0, 1), (2, 3), (2, 3), (0, 1))
    assert (reduction.origin, reduction.tick, reduction.cost_unit) == (10**9, 60, 300)
    assert (reduction.instance, reduction.objective) == (jobs, OBJECTIVES["flow"])


def test_a_part_keeps_every_column():
    """A block's witness sees its own jobs under the same objective."""
    problem = Problem((0, 1, 2), (3, 4, 5), (6, 7, 8), (9, 10, 11), True, (0, 1, 2))
    assert problem.part([2, 0]) == Problem((2, 0), (5, 3), (8, 6), (11, 9), True, (2, 0))
    assert [problem.cost(1, end) for end in (10, 11, 12)] == [0, 7, 7]
