"""The price search: honest about its bounds, close to the optimum, and blind to units."""

from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.witnesses.base import Meter
from minsum.solver.bounds.prices import find_prices, raise_prices
from minsum.solver.search.dispatch import best_rule
from minsum.solver.search.local import improve
from minsum.solver.search.orders import order_cost
from minsum.toolkit.budget import Budget
from oracle import instances, optimum

pytestmark = pytest.mark.filterwarnings("error")


def queue(count=60, *, spread=40, slack=0, tick=1, origin=0, weight_unit=1, is_step=False):
    """Random jobs. A larger `tick` adds finer digits to nearly the same instance."""
    draw, fine = Random(1).randint, Random(2).randrange
    rows = []
    for _ in range(count):
        release, duration = draw(0, spread * count) * tick + fine(tick), draw(1, 100) * tick
        due = release + (duration + draw(0, slack) * tick if slack else 0)
        rows.append((origin + release, duration, draw(1, 10) * weight_unit, origin + due))
    return Problem(*zip(*rows, strict=True), is_step)


def priced(problem, work=200_000):
    incumbent = best_rule(problem)
    improve(incumbent, Budget(work=20_000), 0)
    raise_prices(incumbent, Budget(work=work))
    assert incumbent.bound.witness.bound(problem, Meter()) == incumbent.bound.value
    return incumbent


@pytest.mark.parametrize("objective", ["flow", "completion", "tardiness", "throughput"])
@settings(max_examples=20)
@given(data=st.data())
def test_the_bound_is_the_cores_and_below_the_optimum(objective, data):
    """Tiny, tied and empty instances give a valid witness."""
    instance = data.draw(instances(objective, least=0))
    reduction = reduce(instance, OBJECTIVES[objective])
    incumbent = best_rule(reduction.problem)
    raise_prices(incumbent, Budget(work=5000))
    assert incumbent.bound.witness.bound(reduction.problem, Meter()) == incumbent.bound.value
    assert reduction.in_user_units(incumbent.bound.value) <= optimum(instance, objective)


@pytest.mark.parametrize(
    ("problem", "gap"),
    [
        (queue(), 0.04),
        (queue(spread=0, slack=2000), 0.04),
        (queue(spread=20, slack=600, is_step=True), 0.1),
    ],
    ids=["flow", "tardiness", "throughput"],
)
def test_the_bound_is_close_to_the_best_known_cost(problem, gap):
    """A search that no longer converged would still be sound, so only this would notice."""
    incumbent = priced(problem)
    assert (1 - gap) * incumbent.cost <= incumbent.bound.value <= incumbent.cost


@pytest.mark.parametrize(
    "units",
    [{"tick": 10**9}, {"origin": 17 * 10**17}, {"weight_unit": 2**60}, {"tick": 10**90}],
    ids=["nanoseconds", "epoch", "heavy", "vast"],
)
def test_units_do_not_change_the_quality(units):
    """Times and weights beyond 64 bits get the bound that small ones do."""
    plain, scaled = priced(queue()), priced(queue(**units))
    factor = units.get("tick", 1) * units.get("weight_unit", 1)
    assert scaled.bound.value / factor == pytest.approx(plain.bound.value, rel=0.02)


@pytest.mark.parametrize("is_step", [False, True])
@pytest.mark.parametrize("digits", [12, 190])
def test_numbers_far_apart_give_a_valid_bound_without_warnings(is_step, digits):
    """Where floats lose the small jobs, the bound may weaken but stays true."""
    draw = Random(3).randint
    release, duration, weight = ([10 ** draw(0, digits) + j for j in range(15)] for _ in range(3))
    due = [first + size for first, size in zip(release, duration, strict=True)]
    incumbent = best_rule(Problem(*map(tuple, (release, duration, weight, due)), is_step))
    raise_prices(incumbent, Budget(work=50_000))
    assert incumbent.bound.witness.bound(incumbent.problem, Meter()) == incumbent.bound.value
    assert incumbent.bound.value <= incumbent.cost


def test_a_work_limit_gives_the_same_witness_and_is_kept():
    """No choice depends on the clock, and the work that is charged stays near the limit."""
    budgets, incumbents = [Budget(work=50_000) for _ in range(2)], []
    for budget in budgets:
        incumbents.append(best_rule(queue()))
        raise_prices(incumbents[-1], budget)
    first, second = (replace(each.bound, seconds_to_check=0) for each in incumbents)
    assert first == second
    assert first.value > 0
    assert budgets[0].work_spent == budgets[1].work_spent <= 55_000


def test_the_check_stays_within_the_trials_allowed():
    """The final check is inside the time limit, so the grid must stop growing in time."""
    incumbent, meter = best_rule(queue(300, spread=0, slack=10_000)), Meter()
    find_prices(incumbent, Budget(), 100_000, 30_000).bound(incumbent.problem, meter)
    steps_per_trial = 2
    assert 20_000 < meter.spent / steps_per_trial < 36_000
    assert find_prices(incumbent, Budget(), 100_000, 300) is None


def test_prices_suggest_an_order_as_good_as_a_long_search():
    """The beam alone, from a dispatch rule's order, must not trail local search."""
    problem = queue(150, spread=55)
    searched, guided = best_rule(problem), best_rule(problem)
    improve(searched, Budget(work=100_000), 0)
    assert searched.cost < 0.99 * guided.cost
    find_prices(guided, Budget(), 100_000, 30_000)
    assert order_cost(problem, guided.order) == guided.cost <= 1.002 * searched.cost
    assert sorted(guided.order) == list(range(150))


def test_the_beam_gives_up_where_many_jobs_tie():
    """Its steps grow with the square of the queue, and no budget can interrupt it."""
    incumbent, budget = best_rule(queue(1000, spread=0, slack=60_000)), Budget()
    find_prices(incumbent, budget, 100_000, 30_000)
    assert budget.work_spent < 130_000
