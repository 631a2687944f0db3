import pytest
from hypothesis import given, settings

from minsum import Instance, Job
from minsum.claims import generate
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.core.witnesses.base import Meter
from minsum.solver.bounds.broadcast import quick_bound, raise_bound
from minsum.solver.bounds.tolls import climb
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.broadcast import improve
from minsum.solver.search.broadcast_orders import best_rule, first_come, priced
from minsum.toolkit.budget import Budget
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


@given(instances("broadcast", least=0))
def test_the_quick_bound_is_what_the_core_finds(instance):
    """Even with no time to search, every request is known to wait for its own page."""
    incumbent = Suspicious(problem := reduce(instance, BROADCAST).problem)
    quick_bound(incumbent)
    least = (problem.cost(job, r + problem.duration[job]) for job, r in enumerate(problem.release))
    assert incumbent.bound.value == sum(least)


@pytest.mark.parametrize(
    "options", [{"jobs": 24, "pages": 5, "load": 1.5}, {"jobs": 150, "load": 0.3}]
)
def test_few_pages_or_short_busy_periods_are_proved_optimal(options):
    """Past a handful of requests, the search over sets still closes the gap where it can."""
    incumbent = Suspicious(reduce(generate("broadcast", seed=3, **options), BROADCAST).problem)
    raise_bound(incumbent, Budget(work=3_000_000))
    assert incumbent.is_closed
    assert priced(incumbent.problem, incumbent.order)[1] == incumbent.bound.value


def test_the_relaxation_finds_a_merge_that_the_rules_miss():
    """A long page is wanted twice amid a stream of short ones, and is best sent once, last."""
    stream = [Job(page=f"s{time}", duration=2, release_date=time) for time in range(5, 200, 4)]
    long = [Job(page="long", duration=60, release_date=time) for time in (0, 120)]
    problem = reduce(Instance([*long, *stream]), BROADCAST).problem
    incumbent = best_rule(problem)
    assert sum(job < 2 for job in incumbent.order) == 2
    climb(incumbent, Budget(work=50_000))
    assert [job for job in incumbent.order if job < 2] == [incumbent.order[-1]]
