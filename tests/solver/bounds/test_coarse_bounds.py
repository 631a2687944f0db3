"""Finely timed jobs get a bound from a proof in longer ticks."""

from fractions import Fraction
from random import Random

import pytest

import minsum
from minsum import Instance, Job
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.coarse import Coarse
from minsum.solver.bounds import coarse, exact
from minsum.solver.bounds.prices import find_prices
from minsum.solver.incumbent import Bound
from minsum.solver.search.dispatch import best_rule
from minsum.toolkit.budget import Budget


def fine_jobs(count=16):
    draw, jobs = Random(1), []
    for _ in range(count):
        release, duration = draw.randint(0, 30 * count * 10**4), draw.randint(10**4, 10**6)
        due, weight = release + duration + draw.randint(0, 10**6), draw.randint(1, 9)
        jobs.append(Job(release_date=release, duration=duration, weight=weight, due_date=due))
    return Instance(jobs)


def first_answer(objective):
    return best_rule(reduce(fine_jobs(), OBJECTIVES[objective]).problem)


@pytest.mark.parametrize("objective", ["flow", "tardiness", "throughput"])
def test_the_bound_is_the_cores_and_no_worse_than_prices(objective):
    """The rounded optimum also gives an order within a percent of it."""
    incumbent = first_answer(objective)
    assert coarse.suits(incumbent.problem)
    assert coarse.Attempt(incumbent, 200_000).prove(Budget(work=10**7))
    priced = find_prices(first_answer(objective), Budget(), 10**5, 30_000)
    assert incumbent.bound.witness.bound(incumbent.problem, Meter()) == incumbent.bound.value
    assert incumbent.bound.value >= priced.bound(incumbent.problem, Meter())
    assert incumbent.bound.value >= Fraction(99, 100) * incumbent.cost


def test_a_rounding_that_cannot_beat_the_bound_costs_no_work():
    """Its promise is the rounded cost of the best known order."""
    incumbent, budget = first_answer("flow"), Budget(work=10**7)
    incumbent.offer_bound(Bound(incumbent.cost - 1, incumbent.bound.witness))
    coarse.raise_bound(incumbent, budget)
    assert budget.work_spent == 0


def test_only_few_finely_timed_jobs_suit():
    """Whole small times are proved as they are."""
    assert not coarse.suits(Problem((0, 1), (2, 3), (1, 1), (0, 1)))
    assert not coarse.suits(reduce(fine_jobs(301), OBJECTIVES["flow"]).problem)


def test_solve_certifies_it(monkeypatch):
    """Where the search over sets cannot help, prices alone would leave a few percent."""
    monkeypatch.setattr(exact, "prove_by_sets", lambda *_: None)
    solution = minsum.solve(fine_jobs(), "flow", work_limit=1, guarantee=False)
    assert isinstance(solution.certificate.sections[0].witness, Coarse)
    assert solution.gap < Fraction(1, 500)
