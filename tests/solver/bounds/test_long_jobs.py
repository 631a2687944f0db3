"""Tolls and branches, where a few long jobs hold up many short ones."""

from dataclasses import replace

import pytest

from minsum.claims import generate
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.core.verify import require_plain_data
from minsum.core.witnesses.base import Meter
from minsum.solver.bounds.prices import branch, find_prices, find_tolls
from minsum.solver.bounds.prices.annealing import anneal
from minsum.solver.bounds.prices.branching import Cases
from minsum.solver.search.dispatch import best_rule
from minsum.solver.search.local import improve
from minsum.toolkit.budget import Budget
from oracle import optimum

pytestmark = pytest.mark.filterwarnings("error")


def heavy(objective, jobs=200, seed=1):
    return reduce(generate("heavy", seed=seed, jobs=jobs), OBJECTIVES[objective])


def searched(problem):
    improve(incumbent := best_rule(problem), Budget(work=100_000), 0)
    return incumbent


def gap(incumbent, find):
    witness = find(incumbent, Budget(work=10**6), 150_000, 40_000)
    return incumbent.cost - witness.bound(incumbent.problem, Meter())


@pytest.mark.parametrize("objective", ["flow", "tardiness", "throughput"])
def test_tolls_close_much_of_the_gap_that_prices_leave(objective):
    """Prices let short jobs run beside a fraction of a long one."""
    incumbent = searched(heavy(objective).problem)
    assert 0 <= gap(incumbent, find_tolls) < 0.7 * gap(incumbent, find_prices)


def test_branches_close_much_of_the_gap_that_tolls_leave():
    """The bound is the core's, and its witness fits in a block of a certificate."""
    incumbent = searched(heavy("tardiness").problem)
    branch(incumbent, Budget(work=2_000_000))
    witness, left = incumbent.bound.witness, incumbent.cost - incumbent.bound.value
    require_plain_data(witness, depth=8)
    assert witness.bound(incumbent.problem, Meter()) == incumbent.bound.value
    assert 0 <= left < 0.6 * gap(incumbent, find_tolls)


@pytest.mark.parametrize("seed", range(6))
def test_the_cases_stay_below_the_optimum(seed):
    """Their value in floats is the core's, so the weakest case really is the one that is split."""
    reduction = heavy("flow", jobs=7, seed=seed)
    cases = Cases(best_rule(reduction.problem), budget := Budget(work=10**6))
    for _ in range(5):
        cases.grow(budget)
    value = cases.witness().bound(reduction.problem, Meter())
    assert value == pytest.approx(cases.value, abs=1.1)
    assert reduction.in_user_units(value) <= optimum(reduction.instance, "flow")


@pytest.mark.parametrize(("tick", "loss"), [(10**9, 0.02), (10**30 + 1, 0.05)])
def test_tolls_hardly_depend_on_the_unit(tick, loss):
    """Their moments stay valid even where floats cannot hold them."""
    plain = heavy("flow", jobs=60).problem
    times = {name: getattr(plain, name) for name in ("release", "duration", "due")}
    fine = replace(plain, **{n: tuple(t * tick for t in ts) for n, ts in times.items()})
    gaps = [gap(best := searched(each), find_tolls) / best.cost for each in (plain, fine)]
    assert gaps[1] == pytest.approx(gaps[0], abs=loss)


def test_prices_order_the_jobs_of_an_overloaded_machine():
    """Too many wait there for the beam, and dispatch rules put off the wrong ones."""
    jobs = generate("random", jobs=1000, load=1.5, slack=100.0)
    incumbent = best_rule(reduce(jobs, OBJECTIVES["tardiness"]).problem)
    first = incumbent.cost
    anneal(incumbent, Budget(work=10**6), 400_000, 100_000, has_tolls=False)
    assert incumbent.cost < 0.95 * first
