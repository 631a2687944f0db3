from dataclasses import replace
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from minsum.claims import generate
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.solver.incumbent import Bound, Incumbent
from minsum.solver.search.dispatch import best_rule
from minsum.solver.search.engines import Engine
from minsum.solver.search.local import SAFE_BITS, coarsened, improve
from minsum.solver.search.orders import order_cost, splice
from minsum.solver.search.ramps import RampSearch
from minsum.solver.search.steps import WHOLE_UP_TO, StepSearch
from minsum.toolkit.budget import Budget
from oracle import instances, optimum

OBJECTIVE_NAMES = ["flow", "tardiness", "throughput"]


def as_given(problem):
    order = range(len(problem))
    return Incumbent(problem, order, order_cost(problem, order))


def random_problem(objective, jobs, load=1.5):
    return reduce(generate("random", jobs=jobs, load=load), OBJECTIVES[objective]).problem


def assert_is_honest(incumbent):
    assert sorted(incumbent.order) == list(range(len(incumbent.problem)))
    assert incumbent.cost == order_cost(incumbent.problem, incumbent.order)


@pytest.mark.parametrize("objective", OBJECTIVE_NAMES)
def test_small_optima_are_found(objective):
    """From an arbitrary order, the search reaches what enumeration finds, among many ties."""

    @given(instances(objective, max_jobs=7))
    def check(instance):
        reduction = reduce(instance, OBJECTIVES[objective])
        incumbent = as_given(reduction.problem)
        improve(incumbent, Budget(work=3000), seed=0)
        assert_is_honest(incumbent)
        assert reduction.in_user_units(incumbent.cost) == optimum(instance, objective)

    check()


@pytest.mark.parametrize("objective", OBJECTIVE_NAMES)
@pytest.mark.parametrize("jobs", [60, 3 * WHOLE_UP_TO])
def test_costs_kept_move_by_move_are_exact(objective, jobs):
    """After many moves, whole or in stretches, the rules are beaten and the books still balance."""
    incumbent = best_rule(random_problem(objective, jobs))
    dispatched = incumbent.cost
    improve(incumbent, Budget(work=200_000), seed=0)
    assert_is_honest(incumbent)
    assert incumbent.cost < dispatched


@pytest.mark.parametrize("objective", OBJECTIVE_NAMES)
def test_the_seed_and_the_work_decide_the_order(objective):
    """Runs can be repeated, and another seed is another run."""

    def order_for(seed):
        incumbent = as_given(random_problem(objective, 300))
        improve(incumbent, Budget(work=20_000), seed)
        return incumbent.order

    assert order_for(1) == order_for(1) != order_for(2)


def test_a_closed_incumbent_ends_the_search():
    """Without this an unlimited budget would never end."""
    problem = Problem((0, 0, 0), (3, 2, 1), (1, 1, 1), (0, 0, 0))
    incumbent = as_given(problem)
    incumbent.offer_bound(replace(incumbent.bound, value=10))
    improve(incumbent, Budget(), seed=0)
    assert incumbent.order == (2, 1, 0)


@pytest.mark.parametrize(("search", "is_step"), [(RampSearch, False), (StepSearch, True)])
def test_the_uncompiled_search_tells_huge_numbers_apart(search, is_step):
    """The two orders differ by 1 in 10^30, which rounding to 64 bits would lose."""
    huge = 10**30
    problem = Problem((0, 0), (huge, huge), (huge, huge + 1), (huge, huge), is_step)
    incumbent = as_given(problem)
    search(problem, Engine(is_compiled=False), 0).run(incumbent, Budget(work=5000))
    assert incumbent.order == (1, 0)


@pytest.mark.parametrize("objective", OBJECTIVE_NAMES)
def test_numbers_past_64_bits_are_searched_as_well_as_small_ones(objective):
    """Scaling times by 2^70 and weights by 2^63 must not wrap or lose the optimum."""
    small = random_problem(objective, 15)
    columns = (small.release, 70), (small.duration, 70), (small.weight, 63), (small.due, 70)
    large = Problem(*(tuple(x << bits for x in xs) for xs, bits in columns), small.is_step)
    found = [as_given(small), as_given(large)]
    for incumbent in found:
        improve(incumbent, Budget(work=50_000), seed=0)
        assert_is_honest(incumbent)
    assert order_cost(small, found[1].order) == found[0].cost


@given(st.integers(0, 200), st.integers(0, 200), st.booleans())
def test_no_order_of_a_coarse_problem_can_overflow(time_bits, weight_bits, is_step):
    """The guard bounds the worst cost, whichever of times and weights is large."""
    times, weights = (1, 3 << time_bits, 5 << time_bits), (1, 7 << weight_bits, 2)
    coarse = coarsened(Problem(times, times, weights, (2, 10**90, 10**90), is_step))
    horizon = max(*coarse.due, max(coarse.release) + sum(coarse.duration))
    ends = max(coarse.release) + sum(coarse.duration)
    worst = sum(coarse.weight) * (1 if is_step else ends)
    assert max(worst, horizon).bit_length() <= SAFE_BITS + 2
    assert min(coarse.duration + coarse.weight) >= 1


def test_splicing_takes_the_better_half_of_each_order():
    """Each order is right in one busy period, and the splice in both."""
    problem = Problem((0, 0, 10, 10), (1, 2, 1, 2), (1, 1, 1, 1), (0, 0, 10, 10))
    assert splice(problem, [0, 1, 3, 2], [1, 0, 2, 3]) == [0, 1, 2, 3]


@given(instances("tardiness", max_jobs=8, max_time=4), st.integers())
def test_a_splice_is_never_worse(instance, seed):
    """Whatever the two orders, the result is an order that costs at most the cheaper."""
    problem = reduce(instance, OBJECTIVES["tardiness"]).problem
    dice, jobs = Random(seed), range(len(problem))
    orders = [sorted(jobs, key=lambda job: job + 3 * dice.random()) for _ in range(2)]
    spliced = splice(problem, *orders)
    assert sorted(spliced) == list(jobs)
    assert order_cost(problem, spliced) <= min(order_cost(problem, order) for order in orders)


def test_a_weaker_bound_is_kept_for_when_time_is_short():
    """Ctrl-C must not wait for a long check, nor fall back to nothing."""
    incumbent = Incumbent(Problem((), (), (), ()), (), 100)
    for value, seconds in [(10, 0.01), (20, 0.5), (30, 9.0), (25, 20.0)]:
        incumbent.offer_bound(Bound(value, incumbent.bound.witness, seconds))
    assert [incumbent.bound_within(seconds).value for seconds in (0, 0.1, 1, 60)] == [0, 10, 20, 30]
