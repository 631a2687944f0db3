"""The first bound: sound everywhere, and exact where the problem is easy."""

from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.witnesses.base import Meter
from minsum.solver.bounds.easy import quick_bound
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.orders import order_cost
from oracle import instances, optimum


def bounded(problem):
    jobs = range(len(problem))
    incumbent = Incumbent(problem, jobs, order_cost(problem, jobs))
    quick_bound(incumbent)
    assert incumbent.bound.witness.bound(problem, Meter()) == incumbent.bound.value
    return incumbent


@pytest.mark.parametrize("objective", ["flow", "completion", "tardiness", "throughput"])
@given(data=st.data())
def test_the_first_bound_is_below_the_optimum(objective, data):
    """The offered value is the core's, on instances with zeros and with no jobs too."""
    instance = data.draw(instances(objective, least=0))
    reduction = reduce(instance, OBJECTIVES[objective])
    value = bounded(reduction.problem).bound.value
    assert reduction.in_user_units(value) <= optimum(instance, objective)


def test_equal_releases_are_closed_at_any_size_of_number():
    """Smith's order and its proof need neither a search nor machine integers."""
    draw = Random(0).randrange
    durations = tuple(draw(1, 10 ** draw(1, 19)) for _ in range(2000))
    weights = tuple(2**63 - draw(9) for _ in durations)
    incumbent = bounded(Problem((0,) * 2000, durations, weights, (0,) * 2000))
    assert incumbent.bound.value == incumbent.cost == order_cost(incumbent.problem, incumbent.order)


def test_an_overbooked_due_date_gives_the_knapsack_bound():
    """Two of three jobs fit, so the lightest must be late."""
    problem = Problem((0, 0, 0), (2, 2, 2), (5, 3, 4), (4, 4, 4), is_step=True)
    assert bounded(problem).bound.value == 3


def test_an_early_job_does_not_cancel_the_late_ones():
    """A far due date must not drag the bound to zero."""
    problem = Problem((0, 0, 0), (2, 2, 2), (1, 1, 1), (0, 0, 1000))
    assert bounded(problem).bound.value == 6
