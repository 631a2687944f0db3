import pytest
from hypothesis import given
from hypothesis import strategies as st

from minsum import Instance, Job
from minsum.core.errors import Rejected
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.subsets import Subsets
from minsum.solver.bounds.small import prove_small
from minsum.solver.incumbent import NO_BOUND, Incumbent
from minsum.toolkit.budget import Budget
from oracle import instances, optimum

NAMES = ["flow", "completion", "tardiness", "throughput"]


def cost_of(problem, order):
    free = total = 0
    for job in order:
        free = max(free, problem.release[job]) + problem.duration[job]
        total += problem.cost(job, free)
    return total


def as_listed(problem):
    return Incumbent(problem, range(len(problem)), cost_of(problem, range(len(problem))))


@pytest.mark.parametrize("name", NAMES)
@given(data=st.data())
def test_order_and_bound_meet_at_the_optimum(name, data):
    """The order, the offered value and the core's value all equal what enumeration gives."""
    instance = data.draw(instances(name, least=0))
    reduction = reduce(instance, OBJECTIVES[name])
    problem = reduction.problem
    incumbent = as_listed(problem)
    prove_small(incumbent, Budget())
    assert reduction.in_user_units(incumbent.cost) == optimum(instance, name)
    assert sorted(incumbent.order) == list(range(len(problem)))
    assert cost_of(problem, incumbent.order) == incumbent.cost == incumbent.bound.value
    assert incumbent.bound.witness.bound(problem, Meter()) == incumbent.cost


@pytest.mark.parametrize("name", OBJECTIVES)
@given(data=st.data(), excess=st.integers(1, 50))
def test_a_ceiling_above_the_optimum_proves_only_the_optimum(name, data, excess):
    """Stating a higher cost gains nothing."""
    instance = data.draw(instances(name, max_time=4))
    reduction = reduce(instance, OBJECTIVES[name])
    ceiling = as_listed(reduction.problem).cost + excess
    bound = Subsets(ceiling).bound(reduction.problem, Meter())
    assert reduction.in_user_units(bound) == optimum(instance, name)


def test_twelve_jobs_with_huge_times_are_proved_within_a_second_of_work():
    """The work does not grow with the time unit."""
    big = 10**40
    jobs = [
        Job(duration=(7 * k % 11 + 1) * big + k, release_date=3 * k * big, weight=k % 5 + 1)
        for k in range(12)
    ]
    incumbent = as_listed(reduce(Instance(jobs), OBJECTIVES["flow"]).problem)
    prove_small(incumbent, Budget(work=1e6))
    assert incumbent.is_closed


def test_too_many_jobs_end_on_the_budget_or_the_meter():
    """Neither the finder nor the checker can be made to search 2^60 sets."""
    problem = Problem((0,) * 60, tuple(range(1, 61)), (1,) * 60, (0,) * 60)
    incumbent = as_listed(problem)
    prove_small(incumbent, Budget(work=1000))
    assert incumbent.bound is NO_BOUND
    with pytest.raises(Rejected, match="would take over"):
        Subsets(10**9).bound(problem, Meter(10**5))


def test_thousands_of_jobs_are_rejected_at_the_first_set():
    """Sets of that many jobs would fill the memory long before they used up the steps."""
    problem = Problem((0,) * 5000, (1,) * 5000, (1,) * 5000, (0,) * 5000)
    with pytest.raises(Rejected, match="would take over"):
        Subsets(10**9).bound(problem, Meter())
