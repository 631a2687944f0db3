import pytest
from hypothesis import given, settings

from minsum import Instance, Job
from minsum.bounds.broadcast import raise_bound
from minsum.bounds.tolls import climb
from minsum.budget import Budget
from minsum.claims import generate
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.core.witnesses.base import Meter
from minsum.incumbent import Incumbent
from minsum.search.broadcast import best_rule, first_come, improve, priced
from oracle import instances, optimum

BROADCAST = OBJECTIVES["broadcast"]


class Suspicious(Incumbent):
    """Has the core check every bound that it is offered, not only the best."""

    def __init__(self, problem):
        rule = best_rule(problem)
        super().__init__(problem, rule.order, rule.cost)

    def offer_bound(self, bound):
        assert bound.witness.bound(self.problem, Meter()) == max(0, bound.value)
        super().offer_bound(bound)


def stretched(instance, time, weight=1):
    """Enlarge the numbers and leave them no common factor."""
    return Instance(
        Job(
            page=job.page,
            duration=job.duration * time + 1,
            release_date=job.release_date * time,
            weight=job.weight * weight + 1,
        )
        for job in instance
    )


@pytest.mark.parametrize("unit", [1, 10**17])
@given(instance=instances("broadcast", max_jobs=8))
def test_a_few_requests_are_solved_outright_in_any_unit(unit, instance):
    """The order, the cost and the bound are all the optimum's."""
    reduction = reduce(stretched(instance, unit), BROADCAST)
    incumbent = first_come(reduction.problem)
    raise_bound(incumbent, Budget())
    bound = incumbent.bound.witness.bound(reduction.problem, Meter())
    assert priced(reduction.problem, incumbent.order)[1] == incumbent.cost == bound
    assert reduction.in_user_units(bound) == optimum(reduction.instance, "broadcast")


@pytest.mark.parametrize(("time", "weight"), [(1, 1), (10**6, 1), (10**18, 2**63)])
@settings(max_examples=25)
@given(instance=instances("broadcast", max_jobs=7))
def test_the_ascent_states_the_values_that_the_core_finds(time, weight, instance):
    """Its floats are trusted only while they are exact."""
    reduction = reduce(stretched(instance, time, weight), BROADCAST)
    incumbent = Suspicious(reduction.problem)
    climb(incumbent, Budget(work=14_000))
    bound = reduction.in_user_units(incumbent.bound.value)
    assert 0 < bound <= optimum(reduction.instance, "broadcast")


def test_a_long_instance_gets_a_close_and_repeatable_bound():
    """Coarse grids give valid witnesses too, and a work limit fixes the result."""
    problem = reduce(generate("broadcast", jobs=400, load=0.8, seed=2), BROADCAST).problem
    runs = [Suspicious(problem), best_rule(problem)]
    for incumbent in runs:
        raise_bound(incumbent, Budget(work=300_000))
    assert runs[0].bound == runs[1].bound
    improve(runs[0], Budget(work=300_000), seed=0)
    assert 0.9 * runs[0].cost <= runs[0].bound.value <= runs[0].cost
